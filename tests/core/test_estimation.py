import numpy as np
import pytest
from scipy import optimize, stats

from inspector_gui.core.estimation import ShapeUnknown, best_fit, contradicts_shape, estimate
from inspector_gui.core.life import AgeForecast
from inspector_gui.core.lifetimes import Lifetimes, Observation
from inspector_gui.core.numerics import TooLittleEvidence
from inspector_gui.core.risk import Groups, own_intervals, shared_intervals
from tests.core.second_opinions import SHAPES, DensePosterior, plain_log_likelihood, scipy_law, span_at

FAILURES = [Observation(age, age) for age in (55.0, 80.0, 95.0, 120.0, 150.0)]
SURVIVORS = [Observation(60.0, np.inf, 3), Observation(110.0, np.inf, 2)]
FINDS = [Observation(0.0, 70.0), Observation(50.0, 90.0, 2), Observation(100.0, 160.0), Observation(130.0, 140.0)]
EVIDENCE = {
    "exact": FAILURES,
    "censored": FAILURES + SURVIVORS,
    "finds": FINDS + SURVIVORS,
    "three finds": [Observation(40.0, 60.0), Observation(70.0, 100.0), Observation(110.0, 130.0), *SURVIVORS],
    "late entry": [*FAILURES, Observation(170.0, 170.0, entry=100.0), Observation(140.0, np.inf, 4, entry=90.0)],
    "late finds": [*FAILURES[:3], Observation(90.0, 130.0, entry=90.0), Observation(120.0, 150.0, entry=60.0)],
    "ceiling": [*FAILURES, Observation(70.0, 70.0, ceiling=100.0), Observation(0.0, 60.0, 2, ceiling=130.0)],
}
GIVEN = {"neither": (False, False), "shape": (True, False), "scale": (False, True)}


def _given(family, name):
    shape, scale = GIVEN[name]
    return SHAPES[family] if shape else None, 100.0 if scale else None


def _first_interval(observations, family="weibull", shape=None, ages=(0.0,)):
    belief = estimate(Lifetimes.of(observations), family, shape).belief
    return own_intervals(AgeForecast(belief, np.array(ages)), 0.05)


@pytest.mark.parametrize("given", GIVEN)
@pytest.mark.parametrize("family", ["weibull", "lognormal", "gamma", "extreme-value"])
def test_the_fit_is_the_peak_of_a_plain_likelihood(family, given):
    observations = [*EVIDENCE["late entry"], *FINDS, *EVIDENCE["ceiling"][-2:]]
    shape, scale = _given(family, given)

    def loss(logs):
        return -plain_log_likelihood(
            scipy_law(family, shape or np.exp(logs[0]), scale or np.exp(logs[1])), observations
        )

    peak = np.exp(optimize.minimize(loss, np.log([2.0, 80.0]), method="BFGS", jac="3-point").x)
    law = best_fit(Lifetimes.of(observations), family, shape, scale)
    assert (law.shape, law.scale) == pytest.approx((shape or peak[0], scale or peak[1]), rel=1e-4)


def test_the_exponential_fit_is_time_at_risk_over_failures():
    law = best_fit(Lifetimes.of(EVIDENCE["late entry"]), "exponential")
    assert (law.shape, law.scale) == pytest.approx((1, (500 + 70 + 4 * 50) / 6))


@pytest.mark.parametrize("given", GIVEN)
@pytest.mark.parametrize("evidence", EVIDENCE)
@pytest.mark.parametrize("family", ["weibull", "lognormal"])
def test_predictive_intervals_agree_with_a_dense_grid(family, evidence, given):
    data, (shape, scale) = Lifetimes.of(EVIDENCE[evidence]), _given(family, given)
    spreads = (0.01, 10.0) if "finds" in evidence and evidence != "late finds" else (0.01, 100.0)
    dense = DensePosterior(family, EVIDENCE[evidence], shape, scale, spreads)
    forecast = AgeForecast(estimate(data, family, shape, scale).belief, np.array([0.0, 130.0]))
    own = own_intervals(forecast, 0.05)
    shared = shared_intervals(forecast, own, Groups(np.zeros(2)), "any", 0.05)[0]
    for ages, span in ([0.0], own[0]), ([130.0], own[1]), ([0.0, 130.0], shared):
        assert span == pytest.approx(span_at(lambda span, ages=ages: dense.risk(ages, span), 0.05, span), rel=1e-4)


def test_a_lognormal_sample_gives_students_prediction_limit():
    logs = np.log([each.lower for each in FAILURES[:3]])
    expected = np.exp(logs.mean() + stats.t.ppf(0.05, 2) * logs.std(ddof=1) * np.sqrt(1 + 1 / 3))
    assert _first_interval(FAILURES[:3], "lognormal")[0] == pytest.approx(expected, rel=1e-5)


