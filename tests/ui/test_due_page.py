"""The due list, the selected component, and the Programmes page."""

from datetime import date, timedelta

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from inspector_gui.fleet import operations
from inspector_gui.fleet.records import Moment, Particulars
from inspector_gui.planning.listing import DueFilter
from inspector_gui.ui.colours import colour
from inspector_gui.ui.dialogs.places import MissingPapersDialog
from inspector_gui.ui.pages import due
from inspector_gui.ui.pages.fleet import FleetPage
from inspector_gui.ui.pages.programmes import ProgrammesPage
from inspector_gui.ui.pages.studies import StudiesPage
from inspector_gui.ui.theme import apply_theme
from tests.fleet.building import component, inspection
from tests.planning.hangar import DISC, ENGINE, SPAR


def test_eighteen_rows_fit_beside_the_component_with_no_column_cut_off(demo):
    demo.window.showNormal()
    demo.window.resize(1366, 700)  # What a title bar and a task bar leave of 768.
    for number in (4, 1):
        demo.workspace.show_page_number(number)
        demo.settle()
    table = demo.due.table
    assert demo.window.width() == 1366 and demo.due.component.isVisible()
    assert table.viewport().height() // table.rowHeight(0) >= 18
    assert table.horizontalScrollBar().maximum() == 0
    dated = next(row for row in table.source.rows if row.governing and row.governing.clock == "days")
    demo.workspace.show_place(dated.place)
    due_at = [field.title for field in table.source.fields].index("Due at")
    assert table.columnWidth(due_at) > table.fontMetrics().horizontalAdvance(dated.due_text) + 14


def test_the_selected_component_gives_its_answer_limits_and_last_done(hangar):
    hangar.workspace.show_place(ENGINE)
    hangar.settle()
    pane = hangar.due.component
    assert pane.verdict.answer.text() == "Inspect within 350.0 h"
    assert [(bar.left, bar.used) for bar in pane.bars.bars] == [("350.0 h left", 0.125)]
    assert f"Last inspected on {hangar.day(-5)}" in pane.why.toPlainText()
    assert pane.charts.plot.chart.title == "Timeline"
    assert hangar.cells(pane.records.grid, "Date", "Result") == [(hangar.day(-5), "Clear"), (hangar.day(-40), "Clear")]


def test_a_long_list_is_filtered_on_a_worker_and_a_hidden_row_can_still_be_gone_to(hangar, monkeypatch):
    monkeypatch.setattr(due, "MOST_ROWS_AT_ONCE", 0)
    hangar.workspace.show_list(DueFilter())
    hangar.settle()
    hangar.due.filters.aircraft.setCurrentText("XX-A")
    hangar.type(hangar.due.search, "123-45")
    hangar.settle()
    assert [row.place for row in hangar.due.model.rows] == [DISC]
    hangar.workspace.show_place(SPAR)
    hangar.settle()
    assert (hangar.due.filter, hangar.due.table.current_row().place) == (DueFilter(), SPAR)


def test_chosen_columns_are_shown_and_copied(hangar):
    hangar.workspace.show_place(SPAR)
    for title in ("Interval", "ATA", "Last done", "Forecast"):
        hangar.choose(hangar.due.table.columns_menu(), title)
    hangar.choose(hangar.due.row_menu(), "Copy 1 row")
    assert [line.split("\t") for line in QApplication.clipboard().text().splitlines()] == [
        ["Status", "Aircraft", "Component", "Programme", "Due at", "Remaining", "Interval", "ATA"],
        ["Overdue", "XX-B", "spar", "Spar check", "950.0 h", "-50.0 h", "100 hours", "57"],
    ]


