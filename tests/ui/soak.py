"""Random actions in the real window. After each pause, what it shows must equal a plan from scratch."""

import time
from collections import Counter
from datetime import date

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QPushButton, QTabBar

from inspector_gui.fleet.attachments import NewFile, attach
from inspector_gui.fleet.snapshot import Edit, Fleet
from inspector_gui.planning.listing import listing
from inspector_gui.planning.planner import plan
from inspector_gui.store.fleet_file import FleetFile, read_fleet
from inspector_gui.ui.attachments.offered import png_of
from inspector_gui.ui.controls.moment_form import NOT_FLOWN
from inspector_gui.ui.controls.tables import RowsView
from inspector_gui.ui.controls.tiles import Verdict
from inspector_gui.ui.controls.value_form import ValueForm
from inspector_gui.ui.pages.aircraft import AircraftPage
from inspector_gui.ui.pages.due import DuePage
from inspector_gui.ui.pages.fleet import FleetPage
from inspector_gui.ui.pages.gaps import UnappliedNotice
from inspector_gui.ui.pages.programmes import ProgrammesPage
from inspector_gui.ui.theme import apply_theme
from inspector_gui.ui.workspace import PAGES
from tests.planning.random_fleets import random_edit, random_fleet
from tests.ui.driver import ENTER, is_idle

_DIALOGS = [
    "record",
    "record",
    "record",
    "record_work_pack",
    "update_hours",
    "extend",
    "add_assembly",
    "choose_soon",
    "fit_part",
    "move_part",
    "change_programme",
    "report",
]
_LINKS = (NOT_FLOWN, "Other rows go with it…", "Give it a &tolerance…")


