"""A hangar's first days, with a fleet that came from its own status sheet."""

from datetime import date, timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLabel

from inspector_gui.fleet.records import Place
from inspector_gui.fleet.snapshot import Edit, altered
from inspector_gui.methods.registry import METHODS
from inspector_gui.planning import explain
from inspector_gui.planning.loose_parts import likely_parents
from inspector_gui.planning.overview import overview
from inspector_gui.ui.dialogs.carried import CarriedPartsDialog
from inspector_gui.ui.dialogs.results import ResultsDialog
from inspector_gui.ui.pages.fleet import FleetPage
from inspector_gui.ui.pages.programmes import ProgrammesPage
from tests.fleet.building import aircraft, component, inspection, programme
from tests.ui.dialogs.conftest import Engineer
from tests.ui.test_status_sheets import HEADER, ago, drop, settled

SHEET = f"""Reg: XX-AAA,TTAF: 9000,Cycles: 10000,As of: {ago(0)}
ATA,Task ref,Description,S/N,Interval Hrs,Interval Cyc,Last done date,Last done Hrs,Last done Cyc,Next due Cyc,Remarks
57,AD 2008-22-11,Spar inspection,,,3000,{ago(300)},8000,9000,12000,
72,1,LH engine overhaul,E1,6000,,{ago(900)},4000,5000,,
72,2,LH engine CT disc life limit,D1,,8000,{ago(900)},4000,5000,13000,
72,3,RH engine overhaul,E2,6000,,{ago(900)},4000,5000,,
72,4,RH impeller,D2,,8000,{ago(900)},4000,5000,13000,Scrap at 8000 cyc
05,5,Review of life limited parts,,,8000,{ago(900)},4000,5000,13000,
"""
SPAR, ENGINE, DISC, OTHER_ENGINE, IMPELLER, REVIEW = (
    Place("XX-AAA", name, name) for name in (line.split(",")[2] for line in SHEET.splitlines()[2:])
)
LEG = Place("XX-AAA", "Leg", "Leg")


@pytest.fixture
def engineer(user, qtbot, tmp_path, save_to, monkeypatch):
    """Has chosen the sheet on the start page, and imported it."""
    (sheet := tmp_path / "status.csv").write_text(SHEET, encoding="utf-8")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(sheet)], ""))
    save_to("north.fleet")
    user.window.start.buttons["import_tables"].click()
    settled(user, user.dialog).import_button.click()
    assert user.dialog is None
    return Engineer(user.window, qtbot)


def listed(box):
    return [box.item(at).text() for at in range(box.count())]


def test_a_life_in_the_interval_column_is_not_started_again_by_an_inspection(engineer):
    settings = engineer.session.fleet.settings
    assert [settings(it.programme).repeat is None for it in (DISC, IMPELLER, REVIEW)] == [True, True, False]
    assert settings(SPAR.programme).reference == "AD 2008-22-11"
    dialog = engineer.at(DISC, "record")
    assert dialog.chooser.component.currentText() == DISC.component
    engineer.fill(dialog.form, finding="clear")
    assert engineer.save(dialog) is None
    assert engineer.row(DISC).due_cycles == 13000


def test_an_engine_change_asks_which_rows_were_inside_it(engineer):
    dialog = engineer.at(ENGINE, "fit_part")
    assert listed(dialog.target.inside) == [DISC.component]
    engineer.fill(dialog.incoming.form, serial="E9", condition="New")
    question = engineer.save(dialog)
    assert f"{DISC.component} will stay on XX-AAA" in question.text()
    engineer.click(question, "Cancel")
    dialog.target.inside.item(0).setCheckState(Qt.CheckState.Checked)
    inside = engineer.save(dialog)
    assert isinstance(inside, CarriedPartsDialog)
    assert engineer.row(DISC).status == "no-data"
    engineer.write(inside.grid, 0, serial="D9", prior_cycles="7900")
    assert engineer.save(inside) is None
    assert (engineer.row(DISC).due_cycles, engineer.row(IMPELLER).due_cycles) == (10100, 13000)


def test_a_removed_engine_takes_the_ticked_rows_and_a_disc_takes_none(engineer):
    dialog = engineer.at(DISC, "remove_part")
    assert not dialog.source.inside.isVisible()
    engineer.click(dialog, "Cancel")
    dialog = engineer.at(OTHER_ENGINE, "remove_part")
    assert listed(dialog.source.inside) == [IMPELLER.component]
    dialog.source.inside.item(0).setCheckState(Qt.CheckState.Checked)
    assert engineer.save(dialog) is None
    assert engineer.row(IMPELLER).status == "action"


def test_an_engine_replaced_in_the_record_form_warns_of_the_rows_left_behind(engineer):
    dialog = engineer.at(ENGINE, "record")
    engineer.fill(dialog.form, action="replace")
    engineer.fill(dialog.incoming.form, serial="E9", condition="New")
    assert f"{DISC.component} will stay on XX-AAA" in engineer.save(dialog).text()


