"""From a model's advice and the mandatory limits to due rows."""

import math
from datetime import date

from inspector_gui.common import words
from inspector_gui.common.dates import date_of
from inspector_gui.common.progress import checkpoint
from inspector_gui.fleet.records import FINDS
from inspector_gui.fleet.settings import BUILT_IN_CLOCKS
from inspector_gui.methods.seam.method import Method
from inspector_gui.methods.seam.models import REPAIR_OR_REPLACE, SHORTEST_INTERVAL, Advice, Model
from inspector_gui.planning.drafts import Draft
from inspector_gui.planning.risks import add_risks
from inspector_gui.planning.schedule import DueRow, PlanOptions, Subject, urgency_of
from inspector_gui.planning.status import Urgency, urgency_from
from inspector_gui.rules.points import STATED, DuePoint, limit_name, point_text
from inspector_gui.rules.stays import Find

_BUILT_IN = frozenset(BUILT_IN_CLOCKS)


def group_of(subject: Subject, settings: Method) -> str:
    return "" if settings.fleet_is_one_group else subject.row.aircraft


def due_rows(
    subjects: list[Subject], settings: Method, model: Model, notes: tuple[str, ...], options: PlanOptions
) -> list[DueRow]:
    """A row for each subject. The subjects must be whole groups."""
    checkpoint()
    if not settings.has_model:
        return [_fixed_row(subject, settings, notes, options) for subject in subjects]
    drafts = [_draft(subject, settings, options.as_of) for subject in subjects]
    flying = [draft for draft in drafts if draft.action == "none" and is_modelled(draft.subject, settings)]
    modelled = [draft for draft in flying if draft.subject.history is not None]
    for draft in flying:
        if draft.subject.history is None and not draft.subject.standing.may_fly_on:
            _lacks_age(draft, settings.clock)
    histories = [draft.subject.history for draft in modelled if draft.subject.history is not None]
    assessment = model.assess(histories, [group_of(draft.subject, settings) for draft in modelled], options.ahead)
    for draft, advice in zip(modelled, assessment.advice, strict=True):
        _take_advice(draft, advice, settings)
    urgencies = []
    for draft in drafts:
        _require_interval_to_fly_with_find(draft)
        urgencies.append(urgency_from(draft.points, draft.logbook, options))
        draft.day = urgencies[-1].day
    for cohort in assessment.cohorts:
        add_risks([modelled[member] for member in cohort.members], cohort, settings, options)
    checkpoint()
    return [_row(draft, urgency, notes, options) for draft, urgency in zip(drafts, urgencies, strict=True)]


def _fixed_row(subject: Subject, settings: Method, notes: tuple[str, ...], options: PlanOptions) -> DueRow:
    standing, logbook = subject.standing, subject.stay.logbook
    urgency = urgency_from(standing.points, logbook, options)
    is_quiet = standing.is_usual and not (notes or urgency.alerts or urgency.notes or logbook.warnings)
    if is_quiet and (row := _quiet_row(subject, urgency)):
        return row
    if standing.points and not settings.clocks:
        notes = ()  # "No limit" would belie a stated due point.
    row = _row(_draft(subject, settings, options.as_of), urgency, notes, options)
    if settings.work_asked == "replace" and subject.stay.number and not (row.last_done or subject.stay.removed):
        return row._replace(last_done=subject.stay.fitted.on)
    return row


def _quiet_row(subject: Subject, urgency: Urgency) -> DueRow | None:
    """A short cut to what `_row` gives most rows of a large fleet: a repeat governs, and there is nothing to say."""
    row, stay, standing = subject.row, subject.stay, subject.standing
    status, point, remaining, held = urgency.status, urgency.governing, urgency.remaining, urgency.tightest
    if urgency.is_reached or point is None or point.rule != "repeat" or point.start is None or remaining is None:
        return None
    forecast, fitted_on = date_of(urgency.day) if urgency.day else None, stay.fitted.on
    if forecast is None or (fitted_on and forecast < fitted_on) or standing.last_record is None:
        return None
    if not _BUILT_IN.issuperset(held):
        return None
    # By position, since Python would gather so many keywords into a dict, which takes as long as all the rest.
    return DueRow(
        row.aircraft,
        row.component,
        row.programme,
        status,
        "none",  # action
        "mandatory",  # governed_by
        None,  # interval
        held["hours"].total if "hours" in held else None,
        held["cycles"].total if "cycles" in held else None,
        date_of(held["days"].total) if "days" in held else None,
        forecast,
        None,  # risk
        None,  # risk_now
        None,  # group_risk
        "",  # note
        (),  # later
        stay.part.serial,
        point,
        remaining,
        standing.points,
        (),  # notes
        None,  # start
        "",  # event
        urgency_of(status, forecast, row),
        None,  # flight_risk
        (),  # due_counters
        stay.part.part_number,
        standing.last_record.date,
        1 - remaining / (point.total - point.start),  # used
        status,  # mandatory_status
        row.position,
        row.task_number,
    )


