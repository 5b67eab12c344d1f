import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from inspector_gui.core.laws import make_law
from tests.core.second_opinions import SHAPES, scipy_law


@pytest.mark.parametrize("scale", [1e-4, 1e8])
@pytest.mark.parametrize("family", SHAPES)
def test_a_law_agrees_with_scipy(family, scale):
    law, reference = make_law(family, SHAPES[family], scale), scipy_law(family, SHAPES[family], scale)
    chances = np.array([1e-9, 0.01, 0.5, 0.99, 1 - 1e-6])
    ages = reference.ppf(chances)
    assert_allclose(law.survival(ages), reference.sf(ages), rtol=1e-9)
    assert_allclose(law.log_cdf(ages), np.log(chances), rtol=1e-7)
    assert_allclose(law.log_density(ages), reference.logpdf(ages), rtol=1e-9)
    assert_allclose(law.hazard_rate(ages), reference.pdf(ages) / reference.sf(ages), rtol=1e-9)
    assert_allclose(law.age_at(-np.log1p(-chances)), ages, rtol=1e-8)


@pytest.mark.parametrize("family", SHAPES)
def test_mean_remaining_life_agrees_with_quadrature(family):
    reference = scipy_law(family, SHAPES[family], 1.0)
    expected = reference.expect(lambda age: age - 1.2, lb=1.2, ub=60, conditional=True)
    assert make_law(family, SHAPES[family], 1.0).mean_remaining(1.2) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("shape", [1, 2, 40, 3000])
def test_a_gamma_life_holds_where_its_survival_underflows(shape):
    ages = 2 * shape + np.array([900.0, 5e3, 1e6])
    fewer = np.arange(shape)[:, None]  # A whole shape makes survival a Poisson sum.
    hazards = ages - special.logsumexp(fewer * np.log(ages) - special.gammaln(fewer + 1), axis=0)
    law = make_law("gamma", shape, 1.0)
    assert_allclose(law.cumulative_hazard(ages), hazards, rtol=1e-10)
    assert_allclose(law.age_at(hazards), ages, rtol=1e-10)
