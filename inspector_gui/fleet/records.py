"""The records of a fleet. Blank text is "", and a blank number or date is None.

Records name their aircraft, component and programme as the tables do. Each also has an `id`, a
time-ordered UUID, so that sorting by it gives the order of entry.
"""

import os
import threading
import time
from datetime import date
from typing import Any, NamedTuple

Day = date  # Some records have a field named `date`.
Record = Any  # One of the classes below.

USAGE_CLOCKS = ("hours", "cycles")
FINDINGS = ("clear", "found", "failed", "reading", "minor")
FINDS = ("found", "failed")
ACTIONS = ("none", "repair", "replace", "terminate", "remove")


class _Ids:
    def __init__(self) -> None:
        self._last = 0
        self._lock = threading.Lock()

    def take(self, count: int, after: str = "") -> list[str]:
        """Version 7 UUIDs in rising order, as 32 hex digits; later than `after` whatever the clock says."""
        with self._lock:
            fresh = (time.time_ns() // 1_000_000) << 80 | 0x7 << 76 | 0x2 << 62 | int.from_bytes(os.urandom(7))
            floor = int(after, 16) + int.from_bytes(os.urandom(4)) if after else 0
            first = max(fresh, self._last + 1, floor + 1)
            self._last = first + count
        return [f"{number:032x}" for number in range(first, first + count)]


new_ids = _Ids().take


def new_id() -> str:
    return new_ids(1)[0]


class Operator(NamedTuple):
    """Whose fleet this is. There is at most one."""

    id: str
    name: str = ""
    note: str = ""


class Aircraft(NamedTuple):
    id: str
    registration: str
    type: str = ""
    hours: float | None = None
    cycles: float | None = None
    as_of: Day | None = None
    hours_per_day: float | None = None
    cycles_per_day: float | None = None
    retired_on: Day | None = None


class Usage(NamedTuple):
    id: str
    aircraft: str
    date: Day
    hours: float | None = None
    cycles: float | None = None


class Component(NamedTuple):
    """A place on an aircraft under one programme, and the first part known to have been in it."""

    id: str
    aircraft: str
    component: str
    programme: str
    position: str = ""
    installed_on: Day | None = None
    installed_hours: float | None = None
    installed_cycles: float | None = None
    serial: str = ""
    part_number: str = ""
    prior_hours: float | None = None
    prior_cycles: float | None = None
    made_on: Day | None = None
    inspected_on: Day | None = None
    inspected_hours: float | None = None
    inspected_cycles: float | None = None


class Inspection(NamedTuple):
    """`programme` is always filled in. A blank `action` is held as "none"."""

    id: str
    aircraft: str
    component: str
    programme: str
    date: Day
    hours: float | None = None
    cycles: float | None = None
    finding: str = ""
    value: float | None = None
    action: str = "none"
    technique: str = ""
    inspector: str = ""
    licence: str = ""
    work_order: str = ""
    remarks: str = ""
    new_serial: str = ""
    new_part_number: str = ""
    new_prior_hours: float | None = None
    new_prior_cycles: float | None = None
    new_made_on: Day | None = None
    new_inspected_on: Day | None = None
    new_inspected_hours: float | None = None
    new_inspected_cycles: float | None = None


class SpecimenLook(NamedTuple):
    """A row of the tests table."""

    id: str
    programme: str
    specimen: str
    age: float
    finding: str = ""
    value: float | None = None
    count: int = 1  # type: ignore[assignment]


class Programme(NamedTuple):
    id: str
    settings: Any  # A `Settings` of the programme's method.

    @property
    def name(self) -> str:
        return str(self.settings.name)


class Particulars(NamedTuple):
    """What is known of a part when it is fitted."""

    serial: str = ""
    part_number: str = ""
    prior_hours: float | None = None
    prior_cycles: float | None = None
    made_on: Day | None = None
    inspected_on: Day | None = None
    inspected_hours: float | None = None
    inspected_cycles: float | None = None

    @classmethod
    def of(cls, record: Component | Inspection) -> "Particulars":
        # Both kinds of record end with these fields.
        return cls._make(record[-len(cls._fields) :])


class Place(NamedTuple):
    """What identifies a component, and so a due row."""

    aircraft: str
    component: str
    programme: str

    @classmethod
    def of(cls, record: Record) -> "Place":
        return cls(record.aircraft, record.component, record.programme)
