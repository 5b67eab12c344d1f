"""The status record: the totals of each airframe and engine, each mandatory inspection, and each limited life."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter

from inspector_gui.common import words
from inspector_gui.common.progress import checkpoint
from inspector_gui.fleet.records import figure_of
from inspector_gui.fleet.settings import Settings
from inspector_gui.planning.schedule import DueRow, Schedule, Subject
from inspector_gui.planning.status import urgency_from
from inspector_gui.report import cells
from inspector_gui.report.options import ReportOptions
from inspector_gui.report.pager import BODY, QUIET, Pager
from inspector_gui.report.tables import Cell, Column, Row, add_table
from inspector_gui.rules import lives
from inspector_gui.rules.points import DuePoint, point_text
from inspector_gui.rules.sentence import rule_sentence
from inspector_gui.rules.stays import Stay

_MAJOR_PART = re.compile(r"(?:\S+ ){0,2}(?:engine|eng\.?|propeller|prop\.?|apu)(?: ?#?\d| [lr]h?)?", re.IGNORECASE)
_TOTALS_COLUMNS = (
    Column("Aircraft"),
    Column("Item", grows=True),
    Column("Part", grows=True),
    Column("Since new", right=True),
    Column("Since overhaul", right=True),
    Column("Last overhaul"),
)
_INSPECTION_COLUMNS = (
    Column("Status"),
    Column("Component", grows=True),
    Column("Programme and reference", grows=True),
    Column("Last done, and how"),
    Column("By"),
    Column("Mandatory\nnext due", right=True),
    Column("Remaining", right=True),
    Column("Scheduled", right=True),
)
_LIFE_COLUMNS = (
    Column("Status"),
    Column("Component", grows=True),
    Column("Programme and reference", grows=True),
    Column("Part"),
    Column("Fitted"),
    Column("Life limit"),
    Column("Life used", right=True),
    Column("Retire at", right=True),
    Column("Life remaining", right=True),
)
_KEY = (
    "Due points are the aircraft's totals, rounded down; whichever comes first applies. The status is that of the "
    "mandatory limits alone. The scheduled point is that of the due list, where a model may call the part in sooner."
)


def _is_directive(settings: Settings) -> bool:
    return bool(
        settings.demands_inspection or settings.case or not (settings.has_model or settings.demands_replacement)
    )


def lay_out(pager: Pager, schedule: Schedule, options: ReportOptions) -> None:
    mandatory = (row._replace(status=row.mandatory_status) for row in options.rows_of(schedule))
    chosen = sorted(mandatory, key=lambda row: (row.aircraft, row.programme, row.component))
    settings = {name: plan.settings for name, plan in schedule.programmes.items()}
    directives = [row for row in chosen if _is_directive(settings[row.programme])]
    life_limited = [row for row in chosen if settings[row.programme].demands_replacement]
    listed = {row.place: row for row in directives + life_limited}
    pager.begin()
    if unlisted := len(chosen) - len(listed):
        count = words.counted(unlisted, "component")
        pager.paragraph(f"{len(listed):,} listed. For the {count} with no mandatory limit, see the due list.")
    pager.tiles(cells.status_tiles(schedule, listed.values()))
    if not chosen:
        cells.say_nothing_to_list(pager, schedule)
        return
    subjects = cells.subjects_by_place(schedule, (row.aircraft for row in chosen))
    add_table(pager, _TOTALS_COLUMNS, list(_totals_rows(schedule, subjects.values())), "Time in service")
    requirements = {name: _requirement(its) for name, its in settings.items()}
    for title, columns, rows, cells_of in (
        ("Directives and mandatory inspections", _INSPECTION_COLUMNS, directives, _inspection_cells),
        ("Life-limited parts", _LIFE_COLUMNS, life_limited, _life_cells),
    ):
        table = []
        for row in rows:
            checkpoint()
            shown = cells_of(schedule, subjects[row.place], row, settings[row.programme])
            band = cells.aircraft_words(schedule.logbooks[row.aircraft])
            remarks = [requirements[row.programme]] if cells_of is _inspection_cells else []
            table.append(Row(shown, row.status, remarks, _notes(schedule, subjects[row.place], row), group=band))
        add_table(pager, columns, table, title)
        if not table:
            pager.paragraph("None.")
    pager.paragraph(_KEY, QUIET)


def _limit_cells(schedule: Schedule, row: DueRow, points: list[DuePoint]) -> list[Cell]:
    """Each clock's due point, beside what is left of it."""
    book, today = schedule.logbooks[row.aircraft], schedule.options.as_of
    totals = [(point, book.total(point.clock, today)) for point in points]
    left = ["unknown" if now is None else words.usage(point.total - now, point.clock) for point, now in totals]
    return [[(point_text(point), BODY) for point in points], [(text, BODY) for text in left]]


def _requirement(settings: Settings) -> str:
    description = settings.description and words.sentence(settings.description)
    return f"{description} {rule_sentence(settings) or 'No mandatory interval.'}".strip()


def _notes(schedule: Schedule, subject: Subject, row: DueRow) -> list[str]:
    """Without a model's, unless it asks for action. Why a programme does not apply has its own cell."""
    if not row.notes:
        return []
    standing, book = subject.standing, subject.stay.logbook
    urgency = urgency_from(standing.points, book, schedule.options)
    own = {*standing.notes[bool(standing.excuse) :], *urgency.alerts, *urgency.notes, *book.warnings}
    is_first_needed = row.action != "none" or (row.status == "no-data" and not standing.is_incomplete)
    return [note for at, note in enumerate(row.notes) if note in own or (at == 0 and is_first_needed)]