def test_crack_typed_at_the_open_list_of_findings_is_a_find(engineer):
    dialog = engineer.at(SPAR, "record")
    box = dialog.form.editors["finding"]
    box.showPopup()
    for letter in "crack":
        QTest.keyClicks(box.view() if box.view().isVisible() else box, letter)
    assert dialog.form.text("finding") == "found"


def test_a_clear_look_does_not_say_fly_on_while_another_row_holds_the_aircraft(engineer):
    for place, finding, said in (
        (REVIEW, "clear", "Fly on."),
        (SPAR, "found", "Repair"),
        (DISC, "clear", "still held"),
    ):
        dialog = engineer.at(place, "record")
        engineer.fill(dialog.form, finding=finding)
        assert engineer.save(dialog) is None
        assert said in engineer.due.news.text()
    assert f"XX-AAA is still held by {SPAR.component}" in engineer.due.news.text()
    assert "Fly on" not in engineer.due.news.text()


def test_a_clear_look_at_an_overhaul_task_is_questioned(engineer):
    dialog = engineer.at(ENGINE, "record")
    engineer.fill(dialog.form, finding="clear")
    question = engineer.save(dialog)
    assert "the task stays due as it is" in question.text()
    engineer.click(question, "Cancel")
    assert engineer.row(ENGINE).due_hours == 10000
    engineer.fill(dialog.form, action="overhaul")
    assert engineer.save(dialog) is None
    assert engineer.row(ENGINE).due_hours == 15000


def test_a_task_is_given_its_tolerance_without_leaving_the_extension(engineer):
    dialog = engineer.at(REVIEW, "extend")
    engineer.fill(dialog.remarks, remarks="No slot")
    asking = engineer.click(dialog, "Give it a tolerance…")
    assert engineer.refusal(asking).startswith("Tolerance: give it")
    engineer.fill(asking.form, tolerance__hours="50")
    assert "there is none in hours" in engineer.refusal(asking)
    engineer.fill(asking.form, tolerance__hours="", tolerance__cycles="8000")
    question = engineer.save(asking)
    assert "unusually long" in question.text()
    engineer.click(question, "Cancel")
    engineer.fill(asking.form, tolerance__cycles="800")
    assert engineer.save(asking) is dialog
    assert (engineer.row(REVIEW).due_cycles, dialog.give_tolerance.isVisible()) == (13000, False)
    engineer.fill(dialog.signature, inspector="Stamp 02")
    assert engineer.save(dialog) is None
    assert (engineer.row(REVIEW).due_cycles, engineer.last_record(REVIEW).remarks) == (13800, "No slot")


@pytest.mark.parametrize(("place", "why"), [(SPAR, "A directive has no tolerance"), (DISC, "Only a repeat can be")])
def test_no_tolerance_is_offered_for_a_directive_or_a_life(engineer, place, why):
    dialog = engineer.at(place, "extend")
    assert not dialog.give_tolerance.isVisible()
    assert any(why in it.text() for it in dialog.findChildren(QLabel) if it.isVisible())
    assert "Extend…" not in engineer.entries(engineer.due.row_menu())


def test_the_meaning_of_a_risk_is_shown_whole(engineer):
    dialog = engineer.do("new_programme")
    dialog.need.setCurrentIndex(list(METHODS).index("wear"))
    engineer.settle()
    engineer.fill(dialog.form, risk="1", unit="mm")
    engineer.settle()
    meaning = dialog.form.editors["risk"].help
    assert meaning.height() >= meaning.heightForWidth(meaning.width())


def pick(user, dialog, box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())
    settled(user, dialog)


def test_the_import_takes_the_engineers_word_on_work_and_assemblies(user, tmp_path, save_to):
    save_to("north.fleet")
    dialog = drop(user, tmp_path / "status.csv", SHEET)
    tasks, choices = dialog.outcomes.tasks, dialog.outcomes.choices
    assert user.cells(tasks, "Work", "Part of")[:3] == [
        ("Inspection", ""),
        ("Overhaul", ""),
        ("Life limit", f"? {ENGINE.component}"),
    ]
    choices.offer.linkActivated.emit("remedy")
    assert not settled(user, dialog).outcomes.choices.offer.isVisible()
    tasks.selectRow(5)
    pick(user, dialog, choices.work_box, "Life limit")
    pick(user, dialog, choices.parent_box, ENGINE.component)
    tasks.selectRow(4)
    assert choices.parent_box.currentText() == OTHER_ENGINE.component
    pick(user, dialog, choices.parent_box, "Nothing")
    assert user.click(dialog, "Import") is None
    fleet = user.session.fleet
    assert {row.component for row in fleet.components if row.parent} == {DISC.component, REVIEW.component}
    assert fleet.settings(REVIEW.programme).repeat is None


def test_any_row_can_be_ticked_as_inside_an_assembly(engineer):
    dialog = engineer.at(ENGINE, "remove_part")
    engineer.click(dialog, "Other rows go with it…")
    inside = dialog.source.inside
    assert len(listed(inside)) == 5
    for name in (DISC.component, REVIEW.component):
        inside.item(listed(inside).index(name)).setCheckState(Qt.CheckState.Checked)
    assert engineer.save(dialog) is None
    assert (engineer.row(REVIEW).status, engineer.row(SPAR).status) == ("action", "ok")


