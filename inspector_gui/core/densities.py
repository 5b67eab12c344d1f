"""Life distributions estimated from tests without a family: kernel and logspline.

Both are fitted to the log life, so that no weight falls below age zero, and held as a table.
"""

from dataclasses import dataclass

import numpy as np

from inspector_gui.core.laws import Law, Numbers
from inspector_gui.core.lifetimes import Lifetimes, survival_steps
from inspector_gui.core.numerics import Array, TooLittleEvidence, normalised, quiet

_FEWEST_EVENTS = 5


@dataclass(frozen=True, eq=False)
class TabulatedLaw(Law):
    """Its scale is the median life. `logs` are log ages over that median; it has no shape."""

    logs: Array
    log_hazards: Array
    log_rates: Array

    @quiet
    def cumulative_hazard(self, age: Numbers) -> Numbers:
        return np.exp(np.interp(self._log_age(age), self.logs, self.log_hazards, left=-np.inf))

    @quiet
    def log_hazard_rate(self, age: Numbers) -> Numbers:
        return np.interp(self._log_age(age), self.logs, self.log_rates) - self.log_scale

    @quiet
    def age_at(self, cumulative_hazard: Numbers) -> Numbers:
        return np.exp(self.log_scale + np.interp(np.log(cumulative_hazard), self.log_hazards, self.logs))


@quiet
def _tabulate(logs: Array, mass: Array) -> TabulatedLaw:
    failed, surviving = mass.cumsum() - mass / 2, mass[::-1].cumsum()[::-1] - mass / 2
    kept = (failed > 1e-12) & (surviving > 1e-12)
    median = float(np.interp(0.5, failed, logs))
    hazards = np.where(failed < 0.5, -np.log1p(-failed), -np.log(surviving))
    log_rates = np.log(np.maximum(mass, 1e-300) / (logs[1] - logs[0]) / surviving) - (logs - median)
    return TabulatedLaw(1.0, median, logs[kept] - median, np.log(hazards[kept]), log_rates[kept])


def _event_masses(data: Lifetimes) -> tuple[Array, Array, float]:
    """Log ages, the chance at each, and their deviation. Lives that outlast all events sit last."""
    if data.events < _FEWEST_EVENTS:
        raise TooLittleEvidence(f"a density needs at least {_FEWEST_EVENTS} failed test specimens")
    ages, surviving = survival_steps(data)
    logs = np.log(np.append(ages, max(ages[-1], data.lower.max())))
    mass = -np.diff(surviving, prepend=1.0, append=0.0)
    deviation = float(np.sqrt(mass @ (logs - mass @ logs) ** 2))
    if deviation < 1e-4:
        raise TooLittleEvidence("the test lives show no scatter")
    return logs, mass, deviation


def kernel_law(data: Lifetimes) -> TabulatedLaw:
    """Normal kernels with Silverman's bandwidth, weighted for censoring."""
    centres, mass, deviation = _event_masses(data)
    width = 1.06 * deviation * data.events**-0.2
    logs = np.linspace(centres[0] - 7 * width, centres[-1] + 7 * width, 2001)
    binned = np.bincount(np.searchsorted(logs, centres - (logs[1] - logs[0]) / 2), mass, logs.size)
    density = np.convolve(binned, np.exp(-(((logs - logs[1000]) / width) ** 2) / 2), "same")
    return _tabulate(logs, density / density.sum())


def _natural_spline_basis(x: Array, knots: Array) -> Array:
    def cubic(knot: float) -> Array:
        return (np.maximum(x - knot, 0) ** 3 - np.maximum(x - knots[-1], 0) ** 3) / (knots[-1] - knot)

    return np.column_stack([x, *(cubic(knot) - cubic(knots[-2]) for knot in knots[:-2])])


@quiet
def logspline_law(data: Lifetimes) -> TabulatedLaw:
    """A natural cubic spline for the log density, by EM for censoring; BIC picks 3 to 6 knots."""
    centres, mass, deviation = _event_masses(data)
    logs = np.linspace(centres[0] - 8 * deviation, centres[-1] + 8 * deviation, 1601)
    x, half = (logs - mass @ centres) / deviation, (logs[1] - logs[0]) / 2
    first = np.minimum(np.searchsorted(logs, np.log(data.lower) - half), logs.size - 1)
    last = np.maximum(np.searchsorted(logs, np.log(data.upper) + half), first + 1)

    def chances(density: Array) -> Array:
        running = np.concatenate([[0.0], density.cumsum()])
        return np.maximum(running[last] - running[first], 1e-300)

    def fit(count: int) -> tuple[float, Array]:
        quantiles = np.interp(np.linspace(0.02, 0.98, count), mass.cumsum() - mass / 2, centres)
        spaced = 0.8 * (quantiles - mass @ centres) / deviation + 0.2 * np.linspace(-2, 2, count)
        basis = _natural_spline_basis(x, spaced)
        core = np.abs(x) < 3
        terms = np.linalg.lstsq(np.column_stack([basis, 1 + 0 * x])[core], -(x[core] ** 2) / 2, rcond=None)[0][:-1]
        density = normalised(basis @ terms)
        for _ in range(200):
            share = data.count / chances(density) / data.total
            filled = (
                density * (np.bincount(first, share, x.size + 1) - np.bincount(last, share, x.size + 1)).cumsum()[:-1]
            )
            centred = basis - density @ basis
            step = np.linalg.lstsq((centred.T * density) @ centred, (filled - density) @ basis, rcond=None)[0]
            for _ in range(30):
                trial = normalised(basis @ (terms + step))
                if data.count @ np.log(chances(trial) / chances(density)) >= 0:
                    break
                step /= 2
            terms, density = terms + step, trial
            if np.abs(step).max() < 1e-6:
                break
        return float(np.log(data.events) * terms.size - 2 * data.count @ np.log(chances(density))), density

    most = int(np.clip(np.unique(centres).size // 4, 3, 6))
    return _tabulate(logs, min((fit(count) for count in range(3, most + 1)), key=lambda scored: scored[0])[1])


def hazard_rises(law: Law) -> bool:
    """Whether the hazard rate holds up, within 10%, over the central 80% of lives."""
    rates = law.hazard_rate(law.age_at(-np.log1p(-np.linspace(0.1, 0.9, 81))))
    return bool(np.all(rates >= 0.9 * np.maximum.accumulate(rates)))