class Soak:
    def __init__(self, window, random, path):
        self.window, self.random, self.checks = window, random, Counter()
        FleetFile.create(path, Edit("Simulate a fleet", Fleet().changes_to(random_fleet(random)))).close()
        window.open_fleet(path)
        self.settle()
        self.workspace, self.session, self.due = window.workspace, window.workspace.session, window.workspace.due

    def settle(self):
        while True:
            QCoreApplication.processEvents()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if is_idle(self.window):
                return
            time.sleep(0.001)

    def act(self):
        """Half of the actions come while the last is still being saved or planned."""
        weights = {self.edit: 8, self.undo: 3, self.redo: 1, self.use_a_dialog: 2, self.select: 4, self.narrow: 3}
        weights |= {self.sort: 1, self.turn_page: 3, self.cancel: 0.5, self.recolour: 0.05}
        weights |= {self.open_aircraft: 1, self.type_a_value: 1, self.browse: 3, self.right_click: 1, self.attach: 0.5}
        weights |= {self.take_a_remedy: 0.5}
        self.random.choices(list(weights), list(weights.values()))[0]()
        QCoreApplication.processEvents()
        if self.random.random() < 0.5:
            self.check()

    def edit(self):
        random = type(self.random)(self.random.random())
        self.session.perform(lambda fleet: random_edit(random, fleet, date.today()))

    def undo(self):
        self.window.menus.action("undo").trigger()

    def redo(self):
        self.window.menus.action("redo").trigger()

    def use_a_dialog(self):
        self.close_dialogs()
        self.window.menus.action(task := self.random.choice(_DIALOGS)).trigger()
        self.settle()
        if task != "report" and (shown := self.dialogs()):
            links = [it for it in shown[-1].findChildren(QPushButton) if it.isVisible() and it.text() in _LINKS]
            for link in self.random.sample(links, self.random.randint(0, len(links))):
                link.click()
            QTest.keyClick(shown[-1], ENTER)
        self.close_dialogs()

    def take_a_remedy(self):
        self.close_dialogs()
        for notice in self.in_view(UnappliedNotice):
            notice.linkActivated.emit("remedy")
        for verdict in self.in_view(Verdict):
            verdict.link.click()
        self.close_dialogs()

    def dialogs(self):
        return [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]

    def close_dialogs(self):
        self.settle()
        while shown := self.dialogs():
            QTest.keyClick(shown[-1], Qt.Key.Key_Escape)
            self.settle()

    def select(self):
        self.due.table.selectRow(self.random.randrange(len(self.due.model.rows) + 1))
        self.due.component.charts.tabs.setCurrentIndex(self.random.randrange(4))

    def narrow(self):
        self.due.clear_filter()
        for box in (self.due.filters.aircraft, self.due.filters.programme):
            box.setCurrentIndex(self.random.choice([0, 0, self.random.randrange(box.count())]))
        self.due.search.setText(self.random.choice(["", "", "xx-a", "spar p", "nothing"]))
        self.random.choice(list(self.due.chips.values())).setChecked(self.random.random() < 0.3)

    def sort(self):
        self.due.table.sortByColumn(
            self.random.randrange(-1, len(self.due.model.fields)), self.random.choice(list(Qt.SortOrder))
        )

    def turn_page(self):
        self.workspace.show_page(self.random.choice([DuePage, DuePage, *PAGES]))

    def open_aircraft(self):
        self.workspace.show_aircraft(self.random.choice(sorted(self.session.fleet.aircraft.groups)))

    def type_a_value(self):
        self.close_dialogs()
        if boxes := self.in_view(QLineEdit, lambda it: isinstance(it.parent(), ValueForm)):
            box = self.random.choice(boxes)
            box.selectAll()
            QTest.keyClicks(box, self.random.choice(["+5", "12", "S1", "spar", "<b>", "1 Jan 2026"]))
            QTest.keyClick(box, ENTER)

    def in_view(self, kind, is_wanted=lambda it: True):
        return [it for it in self.workspace.current_page.findChildren(kind) if it.isVisible() and is_wanted(it)]

    def browse(self):
        """Any tab and any row of the page in view."""
        for tabs in self.in_view(QTabBar, lambda it: it.count()):
            tabs.setCurrentIndex(self.random.randrange(tabs.count()))
        for view in self.in_view(RowsView):
            view.selectRow(self.random.randrange(len(view.source.rows) + 1))
            QTest.keyClick(view, self.random.choice([Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_End]))

    def right_click(self):
        self.close_dialogs()
        for view in self.in_view(RowsView)[:1]:
            view.customContextMenuRequested.emit(QPoint())
        if menu := QApplication.activePopupWidget():
            entries = [
                it for it in menu.actions() if it.text() and "Attach" not in it.text()
            ]  # That one waits for a file.
            menu.close()
            self.random.choice(entries).trigger()
        self.close_dialogs()

    def attach(self):
        image = QImage(8, 8, QImage.Format.Format_RGB32)
        image.fill(self.random.randrange(1 << 24))
        if records := self.session.fleet.inspections.in_order():
            record, file = self.random.choice(records), NewFile("photo.png", png_of(image))
            self.session.perform(lambda fleet: attach(fleet, record, [file]))

    def cancel(self):
        self.window.status.cancel_wanted.emit()
        self.settle()
        assert self.session.current or "out of date" in self.window.status.state.text()
        self.window.menus.action("plan_again").trigger()

    def recolour(self):
        apply_theme(self.random.choice(["light", "dark"]))

    def check(self):
        self.close_dialogs()
        if self.random.random() < 0.3:
            self.workspace.show_page(self.random.choice([DuePage, FleetPage, ProgrammesPage]))
            self.settle()
        page = self.workspace.current_page
        if compare := _COMPARISONS.get(type(page)):
            view, shown, true = compare(page, plan(read_fleet(self.session.file.path), self.session.options))
            assert _texts(shown) == _texts(true)
            assert not view.source.is_stale
            self.checks[type(page).__name__] += 1


def _texts(rows):
    return sorted((*row.place, row.status, row.due_text, row.remaining_text, row.serial, row.note) for row in rows)


def _due_list(page, true):
    return page.table, page.model.rows, listing(true, page.filter).rows


def _fleet(page, true):
    first_of_each = {row.aircraft: row for row in reversed(true.rows)}
    return page.table, [line.next for line in page.table.source.rows if line.next], first_of_each.values()


def _aircraft(page, true):
    shown = {branch.row.place: branch.row for branch in page.tree.branches if branch.row}
    return page.tree, shown.values(), [row for row in true.rows if row.aircraft == page.selected_aircraft]


def _programme(page, true):
    parts = page.pane.parts
    return parts, parts.source.rows, [row for row in true.rows if row.programme == page.selected_programme]


_COMPARISONS = {DuePage: _due_list, FleetPage: _fleet, AircraftPage: _aircraft, ProgrammesPage: _programme}
