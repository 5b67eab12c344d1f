import json
import math
from itertools import product

import numpy as np
import pytest

from inspector_gui.common.errors import Refused
from inspector_gui.exporting.tables import export_tables
from inspector_gui.outlook.forecast import outlook
from inspector_gui.planning.explain import why
from inspector_gui.planning.programmes import rule_in_words
from inspector_gui.studies.what_if import WhatIf
from tests.core.flaw_opinions import Look, errors_off, fly, paris_curve
from tests.fleet.building import aircraft, component, fleet_of, inspection, programme, schedule_of, specimen
from tests.importing.hangar import contents, imported
from tests.methods.flaws import HFEC, VISUAL, flaw, growth, trials
from tests.methods.oddities import assert_drawable
from tests.methods.planning import only_row, planned, rows
from tests.studies.test_every_study import assert_whole

FITTED = {"HFEC": {}}


def looked(*looks, name="spar", **fields):
    return component(name, **fields), *(inspection(age, component=name, technique=by) for age, by in looks)


def flown(looks, start, *, linked=True, count=200_000):
    random, curves = np.random.default_rng(1), {"HFEC": {"miss": 0.05} | HFEC, "Visual": VISUAL}
    made, flaws = [Look(age, **curves[by]) for age, by in looks], random.lognormal(np.log(0.1), 0.5, count)
    return fly(random, paris_curve(0.003, 1, 20), 20, flaws, 0.2, made, linked, start)


@pytest.mark.parametrize("misses", ["linked", "independent"])
def test_each_record_reaches_the_model_with_its_technique_and_the_part_s_age(misses):
    settings = flaw(limit_risk=0.02, flight_length=40, misses=misses)
    row = only_row(settings, *looked((300, "hfec"), (600, "H-FEC"), (900, "visual"), prior_hours=200.0))
    lives = flown([(500, "HFEC"), (800, "HFEC"), (1100, "Visual")], 1100, linked=misses == "linked")
    due = 200 + row.due_hours
    assert row.risk == pytest.approx(0.02)
    assert abs(errors_off(lives <= due, 0.02)) < 3.5
    assert abs(errors_off(lives[lives > due] <= due + 40, row.flight_risk)) < 3.5


def test_the_rule_and_the_reason_give_the_risk_per_flight():
    schedule = schedule_of(flaw(flight_risk=1e-6), aircraft(), component())
    rule, _ = rule_in_words(schedule.programmes["P"])
    assert rule.endswith("within 0.1% in each interval, and 1e-06 in each flight.")
    assert "In one flight at that point it is 1e-06." in " ".join(why(schedule, schedule.rows[0].place))


def test_a_later_interval_is_what_a_clear_look_would_then_earn():
    first = only_row(flaw(), *looked((300, "HFEC")), ahead=1)
    then = only_row(flaw(), *looked((300, "HFEC"), (first.due_hours, "HFEC")))
    assert first.later == pytest.approx([then.interval])


def test_a_technique_with_no_curve_is_no_inspection_and_a_blank_one_means_the_only_curve():
    limits, one = {"repeat": {"hours": 5000}}, {"HFEC": HFEC}
    never = only_row(flaw(**limits), component())
    for technique in ("X-ray", ""):
        row = only_row(flaw(**limits), *looked((800, technique)))
        assert (row.due_hours, row.last_done) == (never.due_hours, never.last_done)
    blank, named = (only_row(flaw(pod=one), *looked((800, technique))) for technique in ("", "HFEC"))
    assert blank.due_hours == named.due_hours > never.due_hours


@pytest.mark.parametrize("technique", ["HFEC", "X-ray"])
def test_any_find_needs_action(technique):
    row = only_row(flaw(), component(), inspection(800, "found", value=0.5, technique=technique))
    assert (row.status, row.interval) == ("action", None)


@pytest.mark.parametrize("action", ["repair", "replace"])
def test_repair_and_replacement_both_make_a_part_new(action):
    row = only_row(flaw(), *looked((500, "HFEC")), inspection(800, "found", technique="HFEC", action=action))
    assert row.due_hours == pytest.approx(800 + only_row(flaw(), component()).interval)


def test_a_mandatory_limit_still_holds_and_the_risks_are_those_at_it():
    free, held = (only_row(flaw(**limit), *looked((900, "HFEC"))) for limit in ({}, {"repeat": {"hours": 120}}))
    assert held.due_hours == 1020 < free.due_hours
    assert held.risk < free.risk
    assert held.flight_risk < free.flight_risk


