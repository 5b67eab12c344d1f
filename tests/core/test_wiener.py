import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

from inspector_gui.core.growth import Increments, Step
from inspector_gui.core.numerics import TooLittleEvidence
from inspector_gui.core.risk import Groups, group_risks, own_intervals, shared_intervals
from inspector_gui.core.wiener import (
    WienerForecast,
    first_passage,
    fit_shared,
    own_rate_belief,
    plug_in_belief,
    shared_belief,
)
from tests.benchmarks import real_data, true_risk
from tests.core.second_opinions import span_at

SPANS = np.array([1.0, 0.6, 1.5])
SIZES = np.array([[2.0, 2.5, 2.7, 3.9], [2.2, 2.5, 2.9, 3.4], [1.8, 2.5, 2.9, 4.6], [2.0, 2.2, 2.2, 2.9]])
LIMIT = 7.0


def _increments(sizes, spans=SPANS):
    steps = [Step(path, span, *row[at : at + 2]) for path, row in enumerate(sizes) for at, span in enumerate(spans)]
    return Increments.of(steps, np.ones(len(sizes)))


def _forecast(model, sizes=SIZES, spans=SPANS, limit=LIMIT, exponent=None):
    """The measured parts, and last a new one with no history."""
    data = _increments(sizes, spans)
    is_crack = model == "crack"
    belief = shared_belief(data) if model == "shared" else own_rate_belief(data, is_crack=is_crack, exponent=exponent)
    paths = np.append(np.arange(len(sizes)), -1)
    return WienerForecast.of(belief, np.append(sizes[:, -1], sizes[0, 0]), limit, data, paths)


def _plain_passage(distance, span, drift, variance):
    """Huang's eq. 2."""
    spread = np.sqrt(variance * span)
    mirrored = 2 * drift * distance / variance + special.log_ndtr(-(drift * span + distance) / spread)
    return special.ndtr((drift * span - distance) / spread) + np.exp(mirrored)


@pytest.mark.parametrize("variance", [4.0, 1e-3])
def test_first_passage_is_inverse_gaussian(variance):
    law = stats.invgauss(5.0 * variance / 100, scale=100 / variance)
    chances = np.array([1e-6, 0.05, 0.9])
    assert_allclose(first_passage(10.0, law.ppf(chances), 2.0, 0.0, variance), chances, rtol=1e-6)


@pytest.mark.parametrize("drift", [1.0, -1.5])
def test_first_passage_averages_over_a_normal_drift(drift):
    expected = integrate.quad(lambda own: _plain_passage(3, 4, own, 2) * stats.norm.pdf(own, drift, 0.5), -9, 9)[0]
    assert first_passage(3.0, 4.0, drift, 0.25, 2.0) == pytest.approx(expected)


def test_first_passage_at_the_extremes():
    chances = first_passage(np.array([3.0, 3.0, 0.0]), np.array([0.0, np.inf, 1.0]), -0.5, 0.0, 2.0)
    assert_allclose(chances, [0, np.exp(-1.5), 1])


def test_huangs_first_step():
    readings = np.array([55.10, 67.40, 28.57, 58.18, 53.02, 37.59, 45.89, 53.25, 83.95, 76.27])
    data = _increments(np.column_stack([0 * readings, readings]), [10.0])
    fit = fit_shared(data)
    levels = np.where(readings >= 50, readings / 2, readings)
    own = own_intervals(WienerForecast.of(plug_in_belief(fit), levels, 100.0, data, np.arange(10)), 0.2)
    assert (fit.drift, fit.diffusion) == pytest.approx((5.59, 5.31), abs=0.005)
    assert_allclose(10 + own, [20.05, 19.08, 19.89, 19.81, 20.22, 18.47, 17.18, 20.20, 17.79, 18.39], atol=0.015)


def test_the_shared_posterior_agrees_with_a_dense_grid():
    variance = np.geomspace(2e-3, 30, 150)[:, None]
    drift = 0.55 + np.sqrt(variance) * np.linspace(-3, 3, 101)
    rises = np.diff(SIZES)[..., None, None]
    spans = SPANS[:, None, None]
    weight = stats.norm.pdf(rises, drift * spans, np.sqrt(variance * spans)).prod(axis=(0, 1)) * np.sqrt(variance)
    forecast = _forecast("shared")
    own = own_intervals(forecast, 0.01)
    shared = shared_intervals(forecast, own, Groups(np.zeros(5)), "any", 0.01)[0]
    for levels, span in (forecast.levels[:1], own[0]), (forecast.levels, shared):

        def risk(span, levels=levels):
            survival = np.prod([1 - _plain_passage(LIMIT - level, span, drift, variance) for level in levels], axis=0)
            return 1 - np.average(survival, weights=weight)

        assert span == pytest.approx(span_at(risk, 0.01, span), rel=1e-5)


