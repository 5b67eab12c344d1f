"""What the planner produces."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.sorting import revised, sorted_gently
from inspector_gui.fleet.laboratory import Laboratory
from inspector_gui.fleet.records import Component, Figures, Inspection, Place
from inspector_gui.fleet.snapshot import Fleet
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.method import Method
from inspector_gui.methods.seam.models import REPAIR_OR_REPLACE, Condition, Fitted, Model
from inspector_gui.rules.ledger import Ledger
from inspector_gui.rules.logbook import Logbook
from inspector_gui.rules.points import RULE_WORDS, DuePoint, point_text
from inspector_gui.rules.standing import Standing
from inspector_gui.rules.stays import Stay

# In order of urgency.
STATUS_WORDS = {
    "action": "Action",
    "overdue": "Overdue",
    "due-soon": "Due soon",
    "no-data": "No data",
    "ok": "OK",
    "not-applicable": "Not applicable",
}
STATUS_RANK = {status: rank for rank, status in enumerate(STATUS_WORDS)}
_URGENCY = attrgetter("urgency")


class PlanOptions(NamedTuple):
    as_of: date
    ahead: int = 0
    soon: int = 30


class Subject(NamedTuple):
    """The part now in a place, and what its records say before any model or total is consulted."""

    row: Component
    stay: Stay
    standing: Standing
    history: History | None = None
    offset: float = 0.0  # The age in `history`, less the aircraft's total.
    condition: Condition | None = None

    @property
    def place(self) -> Place:
        return Place.of(self.row)

    @property
    def remarks(self) -> str:
        """They stay with the place when its part is changed."""
        lead = "Remarks, perhaps of an earlier part" if self.stay.number else "Remarks"
        return self.row.remarks and f"{lead}: {self.row.remarks}"

    @property
    def find(self) -> Inspection | None:
        """The latest record of what is open."""
        return self.standing.finds[-1].record if self.standing.finds else None


class DueRow(NamedTuple):
    """One component under one programme."""

    aircraft: str
    component: str
    programme: str
    status: str
    action: str
    governed_by: str | None
    interval: float | None
    due_hours: float | None
    due_cycles: float | None
    due_calendar: date | None
    forecast_date: date | None
    risk: float | None
    risk_now: float | None
    group_risk: float | None
    note: str
    later: tuple[float, ...]
    serial: str
    governing: DuePoint | None
    remaining: float | None  # On the governing clock.
    points: tuple[DuePoint, ...]
    notes: tuple[str, ...]
    start: float | None  # The part's age from which the model counts.
    event: str
    urgency: str
    flight_risk: float | None = None
    due_counters: Figures = ()  # The tightest limit on each of the fleet's own counters.
    part_number: str = ""
    last_done: date | None = None
    used: float | None = None  # The share of the governing interval that has gone.
    mandatory_status: str = ""  # As `status`, by the mandatory limits and open finds alone.
    position: str = ""
    task_number: str = ""

    @property
    def place(self) -> Place:
        return Place(self.aircraft, self.component, self.programme)

    @property
    def title(self) -> str:
        """The component, with its position unless its name says that."""
        is_said = not self.position or re.search(rf"(?<!\w){re.escape(self.position)}(?!\w)", self.component, re.I)
        return self.component if is_said else f"{self.component}, {self.position}"

    @property
    def status_text(self) -> str:
        return self.action.capitalize() if self.status == "action" else STATUS_WORDS[self.status]

    @property
    def holds_aircraft(self) -> bool:
        """Whether it must be dealt with before flight. With no hours or cycles left, any flight would pass it."""
        point, left = self.governing, self.remaining
        is_used_up = point is not None and point.clock != "days" and left is not None and left <= words.SLACK
        return self.status in ("action", "overdue") or is_used_up

    def at_most(self, figure: str) -> str:
        """With data lacking, a due point, what remains and the forecast are only the most that they can be."""
        return f"≤ {figure}" if figure and self.status == "no-data" else figure

    @property
    def demand_text(self) -> str:
        """For a row that needs action: a crack that no limit has condemned may be repaired instead."""
        return "Repair or replace" if any(REPAIR_OR_REPLACE in it for it in self.notes) else self.action.capitalize()

    @property
    def reason_text(self) -> str:
        """The first note, without the demand that it may end in."""
        return next(iter(self.notes), "").replace(f": {REPAIR_OR_REPLACE}", "")

    @property
    def due_text(self) -> str:
        if self.status == "action":
            return "Now"
        return "" if self.governing is None else point_text(self.governing)

    @property
    def all_due_texts(self) -> list[str]:
        """The tightest limit on each clock, the governing one first."""
        texts = [
            words.usage(self.due_hours, "hours"),
            words.usage(self.due_cycles, "cycles"),
            *(words.usage(total, clock) for clock, total in self.due_counters),
            words.day(self.due_calendar),
        ]
        return sorted(filter(None, texts), key=lambda text: text != self.due_text)

    @property
    def remaining_text(self) -> str:
        if self.governing is None or (self.status == "action" and not self.remaining):
            return ""
        return words.usage(self.remaining, self.governing.clock)

    @property
    def set_by_text(self) -> str:
        return "" if self.governing is None else RULE_WORDS[self.governing.rule]


def count_words(status: str, count: int, soon: int) -> str:
    """What follows a count of rows, such as "needs action"."""
    s = "s" * (count == 1)
    texts = {
        "action": f"need{s} action",
        "overdue": "overdue",
        "due-soon": f"due in {words.counted(soon, 'day')}",
        "no-data": f"lack{s} data",
        "ok": "OK",
        "not-applicable": "not applicable",
    }
    return texts[status]


def urgency_of(status: str, forecast: date | None, place: Place | Component) -> str:
    """Text that sorts by status, date and place. Ten thousand of these sort several times faster than tuples."""
    return f"{_order_text(status, forecast)}\0{place.aircraft}\0{place.component}\0{place.programme}"


@lru_cache(maxsize=1 << 16)
def _order_text(status: str, forecast: date | None) -> str:
    return f"{STATUS_RANK[status]}{forecast or date.max}"


@dataclass(frozen=True, eq=False)
class ProgrammePlan:
    settings: Method
    model: Model
    notes: tuple[str, ...]
    histories: list[History]
    subjects: Mapping[str, list[Subject]]  # By aircraft in service.
    rows: Mapping[str, list[DueRow]]  # Beside the subjects.
    laboratory: Laboratory

    @property
    def fit(self) -> dict[str, Fitted]:
        return {name: self.model.fit_tables.get(name, self.model.fit.get(name)) for name in self.settings.fit_names}

    def look_up(self, place: Place) -> tuple[Subject, DueRow] | None:
        pairs = zip(self.subjects.get(place.aircraft, ()), self.rows.get(place.aircraft, ()), strict=True)
        return next(((subject, row) for subject, row in pairs if row.component == place.component), None)


@dataclass(frozen=True, eq=False)
class Schedule:
    fleet: Fleet
    options: PlanOptions
    programmes: Mapping[str, ProgrammePlan]
    ledger: Ledger
    unplanned: frozenset[str] = frozenset()  # Aircraft in service that still lack some or all of their rows.

    @property
    def logbooks(self) -> Mapping[str, Logbook]:
        return self.ledger.logbooks

    @property
    def counter_names(self) -> list[str]:
        return [counter.name for counter in self.fleet.counters.in_order()]

    @cached_property
    def rows(self) -> list[DueRow]:
        """The most urgent first."""
        rows = [row for plan in self.programmes.values() for group in plan.rows.values() for row in group]
        return sorted_gently(rows, _URGENCY)

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(row.status for row in self.rows)

    def follow(self, last: "Schedule", gone: list[DueRow], come: list[DueRow]) -> None:
        """Take `rows` and `counts` from a schedule that differs by these rows, which is quicker than sorting."""
        counts = last.counts - Counter(row.status for row in gone) + Counter(row.status for row in come)
        vars(self).update(rows=revised(last.rows, gone, come, _URGENCY), counts=counts)

    @cached_property
    def aircraft_without_forecast(self) -> list[str]:
        """Those with a due point that no date can be put to."""
        blind = {name for name, book in self.logbooks.items() if any(book.day_of(it, 0) is None for it in book.totals)}
        rows = (row for plan in self.programmes.values() for name in blind for row in plan.rows.get(name, ()))
        points = ((row.aircraft, point) for row in rows for point in row.points)
        return sorted({name for name, point in points if self.logbooks[name].day_of(point.clock, point.total) is None})

    @property
    def warnings(self) -> list[str]:
        """About the records as a whole."""
        found = [f"{name}: {warning}" for name, book in sorted(self.logbooks.items()) for warning in book.warnings]
        if any(book.as_of and book.as_of > self.options.as_of for book in self.logbooks.values()):
            found.append("Some totals are later than the schedule's date. Every record is used all the same.")
        return found

    def look_up(self, place: Place) -> tuple[Subject, DueRow] | None:
        plan = self.programmes.get(place.programme)
        return None if plan is None else plan.look_up(place)
