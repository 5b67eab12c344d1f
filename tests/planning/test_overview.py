"""What the pages are given to show: aircraft lines, the tree of parts, timelines, and programmes in words."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from inspector_gui.common.charts import Tag, placed
from inspector_gui.demo import demo_fleet
from inspector_gui.fleet.records import UNKNOWN, Place
from inspector_gui.planning import fitted, headlines, programmes
from inspector_gui.planning.coming import coming_visits
from inspector_gui.planning.listing import DueFilter, listing
from inspector_gui.planning.overview import overview, rows_of
from inspector_gui.planning.planner import plan
from inspector_gui.planning.schedule import PlanOptions
from inspector_gui.planning.timeline import timeline
from tests.fleet.building import TODAY, aircraft, component, days_ago, inspection, programme, row_of, schedule_of, usage
from tests.planning.hangar import DISC, ENGINE, SPAR, hangar


@pytest.fixture(scope="module")
def schedule():
    return schedule_of(*hangar(TODAY))


def tree_of(schedule):
    return fitted.parts_tree(schedule, "XX-A", rows_of(schedule, "XX-A"))


def test_aircraft_come_held_first_and_retired_last(schedule):
    lines = [(it.registration, it.is_held, it.cause, it.has_old_totals) for it in overview(schedule)]
    assert lines == [
        ("XX-B", True, "AD 12-34, repeat", True),
        ("XX-A", False, "Borescope, repeat", False),
        ("XX-C", False, "", False),
    ]


def test_the_next_days_hold_each_repeat_and_the_retirement(schedule):
    # At 10 hours and 5 cycles a day: the borescope at 1,350 and 1,750 hours, and the disc's last 200 cycles.
    work = overview(schedule)[1].work
    assert [((it.day - TODAY).days, it.rows[0].place) for it in work] == [(35, ENGINE), (40, DISC), (75, ENGINE)]


def test_totals_are_as_old_as_the_oldest_of_them():
    [line] = overview(schedule_of(aircraft(cycles=None), usage(days_ago(12), 880.0, 440.0)))
    assert (line.totals_on, line.has_old_totals) == (days_ago(12), True)


def test_an_aircraft_that_is_not_wholly_planned_claims_no_next_limit(schedule):
    partial = replace(schedule, unplanned=frozenset(["XX-A"]))
    [line] = [it for it in overview(partial) if it.registration == "XX-A"]
    assert (line.next, line.is_planned, line.work, rows_of(partial, "XX-A")) == (None, False, [], [])


def test_an_engine_holds_its_tasks_and_its_disc_each_with_its_life_used(schedule):
    assert [
        (it.key, it.depth, it.life and (pytest.approx(it.life.used), it.life.left)) for it in tree_of(schedule)
    ] == [
        (("engine", ""), 0, (0.25, "3,000.0 h left")),
        (("engine", "Borescope"), 1, None),
        (("engine", "Engine life"), 1, (0.25, "3,000.0 h left")),
        (("disc", ""), 1, (0.8, "200 cyc left")),
    ]


@pytest.mark.parametrize("prior", [{"not_known": "fitting"}, {"prior_cycles": UNKNOWN}])
def test_a_part_of_unknown_age_shows_no_life_left(prior):
    [branch] = tree_of(schedule_of(aircraft(), programme(retire={"cycles": 1000}), component(**prior)))
    assert branch.life == fitted.Life(None, "Not known")
    assert fitted.age_text(branch.stay, ["cycles"], TODAY) == "Not known"


def test_time_since_overhaul_counts_from_the_last_one():
    overhaul = inspection(800.0, action="overhaul")
    [branch] = tree_of(schedule_of(aircraft(), programme(repeat={"hours": 500}), component(), overhaul))
    assert fitted.since_overhaul_text(branch.stay, ["hours", "cycles"], TODAY) == "200.0 h · 100 cyc · done 12 May 2026"


def test_a_timeline_has_what_was_done_and_what_is_coming(schedule):
    chart = timeline(schedule, ENGINE)
    days = {it.label: [int(day) - TODAY.toordinal() for day in it.x[:2]] for it in chart.series}
    assert days == {"Fitted": [-100], "Inspected": [-40, -5], "Mandatory": [35, 75]}
    assert [chart.y.text(it.y[0]) for it in chart.series] == ["Done", "Done", "Coming"]
    assert date.fromordinal(int(timeline(schedule, DISC).series[-1].x[0])) == TODAY + timedelta(40)


def test_a_timeline_tells_a_find_and_a_remark_from_an_inspection():
    records = inspection(700.0, "", action="note", remarks="Paint"), inspection(900.0, "found")
    chart = timeline(
        schedule_of(aircraft(), programme(repeat={"hours": 500}), component(), *records), Place("XX-A", "spar", "P")
    )
    assert [it.label for it in chart.series] == ["Other record", "Needed now", "Find"]


@pytest.mark.parametrize(
    ("wanted", "places"),
    [
        (DueFilter(search="12345"), [DISC]),
        (DueFilter(search="ad 12-34"), [SPAR]),
        (DueFilter(search="e1 bore"), [ENGINE]),
        (DueFilter(aircraft="XX-B"), [SPAR]),
        (DueFilter(programme="Disc life"), [DISC]),
        (DueFilter(frozenset(["overdue"]), aircraft="XX-A"), []),
    ],
)
def test_the_filter_finds_numbers_references_aircraft_and_programmes(schedule, wanted, places):
    assert [row.place for row in listing(schedule, wanted).rows] == places


def headline(schedule, place):
    return headlines.headline(schedule.look_up(place)[1], schedule.programmes[place.programme].settings)


def test_headlines_say_what_to_do(schedule):
    said = [headline(schedule, place) for place in (SPAR, ENGINE, DISC)]
    assert said == ["Inspect now: 50.0 h over", "Inspect within 350.0 h", "Replace within 200 cyc"]


def test_a_row_that_lacks_data_promises_no_time():
    row = row_of(aircraft(), programme(retire={"cycles": 1000}), component(not_known="fitting"))
    said = headlines.headline(row, programme().settings)
    assert (row.status, said, headlines.margin(row)) == ("no-data", "Check the records", "Not known")


def test_each_programme_of_the_demonstration_has_its_rule_and_a_fit_has_a_plot():
    plans = plan(demo_fleet(TODAY), PlanOptions(TODAY)).programmes
    assert programmes.rule_in_words(plans["Brake wear pin"]) == [
        "Inspect every 600 cycles.",
        "Inspect sooner where needed to keep the chance of reaching the limit of 2 mm within 2% in each interval.",
        "Readings fall from 40 mm when new to a minimum of 2 mm, with an alarm at 6 mm.",
    ]
    for each in plans.values():
        charts = programmes.evidence_charts(each)
        assert all(programmes.rule_in_words(each))
        assert bool(charts) == (each.settings.has_model and programmes.has_a_fit(each)), each.settings.name
        assert not [series for chart in charts for series in chart.series if series.role == "part"]


def test_tags_go_above_then_below_and_are_dropped_where_neither_has_room():
    tags = tuple(Tag(x, 0, "1234567890") for x in (0, 8, 10, 50))
    assert [(it.left, it.is_above) for it in placed(tags, float, len, (0, 52))] == [(0, True), (3, False), (42, True)]


def test_an_undated_total_does_not_take_the_date_of_an_older_record():
    [line] = overview(schedule_of(aircraft(as_of=None), usage(days_ago(2), 980.0, 490.0)))
    assert (line.totals_on, line.has_old_totals) == (None, True)


def test_a_row_that_is_overdue_only_by_the_forecast_says_so():
    row = row_of(aircraft(as_of=days_ago(20)), programme(first={"hours": 1100}), component())
    said = headlines.headline(row, programme().settings)
    assert (said, headlines.margin(row)) == ("Inspect now, or update the totals", "By the forecast")
    assert headlines.grounds(row) == "At the daily use, the aircraft reached 1,100.0 h about 22 May 2026."


def test_a_part_whose_fitting_is_not_stated_is_given_no_age():
    [branch] = tree_of(schedule_of(aircraft(), programme(repeat={"hours": 500}), component()))
    assert fitted.age_text(branch.stay, ["hours"], TODAY) == ""


def test_numbered_parts_are_in_the_order_of_their_numbers():
    parts = map(component, ("Frame 10", "frame 9", "Frame 100"))
    branches = tree_of(schedule_of(aircraft(), programme(repeat={"hours": 500}), *parts))
    assert [branch.stay.component for branch in branches] == ["frame 9", "Frame 10", "Frame 100"]


@pytest.mark.parametrize(("overrun", "days"), [("deducted", [12, 30]), ("forgiven", [12, 32])])
def test_the_visit_after_an_extended_one_allows_for_the_overrun(overrun, days):
    lube = programme(repeat={"hours": 200}, tolerance={"hours": 20}, overrun=overrun)
    extension = inspection(1000, "", action="extend", remarks="No slot", inspector="Stamp 1")
    schedule = schedule_of(aircraft(), lube, component(), inspection(900), extension)
    assert [(it.day - TODAY).days for it in coming_visits(schedule, schedule.rows[0], days_ago(-40))] == days
