"""A component's dossier: enough for another engineer to reproduce its due point."""

from collections.abc import Iterator

from inspector_gui.common import words
from inspector_gui.common.dates import date_of
from inspector_gui.common.errors import Refused
from inspector_gui.common.progress import report
from inspector_gui.fleet.records import Inspection, figure_of
from inspector_gui.fleet.settings import BUILT_IN_CLOCKS, Settings
from inspector_gui.methods.seam.histories import History, Look
from inspector_gui.planning import explain
from inspector_gui.planning.schedule import DueRow, Schedule, Subject
from inspector_gui.report import cells, part_history
from inspector_gui.report.options import ReportOptions
from inspector_gui.report.pager import BODY, QUIET, Pager, Tile
from inspector_gui.report.photos import add_attachments
from inspector_gui.report.tables import Column, Row, add_table
from inspector_gui.rules.order import in_order
from inspector_gui.rules.points import RULE_WORDS, point_text
from inspector_gui.rules.sentence import rule_sentence

MOST_DOSSIERS = 500
_CHART_HEIGHT = 190.0
_POINT_COLUMNS = (Column("Limit"), *(Column(title, right=True) for title in ("Due at", "Remaining", "Forecast")))
_RECORD_COLUMNS = (
    Column("Date"),
    Column("Hours", right=True),
    Column("Cycles", right=True),
    Column("Finding"),
    Column("Value", right=True),
    Column("Action"),
    Column("Technique"),
    Column("By", grows=True),
)


def lay_out(pager: Pager, schedule: Schedule, options: ReportOptions) -> None:
    rows = sorted(options.rows_of(schedule), key=lambda row: row.place)
    if len(rows) > MOST_DOSSIERS:
        raise Refused(
            f"Dossiers of {len(rows):,} components would run to thousands of pages. "
            f"Choose an aircraft or a component; up to {MOST_DOSSIERS} are printed at a time."
        )
    if not rows:
        pager.begin()
        cells.say_nothing_to_list(pager, schedule)
    subjects = cells.subjects_by_place(schedule, (row.aircraft for row in rows))
    for done, row in enumerate(rows):
        report("Laying out", done, len(rows))
        _add_dossier(pager, schedule, subjects[row.place], row, options)
    # Components of one programme share its evidence, so that is printed once.
    plans = [plan for name in sorted({row.programme for row in rows}) if (plan := schedule.programmes[name]).histories]
    if plans and len(rows) > 1:
        pager.new_page("Evidence")
    for plan in plans:
        _add_evidence(pager, plan.settings, plan.histories)


def _add_dossier(pager: Pager, schedule: Schedule, subject: Subject, row: DueRow, options: ReportOptions) -> None:
    settings = schedule.programmes[row.programme].settings
    pager.begin(cells.joined(*row.place))
    tiles = [
        Tile(row.status_text, "status", row.status),
        Tile(row.at_most(row.due_text), "due at"),
        Tile(row.at_most(row.remaining_text), "remaining"),
        Tile(row.at_most(words.day(row.forecast_date)), "forecast"),
        Tile(words.percent(row.risk), "risk"),
    ]
    if row.status == "action":
        tiles[1:] = [Tile("Now", "due")]
    pager.tiles([tile for tile in tiles if tile.figure])
    if rule := rule_sentence(settings):
        pager.heading("The rule")
        pager.paragraph(rule)
    pager.heading("Why")
    for paragraph in explain.why(schedule, row.place):
        pager.paragraph(paragraph, after=3)
    pager.y += 6
    charts = explain.charts_of(schedule, row.place)
    for first in range(0, len(charts), 2):
        pager.charts(charts[first : first + 2], _CHART_HEIGHT)
    pager.heading("Part and aircraft")
    pager.facts(_particulars(schedule, subject))
    if row.points:
        add_table(pager, _POINT_COLUMNS, list(_due_points(schedule, row)), "Due points")
    if subject.stay.earlier is not None:
        part_history.add_history(pager, schedule, subject.stay, "Where this part has flown", has_records=False)
    records = _add_history(pager, schedule, subject, settings)
    attached = [(record, it) for record in records for it in schedule.fleet.attachments.of(record.id)]
    add_attachments(pager, attached, options.read_attachment)
    pager.heading("Settings")
    pager.facts(explain.settings_words(settings))
    pager.heading("Fit" if settings.has_model else "Ages")
    pager.facts(explain.details(schedule, row.place))


