import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from inspector_gui.core.cost import POLICIES, KaioOsaki, MunfordShahani, NakagawaYasui, Optimal, Periodic
from inspector_gui.core.laws import make_law
from inspector_gui.core.numerics import TooLittleEvidence
from tests.core.second_opinions import SHAPES, scipy_law

AGEING = make_law("weibull", 2.0, 400.0)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(("family", "shape"), [("weibull", 2.5), ("weibull", 0.7), ("lognormal", 0.5)])
def test_flying_the_plan_costs_what_is_expected(policy, family, shape, random):
    plan = POLICIES[policy](make_law(family, shape, 100.0), inspection_cost=6.0, downtime_cost=2.0)
    lives = scipy_law(family, shape, 100.0).rvs(100_000, random_state=random)
    paid, unfound = np.zeros(lives.size), np.arange(lives.size)
    for age in plan.times_after(0.0, 400):
        paid[unfound] += 6.0
        found = lives[unfound] <= age
        paid[unfound[found]] += 2.0 * (age - lives[unfound[found]])
        unfound = unfound[~found]
    assert unfound.size == 0
    assert plan.expected_cost == pytest.approx(paid.mean(), abs=4 * stats.sem(paid))


@pytest.mark.parametrize("ratio", [1e-7, 0.02, 50.0])
@pytest.mark.parametrize("policy", [Optimal, Periodic, MunfordShahani])
def test_an_exponential_life_has_the_textbook_interval(policy, ratio):
    interval = optimize.brentq(lambda x: np.expm1(x) - x - ratio, 0, 10, xtol=1e-14)
    plan = policy(make_law("exponential", None, 1.0), ratio, 1.0)
    assert_allclose(np.diff(plan.times_after(0.0, 4), prepend=0), interval, rtol=1e-4)
    assert plan.expected_cost == pytest.approx(ratio + interval, rel=1e-5)


@pytest.mark.parametrize("age", [0.0, 73.0])
@pytest.mark.parametrize(("family", "shape"), [*SHAPES.items(), ("weibull", 0.7)])
def test_optimal_agrees_with_a_general_minimiser(family, shape, age):
    law = scipy_law(family, shape, 100.0)
    intervals = np.diff(Optimal(make_law(family, shape, 100.0), 10.0, 1.0).times_after(age, 120), prepend=age)

    def cost_and_slope(logs):
        spans = np.exp(logs)
        starts = age + spans.cumsum() - spans
        survival, later = law.sf(starts) / law.sf(age), (10 + spans[1:]) * law.pdf(starts[1:]) / law.sf(age)
        return (10 + spans) @ survival, spans * (survival - np.append(later[::-1].cumsum()[::-1], 0))

    # Late intervals barely move the cost, so each is scaled by its weight in it.
    weight = np.sqrt(np.maximum(law.sf(age + intervals.cumsum() - intervals) / law.sf(age), 1e-8))

    def scaled(point):
        cost, slope = cost_and_slope(point / weight)
        return cost, slope / weight

    start, stop = weight * np.log(1.3 * intervals), {"ftol": 1e-13, "gtol": 1e-5}
    found = optimize.minimize(scaled, start, jac=True, method="L-BFGS-B", options=stop)
    assert_allclose(intervals[:2], np.exp(found.x / weight)[:2], rtol=3e-4)


def _random_setting(seed, ratios, falling=False):
    random = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    shapes = {"weibull": (0.4, 40), "lognormal": (0.03, 2), "gamma": (0.4, 50), "extreme-value": (0.05, 1e3)}
    family = list(shapes)[seed % 4]
    law = make_law(family, between(*((0.4, 0.95) if falling else shapes[family])), between(1e-2, 1e7))
    return law, between(*ratios) * float(law.age_at(0.7)), 1.0


