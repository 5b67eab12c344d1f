"""What work a row asks for, whether it is a life, whether it repeats, and which assembly it is in."""

import pytest

from inspector_gui.exporting.status_files import status_sheet_bytes
from inspector_gui.fleet.snapshot import added
from inspector_gui.fleet.work import work_suggested_by
from inspector_gui.planning.planner import plan
from inspector_gui.planning.schedule import PlanOptions
from tests.fleet.building import aircraft, component, days_ago, inspection, programme, row_of
from tests.importing.status.sheets import AS_OF, EARLIER, TITLE, Hangar

KINDS = "Description,Type,Interval,Last done hours\n"
LIVES = "Description,Type,Interval,Last done hours,Next due hours,Remarks\n"
PARTS = "Task no,Description,P/N,S/N,Interval,Last done hours,NHA\n1,LH engine overhaul,PT6,E1,3600 FH,3000,\n"
ONCE = "Description,Interval,Last done date,Next due hours\n"
DISC = ("XX-AAA", "Disc")


def settings(hangar, name):
    return hangar.fleet.settings_of(name)


def parents(hangar):
    return {row.component: row.parent for row in hangar.fleet.components if row.parent}


@pytest.mark.parametrize(
    ("name", "work"),
    [
        ("Spar", "inspect"),
        ("Inspect filter, replace if dirty", "inspect"),
        ("Hose replacement and leak check", "replace"),
        ("ELT battery", "replace"),
        ("Battery capacity check", "inspect"),
        ("Propeller O/H", "overhaul"),
        ("Post-overhaul inspection", "inspect"),
        ("Oil and filter change", "service"),
        ("Service bulletin 12", "inspect"),
    ],
)
def test_a_name_suggests_the_work(name, work):
    assert work_suggested_by(name) == work


@pytest.mark.parametrize(
    ("cell", "work"), [("DIS", "replace"), ("Overhaul", "overhaul"), ("LUB", "service"), ("GVI", "inspect")]
)
def test_the_sheets_own_word_gives_the_work_and_moves_no_due_point(hangar, cell, work):
    hangar.take(f"{TITLE}{KINDS}Battery,{cell},600 FH,5000\nSpar,AD,100 FH,5400\n")
    assert (settings(hangar, "Battery").work, settings(hangar, "Spar").work) == (work, None)
    assert hangar.rows["Battery"].due_hours == 5600


def test_a_type_column_of_other_words_is_left_out(hangar):
    assert "left out" in hangar.take(f"{TITLE}{KINDS}Spar,Airframe,100 FH,5400\n").notes


@pytest.mark.parametrize("row", ["Disc,LLP", "Disc,Life", "Disc life limit,Inspection"])
def test_a_life_ends_where_the_sheet_says_and_its_last_done_shows_no_age(hangar, row):
    assert hangar.take(f"{EARLIER}{LIVES}{row},3000 FH,4000,\n").row.status == "no-data"
    hangar.take(f"{TITLE}{LIVES}{row},3000 FH,4000,7000\n")
    assert (hangar.row.due_hours, hangar.row.governing.is_replacement) == (7000, True)


def test_a_life_whose_figures_give_no_one_age_is_never_ok(hangar):
    hangar.take(f"{TITLE}{KINDS}Disc,LLP,first 3000 FH then every 2000 FH,5000\n")
    assert hangar.row.status == "no-data"


@pytest.mark.parametrize("life", [3000, 2500])
def test_an_answer_that_it_is_a_life_lasts_into_newer_copies(hangar, life):
    hangar.take(f"{EARLIER}{LIVES}Disc,,3000 FH,4000,7000\n", task_work={DISC: "life"})
    hangar.take(f"{TITLE}{LIVES}Disc,,{life} FH,4000,{4000 + life}\n")
    assert (settings(hangar, "Disc").repeat, hangar.row.due_hours) == (None, 4000 + life)


def test_so_does_an_answer_that_it_is_not(hangar):
    rows = f"{KINDS}LLP records,,3000 FH,4000\n"
    hangar.take(EARLIER + rows, task_work={("XX-AAA", "LLP records"): "inspect"}).take(TITLE + rows)
    assert settings(hangar, "LLP records").retire is None


