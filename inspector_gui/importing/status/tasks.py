"""What a status sheet says, once it is read and before it meets the fleet."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.errors import Problem
from inspector_gui.fleet.limits import CALENDAR, Limit
from inspector_gui.fleet.records import Moment
from inspector_gui.importing.files.sheets import quoted
from inspector_gui.importing.layout.layouts import Layout
from inspector_gui.importing.status.columns import LIMITS, group_of, measure_of

UNSTATED = Moment(None)
AT_ONCE = Limit(days=0)  # The threshold of a one-time task that gives none.
LONG_PAST = 1.0  # For a due point from before the aircraft was new. 0 would be read as none.
NO_LIMIT = "the sheet gives no limit"
IN_PART = "the fleet file holds more than this sheet can"  # What our own export says of such a row.


def located(layout: Layout, group: str, row: int | None, column: str, cause: str) -> Problem:
    """A problem under the sheet's own header for a record's column, where the record is made from `group`."""
    own = column.removeprefix("new_")
    own = "date" if own in ("as_of", "days", "installed_on") else own
    names = (name for name in (f"{group}_{own}", own, group) if own and name in layout.present())
    return Problem(cause, layout.sheet.source, row, next(map(layout.heading_of, names), ""))


@dataclass(eq=False)
class Airframe:
    """An aircraft as a sheet gives it."""

    registration: str  # Blank where nothing names it.
    row: int
    type: str = ""
    totals: Moment = UNSTATED
    is_date_answered: bool = False  # The user gave the date of its totals, and the sheet did not.
    daily_use: dict[str, float] = field(default_factory=dict)  # By column, such as hours_per_day.


class UseSince(NamedTuple):
    """A cell under a header such as TSO."""

    heading: str
    text: str
    clock: str
    size: float | None  # None where the cell has no figure.
    is_at_fitting: bool  # Or else it is the use by now.
    is_since_overhaul: bool  # Or else since the row's own task.


@dataclass(eq=False)
class Task:
    """One row."""

    layout: Layout
    row: int
    airframe: Airframe
    name: str
    texts: dict[str, str]  # By column, such as serial or remarks. None is blank.
    heading: str = ""  # Of the section that it stands in.
    heading_in_full: str = ""  # With any serial and totals.
    limits: dict[str, Limit] = field(default_factory=dict)  # By setting, such as repeat.
    unread: str = ""  # What its limits say that was not understood.
    doubts: list[Problem] = field(default_factory=list)
    is_in_part: bool = False
    is_once: bool = False  # Its interval says that it does not repeat.
    last_done: Moment = UNSTATED
    is_never_done: bool = False  # The sheet says so, as opposed to not saying.
    is_done_unknown: bool = False  # Likewise.
    next_due: Moment = UNSTATED
    fitted: Moment = UNSTATED
    prior: dict[str, float] = field(default_factory=dict)  # By clock, as is the next.
    age_now: dict[str, float] = field(default_factory=dict)
    use_since: list[UseSince] = field(default_factory=list)
    made_on: date | None = None
    own_totals: dict[str, float] = field(default_factory=dict)  # Of an assembly in whose time the row may be.
    assembly: str = ""  # What that is called.
    remaining: dict[str, float] = field(default_factory=dict)  # By the sheet's own sum, and by clock.
    verdict: str = ""  # The sheet's own Status or Remaining, if that says it is late.
    totals_beside: dict[str, float] = field(default_factory=dict)  # What this row gives as the present totals.

    def leave_unread(self, text: str) -> None:
        self.unread = "; ".join(filter(None, (self.unread, text)))

    def doubt(self, text: str) -> None:
        """For something that is not counted, and may mean that the task is not in order."""
        self.leave_unread(text)
        self.doubts.append(self.note("", f"{text}, so {quoted(self.name)} cannot be OK"))

    def add_remark(self, text: str) -> None:
        if text:
            self.texts["remarks"] = "; ".join(filter(None, (self.text("remarks"), text)))

    def text(self, column: str) -> str:
        return self.texts.get(column, "")

    def at(self, row: int | None, column: str, cause: str) -> Problem:
        return located(self.layout, "", row, column, cause)

    @property
    def last_done_words(self) -> str:
        totals = (words.usage(total, clock) for clock, total in self.last_done.totals.items())
        return " / ".join(filter(None, (words.day(self.last_done.on), *totals)))

    @property
    def tells_of_an_aircraft(self) -> bool:
        """As opposed to being a line of a maintenance programme, which is the same for any."""
        moments = (self.last_done, self.next_due, self.fitted, self.airframe.totals._replace(on=None))
        return any(moment != UNSTATED for moment in moments) or bool(self.prior or self.age_now or self.text("serial"))

    @property
    def has_limit_columns(self) -> bool:
        return any(group_of(name) in LIMITS for name in self.layout.present())

    def has_column(self, group: str, clock: str) -> bool:
        """Whether the sheet has anywhere to give this figure, so that a blank there means none."""
        names = self.layout.present()
        measures = {measure_of(name) for name in names if group_of(name) == group}
        return bool(measures & {"", *(("date", *CALENDAR) if clock == "days" else (clock,))})

    def note(self, column: str, cause: str) -> Problem:
        return self.at(self.row, column, cause)


@dataclass(eq=False)
class StatusSheet:
    layout: Layout
    airframes: list[Airframe] = field(default_factory=list)
    tasks: list[Task] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    questions: set[str] = field(default_factory=set)

    @property
    def is_unnamed(self) -> bool:
        """Whether it has tasks that nothing puts on an aircraft."""
        return any(not task.airframe.registration for task in self.tasks)
