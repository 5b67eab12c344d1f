"""The work pack: a sheet for each aircraft, with blanks for the results."""

from inspector_gui.common import words
from inspector_gui.common.progress import report
from inspector_gui.fleet.settings import BUILT_IN_CLOCKS
from inspector_gui.methods.seam.histories import finding_of
from inspector_gui.methods.seam.method import Method
from inspector_gui.planning.headlines import task_words
from inspector_gui.planning.schedule import DueRow, Schedule, Subject
from inspector_gui.planning.work_pack import WorkPack, work_pack
from inspector_gui.report import cells
from inspector_gui.report.options import ReportOptions
from inspector_gui.report.pager import BODY, QUIET, STRONG, Pager
from inspector_gui.report.palette import MUTED
from inspector_gui.report.shapes import Rect, Text, box
from inspector_gui.report.tables import Cell, Column, Row, add_table
from inspector_gui.rules.logbook import Logbook

_COLUMNS = (
    Column("Status"),
    Column("Component", grows=True),
    Column("Task and reference", grows=True),
    Column("Due at", right=True),
    Column("Last result"),
    Column("Limits"),
    Column("Finding", blank=62),
    Column("Value", blank=52),
    Column("Signature", blank=84),
    Column("Licence", blank=60),
)
_CHANGE = "Part on:  P/N ________________  S/N ________________  Age ____________  Expires ____________"
_RECURS = "Likely to fall due again before the next visit."


def lay_out(pager: Pager, schedule: Schedule, options: ReportOptions) -> None:
    names = sorted({row.aircraft for row in options.rows_of(schedule)})
    if not names:
        pager.begin()
        cells.say_nothing_to_list(pager, schedule)
    for done, name in enumerate(names):
        report("Laying out", done, len(names))
        _add_pack(pager, schedule, work_pack(schedule, name, options.next_visit), options)


def _add_pack(pager: Pager, schedule: Schedule, pack: WorkPack, options: ReportOptions) -> None:
    rows, undated = (
        [row for row in group if options.places is None or row.place in options.places]
        for group in (pack.rows, pack.undated)
    )
    left_out, until = len(pack.rows) - len(rows), words.day(pack.next_visit)
    pager.begin(cells.joined(cells.aircraft_words(schedule.logbooks[pack.aircraft]), "incomplete" * bool(left_out)))
    if left_out or len(undated) < len(pack.undated):
        missing = words.counted(left_out + len(pack.undated) - len(undated), "component")
        pager.paragraph(f"{pager.letterhead.scope}. This leaves out {missing} that the full pack lists.", STRONG)
    if rows:
        pager.paragraph(
            f"{words.counted(len(rows), 'task')} due by the next visit, on {until}. "
            "Each must be done by its own due point, even if that comes before this visit."
        )
    else:
        pager.paragraph(f"No task {'chosen ' * bool(left_out)}is forecast to fall due by the next visit, on {until}.")
    if rows or undated:
        clocks = {clock for row in (*rows, *undated) for clock in schedule.programmes[row.programme].settings.clocks}
        _add_visit_blanks(pager, schedule.logbooks[pack.aircraft], clocks)
    recurring = {row.place for row in pack.recurring}
    subjects = cells.subjects_by_place(schedule, [pack.aircraft])
    table = [_row(schedule, subjects[row.place], row, row.place in recurring) for row in rows]
    add_table(pager, _COLUMNS, table, least_lines=3)
    if undated:
        table = [_row(schedule, subjects[row.place], row, False) for row in undated]
        add_table(pager, _COLUMNS, table, "Not known to last until the next visit: decide on each", least_lines=3)


