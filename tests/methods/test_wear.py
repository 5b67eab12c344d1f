from functools import partial

import numpy as np
import pytest
from scipy import stats

from inspector_gui.common.errors import Refused
from inspector_gui.methods.seam.histories import History, Look
from tests.fleet import building
from tests.fleet.building import aircraft, inspection, programme, specimen
from tests.methods.planning import measured_specimens, only_row, planned, rows

AGES = np.array([200.0, 500.0, 900.0])
LEVELS = np.array([[2.1, 5.3, 9.1], [1.6, 4.3, 7.4], [2.6, 6.0, 11.2], [1.9, 5.1, 8.8]])
TESTS = measured_specimens(AGES, LEVELS, "reading")
component = partial(building.component, installed_hours=0.0)
PLUG_IN = {"rate": "shared", "estimate": "plug-in"}


def wear(**settings):
    return programme("wear", **{"risk": 0.05, "limit_value": 10, "alarm_value": 7, "repair_factor": 0.5} | settings)


def reading(hours, value, name="spar", **fields):
    return inspection(hours, "reading", name, value=value, **fields)


def huang_fit(extra=()):
    steps = [*zip(np.tile(np.diff(AGES, prepend=0), 4), np.diff(LEVELS, prepend=0).ravel(), strict=True), *extra]
    span, rise = np.transpose(steps)
    drift = rise.sum() / span.sum()
    return drift, np.sqrt(np.sum((rise - drift * span) ** 2 / span) / (span.size - 1))


def passage(distance, drift, diffusion):
    steepness = (distance / diffusion) ** 2
    return stats.invgauss(distance / drift / steepness, scale=steepness)


@pytest.mark.parametrize("falling", [False, True])
@pytest.mark.parametrize(
    ("settings", "looks", "action"),
    [
        ({}, [(6.9, "none")], "none"),
        ({}, [(7.0, "none")], "repair"),
        ({}, [(7.0, "repair")], "none"),
        ({}, [(7.0, "repair"), (7.0, "none")], "replace"),
        ({}, [(7.0, "repair"), (8.0, "replace"), (7.0, "none")], "repair"),
        ({"repair_factor": None}, [(7.0, "none")], "replace"),
        ({}, [(10.0, "none")], "replace"),
        ({}, [(10.0, "repair"), (2.0, "none")], "replace"),
    ],
)
def test_the_alarm_one_repair_and_the_limit(settings, looks, action, falling):
    ends = {"new_value": 40.1, "alarm_value": 33.1, "limit_value": 30.1} if falling else {}
    records = [
        reading(300.0 * number, 40.1 - level if falling else level, action=done)
        for number, (level, done) in enumerate(looks, 1)
    ]
    assert only_row(wear(**settings, **ends), component(), *records).action == action


def test_increments_run_from_the_level_after_the_last_action():
    looks = reading(700.0, 7.2, action="repair"), reading(900.0, 5.5), reading(900.0, 5.0)
    plan = planned(wear(**PLUG_IN), *TESTS, component(), *looks, inspection(950.0), ahead=2)
    fit, [row] = huang_fit([(700, 7.2), (200, 5.5 - 3.6)]), plan.rows["XX-A"]
    assert (plan.fit["drift"], plan.fit["diffusion"]) == pytest.approx(fit)
    assert row.due_hours == pytest.approx(900 + passage(4.5, *fit).ppf(0.05))
    assert (row.risk, row.later) == (pytest.approx(0.05), ())
    assert "predictive risk" in row.note


def test_predictive_averages_over_drift_and_diffusion():
    interval, (drift, diffusion) = only_row(wear(rate="shared"), *TESTS, component()).interval, huang_fit()
    random = np.random.default_rng(1)
    diffusions = diffusion * np.sqrt(11 / random.chisquare(11, 100_000))
    risks = passage(10.0, random.normal(drift, diffusions / np.sqrt(3600)), diffusions).cdf(interval)
    assert risks.mean() == pytest.approx(0.05, abs=4 * stats.sem(risks))


def test_a_gamma_process_is_fitted_and_is_always_shared():
    rises = np.array([[1.1, 0.8, 1.4], [0.9, 1.0, 0.6], [1.3, 1.2, 0.7]])
    tests = measured_specimens([100, 200, 300], rises.cumsum(axis=1), "reading")
    plan = planned(wear(process="gamma", estimate="plug-in"), *tests, component())
    shape, _, scale = stats.gamma.fit(rises.ravel(), floc=0)
    [row] = plan.rows["XX-A"]
    assert (plan.fit["shape_rate"], plan.fit["scale"]) == pytest.approx((shape / 100, scale), rel=1e-5)
    assert stats.gamma.sf(10, shape * row.interval / 100, scale=scale) == pytest.approx(0.05, rel=1e-4)
    own, shared = (only_row(wear(process="gamma", rate=rate), *tests, component()) for rate in ("own", "shared"))
    assert own.interval == shared.interval < row.interval


