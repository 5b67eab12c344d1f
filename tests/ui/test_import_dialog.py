"""The import dialog, driven as a user would."""

import os
import threading
from datetime import date

import pytest

from inspector_gui.ui import widgets

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QMimeData, QPointF, QSettings, Qt, QUrl
from PySide6.QtGui import QDropEvent, QTextDocumentFragment
from PySide6.QtWidgets import QAbstractItemView, QApplication, QComboBox, QDialog, QFileDialog, QPushButton

from inspector_gui.common.progress import Cancelled, checkpoint
from inspector_gui.fleet.snapshot import Fleet
from inspector_gui.ui.importing import review as import_review
from inspector_gui.ui.importing.dialog import ImportDialog
from tests.importing.books import typed, write_book
from tests.importing.hangar import PROGRAMMES, TIDY, contents, imported, write_folder

MESSY_LOG = [
    ["North hangar: inspection log"],
    [],
    ["Remarks", "TAIL ", "Bay", "Part", "Kontrolle", "FH", "Landings", "Result", "Size (in)", "Action", "Inspected by"],
    [
        "Panel off; cleaned, refitted",
        "xx-aaa",
        1,
        "LH spar cap",
        "31 Jan 2025",
        "16000:30",
        14000,
        "NDF",
        "",
        "",
        "Müller",
    ],
    [],
    ["", "XX-AAA", 2, "Rudder hinge", "02/06/2025", "17 000", 15000, "Satisfactory", "-", "nil", "Müller"],
    ["Stop drilled", "XX-AAB", 1, "LH spar cap", "02/06/2025", 8000, 6000, "Cracked", "0,3", "Repaired", "Jones"],
    ["Page 1 of 1"],
]


@pytest.fixture
def tidy_fleet(tmp_path):
    return imported(write_folder(tmp_path / "tidy"))


@pytest.fixture
def opened(qtbot, tmp_path, monkeypatch):
    for module in (widgets, import_review):
        monkeypatch.setattr(module, "QSettings", lambda: QSettings(str(tmp_path / "ini"), QSettings.Format.IniFormat))
    dialogs = []

    def open_dialog(*paths, fleet=None, pasted="", wait=True):
        dialogs.append(dialog := ImportDialog(None, fleet or Fleet(), paths, pasted))
        qtbot.addWidget(dialog)
        dialog.show()
        return settled(qtbot, dialog) if wait else dialog

    yield open_dialog
    for dialog in dialogs:
        dialog.reject()


def settled(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.is_busy, timeout=30_000)
    return dialog


def choose(qtbot, dialog, box, typed_words):
    assert box.isVisible()
    qtbot.keyClicks(box, typed_words)
    settled(qtbot, dialog)


def press(qtbot, dialog, words):
    (button,) = (one for one in dialog.findChildren(QPushButton) if one.text().replace("&", "").startswith(words))
    qtbot.keyClick(button, Qt.Key.Key_Space)
    settled(qtbot, dialog)


def row_of(view, row):
    return [view.model().index(row, column).data() for column in range(view.model().columnCount())]


@pytest.fixture
def messy_files(tmp_path):
    (tmp_path / "programmes.toml").write_text(PROGRAMMES, encoding="utf-16")
    sheets = {table: typed(table) for table in TIDY if table != "inspections"}
    book = write_book(tmp_path / "North.xlsx", {"Notes": [["Kept by planning"]], **sheets, "Log": MESSY_LOG})
    return book, tmp_path / "programmes.toml"


def answer_messy_questions(qtbot, dialog):
    dialog.pane.preview.setCurrentIndex(dialog.pane.preview.model().index(0, 4))
    choose(qtbot, dialog, dialog.pane.column_box, "Date")
    choose(qtbot, dialog, dialog.questions.boxes["date_order"], "Day")


def test_a_messy_workbook_gives_the_tidy_fleet(qtbot, opened, messy_files, tidy_fleet):
    dialog = opened(*messy_files)
    assert row_of(dialog.problems, 0)[:4] == ["Problem", "Log", "3", "date"]
    assert "--column" not in row_of(dialog.problems, 0)[4]
    assert not dialog.import_button.isEnabled()
    assert not dialog.questions.isVisible()

    answer_messy_questions(qtbot, dialog)
    assert row_of(dialog.pane.preview, 3)[4:10] == ["2 Jun 2025", "8000", "6000", "found", "7.62 mm", "repair"]
    assert dialog.summary.text().startswith("Adds 2 programmes, 2 aircraft")
    press(qtbot, dialog, "Import")
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert contents(Fleet().changed(dialog.edit.changes)) == contents(tidy_fleet)


def test_a_mapping_is_remembered_but_a_date_order_is_asked_again(qtbot, opened, messy_files):
    first = opened(*messy_files)
    answer_messy_questions(qtbot, first)
    press(qtbot, first, "Import")
    second = opened(*messy_files)
    assert row_of(second.problems, 0)[2:4] == ["6", "Kontrolle"]
    choose(qtbot, second, second.questions.boxes["date_order"], "Day")
    assert "as you chose last time" in second.summary.text()
    assert second.import_button.isEnabled()


