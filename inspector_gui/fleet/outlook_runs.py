"""Simulated futures of one programme: each part flies from visit to visit, and is renewed when found or retired."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inspector_gui.core.numerics import Array, quiet
from inspector_gui.core.progress import checkpoint
from inspector_gui.fleet.models import Futures
from inspector_gui.fleet.outlook_parts import STEPS_AHEAD, Parts

_LIVES_AT_ONCE = 60_000


class Tally(NamedTuple):
    """Counts by run (rows) and month (columns). Without `is_covered` there is one run, and no finds."""

    inspections: Array
    finds: Array
    replacements: Array
    is_covered: bool


def simulate(parts: Parts, month_of_day: Array, runs: int, random: np.random.Generator) -> Tally:
    batches, size = [], max(_LIVES_AT_ONCE // parts.size, 1)
    for first in range(0, runs, size):
        count = min(size, runs - first)
        futures = parts.model.futures(parts.histories, random, count)
        if futures is None:
            never = np.full((1, parts.size), np.inf)
            inspections, finds, replacements = _Batch(parts, Futures(never, never.copy), month_of_day).flown()
            return Tally(inspections, finds, replacements, False)
        batches.append(_Batch(parts, futures, month_of_day).flown())
    inspections, finds, replacements = np.concatenate(batches, axis=1)
    return Tally(inspections, finds, replacements, True)


class _Spares:
    """New parts' spans to a find, handed out so that none is used twice and each stays within its run."""

    def __init__(self, futures: Futures) -> None:
        self._draw, runs = futures.renewed, len(futures.present)
        self._spans, self._used = np.empty((runs, 0)), np.zeros(runs, dtype=int)

    def take(self, runs: Array) -> Array:
        """`runs` must be in order."""
        columns = self._used[runs] + np.arange(runs.size) - np.searchsorted(runs, runs)
        self._used += np.bincount(runs, minlength=self._used.size)
        while self._used.max() > self._spans.shape[1]:
            self._spans = np.hstack([self._spans, self._draw()])
        return self._spans[runs, columns]


@dataclass
class _Lives:
    """The part now in each place in each run, while it has work ahead within the period."""

    run: Array
    place: Array
    visit_day: Array
    retire_day: Array
    event_day: Array  # When it becomes findable.
    start_day: Array
    start_level: Array
    is_repaired: Array
    is_new: Array
    inspections: Array

    def keep(self, kept: Array) -> None:
        if not kept.all():
            chosen = np.flatnonzero(kept)
            vars(self).update({name: values[chosen] for name, values in vars(self).items()})


class _Batch:
    @quiet
    def __init__(self, parts: Parts, futures: Futures, month_of_day: Array) -> None:
        self.parts, self.spares, self.month_of_day = parts, _Spares(futures), month_of_day
        runs, wear = len(futures.present), parts.wear
        self.counts = np.zeros((3, runs, month_of_day[-1] + 1), dtype=int)
        run, place = np.divmod(np.arange(runs * parts.size), parts.size)
        event_day = parts.start_day + futures.present * parts.days_per_unit
        self.lives = _Lives(
            run,
            place,
            parts.visit_day[place],
            parts.retire_day[place],
            np.where(np.isnan(event_day), np.inf, event_day).ravel(),
            parts.start_day[place],
            wear.levels[place] if wear else np.zeros(run.size),
            wear.repaired[place] if wear else np.zeros(run.size, dtype=bool),
            is_new=np.zeros(run.size, dtype=int),
            inspections=np.zeros(run.size, dtype=int),
        )
        waiting = np.flatnonzero(parts.needs_repair[place])
        self._repair(waiting, np.zeros(waiting.size), self.lives.start_level[waiting])

    @quiet
    def flown(self) -> Array:
        """Inspections, finds and replacements, each by run and month."""
        lives = self.lives
        while True:
            checkpoint()
            lives.keep(np.minimum(lives.visit_day, lives.retire_day) < self.parts.days)
            if lives.run.size == 0:
                return self.counts
            self._visit(np.minimum(lives.visit_day, lives.retire_day))

    def _visit(self, day: Array) -> None:
        lives, wear = self.lives, self.parts.wear
        retired = lives.retire_day <= day
        found = ~retired & (lives.event_day <= day)
        level, mended = self._level_on(day), np.zeros(day.size, dtype=bool)
        if wear and wear.repair_factor is not None:
            mended = found & ~lives.is_repaired & (level < min(wear.limit, wear.alarm / (wear.repair_factor or 1e-9)))
        replaced = retired | (found & ~mended)
        slots = lives.run * self.counts.shape[2] + self.month_of_day[day.astype(int)]
        for counts, happened in zip(self.counts, (~retired, found, replaced), strict=True):
            counts += np.bincount(slots[happened], minlength=counts.size).reshape(counts.shape)
        lives.inspections += 1
        self._book(slice(None), day, level, self.parts.repeat.after(lives.place, day))
        self._repair(np.flatnonzero(mended), day[mended], level[mended])
        self._replace(np.flatnonzero(replaced), day[replaced])

    def _level_on(self, day: Array) -> Array:
        """Wear is taken to run straight from its last known level to its simulated arrival at the alarm."""
        lives, wear = self.lives, self.parts.wear
        if wear is None:
            return lives.start_level
        share = (day - lives.start_day) / (lives.event_day - lives.start_day)
        return lives.start_level + np.where(np.isfinite(share), share, 0) * (wear.alarm - lives.start_level)

    def _book(self, which: Array | slice, day: Array, level: Array, mandatory: Array) -> None:
        """The next visit; a day ahead at the least, so that the simulation ends."""
        lives, parts, place = self.lives, self.parts, self.lives.place[which]
        if parts.wear:
            interval = parts.wear.interval_at(level)
        else:
            interval = parts.steps[lives.is_new[which], place, np.minimum(lives.inspections[which], STEPS_AHEAD)]
        lives.visit_day[which] = np.maximum(np.fmin(day + interval * parts.days_per_unit[place], mandatory), day + 1)

    def _restart(self, which: Array, day: Array, level: Array, share_of_life: Array | float) -> None:
        lives = self.lives
        span = share_of_life * self.spares.take(lives.run[which]) * self.parts.days_per_unit[lives.place[which]]
        lives.start_day[which], lives.start_level[which] = day, level
        lives.event_day[which] = day + np.where(np.isnan(span), np.inf, span)

    def _repair(self, which: Array, day: Array, level: Array) -> None:
        if (wear := self.parts.wear) and which.size:
            level = level * (wear.repair_factor or 0.0)
            self._restart(which, day, level, np.maximum(1 - level / wear.alarm, 0))
            self.lives.is_repaired[which] = True
            self._book(which, day, level, self.parts.repeat.after(self.lives.place[which], day))

    def _replace(self, which: Array, day: Array) -> None:
        lives, place, new = self.lives, self.lives.place[which], np.zeros(which.size)
        self._restart(which, day, new, 1.0)
        lives.is_repaired[which], lives.is_new[which], lives.inspections[which] = False, 1, 0
        lives.retire_day[which] = np.maximum(self.parts.retire.after(place, day), day + 1)
        self._book(which, day, new, self.parts.first.after(place, day))
