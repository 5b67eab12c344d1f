"""Why a row says what it does: in hangar words, in figures and in plots."""

from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.charts import Chart
from inspector_gui.fleet.fields import fields_of
from inspector_gui.fleet.forms import RARE_LIMITS
from inspector_gui.fleet.records import NO_WORK, Inspection, Moment, Place
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.work import NOUNS
from inspector_gui.methods.seam.method import Method
from inspector_gui.planning.schedule import STATUS_RANK, DueRow, Schedule, Subject
from inspector_gui.planning.timeline import timeline
from inspector_gui.rules.points import RULE_WORDS, STATED, DuePoint, limit_name, point_text, tightest


def why(schedule: Schedule, place: Place) -> list[str]:
    """Paragraphs: where the row stands, what governs, the risk, the evidence, and then each note."""
    if (found := schedule.look_up(place)) is None:
        return ["This component has no due row: its aircraft is retired."]
    subject, row = found
    plan = schedule.programmes[place.programme]
    paragraphs = (
        standing(row, plan.settings),
        *(row.notes if row.status == "action" else ()),
        "" if row.status == "action" else _what_governs(row, subject, plan.settings),
        last_look(subject, plan.settings) or _never_done(subject, plan.settings),
        _risks(row, plan.settings),
        plan.model.evidence,
        *row.notes,
        subject.remarks,
    )
    return list(dict.fromkeys(filter(None, paragraphs)))


def standing(row: DueRow, settings: Settings) -> str:
    """What to do and when, in a sentence."""
    if row.status == "action":
        return f"{row.demand_text} the part before further flight."
    if row.governing is None:
        by_status = {"no-data": "No due point can be given.", "not-applicable": "This does not apply to the part."}
        return by_status.get(row.status, "Nothing is due.")
    work = (
        "Replacement"
        if row.governing.is_replacement
        else "Repair"
        if row.governing.rule == "fix_within"
        else NOUNS[settings.work_asked]
    )
    is_dated = row.governing.clock == "days"
    when = f"{'on' if is_dated else 'at'} {row.due_text}"
    if row.governing.rule == "shop-visit":
        return f"{work} was due at the shop visit of {row.due_text}."
    if row.remaining is not None and row.remaining < -words.SLACK:
        return f"{work} was due {when}, and is overdue by {row.remaining_text.removeprefix('-')}."
    left = f", in {row.remaining_text}" if row.remaining_text else ""
    forecast = f", forecast for {words.day(row.forecast_date)}" if row.forecast_date and not is_dated else ""
    return f"{work} is due {when}{left}{forecast}."


def verdict(schedule: Schedule, place: Place, is_alone: bool = True) -> tuple[str, str]:
    """What to do after a record, and its tone: problem, warning or info. Alone, it speaks for the aircraft too."""
    if (found := schedule.look_up(place)) is None:
        return "Its aircraft is retired.", "info"
    row, settings = found[1], schedule.programmes[place.programme].settings
    said = standing(row, settings)
    if row.status == "action":
        return f"{said} {row.reason_text}", "problem"
    if row.status in ("overdue", "no-data"):
        return f"{said} {row.note}".strip(), "warning"
    if row.holds_aircraft:
        return f"Nothing is left, so it cannot fly. {said} {row.note}".strip(), "problem"
    work = NOUNS[settings.work_asked]
    coming = said.replace(f"{work} is due", f"The next {work.lower()} is due")
    if not is_alone:
        return coming, "info"
    held = still_held(schedule, place.aircraft)
    return f"{coming} {held}" if held else f"Fly on. {coming}", "info"


def how_late(before: Schedule, record: Inspection) -> str:
    """Such as "Boots, by 2.9 h", for work that was done past a mandatory point of the schedule that lacked it."""
    if record.action in NO_WORK or (found := before.look_up(Place.of(record))) is None:
        return ""
    totals = ((it, Moment.of(record).total(it.clock)) for it in found[1].points if it.rule != "model")
    over = [words.usage(total - it.total, it.clock) for it, total in totals if total and total > it.total + words.SLACK]
    return f"{record.component}, by {over[0]}" if over else ""


def still_held(schedule: Schedule, aircraft: str) -> str:
    """Blank unless some row of the aircraft has work to do before flight."""
    rows = (row for plan in schedule.programmes.values() for row in plan.rows.get(aircraft, ()))
    names = sorted({row.component for row in rows if row.holds_aircraft})
    return f"{aircraft} is still held by {words.first_few(names, 3)}." if names else ""