def test_an_overhaul_is_called_one_and_is_never_marked_clear(engineer):
    engineer.workspace.show_place(ENGINE)
    engineer.settle()
    assert engineer.due.component.verdict.answer.text() == "Overhaul within 1,000.0 h"
    assert "Overhaul is due at 10,000.0 h" in engineer.due.component.why.toPlainText()
    places = [SPAR, ENGINE]
    dialog = ResultsDialog(engineer.workspace, engineer.session, engineer.session.current, places, places)
    dialog.open()
    engineer.click(dialog, "Mark the blank rows clear")
    assert [dialog.grid.text(at, "finding").lower() for at in (0, 1)] == ["clear", ""]
    dialog.accept()


def test_a_programme_on_no_aircraft_is_named_over_the_list(engineer):
    assert not engineer.due.unapplied.isVisible()
    engineer.add(programme(name="AD 26-01", repeat={"hours": 100}))
    assert "AD 26-01 is on no aircraft" in engineer.due.unapplied.text()
    engineer.due.unapplied.linkActivated.emit("remedy")
    assert engineer.dialog.form.text("programme") == "AD 26-01"
    engineer.click(engineer.dialog, "Cancel")
    engineer.add(component("rib", "XX-AAA", "AD 26-01"))
    engineer.workspace.show_place(SPAR)
    engineer.settle()
    assert not engineer.due.unapplied.isVisible()


def test_a_wear_row_with_no_reading_offers_to_record_one(engineer):
    wear = programme(name="Pin", method="wear", clock="cycles", unit="mm", limit_value=9, limit_is="maximum", risk=0.05)
    engineer.add(wear, component("brake", "XX-AAA", "Pin", not_known="both"))
    engineer.workspace.show_place(Place("XX-AAA", "brake", "Pin"))
    engineer.settle()
    assert engineer.click(engineer.due.component, "Record a reading…").chooser.place.component == "brake"


@pytest.mark.parametrize(("hours", "is_dated"), [("", True), ("9001", False)])
def test_not_flown_since_dates_the_totals_unless_they_are_then_changed(engineer, hours, is_dated):
    (old,) = engineer.session.fleet.aircraft
    engineer.session.perform(lambda _: Edit("Backdate", altered([old], as_of=ago(9))))
    dialog = engineer.at(SPAR, "record")
    engineer.click(dialog, "Not flown since")
    engineer.fill(dialog.when, **{"hours": hours} if hours else {})
    engineer.fill(dialog.form, finding="clear")
    assert engineer.save(dialog) is None
    assert (engineer.session.fleet.aircraft.named("XX-AAA").as_of == date.today()) == is_dated


def test_words_that_were_not_understood_are_cleared_only_beside_the_rule(engineer):
    row = engineer.session.fleet.component(SPAR)
    engineer.session.perform(
        lambda _: Edit("Mark", altered([row], unread_limit="3000 <b>per AMM", remarks="Left side"))
    )
    engineer.workspace.show_place(SPAR)
    engineer.settle()
    assert engineer.due.component.remarks.text() == "Remarks: Left side"
    question = engineer.click(engineer.due.component, "Check the words against the rule…")
    assert "3000 <b>per AMM" in question.text()
    assert "Inspect every 3,000 cycles." in question.text()
    assert engineer.row(SPAR).status == "no-data"
    assert engineer.click(question, "Yes, they do") is None
    assert engineer.row(SPAR).status == "ok"


def test_the_notes_on_a_sheet_wait_beside_its_columns(user, tmp_path, save_to):
    save_to("north.fleet")
    dialog = drop(user, tmp_path / "status.csv", SHEET.replace(",8000,9000,", ",9800,9000,"))
    assert "9,800.0 h is above the sheet's present 9,000.0 h" in dialog.outcomes.too_high.text()
    assert not dialog.problems.isVisible()
    dialog.outcomes.notes.click()
    assert dialog.problems.isVisible()
    dialog.reject()


def test_a_new_programme_keeps_the_work_that_was_read_back(engineer):
    dialog = engineer.do("new_programme")
    engineer.fill(dialog.form, name="Starter overhaul", repeat__hours="1000")
    engineer.settle()
    assert dialog.sentence.text() == "Overhaul every 1,000 hours."
    engineer.click(engineer.save(dialog), "Cancel")
    assert engineer.session.fleet.settings("Starter overhaul").work == "overhaul"


def record_a_size(engineer, size):
    dialog = engineer.at(SPAR, "record")
    engineer.fill(dialog.form, value=size)
    assert engineer.save(dialog) is None
    return engineer.last_record(SPAR)


