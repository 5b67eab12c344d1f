"""What a sheet shows beside its figures, and totals other than the aircraft's in which its rows may count."""

import pytest
import xlsxwriter

from tests.importing.status.sheets import TITLE

HEADER = "Description,Interval,Last done date,Last done hours"
WHEN = "Aircraft:,XX-AAA,As of:,2026-05-31"
GEAR = "Gear check,400 FH,2026-04-01,5320"


def with_title(hangar, title, row, header=HEADER, **options):
    return hangar.take(f"{WHEN},{title}\n{header}\n{row}\n", **options)


@pytest.mark.parametrize(
    "title", ["Tach:,2445", "Current Tach: 2445", "Tach time,2445", "Hobbs:,2445,", "Hobbs 3100,Tach 2445"]
)
def test_a_meter_is_the_aircrafts_hours_where_it_has_no_others(hangar, title):
    row = with_title(hangar, title, "Oil change,50 hrs,2026-05-01,2390").row
    assert (row.status, row.remaining) == ("overdue", -5)
    assert "is taken as the aircraft's hours" in hangar.notes


@pytest.mark.parametrize("airframe", [2310, 6410])
def test_the_meter_that_the_headers_name_outranks_the_airframes_total(hangar, airframe):
    header = HEADER.replace("hours", "tach")
    assert with_title(hangar, f"TTAF:,{airframe},Tach:,2445", "Oil,50 hrs,2026-05-01,2390", header).row.remaining == -5


def test_a_hobbs_meter_beside_the_airframes_total_changes_nothing(hangar):
    assert with_title(hangar, "TTAF:,5430,Hobbs:,6100", GEAR).row.status == "ok"


@pytest.mark.parametrize(
    ("title", "task"),
    [
        ("Engine TT:,7200", "Hot section"),
        ("Eng hrs 7200", "Engine borescope"),
        ("APU hours:,7200", "APU inspection"),
        ("Prop TSN: 7200", "Propeller check"),
        ("Tach:,7200", "Gear check"),
        ("LH Engine TSN:,900,RH Engine TSN:,7200", "RH hot section"),
        ("\nRH Engine,PW530A,S/N,DA412,TSN,7200,CSN,4000", "RH hot section"),
        ("Eng 1 hours:,7200,Eng 2 hours:,900", "Hot section #1"),
        ("\n,S/N,Hours\nEngine,456,7200", "Hot section"),
    ],
)
def test_a_row_that_may_be_in_a_total_of_the_titles_is_not_ok_until_that_is_said(hangar, title, task):
    sheet = f"TTAF:,5430,{title}", f"{task},1800 FH,2022-11-01,5300"
    assert with_title(hangar, *sheet).row.status == "no-data"
    assert with_title(hangar, *sheet, task_time={("XX-AAA", task): "own"}).row.remaining == -100


def test_a_column_may_give_the_engines_total(hangar):
    hangar.take(f"{TITLE}{HEADER},Engine hours\nHot section,1800 FH,2022-11-01,5300,7200\n{GEAR},7200\n")
    assert {name: row.status for name, row in hangar.rows.items()} == {"Hot section": "no-data", "Gear check": "ok"}


def test_a_row_of_either_of_two_engines_is_not_ok(hangar):
    title = "TTAF:,5430,LH Engine TSN:,7300,RH Engine TSN:,7200"
    assert "engine 1 or engine 2" in with_title(hangar, title, "Hot section,1800 FH,2022-11-01,5300").row.note


@pytest.mark.parametrize(("engine", "task"), [(7200, "Gear check"), (1200, "Hot section"), (5430, "Hot section")])
def test_a_row_that_cannot_be_in_the_engines_time_is_ok(hangar, engine, task):
    row = with_title(hangar, f"TTAF:,5430,Engine TT:,{engine}", f"{task},1800 FH,2022-11-01,5300").row
    assert (row.status, row.due_hours) == ("ok", 7100)


@pytest.mark.parametrize(("age", "status"), [(7200, "no-data"), (5430, "ok"), (900, "ok")])
def test_a_row_may_be_in_the_time_of_a_part_that_is_older_than_the_aircraft(hangar, age, status):
    assert hangar.take(f"{TITLE}{HEADER},Part TSN\n{GEAR},{age}\n").row.status == status


@pytest.mark.parametrize("cells", ["-100,", "(12),", ",OVERDUE"])
def test_a_sheet_that_calls_a_row_late_against_its_own_figures_is_told_so(hangar, cells):
    hangar.take(f"{TITLE}{HEADER},Remaining,Status\n{GEAR},{cells}\nOil,50 FH,2026-04-01,5320,{cells}\n")
    assert hangar.notes.count("do not make it late") == 1
    assert hangar.rows["Gear check"].due_hours == 5720


@pytest.mark.parametrize("header", ["Status", "Remarks", "Discrepancy", "Signed by"])
@pytest.mark.parametrize(
    "text", ["FAILED leak test", "U/S", "Deferred", "Awaiting sign-off", "NOT SIGNED", "Worn beyond limits"]
)
def test_words_of_trouble_keep_a_row_from_ok(hangar, header, text):
    assert hangar.take(f"{TITLE}{HEADER},{header}\n{GEAR},{text}\n").row.status == "no-data"
    assert "cannot be OK" in hangar.notes


@pytest.mark.parametrize(
    "text", ["Open", "Replace if beyond limits", "Failed unit replaced", "No defects outstanding", "Fail-safe strap"]
)
def test_words_that_tell_of_none_do_not(hangar, text):
    assert hangar.take(f"{TITLE}{HEADER},Status,Remarks\n{GEAR},{text},{text}\n").row.status == "ok"


