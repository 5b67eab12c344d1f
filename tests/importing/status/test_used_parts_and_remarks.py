"""A part that was fitted part-way through an interval, and remarks that may make a task due sooner."""

import pytest

from inspector_gui.fleet.snapshot import added
from tests.fleet.building import aircraft, component, inspection
from tests.importing.status.sheets import AS_OF, TITLE, due_list

DONE = "Description,Interval,Last done date,Last done hours,Next due"


def engine(hangar, header, cell, name="Engine overhaul", interval="3600 FH", due="", done="2024-01-10,3000"):
    return hangar.take(f"{TITLE}{DONE},{header}\n{name},{interval},{done},{due},{cell}\n").row


@pytest.mark.parametrize(
    "header",
    ["TSO at fit", "TSO @ install", "Hrs since O/H at installation", "TSOH fitted", "TSO/CSN at fit", "Age at fit"],
)
def test_use_since_overhaul_at_fitting_comes_off_the_interval(hangar, header):
    row = engine(hangar, header, 1250)
    assert (row.status, row.due_hours) == ("overdue", 3000 + 3600 - 1250)


@pytest.mark.parametrize("header", ["TSO", "SMOH", "Time since overhaul", "Hours since last done"])
@pytest.mark.parametrize(("since", "due"), [(3500, 5530), (2430, 6600), (2430.4, 6600), (100, 6600), (0, 6600)])
def test_the_present_use_since_overhaul_can_only_bring_it_forward(hangar, header, since, due):
    assert engine(hangar, header, since).due_hours == due


def test_the_use_since_overhaul_stands_in_for_a_last_done(hangar):
    row = engine(hangar, "TSO", 1000, done=",")
    assert (row.status, row.due_hours) == ("ok", 5430 + 2600)


def test_cycles_since_overhaul_count_in_cycles(hangar):
    sheet = "Description,Interval,Last done cycles,CSO at fit\nGear overhaul,8000 FC,3000,6000\n"
    assert hangar.take(TITLE + sheet).row.due_cycles == 5000


def test_an_engines_tso_is_not_laid_on_its_inspection(hangar):
    assert engine(hangar, "TSO", 3500, name="Hot section inspection").due_hours == 6600


@pytest.mark.parametrize(
    ("cell", "interval", "due", "status"),
    [
        (500, "3600 FH / 72 MO", "", "no-data"),
        (500, "3600 FH / 72 MO", "2028-01-01", "ok"),
        (0, "3600 FH / 72 MO", "", "ok"),
        ("?", "3600 FH", "", "no-data"),
        ("see log card", "3600 FH", "", "no-data"),
        ("?", "3600 FH", "6000 FH", "ok"),
    ],
)
def test_a_used_fitting_shows_nothing_of_the_other_clocks(hangar, cell, interval, due, status):
    assert engine(hangar, "TSO at fit", cell, interval=interval, due=due).status == status


def test_a_life_is_not_whole_on_a_part_with_time_since_overhaul(hangar):
    sheet = "Description,Life limit hours,Installed hours,CSN at fit,TSO at fit\nHub,3000,4000,,900\n"
    assert hangar.take(TITLE + sheet).row.status == "no-data"


@pytest.mark.parametrize(
    "remarks",
    [
        "reduced to 2000 hrs after repair",
        "Interval reduced from 3600 to 2000",
        "interval halved",
        "now every 500 cyc",
        "repeat every 6 months",
        "6 mths if salt environment",
        "re-inspect within 50 hrs",
        "TBO 3000 hrs in our AMP",
        "due at 5400",
        "due by 15 Apr 2026 per CAA letter",
        "fitted used",
        "crack found: fly on until repaired",
        "TSO 1250",
        "TSO at fit 1250",
        "robbed from XX-AAB",
    ],
)
def test_a_remark_that_may_make_it_due_sooner_keeps_the_row_from_ok(hangar, remarks):
    assert engine(hangar, "Remarks", remarks).status in ("no-data", "overdue")
    assert "cannot be OK" in hangar.notes


@pytest.mark.parametrize(
    "remarks",
    [
        "reduced to 3600 hrs by SB 12",
        "reduced from 4000 to 3600 hrs",
        "every 3600 hrs",
        "tol +50 hrs max",
        "TBO was 3000 hrs",
        "Lead time 6 weeks",
        "due at 6600",
        "due with the annual",
        "was due 2023-12-01",
        "WO 1234 of 10/01/2024",
        "TSO 0",
        "awaiting hangar slot",
        "SB 72-100 now embodied",
    ],
)
def test_other_remarks_leave_it_ok(hangar, remarks):
    assert engine(hangar, "Remarks", remarks).status == "ok"


