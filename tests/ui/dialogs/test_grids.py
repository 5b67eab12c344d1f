"""The results of a work pack, new totals and counters, each typed in a grid."""

from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from inspector_gui.common import words
from inspector_gui.fleet.records import Place
from tests.fleet.building import component, inspection, programme
from tests.ui.dialogs.small_fleet import DISC, OIL, SPAR, ago, on_b


def type_in(grid, text):
    """A tab is the Tab key."""
    for letter in text:
        target = grid.indexWidget(grid.currentIndex()) or grid
        if letter == "\t":
            QTest.keyClick(target, Qt.Key.Key_Tab)
            QApplication.processEvents()
        else:
            QTest.keyClicks(target, letter)


def print_pack(engineer, days):
    engineer.workspace.show_place(SPAR)
    engineer.window.tasks.report("work-pack")
    dialog = engineer.dialog
    dialog.choices.next_visit.setText(str(ago(-days)))
    engineer.settle()
    engineer.click(dialog, "Save PDF…")
    engineer.click(dialog, "Close")


def offers_to_mark_clear(dialog):
    return any("blank rows" in it.text() and it.isVisible() for it in dialog.findChildren(QPushButton))


def test_only_the_inspections_that_the_pack_issued_are_marked_clear(engineer, save_to):
    engineer.add(
        component("undated", "XX-A", "AD", not_known="both"),
        component("cracked", "XX-A", "AD"),
        inspection(990.0, "found", "cracked", "XX-A", "AD", ago(2)),
    )
    save_to("pack.pdf")
    print_pack(engineer, 70)
    engineer.add(component("added since", "XX-A", "AD"), inspection(1000.0, "clear", "oil", "XX-A", "Routine", ago(1)))
    dialog = engineer.save(engineer.at(SPAR, "record_work_pack"))
    assert {place.component for place in dialog.listed} == {"spar", "oil", "undated", "cracked", "disc", "added since"}
    engineer.click(dialog, "Mark the blank rows clear")
    assert [place for at, place in enumerate(dialog.listed) if dialog.grid.text(at, "finding")] == [SPAR]
    assert "counts hours" in engineer.refusal(dialog)
    engineer.write(dialog.totals, 0, hours="+8")
    assert engineer.save(dialog) is None
    assert (engineer.row(SPAR).due_hours, engineer.last_record(SPAR).serial) == (1508, "SA")

    print_pack(engineer, 20)
    dialog = engineer.at(OIL, "record_work_pack")
    assert "Choose the pack" in engineer.refusal(dialog)
    engineer.fill(dialog.form, pack="One that was not")
    assert not offers_to_mark_clear(engineer.save(dialog))


def test_selected_rows_are_no_pack_and_each_aircraft_has_its_own_totals(engineer):
    engineer.workspace.show_place(SPAR)
    engineer.due.table.selectAll()
    dialog = engineer.do("record")
    assert not offers_to_mark_clear(dialog)
    assert "No row has a result" in engineer.refusal(dialog)
    for name, hours in (("XX-A", "1003"), ("XX-B", "1007")):
        engineer.write(dialog.totals, dialog.totals.aircraft.index(name), hours=hours, cycles="+2")
    a, b, disc = map(dialog.listed.index, (SPAR, on_b(SPAR), DISC))
    engineer.write(dialog.grid, a, remarks="Deferred")
    assert "choose what was found" in engineer.refusal(dialog)
    for at in (a, b):
        engineer.write(dialog.grid, at, finding="clear")
    engineer.write(dialog.grid, disc, action="replace", new_serial="D9")
    assert "choose new, overhauled or age unknown" in engineer.refusal(dialog)
    engineer.write(dialog.grid, disc, condition="new")
    assert engineer.save(dialog) is None
    assert [engineer.row(it).due_text for it in (SPAR, on_b(SPAR), DISC)] == ["1,503.0 h", "1,507.0 h", "2,502 cyc"]


def test_tab_keeps_each_value_and_a_total_takes_what_was_flown(engineer):
    dialog = engineer.at(SPAR, "update_hours")
    grid = dialog.grid
    type_in(grid, "+11.5\t+4\t\t1020")
    assert [grid.text(0, name) for name in ("hours", "cycles", "on")] == ["1011.5", "504", words.day(date.today())]
    dialog.resize(300, dialog.height())
    grid.horizontalScrollBar().setValue(grid.horizontalScrollBar().maximum())
    assert grid.verticalHeader().isVisible() and grid.verticalHeaderItem(1).text() == "XX-B"
    assert engineer.save(dialog) is None
    a, b = engineer.session.current.logbooks.values()
    assert (a.totals, b.totals) == ({"hours": 1011.5, "cycles": 504}, {"hours": 1020, "cycles": 500})
    assert b.dates == {"hours": date.today(), "cycles": ago(1)}


def test_a_counter_is_defined_and_then_asked_for_wherever_hours_are(engineer):
    dialog = engineer.do("edit_counters")
    dialog.grid.paste("APU hours\t\nrin\tcycles = 2, lifts = 3")
    assert "'lifts' is no counter" in engineer.refusal(dialog)
    engineer.write(dialog.grid, 1, factors="cycles = 2")
    assert engineer.save(dialog) is None

    dialog = engineer.at(SPAR, "update_hours")
    assert [column.label for column in dialog.grid.columns[:4]] == ["Hours", "Cycles", "APU hours", "As of"]
    engineer.write(dialog.grid, 0, apu_hours="+5")
    assert "no earlier total" in engineer.refusal(dialog)
    engineer.write(dialog.grid, 0, apu_hours="1,300")
    assert engineer.save(dialog) is None

    dialog = engineer.do("new_programme")
    engineer.fill(dialog.form, name="APU")
    repeat = dialog.form.editors["repeat"]
    repeat.other_units.aboutToShow.emit()
    next(action for action in repeat.other_units.actions() if action.text() == "APU hours").trigger()
    engineer.fill(dialog.form, repeat__apu_hours="200")
    assert engineer.click(engineer.save(dialog), "Cancel") is None

    apu = Place("XX-A", "apu", "APU")
    engineer.add(component("apu", "XX-A", "APU"))
    dialog = engineer.at(apu, "record")
    assert dialog.when.text("apu_hours") == "1300"
    engineer.fill(dialog.form, action="replace")
    engineer.type(dialog.incoming.form.editors["condition"], "Used, and its age is k")
    engineer.fill(dialog.incoming.form, prior_apu_hours="150")
    assert engineer.save(dialog) is None
    assert engineer.row(apu).due_counters == (("apu_hours", 1350),)

    dialog = engineer.do("edit_counters")
    engineer.write(dialog.grid, 0, name="")
    assert "apu_hours" in engineer.refusal(dialog)


def test_a_technique_is_asked_for_where_it_decides_the_credit(engineer):
    beam = Place("XX-A", "beam", "Beam")
    cases = [{"technique": "HFEC", "repeat": {"hours": 900}}]
    engineer.add(
        programme(name="Beam", technique="LFEC", repeat={"hours": 300}, case=cases), component("beam", "XX-A", "Beam")
    )
    dialog = engineer.at(beam, "record")
    engineer.click(dialog, "Not flown since")
    engineer.fill(dialog.form, finding="clear")
    assert "LFEC or HFEC" in engineer.refusal(dialog)
    engineer.fill(dialog.form, technique="HFEC")
    assert engineer.save(dialog) is None
    assert engineer.row(beam).due_hours == 1900