def test_everything_that_a_right_click_offers_opens_its_form_or_its_page(hangar):
    hangar.workspace.show_place(DISC)
    assert "Extend…" not in hangar.entries(hangar.due.row_menu())
    hangar.workspace.show_place(SPAR)
    entries = hangar.entries(hangar.due.row_menu())
    assert {"Extend…", "Add a remark…"} < set(entries)
    for entry in (text for text in entries if text.endswith("…")):
        dialog = hangar.choose(hangar.due.row_menu(), entry)
        assert not dialog.inherits("QMessageBox"), entry
        dialog.done(QDialog.DialogCode.Rejected)
    for entry, title in {
        "History": "History",
        "Go to the aircraft": "XX-B",
        "Go to the programme": "Programmes",
    }.items():
        hangar.workspace.show_place(SPAR)
        hangar.choose(hangar.due.row_menu(), entry)
        assert hangar.workspace.title.text() == title
    assert hangar.workspace.current_page.selected_programme == "Spar check"


def test_the_keys_of_the_pages_are_those_of_the_released_version(hangar):
    hangar.window.activateWindow()
    hangar.qtbot.waitUntil(hangar.window.isActiveWindow)
    titles = []
    for number in (1, 2, 3, 6):
        QTest.keySequence(hangar.window, QKeySequence(f"Ctrl+{number}"))
        titles.append(hangar.workspace.title.text())
    assert titles == ["Due list", "Fleet", "Programmes", "History"]


def test_a_change_of_theme_recolours_plots_and_banners_even_out_of_sight(hangar):
    hangar.workspace.show_place(ENGINE)
    hangar.settle()
    pane = hangar.due.component
    for theme in ("dark", "light"):
        hangar.workspace.show_page(FleetPage)
        apply_theme(theme)
        hangar.workspace.show_place(ENGINE)
        hangar.settle()
        assert pane.charts.plot.grab().toImage().pixelColor(2, 2) == colour("card")
        assert pane.verdict.grab().toImage().pixelColor(6, 12) == colour("good_tint")


def test_a_programme_shows_its_rule_its_evidence_and_its_worst_part_and_leads_to_its_studies(demo):
    page = demo.workspace.show_page(ProgrammesPage)
    demo.settle()
    demo.type(page.search, "amm 3242")
    demo.settle()
    pane = page.pane
    assert demo.cells(page.programmes, "Programme") == [("Brake wear pin",)]
    assert pane.rule.text().startswith("Inspect every 600 cycles. Inspect sooner")
    assert pane.charts.plot.chart.title == "Wear"
    assert pane.parts.source.rows == [row for row in demo.session.current.rows if row.programme == "Brake wear pin"]
    page.select("Wing spar cap")
    demo.settle()
    assert pane.charts.plot.chart.title == "Survival"
    demo.click(pane, "What if")
    studies = demo.workspace.current_page
    assert isinstance(studies, StudiesPage) and studies.selected_programme == "Wing spar cap"
    assert studies.summary.text() == studies.outcome.summary


def test_a_study_with_no_programme_to_ask_says_what_it_needs(hangar):
    hangar.window.tasks.study("back-test")
    hangar.settle()
    page = hangar.workspace.current_page
    assert page.outcome is None and "needs a programme" in page.notice.text()


def test_a_row_that_lacks_its_papers_links_to_the_form_for_them(hangar):
    hangar.session.perform(
        lambda fleet: operations.add(fleet, [component("rib", programme="Disc life", not_known="fitting")])
    )
    hangar.settle()
    hangar.workspace.show_place(DISC._replace(component="rib"))
    hangar.settle()
    assert hangar.due.component.verdict.answer.text() == "Check the records"
    assert isinstance(hangar.click(hangar.due, "Enter what was not known…"), MissingPapersDialog)


def test_a_moved_part_brings_the_record_of_its_open_find(hangar):
    now = Moment(date.today(), 1000.0, 500.0)
    find = inspection(980.0, "found", "disc", programme="Disc life", on=date.today() - timedelta(2))
    hangar.session.perform(lambda fleet: operations.add(fleet, [find]))
    hangar.session.perform(lambda fleet: operations.move_part(fleet, Particulars("D1"), (DISC, now), (SPAR, now)))
    hangar.workspace.show_place(SPAR)
    hangar.settle()
    assert ("Found, on XX-A, disc",) in hangar.cells(hangar.due.component.records.grid, "Result")