@pytest.mark.parametrize("called", ["LH engine overhaul", "lh engine", "1", "E1"])
def test_an_assembly_is_found_by_name_task_number_or_serial(hangar, called):
    hangar.take(f"{TITLE}{PARTS}2,Disc,D,D1,500 FH,5000,{called}\n3,HSI,PT6,E1,1800 FH,4800,{called}\n")
    assert parents(hangar) == {"Disc": "LH engine overhaul"}  # The HSI is of the engine itself.


def test_an_assembly_that_names_no_row_is_reported(hangar):
    hangar.take(f"{TITLE}{PARTS}2,Disc,D,D1,500 FH,5000,RH engine\n")
    assert "'RH engine' names no row of XX-AAA" in hangar.notes
    assert not parents(hangar)


def test_a_blank_takes_no_link_away_but_an_answer_does(hangar):
    row = "2,Disc,D,D1,500 FH,5000,"
    assert parents(hangar.take(f"{EARLIER}{PARTS}{row}E1\n").take(f"{TITLE}{PARTS}{row}\n"))
    assert not parents(hangar.take(f"{TITLE}{PARTS}{row}E1\n", task_parents={DISC: ""}))


def test_rows_inside_each_other_are_refused(hangar):
    rows = "2,Disc,D,D1,500 FH,5000,Hub\n3,Hub,H,H1,500 FH,5000,Disc\n"
    assert "part of itself" in hangar.refusal(TITLE + PARTS + rows)


def test_a_new_engine_on_a_newer_copy_leaves_no_old_disc_ok(hangar):
    head = "Description,S/N,Life limit,Installed date,Installed hours,Prior hours,Part of\n"
    disc = "Disc,D1,9000 FH,2024-01-01,3000,0,Engine\n"
    hangar.take(f"{EARLIER}{head}Engine,E1,20000 FH,2024-01-01,3000,0,\n{disc}")
    assert hangar.rows["Disc"].status == "ok"
    hangar.take(f"{TITLE}{head}Engine,E2,20000 FH,2026-05-01,5400,8000,\n{disc}")
    assert hangar.rows["Disc"].status == "no-data"
    hangar.take(f"{TITLE}{head}Engine,E2,20000 FH,2026-05-01,5400,8000,\nDisc,D2,9000 FH,2026-05-01,5400,8000,Engine\n")
    assert (hangar.rows["Disc"].status, hangar.rows["Disc"].due_hours) == ("ok", 6400)


@pytest.mark.parametrize(
    ("cells", "status", "due"),
    [
        ("One time - C/W,2020-03-01,", "ok", None),
        ("Once,,6000", "ok", 6000),
        ("Non-recurring,2020-03-01,5000", "overdue", 5000),
        ("One time,2020-03-01,C/W", "ok", None),
        ("One time C/W,,", "no-data", None),
        ("One time,PCW,C/W", "no-data", None),
        ("One time,never,", "no-data", None),
        ("One time,,within 100 hrs of 01-Nov-26", "no-data", None),
        ("12 months,2026-03-01,C/W", "no-data", None),
        ("One time at engine change,2020-03-01,", "no-data", None),
    ],
)
def test_a_one_time_task_is_ok_only_if_it_is_done_or_has_its_due_point(hangar, cells, status, due):
    hangar.take(f"{TITLE}{ONCE}AD 77-1,{cells}\n")
    assert (hangar.row.status, hangar.row.due_hours) == (status, due)


def test_one_time_beside_an_interval_is_never_ok(hangar):
    hangar.take(f"{TITLE}Description,Interval hours,Interval months,Last done hours\nAD 77-1,500,One time,5400\n")
    assert hangar.row.status == "no-data"


def test_all_of_it_goes_out_on_a_sheet_and_comes_into_another_fleet(hangar, tmp_path):
    head = "Description,Work,Interval,Last done date,Last done hours,Part of,Next due hours\n"
    rows = "Engine,Overhaul,3600 FH,,3000,\nDisc,Life,3000 FH,,4000,Engine,7000\nAD 77-1,,One time,2020-03-01,,\n"
    hangar.take(TITLE + head + rows)
    (tmp_path / "out.csv").write_bytes(status_sheet_bytes(plan(hangar.fleet, PlanOptions(AS_OF)), ".csv"))
    assert not hangar.propose(None, "out.csv").accepted().changes
    other = Hangar(tmp_path).take(None, "out.csv")
    assert (parents(other), settings(other, "Engine").work) == ({"Disc": "Engine"}, "overhaul")
    assert [row[:10] for row in other.rows.values()] == [row[:10] for row in hangar.rows.values()]