def _dense_own_rate(exponents, exponent_weights):
    """Weights on a grid over every parameter, from each part's full covariance matrix, and what they imply."""
    unit = stats.gmean(np.concatenate([SIZES[:, :-1], SIZES[:, 1:]]).ravel())
    sizes, levels = SIZES / unit, np.array([SIZES[0, -1], SIZES[2, -1], SIZES[0, 0]]) / unit
    deviation = np.geomspace(0.01, 3, 26)[:, None]
    roots, root_weights = special.roots_sh_legendre(24)
    nodes = []
    for exponent, exponent_weight in zip(exponents, exponent_weights, strict=True):

        def steady(size, power=1 - exponent):
            return size**power / power

        rises = np.diff(steady(sizes))
        for angle, angle_weight in zip(roots * np.pi / 2, root_weights, strict=True):
            ratio = np.tan(angle) ** 2 / SPANS.sum()  # The share τ²T / (τ²T + σ²) is sin² of the angle.
            inverse = np.linalg.inv(np.diag(SPANS) + ratio * np.outer(SPANS, SPANS))
            reach = deviation * np.sqrt(ratio + 1 / SPANS.sum())
            mean = rises.sum() / (4 * SPANS.sum()) + reach * np.linspace(-3, 3, 19)
            errors = rises - mean[..., None, None] * SPANS
            squares = np.einsum("abpi,ij,abpj->ab", errors, inverse, errors)
            weight = np.exp(-squares / deviation**2 / 2) / deviation**rises.size * np.linalg.det(inverse) ** 2
            weight *= reach * np.sin(2 * angle) * angle_weight * exponent_weight * np.prod(sizes[:, 1:] ** -exponent)
            gain = ratio * inverse @ SPANS
            drifts = [mean + errors[:, :, 0] @ gain, mean + errors[:, :, 2] @ gain, mean]
            unexplained = ratio * np.array([1 - gain @ SPANS, 1 - gain @ SPANS, 1])[:, None, None] * deviation**2
            distances = (steady(LIMIT / unit) - steady(levels))[:, None, None]
            nodes.append(
                np.reshape(np.broadcast_arrays(weight, distances, drifts, unexplained, deviation**2), (5, 3, -1))
            )
    nodes = np.concatenate(nodes, axis=2)
    return nodes[..., nodes[0, 0] > 1e-10 * nodes[0].max()]


@pytest.mark.parametrize(("model", "exponent"), [("wear", 0.0), ("crack", 1.5), ("crack", None)])
def test_own_rate_agrees_with_a_dense_grid(model, exponent):
    roots, root_weights = special.roots_sh_legendre(16)
    exponents = (4.5 * roots - 0.5, root_weights) if exponent is None else ([exponent], [1.0])
    weight, distance, drift, unexplained, variance = _dense_own_rate(*exponents)
    forecast = _forecast(model, exponent=exponent)
    own = own_intervals(forecast, 0.05)
    shared = shared_intervals(forecast, own, Groups(np.array([0, 1, 0, 1, 0])), "any", 0.05)[0]
    for parts, span in ([0], own[0]), ([1], own[2]), ([2], own[4]), ([0, 1, 2], shared):

        def risk(span, parts=parts):
            chances = first_passage(distance[parts], span, drift[parts], unexplained[parts], variance[parts])
            return 1 - np.average(np.prod(1 - chances, axis=0), weights=weight[0])

        assert span == pytest.approx(span_at(risk, 0.05, span), rel=1e-4 if exponent is not None else 1e-3)


@pytest.mark.parametrize("model", ["shared", "wear", "crack"])
@pytest.mark.parametrize(("size_unit", "time_unit"), [(1e-3, 1e5), (25.4e3, 1e-3)])
def test_units_of_size_and_time_change_nothing(model, size_unit, time_unit):
    scaled = _forecast(model, SIZES * size_unit, SPANS * time_unit, LIMIT * size_unit)
    assert_allclose(own_intervals(scaled, 0.001) / time_unit, own_intervals(_forecast(model), 0.001), rtol=1e-6)


def test_copies_weigh_as_much_as_repeated_parts():
    copied = _increments(SIZES)
    copied.copies[0] = 3
    forecasts = [
        WienerForecast.of(own_rate_belief(data, is_crack=True), SIZES[:, -1], LIMIT, data, np.arange(4))
        for data in (copied, _increments(SIZES[[0, 1, 2, 3, 0, 0]]))
    ]
    assert_allclose(*(own_intervals(forecast, 0.05) for forecast in forecasts), rtol=1e-6)