def knock_on(before: Schedule, after: Schedule, places: list[Place]) -> str:
    """What new records have done to other components, whose evidence they are too."""
    worse = [
        row
        for name in {place.programme for place in places} & after.programmes.keys()
        for rows in after.programmes[name].rows.values()
        for row in rows
        if row.status in ("action", "overdue", "due-soon") and row.place not in places
        if (old := before.look_up(row.place)) and STATUS_RANK[row.status] < STATUS_RANK[old[1].status]
    ]
    named = [f"{row.aircraft} {row.component} ({row.status_text.lower()})" for row in worse]
    return f"This evidence also brings forward {words.first_few(named, 3)}." if worse else ""


def last_look(subject: Subject, settings: Method) -> str:
    if (record := subject.standing.last_record) is None:
        return ""
    value = "" if record.value is None else f"{words.figure(record.value)} {settings.measure_unit}".strip()
    totals = (
        words.usage(total, clock) for clock, total in Moment.of(record).totals.items() if clock in settings.clocks
    )
    at = f", at {listed}" if (listed := words.listed(list(totals))) else ""
    result = value or record.finding or ("overhauled" if record.action == "overhaul" else "no finding entered")
    return f"Last {_done(settings)} {'by' if record.date_is else 'on'} {words.day(record.date)}{at}: {result}."


def _done(settings: Settings) -> str:
    return "inspected" if settings.work_asked == "inspect" else "done"


def _never_done(subject: Subject, settings: Method) -> str:
    if subject.stay.removed or subject.standing.excuse or not (settings.demands_inspection or settings.has_model):
        return ""
    if settings.counts_only == "replace" and subject.stay.number:
        return f"Last replaced on {words.day(subject.stay.fitted.on)}."
    if (credited := subject.standing.credited) is None:
        return f"No {NOUNS[settings.work_asked].lower()} of this part is recorded."
    return f"Last {_done(settings)} before it was fitted{f', on {words.day(credited.on)}' if credited.on else ''}."


class Bar(NamedTuple):
    """One limit, and how much of it has gone."""

    label: str  # Such as "Mandatory repeat, every 600 cycles".
    left: str  # Such as "518 cyc left".
    used: float | None  # From 0, and over 1 once it is passed.
    governs: bool


def bars(schedule: Schedule, place: Place) -> list[Bar]:
    """The governing limit first."""
    if (found := schedule.look_up(place)) is None:
        return []
    (subject, row), made = found, []
    held = tightest(row.points)
    for point in sorted(row.points, key=lambda point: point != row.governing):
        if point.rule in STATED and point.total > held[point.clock].total and held[point.clock].rule != "model":
            continue  # Overruled, so it is no limit. Why still lists it.
        now = subject.stay.logbook.total(point.clock, schedule.options.as_of)
        left = "" if now is None else words.usage(point.total - now, point.clock)
        left = f"{left[1:]} over" if left.startswith("-") else f"{left} left" if left else f"due {_at(point)}"
        if (row.status == "no-data" or subject.standing.is_incomplete) and left.endswith(" left"):
            made.append(Bar(_limit_words(point, row), f"at most {left}", None, point == row.governing))
            continue
        span = 0.0 if point.start is None else point.total - point.start
        used = None if now is None or span <= 0 else max(1 - (point.total - now) / span, 0.0)
        made.append(Bar(_limit_words(point, row), left, used, point == row.governing and row.status != "action"))
    return made


def _limit_words(point: DuePoint, row: DueRow) -> str:
    if point.rule == "model":
        return (
            f"Forecast, {words.percent(row.risk)} risk"
            if row.risk is not None and point == row.governing
            else "Forecast"
        )
    name = words.sentence(RULE_WORDS[point.rule]).removesuffix(".")
    if point.limit is None or point.rule.startswith("stated"):
        return name
    size = point.limit.on_clock(point.clock)
    return f"Mandatory repeat, every {size}" if point.rule == "repeat" else f"{name}, {size}"