def is_modelled(subject: Subject, settings: Method) -> bool:
    """Whether the model has anything to say of the part. Once it is cracked, only one that measures has."""
    standing = subject.standing
    if standing.terminated_on or standing.excuse:
        return False
    if not standing.may_fly_on or settings.measures == "wear":
        return True
    return settings.follows_cracks and any(it.record.value for it in standing.finds)


def _draft(subject: Subject, settings: Method, today: date) -> Draft:
    standing, condition, logbook = subject.standing, subject.condition, subject.stay.logbook
    draft = Draft(subject, logbook, list(standing.points), list(standing.notes), standing.is_incomplete)
    if subject.stay.removed is not None:
        draft.action, draft.is_action_mandatory = "replace", True
        return draft
    # A case is approved data, and holds over the programme's own repair size.
    if (
        condition is not None
        and condition.action != "none"
        and not (standing.may_fly_on and settings.measures == "crack")
    ):
        draft.demand(condition.action, condition.reason, is_mandatory=bool(standing.finds))
    if standing.finds and not standing.may_fly_on and not _model_may_fly_it(subject):
        find = max(reversed(standing.finds), key=lambda it: it.kind == "spent")
        is_explained = draft.action == "replace" and find.record.programme == settings.name
        if not is_explained or (find.kind != "spent" and settings.measures == "wear"):
            draft.demand("replace", _open_words(find))
    for point in standing.points:
        if point.rule != "repeat":
            _judge(draft, point, today)
    return draft


def _open_words(find: Find) -> str:
    what = "failure" if find.kind == "failed" else "find"
    return find.reason or f"The {what} of {words.day(find.record.date)} is open: {REPAIR_OR_REPLACE}."


def _model_may_fly_it(subject: Subject) -> bool:
    """Only if the model has seen every open find, and its settings allow flight with them."""
    if subject.condition is None or not subject.condition.may_fly_with_find or subject.history is None:
        return False
    seen = {look.on for look in subject.history.present_life.looks if look.finding in FINDS}
    finds = subject.standing.finds
    return not any(find.is_astray for find in finds) and all(
        it.kind == "found" and it.record.programme == subject.row.programme and it.record.date in seen for it in finds
    )


def _judge(draft: Draft, point: DuePoint, today: date) -> None:
    now = draft.logbook.total(point.clock, today)
    if now is None:
        return
    is_reached = point.total - now <= words.SLACK
    if is_reached and point.is_replacement:
        if not draft.is_life_spent:
            reason = f"The part reached its retirement limit at {point_text(point)}."
            if point.start is None and point.clock in draft.subject.stay.ages.unknown:
                reason = f"The part's {point.clock} are unknown, so it is taken as past its {limit_name(point.rule)}."
            draft.demand("replace", reason)
        draft.is_life_spent = True
    elif is_reached and point.rule == "fix_within":
        ended = f"The time to fly on with the find ended at {point_text(point)}"
        draft.demand("replace", f"{ended}: {REPAIR_OR_REPLACE}.")
    elif point.rule in STATED and _is_beyond_its_interval(point, now):
        draft.lacks_data = draft.is_mandatory_unsure = True
        stated = f"The stated due point, {point_text(point)}, is more than {point.limit} away"
        draft.notes.insert(0, f"{stated}: check it, and the aircraft's totals.")


def _is_beyond_its_interval(point: DuePoint, now: float) -> bool:
    limit = point.limit
    return bool(limit and point.clock in limit.clocks and point.total > limit.after(point.clock, now) + words.SLACK)


def _lacks_age(draft: Draft, clock: str) -> None:
    stay = draft.subject.stay
    wanted = f"prior {clock}" if clock != "days" else "made_on date" if stay.is_used else "date of fitting"
    draft.notes.append(f"The model needs the part's {wanted}.")
    draft.lacks_data = True


def _take_advice(draft: Draft, advice: Advice, settings: Method) -> None:
    subject, clock = draft.subject, settings.clock
    is_approved = subject.standing.may_fly_on and settings.measures == "crack"
    draft.advice = advice
    if advice.action != "none" and not (is_approved and advice.is_for_want_of_evidence):
        draft.demand(advice.action, " ".join(advice.notes), is_mandatory=bool(subject.standing.finds))
        return
    interval = advice.interval
    if interval is None and is_approved:
        return
    if advice.to_limit and _has_flown(draft, settings.clock, advice.start + advice.to_limit / 2):
        draft.notes.append("Measure it now: since its reading it has flown over half the way to its limit, or past it.")
    draft.notes += advice.notes
    if interval and subject.stay.is_used and _starts_at_fitting(subject, advice):
        draft.notes.append("The part was fitted used, and the model takes it as sound then.")
    # Exactly 0 is a model's way to say "due at once".
    if interval is not None and (not math.isfinite(interval) or 0 < interval < SHORTEST_INTERVAL):
        how = f"under {SHORTEST_INTERVAL} {clock}, which is no interval" if interval < 1 else "that never ends"
        draft.notes.append(f"The evidence supports only an interval {how}.")
        draft.advice, interval = advice._replace(interval=None, later=()), None
    if interval is None:
        draft.lacks_data |= not advice.needs_no_interval
    else:
        draft.lacks_data |= advice.is_stopgap
        start = advice.start - subject.offset
        draft.points.append(DuePoint(clock, advice.start + interval - subject.offset, "model", start))