def test_the_first_size_gives_the_programme_its_unit_and_undo_takes_both_back(engineer):
    assert record_a_size(engineer, "14 mm").remarks == ""
    assert engineer.cells(engineer.due.component.records.grid, "Result")[0] == ("Found, 14 mm",)
    assert record_a_size(engineer, "1 in").value == pytest.approx(25.4)
    for _ in range(2):
        engineer.give_reason(engineer.do("undo"))
    assert engineer.session.fleet.settings_of(SPAR.programme).measure_unit == ""


def test_a_unit_is_not_laid_on_earlier_sizes_that_had_none(engineer):
    record_a_size(engineer, "0.5")
    record = record_a_size(engineer, "14 mm")
    assert (record.finding, record.value, record.remarks) == ("found", 14, "Size in mm.")
    assert engineer.session.fleet.settings_of(SPAR.programme).measure_unit == ""


@pytest.mark.parametrize("task", ["fit_part", "results"])
def test_a_new_batterys_label_holds_if_it_is_earlier(engineer, task):
    battery = Place("XX-AAA", "ELT", "Battery")
    engineer.add(programme(name="Battery", repeat={"years": 5}, work="replace"), component("ELT", "XX-AAA", "Battery"))
    if task == "results":
        dialog = ResultsDialog(engineer.workspace, engineer.session, engineer.session.current, [battery])
        dialog.open()
        engineer.write(dialog.grid, 0, action="replace", condition="new", next_due_on=str(ago(-900)))
    else:
        dialog = engineer.at(battery, task)
        engineer.fill(dialog.incoming.form, condition="New", next_due_on=str(ago(-900)))
    assert engineer.save(dialog) is None
    assert (engineer.row(battery).status, engineer.row(battery).due_calendar) == ("ok", ago(-900))


def test_the_next_visit_is_the_date_typed_or_is_refused(engineer):
    choices = engineer.do("report").choices
    for typed in (engineer.day(66), "soon"):
        engineer.type(choices.next_visit, typed)
        choices.next_visit.editingFinished.emit()
        assert (choices.options().next_visit, choices.next_visit.text()) == (ago(-66), engineer.day(66))
    assert engineer.dismiss().startswith("Next visit:")
    engineer.click(engineer.dialog, "Close")


def test_a_row_that_lacks_data_shows_only_the_most_that_can_remain(engineer):
    row = engineer.session.fleet.component(SPAR)
    engineer.session.perform(lambda _: Edit("Mark", altered([row], unread_limit="or at engine change")))
    engineer.settle()
    assert ("No data", "≤ 2,000 cyc", "") in engineer.cells(engineer.due.table, "Status", "Remaining", "Used")


TWIN = f"""Reg: XX-AAB,TTAF: 9000,As of: {ago(0)}
Item no,Description,Pos,P/N,S/N,Interval Hrs,Life limit hours,Last done Hrs,Installed hours,Part of
1,Engine overhaul,LH,PT6,E1,3600,,8000,,
2,Hot section inspection,LH,PT6,E1,1800,,8000,,
3,Disc,LH,D,D1,,9000,,8000,E1
4,Engine overhaul,RH,PT6,E2,3600,,8000,,
"""
LEFT, HOT = Place("XX-AAB", "Engine overhaul [LH]", "Engine overhaul"), Place("XX-AAB", *["Hot section inspection"] * 2)


@pytest.fixture
def twin(user, qtbot, tmp_path, save_to):
    save_to("north.fleet")
    assert user.click(drop(user, tmp_path / "status.csv", TWIN), "Import") is None
    return Engineer(user.window, qtbot)


def test_the_side_shows_in_the_list_and_an_engine_is_in_the_tree_once(twin):
    assert [twin.row(place).title for place in (LEFT, HOT)] == [LEFT.component, "Hot section inspection, LH"]
    twin.type(twin.due.search, "lh")
    twin.settle()
    assert len(twin.due.model.rows) == 3
    twin.workspace.show_aircraft("XX-AAB")
    twin.settle()
    names = [name for (name,) in twin.cells(twin.workspace.current_page.tree, "Part")]
    assert sorted(names) == ["Disc", "Engine overhaul", LEFT.component, "Engine overhaul [RH]", HOT.component]


@pytest.mark.parametrize("at_once", [True, False])
def test_a_used_engines_other_tasks_are_asked_about_before_its_parts(twin, at_once):
    dialog = twin.at(LEFT, "fit_part")
    twin.fill(dialog.incoming.form, serial="E9", condition="Used", prior_hours="9000")
    dialog.incoming.more.setChecked(True)
    assert not dialog.incoming.history.editors["inspected_hours"].isVisible()
    twin.fill(dialog.incoming.history, overhauled_hours="6000")
    earlier = twin.save(dialog)
    if not at_once:
        assert twin.click(twin.click(earlier, "Cancel"), "Cancel") is None
        assert twin.row(HOT).status == "overdue"
        twin.workspace.show_place(HOT)
        twin.settle()
        earlier = twin.click(twin.due.component, "Enter when it was last done…")
    twin.write(earlier.grid, 0, inspected_hours="7300")
    following = twin.save(earlier)
    if at_once:
        assert isinstance(following, CarriedPartsDialog)
        twin.click(following, "Cancel")
    assert [(twin.row(it).due_hours, twin.row(it).serial) for it in (LEFT, HOT)] == [(9600, "E9"), (9100, "E9")]
    assert twin.row(HOT).status != "no-data"


