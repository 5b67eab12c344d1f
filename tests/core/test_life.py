import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from inspector_gui.core.estimation import Belief, estimate
from inspector_gui.core.laws import make_law
from inspector_gui.core.life import AgeForecast, later_intervals
from inspector_gui.core.lifetimes import Lifetimes, Observation
from inspector_gui.core.risk import Groups, group_risks, own_intervals, shared_intervals
from tests.benchmarks import true_risk
from tests.core.second_opinions import SHAPES, DensePosterior, scipy_law, span_at

IL86 = [Observation(age, age) for age in (50_000.0, 62_500.0, 75_000.0, 79_000.0, 81_000.0)]
RATES = [Observation(rate, rate) for rate in (0.6, 0.75, 0.9, 1.0, 1.3)] + [Observation(0.0, 0.8, 3)]


def _known(family, ages):
    return AgeForecast(Belief.certain(make_law(family, SHAPES[family], 100.0)), np.array(ages))


@pytest.mark.parametrize("family", SHAPES)
def test_a_known_law_keeps_the_conditional_risk(family):
    ages, law = np.array([0.0, 40.0, 300.0]), scipy_law(family, SHAPES[family], 100.0)
    assert_allclose(own_intervals(_known(family, ages), 0.01), law.isf(0.99 * law.sf(ages)) - ages, rtol=1e-6)


def test_a_part_far_into_the_tail_still_gets_its_interval():
    assert own_intervals(_known("weibull", [1e4]), 0.05)[0] == pytest.approx(-np.log(0.95) / (0.025 * 100**1.5), 1e-5)


def test_each_criterion_within_mixed_groups():
    ages, labels = np.array([0.0, 90.0, 50.0, 20.0, 70.0]), np.array([7, 3, 7, 5, 3])
    forecast, groups, law = _known("weibull", ages), Groups(labels), scipy_law("weibull", 2.5, 100.0)
    own = law.isf(0.9 * law.sf(ages)) - ages
    spans = {
        name: shared_intervals(forecast, own, groups, name, 0.1) for name in ("each", "earliest", "average", "any")
    }
    assert_allclose(spans["each"], own)
    assert_allclose(spans["earliest"], [own[labels == label].min() for label in labels])
    assert_allclose(spans["average"], [own[labels == label].mean() for label in labels])

    def chance_of_any(spans):
        return [1 - np.prod((law.sf(ages + spans) / law.sf(ages))[labels == label]) for label in labels]

    assert_allclose(chance_of_any(spans["any"]), 0.1, rtol=1e-6)
    assert_allclose(group_risks(forecast, groups, own), chance_of_any(own))


def test_the_il86_schedule_follows_the_papers_equations():
    forecast, groups = AgeForecast(estimate(Lifetimes.of(IL86), "weibull").belief, np.zeros(5)), Groups(np.zeros(5))
    first = shared_intervals(forecast, own_intervals(forecast, 0.05), groups, "any", 0.05)
    later = later_intervals(forecast, first, groups, "any", 0.05, 2)
    assert_allclose(np.cumsum([first[0], *later[0]]), [25_551, 32_568, 36_975], atol=1)
    assert group_risks(forecast, groups, np.full(5, 45_586.0))[0] == pytest.approx(0.278, abs=1e-3)


@pytest.mark.parametrize("family", ["weibull", "lognormal"])
def test_a_later_interval_is_what_a_refit_would_give(family):
    def planned(observations, ages):
        forecast = AgeForecast(estimate(Lifetimes.of(observations), family).belief, ages)
        return forecast, own_intervals(forecast, 0.2)

    forecast, first = planned(IL86, np.zeros(1))
    _, refitted = planned([*IL86, Observation(first[0], np.inf)], first)
    assert_allclose(later_intervals(forecast, first, Groups(np.zeros(1)), "each", 0.2, 1)[0], refitted, rtol=1e-5)


@pytest.mark.parametrize("family", ["weibull", "lognormal"])
@pytest.mark.parametrize("age", [0.0, 4.0])
@pytest.mark.parametrize("rates", [RATES, RATES[:5]], ids=["censored", "exact"])
def test_a_life_set_by_a_rate_agrees_with_a_dense_grid(family, age, rates):
    dense, gap = DensePosterior(family, rates, spreads=(0.01, 100.0), centre=1.0), 4.6

    def risk(span):
        with np.errstate(all="ignore"):
            now = dense.law.logcdf(gap / age) if age else 0.0
            return dense.weight @ -np.expm1(dense.law.logcdf(gap / (age + span)) - now)

    forecast = AgeForecast(estimate(Lifetimes.of(rates), family).belief, np.array([age]), np.array([gap]))
    span = own_intervals(forecast, 0.05)[0]
    assert span == pytest.approx(span_at(risk, 0.05, span), rel=1e-4)


@pytest.mark.parametrize("gaps", [None, np.array([0.9, 0.5])], ids=["lives", "rates"])
def test_drawn_spans_agree_with_the_stated_risk(random, gaps):
    belief = estimate(Lifetimes.of(RATES[:5]), "weibull").belief
    forecast = AgeForecast(belief, np.array([0.0, 0.7]), gaps)
    spans = forecast.draw_spans(belief.draw(random, 40_000), random)
    assert_allclose((spans < own_intervals(forecast, 0.2)).mean(axis=0), 0.2, atol=0.007)


def test_the_band_of_an_exponential_life_is_the_chi_squared_one():
    forecast = AgeForecast(estimate(Lifetimes.of(IL86), "exponential").belief, np.zeros(1))
    rates = stats.gamma.ppf([0.95, 0.05], 5) / sum(each.lower for each in IL86)
    assert_allclose(-np.log(np.ravel(forecast.band(0, np.array([20_000.0])))), 20_000 * rates, rtol=0.15)


def test_five_tests_and_five_parts_run_the_stated_risk():
    predictive, plug_in, _ = true_risk.true_risk(true_risk.five_tests, 2000)
    assert predictive == pytest.approx(0.05, abs=0.005)
    assert plug_in > 0.17