@pytest.mark.parametrize(
    ("seed", "falling"), [*((seed, False) for seed in range(8)), *((seed, True) for seed in (0, 2, 4, 8))]
)
def test_no_approximation_beats_optimal(seed, falling):
    setting = _random_setting(seed, (1e-3, 3), falling)
    costs = {name: policy(*setting).expected_cost for name, policy in POLICIES.items()}
    assert 0 < costs["optimal"] <= np.min(list(costs.values())) * (1 + 1e-7)


@pytest.mark.parametrize(("seed", "ratio"), [(0, 1e-12), (1, 1e-9), (4, 1e9), (5, 1e5), (2, 1e7), (3, 1e12)])
def test_extreme_costs_give_a_plan_or_a_reason(seed, ratio):
    setting = _random_setting(seed, (ratio, ratio))
    least = Optimal(*setting).expected_cost
    for policy in POLICIES.values():
        try:
            plan = policy(*setting)
            cost, intervals = plan.expected_cost, np.diff(plan.times_after(0.0, 3), prepend=0)
        except TooLittleEvidence:
            assert policy is NakagawaYasui
            continue
        assert setting[1] <= least <= cost * (1 + 1e-6) < np.inf
        assert np.all((intervals > 0) & np.isfinite(intervals))


def test_optimal_keeps_its_plan_when_inspected_on_time():
    times = Optimal(AGEING, 20.0, 1.0).times_after(0.0, 8)
    assert_allclose(Optimal(AGEING, 20.0, 1.0).times_after(times[2], 5), times[3:], rtol=1e-5)


@pytest.mark.parametrize("slip", [-25.0, 25.0])
def test_each_policy_replans_after_an_early_or_late_inspection(slip):
    def replanned(policy):
        plan = policy(AGEING, 20.0, 1.0)
        times = plan.times_after(0.0, 4)
        return times, times[1] + slip, plan.times_after(times[1] + slip, 2)

    times, age, after = replanned(Periodic)
    assert_allclose(after, age + times[:2])
    times, age, after = replanned(MunfordShahani)
    assert_allclose(after**2 - age**2, times[:2] ** 2)  # The hazard of this life is a square.
    times, age, after = replanned(NakagawaYasui)
    assert_allclose(after, times[2:])
    times, age, after = replanned(KaioOsaki)
    assert_allclose(2 / 3 * (after**1.5 - age**1.5) / (400 * np.sqrt(20.0)), [1, 2], rtol=1e-4)
    times, age, after = replanned(Optimal)
    law = scipy_law("weibull", 2.0, 400.0)
    assert after[1] - after[0] == pytest.approx((law.sf(age) - law.sf(after[0])) / law.pdf(after[0]) - 20, rel=1e-5)


def test_nakagawa_and_yasui_run_back_from_the_far_tail():
    law, times = scipy_law("weibull", 2.0, 400.0), NakagawaYasui(AGEING, 20.0, 1.0).times_after(0.0, 30)
    last = int(np.argmin(np.abs(times - law.ppf(0.9999))))
    intervals = np.diff(times, prepend=0)
    following = np.diff(law.cdf(times), prepend=0) / law.pdf(times) - 20
    assert times[last] == pytest.approx(law.ppf(0.9999))
    assert intervals[last] == pytest.approx(following[last] + 10)
    assert_allclose(intervals[2 : last + 1], following[1:last])
    assert_allclose(intervals[last:], intervals[last])
    assert intervals[0] >= intervals[1]


def test_periodic_finds_the_deepest_of_many_dips():
    law, intervals = scipy_law("weibull", 25.0, 100.0), np.linspace(5, 130, 5001)
    costs = (4 + intervals) * law.sf(np.arange(30)[:, None] * intervals).sum(axis=0) - law.mean()
    plan = Periodic(make_law("weibull", 25.0, 100.0), 4.0, 1.0)
    assert (plan.interval, plan.expected_cost) == pytest.approx((intervals[costs.argmin()], costs.min()), rel=3e-4)
