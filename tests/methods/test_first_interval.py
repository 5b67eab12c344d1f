"""A wear programme's first interval, for a part whose readings show that it would not last it."""

import pytest

from tests.fleet.building import aircraft, component, inspection, programme, schedule_of

PINS = {"unit": "mm", "risk": 0.01, "new_value": 12, "limit_value": 1, "limit_is": "minimum", "first_interval": 100}


@pytest.mark.parametrize(
    ("own", "other", "interval"),
    [
        ({820: 9.0, 1000: 6.3}, {}, 100),
        ({820: 4.2, 1000: 1.5}, {}, 0.5 / 0.015 / 2),
        ({820: 5.3, 1000: 2.6}, {}, 1.6 / 0.015 / 2),
        ({1000: 1.3}, {820: 9.0, 1000: 6.3}, 0.3 / 0.015 / 2),
        ({1000: 6.0}, {}, 100),
        ({1000: 1.3}, {}, None),
    ],
)
def test_it_never_outlasts_the_wear_that_is_left(own, other, interval):
    readings = {"own": own, "other": other}
    parts = (component(name, not_known="fitting") for name in readings)
    records = (inspection(at, "reading", name, value=it) for name in readings for at, it in readings[name].items())
    rows = schedule_of(aircraft(), programme("wear", **PINS), *parts, *records).rows
    (row,) = (it for it in rows if it.component == "own")
    assert row.interval == pytest.approx(interval)
    assert (row.status == "no-data") == (interval is None)


@pytest.mark.parametrize(
    ("last", "daily", "status", "interval"),
    [(1.5, 10, "due-soon", 50 / 3), (1.5, 0.1, "no-data", 50 / 3), (4, 10, "no-data", None)],
)
def test_without_one_a_nearly_worn_part_is_still_called_in_and_none_is_ok(last, daily, status, interval):
    pins = programme("wear", **PINS | {"first_interval": None})
    records = inspection(820, "reading", value=last + 2.7), inspection(1000, "reading", value=last)
    (row,) = schedule_of(aircraft(hours_per_day=daily), pins, component(not_known="fitting"), *records).rows
    assert (row.status, row.interval) == (status, pytest.approx(interval))
    assert "At its own rate it would reach the limit" in row.note


def test_without_one_a_part_that_has_flown_to_its_limit_since_its_reading_says_so_first():
    pins = programme("wear", **PINS | {"first_interval": None})
    records = inspection(600, "reading", value=11.5), inspection(860, "reading", value=4)
    (row,) = schedule_of(aircraft(), pins, component(not_known="fitting"), *records).rows
    assert (row.status, row.interval, row.notes[0][:14]) == ("no-data", None, "Measure it now")
