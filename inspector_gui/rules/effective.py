"""Where a part stood on a directive's effective date: whether it was fitted, how old it was, and its grace."""

import math
from collections.abc import Sequence
from datetime import date

from inspector_gui.common import words
from inspector_gui.fleet.limits import Limit
from inspector_gui.fleet.records import USAGE_CLOCKS, Moment
from inspector_gui.rules.credit import Mark
from inspector_gui.rules.points import RULE_WORDS, DuePoint, Reckoner
from inspector_gui.rules.stays import Stay


def _was_fitted_by(stay: Stay, on: date) -> bool | None:
    """None where an undated fitting may have been before or after."""
    if stay.fitted.on is not None:
        return stay.fitted.on <= on
    logbook = stay.logbook
    totals = [(clock, total) for clock in USAGE_CLOCKS if (total := stay.fitted_total(clock))]
    if not totals or any(total <= (logbook.last_recorded(clock, on) or 0) for clock, total in totals):
        return True
    is_after = any((then := logbook.next_recorded(clock, on)) is not None and total > then for clock, total in totals)
    return False if is_after else None


def _surely_stayed_until(stay: Stay, on: date) -> bool:
    """A part whose removal nobody recorded may have come off at any time since it was last seen there."""
    seen = (it.date for it in stay.records if it.id not in stay.uncertain and not it.date_is)
    return stay.is_removal_recorded or max(seen, default=stay.fitted.on or date.min) >= on


class OnTheDay:
    def __init__(self, chain: Sequence[Stay], on: date) -> None:
        self.chain, self.on = chain, on
        self.stay: Stay | None = None  # Where the part was fitted then, or may have been.
        self.is_sure = True
        for stay in reversed(chain):
            was_fitted = _was_fitted_by(stay, on)
            if was_fitted is not False and (stay.removed is None or (stay.removed.on or on) >= on):
                self.stay, self.is_sure = stay, bool(was_fitted) and _surely_stayed_until(stay, on)
                break

    def ages(self, clock: str) -> tuple[float, float]:
        """The least and the most that the part's age can have been, on a clock of use."""
        if (stay := self.stay) is None:
            before = [it for it in self.chain if it.removed and it.removed.on and it.removed.on < self.on]
            after = self.chain[min(len(before), len(self.chain) - 1)]
            least = before[-1].least_age(before[-1].removed or Moment(None), clock) if before else 0.0
            return least or 0.0, max(least or 0.0, after.fitted_total(clock) + after.ages.offsets[clock])
        low, high = stay.logbook.last_recorded(clock, self.on), stay.logbook.next_recorded(clock, self.on)
        low, offset = max(low or 0.0, stay.fitted_total(clock)), stay.ages.offsets[clock]
        return (low + offset) if self.is_sure else 0.0, math.inf if high is None else max(low, high) + offset

    def had_reached(self, age: Limit) -> bool | None:
        """On any of its clocks. None where the records leave that in doubt."""
        answers = {self._had_reached(age, clock) for clock in age.clocks}
        return True if True in answers else None if None in answers else False

    def _had_reached(self, age: Limit, clock: str) -> bool | None:
        ages = self.chain[-1].ages
        if clock == "days":
            return True if ages.born and age.ends(ages.born) <= self.on else False if ages.is_birth_known else None
        low, high = self.ages(clock)
        if low >= age.sizes[clock]:
            return None if clock in ages.lacking or self._may_be_younger(clock) else True
        return False if high < age.sizes[clock] and clock not in ages.unknown | ages.lacking else None

    def _may_be_younger(self, clock: str) -> bool:
        """Whether the part was given the oldest age that its records allow, for want of the true one."""
        clocks = {clock, *dict(self.chain[-1].logbook.factors.get(clock, ()))}
        stays = (stay for stay in self.chain if (stay.fitted.on or self.on) <= self.on)
        return any(doubt.clock in clocks for stay in stays for doubt in stay.doubts)

    def is_within(self, window: Limit, mark: Mark) -> bool:
        """Whether an earlier inspection was surely made within this much use of the day."""
        for clock in window.clocks:
            then = self.on.toordinal() if clock == "days" else self.ages(clock)[1]
            is_unknown = mark.record is None and clock in mark.stay.ages.unknown | mark.stay.ages.lacking
            if is_unknown or (age := mark.age(clock)) is None or window.after(clock, age) + words.SLACK < then:
                return False
        return True

    def full_grace(self, points: Sequence[DuePoint]) -> list[DuePoint]:
        """The most that a grace's points could be, were the day's own totals recorded."""
        logbook = (self.stay or self.chain[-1]).logbook
        full = []
        for point in points:
            before, after = (
                (None, None)
                if point.clock == "days"
                else (logbook.last_recorded(point.clock, self.on), logbook.next_recorded(point.clock, self.on))
            )
            flown = 0.0 if before is None or after is None else max(after - before, 0.0)
            full.append(point._replace(total=point.total + flown))
        return full

    def grace(self, limit: Limit, rule: str, reckoner: Reckoner) -> tuple[list[DuePoint], str]:
        """Its points, and why any is lacking. A moved part carries what was left; one fitted later, the aircraft's."""
        points, lack = [], ""
        stay = self.stay or self.chain[-1]
        seen_on = min((it.date for it in stay.records), default=stay.logbook.as_of or date.max)
        if reckoner.not_known in ("fitting", "both") and stay.fitted.on is None and seen_on > self.on:
            since = f"one fitted after {words.day(self.on)} may have no {RULE_WORDS[rule]}"
            reckoner.lacks.append(f"The part's fitting is not known, and {since}: enter it.")
        for clock in limit.clocks:
            if clock == "days":
                points.append(reckoner.point(clock, self.on.toordinal(), limit, rule))
            elif (total := stay.logbook.last_recorded(clock, self.on)) is None:
                on = words.day(self.on)
                whose = "the aircraft" if stay is self.chain[-1] else stay.aircraft
                reckoner.wants_totals_on = self.on if stay is self.chain[-1] else None
                lack = f"{whose} has no {clock} recorded on or before {on}. Add them to its earlier totals."
            elif why := stay.logbook.doubt_about(clock, Moment.at(None, {clock: total})):
                lack = f"on {words.day(self.on)}, {why}."
            else:
                points.append(reckoner.point(clock, total + stay.ages.offsets[clock], limit, rule))
        return points, lack