@pytest.mark.parametrize(
    ("due", "remarks", "status"),
    [
        (7000, "TSN 2500 at install", "no-data"),
        (7000, "CSN at fit 2500", "no-data"),
        (7000, "TSN 0 at install", "ok"),
        (6000, "TSN 1000 at install", "ok"),
    ],
)
def test_a_whole_life_is_not_ok_beside_a_remark_of_an_age(hangar, due, remarks, status):
    assert hangar.take(f"{TITLE}{LIVES}Disc,LLP,3000 FH,4000,{due},{remarks}\n").row.status == status


def test_a_remark_that_may_say_when_and_a_last_done_above_the_totals_are_pointed_out(hangar):
    hangar.take(f"{TITLE}{LIVES}Flare,,600 FH,5000,,due before 31 Jan\nOil,,100 FH,5930,,\n")
    assert "'due before 31 Jan' may say when it is due" in hangar.notes
    assert "5,930.0 h is above the sheet's present 5,430.0 h" in hangar.notes


def test_a_month_and_year_a_ditto_mark_and_headings_with_serials(hangar):
    engines = (
        f'#{it} ENGINE S/N E{it} TSN 900,,,\nNozzles,Rep. 12 mos,Mar-26,\nFilter,"""",Mar-26,\n' for it in (1, 2)
    )
    hangar.take(TITLE + ONCE + "\n".join(engines))
    assert set(hangar.rows) == {f"{name} [#{it} ENGINE]" for name in ("Nozzles", "Filter") for it in (1, 2)}
    assert {(row.status, str(row.due_calendar)) for row in hangar.rows.values()} == {
        ("ok", "2027-03-01"),
        ("no-data", "None"),
    }


def test_a_new_task_keeps_the_overhaul_that_its_name_suggests(hangar):
    hangar.take(f"{TITLE}{KINDS}Prop overhaul,,3000 FH,4000\nOil change,,100 FH,5400\n")
    assert [settings(hangar, name).work for name in ("Prop overhaul", "Oil change")] == ["overhaul", None]


@pytest.mark.parametrize(
    ("work", "record", "due"),
    [
        (None, {}, 2900),
        ("overhaul", {}, 2000),
        ("overhaul", {"finding": "found", "action": "repair"}, 2000),
        ("overhaul", {"action": "overhaul"}, 2900),
        ("overhaul", {"source": "Status sheet"}, 2900),
        ("replace", {"action": "overhaul"}, 2000),
        ("replace", {"action": "replace"}, 2900),
    ],
)
def test_only_the_stated_work_starts_its_repeat_again(work, record, due):
    task = programme(repeat={"hours": 2000}, work=work)
    row = row_of(aircraft(), task, component(), inspection(900, **record))
    assert row.due_hours == due
    assert ("not counted as done" in row.note) == (due == 2000)


@pytest.mark.parametrize(
    ("work", "overhauled", "due"), [("overhaul", 700, 2600), ("overhaul", None, 1900), (None, 700, 2850)]
)
def test_a_used_engines_last_inspection_is_not_its_overhaul(work, overhauled, due):
    papers = {"prior_hours": 1000, "inspected_hours": 950, "overhauled_hours": overhauled}
    engine = component(installed_on=days_ago(10), installed_hours=900, **papers)
    assert row_of(aircraft(), programme(repeat={"hours": 2000}, work=work), engine).due_hours == due


@pytest.mark.parametrize(
    ("header", "cell", "status", "due"),
    [
        ("Installed cycles,TSN/CSN at fit", "1000,12000 CSN", "action", 4000),
        ("Installed cycles,TSN/CSN at fit", "1000,9000 TSN / 2000 CSN", "ok", 14000),
        ("Installed cycles,TSN/CSN at fit", "1000,2000", "ok", 14000),
        ("Installed cycles,TSN/CSN at fit", "1000,New", "ok", 16000),
        ("Last done cycles,TSN/CSN at fit", "1000,2000 CSN", "no-data", 14000),
        ("Last done cycles,TSN/CSN at fit", "1000,12000 CSN", "action", 4000),
        ("Last done cycles,TSN/CSN at fit,Next due cycles", "1000,2000 CSN,14000", "ok", 14000),
        ("Last done cycles,At fitting", "1000,2000 CSN", "no-data", None),
    ],
)
def test_an_age_at_fitting_is_never_taken_for_the_aircrafts_total(hangar, header, cell, status, due):
    hangar.take(f"{TITLE}Description,Life limit,{header}\nDisc,15000 cyc,{cell}\n")
    assert (hangar.row.status, hangar.row.due_cycles) == (status, due)


