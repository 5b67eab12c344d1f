import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

from inspector_gui.core.goodness import order_statistic_gaps, weibull_goodness
from inspector_gui.core.lifetimes import Lifetimes


def test_anderson_darling_gives_the_published_level():
    goodness = weibull_goodness(Lifetimes.complete(np.array([5, 6.25, 7.5, 7.9, 8.1])))
    assert goodness.anderson_darling_osl == pytest.approx(0.30175, abs=2e-4)
    assert not goodness.rejected


def test_mann_gives_the_published_statistic():
    rates = np.log(2.0 / 0.02) / np.array([4.6, 5.3, 5.7, 6.2, 6.4, 6.9, 7.9])
    assert weibull_goodness(Lifetimes.complete(rates)).mann_s == pytest.approx(0.68, abs=0.005)


@pytest.mark.parametrize("size", [2, 7, 60, 5000])
def test_gaps_are_those_of_expected_order_statistics(size):
    def expected(rank):
        hazards = -np.log1p(-stats.beta.ppf([1e-14, 1 - 1e-10], rank, size + 1 - rank))
        x = np.linspace(*np.log(hazards), 2001)
        density = stats.beta.pdf(stats.gumbel_l.cdf(x), rank, size + 1 - rank) * stats.gumbel_l.pdf(x)
        return integrate.trapezoid(x * density, x)

    ranks = np.unique([1, size // 2, size - 1])
    gaps = [expected(rank + 1) - expected(rank) for rank in ranks]
    assert_allclose(order_statistic_gaps(size)[ranks - 1], gaps, rtol=1e-5)


def test_each_test_rejects_one_weibull_sample_in_twenty(random):
    results = [weibull_goodness(Lifetimes.complete(random.weibull(3.0, 12))) for _ in range(800)]
    assert np.mean([each.anderson_darling_osl < 0.05 for each in results]) == pytest.approx(0.05, abs=0.022)
    assert np.mean([each.mann_significance < 0.05 for each in results]) == pytest.approx(0.05, abs=0.022)


def test_both_reject_a_life_with_a_threshold(random):
    goodness = weibull_goodness(Lifetimes.complete(100 + random.exponential(20, 60)))
    assert max(goodness.anderson_darling_osl, goodness.mann_significance) < 0.01
    assert goodness.rejected


@pytest.mark.parametrize(("ages", "failed"), [([1, 2], [1, 1]), ([3, 3, 3], [1, 1, 1]), ([1, 2, 3, 4], [1, 1, 1, 0])])
def test_short_tied_and_censored_samples_are_not_tested(ages, failed):
    assert weibull_goodness(Lifetimes.right_censored(ages, failed)) is None
