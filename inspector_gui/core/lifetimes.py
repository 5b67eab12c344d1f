"""Censored observations, as one validated type, and their nonparametric survival curve."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from inspector_gui.core.numerics import Array, columns, quiet


class Observation(NamedTuple):
    """A value in (lower, upper]: exact where the two are equal, a survivor where upper is infinite.

    It could only have been seen above `entry` and below `ceiling`.
    """

    lower: float
    upper: float
    count: float = 1.0  # type: ignore[assignment]
    entry: float = 0.0
    ceiling: float = np.inf


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """The columns of many `Observation`s."""

    lower: Array
    upper: Array
    count: Array
    entry: Array
    ceiling: Array

    def __post_init__(self) -> None:
        ordered = (self.entry >= 0) & (self.entry <= self.lower) & (self.lower <= self.upper)
        informative = (self.upper > self.entry) & np.isfinite(self.lower) & (self.count > 0)
        if not np.all(ordered & informative & (self.upper <= self.ceiling)):
            raise ValueError("Observations need 0 <= entry <= lower <= upper <= ceiling.")

    @classmethod
    def of(cls, observations: Iterable[Observation]) -> Self:
        return cls(*columns(observations, 5))

    @classmethod
    def right_censored(cls, ages: Array, failed: Array, count: Array | None = None) -> Self:
        ages = np.asarray(ages, dtype=float)
        count = np.ones_like(ages) if count is None else np.asarray(count, dtype=float)
        upper = np.where(failed, ages, np.inf)
        return cls(ages, upper, count, np.zeros_like(ages), np.full_like(ages, np.inf))

    @classmethod
    def complete(cls, values: Array, count: Array | None = None) -> Self:
        return cls.right_censored(values, np.ones(len(values), dtype=bool), count)

    @cached_property
    def exact(self) -> Array:
        return self.lower == self.upper

    @cached_property
    def survivor(self) -> Array:
        return np.isinf(self.upper)

    @cached_property
    def bracketed(self) -> Array:
        return ~self.exact & ~self.survivor

    @cached_property
    def events(self) -> int:
        return int(self.count[~self.survivor].sum())

    @property
    def total(self) -> int:
        return int(self.count.sum())

    @property
    def is_complete(self) -> bool:
        return bool(np.all(self.exact & (self.entry == 0) & np.isinf(self.ceiling)))

    @property
    def is_anchored(self) -> bool:
        """Two distinct exact values, seen without truncation, rule out both extremes of shape."""
        values = self.lower[self.exact & (self.entry == 0) & np.isinf(self.ceiling)]
        return values.size > 1 and bool(np.ptp(values) > 1e-6 * values.max())

    def take(self, chosen: Array) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))


@quiet
def survival_steps(data: Lifetimes) -> tuple[Array, Array]:
    """The ages of events, and the share surviving just after each.

    With exact failures this is Kaplan and Meier's estimate, allowing late entry. Finds are shared
    among the ages that they bracket until the curve agrees with itself, as in Turnbull's.
    """
    ages = np.unique(data.upper[~data.survivor])
    size = ages.size

    def tally(index: Array, weights: Array) -> Array:
        return np.bincount(index, weights, minlength=size + 1)[:size]

    entered = tally(np.searchsorted(ages, data.entry, "right"), data.count).cumsum()
    survivors, events = data.take(data.survivor), data.take(~data.survivor)
    left = tally(np.searchsorted(ages, survivors.lower, "right"), survivors.count).cumsum()
    last = np.searchsorted(ages, events.upper)
    first = np.where(events.exact, last, np.searchsorted(ages, events.lower, "right"))
    mass = np.ones(size)
    for _ in range(300 if events.bracketed.any() else 1):
        running = np.concatenate([[0.0], mass.cumsum()])
        share = events.count / (running[last + 1] - running[first])
        failing = mass * (tally(first, share) - tally(last + 1, share)).cumsum()
        at_risk = entered - left - (failing.cumsum() - failing)
        surviving = np.cumprod(np.clip(1 - failing / np.maximum(at_risk, 1e-9), 0, 1))
        mass = np.maximum(-np.diff(surviving, prepend=1.0), 1e-9)
    return ages, surviving