def test_a_part_over_the_target_for_a_flight_is_due_now_and_its_group_with_it():
    records = *looked((990, "Visual")), *looked((990, "HFEC"), (995, "HFEC"), name="other")
    each, earliest = (rows(flaw(flight_risk=1e-6, criterion=it), *records) for it in ("each", "earliest"))
    assert (each["spar"].interval, each["spar"].status) == (0, "overdue")
    assert "at its target already" in each["spar"].note
    assert each["other"].flight_risk == pytest.approx(1e-6)
    assert earliest["other"].interval == 0
    assert "another part of its group" in earliest["other"].note


@pytest.mark.parametrize("finds", [1, 4])
def test_more_finds_than_the_inputs_predict_draw_a_warning(finds):
    records = [component(str(number)) for number in range(10)]
    records += [inspection(400, "found" if n < finds else "clear", str(n), technique="HFEC") for n in range(10)]
    plan = planned(flaw(), *records)
    assert (f"{finds} finds where the inputs predict" in plan.rows["XX-A"][-1].note) == (finds == 4)
    predicted = float(dict(plan.model.details)["Finds, seen and predicted"].split(", ")[1])
    assert predicted == pytest.approx(10 * (1 - flown([(400, "HFEC")], 400).size / 200_000), rel=0.1)


def test_an_unlikely_history_draws_a_warning_and_an_impossible_one_is_due_now():
    def row(rate):
        return only_row(flaw(growth_rate=rate), *looked((700, "HFEC"), (950, "HFEC")))

    assert "history" not in row(0.003).note
    assert "a chance under 1%" in row(0.006).note
    assert (row(0.5).interval, row(0.5).risk) == (0, None)
    assert "no risk can be stated" in row(0.5).note


def test_a_growth_table_is_linear_in_ln_size_and_extended_below_its_first_point():
    table = growth((5000, 20), *((5000 - np.log(20 / size) / 0.003, size) for size in (0.5, 3)))
    by_rate, by_table = (
        only_row(flaw(), *looked((800, "HFEC"))),
        only_row(flaw(growth_rate=None), *table, *looked((800, "HFEC"))),
    )
    assert by_table.interval == pytest.approx(by_rate.interval, rel=1e-3)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"pod": {"HFEC": {"a50": 2, "a90": 2}}}, "above a50"),
        ({"pod": {"HFEC": {"a50": 2}}}, "both a50 and a90"),
        ({"pod": {"HFEC": HFEC | {"miss": 1}}}, "miss"),
        ({"pod": {"HFEC": {"floor": 1}}}, "threshold"),
        ({"pod": {"HFEC": {"threshold": 2, "floor": 3, "saturation": 3}}}, "above the floor"),
        ({"pod": {}}, "give a technique"),
        ({"pod": {"HFEC": HFEC, "h-fec": HFEC}}, "are one technique"),
        ({"technique": "X-ray"}, "no detection curve"),
        ({"initial_flaw": 0.1, "rate_scatter": 0}, "no scatter"),
        ({"initial_flaw": 20}, "below the limit"),
        ({"initial_flaw": {"distribution": "weibull", "scale": 30, "shape": 1}}, "below the limit"),
        ({"criterion": "any"}, "criterion"),
        ({"looks": 2}, "looks"),
    ],
)
def test_bad_settings_are_refused(settings, cause):
    with pytest.raises(Refused, match=cause):
        flaw(**settings)


@pytest.mark.parametrize(
    ("settings", "records", "cause"),
    [
        ({"growth_rate": None}, growth((0, 1), (5, 1), (9, 20)), "must rise"),
        ({"growth_rate": None}, growth((0, 1), (0, 2), (9, 20)), "must rise"),
        ({"growth_rate": None}, growth((0, 1), (9, 19)), "short of the limit"),
        ({"growth_rate": None}, growth((0, 0), (9, 20)), "above 0"),
        ({"growth_rate": None}, growth((9, 20)), "two points"),
        ({}, growth((0, 1), (9, 20)), "keep one"),
        ({"pod": FITTED}, trials()[-5:], "do not overlap"),
        ({"pod": FITTED}, trials(are_signals=True), "threshold"),
        ({"pod": FITTED}, trials() + trials(are_signals=True), "some give a hit"),
        ({"pod": FITTED}, [trials()[0]._replace(signal=1.0)], "either a hit or a signal"),
        ({"pod": FITTED}, [trials()[0]._replace(hit=2.0)], "1 for a hit"),
    ],
)
def test_bad_tables_are_refused(settings, records, cause):
    with pytest.raises(Refused, match=cause):
        fleet_of(flaw(**settings), *records)