def _add_visit_blanks(pager: Pager, logbook: Logbook, clocks: set[str]) -> None:
    """With one for each counter that the tasks' records will need."""
    entered = {part for clock in clocks for part, _ in logbook.factors.get(clock, [(clock, 1.0)])}
    counters = (words.sentence(words.unit(clock)).removesuffix(".") for clock in sorted(entered - {*BUILT_IN_CLOCKS}))
    labels = ("Date of this visit", "Aircraft hours", "Aircraft cycles", *counters, "Work order")
    width, height = pager.width / len(labels), 28
    pager.need(height)
    for number, name in enumerate(labels):
        left, label = pager.left + number * width, pager.typesetter.shortened(name, QUIET, width - 8)
        pager.add(
            box(Rect(left, pager.y, width, height), "transparent", MUTED), Text(left + 4, pager.y + 9, label, QUIET)
        )
    pager.y += height + 10


def _task(row: DueRow, settings: Method) -> str:
    if row.status == "action":
        return row.demand_text
    if row.governing is not None and row.governing.is_replacement:
        return "Overhaul or replace" if settings.since == "overhaul" else "Retire and replace"
    if row.governing is not None and row.governing.rule == "fix_within":
        return "Repair or replace"
    verb = "Measure" if settings.measures == "wear" else settings.work_asked.capitalize()
    techniques = [settings.technique, *(case.technique for case in settings.case)] if settings.technique else []
    named = words.listed(list(dict.fromkeys(filter(None, techniques or settings.techniques))), "or")
    return f"{verb}, {named}" if named else verb


def _last_result(subject: Subject, settings: Method) -> Cell:
    records = [record for stay in subject.stay.chain() for record in stay.records_under(settings.name)]
    looks = [record for record in records if finding_of(record, settings.measures) not in ("", "minor")]
    if not looks:
        return [("none", QUIET)]
    last = looks[-1]
    return cells.stacked(
        cells.result_words(last, settings), cells.record_day(last), "then repaired" * (last.action == "repair")
    )


def _own_remarks(subject: Subject) -> list[str]:
    return [words.sentence(subject.remarks)] if subject.row.remarks else []


def _limits(row: DueRow, settings: Method) -> Cell:
    lines = [f"{label} {cells.value_words(size, settings)}" for label, size in settings.thresholds()]
    if row.governing is not None and row.governing.is_replacement:
        lines = [f"Life {row.governing.limit}" if row.governing.limit else "Life limit"]
    elif sizes := [case.up_to for case in settings.case if case.finding]:
        largest = None if None in sizes else max(filter(None, sizes))
        lines.append(
            f"Find over {cells.value_words(largest, settings)}: action" if largest else "Any find: see the rule"
        )
    elif settings.measures != "wear" and not (settings.flies_with_cracks or settings.counts_only):
        lines.append("Any find: action")
    return [(line, BODY._replace(size=7.2)) for line in lines]


def _row(schedule: Schedule, subject: Subject, row: DueRow, recurs: bool) -> Row:
    settings = schedule.programmes[row.programme].settings
    is_dated = row.governing is not None and row.governing.clock == "days"
    forecast = f"forecast {row.at_most(words.day(row.forecast_date))}" if row.forecast_date and not is_dated else ""
    shown = (
        cells.status_cell(row),
        [
            (row.title, STRONG),
            (cells.joined(row.part_number and f"P/N {row.part_number}", cells.serial_words(row)), QUIET),
        ],
        cells.stacked(
            _task(row, settings),
            row.place.programme_words,
            task_words(row, settings),
            cells.reference_words(settings),
            settings.description,
        ),
        [*cells.due_cell(row), (forecast * (row.status != "action"), QUIET)],
        _last_result(subject, settings),
        _limits(row, settings),
        *[""] * 4,
    )
    remarks, notes = cells.remarks_and_notes(row)
    is_a_change = bool(settings.counts_only) or "replace" in _task(row, settings).lower()
    remarks = [*remarks, *_own_remarks(subject), *[_RECURS] * recurs]
    return Row(shown, row.status, remarks, notes, blanks=_CHANGE * is_a_change)