def _what_governs(row: DueRow, subject: Subject, settings: Method) -> str:
    if row.governing is None:
        return ""
    if row.governing.rule == "model":
        since = "its last inspection" if subject.history and subject.history.looks else "fitting"
        governs = f"The model sets this: an interval of {words.usage(row.interval, settings.clock)} from {since}."
    else:
        size = (
            f" of {row.governing.limit}" if row.governing.limit and not row.governing.rule.startswith("stated") else ""
        )
        name = limit_name(row.governing.rule)
        source = f" ({settings.reference})" if settings.reference else ""
        governs = f"The mandatory {name}{size} sets this{source}." if size else f"The {name} sets this{source}."
    others = [f"{RULE_WORDS[point.rule]} {_at(point)}" for point in row.points if point != row.governing]
    return f"{governs} Also watched: {words.listed(others)}." if others else governs


def _at(point: DuePoint) -> str:
    return f"{'on' if point.clock == 'days' else 'at'} {point_text(point)}"


def _risks(row: DueRow, settings: Method) -> str:
    sentences = []
    if row.risk is not None:
        sentences.append(f"The chance of {row.event} by the due point is {words.percent(row.risk)}.")
    if row.flight_risk:
        sentences.append(f"In one flight at that point it is {words.figure(row.flight_risk, 2)}.")
    if row.risk_now is not None:
        sentences.append(f"The chance that it has already happened is {words.percent(row.risk_now)}.")
    if row.group_risk is not None and row.risk is not None and row.group_risk > 1.001 * row.risk:
        group = "in the fleet" if settings.fleet_is_one_group else "on this aircraft"
        sentences.append(f"For any such part {group}, by its due point, it is {words.percent(row.group_risk)}.")
    return " ".join(sentences)


def details(schedule: Schedule, place: Place) -> list[tuple[str, str]]:
    """The figures behind a row, as label and text."""
    plan = schedule.programmes[place.programme]
    lines = [("Method", plan.settings.title), *plan.model.details]
    if (found := schedule.look_up(place)) is not None:
        subject, row = found
        clock = plan.settings.clock
        for name in sorted(plan.settings.clocks):
            lines.append((f"Part's age in {name}", words.usage(age_now(schedule, subject, name), name)))
        if row.interval is not None:
            lines.append(("Model counts from age", words.usage(row.start, clock)))
            lines.append(("Model's interval", words.usage(row.interval, clock)))
    return [line for line in lines if line[1]]


def settings_words(settings: Settings) -> list[tuple[str, str]]:
    """Every setting that has a value, defaults included."""
    lines = [("Method", settings.method)]
    for field in fields_of(type(settings)):
        value = getattr(settings, field.key)
        if (
            value not in (None, "", ())
            and not (field.section == RARE_LIMITS and value == field.default)
            and (field.key != "clock" or settings.has_model)
        ):
            unit = field.unit_for(settings.clock, settings.measure_unit)
            text = f"{100 * value:.10g}%" if field.is_percent else f"{words.plain(value)} {unit}".strip()
            lines.append((field.label, text))
    return lines


def age_now(schedule: Schedule, subject: Subject, clock: str) -> float | None:
    total = subject.stay.logbook.total(clock, schedule.options.as_of)
    offset = subject.stay.offset(clock)
    return None if total is None or offset is None or subject.stay.removed else total + offset


def charts_of(schedule: Schedule, place: Place) -> list[Chart]:
    """The model's plots for the part, and then its timeline."""
    if (found := schedule.look_up(place)) is None:
        return []
    subject, row = found
    plan, charts = schedule.programmes[place.programme], []
    if subject.history is not None and subject.stay.removed is None:
        total = subject.stay.logbook.total(plan.settings.clock, schedule.options.as_of)
        now = None if total is None else total + subject.offset
        charts = plan.model.charts(subject.history, now, _age_when_due(schedule, subject, row))
    if row.status == "action":
        charts = [_without_own_forecast(chart) for chart in charts]
    return [chart for chart in (*charts, timeline(schedule, place)) if chart.series]


def _without_own_forecast(chart: Chart) -> Chart:
    """That line takes the part as sound when it was last seen."""
    return chart._replace(series=tuple(it for it in chart.series if (it.kind, it.role) != ("dashes", "part")))


def _age_when_due(schedule: Schedule, subject: Subject, row: DueRow) -> float | None:
    clock, logbook = schedule.programmes[row.programme].settings.clock, schedule.logbooks[row.aircraft]
    if row.governing is None or row.status == "action":
        return None
    total: float | None = row.governing.total
    if row.governing.clock != clock:
        day = logbook.day_of(row.governing.clock, row.governing.total)
        total = None if day is None else logbook.total_on(clock, day)
    return None if total is None else total + subject.offset
