import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from inspector_gui.core.lifetimes import Lifetimes, Observation, survival_steps


@pytest.mark.parametrize(
    "observation",
    [
        Observation(2, 1),
        Observation(0, 0),
        Observation(1, 1, entry=2),
        Observation(1, 3, ceiling=2),
        Observation(1, 1, count=0),
        Observation(np.nan, 1),
    ],
)
def test_an_impossible_observation_is_refused(observation):
    with pytest.raises(ValueError, match="Observations need"):
        Lifetimes.of([observation])


def test_survival_steps_are_kaplan_and_meiers(random):
    ages, failed = random.integers(1, 15, 60).astype(float), random.random(60) < 0.6
    steps, surviving = survival_steps(Lifetimes.right_censored(ages, failed))
    assert_allclose(steps, np.unique(ages[failed]))
    assert_allclose(surviving, stats.ecdf(stats.CensoredData.right_censored(ages, ~failed)).sf.evaluate(steps))


def test_a_used_part_is_at_risk_only_after_it_enters():
    data = Lifetimes.of([Observation(2, 2), Observation(9, np.inf), Observation(6, 6, entry=4), Observation(7, np.inf)])
    assert_allclose(survival_steps(data)[1], [2 / 3, 2 / 3 * 2 / 3])


def test_parts_inspected_once_give_the_pooled_shares_found():
    looks = [(1.0, 1, 9), (2.0, 5, 5), (3.0, 3, 7), (4.0, 8, 2)]  # Age, found, clear.
    data = Lifetimes.of(
        each for age, found, clear in looks for each in (Observation(0, age, found), Observation(age, np.inf, clear))
    )
    # The share found falls from age 2 to 3, so the best rising curve pools them.
    assert_allclose(survival_steps(data)[1], [0.9, 0.6, 0.6, 0.2], atol=1e-4)
