"""From a hangar's status sheet to a due list, in the window."""

from datetime import date, timedelta

from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QFocusEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.importing.books import write_book
from tests.report.paper import text_of

HEADER = "Task,Interval,Last done hours\n"


def ago(days):
    return date.today() - timedelta(days)


def settled(user, dialog):
    user.qtbot.waitUntil(lambda: not dialog.is_busy, timeout=60_000)
    return dialog


def drop(user, path, text=None):
    """On the window, as from a file manager. Returns the import dialog."""
    if text is not None:
        path.write_text(text, encoding="utf-8")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))
    return settled(user, user.dialog)


def answer(user, dialog, box, text):
    user.type(box, text)
    assert not dialog.import_button.isEnabled()
    QTest.keyClick(box, Qt.Key.Key_Return)
    assert settled(user, dialog).isVisible()


def test_from_the_start_page_and_a_status_workbook_to_a_printed_due_list(user, tmp_path, save_to):
    rows = [
        ["Maintenance status"],
        ["ATA", "Description", "Interval", "Last done", "", "Next due", "", "Remaining"],
        ["", "", "", "Date", "Hrs", "Date", "Hrs", ""],
        ["05", "Oil <b>change", "100 FH", ago(20), 5400.0, "", 5500.0, 70.0],
        ["32", "Gear check", "500 FH", ago(200), 5100.0, "", 5700.0, 270.0],
        ["25", "Beacon battery", "365 days", ago(400), "", ago(35), "", ""],
    ]
    save_to("north.fleet")
    dialog = drop(user, write_book(tmp_path / "status.xlsx", {"Sheet1": rows}))
    assert not dialog.import_button.isEnabled()

    (which,) = dialog.aircraft.names.values()
    answer(user, dialog, which, "XX-NEW")
    figures = dialog.aircraft.figures["XX-NEW"]
    answer(user, dialog, figures["hours"], "54x0")
    assert "Total hours of XX-NEW: '54x0' is not a number" in dialog.aircraft.fault.text()
    assert not dialog.import_button.isEnabled()
    for name, text in (("hours", "5430"), ("as_of", "today"), ("hours_per_day", "5")):
        answer(user, dialog, figures[name], text)

    tasks = dialog.outcomes.tasks
    assert tasks.isVisible()
    assert user.cells(tasks, "Status", "Task", "Limit", "Next due") == [
        ("Due soon", "Oil <b>change", "100 hours", "5,500.0 h"),
        ("OK", "Gear check", "500 hours", "5,600.0 h"),
        ("Overdue", "Beacon battery", "365 days", user.day(-35)),
    ]
    differences = user.cells(dialog.outcomes.differences, "Row", "Task", "The sheet has", "We find", "Apart by")
    assert differences == [("5", "Gear check", "5,700.0 h", "5,600.0 h", "100.0 h")]
    assert user.click(dialog, "Import") is None
    assert user.workspace.current_page is user.due

    pdf = save_to("due.pdf")
    user.click(user.do("report"), "Save PDF…")
    text = text_of(pdf.read_bytes())
    for expected in ("XX-NEW", "Oil <b>change", "5,500.0 h", user.day(14), "5,600.0 h", "Overdue", user.day(-35)):
        assert expected in text


def test_a_longer_limit_is_shown_and_needs_a_reason_that_the_history_keeps(user, tmp_path, save_to):
    title = f"Reg: XX-NEW,TTAF: 5430,As of: {ago(0)}\n"
    save_to("north.fleet")
    user.click(drop(user, tmp_path / "status.csv", f"{title}{HEADER}Oil,100 h,5400\n"), "Import")
    dialog = drop(user, tmp_path / "status.csv", f"{title}{HEADER}Oil,150 h,5400\n")
    assert dialog.outcomes.later.isVisible()
    assert user.cells(dialog.outcomes.later, "Before", "After") == [("due at 5,500.0 h", "due at 5,550.0 h")]
    assert not dialog.import_button.isEnabled()
    user.type(dialog.reason, "Revision 12")
    assert user.click(dialog, "Import") is None
    assert user.session.fleet.settings("Oil").repeat.hours == 150
    assert [entry.reason for entry in user.session.file.history(search="revision")] == ["Revision 12"]

    out = save_to("out.xlsx")
    user.do("export_status_sheet")
    dialog = drop(user, out)
    assert dialog.summary.text().startswith("Nothing to add or change")
    dialog.reject()


