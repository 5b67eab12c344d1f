"""The fleet as a status sheet, with a row for each task. Importing it again changes nothing."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.dates import date_of
from inspector_gui.common.progress import report
from inspector_gui.fleet.limits import Limit
from inspector_gui.fleet.records import UNKNOWN, USAGE_CLOCKS, Component, Inspection, Moment, Particulars, figure_of
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.totals import totals_of
from inspector_gui.fleet.work import NOUNS
from inspector_gui.importing.status.columns import LIMITS
from inspector_gui.importing.status.tasks import AT_ONCE, IN_PART, NO_LIMIT, UNSTATED
from inspector_gui.importing.values.numerals import write_number
from inspector_gui.planning.schedule import DueRow, Schedule, Subject
from inspector_gui.rules.order import fitting_of, moment_of
from inspector_gui.rules.points import STATED, tightest

Cell = str | float | date | None
Row = dict[str, Cell]  # By header.

# Headers, each with a workbook's width for it. Those that no row fills are left out, unless they are `ESSENTIAL`.
COLUMNS = {
    "ATA": 7,
    "Task number": 13,
    "Description": 36,
    "Position": 11,
    "Reference": 18,
    "P/N": 14,
    "S/N": 14,
    "Threshold": 20,
    "Interval": 24,
    "Life limit": 20,
    "Installed date": 12,
    "Installed hours": 10,
    "Installed cycles": 10,
    "Prior hours": 10,
    "Prior cycles": 10,
    "Made on": 12,
    "Last done date": 12,
    "Last done hours": 10,
    "Last done cycles": 10,
    "Finding": 9,
    "Done by": 14,
    "Work order": 12,
    "Next due date": 12,
    "Next due hours": 10,
    "Next due cycles": 10,
    "Remaining": 11,
    "Status": 14,
    "Not applicable": 24,
    "Remarks": 30,
    "Other limit": 42,
    "Under programme": 30,
    "Work": 13,
    "Part of": 24,
}
ESSENTIAL = {"Description", "Interval", "Remaining", "Status"} | {
    header for header in COLUMNS if header.startswith(("Last done", "Next due"))
}
_ON_A_SHEET = {"name", "method", "reference", "ata", "revision", "description", "work", "done", *LIMITS.values()}
_PAPERS_OF_WORK = ("inspected_", "overhauled_")


class AircraftSheet(NamedTuple):
    title: Row  # The aircraft, its totals and its daily use.
    rows: list[Row]


def aircraft_sheets(schedule: Schedule) -> list[AircraftSheet]:
    """For each aircraft in service that has a task, with the tasks in their order of entry."""
    found: dict[str, list[tuple[Subject, DueRow, Settings]]] = {}
    for plan in schedule.programmes.values():
        for name, subjects in plan.subjects.items():
            pairs = zip(subjects, plan.rows[name], strict=True)
            found.setdefault(name, []).extend((subject, row, plan.settings) for subject, row in pairs)
    sheets = []
    for done, name in enumerate(sorted(filter(found.get, found))):
        report("Listing the tasks", done, len(found))
        aircraft = schedule.logbooks[name].aircraft
        title: Row = {"Aircraft": name, "Aircraft type": aircraft.type, "Current hours": aircraft.hours}
        title |= {"Current cycles": aircraft.cycles, "As of": aircraft.as_of}
        title |= {"Hours a day": aircraft.hours_per_day, "Cycles a day": aircraft.cycles_per_day}
        tasks = sorted(found[name], key=lambda task: task[0].row.id)
        sheets.append(AircraftSheet(title, [_row(*task, schedule.options.as_of) for task in tasks]))
    return sheets


def headers_for(rows: Iterable[Row]) -> list[str]:
    filled = {header for row in rows for header, cell in row.items() if cell not in ("", None)}
    return [header for header in COLUMNS if header in filled or header in ESSENTIAL]


def _row(subject: Subject, due: DueRow, settings: Settings, today: date) -> Row:
    row, standing = subject.row, subject.standing
    fitting = next((it for it in subject.stay.fittings if it.programme == row.programme), None)
    # Work on another aircraft has that one's totals.
    record = standing.credited.record if standing.credited and standing.credited.stay is subject.stay else None
    is_in_part = fitting is None or any(_beyond_a_sheet(subject, fitting, record, settings))
    is_once = _is_done_once(settings, record)
    unread = [row.unread_limit if row.unread_limit not in (NO_LIMIT, IN_PART) else ""]
    return {
        "ATA": settings.ata,
        "Task number": row.task_number,
        "Description": row.component,
        "Position": row.position,
        "Reference": settings.reference,
        "Threshold": "" if is_once else _limit_text(settings.first),
        "Interval": "One time" if is_once else _limit_text(settings.repeat),
        "Life limit": _limit_text(settings.retire),
        **_part(subject, fitting, settings),
        **_last_done(subject, record, settings),
        **_next_due(subject, due, today),
        "Remaining": due.remaining_text,
        "Status": due.status_text,
        "Not applicable": standing.excuse,
        "Remarks": row.remarks,
        "Other limit": "; ".join(filter(None, [*unread, IN_PART * (is_in_part or row.unread_limit == IN_PART)])),
        "Under programme": "" if row.programme == row.component else row.programme,
        "Work": NOUNS.get(settings.values().get("work", ""), ""),
        "Part of": row.parent,
    }


def _is_done_once(settings: Settings, record: Inspection | None) -> bool:
    if "done" in settings.values() and not settings.clocks:
        return True
    return settings.first == AT_ONCE and settings.repeat is None and record is not None


def _beyond_a_sheet(
    subject: Subject, fitting: Component | Inspection, record: Inspection | None, settings: Settings
) -> Iterator[object]:
    """Anything true here is a part of the row's standing that no column carries."""
    stay, standing, logbook = subject.stay, subject.standing, subject.stay.logbook
    yield settings.has_model or settings.values().keys() - _ON_A_SHEET
    yield settings.clocks - {*USAGE_CLOCKS, "days"}
    yield settings.first and not all(settings.first.sizes.values()) and not _is_done_once(settings, record)
    yield standing.finds or standing.terminated_on or stay.removed or stay.earlier or stay.doubts
    yield stay.parent and (stay.carrier or stay.number or stay.parent_visits)
    yield stay.number and (standing.excuse or moment_of(fitting).on is None if isinstance(fitting, Inspection) else "")
    yield any(
        name.startswith(_PAPERS_OF_WORK) and it is not None for name, it in Particulars.of(fitting).values().items()
    )
    yield standing.is_incomplete and subject.row.not_known == "fitting" and not settings.retire
    yield record and record.action != "none"
    yield standing.is_incomplete and standing.last_record is not record
    # The records have put a total up, or date it otherwise than the aircraft's own.
    own = totals_of(logbook.aircraft)
    yield any(own.total(it) != logbook.totals[it] for it in settings.clocks & {*USAGE_CLOCKS} if own.totals)