@pytest.mark.parametrize(("settings", "lack"), [({"growth_rate": None}, "growth table"), ({"pod": FITTED}, "trials")])
def test_a_table_that_is_still_to_come_gives_no_interval(settings, lack):
    row = only_row(flaw(**settings), component())
    assert row.status == "no-data"
    assert lack in row.note


@pytest.mark.parametrize("are_signals", [False, True])
def test_predictive_moves_a_fitted_curve_out_to_its_bound(are_signals):
    records, pod = (*trials(are_signals=are_signals), *looked((800, ""))), {"HFEC": {"threshold": 0}}
    for estimate in ("predictive", "plug-in"):
        plan = planned(flaw(pod=pod, estimate=estimate), *records)
        a50, a90, bound = (plan.fit["pod"]["HFEC"][key] for key in ("a50", "a90", "a90_95"))
        margin = bound / a90 if estimate == "predictive" else 1
        given = only_row(flaw(pod={"HFEC": {"a50": margin * a50, "a90": margin * a90}}), *looked((800, "")))
        assert plan.rows["XX-A"][0].interval == pytest.approx(given.interval)
        assert ("no margin" in plan.rows["XX-A"][0].note) == (estimate == "plug-in")
        assert a50 == pytest.approx(1, abs=0.2)
        json.dumps(plan.fit)


def test_three_looks_at_one_flaw_are_not_three_flaws():
    once, thrice, unnamed = (
        planned(flaw(pod=FITTED), component(), *records).fit["pod"]["HFEC"]
        for records in (trials(), trials(looks=3, are_named=True), trials(looks=3))
    )
    assert thrice == pytest.approx(once, rel=1e-4)
    assert unnamed["a90_95"] < 0.9 * once["a90_95"]


def test_records_that_are_not_used_are_named():
    note = only_row(flaw(), component(), specimen("T", 900.0), *trials("X-ray")).note
    assert "does not use the programme's test results" in note
    assert "The trials of X-ray are not used" in note


def test_the_programme_and_its_tables_survive_export_and_import(tmp_path):
    settings = flaw(growth_rate=None, pod={"HFEC": {}, "Dye pen.": {"threshold": 0, "floor": -0.8}, "Visual": VISUAL})
    tables = *growth((0, 0.1), (900, 20)), *trials(looks=2, are_named=True), *trials("Dye pen.", are_signals=True)
    fleet = fleet_of(settings, *tables, aircraft(), *looked((800, "HFEC")))
    export_tables(fleet, tmp_path)
    again = imported(tmp_path)
    assert contents(again) == contents(fleet)
    assert [len(table) for table in again.laboratory("P")] == [2, 150]


def test_a_laboratory_s_own_headers_and_units_are_read(tmp_path):
    export_tables(fleet_of(flaw(growth_rate=None, pod={"HFEC": {"threshold": 0}})), tmp_path)
    (tmp_path / "growth.csv").write_text("Programme,Age (hours),Size (in)\nP,0,0.01\nP,900,1\n")
    signals = "".join(f"P;HFEC;{row}\n" for row in ("0,5;-6,1", "1;0,7", "2;5,2", "4;12,9"))
    (tmp_path / "trials.csv").write_text(f"Programme;Technique;Size (mm);Signal (dB)\n{signals}")
    laboratory = imported(tmp_path).laboratory("P")
    assert [point.size for point in laboratory.growth] == [0.254, 25.4]
    assert [trial.signal for trial in laboratory.trials] == [-6.1, 0.7, 5.2, 12.9]


