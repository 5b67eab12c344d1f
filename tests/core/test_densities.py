import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from inspector_gui.core.adaptive import AdaptivePlan
from inspector_gui.core.densities import hazard_rises, kernel_law, logspline_law
from inspector_gui.core.lifetimes import Lifetimes
from inspector_gui.core.numerics import TooLittleEvidence

ESTIMATORS = pytest.mark.parametrize("estimator", [kernel_law, logspline_law])
TRUTH = stats.weibull_min(2.5, scale=100.0)
LIVES = TRUTH.ppf((np.arange(400) + 0.5) / 400)


def test_the_kernel_law_is_a_mixture_of_normals_in_log_age(random):
    logs = np.log(TRUTH.rvs(30, random_state=random))
    width, ages = 1.06 * logs.std() * 30**-0.2, TRUTH.ppf([0.1, 0.5, 0.9])
    law, kernels = kernel_law(Lifetimes.complete(np.exp(logs))), stats.norm(logs[:, None], width)
    assert_allclose(law.survival(ages), kernels.sf(np.log(ages)).mean(axis=0), atol=1e-3)
    assert_allclose(np.exp(law.log_density(ages)), kernels.pdf(np.log(ages)).mean(axis=0) / ages, rtol=3e-3)


@ESTIMATORS
@pytest.mark.parametrize("censored", [False, True])
def test_the_true_law_is_recovered(estimator, censored, random):
    stopped = random.uniform(40, 300, LIVES.size) if censored else np.inf
    law = estimator(Lifetimes.right_censored(np.minimum(LIVES, stopped), stopped > LIVES))
    assert_allclose(law.survival(TRUTH.ppf([0.1, 0.5, 0.9])), [0.9, 0.5, 0.1], atol=0.035)
    best = AdaptivePlan(law, "scale", 10.0, 1000.0).best_interval(law.scale)
    hazard = -TRUTH.logsf(best)  # The peak is flat, so the measure is the information kept, not the interval.
    assert hazard**2 / np.expm1(hazard) > 0.85 * 1.593624**2 / np.expm1(1.593624)


@ESTIMATORS
def test_a_falling_hazard_is_noticed(estimator):
    assert hazard_rises(estimator(Lifetimes.complete(LIVES)))
    assert not hazard_rises(estimator(Lifetimes.complete(LIVES**4)))


@ESTIMATORS
@pytest.mark.parametrize(("lives", "reason"), [(LIVES[:4], "at least 5"), (np.full(9, 3.0), "no scatter")])
def test_thin_tests_are_refused(estimator, lives, reason):
    with pytest.raises(TooLittleEvidence, match=reason):
        estimator(Lifetimes.complete(lives))
