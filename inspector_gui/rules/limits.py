"""The due points that a programme's mandatory limits give one part. No model has any say here."""

from collections.abc import Sequence

from inspector_gui.common import words
from inspector_gui.fleet.limits import Limit
from inspector_gui.fleet.records import NO_WORK
from inspector_gui.rules import routine
from inspector_gui.rules.cases import Terms
from inspector_gui.rules.credit import Mark, latest
from inspector_gui.rules.effective import OnTheDay
from inspector_gui.rules.points import RULE_WORDS, DuePoint, Reckoner, ends_later, tightest
from inspector_gui.rules.stays import Find, Stay


class Limits:
    """Under one set of terms."""

    def __init__(
        self, terms: Terms, chain: Sequence[Stay], day: OnTheDay | None, overhauls: Sequence[Mark], reckoner: Reckoner
    ) -> None:
        """`overhauls` are the last, where the programme counts from one."""
        self._terms, self._chain, self._day, self._overhauls, self._reckoner = terms, chain, day, overhauls, reckoner
        self._settings, self._stay = terms.settings, chain[-1]

    def is_credited(self, mark: Mark) -> bool:
        settings, on = self._settings, mark.on
        since = settings.credit_from or settings.effective_on
        if since is None:
            return True
        if self._day and (window := self._terms.limit("credit_within", mark.technique)):
            if settings.credit_from and (on is None or on < settings.credit_from):
                return False
            return bool(on and on >= self._day.on) or self._day.is_within(window, mark)
        return on is not None and on >= since

    def since_overhaul(self, credits: list[Mark]) -> list[Mark]:
        if not self._overhauls:
            return credits
        return [mark for mark in credits if all(_is_no_earlier(mark, overhaul) for overhaul in self._overhauls)]

    def inspection(self, credits: list[Mark], *, is_grace_met: bool) -> list[DuePoint]:
        if not credits:
            return self._first_inspection(is_grace_met=is_grace_met)
        points = self._repeat(credits)
        if all(any(1 in mark.against(overhaul) for mark in credits) for overhaul in self._overhauls):
            return points
        # An overhaul is an inspection, and starts the repeat. But it is not the first inspection after itself,
        # and another of the same moment may have come before it.
        if self._terms.limit("first") is None and any(mark in self._overhauls for mark in credits):
            return points
        return list(dict.fromkeys(points + self._first_inspection(is_grace_met=True)))

    def _first_inspection(self, *, is_grace_met: bool) -> list[DuePoint]:
        first, grace, day = self._terms.limit("first"), self._terms.limit("grace"), self._day
        if grace is None or day is None or is_grace_met:
            return self._reckoner.from_origin(self._overhauls, first, "first") if first else self._repeat_from_zero()
        if first is not None:
            return self._later_of(first, "first", grace if day.stay and day.is_sure else None, "grace")
        points = self._alone(grace, "grace") if day.stay else []
        return points if day.stay and day.is_sure else points + self._fitted_later(grace)

    def _fitted_later(self, grace: Limit) -> list[DuePoint]:
        reckoner = self._reckoner
        if self._terms.limit("repeat"):
            return self._repeat_from_zero()
        if not self._stay.is_used and self._stay.ages.born in (None, self._stay.fitted.on, self._stay.part.made_on):
            reckoner.notes.append(
                "The part was fitted new after the effective date, so the directive asks nothing of it."
            )
            return []
        reckoner.notes.append("The part was fitted used after the effective date, so it is due at fitting.")
        return [point for clock in grace.clocks for point in reckoner.at_fitting(clock, "fitting")]

    def _repeat_from_zero(self) -> list[DuePoint]:
        """So that a used part with no inspection on record never gains a fresh interval."""
        if (repeat := self._terms.limit("repeat")) is None:
            return []
        points = self._reckoner.from_origin(self._overhauls, repeat, "repeat")
        return self._as_routine(points, repeat, self._overhauls)

    def _repeat(self, credits: list[Mark]) -> list[DuePoint]:
        last, points, settings = latest(credits), [], self._settings
        if len(last) > 1:
            self._reckoner.notes.append(
                "The dates and totals disagree on which inspection came last, so the earlier due point holds."
            )
        for mark in last:
            if (repeat := self._terms.limit("repeat", mark.technique)) is None:
                continue
            own = self._reckoner.since(mark, repeat, "repeat")
            if settings.tolerance and settings.overrun == "deducted":
                first, aside = self._terms.limit("first"), self._reckoner.aside()
                threshold = aside.from_origin(self._overhauls, first, "first") if first else []
                own = routine.deducted(own, credits[: credits.index(mark) + 1], threshold, self._terms, self._reckoner)
            points += self._as_routine(own, repeat, last)
        return points

    def _as_routine(self, points: list[DuePoint], repeat: Limit, since: Sequence[Mark]) -> list[DuePoint]:
        if self._settings.tolerance:
            points = routine.extended(points, since, self._chain, self._terms, self._reckoner)
        return routine.only_the_last(points, repeat, self._stay.logbook)

    def flying_on(self, cracks: Sequence[Find]) -> tuple[list[DuePoint] | None, list[DuePoint]]:
        """With a find that a case allows: its repeat, or None if the usual one holds; and its deadline."""
        marks = [Mark(_stay_of(find, self._chain), find.record) for find in cracks]
        within = self._terms.limit("fix_within")
        deadline = (
            [it for mark in marks for it in self._reckoner.since(mark, within, "fix_within", "find")] if within else []
        )
        case = self._terms.case_giving("repeat")
        if case is None or not case.finding or case.repeat is None:
            return None, list(tightest(deadline).values())
        sure = [
            mark
            for mark in marks
            if mark.record and mark.record.id not in mark.stay.uncertain and mark.record.action not in NO_WORK
        ]
        points = [it for mark in latest(sure or marks[:1]) for it in self._reckoner.since(mark, case.repeat, "repeat")]
        return routine.only_the_last(points, case.repeat, self._stay.logbook), list(tightest(deadline).values())

    def retirement(self, technique: str) -> list[DuePoint]:
        retire, grace, day = self._terms.limit("retire", technique), self._settings.retire_grace, self._day
        is_named = bool(self._settings.part_numbers)
        if retire is not None:
            applies = day is not None and (is_named or (day.stay is not None and day.is_sure))
            return self._later_of(retire, "retire", grace if applies else None, "retire_grace")
        if grace is None or day is None:
            return []
        if day.stay or is_named:
            return self._alone(grace, "retire_grace")
        self._reckoner.notes.append("The part was fitted after the effective date, so the deadline to replace is met.")
        return []

    def _cap(self, rule: str) -> list[DuePoint]:
        cap = self._terms.limit("latest")
        points = self._reckoner.from_new(cap, "latest") if cap else []
        return points if rule == "grace" else [point._replace(rule=rule) for point in points]

    def _alone(self, grace: Limit, rule: str) -> list[DuePoint]:
        assert self._day is not None
        points, lack = self._day.grace(grace, rule, self._reckoner)
        if lack:
            self._reckoner.lacks.append(f"The {RULE_WORDS[rule]} cannot be counted: {lack}")
        else:
            self._note_an_early_base(points, rule)
        return points + self._cap(rule)

    def _note_an_early_base(self, points: list[DuePoint], rule: str, threshold: Sequence[DuePoint] = ()) -> None:
        """Where the grace counts from totals before the effective date, and that may cost the part some of it."""
        assert self._day is not None
        full = self._day.full_grace(points)
        if full != points and (not threshold or ends_later(full, threshold, self._stay.logbook) is not False):
            on = words.day(self._day.on)
            self._reckoner.notes.append(
                f"The {RULE_WORDS[rule]} counts from the last totals before {on}. That day's own may allow more."
            )
            self._reckoner.wants_totals_on = self._day.on if self._day.stay in (None, self._stay) else None

    def _later_of(self, limit: Limit, rule: str, grace: Limit | None, grace_rule: str) -> list[DuePoint]:
        reckoner, name, graced = self._reckoner, RULE_WORDS[rule], RULE_WORDS[grace_rule]
        if grace is None or self._day is None:
            return reckoner.from_origin(self._overhauls, limit, rule)
        aside = reckoner.aside()
        threshold = aside.from_origin(self._overhauls, limit, rule)
        points, lack = self._day.grace(grace, grace_rule, reckoner)
        if lack:  # It ends at whichever of its clocks comes first, so the others cannot stand alone.
            reckoner.notes.append(f"The {graced} counts for nothing: {lack}")
        else:
            self._note_an_early_base(points, grace_rule, threshold)
            points += self._cap(grace_rule)
            is_later = ends_later(points, threshold, self._stay.logbook) if threshold else True
            if is_later is None and _is_past(threshold, self._stay):
                is_later = True
            if is_later:
                reckoner.notes.append(
                    f"The {graced} from {words.day(self._day.on)} applies, being later than the {name}."
                )
                return points
            if is_later is None:
                reckoner.notes.append(
                    f"Without a forecast the {graced} cannot be compared with the {name}, so the {name} is used."
                )
        return reckoner.from_origin(self._overhauls, limit, rule)


def _is_past(points: list[DuePoint], stay: Stay) -> bool:
    """Whether a part of unknown age was beyond these when it was fitted."""
    return any(point.clock in stay.ages.unknown and point.start is None for point in points)


def _is_no_earlier(mark: Mark, overhaul: Mark) -> bool:
    found = mark.against(overhaul)
    return -1 not in found if found else mark.record is not None and overhaul.record is None


def _stay_of(find: Find, chain: Sequence[Stay]) -> Stay:
    return next(stay for stay in reversed(chain) if find.record in stay.records)