def test_a_gamma_process_names_a_reading_that_does_not_advance():
    row = only_row(wear(process="gamma"), *TESTS, component(), reading(300.0, 3.0), reading(400.0, 3.0))
    assert row.status == "no-data"
    assert "XX-A, spar" in row.note and "Wiener" in row.note


@pytest.mark.parametrize(
    ("levels", "reason"),
    [
        (LEVELS[:2], "fewer than three parts"),
        (0 * LEVELS, "zero diffusion"),
        (0 * LEVELS + AGES / 100, "zero diffusion"),
        (-LEVELS, "never reached"),
    ],
)
def test_the_first_interval_stands_in_and_says_why(levels, reason):
    records = *measured_specimens(AGES, levels, "reading"), component()
    given, lacking = (
        only_row(wear(rate="shared", limit_is="maximum", first_interval=first), *records) for first in (750, None)
    )
    assert (given.interval, given.governed_by, lacking.interval, lacking.status) == (750, "model", None, "no-data")
    assert reason in given.note and reason in lacking.note


def test_a_used_part_has_no_interval_until_it_is_read_and_that_reading_is_no_increment():
    used = component(prior_hours=400.0)
    unread = only_row(wear(**PLUG_IN, first_interval=100), *TESTS, used)
    assert (unread.status, unread.interval) == ("no-data", None)
    assert "needs a first reading" in unread.note
    read = only_row(wear(**PLUG_IN), *TESTS, used, reading(100.0, 6.0))
    assert read.due_hours == pytest.approx(100 + passage(4.0, *huang_fit()).ppf(0.05))


def test_a_reading_too_near_the_limit_to_fly_needs_replacement_and_leaves_its_group():
    records = *TESTS, component(), reading(990.0, 9.995), component("new")
    group = rows(wear(alarm_value=None, criterion="earliest"), *records)
    assert (group["spar"].action, group["spar"].interval) == ("replace", None)
    assert group["new"].risk == pytest.approx(0.05)


def test_a_group_too_worn_to_fly_together_loses_only_its_worst_parts():
    levels = {str(number): 9.983 - number / 2000 for number in range(6)}
    records = *TESTS, *map(component, levels), *(reading(990.0, level, name) for name, level in levels.items())
    alone, together = (rows(wear(**PLUG_IN, alarm_value=None, criterion=name), *records) for name in ("each", "any"))
    grounded = [row.action == "replace" for row in together.values()]
    assert all(row.interval for row in alone.values())
    assert grounded == sorted(grounded, reverse=True) and 0 < sum(grounded) < 6
    assert together["5"].interval >= 0.1


def fast_and_slow(action="none", level=6.0):
    fast = reading(200.0, 3.1, "fast"), reading(400.0, level, "fast", action=action)
    return component("fast"), component("slow"), *fast, reading(500.0, 2.9, "slow"), reading(1000.0, 6.0, "slow")


def test_own_rate_calls_a_fast_part_in_sooner_and_keeps_the_shared_fit():
    own, shared = (planned(wear(rate=rate), *TESTS, *fast_and_slow()) for rate in ("own", "shared"))
    fast, slow = own.rows["XX-A"]
    assert fast.interval < shared.rows["XX-A"][0].interval < slow.interval
    assert own.fit == shared.fit


def test_a_repair_keeps_the_parts_rate_and_a_replacement_draws_a_new_one():
    repaired, replaced = (
        rows(wear(repair_factor=0), *TESTS, *fast_and_slow(action), component("new"))
        for action in ("repair", "replace")
    )
    assert replaced["fast"].interval == pytest.approx(replaced["new"].interval)
    assert repaired["fast"].interval < 0.97 * repaired["new"].interval


@pytest.mark.parametrize(("settings", "tests"), [({"estimate": "plug-in"}, TESTS), ({}, TESTS[:7])])
def test_own_rate_falls_back_to_the_shared_one_and_says_so(settings, tests):
    own, shared = (only_row(wear(**settings, rate=rate), *tests, component()) for rate in ("own", "shared"))
    assert own.interval == shared.interval
    assert "shared rate is used" in own.note and "shared rate is used" not in shared.note


def test_a_limit_beyond_every_reading_is_flagged():
    within, beyond = (only_row(wear(limit_value=limit), *TESTS, component()).note for limit in (11.2, 11.3))
    assert "beyond the largest wear" in beyond and "beyond the largest wear" not in within


def test_a_specimens_count_stands_for_that_many_parts():
    once = [specimen("A", 200.0, "reading", 2.0), specimen("B", 200.0, "reading", 2.6)]
    twice = only_row(wear(), once[0], once[1]._replace(count=2), component())
    repeated = only_row(wear(), *once, specimen("C", 200.0, "reading", 2.6), component())
    assert twice.interval == pytest.approx(repeated.interval)