def _has_flown(draft: Draft, clock: str, age: float) -> bool:
    total = draft.logbook.totals.get(clock)
    return total is not None and total + draft.subject.offset >= age


def _starts_at_fitting(subject: Subject, advice: Advice) -> bool:
    if subject.history is None or subject.find is not None or subject.stay.records_under(subject.row.programme):
        return False
    return advice.start == subject.history.fitted > 0


def _require_interval_to_fly_with_find(draft: Draft) -> None:
    subject = draft.subject
    if draft.action != "none" or subject.condition is None or subject.find is None or subject.standing.may_fly_on:
        return
    if draft.advice is None or draft.advice.interval is None:
        draft.demand("replace", f"The crack has no interval in which to fly on: {REPAIR_OR_REPLACE}.")
    else:
        draft.notes.insert(0, subject.condition.reason)


def _status(urgency: Urgency, subject: Subject, *, needs_action: bool, lacks_data: bool) -> str:
    if needs_action:
        return "action"
    if urgency.status != "ok":
        return urgency.status
    return "no-data" if lacks_data else "not-applicable" if subject.standing.excuse else "ok"


def _mandatory_status(draft: Draft, urgency: Urgency, options: PlanOptions) -> str:
    standing = draft.subject.standing
    # The interval in which a crack flies on is what allows that, so it counts too.
    if len(draft.points) > len(standing.points) and not (standing.finds and not standing.may_fly_on):
        urgency = urgency_from(standing.points, draft.logbook, options)
    lacks_data = standing.is_incomplete or draft.is_mandatory_unsure
    return _status(urgency, draft.subject, needs_action=draft.is_action_mandatory, lacks_data=lacks_data)


def _row(draft: Draft, urgency: Urgency, programme_notes: tuple[str, ...], options: PlanOptions) -> DueRow:
    subject, advice, governing, remaining = draft.subject, draft.advice, urgency.governing, urgency.remaining
    stay, standing = subject.stay, subject.standing
    status = _status(urgency, subject, needs_action=draft.action != "none", lacks_data=draft.lacks_data)
    forecast = None if urgency.day is None else date_of(urgency.day)
    if forecast is None and urgency.day is not None:
        draft.notes.append("The forecast is beyond the calendar.")
    elif forecast and stay.fitted.on and forecast < stay.fitted.on:
        forecast = stay.fitted.on
    used = None
    if status == "action":
        forecast, remaining = min(forecast or options.as_of, options.as_of), min(remaining or 0.0, 0.0)
    elif governing is not None:
        draft.notes[:0] = urgency.alerts
        if governing.is_replacement:
            at = 1 if status == "no-data" else 0  # What is lacking matters more.
            draft.notes.insert(at, "Retirement governs: replace the part when it is due.")
        if governing.start is not None and remaining is not None and governing.total > governing.start:
            used = 1 - remaining / (governing.total - governing.start)
    programme_notes = () if standing.excuse else programme_notes
    notes = tuple(dict.fromkeys((*draft.notes, *urgency.notes, *programme_notes, *draft.logbook.warnings)))
    due = {clock: point.total for clock, point in urgency.tightest.items()}
    is_planned = advice is not None and draft.action == "none"
    last_done = standing.last_record.date if standing.last_record and not standing.last_record.date_is else None
    return DueRow(
        aircraft=subject.row.aircraft,
        component=subject.row.component,
        programme=subject.row.programme,
        status=status,
        action=draft.action,
        governed_by=None if governing is None else "model" if governing.rule == "model" else "mandatory",
        interval=advice.interval if advice and is_planned else None,
        due_hours=due.get("hours"),
        due_cycles=due.get("cycles"),
        due_calendar=date_of(due["days"]) if "days" in due else None,
        forecast_date=forecast,
        risk=draft.risks.get("risk"),
        risk_now=draft.risks.get("risk_now"),
        group_risk=draft.risks.get("group_risk"),
        note=" ".join(notes),
        later=advice.later if advice and is_planned else (),
        serial="" if stay.removed else stay.part.serial,
        governing=governing,
        remaining=remaining,
        points=tuple(draft.points),
        notes=notes,
        start=advice.start if advice else None,
        event=draft.event,
        urgency=urgency_of(status, forecast, subject.row),
        flight_risk=draft.risks.get("flight_risk"),
        due_counters=tuple(sorted(item for item in due.items() if item[0] not in BUILT_IN_CLOCKS)),
        part_number="" if stay.removed else stay.part.part_number,
        last_done=last_done or (standing.credited.on if standing.credited else None),
        used=used,
        mandatory_status=_mandatory_status(draft, urgency, options),
        position=subject.row.position,
        task_number=subject.row.task_number,
    )