def test_a_used_part_whose_next_due_allows_for_that_is_ok(hangar):
    assert engine(hangar, "Remarks", "fitted used", due="6000 FH").status == "ok"


def test_a_column_that_is_not_understood_is_named(hangar):
    engine(hangar, "Zone", "A1")
    assert hangar.proposal.status.left_out == ["Zone"]


@pytest.mark.parametrize("remarks", ["reduced to 2000 hrs", "crack found: reinspect every 2000 hrs until repaired"])
def test_a_shorter_repeat_in_the_remarks_gives_the_earlier_point(hangar, remarks):
    row = engine(hangar, "Remarks", remarks, name="Lap joint")
    assert (row.status, row.due_hours) == ("overdue", 5000)


def test_a_ditto_mark_before_a_side_repeats_the_rest_of_the_name(hangar):
    hangar.take(f'{TITLE}{DONE}\nProp overhaul LH,4000 FH,,3000,\n"""   RH",4000 FH,,3000,\n')
    assert hangar.fleet.settings_of("Prop overhaul RH").counts_only == "overhaul"


@pytest.mark.parametrize("done", ["11200 APUH,", "11200,", "100,5100"])
def test_an_apus_hours_neither_stop_the_import_nor_pass_for_the_aircrafts(hangar, done):
    hangar.take(f"{TITLE}{DONE}\nAPU check,5000 APU hrs,2025-01-10,{done}\nOil,50 FH,2026-05-20,5420,\n")
    assert (hangar.rows["APU check"].status, hangar.rows["Oil"].remaining) == ("no-data", 40)


def test_a_row_takes_its_side_from_its_engines_heading(hangar):
    assert hangar.take(f"{TITLE}{DONE}\nLH ENGINE\nNozzles,400 FH,2026-05-20,5420,\n").row.title == "Nozzles, LH"


@pytest.mark.parametrize(
    ("interval", "remarks", "status"),
    [
        ("", "One time C/W", "ok"),
        ("", "N/A by S/N", "not-applicable"),
        ("", "N/A by S/N?", "no-data"),
        ("100 FH", "N/A by S/N", "overdue"),
    ],
)
def test_a_row_with_no_limit_may_say_why_in_its_remarks(hangar, interval, remarks, status):
    assert engine(hangar, "Remarks", remarks, name="Rib", interval=interval).status == status


@pytest.mark.parametrize("header", ["Task / Component", "Inspection or component required"])
def test_an_item_that_only_counts_the_rows_names_neither_a_task_nor_its_twin(hangar, header):
    rows = "LH ENGINE\n1,Nozzles,400 FH,5400\n\nRH ENGINE\n2,Nozzles,400 FH,5400\n3,Filter,400 FH,5400\n"
    hangar.take(f"{TITLE}Item,{header},Interval,Last done hours\n{rows}")
    assert set(hangar.rows) == {"Nozzles [LH ENGINE]", "Nozzles [RH ENGINE]", "Filter"}


def test_a_propeller_listed_beneath_an_engine_does_not_take_its_serial(hangar):
    hangar.take(f"{TITLE}{DONE}\nENGINE s/n PCE-12\nEngine overhaul,3600 FH,,5000,\nProp overhaul,4000 FH,,5000,\n")
    assert {name: row.serial for name, row in hangar.rows.items()} == {"Engine overhaul": "PCE-12", "Prop overhaul": ""}


@pytest.mark.parametrize("due", [5500, 8000])
def test_a_life_that_only_a_next_due_gave_goes_with_the_part_to_another_aircraft(hangar, due):
    hangar.take(f"{TITLE}Description,S/N,Life limit hours,Next due hours\nHub,H1,6000,{due}\n")
    off = inspection(5430, "", "Hub", "XX-AAA", "Hub", AS_OF, action="remove", cycles=4180)
    on = inspection(1000, "", "Hub", "XX-B", "Hub", AS_OF, action="replace", new_serial="H1")
    hangar.fleet = hangar.fleet.changed(
        added([aircraft("XX-B", as_of=AS_OF), component("Hub", "XX-B", "Hub"), off, on])
    )
    [row] = [it for it in due_list(hangar.fleet) if it.aircraft == "XX-B"]
    assert row.due_hours == 1000 + due - 5430


@pytest.mark.parametrize(("due", "status"), [(20000, "no-data"), (6130, "ok")])
def test_a_next_due_must_allow_for_the_age_that_the_remarks_give(hangar, due, status):
    header = "Description,Life limit cycles,Last done cycles,Next due cycles,Remarks"
    row = hangar.take(f'{TITLE}{header}\nPT disc,20000,4130,{due},"fitted used w/ 18,000 CSN"\n').row
    assert row.status == status
