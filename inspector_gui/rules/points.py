"""Due points, and counting them from a point in a part's life."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.dates import date_of
from inspector_gui.fleet.limits import Limit
from inspector_gui.fleet.records import Component, figure_of
from inspector_gui.rules.credit import Mark
from inspector_gui.rules.logbook import Logbook
from inspector_gui.rules.stays import Stay

RULE_WORDS = {
    "first": "threshold",
    "repeat": "repeat",
    "grace": "grace",
    "latest": "age limit",
    "retire": "retirement",
    "retire_grace": "deadline to replace",
    "fix_within": "deadline to mend",
    "shop-visit": "shop visit",
    "fitting": "fitting",
    "stated": "stated due point",
    "stated_life": "stated life",
    "model": "model",
}
REPLACING = frozenset(("retire", "retire_grace", "stated_life"))  # Rules that no inspection meets.
STATED = frozenset(("stated", "stated_life"))  # Points that other papers give.


class DuePoint(NamedTuple):
    clock: str
    total: float  # The aircraft's total, or the date's ordinal.
    rule: str  # A key of `RULE_WORDS`.
    start: float | None = None  # Where it counts from, likewise.
    limit: Limit | None = None

    @property
    def is_replacement(self) -> bool:
        return self.rule in REPLACING


def limit_name(rule: str) -> str:
    return RULE_WORDS[rule] + " limit" * (rule in ("first", "repeat", "grace", "retire"))


def point_text(point: DuePoint) -> str:
    return words.day(date_of(point.total)) if point.clock == "days" else words.usage(point.total, point.clock)


def ends_later(one: Sequence[DuePoint], other: Sequence[DuePoint], logbook: Logbook) -> bool | None:
    """Whether `one`, whichever of its points comes first, is the later limit. None if nothing shows which is."""
    days = [[logbook.day_of(point.clock, point.total) for point in points] for points in (one, other)]
    if None not in days[0] + days[1]:
        return min(filter(None, days[0]), default=0) > min(filter(None, days[1]), default=0)
    # Without forecasts, one limit is later only if every clock of it is beaten by the other's.
    for answer, late, early in ((True, one, other), (False, other, one)):
        totals = {point.clock: point.total for point in early}
        if all(point.clock in totals and point.total >= totals[point.clock] for point in late):
            return answer
    return None


def tightest(points: Iterable[DuePoint]) -> dict[str, DuePoint]:
    """By clock. A tie goes to a replacement, and otherwise to the point that is given first."""
    held: dict[str, DuePoint] = {}
    for point in points:
        other = held.get(point.clock)
        if other is None or point.total < other.total or (point.total == other.total and point.is_replacement):
            held[point.clock] = point
    return held


def _spoken(clock: str) -> str:
    return "calendar time" if clock == "days" else clock


class Reckoner:
    """Turns limits into due points for one part, and gathers the notes on them."""

    def __init__(self, row: Component, stay: Stay) -> None:
        self._row, self.stay = row, stay
        self.notes: list[str] = []
        self.lacks: list[str] = []  # Each keeps the row from OK.
        self.unpapered: dict[tuple[bool, str], str] = {}  # Likewise, unless a stated due point stands in.
        self.wants_totals_on: date | None = None  # The aircraft's totals on this day may put the due point off.
        self.not_known = row.not_known if stay.number == 0 and stay.earlier is None else ""

    def aside(self) -> "Reckoner":
        """For points that may not be used, and whose notes must then not be."""
        return Reckoner(self._row, self.stay)

    def point(self, clock: str, age: float, limit: Limit, rule: str) -> DuePoint:
        """`age` is the part's own; on `days`, a date's ordinal."""
        start = age if clock == "days" else age - self.stay.ages.offsets[clock]
        return DuePoint(clock, limit.after(clock, start), rule, start, limit)

    def at_fitting(self, clock: str, rule: str, limit: Limit | None = None) -> list[DuePoint]:
        if clock != "days":
            return [DuePoint(clock, self.stay.fitted_total(clock), rule, None, limit)]
        on = self.stay.fitted.on or self.stay.ages.born
        if on is None:
            self.lacks.append(f"The {limit_name(rule)} in calendar time needs the date of fitting.")
        return [DuePoint(clock, on.toordinal(), rule, None, limit)] if on else []

    def from_new(self, limit: Limit, rule: str) -> list[DuePoint]:
        return [point for clock in limit.clocks for point in self._from_new(clock, limit, rule)]

    def _from_new(self, clock: str, limit: Limit, rule: str) -> list[DuePoint]:
        ages, name = self.stay.ages, f"The {limit_name(rule)} in {_spoken(clock)}"
        if self.not_known in ("last-done", "both") and rule not in REPLACING:
            self.unpapered[False, clock] = "When this was last done is not known: enter that, or do it now."
            return []
        is_lacking = not ages.is_birth_known if clock == "days" else clock in ages.lacking
        is_unpapered = self.not_known in ("fitting", "both") and not ages.is_used
        if is_lacking and (is_unpapered or (rule == "retire" and self._came_with_a_stated_life(clock))):
            self.unpapered[rule in REPLACING, clock] = (
                "The part's fitting is not known: enter it, with the part's age then."
            )
            return []
        if clock == "days":
            if is_lacking:
                wanted = (
                    "the date on which the part was made (made_on)"
                    if ages.is_used or self.stay.fitted.on
                    else "the date of fitting"
                )
                so_far = (
                    f" Until then it counts from {words.day(ages.born)}, the earliest record of the part."
                    if ages.born
                    else ""
                )
                self.lacks.append(f"{name} needs {wanted}.{so_far}")
            return [self.point(clock, ages.born.toordinal(), limit, rule)] if ages.born else []
        if clock in ages.unknown:
            return self._past_it(clock, limit, rule)
        if is_lacking:
            wanted = f"prior {clock}" if ages.is_used else "fitting, and its age then"
            self.lacks.append(f"{name} needs the part's {wanted}.")
        return [self.point(clock, 0.0, limit, rule)]

    def _came_with_a_stated_life(self, clock: str) -> bool:
        """Whether it was moved from a place where a next due stood in for its fitting."""
        first = self.stay.chain()[0]
        if first is self.stay or first.number or first.ages.is_used or clock == "days":
            return False
        rows = (it for it in first.rows if it.programme == self._row.programme and it.not_known in ("fitting", "both"))
        return any(figure_of(row, f"next_due_{clock}") is not None for row in rows)

    def _past_it(self, clock: str, limit: Limit, rule: str) -> list[DuePoint]:
        self.notes.append(f"The part's {clock} are unknown, so it is taken as past its {limit_name(rule)}.")
        return self.at_fitting(clock, rule, limit)

    def since(self, mark: Mark, limit: Limit, rule: str, work: str = "inspection") -> list[DuePoint]:
        points = []
        for clock in limit.clocks:
            age = mark.age(clock)
            if mark.record is None and clock in mark.stay.ages.unknown:
                points += self._past_it(clock, limit, rule)
            elif age is not None:
                points.append(self.point(clock, age, limit, rule))
                self.check(mark, clock)
            elif work == "overhaul":
                what = "date" if clock == "days" else clock
                self.notes.append(f"The last overhaul gives no {what}, so the limit counts from new.")
                points += self._from_new(clock, limit, rule)
            else:
                what = f"the {'date' if clock == 'days' else clock} of the last {work}"
                self.lacks.append(f"The {limit_name(rule)} in {_spoken(clock)} needs {what}.")
        return points

    def check(self, mark: Mark, clock: str) -> None:
        """A total that is too high would put off whatever counts from it."""
        if clock == "days":
            return
        if mark.record is None:
            if clock in mark.stay.ages.lacking:
                self.lacks.append(f"Use since the part's papers were written needs its prior {clock}.")
        elif why := mark.stay.logbook.doubt_about(clock, mark.record):
            self.lacks.append(f"Check the record of {words.day(mark.record.date)}: {why}.")

    def from_origin(self, overhauls: Sequence[Mark], limit: Limit, rule: str) -> list[DuePoint]:
        """From the last overhaul, or from new where none is given."""
        if not overhauls:
            return self.from_new(limit, rule)
        return [point for mark in overhauls for point in self.since(mark, limit, rule, "overhaul")]