def test_the_plots_show_the_drop_at_each_look_and_the_trials_with_their_bound():
    plan = planned(flaw(pod=FITTED | {"Visual": VISUAL}), *trials(), *looked((800, "HFEC"), (950, "Visual")))
    [row], [subject] = plan.rows["XX-A"], plan.subjects["XX-A"]
    risk, detection, *_ = plan.model.charts(subject.history, 1000, row.due_hours)
    line = next(series for series in risk.series if series.label == "This part")
    for age in (800, 950):
        before, after = line.y[np.isclose(line.x, age, atol=1e-6, rtol=0)]
        assert after < 0.9 * before
    assert (line.x[-1], line.y[-1]) == pytest.approx((row.due_hours, row.flight_risk))
    drawn = {series.label: series for series in detection.series}
    assert drawn["Hits and misses"].y.tolist() == [trial.hit for trial in trials()]
    bound = drawn["To the 95% bound"]
    assert np.interp(0.9, bound.y, bound.x) == pytest.approx(plan.fit["pod"]["HFEC"]["a90_95"], rel=1e-3)


def test_what_if_gives_the_interval_that_each_technique_would_earn():
    settings, records = flaw(), looked((300, "HFEC"))
    outcome = WhatIf().run(settings.settings, schedule_of(settings, aircraft(), *records))
    assert_whole(outcome, settings.settings)
    due = only_row(settings, *records).due_hours
    for technique, percent, earned, *_ in outcome.rows[:2]:
        then = only_row(settings, *looked((300, "HFEC"), (due, technique)))
        assert (percent, earned) == pytest.approx((0.1, then.interval))
    assert outcome.rows[outcome.best][0] == "HFEC"
    assert f"{outcome.rows[0][3] / outcome.rows[1][3]:.3g} times" in outcome.summary


def test_what_if_says_what_a_programme_lacks():
    with pytest.raises(Refused, match="growth rate or a growth table"):
        WhatIf().run(flaw(growth_rate=None).settings, schedule_of())


def test_the_outlook_finds_what_a_simulated_look_finds():
    """One mandatory look falls in the period, at 1,600 hours."""
    parts = [record for name in range(20) for record in looked((900, "HFEC"), name=str(name))]
    ahead = outlook(schedule_of(flaw(limit_risk=0.999, repeat={"hours": 700}), aircraft(), *parts), 3)
    before, after = flown([(900, "HFEC")], 900), flown([(900, "HFEC"), (1600, "HFEC")], 1600)
    assert ahead.total.inspections == 20
    assert ahead.total.finds.expected == pytest.approx(20 * (1 - after.size / before.size), abs=0.15)


def test_the_outlook_of_a_life_finds_what_was_missed_and_may_miss_again():
    life = programme("life", risk=0.99, distribution="exponential", scale=2000, miss=0.4, repeat={"hours": 700})
    parts = [record for name in range(20) for record in looked((900, ""), name=str(name))]
    hidden = 0.4 * -math.expm1(-900 / 2000)
    there = 1 - math.exp(-1600 / 2000) / (hidden + math.exp(-900 / 2000))
    assert outlook(schedule_of(life, aircraft(), *parts), 3).total.finds.expected == pytest.approx(12 * there, abs=0.15)


ODD = list(
    product(
        [
            1e-9,
            19.9,
            {"distribution": "weibull", "scale": 15, "shape": 0.05},
            {"distribution": "lognormal", "scale": 1e-6, "shape": 9},
        ],
        [{"growth_rate": 1e-12}, {"growth_rate": 50}, {"exponent": -2}, {"exponent": 8}, {}],
        [1e-5, 3],
        [{"a50": 1, "a90": 1.0001, "miss": 0}, {"a50": 500, "a90": 1e6}, {"a50": 1e-6, "a90": 1, "curve": "logit"}],
    )
)


@pytest.mark.parametrize(("initial", "rate", "scatter", "curve"), ODD[::7])
def test_odd_inputs_give_a_sensible_row_or_words_and_can_be_plotted(initial, rate, scatter, curve):
    settings = flaw(initial_flaw=initial, rate_scatter=scatter, pod={"HFEC": curve}, flight_risk=1e-5, **rate)
    schedule = schedule_of(settings, aircraft(), component("new"), *looked((0, ""), (400, ""), (400, "")), ahead=1)
    plan = schedule.programmes["P"]
    for row, subject in zip(plan.rows["XX-A"], plan.subjects["XX-A"], strict=True):
        assert "model failed" not in row.note and "nan" not in row.note.split()
        assert row.interval or row.note
        assert row.risk is None or 0 <= row.risk <= 0.00101
        for chart in plan.model.charts(subject.history, 1000, row.due_hours):
            assert_drawable(chart)
