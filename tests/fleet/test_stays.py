"""Replacing and moving parts."""

from tests.fleet.building import aircraft, component, days_ago, inspection, programme, schedule_of


def rows_by_place(*records):
    return {(row.aircraft, row.programme): row for row in schedule_of(*records).rows}


def test_a_replacement_fits_another_part_for_every_programme_of_the_component():
    rows = rows_by_place(
        programme(repeat={"hours": 500}),
        programme(name="Life", retire={"hours": 2000}),
        aircraft(),
        component(),
        component(programme="Life"),
        inspection(900, "found", action="replace", new_serial="N1", new_prior_hours=100.0),
    )
    assert (rows["XX-A", "P"].due_hours, rows["XX-A", "Life"].due_hours) == (1300, 2800)
    assert {row.serial for row in rows.values()} == {"N1"}


def test_an_inspection_before_fitting_counts_under_its_own_programme_alone():
    incoming = {"new_prior_hours": 400.0, "new_inspected_hours": 400.0}
    rows = rows_by_place(
        programme(repeat={"hours": 500}),
        programme(name="Q", repeat={"hours": 500}),
        aircraft(),
        component(),
        component(programme="Q"),
        inspection(900, action="replace", **incoming),
    )
    assert (rows["XX-A", "P"].due_hours, rows["XX-A", "Q"].due_hours) == (1400, 1000)


def moved(finding="clear", **incoming):
    """S1 comes off XX-A at 600 h, and goes on XX-B at 900 h."""
    return rows_by_place(
        programme(repeat={"hours": 500}, retire={"hours": 5000}),
        aircraft(),
        aircraft("XX-B"),
        component(serial="S1", installed_on=days_ago(100)),
        component(aircraft="XX-B"),
        inspection(450, finding),
        inspection(600, "", action="replace"),
        inspection(900, aircraft="XX-B", action="replace", new_serial="S1", **incoming),
    )["XX-B", "P"]


def test_a_moved_part_brings_its_age_and_its_last_inspection():
    assert sorted(point.total for point in moved().points) == [900 + 450 + 500 - 600, 900 + 5000 - 600]


def test_a_moved_part_takes_the_greater_of_its_recorded_and_stated_ages():
    assert moved(new_prior_hours=100.0).due_hours == moved().due_hours
    assert moved(new_prior_hours=700.0).due_hours == moved().due_hours - 100


def test_a_moved_part_brings_its_open_find():
    assert moved("found").status == "action"


def test_an_empty_place_needs_action():
    rows = rows_by_place(
        programme(repeat={"hours": 500}), aircraft(), component(), inspection(900, "", action="remove")
    )
    assert rows["XX-A", "P"].status == "action"
    assert "No part is fitted" in rows["XX-A", "P"].note


def test_one_serial_in_two_places_is_pointed_out():
    parts = component(serial="S1"), component(aircraft="XX-B", serial="S1")
    rows = rows_by_place(programme(repeat={"hours": 5000}), aircraft(), aircraft("XX-B"), *parts)
    assert "also fitted at XX-B" in rows["XX-A", "P"].note
