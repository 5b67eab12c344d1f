"""The life distributions, described by their cumulative hazard H = -ln S.

Parameters may be arrays, which broadcast against ages. The scale is held as its log, since thin
evidence gives weight to scales that overflow.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from inspector_gui.core.numerics import Array, log_chance, quiet

Numbers = Any  # A float or an array of them.


@dataclass(frozen=True)
class Law(ABC):
    shape: Numbers
    log_scale: Numbers

    @property
    @quiet
    def scale(self) -> Numbers:
        return np.exp(self.log_scale)

    @abstractmethod
    def cumulative_hazard(self, age: Numbers) -> Numbers: ...

    @abstractmethod
    def log_hazard_rate(self, age: Numbers) -> Numbers: ...

    @abstractmethod
    def age_at(self, cumulative_hazard: Numbers) -> Numbers: ...

    @quiet
    def log_cdf(self, age: Numbers) -> Numbers:
        return np.log(-np.expm1(-self.cumulative_hazard(age)))

    @quiet
    def log_density(self, age: Numbers) -> Numbers:
        return self.log_hazard_rate(age) - self.cumulative_hazard(age)

    @quiet
    def hazard_rate(self, age: Numbers) -> Numbers:
        return np.exp(self.log_hazard_rate(age))

    def survival(self, age: Numbers) -> Numbers:
        return np.exp(-self.cumulative_hazard(age))

    def beyond(self, age: float) -> tuple[Array, Array]:
        """Ages and weights with which to average over the lives that outlast `age`."""
        step = 0.1
        excess = np.exp(np.arange(-30.0, 6.0, step))
        return self.age_at(self.cumulative_hazard(age) + excess), step * excess * np.exp(-excess)

    def mean_remaining(self, age: float = 0.0) -> float:
        ages, weights = self.beyond(age)
        return float(weights @ (ages - age))

    def _log_age(self, age: Numbers) -> Numbers:
        return np.log(age) - self.log_scale


class Weibull(Law):
    @quiet
    def cumulative_hazard(self, age: Numbers) -> Numbers:
        return np.exp(self.shape * self._log_age(age))

    @quiet
    def log_hazard_rate(self, age: Numbers) -> Numbers:
        return np.log(self.shape / age) + self.shape * self._log_age(age)

    @quiet
    def age_at(self, cumulative_hazard: Numbers) -> Numbers:
        return np.exp(self.log_scale + np.log(cumulative_hazard) / self.shape)

    @quiet
    def log_cdf(self, age: Numbers) -> Numbers:
        return log_chance(self.shape * self._log_age(age))


class Lognormal(Law):
    """The scale is the median, and the shape the deviation of the log."""

    @quiet
    def cumulative_hazard(self, age: Numbers) -> Numbers:
        return -special.log_ndtr(-self._log_age(age) / self.shape)

    @quiet
    def log_hazard_rate(self, age: Numbers) -> Numbers:
        z = self._log_age(age) / self.shape
        return -(z**2) / 2 - np.log(self.shape * age * np.sqrt(2 * np.pi)) - special.log_ndtr(-z)

    @quiet
    def age_at(self, cumulative_hazard: Numbers) -> Numbers:
        return np.exp(self.log_scale - self.shape * special.ndtri_exp(-cumulative_hazard))

    @quiet
    def log_cdf(self, age: Numbers) -> Numbers:
        return special.log_ndtr(self._log_age(age) / self.shape)


class Gamma(Law):
    _UNDERFLOW = 650.0

    @quiet
    def cumulative_hazard(self, age: Numbers) -> Numbers:
        a, x = self.shape, age / self.scale
        failed = special.gammainc(a, x)
        hazard = np.where(failed < 0.5, -np.log1p(-failed), -np.log(special.gammaincc(a, x)))
        if np.any(hazard > self._UNDERFLOW):
            hazard = np.where((hazard > self._UNDERFLOW) & np.isfinite(x), self._far_tail(a, x)[0], hazard)
        return hazard

    @staticmethod
    def _far_tail(a: Numbers, x: Numbers) -> tuple[Numbers, Numbers]:
        """H and its slope at unit scale. Two terms of Legendre's continued fraction are ample this far out."""
        fraction = x + 1 - a + (a - 1) / (x + 3 - a + 2 * (a - 2) / (x + 5 - a))
        return x - a * np.log(x) + special.gammaln(a) + np.log(fraction), fraction / x

    @quiet
    def log_density(self, age: Numbers) -> Numbers:
        log_x = self._log_age(age)
        return self.shape * log_x - np.exp(log_x) - np.log(age) - special.gammaln(self.shape)

    def log_hazard_rate(self, age: Numbers) -> Numbers:
        return self.log_density(age) + self.cumulative_hazard(age)

    @quiet
    def age_at(self, cumulative_hazard: Numbers) -> Numbers:
        shape, hazard = np.broadcast_arrays(self.shape, cumulative_hazard)
        young, far = hazard < 0.5, hazard > self._UNDERFLOW
        x = np.empty(hazard.shape)
        x[young] = special.gammaincinv(shape[young], -np.expm1(-hazard[young]))
        old = ~young & ~far
        x[old] = special.gammainccinv(shape[old], np.exp(-hazard[old]))
        if far.any():
            x[far] = self._far_age(shape[far], hazard[far])
        return x * self.scale

    def _far_age(self, shape: Array, hazard: Array) -> Array:
        x = shape + hazard + np.sqrt(2 * shape * hazard)
        for _ in range(5):  # H is nearly straight here, so Newton's steps need no safeguard.
            reached, slope = self._far_tail(shape, x)
            x = x - (reached - hazard) / slope
        return np.where(np.isinf(hazard), np.inf, x)


class ExtremeValue(Law):
    """F = 1 - exp(-(e^(t / scale) - 1) / shape)."""

    @quiet
    def cumulative_hazard(self, age: Numbers) -> Numbers:
        return np.expm1(age / self.scale) / self.shape

    @quiet
    def log_hazard_rate(self, age: Numbers) -> Numbers:
        return age / self.scale - np.log(self.shape) - self.log_scale

    @quiet
    def age_at(self, cumulative_hazard: Numbers) -> Numbers:
        return self.scale * np.log1p(self.shape * cumulative_hazard)


FAMILIES: dict[str, type[Law]] = {
    "weibull": Weibull,
    "exponential": Weibull,
    "lognormal": Lognormal,
    "gamma": Gamma,
    "extreme-value": ExtremeValue,
}


def make_law(family: str, shape: float | None, scale: float) -> Law:
    return FAMILIES[family](1.0 if shape is None else shape, float(np.log(scale)))
