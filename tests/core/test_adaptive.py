import numpy as np
import pytest
from scipy import optimize

from inspector_gui.core.adaptive import AdaptivePlan
from inspector_gui.core.densities import kernel_law, logspline_law
from inspector_gui.core.laws import make_law
from inspector_gui.core.lifetimes import Lifetimes
from tests.core.second_opinions import SHAPES, scipy_law

EXPONENTIAL = AdaptivePlan(make_law("exponential", None, 1.0), "scale", 10.0, 1000.0)


@pytest.mark.parametrize(
    ("family", "shape", "unknown", "expected"),
    [
        ("exponential", 1.0, "scale", 159.3624),
        ("gamma", 2.0, "scale", 258.9754),
        ("weibull", 2.0, "shape", 100 * 3.490256**0.5),
        ("extreme-value", 3.0, "shape", 100 * np.log(1 + 1.593624 * 3)),
    ],
)
def test_published_best_intervals(family, shape, unknown, expected):
    value = 100.0 if unknown == "scale" else shape
    plan = AdaptivePlan(make_law(family, shape, 100.0), unknown, value / 2, value * 3)
    assert plan.best_interval(value) == pytest.approx(expected, rel=1e-6)
    assert plan.target_survival(value) == pytest.approx(scipy_law(family, shape, 100.0).sf(expected), rel=1e-5)
    assert plan.parameter_for(expected) == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("family", "shape", "unknown"), [("gamma", 3.7, "shape"), ("gamma", 0.6, "scale"), ("lognormal", 0.5, "shape")]
)
def test_the_best_interval_has_the_most_information(family, shape, unknown):
    def law(factor):
        return scipy_law(family, *((shape * factor, 1.0) if unknown == "shape" else (shape, factor)))

    def lost(age):
        return -((law(1.0001).cdf(age) - law(0.9999).cdf(age)) ** 2) / (law(1).cdf(age) * law(1).sf(age))

    bounds = law(1).ppf([0.6 if family == "lognormal" else 0.05, 0.995])
    expected = optimize.minimize_scalar(lost, bounds=bounds, options={"xatol": 1e-7}).x
    plan = AdaptivePlan(make_law(family, shape, 1.0), unknown, 0.3, 9.0)
    assert plan.best_interval(shape if unknown == "shape" else 1.0) == pytest.approx(expected, rel=1e-4)


def test_the_start_is_midway_or_bounded():
    starts = [EXPONENTIAL.start(first) for first in (None, 50.0, 1.0, 1e6)]
    assert starts == pytest.approx([159.3624, 50, 15.93624, 1593.624], rel=1e-6)


def test_results_of_one_day_make_one_step():
    def step(interval, flown, working, count):
        scale = interval / 1.593624
        return interval + np.sum(working - np.exp(-flown / scale)) / (count * np.exp(-interval / scale) / scale)

    days = [(np.array([100.0, 80.0, 130.0]), np.array([True, False, False])), (np.array([150.0]), np.array([False]))]
    second = step(100.0, *days[0], 3)
    assert EXPONENTIAL.follow(days, 100.0) == pytest.approx([100, second, step(second, *days[1], 4)], rel=1e-5)


def test_a_step_stays_within_the_bounds():
    assert EXPONENTIAL.follow([(np.array([1500.0]), np.array([True]))], 1500.0)[-1] == pytest.approx(1593.624)


def _assert_converges(plan, truth, random):
    errors = np.abs(np.log(plan.simulate(truth, 1500, 60, random) / plan.best_interval(truth)))
    assert np.median(errors[-1]) < min(0.04, np.median(errors[20]) / 3)


@pytest.mark.parametrize(
    ("family", "unknown"),
    [(family, unknown) for family in SHAPES for unknown in ("scale", "shape") if SHAPES[family] or unknown == "scale"],
)
def test_the_plan_converges(family, unknown, random):
    truth = 100.0 if unknown == "scale" else SHAPES[family]
    _assert_converges(
        AdaptivePlan(make_law(family, SHAPES[family], 100.0), unknown, truth / 3, truth * 4), truth, random
    )


@pytest.mark.parametrize("estimator", [kernel_law, logspline_law])
def test_the_plan_converges_with_an_estimated_density(estimator, random):
    law = estimator(Lifetimes.complete(100 * random.weibull(2.5, 60)))
    _assert_converges(AdaptivePlan(law, "scale", 30.0, 400.0), 140.0, random)