def test_a_note_beneath_a_row_is_its_remark(hangar):
    hangar.take(f"{TITLE}{HEADER}\n{GEAR}\nNote: bush cracked\nOil,500 FH,2026-04-01,5320\n")
    assert {name: row.status for name, row in hangar.rows.items()} == {"Gear check": "no-data", "Oil": "ok"}


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("Oil change (400 hr / 4 month)", "no-data"),
        ("400 hr / Annual inspection", "no-data"),
        ("ELT battery (exp 05/2026)", "overdue"),
        ("400 hr inspection", "ok"),
        ("Phase 2 C check", "ok"),
    ],
)
def test_a_name_may_give_a_limit_that_the_columns_lack(hangar, name, status):
    assert hangar.take(f"{TITLE}{HEADER}\n{name},400 FH,2026-04-01,5320\n").row.status == status


def test_two_tables_side_by_side_are_refused(hangar):
    sheet = "Item,Interval,Next due,,Item,Interval,Next due\nOil,50 FH,5470,,Annual,12 MO,2026-01-01\n"
    assert "another table starts in column E" in hangar.refusal(TITLE + sheet)


def test_a_workbooks_comments_are_remarks_and_a_figure_that_is_struck_out_shows_nothing(hangar):
    with xlsxwriter.Workbook(hangar.folder / "status.xlsx") as book:
        page, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        page.write_row(0, 0, TITLE.strip().split(","))
        page.write_row(1, 0, [*HEADER.split(","), "Remarks"])
        for row, name in enumerate(("Cracked", "Noted", "Struck", "Old remark"), 2):
            page.write_row(row, 0, [name, "400 FH", "2026-04-01", 5320])
        page.write_comment(2, 3, "Stamp 02:\nCrack found at the lug")
        page.write_comment(3, 0, "See card 12")
        page.write(4, 3, 5320, struck)
        page.write(5, 4, "Order a seal", struck)
    statuses = {name: row.status for name, row in hangar.take(None, "status.xlsx").rows.items()}
    assert statuses == {"Cracked": "no-data", "Noted": "ok", "Struck": "no-data", "Old remark": "ok"}
    assert {row.remarks for row in hangar.fleet.components} >= {"Crack found at the lug", "See card 12"}


def test_a_disc_goes_with_the_other_rows_of_a_younger_engine(hangar):
    sheet = (
        "Hot section,1800 FH,,2500,\nCT disk,,3500,,New",
        "Description,Interval,Life limit hours,Last done hours,Installed",
    )
    answers = {("XX-AAA", name): "own" for name in ("Hot section", "CT disk")}
    rows = with_title(hangar, "TTAF:,5430,Engine TT:,3000", *sheet, task_time=answers).rows
    assert {name: row.remaining for name, row in rows.items()} == {"Hot section": 1300, "CT disk": 500}


@pytest.mark.parametrize(
    ("cell", "numbers"),
    [
        ("3049-1 / A17", ("3049-1", "A17")),
        ("3049-1 - A17", ("3049-1", "A17")),
        ("P/N 30 S/N A17", ("30", "A17")),
        ("30-1", ("30-1", "")),
    ],
)
def test_one_column_may_hold_the_part_number_and_the_serial(hangar, cell, numbers):
    row = hangar.take(f"{TITLE}{HEADER},P/N - S/N\n{GEAR},{cell}\n").row
    assert (row.part_number, row.serial) == numbers


def test_cal_after_a_number_of_months_runs_to_the_months_end(hangar):
    row = hangar.take(f"{TITLE}Description,Interval months,Last done date\nStatic,24 cal,2024-12-09\n").row
    assert str(row.due_calendar) == "2026-12-31"


def test_a_heading_that_says_engine_time_with_no_totals_keeps_its_rows_from_ok(hangar):
    hangar.take(
        f"{TITLE}{HEADER}\n{GEAR}\n\nENGINE (engine hrs)\nNozzles,400 FH,2026-04-01,5320\nBottle,5 yrs,2025-01-01,\n"
    )
    assert {name: row.status for name, row in hangar.rows.items()} == {
        "Gear check": "ok",
        "Nozzles": "no-data",
        "Bottle": "ok",
    }


@pytest.mark.parametrize(("gear", "engine", "status"), [(290, 20, "no-data"), (290, 1670, "ok"), (350, 1730, "ok")])
def test_an_engines_row_that_alone_counts_down_from_another_total_is_asked_about(hangar, gear, engine, status):
    rows = f"{GEAR},5720,{gear}\nHot section,1800 FH,2022-11-01,5300,7100,{engine}\n"
    sheet = f"{TITLE}{HEADER},Next due hours,Hrs to run\n{rows}"
    assert hangar.take(sheet).rows["Hot section"].status == status
    if status == "no-data":
        assert hangar.take(sheet, task_time={("XX-AAA", "Hot section"): "own"}).rows["Hot section"].remaining == engine


def test_last_done_or_installed_covers_the_aircrafts_totals_beneath_it(hangar):
    sheet = "Item,Interval,Last done / installed,,\n,,Date,A/C FH,A/C FC\nGear check,400 FH,2026-04-01,5320,4100\n"
    assert hangar.take(TITLE + sheet).row.due_hours == 5720


def test_australian_words_and_a_tolerance_column_are_read(hangar):
    header = "Item,MPD / AD ref,Interval,Tol,Last C/O Date,Last C/O Hrs"
    sheet = f"{WHEN},TTIS,5430\n{header}\nGear,ZL-A,400 FH,10%,2026-04-01,5320\n"
    assert hangar.take(sheet).row.remaining == 290
    assert [row.remarks for row in hangar.fleet.components] == ["Tolerance: 10%"]
    assert (hangar.fleet.settings_of("Gear").reference, hangar.fleet.settings_of("Gear").tolerance) == ("ZL-A", None)
