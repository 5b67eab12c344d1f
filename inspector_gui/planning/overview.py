"""The schedule by aircraft: what limits each, how old its totals are, and what its next days hold."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from inspector_gui.common.progress import checkpoint
from inspector_gui.planning import headlines
from inspector_gui.planning.coming import coming_visits
from inspector_gui.planning.schedule import STATUS_RANK, DueRow, Schedule
from inspector_gui.rules.logbook import Logbook

DAYS_AHEAD = 90
FRESH_DAYS = 7
HOLDING = frozenset(("action", "overdue"))  # Statuses that must be dealt with before flight.


class WorkDay(NamedTuple):
    day: date
    rows: list[DueRow]  # The most urgent first.
    status: str  # Of the most urgent visit. One that follows a row's own due point is "ok".


class _Task(NamedTuple):
    day: date
    status: str
    row: DueRow


@dataclass(frozen=True, eq=False)
class AircraftLine:
    logbook: Logbook
    next: DueRow | None  # Its most urgent row.
    cause: str
    counts: Counter[str]
    totals_on: date | None  # Of its oldest total. None if any is undated, or it has none.
    has_old_totals: bool
    tasks: Mapping[str, Sequence[_Task]]  # Those of the days ahead, by programme.
    is_planned: bool

    @property
    def task_count(self) -> int:
        return sum(map(len, self.tasks.values()))

    @cached_property
    def work(self) -> list[WorkDay]:
        days: dict[date, list[_Task]] = {}
        for task in sorted((task for own in self.tasks.values() for task in own), key=lambda it: it.row.urgency):
            days.setdefault(task.day, []).append(task)
        return [
            WorkDay(day, [task.row for task in due], min((task.status for task in due), key=STATUS_RANK.__getitem__))
            for day, due in sorted(days.items())
        ]

    @property
    def registration(self) -> str:
        return self.logbook.aircraft.registration

    @property
    def is_held(self) -> bool:
        return self.next is not None and self.next.holds_aircraft

    @property
    def urgency(self) -> tuple[int, str]:
        if self.next is None:
            return 2 if self.logbook.is_retired else 1, self.registration
        return 0, self.next.urgency


class Overview(NamedTuple):
    schedule: Schedule
    lines: list[AircraftLine]


def overview(schedule: Schedule, last: Overview | None = None) -> list[AircraftLine]:
    """The most urgent first, and retired aircraft last. With `last`, only the rows that differ are looked at."""
    last = last if last and last.schedule.options == schedule.options else None
    known = {line.registration: line for line in last.lines if line.is_planned} if last else {}
    changed = _changed_programmes(last.schedule, schedule) if last else {}
    lines = []
    for aircraft, logbook in schedule.logbooks.items():
        checkpoint()
        old = known.get(aircraft)
        if last is None or old is None or old.logbook is not logbook or aircraft in schedule.unplanned:
            lines.append(_line(schedule, aircraft))
        else:
            lines.append(_revised(old, last.schedule, schedule, changed[aircraft]) if aircraft in changed else old)
    return sorted(lines, key=lambda line: line.urgency)


def _changed_programmes(before: Schedule, after: Schedule) -> dict[str, set[str]]:
    """By aircraft, those under which its rows were planned again."""
    changed: dict[str, set[str]] = {}
    for name in before.programmes.keys() | after.programmes.keys():
        old, new = (it.programmes[name].rows if name in it.programmes else {} for it in (before, after))
        if old is not new:
            lost = () if old.keys() <= new.keys() else old.keys() - new.keys()
            for aircraft in (*lost, *[aircraft for aircraft, rows in new.items() if rows is not old.get(aircraft)]):
                changed.setdefault(aircraft, set()).add(name)
    return changed


def rows_of(schedule: Schedule, aircraft: str) -> list[DueRow]:
    """The most urgent first. There are none until all are planned."""
    if aircraft in schedule.unplanned:
        return []
    return sorted(_rows_under(schedule, aircraft, schedule.programmes), key=lambda row: row.urgency)


def _rows_under(schedule: Schedule, aircraft: str, programmes: Iterable[str]) -> list[DueRow]:
    plans = filter(None, map(schedule.programmes.get, programmes))
    return [row for plan in plans for row in plan.rows.get(aircraft, ())]


def date_of_total(logbook: Logbook, clock: str) -> date | None:
    """None for an undated one, to which the logbook gives only the earliest date that it can have."""
    on = logbook.dates[clock]
    return on if clock in logbook.factors or (on, logbook.totals[clock]) in logbook.recorded[clock] else None


def _line(schedule: Schedule, aircraft: str) -> AircraftLine:
    rows, logbook = rows_of(schedule, aircraft), schedule.logbooks[aircraft]
    dates = [date_of_total(logbook, clock) for clock, total in logbook.totals.items() if total is not None]
    totals_on = None if None in dates else min(filter(None, dates), default=None)
    is_old = not logbook.is_retired and (totals_on is None or (schedule.options.as_of - totals_on).days > FRESH_DAYS)
    first, counts = rows[0] if rows else None, Counter(row.status for row in rows)
    tasks, is_planned = _tasks(schedule, rows), aircraft not in schedule.unplanned
    return AircraftLine(logbook, first, _cause(schedule, first), counts, totals_on, is_old, tasks, is_planned)


def _revised(line: AircraftLine, before: Schedule, after: Schedule, programmes: set[str]) -> AircraftLine:
    gone, come = (_rows_under(schedule, line.registration, programmes) for schedule in (before, after))
    is_next_gone = line.next is None or line.next.programme in programmes
    rivals = _rows_under(after, line.registration, after.programmes) if is_next_gone else [line.next, *come]
    first = min(filter(None, rivals), key=lambda row: row.urgency, default=None)
    counts = line.counts - Counter(row.status for row in gone) + Counter(row.status for row in come)
    tasks = dict(line.tasks)
    for name in programmes:
        tasks.pop(name, None)
    return replace(line, next=first, cause=_cause(after, first), counts=counts, tasks=tasks | _tasks(after, come))


def _cause(schedule: Schedule, row: DueRow | None) -> str:
    return "" if row is None else headlines.cause(row, schedule.programmes[row.programme].settings)


def _tasks(schedule: Schedule, rows: Sequence[DueRow]) -> dict[str, Sequence[_Task]]:
    until, tasks = schedule.options.as_of + timedelta(DAYS_AHEAD), dict[str, list[_Task]]()
    for row in rows:
        if row.status == "ok" and (row.forecast_date is None or row.forecast_date > until):
            continue
        # What follows a model's due point hangs on its result, so only the mandatory visits are counted after it.
        mandatory = row._replace(interval=None, later=()) if row.interval or row.later else row
        for number, visit in enumerate(coming_visits(schedule, mandatory, until)):
            tasks.setdefault(row.programme, []).append(_Task(visit.day, "ok" if number else row.status, row))
    return dict(tasks)