@pytest.mark.parametrize(
    ("remarks", "status"),
    [
        ("Crack found 6mm - monitor", "no-data"),
        ("No cracks found", "ok"),
        ("Inspect for cracks", "ok"),
        ("Cracked in 2019 and repaired", "ok"),
        ("Exp 05/2026", "overdue"),
        ("exp. per label 20 Jun 2026", "due-soon"),
    ],
)
def test_a_remark_of_a_crack_or_an_expiry_is_heeded(hangar, remarks, status):
    assert hangar.take(f"{TITLE}{LIVES}Track,,1000 FH,5000,,{remarks}\n").row.status == status


@pytest.mark.parametrize(("later", "status"), [(4400, "no-data"), (5400, "ok")])
def test_a_total_that_records_on_both_sides_contradict_is_not_counted_from(hangar, later, status):
    rows = f"Engine,3600 FH,2020-05-12,5340\nDisc,3600 FH,2020-05-12,4340\nProp,3600 FH,2021-05-12,{later}\n"
    hangar.take(f"{TITLE}Description,Interval,Last done date,Last done hours\n{rows}")
    assert {name: row.status for name, row in hangar.rows.items()} == {"Engine": status, "Disc": "ok", "Prop": "ok"}


IN_OWN_TIME = "Overhaul,,3600 FH,{done},\nDisc,LLP,9000 FH,0,9000\n\nAIRFRAME,,,,\nSpar,,500 FH,5400,\n"
OWN_TIME = dict.fromkeys([("XX-AAA", "Overhaul"), DISC], "own")


@pytest.mark.parametrize("heading", ["LH ENGINE S/N E1,TSN:,9100,CSN:,800", "LH ENGINE S/N E1 TSN 9100 CSN 800,,,,"])
def test_rows_under_an_older_engines_totals_are_never_ok_until_their_time_is_known(hangar, heading):
    sheet = f"{TITLE}{LIVES}{heading}\n{IN_OWN_TIME.format(done=5300)}"
    statuses = {name: row.status for name, row in hangar.take(sheet).rows.items()}
    assert statuses == {"Overhaul": "no-data", "Disc": "no-data", "Spar": "ok"}
    rows = Hangar(hangar.folder).take(sheet, task_time=OWN_TIME).rows
    assert {name: (row.status, row.due_hours - 5430) for name, row in rows.items()} == {
        "Overhaul": ("overdue", -200),
        "Disc": ("action", -100),
        "Spar": ("ok", 470),
    }


@pytest.mark.parametrize(("done", "answers", "left"), [(1000, OWN_TIME, 2600), (5000, {}, 3170)])
def test_a_younger_engines_rows_are_in_the_aircrafts_time_if_they_pass_its_own(hangar, done, answers, left):
    hangar.take(f"{TITLE}{LIVES}ENGINE,TSN:,2000,,\n{IN_OWN_TIME.format(done=done)}", task_time=answers)
    assert (hangar.rows["Overhaul"].status, hangar.rows["Overhaul"].remaining) == ("ok", left)


@pytest.mark.parametrize(
    ("name", "cell", "limits"),
    [
        ("Disc", "9000 cyc life", {"retire": "9,000 cycles"}),
        ("Disc", "9000 cyc life limit", {"retire": "9,000 cycles"}),
        ("Disc", "9000 cyc (scrap)", {"retire": "9,000 cycles"}),
        ("Disc life", "9000 cyc", {"retire": "9,000 cycles"}),
        ("Life vest", "9000 cyc", {"repeat": "9,000 cycles"}),
        ("Spar", "9000 cyc initial, 500 cyc repeat", {"first": "9,000 cycles", "repeat": "500 cycles"}),
        ("Spar", "9000 cyc initial, then 500 cyc", {"first": "9,000 cycles", "repeat": "500 cycles"}),
        ("Spar", "first 9000 cyc, then 500 cyc repeat", {"first": "9,000 cycles", "repeat": "500 cycles"}),
        ("Spar", "500 cyc, life 9000 cyc", {"repeat": "500 cycles", "retire": "9,000 cycles"}),
        ("Spar", "first 500 cyc, 9000 cyc life", None),
    ],
)
def test_a_word_after_its_figures_says_what_they_are(hangar, name, cell, limits):
    hangar.take(f'{TITLE}Description,Interval,Next due cycles\n{name},"{cell}",4500\n')
    if limits is None:
        assert hangar.row.status == "no-data"
    else:
        assert {key: str(it) for key, it in settings(hangar, name).limits().items()} == limits