def test_an_assumed_shape_with_no_event_counts_one():
    exposure = 3 * 60.0**2 + 2 * 110.0**2
    assert estimate(Lifetimes.of(SURVIVORS), "weibull", 2.0).event_assumed
    assert _first_interval(SURVIVORS, shape=2.0)[0] == pytest.approx(np.sqrt(exposure * (1 / 0.95 - 1)))


@pytest.mark.parametrize("unit", [1e-7, 1e9])
@pytest.mark.parametrize("family", ["weibull", "lognormal"])
def test_the_unit_of_time_changes_nothing(family, unit):
    observations = FINDS + EVIDENCE["late entry"][-2:]
    scaled = [Observation(low * unit, high * unit, count, entry * unit) for low, high, count, entry, _ in observations]
    expected = unit * _first_interval(observations, family, ages=(0.0, 400.0))
    assert _first_interval(scaled, family, ages=(0.0, 400.0 * unit)) == pytest.approx(expected, rel=1e-5)


def test_a_very_peaked_sample_is_a_power_of_an_ordinary_one():
    peaked = [Observation(each.lower**1e-3, each.lower**1e-3) for each in FAILURES]
    assert _first_interval(peaked) ** 1e3 == pytest.approx(_first_interval(FAILURES), rel=1e-4)


@pytest.mark.parametrize(
    ("observations", "family", "shape", "refusal", "reason"),
    [
        (SURVIVORS, "weibull", None, ShapeUnknown, "no event"),
        (FAILURES[:1] + SURVIVORS, "weibull", None, ShapeUnknown, "one event"),
        ([Observation(50.0, 50.0, 4)], "weibull", None, ShapeUnknown, "scatter"),
        ([Observation(50.0, 90.0, 4)], "lognormal", None, ShapeUnknown, "scatter"),
        ([Observation(0.0, 50.0, 2), Observation(50.0, np.inf, 8)], "weibull", None, ShapeUnknown, "scatter"),
        ([Observation(0.0, 50.0), Observation(0.0, 70.0)], "weibull", 2.0, TooLittleEvidence, "first look"),
        (SURVIVORS, "lognormal", 0.5, TooLittleEvidence, "any longer"),
        ([], "weibull", 2.0, TooLittleEvidence, "no tests"),
    ],
)
def test_thin_evidence_is_refused_with_its_reason(observations, family, shape, refusal, reason):
    with pytest.raises(TooLittleEvidence, match=reason) as caught:
        estimate(Lifetimes.of(observations), family, shape)
    assert caught.type is refusal


def test_a_true_shape_is_seldom_contradicted_and_a_wrong_one_mostly(random):
    def share_contradicted(shape, size, samples):
        sets = [Lifetimes.complete(random.weibull(2.0, size)) for _ in range(samples)]
        return np.mean([contradicts_shape(data, best_fit(data, "weibull", shape)) for data in sets])

    assert 0.025 < share_contradicted(2.0, 5, 400) < 0.08
    assert share_contradicted(4.0, 20, 40) > 0.9


def _table(folder, name, columns=None):
    return np.genfromtxt(folder / f"{name}.csv", delimiter=",", skip_header=1, usecols=columns, filling_values=np.inf).T


@pytest.mark.parametrize(
    ("name", "columns", "shape", "scale", "tolerance"),
    [
        ("bearing_cage", (0, 1, 2), 2.035319, 11792.178, 1e-6),
        ("ball_bearings", (0, 1), 2.102, 81.875, 1e-4),
        ("generator_fans", (0, 1), 1.05845, 26296.8, 1e-5),
        ("shock_absorbers", (0, 1), 3.1605, 27719, 2e-5),
    ],
)
def test_published_weibull_fits(public_data, name, columns, shape, scale, tolerance):
    law = best_fit(Lifetimes.right_censored(*_table(public_data, name, columns)), "weibull")
    assert (law.shape, law.scale) == pytest.approx((shape, scale), rel=tolerance)


def test_published_fit_of_turbine_wheels_inspected_once(public_data):
    rows = [
        each
        for age, inspected, cracked in _table(public_data, "turbine_wheels").T
        for each in (Observation(0, age, cracked), Observation(age, np.inf, inspected - cracked))
    ]
    law = best_fit(Lifetimes.of(row for row in rows if row.count), "lognormal")
    assert (law.log_scale, law.shape) == pytest.approx((3.6999, 0.72), abs=2e-4)


def test_published_fit_of_cracks_found_between_inspections(public_data):
    rows = _table(public_data, "part_cracks_interval").T
    law = best_fit(Lifetimes.of(Observation(*row) for row in rows), "weibull")
    assert (law.log_scale, -np.log(law.shape)) == pytest.approx((7.6880, -0.3953), abs=1e-4)