def test_the_import_asks_whose_time_each_engines_rows_are_in(user, tmp_path, save_to):
    save_to("north.fleet")
    engines = "".join(f"{side} ENGINE TSN 9500,,\n{side} overhaul,3600 h,8000\n" for side in ("LH", "RH"))
    dialog = drop(user, tmp_path / "status.csv", f"Reg: XX-AAB,TTAF: 9000,As of: {ago(0)}\n{HEADER}{engines}")
    assert user.cells(dialog.outcomes.tasks, "Status") == [("No data",)] * 2
    for answer in ("Its own time", "The aircraft's"):
        settled(user, user.click(dialog, answer))
    assert user.cells(dialog.outcomes.tasks, "Status", "Next due") == [("OK", "11,100.0 h"), ("OK", "11,600.0 h")]
    assert not dialog.outcomes.choices.whose_time.isVisible()
    dialog.reject()


def test_an_imported_directive_is_not_given_a_tolerance_or_extended_unasked(engineer):
    dialog = engineer.at(SPAR, "extend")
    assert any("A directive has no tolerance" in it.text() for it in dialog.findChildren(QLabel))
    engineer.click(dialog, "Cancel")
    dialog = engineer.at(SPAR, "change_programme")
    engineer.fill(dialog.form, tolerance__cycles="100")
    question = engineer.save(dialog)
    assert "only its authority can extend" in question.text()
    assert engineer.click(question, "Yes, save it") is None
    dialog = engineer.at(SPAR, "extend")
    engineer.fill(dialog.remarks, remarks="Parts on order")
    engineer.fill(dialog.signature, inspector="Stamp 4")
    question = engineer.save(dialog)
    assert "only its authority can extend" in question.text()
    engineer.click(question, "Cancel")
    dialog.accept()


def test_after_a_grid_of_results_the_rows_left_blank_are_named(engineer):
    engineer.due.table.selectAll()
    dialog = engineer.do("record")
    engineer.write(dialog.grid, dialog.listed.index(SPAR), finding="clear")
    assert engineer.save(dialog) is None
    assert "Nothing was recorded for" in engineer.due.news.text()


def test_remarks_may_be_of_an_earlier_part_once_it_is_changed(engineer):
    dialog = engineer.at(IMPELLER, "fit_part")
    engineer.fill(dialog.incoming.form, serial="D9", condition="New")
    assert engineer.save(dialog) is None
    assert engineer.due.component.remarks.text() == "Remarks, perhaps of an earlier part: Scrap at 8000 cyc"


def verdict_at(engineer, place):
    engineer.workspace.show_place(place)
    engineer.settle()
    return engineer.due.component.verdict


def test_the_remedy_for_a_new_wear_programme_opens_at_its_first_interval(engineer):
    pin = Place("XX-AAA", "LH brake", "Pin")
    wear = programme("wear", "Pin", clock="cycles", risk=0.02, unit="mm", new_value=30, limit_value=2)
    engineer.add(wear, component(pin.component, pin.aircraft, pin.programme))
    engineer.add(inspection(9000, "reading", pin.component, pin.aircraft, "Pin", date.today(), cycles=10000, value=20))
    dialog = engineer.click(verdict_at(engineer, pin), "Give the programme a first interval…")
    box = dialog.form.editors["first_interval"].input
    engineer.qtbot.waitUntil(lambda: not box.visibleRegion().isEmpty())
    assert dialog.focusWidget() is box
    assert dialog.sentence.text().startswith("Readings fall from 30 mm when new to a minimum of 2 mm.")


def test_a_row_that_the_sheet_calls_not_applicable_offers_to_be_marked_so(engineer):
    flap = Place("XX-AAA", "Flap", "P")
    engineer.add(programme(), component("Flap", "XX-AAA", unread_limit="N/A by S/N"))
    dialog = engineer.click(verdict_at(engineer, flap), "If it does not apply, mark it so…")
    engineer.type(dialog.reason, "By serial")
    assert dialog.windowTitle() == "Mark as not applicable"
    assert engineer.save(dialog) is None


def test_a_row_that_is_overdue_only_by_forecast_shows_no_time_in_hand(engineer):
    plane = engineer.session.fleet.aircraft.named("XX-AAA")
    old = {"as_of": date.today() - timedelta(200), "hours_per_day": 8.0}
    engineer.session.perform(lambda _: Edit("Change", altered([plane], **old)))
    engineer.workspace.show_place(ENGINE)
    engineer.settle()
    assert (ENGINE.component, "Overdue", "likely none") in engineer.cells(
        engineer.due.table, "Component", "Status", "Remaining"
    )


