"""Routine tasks: whichever is later, overruns that are deducted, and recorded extensions."""

import math
from collections.abc import Sequence
from itertools import pairwise

from inspector_gui.common import words
from inspector_gui.fleet.limits import Limit
from inspector_gui.rules.cases import Terms
from inspector_gui.rules.credit import Mark
from inspector_gui.rules.logbook import Logbook
from inspector_gui.rules.points import DuePoint, Reckoner
from inspector_gui.rules.stays import Stay

EXTENDED = "Extended by"  # Opens the note of an extension that holds.


def only_the_last(points: list[DuePoint], limit: Limit, logbook: Logbook) -> list[DuePoint]:
    """For a limit of whichever is later. If a clock has no forecast, all of them hold."""
    if limit.whichever != "later" or len({point.clock for point in points}) < len(limit.clocks):
        return points
    days = {point.clock: logbook.day_of(point.clock, point.total) for point in sorted(points, key=lambda it: -it.total)}
    if None in days.values():
        return points
    last = max(days, key=lambda clock: days[clock] or 0)
    return [point for point in points if point.clock == last]


def _due_again(mark: Mark, due: dict[str, float], was: Limit | None, terms: Terms) -> dict[str, float]:
    """The part's ages from which the next interval counts, given those at which this inspection was due."""
    tolerance = terms.settings.tolerance
    assert tolerance is not None
    ages = {clock: age for clock in terms.settings.clocks if (age := mark.age(clock)) is not None}
    late = [clock for clock, age in ages.items() if age > due.get(clock, age) + words.SLACK]
    if was is not None and was.whichever == "later" and len(late) < len(was.clocks):
        return ages
    return ages | {it: max(due[it], tolerance.before(it, ages[it])) for it in late if it in tolerance.clocks}


def _is_from_new(point: DuePoint, stay: Stay) -> bool:
    born = stay.ages.born and stay.ages.born.toordinal()
    return point.start in (None, born if point.clock == "days" else -stay.ages.offsets[point.clock])


def deducted(
    points: list[DuePoint], credits: Sequence[Mark], threshold: list[DuePoint], terms: Terms, reckoner: Reckoner
) -> list[DuePoint]:
    """After a late inspection the next counts from where it was due, but from no further back than the tolerance."""
    stay = reckoner.stay
    due = {point.clock: point.total + stay.ages.offsets.get(point.clock, 0) for point in threshold}
    # A part that may be older than its records show may have been late for its first inspection.
    due |= {it.clock: -math.inf for it in threshold if stay.offset(it.clock) is None and _is_from_new(it, stay)}
    if first := terms.limit("first"):  # With papers that are not known, it has no points.
        due = dict.fromkeys(first.clocks, -math.inf) | due
    was: Limit | None = None
    starts: dict[str, float] = {}
    for before, mark in pairwise((None, *credits)):
        assert mark is not None
        again = _due_again(mark, due, was, terms)
        # The same inspection entered twice must not forgive its own overrun.
        same = [clock for clock in starts if before and mark.age(clock) == before.age(clock)]
        starts, was = again | {clock: starts[clock] for clock in same}, terms.limit("repeat", mark.technique)
        due = {clock: was.after(clock, starts[clock]) for clock in was.clocks if clock in starts} if was else {}
    moved = []
    for point in points:
        if point.limit and point.clock in starts:
            earlier = reckoner.point(point.clock, starts[point.clock], point.limit, point.rule)
            if earlier.total < point.total - words.SLACK:
                reckoner.notes.append("The last inspection was late, and the overrun is deducted from this interval.")
                point = earlier
        moved.append(point)
    return moved


def extended(
    points: list[DuePoint], since: Sequence[Mark], chain: Sequence[Stay], terms: Terms, reckoner: Reckoner
) -> list[DuePoint]:
    """Moved by the tolerance, once, if an extension surely came after each of `since`."""
    settings = terms.settings
    assert settings.tolerance is not None
    records = ((stay, record) for stay in chain for record in stay.records if record.id not in stay.uncertain)
    marks = [Mark(stay, it) for stay, it in records if it.action == "extend" and it.programme == settings.name]
    granted = next((mark for mark in marks if all(mark.against(last) - {0} == {1} for last in since)), None)
    if granted is None or granted.record is None:
        if any(mark.against(last) == {0} for mark in marks for last in since):
            reckoner.notes.append("An extension has the last inspection's date and totals, and is taken as used up.")
        return points
    record = granted.record
    reckoner.notes.append(f"{EXTENDED} {settings.tolerance} on {words.day(record.date)} ({record.inspector}).")
    # With no start, the part's age is unknown, and so it is past any tolerance too.
    movable = [it for it in points if it.clock in settings.tolerance.clocks and it.start is not None]
    return [it._replace(total=settings.tolerance.after(it.clock, it.total)) if it in movable else it for it in points]