def _particulars(schedule: Schedule, subject: Subject) -> list[tuple[str, str]]:
    stay, book, clocks = subject.stay, subject.stay.logbook, cells.clocks_of(subject.stay)
    daily = (f"{words.figure(rate, 6)} {words.unit(clock)}" for clock, rate in book.per_day.items() if rate is not None)
    fitted = cells.joined(words.day(stay.fitted.on), *(words.usage(stay.fitted_total(it), it) for it in clocks))
    prior = cells.joined(*(cells.known(stay.age_at(stay.fitted, clock), clock) for clock in clocks))
    before = subject.standing.credited if subject.standing.credited and not subject.standing.credited.record else None
    return [
        ("Aircraft", cells.joined(book.aircraft.registration, book.aircraft.type)),
        ("Totals", cells.totals_words(book)),
        ("Daily use", cells.joined(*daily)),
        ("Position", cells.joined(stay.position, stay.parent and f"in {stay.parent}")),
        ("Serial number", stay.part.serial),
        ("Part number", stay.part.part_number),
        ("Fitted", fitted if stay.is_fitting_stated or stay.earlier else "not recorded"),
        ("Age when fitted", prior if stay.is_used or stay.ages.lacking else "new" * stay.is_fitting_stated),
        *part_history.life_facts(stay, schedule.options.as_of),
        (
            "Inspected before fitting",
            cells.joined(words.day(before.on), *(words.usage(before.age(it), it) for it in clocks)) if before else "",
        ),
        ("Removed", words.day(stay.removed.on) if stay.removed else ""),
    ]


def _due_points(schedule: Schedule, row: DueRow) -> Iterator[Row]:
    book = schedule.logbooks[row.aircraft]
    for point in row.points:
        now, day = book.total(point.clock, schedule.options.as_of), book.day_of(point.clock, point.total)
        governs = point == row.governing and row.status != "action"
        name = RULE_WORDS[point.rule].capitalize() + " (governs)" * governs
        left = "" if now is None else words.usage(point.total - now, point.clock)
        yield Row((name, point_text(point), left, "" if day is None else words.day(date_of(day))), shaded=governs)


def _add_history(pager: Pager, schedule: Schedule, subject: Subject, settings: Settings) -> list[Inspection]:
    """Gives the records that it prints."""
    place = subject.place
    earlier = [stay for stay in subject.stay.chain()[:-1] if stay.where != place.where]
    banded = [(it, f"This part at {stay.where}") for stay in earlier for it in stay.records_under(place.programme)]
    here = f"At {place.where}" if banded else ""
    banded += [(record, here) for record in in_order(schedule.fleet.inspections_at(place))]
    add_table(pager, _RECORD_COLUMNS, [_record_row(record, settings, band) for record, band in banded], "History")
    if not banded:
        pager.paragraph("No inspection is recorded.", BODY)
    return [record for record, _ in banded]


def _record_row(record: Inspection, settings: Settings, band: str) -> Row:
    is_own = record.programme == settings.name
    shown = (
        cells.record_day(record),
        words.usage(record.hours, "hours"),
        words.usage(record.cycles, "cycles"),
        cells.finding_words(record, settings) if is_own else "",
        cells.value_words(record.value, settings) if is_own else "",
        "" if record.action == "none" else record.action,
        record.technique,
        cells.joined(cells.inspector_words(record), record.work_order),
    )
    remarks = ("" if is_own else f"Under {record.programme}", record.new_serial and f"Fitted S/N {record.new_serial}")
    counters = (words.usage(figure_of(record, clock), clock) for clock in sorted(settings.clocks - {*BUILT_IN_CLOCKS}))
    return Row(shown, remarks=[cells.joined(*counters, *remarks, record.remarks, record.source)], group=band)


def _add_evidence(pager: Pager, settings: Settings, histories: list[History]) -> None:
    unit = words.unit(settings.clock)
    readings = f" Readings are in {settings.measure_unit}." if settings.measure_unit else ""
    pager.heading(f"Evidence for {settings.name}", keep=110)
    pager.paragraph(
        f"Every test specimen and part on record, with its own age at each look, in {settings.clock}."
        f"{readings} A look marked * was not made with the programme's technique.",
        QUIET,
    )
    columns = (Column("Specimen or part"), Column(f"From ({unit})", right=True), Column("Age: finding", grows=True))
    rows = []
    for history in histories:
        label = history.label + (f" (×{history.copies:,})" if history.copies > 1 else "")
        looks = ";  ".join(map(_look_words, history.looks))
        rows.append(Row((label, f"{history.entry:,.10g}", [(looks, BODY._replace(size=7.2))])))
    add_table(pager, columns, rows)


def _look_words(look: Look) -> str:
    seen = (
        "" if look.finding == "reading" else look.finding,
        "" if look.value is None else f"{look.value:.10g}",
        "" if look.action == "none" else f"({look.action})",
    )
    # No-break spaces keep each look on one line.
    return "\N{NO-BREAK SPACE}".join((f"{look.age:,.10g}:", *filter(None, seen))) + "*" * (not look.counts)
