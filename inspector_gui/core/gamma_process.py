"""Wear that only advances: an increment is gamma, with shape `shape_rate` times its span."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from inspector_gui.core.growth import Increments
from inspector_gui.core.numerics import (
    Array,
    TooLittleEvidence,
    climb,
    extent,
    gauss_rule,
    log_gamma_grid,
    normalised,
    quiet,
)
from inspector_gui.core.risk import summed_runs

_NO_SCATTER = 1e-8  # Half the squared relative scatter of the rates; below it the likelihood is rounding.


@dataclass(frozen=True, eq=False)
class GammaBelief:
    """Weighted nodes over both parameters.

    With `totals` (all the time and rise seen) the scale is integrated by hand for a single part.
    """

    shape_rate: Array
    scale: Array  # A row of nodes for each shape rate.
    weight: Array
    totals: tuple[float, float] | None = None


@dataclass(frozen=True)
class GammaFit:
    shape_rate: float
    scale: float
    belief: GammaBelief  # Under flat priors on both parameters' logs.

    @property
    def plug_in(self) -> GammaBelief:
        return GammaBelief(np.array([self.shape_rate]), np.array([[self.scale]]), np.ones((1, 1)))


@quiet
def fit_gamma(data: Increments) -> GammaFit:
    """Refused unless every increment is positive and they show some scatter."""
    if np.any(data.rise <= 0):
        raise TooLittleEvidence("a gamma process needs readings that always advance")
    time, rise = float(data.count @ data.span), float(data.count @ data.rise)
    tilt = data.count @ (data.span * np.log(data.rise / rise))
    scatter = data.count @ (data.span * np.log(data.span / time)) - tilt
    if not scatter > _NO_SCATTER * time:
        raise TooLittleEvidence("the readings show no scatter")
    spans, index = np.unique(data.span, return_inverse=True)
    count = np.bincount(index, data.count)

    def common(rate: Array) -> Array:
        return rate * tilt - special.gammaln(rate[..., None] * spans) @ count

    def profile(log_rate: Array) -> Array:
        shape = np.exp(log_rate) * time
        return common(np.exp(log_rate)) + shape * (np.log(shape) - 1)

    def marginal(log_rate: Array) -> Array:
        return common(np.exp(log_rate)) + special.gammaln(np.exp(log_rate) * time)

    # Stirling's approximation to the likelihood gives a start within a factor of two.
    start = np.log([data.count.sum() / (2 * scatter)])
    best = float(np.exp(climb(profile, start).at[0]))
    low, high = extent(marginal, climb(marginal, start))[0]
    points, rate_nodes, scale_nodes = (121, 20, 20) if data.count.sum() < 60 else (31, 6, 8)
    grid = np.linspace(low, high, points)
    log_rates, rate_weight = gauss_rule(grid, normalised(marginal(grid)), rate_nodes)
    rules = [gauss_rule(*log_gamma_grid(max(rate * time, 0.05)), scale_nodes) for rate in np.exp(log_rates)]
    scales = rise * np.exp(-np.array([nodes for nodes, _ in rules]))
    weight = rate_weight[:, None] * np.array([weights for _, weights in rules])
    return GammaFit(best, float(rise / (best * time)), GammaBelief(np.exp(log_rates), scales, weight, (time, rise)))


@dataclass(frozen=True, eq=False)
class GammaForecast:
    """Parts at `levels`, whose event is reaching `limit`."""

    belief: GammaBelief
    levels: Array
    limit: float

    @cached_property
    def _distance(self) -> Array:
        return np.maximum(self.limit - self.levels, 1e-300)

    @cached_property
    def typical_span(self) -> Array:
        belief = self.belief
        rate, node = np.unravel_index(np.argmax(belief.weight), belief.weight.shape)
        return 0.6 * self._distance / (belief.shape_rate[rate] * belief.scale[rate, node])

    def _chance_of_rising(self, distance: Array, spans: Array) -> Array:
        belief = self.belief
        shape, distance = spans[:, None] * belief.shape_rate, distance[:, None]
        if belief.totals is None:
            chances = special.gammaincc(shape, distance / belief.scale[:, 0])
        else:
            time, rise = belief.totals
            chances = special.betainc(belief.shape_rate * time, shape, rise / (rise + distance))
        return np.minimum(_with_extremes(chances, shape) @ belief.weight.sum(axis=1), 1.0)

    def own_risk(self, parts: Array, spans: Array) -> Array:
        return self._chance_of_rising(self._distance[parts], spans)

    @quiet
    def joint_risk(self, parts: Array, spans: Array, firsts: Array) -> Array:
        belief = self.belief

        def log_survival(block: slice) -> Array:
            shape = spans[block, None, None] * belief.shape_rate[:, None]
            chances = special.gammaincc(shape, self._distance[parts[block], None, None] / belief.scale)
            return np.log1p(-_with_extremes(chances, shape)).reshape(-1, belief.weight.size)

        totals = summed_runs(log_survival, parts.size, firsts, belief.weight.size)
        return np.minimum(-np.expm1(totals) @ belief.weight.ravel(), 1.0)

    def chance_below(self, part: int, spans: Array, levels: Array) -> Array:
        """The chance that a reading after each span is at most the level beside it."""
        return 1 - self._chance_of_rising(np.maximum(levels - self.levels[part], 0), spans)


def _with_extremes(chances: Array, shape: Array) -> Array:
    """No span and an endless one, at which SciPy's functions are undefined."""
    return np.where(shape > 0, np.where(np.isinf(shape), 1.0, chances), 0.0)