def test_a_task_with_only_a_stated_due_point_can_be_marked_clear_and_a_part_number_typed(engineer):
    once = Place("XX-AAA", "Rib", "P")
    engineer.add(programme(), component("Rib", "XX-AAA", next_due_hours=9010.0))
    places = [once, DISC]
    dialog = ResultsDialog(engineer.workspace, engineer.session, engineer.session.current, places, places)
    dialog.open()
    engineer.write(dialog.grid, 1, action="replace", new_serial="D7", new_part_number="3013-11", condition="new")
    engineer.click(dialog, "Mark the blank rows clear")
    assert engineer.save(dialog) is None
    assert (engineer.last_record(once).finding, engineer.row(DISC).part_number) == ("clear", "3013-11")


@pytest.mark.parametrize(("stated", "bars"), [(12500.0, 1), (11500.0, 2)])
def test_a_stated_due_point_is_drawn_as_a_limit_only_if_it_holds(engineer, stated, bars):
    edit = Edit("Change", altered([engineer.last_record(SPAR)], next_due_cycles=stated), "Why")
    engineer.session.perform(lambda _: edit)
    assert engineer.dialog is None
    assert len(explain.bars(engineer.session.current, SPAR)) == bars


def test_a_programme_with_no_limit_yet_previews_no_row_as_ok(engineer):
    dialog = engineer.do("new_programme")
    assert engineer.cells(dialog.due_points, "Status") == []
    engineer.fill(dialog.form, repeat__hours="500")
    engineer.settle()
    assert len(engineer.cells(dialog.due_points, "Status")) == 1


def test_due_soon_is_chosen_in_days(engineer):
    dialog = engineer.do("choose_soon")
    QTest.keyClicks(dialog.days, "45")
    assert engineer.enter(dialog) is None
    assert engineer.session.current.options.soon == 45


def test_components_are_not_copied_to_their_own_aircraft(engineer):
    engineer.add(aircraft("XX-AAB"))
    dialog = engineer.at(SPAR, "copy_components")
    engineer.click(dialog, "Tick all")
    assert dialog.aircraft.ticked() == ["XX-AAB"]


def test_a_grace_says_that_it_counts_from_older_totals_and_asks_for_the_days_own(engineer):
    beam, on = Place("XX-AAA", "Beam", "AD"), date.today() - timedelta(10)
    directive = programme(name="AD", first={"cycles": 9500}, grace={"cycles": 50}, effective_on=on)
    engineer.add(directive, component("Beam", "XX-AAA", "AD"))
    assert (engineer.row(beam).status, engineer.row(beam).due_cycles) == ("overdue", 9500)
    assert "counts from the last totals before" in engineer.row(beam).note
    dialog = engineer.click(verdict_at(engineer, beam), f"Enter the totals of {engineer.day(-10)}, for its grace…")
    engineer.write(dialog.grid, 0, cycles="10010")
    question = engineer.save(dialog)
    assert "10,010 cyc is above its later 10,000 cyc" in question.text()
    engineer.click(question, "Cancel")
    engineer.write(dialog.grid, 0, hours="8975", cycles="9970")
    assert engineer.save(dialog) is None
    assert engineer.row(beam).due_cycles == 10020
    assert not verdict_at(engineer, beam).link.isVisible()


def test_a_row_made_overdue_by_a_slip_elsewhere_leads_to_that_record(engineer):
    engineer.add(inspection(10500, "clear", *SPAR[1::-1], SPAR.programme, date.today() - timedelta(20), cycles=9900))
    verdict = verdict_at(engineer, ENGINE)
    assert f"10,500.0 h, from a record of {SPAR.component}" in verdict.grounds.text()
    engineer.click(verdict, "Check that record")
    assert engineer.due.selected_place == SPAR


def test_enter_after_typing_at_an_open_list_only_chooses(engineer):
    dialog = engineer.at(SPAR, "record")
    action = dialog.form.editors["action"]
    action.showPopup()
    QTest.keyClick(action.view(), "r")
    QTest.keyClicks(action, "epa")
    assert engineer.enter(action) is dialog
    assert dialog.form.text("action") == "repair"
    assert engineer.enter(action) is None


def test_a_part_of_unknown_age_is_not_said_to_have_reached_a_total(engineer):
    dialog = engineer.at(DISC, "fit_part")
    engineer.fill(dialog.incoming.form, serial="D8", condition="Of unknown", next_due_on="Mar 2031")
    assert engineer.save(dialog) is None
    assert engineer.row(DISC).notes[0] == "The part's cycles are unknown, so it is taken as past its retirement limit."
    assert engineer.last_record(DISC).next_due_on == date(2031, 3, 1)


def test_a_tenth_of_the_repeat_is_filled_in_on_request(engineer):
    oil = Place("XX-AAA", "Oil", "P")
    engineer.add(programme(repeat={"hours": 150, "months": 12}), component("Oil", "XX-AAA"))
    asking = engineer.click(engineer.at(oil, "extend"), "Give it a tolerance…")
    engineer.click(asking, "Fill in 10% of the repeat")
    engineer.save(asking)
    assert engineer.session.fleet.settings_of("P").tolerance.sizes == {"hours": 15, "days": 36}


