"""Time Weibull fits and the predictive interval against SurPyval, as medians in one run.

    python -m tests.benchmarks.fits [FOLDER]

FOLDER holds bearing_cage.csv; without it that row is left out. SurPyval is in the `benchmarks` extra.
"""

import sys
import time
from pathlib import Path

import numpy as np
import surpyval

from inspector_gui.core.estimation import best_fit, estimate
from inspector_gui.core.life import AgeForecast
from inspector_gui.core.lifetimes import Lifetimes
from inspector_gui.core.risk import own_intervals

FIVE_TESTS = np.array([50_000.0, 62_500.0, 75_000.0, 79_000.0, 81_000.0])


def _median_seconds(task):
    task()
    seconds = []
    while len(seconds) < 5 or sum(seconds) < 0.5:
        start = time.perf_counter()
        task()
        seconds.append(time.perf_counter() - start)
    return np.median(seconds)


def _row(name, ours, theirs, target, difference=None):
    """Print one comparison, and say whether it meets its target."""
    our_time, their_time = _median_seconds(ours), _median_seconds(theirs)
    met = their_time >= target * our_time and (difference is None or difference < 1e-4)
    print(
        f"{name:<40}{1000 * our_time:>9.2f}{1000 * their_time:>13.2f}{their_time / our_time:>8.1f}{target:>8}"
        f"{'-' if difference is None else format(difference, '.0e'):>18}{'' if met else '  MISSED'}"
    )
    return met


def _fit_row(name, ages, failed, count=None):
    censored = np.where(failed, 0, 1)

    def ours():
        law = best_fit(Lifetimes.right_censored(ages, failed, count), "weibull")
        return np.array([law.scale, law.shape])

    def theirs():
        return surpyval.Weibull.fit(ages, censored, count).params

    return _row(name, ours, theirs, 3, np.abs(ours() / theirs() - 1).max())


def _predictive_interval():
    return own_intervals(AgeForecast(estimate(Lifetimes.complete(FIVE_TESTS), "weibull").belief, np.zeros(1)), 0.05)


def _bayes_fit():
    return surpyval.Weibull.fit_bayes(FIVE_TESTS, priors={"beta": surpyval.prior.around(4, between=(1.5, 10))})


def main(folder=None):
    print(f"SurPyval {surpyval.__version__}")
    print(f"{'Task':<40}{'Ours, ms':>9}{'SurPyval, ms':>13}{'Ratio':>8}{'Target':>8}{'Estimates differ':>18}")
    met = [_fit_row("Fit, 5 failures", FIVE_TESTS, np.ones(5, dtype=bool))]
    if folder is not None:
        hours, failed, count = np.loadtxt(Path(folder) / "bearing_cage.csv", delimiter=",", skiprows=1).T
        met.append(_fit_row("Fit, bearing cage", hours, failed == 1, count.astype(int)))
    random = np.random.default_rng(1)
    lives, flown = 1000 * random.weibull(2.5, 100_000), random.uniform(1, 2000, 100_000)
    met += [
        _fit_row("Fit, 100,000 censored lives", np.minimum(lives, flown), lives < flown),
        _row(
            "Predictive interval against a plain fit", _predictive_interval, lambda: surpyval.Weibull.fit(FIVE_TESTS), 1
        ),
        _row("Predictive interval against fit_bayes", _predictive_interval, _bayes_fit, 100),
    ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
