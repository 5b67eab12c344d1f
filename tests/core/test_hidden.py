from dataclasses import replace

import numpy as np
import pytest

from inspector_gui.core.hidden import NEVER, Cycle, HiddenUnit, best_plan
from inspector_gui.core.laws import make_law

AGEING = HiddenUnit(
    law=make_law("weibull", 2.5, 100.0),
    minor_share=0.7,
    false_alarm=0.1,
    miss=0.25,
    inspection_cost=3.0,
    false_alarm_cost=8.0,
    repair_cost=40.0,
    renewal_cost=25.0,
    minor_repair_costs=(4.0, 12.0, 45.0),
    downtime_cost=2.0,
    inspection_time=0.5,
    repair_time=6.0,
    renewal_time=3.0,
)


def _published_second_example(minor_share):
    law = make_law("exponential", None, 10.0)
    return HiddenUnit(law, minor_share, 0.05, 1 - 1 / 1.025, 1.5, 0.5, 2.0, 2.0, (1.0,), 3.0, 0.5, 1.0, 1.0)


def _live_one_cycle(unit, interval, renew_after, random):
    """Its cost, uptime and downtime, event by event. The unit does not age while it is inspected."""
    hazard = cost = down = 0.0
    looks = minors = 0
    while True:
        hazard += random.exponential()
        age = 100.0 * hazard ** (1 / 2.5)
        while (looks + 1) * interval < age:
            looks += 1
            cost += unit.inspection_cost + unit.false_alarm_cost * (random.random() < unit.false_alarm)
            down += unit.inspection_time
        if random.random() >= unit.minor_share:
            break
        minors += 1
        if minors == renew_after:
            return cost + unit.renewal_cost, age, down + unit.renewal_time
        cost += unit.minor_repair_costs[min(minors, len(unit.minor_repair_costs)) - 1]
    while True:
        looks += 1
        cost += unit.inspection_cost
        down += unit.inspection_time
        if random.random() >= unit.miss:
            return cost + unit.repair_cost, age, down + looks * interval - age + unit.repair_time


@pytest.mark.parametrize("renew_after", [1, 3, NEVER])
def test_living_the_cycles_gives_the_cost_rate_and_availability(renew_after, random):
    paid, up, down = np.sum([_live_one_cycle(AGEING, 30.0, renew_after, random) for _ in range(30_000)], axis=0)
    cycle, interval = Cycle(AGEING, renew_after), np.array([30.0])
    assert cycle.cost_rate(interval)[0] == pytest.approx((paid + AGEING.downtime_cost * down) / (up + down), rel=0.008)
    assert cycle.availability(interval)[0] == pytest.approx(up / (up + down), abs=0.002)


@pytest.mark.parametrize(
    ("minor_share", "interval", "cost_rate"),
    [(0.1, 5.083, 1.345), (0.25, 5.508, 1.247), (0.5, 6.617, 1.050), (0.75, 9.122, 0.787), (0.9, 14.017, 0.552)],
)
def test_badia_and_berrades_second_table(minor_share, interval, cost_rate):
    plan = best_plan(_published_second_example(minor_share), 7)  # The last row is corrected.
    assert (plan.interval, plan.cost_rate) == pytest.approx((interval, cost_rate), abs=1e-3)


def test_a_unit_that_does_not_age_needs_no_renewal():
    unit = _published_second_example(0.75)
    plan = best_plan(unit)
    assert plan.renew_after is None
    assert plan.cost_rate < best_plan(unit, 7).cost_rate


def test_the_renewal_count_is_the_best_of_all():
    rates = [best_plan(AGEING, count).cost_rate for count in range(1, 13)]
    unit = replace(AGEING, renewal_cost=70.0)
    dearer = [best_plan(unit, count).cost_rate for count in range(1, 13)]
    assert best_plan(AGEING).renew_after == 1 + np.argmin(rates) < best_plan(unit).renew_after == 1 + np.argmin(dearer)


@pytest.mark.parametrize("inspection_cost", [0.3, 1.0, 10.0])
def test_a_peaked_life_gets_the_deepest_of_many_dips(inspection_cost):
    unit = replace(AGEING, law=make_law("weibull", 20.0, 100.0), inspection_cost=inspection_cost, miss=0.02)
    intervals = np.geomspace(3, 150, 1500)
    rates = Cycle(unit, 3).cost_rate(intervals)
    assert np.sum(np.diff(np.sign(np.diff(rates))) > 0) > 2
    plan = best_plan(unit, 3)
    assert plan.cost_rate <= rates.min()
    assert plan.interval == pytest.approx(intervals[rates.argmin()], rel=0.003)


def test_inspection_that_does_not_pay_has_no_interval():
    unit = replace(AGEING, downtime_cost=0.2)
    plan = best_plan(unit)
    assert (plan.interval, plan.cost_rate) == (None, 0.2)
    assert all(Cycle(unit, count).cost_rate(np.geomspace(1, 1e5, 40)).min() > 0.2 for count in (1, 2, 5, NEVER))


@pytest.mark.parametrize("interval", [0.001, 3.0])
def test_the_series_converges_to_the_exponential_closed_form(interval):
    unit = replace(AGEING, law=make_law("exponential", None, 100.0), minor_share=0.99)
    looks = 1 / np.expm1(interval / 1e4) + 1 / (1 - unit.miss)
    length = looks * (interval + unit.inspection_time) + unit.repair_time
    assert Cycle(unit, NEVER).availability(np.array([interval]))[0] == pytest.approx(1e4 / length, rel=1e-7)


def test_looks_that_cost_nothing_leave_almost_no_failure_hidden():
    unit = replace(AGEING, inspection_cost=0.0, false_alarm=0.0, inspection_time=0.0, repair_time=0.0, minor_share=0.0)
    assert best_plan(unit).availability > 0.9999
