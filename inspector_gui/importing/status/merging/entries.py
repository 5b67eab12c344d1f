"""A sheet's task as it meets the fleet, and the names that tell apart tasks of one name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from inspector_gui.common import words
from inspector_gui.common.errors import Problem
from inspector_gui.fleet.limits import Limit
from inspector_gui.fleet.records import Component, Inspection, Place
from inspector_gui.fleet.settings import Settings
from inspector_gui.importing.status.columns import LIMITS
from inspector_gui.importing.status.tasks import AT_ONCE, Task
from inspector_gui.importing.vocabulary import folded
from inspector_gui.rules.points import DuePoint, point_text

_LABELLED = re.compile(r"(.+) \[[^\[\]]+\]", re.S)
_IN_SMALLER = {"years": ("months", 12), "weeks": ("days", 7)}
_OUTCOMES = {
    "ours": "ours is earlier, and holds",
    "theirs": "the sheet's holds until the task is next done",
    "newer": "the fleet has newer work, so ours holds",
}


class Difference(NamedTuple):
    """Between a sheet's next due and ours, on one clock. On `days` both are ordinals."""

    clock: str
    theirs: float
    ours: float | None  # None where no limit counts on that clock.
    holds: Literal["ours", "theirs", "newer"]

    def _text(self, total: float) -> str:
        return point_text(DuePoint(self.clock, total, "stated"))

    @property
    def their_text(self) -> str:
        return self._text(self.theirs)

    @property
    def our_text(self) -> str:
        counted = "calendar time" if self.clock == "days" else self.clock
        return f"no limit in {counted}" if self.ours is None else self._text(self.ours)

    @property
    def gap(self) -> str:
        return "" if self.ours is None else words.usage(abs(self.theirs - self.ours), self.clock)

    @property
    def outcome(self) -> str:
        return _OUTCOMES[self.holds]

    def __str__(self) -> str:
        return f"the sheet has it next due at {self.their_text}, and we find {self.our_text}; {self.outcome}"


@dataclass(eq=False)
class Entry:
    """Filled in as the merge goes on."""

    task: Task
    aircraft: str  # Blank on a list of tasks that is of no aircraft.
    stored: Component | None = None  # As the fleet had it before.
    component: str = ""
    programme: str = ""
    work: str = ""  # Blank where nothing says.
    is_work_answered: bool = False
    is_time_in_doubt: bool = False  # Whether its totals are the aircraft's or its assembly's.
    parent: str | None = None  # None where nothing says.
    gains_a_life: bool = False  # Its programme had no life limit before.
    record: Inspection | None = None  # Of the sheet's last done.
    is_new_work: bool = False
    differences: list[Difference] = field(default_factory=list)
    slips: list[Problem] = field(default_factory=list)  # Where the sheet contradicts itself.

    @property
    def place(self) -> Place:
        return Place(self.aircraft, self.component, self.programme)

    @property
    def key(self) -> tuple[str, str]:
        """What the user's answers go by. A row's number would change as the file is mended."""
        return self.aircraft, self.component or self.task.name

    @property
    def family(self) -> str:
        """The name that its programme has, but for any label."""
        return unlabelled(self.task.text("programme")) or self.task.name

    @property
    def is_in_part(self) -> bool:
        """Whether the row is our own export of a component that the fleet knows more about."""
        return self.stored is not None and self.task.is_in_part


def labelled(name: str, label: str) -> str:
    return f"{name} [{' '.join(label.replace('[', '(').replace(']', ')').split())}]"


def unlabelled(name: str) -> str:
    match = _LABELLED.fullmatch(name)
    return match[1] if match else name


def spellings_of(name: str) -> set[str]:
    """Folded, the names of the tasks that a component or programme of this name may stand for."""
    return {folded(name), folded(unlabelled(name))}


def limits_of(settings: Settings) -> dict[str, Limit]:
    """Those that a status sheet has columns for."""
    return {key: limit for key, limit in settings.limits().items() if key in LIMITS.values()}


def likeness_of(limits: Mapping[str, Limit]) -> frozenset[tuple[str, str, str, float]]:
    """Equal for limits that differ only as 2 years does from 24 months."""
    return frozenset(
        (key, limit.whichever, unit, size * factor)
        for key, limit in limits.items()
        for measure, size in limit.sizes.items()
        for unit, factor in [_IN_SMALLER.get(measure, (measure, 1))]
    )


def limits_text(limits: Mapping[str, Limit]) -> str:
    if limits == {"first": AT_ONCE}:
        return "one time"
    leads = {"first": "first at ", "repeat": "", "retire": "life "}
    return ", ".join(f"{lead}{limits[key]}" for key, lead in leads.items() if key in limits) or "no limit"