def test_the_exponent_is_recovered(random):
    rises = random.normal(random.normal(0.03, 0.004, (30, 1)), 0.002, (30, 15))
    sizes = (1 - 0.8 * np.column_stack([np.zeros(30), rises.cumsum(axis=1)])) ** (-1 / 0.8)
    belief = own_rate_belief(_increments(sizes, np.ones(15)), is_crack=True)
    assert belief.best_exponent == pytest.approx(1.8, abs=0.05)
    assert belief.exponent_range[0] < 1.8 < belief.exponent_range[1] < belief.exponent_range[0] + 0.2


@pytest.mark.parametrize("model", ["wear", "crack"])
def test_readings_that_repeat_or_shrink_still_give_intervals(model):
    sizes = np.array([[2.0, 2.0, 2.0, 2.0], [2.0, 2.4, 2.3, 2.3], [2.0, 1.9, 1.8, 1.7], [2.0, 2.5, 2.5, 3.1]])
    forecast = _forecast(model, sizes)
    own = own_intervals(forecast, 0.001)
    assert_allclose(forecast.own_risk(np.arange(5), own), 0.001, rtol=1e-5)
    assert own[3] < own[1] < own[0] < own[2]


def test_a_risk_that_is_never_reached_has_an_endless_interval():
    forecast = _forecast("shared", 6 - SIZES)
    own = own_intervals(forecast, 0.05)
    assert np.isinf(own).all()
    assert 0 < group_risks(forecast, Groups(np.zeros(5)), own)[0] < 0.05


AGES = np.append(0, SPANS.cumsum())


@pytest.mark.parametrize(
    ("model", "sizes", "reason"),
    [
        ("wear", SIZES[:2], "fewer than three"),
        ("wear", np.zeros((3, 4)), "no scatter"),
        ("wear", np.outer([1, 2, 3], AGES), "no scatter"),
        ("crack", np.ones((3, 4)), "no scatter"),
        ("crack", 1 + np.outer([1, 2, 3], AGES), "no scatter"),
        ("crack", 1 / (1 - np.outer([0.1, 0.15, 0.2], AGES)), "no scatter"),
    ],
)
def test_own_rate_refuses_thin_or_noise_free_readings(model, sizes, reason):
    with pytest.raises(TooLittleEvidence, match=reason):
        _forecast(model, sizes)


@pytest.mark.parametrize("drift", [0.0, 0.1])
def test_noise_free_readings_have_no_diffusion(drift):
    fit = fit_shared(_increments(np.outer([drift] * 3, AGES)))
    assert (fit.drift, fit.diffusion) == (pytest.approx(drift), 0)


@pytest.mark.parametrize("model", ["shared", "wear", "crack"])
def test_drawn_spans_agree_with_own_and_joint_risk(model, random):
    forecast = _forecast(model)
    own = own_intervals(forecast, 0.2)
    late = forecast.draw_spans(forecast.draw_parameters(random, 40_000), random) < own
    assert_allclose(late.mean(axis=0), 0.2, atol=0.007)
    assert late.any(axis=1).mean() == pytest.approx(group_risks(forecast, Groups(np.zeros(5)), own)[0], abs=0.008)


def test_a_shared_reading_follows_students_law():
    fit, spans, levels = fit_shared(_increments(SIZES)), np.array([0.5, 4.0]), np.array([4.0, 7.5])
    spread = fit.diffusion * np.sqrt(spans + spans**2 / (4 * SPANS.sum()))
    expected = stats.t.cdf(levels, 11, SIZES[0, -1] + fit.drift * spans, spread)
    assert_allclose(_forecast("shared").chance_below(0, spans, levels), expected, rtol=1e-6)


@pytest.mark.parametrize("model", ["wear", "crack"])
def test_a_reading_past_the_limit_is_a_little_rarer_than_a_passage(model):
    forecast = _forecast(model)
    span = own_intervals(forecast, 0.3)[0]
    now, later = forecast.chance_below(0, np.array([0, span]), np.array([SIZES[0, -1], LIMIT]))
    assert now == pytest.approx(1)
    assert 0.25 < 1 - later < 0.3


@pytest.mark.parametrize(("sample", "tolerance"), [(true_risk.shared_wiener, 0.008), (true_risk.own_rate, 0.013)])
def test_the_stated_risk_is_run_under_the_models_own_assumptions(sample, tolerance):
    assert true_risk.true_risk(sample, 400)[0] == pytest.approx(0.05, abs=tolerance)


def test_own_rate_is_late_less_often_than_a_shared_one_on_real_lasers(public_data, random):
    shares = real_data.shares_of_life(real_data.replays(public_data)[2], random)
    shared, own, _ = (shares > 1).mean(axis=0)
    assert own <= 0.07 < shared