def test_a_heading_across_cells_gives_the_engine_its_serial(hangar):
    rows = "LH Engine,PT6A-42,S/N:,PCE-41,TSN:,2000\nEngine overhaul,,3600 FH,5000,,\nEngine hoses,,900 FH,5000,,\n"
    hangar.take(TITLE + LIVES + rows)
    assert {name: row.serial for name, row in hangar.rows.items()} == {"Engine overhaul": "PCE-41", "Engine hoses": ""}


FLEETS = "Reg,Current hours,As of,Description,Type,Interval,Last done hours\n"


def battery(registration, kind, hours=600):
    return f"{registration},5430,2026-05-31,Pack,{kind},{hours} FH,5000\n"


def work_by_aircraft(hangar):
    return {row.aircraft: settings(hangar, row.programme).counts_only for row in hangar.fleet.components}


@pytest.mark.parametrize("kinds", [("GVI", "DIS"), ("DIS", "GVI"), ("Overhaul", "DIS")])
def test_rows_that_share_a_programme_take_the_strictest_work(hangar, kinds):
    hangar.take(FLEETS + "".join(map(battery, ("XX-AAA", "XX-AAB"), kinds)))
    assert work_by_aircraft(hangar) == {"XX-AAA": "replace", "XX-AAB": "replace"}
    assert "other rows of 'Pack' ask for replacement" in hangar.notes


def test_one_aircrafts_sheet_does_not_relax_the_work_of_another(hangar):
    hangar.take(FLEETS + battery("XX-AAA", "DIS")).take(FLEETS + battery("XX-AAB", "GVI"))
    assert work_by_aircraft(hangar)["XX-AAA"] == "replace"


def test_a_newer_copy_of_every_row_may_correct_the_work(hangar):
    hangar.take(FLEETS + battery("XX-AAA", "DIS")).take(FLEETS + battery("XX-AAA", "GVI"))
    assert work_by_aircraft(hangar) == {"XX-AAA": ""}


def test_a_row_whose_limit_changes_does_not_join_a_programme_of_other_work(hangar):
    hangar.take(FLEETS + battery("XX-AAA", "DIS", 600) + battery("XX-AAB", "GVI", 500))
    hangar.take(FLEETS + battery("XX-AAA", "", 500))
    assert work_by_aircraft(hangar) == {"XX-AAA": "replace", "XX-AAB": ""}


@pytest.mark.parametrize(
    ("interval", "action", "more", "status"),
    [
        ("", "none", {}, "no-data"),
        ("", "replace", {}, "no-data"),
        ("", "replace", {"next_due_hours": 9000.0}, "ok"),
        ("", "terminate", {}, "ok"),
        ("One time", "none", {}, "ok"),
    ],
)
def test_a_task_with_only_a_next_due_needs_another_once_it_is_done(hangar, interval, action, more, status):
    hangar.take(f"{TITLE}{ONCE}Beacon,{interval},,5400\n")
    done = inspection(5430, "clear", "Beacon", "XX-AAA", "Beacon", AS_OF, action=action, cycles=4180, **more)
    hangar.fleet = hangar.fleet.changed(added([done]))
    assert hangar.row.status == status


@pytest.mark.parametrize(
    ("name", "reference", "is_a_life"),
    [
        ("HP turbine disc ENG 1", "", True),
        ("HPT disk", "", True),
        ("Impeller", "", True),
        ("Drag brace", "LLP", True),
        ("HPT disc inspection", "LLP", False),
        ("Fan disc lubrication", "", False),
        ("Brake disc", "", False),
    ],
)
def test_a_disc_in_the_interval_column_has_a_life(hangar, name, reference, is_a_life):
    hangar.take(
        f"{TITLE}Description,Reference,Interval,Last done cycles,Next due\n{name},{reference},5000 FC,3000,7000\n"
    )
    assert (settings(hangar, name).repeat is None) == is_a_life


def test_new_at_nought_is_a_fitting_and_no_work_done(hangar):
    hangar.take(f"{TITLE}Description,Life limit,Last done date,Last done cycles\nBrace,9000 FC,NEW,0\n")
    assert (hangar.row.status, hangar.row.due_cycles, len(hangar.fleet.inspections)) == ("ok", 9000, 0)