def _limit_text(limit: Limit | None) -> str:
    if limit is None:
        return ""
    units = (
        (size, unit.removesuffix("s") if size == 1 and unit in Limit.model_fields else unit)
        for unit, size in limit.sizes.items()
    )
    figures = " / ".join(f"{write_number(size)} {unit.replace('_', ' ')}" for size, unit in units)
    return figures + ", whichever is later" * (limit.whichever == "later")


def _cells(group: str, moment: Moment) -> Row:
    return {f"{group} date": moment.on, f"{group} hours": moment.hours, f"{group} cycles": moment.cycles}


def _part(subject: Subject, fitting: Component | Inspection | None, settings: Settings) -> Row:
    """As its own record has it, since what the ledger works out from other rows would come back as a change."""
    if fitting is None:
        return {"P/N": subject.stay.part.part_number, "S/N": subject.stay.part.serial}
    part = Particulars.of(fitting)
    fitted = fitting_of(fitting) if isinstance(fitting, Component) else moment_of(fitting)
    if settings.retire and isinstance(fitting, Component) and fitting.not_known not in ("fitting", "both"):
        # Here a blank total is 0, but on a sheet it is not known.
        totals = (clock for clock in USAGE_CLOCKS if clock in settings.retire.clocks)
        is_alone = len(subject.stay.rows) == 1
        fitted = Moment.at(
            fitted.on, {it: 0.0 for it in totals if is_alone or not subject.stay.fitted_total(it)} | fitted.totals
        )
    ages = {f"Prior {clock}": figure_of(part, f"prior_{clock}") for clock in USAGE_CLOCKS}
    return {
        "P/N": part.part_number,
        "S/N": part.serial,
        **_cells("Installed", fitted),
        **{header: "unknown" if age == UNKNOWN else age for header, age in ages.items()},
        "Made on": part.made_on,
    }


def _last_done(subject: Subject, record: Inspection | None, settings: Settings) -> Row:
    if record is None:
        stay, standing = subject.stay, subject.standing
        is_unknown = stay.number == 0 and subject.row.not_known in ("last-done", "both")
        is_unknown |= bool(standing.credited or standing.last_record or stay.removed)
        return {"Last done date": "Not known" if is_unknown else "Never"} if settings.demands_inspection else {}
    is_open = any(find.record is record for find in subject.standing.finds)
    finding = record.finding if record.finding == "clear" or (is_open and record.finding == "found") else ""
    moment = moment_of(record)
    return _cells("Last done", moment) | {
        "Finding": finding,
        "Done by": record.inspector,
        "Work order": record.work_order,
    }


def _next_due(subject: Subject, due: DueRow, today: date) -> Row:
    """Ours; but a stated point that is in doubt goes out as it came, so that the doubt comes back too."""
    totals = {clock: point.total for clock, point in tightest(due.points).items()}
    stated = [point for point in due.points if point.rule in STATED]
    if subject.standing.credited is None and subject.stay.number == 0 and subject.row.not_known:
        lacks_work = subject.row.not_known != "fitting"
        totals = (
            {it.clock: totals[it.clock] for it in stated} if lacks_work or subject.standing.is_incomplete else totals
        )
    for point in stated:
        now, limit = subject.stay.logbook.total(point.clock, today), point.limit
        if now is not None and limit and point.clock in limit.clocks:
            totals |= {point.clock: point.total} if point.total > limit.after(point.clock, now) + words.SLACK else {}
    if not totals:
        return _cells("Next due", UNSTATED)
    day = date_of(totals["days"]) if "days" in totals else None
    return _cells("Next due", Moment.at(day, {it: round(totals[it], 6) for it in USAGE_CLOCKS if it in totals}))