def test_the_news_of_a_record_goes_when_the_page_is_turned(engineer):
    record_a_size(engineer, "2 mm")
    assert engineer.due.news.isVisible()
    for page in (0, 1):
        engineer.workspace.show_page_number(page)
    assert not engineer.due.news.isVisible()


def test_a_crack_offers_its_repair(engineer):
    record_a_size(engineer, "2 mm")
    assert "Record its repair…" in engineer.entries(engineer.due.row_menu())
    dialog = engineer.click(verdict_at(engineer, SPAR), "Record its repair…")
    assert engineer.save(dialog) is None
    assert (engineer.last_record(SPAR).action, engineer.row(SPAR).status) == ("repair", "ok")


def test_work_that_was_done_late_is_said_to_be(engineer):
    oil = Place("XX-AAA", "Oil", "P")
    engineer.add(programme(), component("Oil", "XX-AAA", next_due_hours=8997.1))
    engineer.workspace.show_place(oil)
    engineer.due.table.selectAll()
    dialog = engineer.do("record")
    assert dialog.grid.is_open(0, "next_due_on")
    for row in map(dialog.listed.index, (oil, SPAR)):
        engineer.write(dialog.grid, row, finding="clear")
    assert engineer.save(dialog) is None
    assert "Done after its due point: Oil, by 2.9 h." in engineer.due.news.text()


def test_undoing_the_first_import_leaves_the_window_its_size(engineer):
    engineer.window.resize(1300, 600)
    for page in range(4):
        engineer.workspace.show_page_number(page)
        engineer.settle()
        size = engineer.window.size()
        engineer.give_reason(engineer.do("undo"))
        assert not engineer.session.fleet.components.groups
        engineer.do("redo")
        assert engineer.window.size() == size


@pytest.mark.parametrize("engine", ["Overhaul [ENGINE 3]", "Hot section insp. ENG 3"])
def test_an_engine_that_its_sheet_never_names_as_one_still_offers_its_discs(engineer, engine):
    plane = aircraft("XX-AAB")
    rows = (component(name, "XX-AAB") for name in (engine, "HPT disc [ENGINE 3]", "HPT disc [ENGINE 4]"))
    engineer.add(programme(repeat={"hours": 4000}), plane, *rows)
    dialog = engineer.at(Place("XX-AAB", engine, "P"), "remove_part")
    assert listed(dialog.source.inside) == ["HPT disc [ENGINE 3]"]


def test_a_place_stays_selected_when_its_part_was_found_by_serial_and_removed(engineer):
    engineer.workspace.show_place(DISC)
    engineer.type(engineer.due.search, "D1")
    engineer.settle()
    assert engineer.save(engineer.do("remove_part")) is None
    assert engineer.due.selected_place == DISC


def test_a_result_typed_in_the_wrong_column_is_refused_and_not_dropped(engineer):
    dialog = ResultsDialog(engineer.workspace, engineer.session, engineer.session.current, [SPAR, ENGINE])
    dialog.open()
    engineer.write(dialog.grid, 0, finding="clear")
    engineer.write(dialog.grid, 1, technique="0.6")
    assert f"{ENGINE.component}, Finding" in engineer.refusal(dialog)
    dialog.accept()


def test_a_task_is_found_and_shown_by_its_number(engineer):
    oil = Place("XX-AAA", "Oil", "P")
    engineer.add(programme(repeat={"hours": 50}), component("Oil", "XX-AAA", task_number="ZL-A"))
    engineer.workspace.show_place(SPAR)
    engineer.type(engineer.due.search, "zl-a")
    engineer.settle()
    assert (engineer.due.selected_place, engineer.due.component.papers.text()) == (oil, "P · Task ZL-A")


def test_applying_a_directive_asks_for_the_totals_of_its_effective_date(engineer):
    engineer.add(programme(name="AD", grace={"cycles": 50}, effective_on=date.today() - timedelta(10)))
    engineer.workspace.show_page(ProgrammesPage).select("AD")
    dialog = engineer.save(engineer.do("apply_programme"))
    for shortcut in ("The rest are fitted since new", "The rest were never done"):
        engineer.click(dialog, shortcut)
    asking = engineer.save(dialog)
    engineer.write(asking.grid, 0, cycles="9980")
    assert engineer.save(asking) is None
    assert engineer.row(Place("XX-AAA", "AD", "AD")).due_cycles == 10030


@pytest.fixture
def exchange(engineer):
    """The results grid, with a gear leg being changed."""
    leg = programme(name="Leg", repeat={"cycles": 8000, "months": 72}, work="overhaul")
    engineer.add(leg, component("Leg", "XX-AAA", "Leg", serial="L1"))
    engineer.workspace.show_place(LEG)
    engineer.due.table.selectAll()
    dialog = engineer.do("record")
    engineer.write(dialog.grid, dialog.listed.index(LEG), action="replace", new_serial="L2")
    return dialog