def test_columns_mapped_by_hand_are_remembered_for_next_months_sheet(user, tmp_path, save_to):
    def sheet(hours, done):
        return f"Reg:,XX-NEW,TTAF:,{hours},As of:,{ago(5500 - hours)}\nArbeit,Alle,Zuletzt\nÖl,100 h,{done}\n"

    save_to("north.fleet")
    dialog = drop(user, tmp_path / "March.csv", sheet(5430, 5400))
    pane = dialog.pane
    user.type(pane.table_box, "Status")
    for position, label in enumerate(("Task (required)", "Interval, in any unit", "Last done hours")):
        settled(user, dialog)
        pane.preview.setCurrentIndex(pane.preview.model().index(0, position))
        pane.column_box.setCurrentText(label)
        pane.column_box.activated.emit(pane.column_box.currentIndex())
    assert settled(user, dialog).pane.isVisible()
    user.click(dialog, "Import")

    dialog = drop(user, tmp_path / "May.csv", sheet(5495, 5490))
    assert "as you chose last time" in dialog.summary.text()
    assert user.cells(dialog.outcomes.tasks, "Task", "Next due", "Change") == [("Öl", "5,590.0 h", "Work added")]
    dialog.reject()


def test_a_column_that_is_not_read_is_named_and_mapping_it_holds_for_sheets_alike(user, tmp_path, save_to):
    def sheet(name):
        return f"Reg:,{name},TTAF:,5430,As of:,{ago(0)}\nTask,Interval,Zuletzt,Next due\nOil,100 h,5400,5520\n"

    save_to("north.fleet")
    (other := tmp_path / "b.csv").write_text(sheet("XX-BBB"), encoding="utf-8")
    dialog = drop(user, tmp_path / "a.csv", sheet("XX-AAA"))
    dialog.add([other])
    assert settled(user, dialog).outcomes.unread.text().startswith("Not read: Zuletzt.")
    pane = dialog.pane
    dialog.outcomes.unread.linkActivated.emit("remedy")
    assert (pane.isVisible(), pane.preview.currentIndex().column()) == (True, 2)
    pane.column_box.setCurrentText("Last done hours")
    pane.column_box.activated.emit(pane.column_box.currentIndex())
    assert user.cells(settled(user, dialog).outcomes.tasks, "Next due") == [("5,500.0 h",)] * 2
    assert dialog.outcomes.unread.isHidden()
    dialog.reject()


def test_every_row_under_an_engines_heading_is_offered_as_inside_it(user, tmp_path, save_to):
    save_to("north.fleet")
    rows = "ENGINE (all)\nEngine O/H,3600 h,5000\nBleed valve,400 h,5300\nProp overhaul,4000 h,5000\n"
    dialog = drop(user, tmp_path / "a.csv", f"Reg:,XX-NEW,TTAF:,5430,As of:,{ago(0)}\nTask,Interval,Last done\n{rows}")
    assert user.cells(dialog.outcomes.tasks, "Part of") == [("",), ("? Engine O/H",), ("",)]
    dialog.reject()


def test_the_notes_do_not_turn_the_page_merely_by_taking_the_focus(user, tmp_path, save_to):
    save_to("north.fleet")
    rows = "Task,Interval,Last done,Zone\nOil,100 h,5400,A\n"
    dialog = drop(user, tmp_path / "a.csv", f"Reg:,XX-NEW,TTAF:,5430,As of:,{ago(0)}\n{rows}")
    QApplication.sendEvent(dialog.problems, QFocusEvent(QEvent.Type.FocusIn, Qt.FocusReason.TabFocusReason))
    assert dialog.problems.currentIndex().row() == 0
    assert not dialog.outcomes.is_showing_columns
    dialog.reject()