def _is_major(stay: Stay, carriers: set[tuple[str, str]]) -> bool:
    """An engine or a propeller: by its name, or because it carries parts or is overhauled."""
    is_named = _MAJOR_PART.fullmatch(stay.component) is not None
    return is_named or (stay.aircraft, stay.component) in carriers or bool(lives.last_overhauls(stay))


def _totals_rows(schedule: Schedule, subjects: Iterable[Subject]) -> Iterator[Row]:
    stays, today = dict.fromkeys(subject.stay for subject in subjects), schedule.options.as_of
    carriers = {(stay.aircraft, stay.parent) for stay in stays}
    for name, own in groupby(sorted(stays, key=attrgetter("aircraft", "component")), attrgetter("aircraft")):
        checkpoint()
        book = schedule.logbooks[name]
        yield Row((name, "Airframe", book.aircraft.type, cells.totals_words(book), "", ""))
        for stay in (it for it in own if _is_major(it, carriers)):
            if stay.removed:
                yield Row(("", stay.component, "None fitted", "", "", ""))
                continue
            overhauls = lives.last_overhauls(stay)
            since = cells.joined(*cells.ages_words(stay, today, overhauls)) if overhauls else ""
            last = (words.day(overhauls[0].on) or "undated") if overhauls else "none recorded"
            yield Row(
                ("", stay.component, cells.part_words(stay), cells.joined(*cells.ages_words(stay, today)), since, last)
            )


def _last_done(subject: Subject, settings: Settings) -> list[Cell]:
    credited, record = subject.standing.credited, subject.standing.last_record
    if credited is not None and credited.record is None:
        ages = cells.joined(*(words.usage(credited.age(clock), clock) for clock in subject.stay.ages.offsets))
        return [cells.stacked(words.day(credited.on), "before fitting", ages and f"part's age {ages}"), ""]
    if (record := credited.record if credited else record) is None:
        return ["" if subject.standing.excuse else "Not known" if _is_not_known(subject) else "Not yet", ""]
    totals = (words.usage(total, clock) for clock in sorted(settings.clocks) if (total := figure_of(record, clock)))
    finding = cells.joined(cells.result_words(record, settings), "" if credited else "no credit")
    how = cells.joined(record.technique, "" if record.action == "none" else record.action)
    elsewhere = f"on {record.aircraft}" * (record.aircraft != subject.row.aircraft)
    done = cells.stacked(f"{cells.record_day(record)}, {finding}".rstrip(", "), cells.joined(*totals, elsewhere), how)
    by = record.inspector or record.source or "not recorded"
    return [done, cells.stacked(by, cells.joined(record.licence, record.work_order))]


def _is_not_known(subject: Subject) -> bool:
    return subject.stay.number == 0 and subject.row.not_known in ("last-done", "both")


def _why_nothing_is_due(subject: Subject) -> Cell:
    standing = subject.standing
    if standing.excuse:
        return cells.stacked("Does not apply", standing.excuse)
    return cells.stacked("Terminated", words.day(standing.terminated_on)) if standing.terminated_on else ""


def _inspection_cells(schedule: Schedule, subject: Subject, row: DueRow, settings: Settings) -> list[Cell]:
    points = [point for point in subject.standing.points if not point.is_replacement]
    due = _limit_cells(schedule, row, points) if points else [_why_nothing_is_due(subject), ""]
    forecast = words.day(row.forecast_date)
    basis = cells.joined("" if forecast == row.due_text else forecast, row.set_by_text)
    return [
        cells.status_cell(row),
        cells.stacked(row.title, cells.serial_words(row)),
        cells.stacked(row.place.programme_words, cells.reference_words(settings)),
        *_last_done(subject, settings),
        *due,
        cells.stacked("Now", row.action) if row.action != "none" else cells.stacked(row.at_most(row.due_text), basis),
    ]


def _life_cells(schedule: Schedule, subject: Subject, row: DueRow, settings: Settings) -> list[Cell]:
    stay, points = subject.stay, [point for point in subject.standing.points if point.is_replacement]
    life = next((point.limit for point in points if point.rule == "retire"), settings.retire)
    is_overhauled = settings.since == "overhaul"
    limit = [(f"{life}{' since overhaul' * is_overhauled}" if life else "", BODY)]
    if settings.retire_grace:
        limit.append((f"{settings.retire_grace} from {words.day(settings.effective_on)}", QUIET if life else BODY))
    overhauls = lives.last_overhauls(stay) if is_overhauled else []
    ages = {it: lives.age_since(overhauls, stay, it, schedule.options.as_of) for it in (life.clocks if life else ())}
    return [
        cells.status_cell(row),
        row.title,
        cells.stacked(row.place.programme_words, cells.reference_words(settings)),
        cells.stacked(cells.serial_words(row), row.part_number and f"P/N {row.part_number}"),
        "" if stay.removed else words.day(stay.fitted.on),
        limit,
        "" if stay.removed else [(words.usage(age, clock) or "unknown", BODY) for clock, age in ages.items()],
        *(_limit_cells(schedule, row, points) if points else [_why_nothing_is_due(subject), ""]),
    ]