def test_pasted_cells_with_unknown_headers(qtbot, opened):
    dialog = opened()
    QApplication.clipboard().setText("Kennzeichen\tStunden\nXX-AAA\t1.234\n")
    press(qtbot, dialog, "Paste")
    choose(qtbot, dialog, dialog.pane.table_box, "Aircraft")
    choose(qtbot, dialog, dialog.pane.column_box, "Registration")
    qtbot.keyClick(dialog.pane.preview, Qt.Key.Key_Right)
    qtbot.keyClick(dialog.pane.column_box, Qt.Key.Key_Home)
    for _ in range(3):
        qtbot.keyClick(dialog.pane.column_box, Qt.Key.Key_Down)
    settled(qtbot, dialog)
    choose(qtbot, dialog, dialog.questions.boxes["decimal"], "Comma")
    press(qtbot, dialog, "Import")
    assert [change.after[1:4] for change in dialog.edit.changes] == [("XX-AAA", "", 1234)]


def test_a_dropped_file_whose_encoding_is_in_doubt(qtbot, opened, tmp_path):
    (tmp_path / "aircraft.csv").write_text("Reg,Type\nXX-AAA,Αεροσκάφος\n", encoding="cp1253")
    dialog, data = opened(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "aircraft.csv")])
    buttons = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    dialog.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *buttons))
    choose(qtbot, settled(qtbot, dialog), dialog.questions.boxes["encoding"], "Greek")
    assert row_of(dialog.pane.preview, 0) == ["XX-AAA", "Αεροσκάφος"]


def test_a_problem_leads_to_its_cell_and_a_mended_file_is_read_again(qtbot, opened, tmp_path):
    folder = write_folder(tmp_path / "tables", usage=TIDY["usage"].replace("8000", "<b>lots</b>"))
    dialog = opened(folder)
    dialog.pane.sheets.setCurrentRow(0)
    dialog.problems.selectRow(0)
    cell = dialog.pane.preview.currentIndex()
    assert (cell.row(), cell.column(), cell.data()) == (1, 2, "<b>lots</b>")
    assert "<b>lots</b>" in QTextDocumentFragment.fromHtml(cell.data(Qt.ItemDataRole.ToolTipRole)).toPlainText()
    dialog.accept()
    assert dialog.edit is None

    write_folder(folder)
    press(qtbot, dialog, "Read again")
    assert dialog.import_button.isEnabled()


def test_records_already_in_the_fleet_leave_nothing_to_import(opened, tmp_path, tidy_fleet):
    dialog = opened(tmp_path / "tidy", fleet=tidy_fleet)
    assert dialog.summary.text().startswith("Nothing to add or change.")
    assert not dialog.import_button.isEnabled()


def test_a_sheet_can_be_left_out_for_this_import_only(qtbot, opened, tmp_path):
    dialog = opened(folder := write_folder(tmp_path / "tables"))
    dialog.pane.sheets.setCurrentRow(4)
    choose(qtbot, dialog, dialog.pane.table_box, "Nothing")
    press(qtbot, dialog, "Import")
    assert "usage" not in {change.table for change in dialog.edit.changes}
    assert "2 rows of earlier totals" in opened(folder).summary.text()


def test_cancel_stops_the_reading(qtbot, opened, tmp_path, monkeypatch):
    started, stopped = threading.Event(), threading.Event()

    def endless(*_):
        started.set()
        try:
            while True:
                checkpoint()
        except Cancelled:
            stopped.set()
            raise

    monkeypatch.setattr(import_review, "read_sources", endless)
    dialog = opened(tmp_path, wait=False)
    qtbot.waitUntil(started.is_set, timeout=30_000)
    qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert stopped.is_set()
    assert dialog.edit is None


def test_the_template_is_saved_and_can_be_imported(qtbot, opened, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(tmp_path / "blank.xlsx"), ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(tmp_path / "blank.xlsx")], ""))
    dialog = opened()
    for button in ("Save template", "Add files", "Import"):
        press(qtbot, dialog, button)
    assert Fleet().changed(dialog.edit.changes).aircraft.named("XX-AAA").as_of == date(2025, 6, 1)


def test_clear_starts_again(qtbot, opened, tmp_path):
    dialog = opened(tmp_path / "gone.csv")
    assert "not there" in row_of(dialog.problems, 0)[4]
    press(qtbot, dialog, "Clear")
    dialog.add(pasted="Reg\nXX-AAA")
    assert settled(qtbot, dialog).summary.text() == "Adds 1 aircraft."


def test_controls_are_named_and_fit_a_small_screen_at_double_scale(qtbot, opened, messy_files):
    dialog = opened(*messy_files)
    answer_messy_questions(qtbot, dialog)
    controls = [*dialog.findChildren(QComboBox), dialog.pane.sheets, dialog.pane.preview, dialog.problems]
    assert all(control.accessibleName() for control in controls)
    assert not any(view.tabKeyNavigation() for view in controls if isinstance(view, QAbstractItemView))
    assert dialog.minimumSizeHint().width() <= 1366 // 2
    assert dialog.minimumSizeHint().height() <= 768 // 2