def test_a_part_with_nothing_left_holds_the_aircraft(engineer, exchange):
    engineer.write(exchange.grid, exchange.listed.index(LEG), condition="age unknown")
    assert engineer.save(exchange) is None
    assert "Fly on" not in engineer.due.news.text()
    assert engineer.due.component.verdict.answer.text() == "Overhaul before flight"
    assert overview(engineer.session.current)[0].is_held
    fleet = engineer.workspace.show_page(FleetPage)
    engineer.settle()
    fleet.held.click()
    engineer.settle()
    assert ("Leg",) in engineer.cells(engineer.due.table, "Component")


def test_an_overhauled_exchange_unit_has_its_cycles_and_needs_its_calendar_limit(engineer, exchange):
    engineer.write(exchange.grid, at := exchange.listed.index(LEG), condition="overhauled")
    assert "Expires on: give the day" in engineer.refusal(exchange)
    engineer.write(exchange.grid, at, next_due_on=engineer.day(2000))
    assert engineer.save(exchange) is None
    row = engineer.row(LEG)
    assert (row.status, row.serial, row.due_cycles) == ("ok", "L2", 18000)
    assert row.due_calendar == date.today() + timedelta(2000)


def test_an_apus_hot_section_is_not_taken_for_an_engine(engineer):
    rows = (component(name, "XX-AAB") for name in ("APU hot section", "Borescope #1 eng", "HPT disk", "Brake disc"))
    engineer.add(programme(repeat={"hours": 4000}), aircraft("XX-AAB"), *rows)
    assert likely_parents(engineer.session.current, "XX-AAB") == {"HPT disk": {"Borescope #1 eng"}}


@pytest.mark.parametrize(
    ("cells", "cause"),
    [({}, "the action must be replace"), ({"action": "replace"}, "no overhaul renews a life")],
)
def test_an_incoming_disc_is_refused_for_what_is_really_wrong(engineer, cells, cause):
    dialog = ResultsDialog(engineer.workspace, engineer.session, engineer.session.current, [DISC])
    dialog.open()
    engineer.write(dialog.grid, 0, new_serial="D7", condition="overhauled", **cells)
    assert cause in engineer.refusal(dialog)
    dialog.accept()


def test_an_engine_that_no_row_stands_for_can_be_added_and_then_changed_with_its_discs(engineer):
    dialog = engineer.at(DISC, "add_assembly")
    engineer.fill(dialog.form, component="Engine 3", serial="E3")
    assert engineer.refusal(dialog) == "Tick at least one row."
    dialog.inside.item(listed(dialog.inside).index(DISC.component)).setCheckState(Qt.CheckState.Checked)
    assert engineer.save(dialog) is None
    assert (engineer.row(DISC).status, engineer.row(DISC).due_cycles) == ("ok", 13000)
    dialog = engineer.do("fit_part")
    engineer.fill(dialog.incoming.form, serial="E9", condition="New")
    question = engineer.save(dialog)
    inside = engineer.click(question, "Yes, save it")  # The sheet's other engine rows stay.
    assert isinstance(inside, CarriedPartsDialog)
    assert engineer.row(DISC).status == "no-data"


def take_off_with_its_disc(engineer):
    dialog = engineer.at(ENGINE, "remove_part")
    dialog.source.inside.item(0).setCheckState(Qt.CheckState.Checked)
    assert engineer.save(dialog) is None


def fit_engine(engineer, serial, **more):
    dialog = engineer.at(ENGINE, "fit_part")
    engineer.fill(dialog.incoming.form, serial=serial, **more)
    return dialog


def test_a_disc_keeps_its_stated_life_when_its_engine_comes_off_and_goes_on_again(engineer):
    [row] = [it for it in engineer.session.fleet.components if Place.of(it) == DISC]
    engineer.session.perform(lambda _: Edit("Change", altered([row], next_due_cycles=10300.0)))
    assert engineer.row(DISC).due_cycles == 10300
    take_off_with_its_disc(engineer)
    assert engineer.save(fit_engine(engineer, "E1")) is None
    row = engineer.row(DISC)
    assert (row.serial, row.due_cycles, row.status) == ("D1", 10300, "ok")


def test_an_engine_whose_discs_were_just_entered_is_not_changed_again_at_the_same_moment(engineer):
    take_off_with_its_disc(engineer)
    inside = engineer.save(fit_engine(engineer, "E9", condition="New"))
    engineer.write(inside.grid, 0, serial="D9", prior_cycles="100")
    assert engineer.save(inside) is None
    assert "was fitted at this same date and totals" in engineer.refusal(fit_engine(engineer, "E1"))


def test_a_second_reading_at_the_same_totals_is_questioned(engineer):
    pin = Place("XX-AAA", "LH brake", "Pin")
    wear = programme("wear", "Pin", clock="cycles", risk=0.02, unit="mm", new_value=30, limit_value=1)
    engineer.add(wear, component(pin.component, pin.aircraft, pin.programme))
    engineer.add(inspection(9000, "reading", pin.component, pin.aircraft, "Pin", date.today(), cycles=10000, value=6.8))
    dialog = engineer.at(pin, "record")
    engineer.fill(dialog.form, value="1.6")
    assert "already has a reading of 6.8" in engineer.save(dialog).text()