@pytest.mark.parametrize("settings", [{}, {"criterion": "any"}, {"rate": "shared"}, PLUG_IN, {"process": "gamma"}])
@pytest.mark.parametrize(("size", "time"), [(1 / 25.4, 1.0), (-1000.0, 60.0)])
def test_units_of_size_and_time_change_no_interval(settings, size, time):
    def intervals(size, time):
        records = [*measured_specimens(AGES * time, LEVELS * size, "reading"), component(), component("new")]
        records += [reading(hours * time, value * size) for hours, value in ((300.0, 2.0), (600.0, 4.5))]
        scaled = wear(**settings, limit_value=10 * size, alarm_value=7 * size)
        return [row.interval / time for row in rows(scaled, aircraft(hours=1000 * time), *records).values()]

    assert intervals(size, time) == pytest.approx(intervals(1.0, 1.0), rel=1e-5)


@pytest.mark.parametrize("settings", [{}, PLUG_IN, {"process": "gamma"}])
def test_a_slipped_decimal_point_is_doubted_and_the_fan_holds_the_likely_reading(settings):
    plan = planned(wear(**settings), *TESTS, component(), reading(300.0, 3.0))
    part = plan.subjects["XX-A"][0].history
    assert [bool(plan.model.doubt(part, 600.0, value)) for value in (6.2, 62.0, 0.62)] == [False, True, True]
    band = next(series for series in plan.model.charts(part, 400.0, 800.0)[0].series if series.kind == "band")
    assert 4 < np.interp(600, band.x, band.y) < 6 < np.interp(600, band.x, band.top) < 8


def test_a_part_whose_fitting_is_not_stated_starts_at_its_first_reading():
    tests = [History(str(row), tuple(map(Look, AGES, ["reading"] * 3, row))) for row in LEVELS]
    unread = History("unread", start_is_known=False)
    read = History("read", (Look(5000.0, "reading", 4.0), Look(5100.0, "reading", 5.2)), start_is_known=False)
    model = wear(**PLUG_IN, first_interval=100).settings.fit([*tests, read])
    before, after = model.assess([unread, read], ["", ""], 0).advice
    fit = huang_fit([(100, 1.2)])
    assert before.interval is None and "Enter a first reading" in before.notes[0]
    assert (after.start, after.interval) == pytest.approx((5100, passage(4.8, *fit).ppf(0.05)))


@pytest.mark.parametrize(("first", "is_nominal"), [(-0.19, False), (-0.21, True)])
def test_a_reading_on_the_new_side_of_new_makes_that_figure_nominal(first, is_nominal):
    looks = reading(50.0, first), reading(700.0, 7.2, action="repair"), reading(900.0, 5.5)
    plan = planned(wear(**PLUG_IN), *TESTS, component(), *looks)
    measured, assumed = np.sum(LEVELS[:, -1] - LEVELS[:, 0]) + 7.2 - first, LEVELS[:, 0].sum() + first + 5.5 - 3.6
    drift = measured / (4 * 700 + 650) if is_nominal else (measured + assumed) / (5 * 900)
    assert plan.fit["drift"] == pytest.approx(drift)
    assert ("only nominal" in plan.rows["XX-A"][0].note) == is_nominal


@pytest.mark.parametrize(
    "settings", [{"limit_is": "minimum"}, {"limit_is": "maximum", "new_value": 40, "alarm_value": 12}]
)
def test_a_stated_direction_must_agree_with_the_figures(settings):
    with pytest.raises(Refused) as refused:
        wear(**settings)
    [problem] = refused.value.problems
    assert problem.column == "limit_is" and "what a new part reads" in problem.cause


@pytest.mark.parametrize(
    ("readings", "is_contradicted"),
    [
        ({"worn": [1.9, 1.5]}, True),
        ({"worn": [1.5], "healthy": [31.0]}, True),
        ({"worn": [1.5], "thin": [2.4], "healthy": [2.9]}, True),
        ({"worn": [1.5, 1.45]}, False),
        ({"worn": [1.5], "gone": [2.1]}, False),
        ({"worn": [0.7, 1.5], "slip": [15.0]}, False),
    ],
)
def test_readings_that_contradict_an_assumed_direction_leave_no_row_ok(readings, is_contradicted):
    looks = [reading(900.0 + 50 * at, value, name) for name in readings for at, value in enumerate(readings[name])]
    assumed, stated = (
        rows(programme("wear", risk=0.05, limit_value=2, first_interval=900, **more), *map(component, readings), *looks)
        for more in ({}, {"limit_is": "maximum"})
    )
    assert stated["worn"].interval > 0
    assert assumed["worn"].status == ("no-data" if is_contradicted else stated["worn"].status)
    assert all(("a minimum or a maximum" in row.note) == is_contradicted for row in assumed.values())
