import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special, stats

from inspector_gui.core.gamma_process import GammaForecast, fit_gamma
from inspector_gui.core.growth import Increments, Step
from inspector_gui.core.numerics import TooLittleEvidence
from inspector_gui.core.risk import Groups, own_intervals, shared_intervals
from tests.benchmarks import true_risk
from tests.core.second_opinions import span_at

SPANS = np.array([1.0, 0.5, 2.0, 1.0, 1.5, 0.7, 1.2, 1.0])
RISES = np.array([0.9, 0.2, 2.6, 1.5, 1.1, 0.8, 0.7, 1.3])
LEVELS, LIMIT = np.array([0.0, 3.0, 5.0]), 8.0


def _fit(spans=SPANS, rises=RISES):
    steps = [Step(path, span, 0.0, rise) for path, (span, rise) in enumerate(zip(spans, rises, strict=True))]
    return fit_gamma(Increments.of(steps, np.ones(len(steps))))


def test_the_fit_is_the_peak_of_a_plain_likelihood():
    def loss(logs):
        return -stats.gamma.logpdf(RISES, np.exp(logs[0]) * SPANS, scale=np.exp(logs[1])).sum()

    fit = _fit()
    assert_allclose([fit.shape_rate, fit.scale], np.exp(optimize.minimize(loss, [1, -1], jac="3-point").x), rtol=1e-5)


@pytest.mark.parametrize("repeats", [1, 10])
def test_predictive_intervals_agree_with_a_dense_grid(repeats):
    rate = np.geomspace(0.05, 100, 120)[:, None]
    scale = np.exp(np.linspace(-1, 1.5, 151) * 2 / np.sqrt(rate * repeats)) / rate
    log_weight = repeats * stats.gamma.logpdf(RISES, rate[..., None] * SPANS, scale=scale[..., None]).sum(axis=2)
    weight = np.exp(log_weight - log_weight.max()) / np.sqrt(rate)
    forecast = GammaForecast(_fit(np.tile(SPANS, repeats), np.tile(RISES, repeats)).belief, LEVELS, LIMIT)
    own = own_intervals(forecast, 0.01)
    shared = shared_intervals(forecast, own, Groups(np.zeros(3)), "any", 0.01)[0]
    for levels, span in (LEVELS[:1], own[0]), (LEVELS, shared):

        def risk(span, levels=levels):
            survival = np.prod([special.gammainc(rate * span, (LIMIT - level) / scale) for level in levels], axis=0)
            return 1 - np.average(survival, weights=weight)

        assert span == pytest.approx(span_at(risk, 0.01, span), rel=1e-4)


def test_plug_in_risk_is_a_gamma_tail():
    fit = _fit()
    own = own_intervals(GammaForecast(fit.plug_in, LEVELS, LIMIT), 0.05)
    assert_allclose(stats.gamma.sf(LIMIT - LEVELS, fit.shape_rate * own, scale=fit.scale), 0.05, rtol=1e-6)


def test_units_of_size_and_time_change_nothing():
    scaled = GammaForecast(_fit(SPANS * 1e5, RISES * 1e-4).belief, LEVELS * 1e-4, LIMIT * 1e-4)
    plain = GammaForecast(_fit().belief, LEVELS, LIMIT)
    assert_allclose(own_intervals(scaled, 0.05) / 1e5, own_intervals(plain, 0.05), rtol=1e-6)


def test_the_forecast_of_readings_agrees_with_the_stated_risk():
    forecast = GammaForecast(_fit().belief, LEVELS, LIMIT)
    own = own_intervals(forecast, 0.2)
    assert_allclose(forecast.chance_below(1, np.array([0, own[1], np.inf]), np.full(3, LIMIT)), [1, 0.8, 0], atol=1e-7)


@pytest.mark.parametrize(
    ("rises", "reason"), [(0.3 * SPANS, "no scatter"), (RISES - 0.2, "advance"), (RISES - 1, "advance")]
)
def test_noise_free_repeating_and_shrinking_readings_are_refused(rises, reason):
    with pytest.raises(TooLittleEvidence, match=reason):
        _fit(rises=rises)


def test_the_stated_risk_is_run_under_the_models_own_assumptions():
    predictive, plug_in, _ = true_risk.true_risk(true_risk.gamma_process, 200)
    assert predictive == pytest.approx(0.05, abs=0.014)
    assert plug_in > 0.075
