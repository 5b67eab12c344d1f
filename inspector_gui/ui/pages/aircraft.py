"""One aircraft: its totals, what is fitted to it, and its records."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from PySide6.QtWidgets import QMenu, QTabWidget, QWidget

from inspector_gui.common.errors import Refused
from inspector_gui.common.sorting import naturally
from inspector_gui.fleet.records import AnyRecord, Component, Place, Usage
from inspector_gui.planning import fitted
from inspector_gui.planning.fitted import Branch
from inspector_gui.planning.listing import DueFilter
from inspector_gui.planning.overview import rows_of
from inspector_gui.planning.schedule import Schedule
from inspector_gui.rules.logbook import Logbook
from inspector_gui.ui.controls.record_edits import ask_to_delete
from inspector_gui.ui.controls.record_grid import RecordGrid
from inspector_gui.ui.controls.tiles import Verdict
from inspector_gui.ui.controls.value_form import ValueForm
from inspector_gui.ui.pages.aircraft_values import aircraft_values, part_values
from inspector_gui.ui.pages.filed_records import FiledRecords
from inspector_gui.ui.pages.fleet import AIRCRAFT_DEEDS
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.pages.parts_tree import PartsTree
from inspector_gui.ui.pages.row_menu import add_row_deeds
from inspector_gui.ui.pages.verdicts import show_verdict
from inspector_gui.ui.session import Session
from inspector_gui.ui.widgets import (
    Line,
    Notice,
    button,
    card,
    column,
    hint,
    holding,
    named,
    pane_title,
    row,
    scrolling,
)

_NO_COMPONENTS = "No component yet. Add one, or apply a programme to many aircraft."
_FIRST_PARTS = "Each place with the first part known in it; Parts has those fitted now. "
_NO_USAGE = "Update hours keeps the old totals here. A grace period counts from them."


class _Shown(NamedTuple):
    schedule: Schedule
    logbook: Logbook
    branches: list[Branch]
    components: Sequence[Component]
    usage: Sequence[Usage]


def _prepared(schedule: Schedule, name: str) -> _Shown:
    fleet = schedule.fleet
    return _Shown(
        schedule,
        schedule.logbooks[name],
        fitted.parts_tree(schedule, name, rows_of(schedule, name)),
        sorted(fleet.components.of(name), key=lambda it: naturally(it.component)),
        sorted(fleet.usage.of(name), key=lambda it: it.date, reverse=True),
    )


class AircraftPage(Page):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self._id = ""  # Of the aircraft, which so stays open through a change of registration.
        self._shown: _Shown | None = None
        self.values, self.part_values = (ValueForm(across, session.is_writable) for across in (9, 2))
        self.notice, self.tree = Notice(), PartsTree()
        self.part_name, self.part_facts, self.verdict = pane_title(), hint(), Verdict()
        self.components = RecordGrid[Component](session, "components", "Components", _NO_COMPONENTS, ("aircraft",))
        self.usage = RecordGrid[Usage](session, "usage", "Earlier totals", _NO_USAGE, ("aircraft",))
        self.records = FiledRecords(self, "Records of this aircraft", ("aircraft",))
        self.tabs = named(QTabWidget(), "This aircraft")
        self._lay_out()
        self.tree.chosen.connect(self._show_part)
        self.tree.activated.connect(self._go_to_row)
        self.tree.offer_menu(self.row_menu)
        self.tabs.currentChanged.connect(self._show_records)
        session.schedule_changed.connect(self.fall_behind)
        self.setFocusProxy(self.tree)

    def _lay_out(self) -> None:
        self._part_buttons = holding(
            row(
                self.edit_button("Fit…", "fit_part", help="Fit another part here"),
                self.edit_button("Remove…", "remove_part"),
                self.edit_button("Move…", "move_part"),
                None,
                button("Why", self._go_to_row, "Show it in the due list", look="link"),
            )
        )
        names = column(self.part_name, self.part_facts)
        names.setSpacing(0)
        form = scrolling(holding(column(self.part_values, None)))
        part = holding(column(names, self.verdict, form, self._part_buttons, grow=form), margin=8)
        self._parts = self.split("parts", self.tree, part, 70)
        self.tabs.addTab(self._parts, "&Parts")
        self.tabs.addTab(self._with_buttons(self.components, "add_component", lead=_FIRST_PARTS), "&Components")
        self.tabs.addTab(self._with_buttons(self.records.grid, "record", self.records.attach_button), "&Inspections")
        self.records.add_files_tab(self.tabs)
        self.tabs.addTab(self._with_buttons(self.usage, "add_usage"), "Earlier &totals")
        self.records.take_drops_on(self.records.grid)
        lower = card(self.tabs, margin=6)
        holding(column(card(self.values), self.notice, lower, grow=lower), self)
        listing = button("Its due list", self._go_to_list, look="link", icon="list")
        more = self.more_button(
            "More for this aircraft", AIRCRAFT_DEEDS, {"Counter&s…": "edit_counters"}, {"De&lete it…": self._delete}
        )
        holding(row(listing, more, None), self.header)

    def _with_buttons(self, grid: RecordGrid[AnyRecord], adding: str, *more: QWidget, lead: str = "") -> QWidget:
        advice = Line(f"{lead}Double-click a cell, or press F2, to change it.", "muted")
        buttons = self.edit_button("Add…", adding), self.edit_button("Delete…", grid.delete_selected)
        foot = row(advice, *more, *buttons, grow=advice)
        foot.setContentsMargins(8, 0, 2, 2)
        return holding(column(grid, foot))

    @property
    def title(self) -> str:
        return self.selected_aircraft

    @property
    def selected_aircraft(self) -> str:
        return next((it.registration for it in self.session.fleet.aircraft if it.id == self._id), "")

    @property
    def selected_place(self) -> Place | None:
        for grid in (self.components, self.records.grid):
            if grid.isVisible() and (record := grid.current_row()):
                return Place.of(record)
        branch = self.tree.current_row()
        return branch.row.place if branch and branch.row else None

    def open(self, registration: str) -> None:
        aircraft = self.session.fleet.aircraft.named(registration)
        if aircraft and aircraft.id != self._id:
            self._id, self._shown = aircraft.id, None
            # Nothing of the last aircraft may stand under this one's name.
            self.values.hide()
            self.notice.say("")
            self.tree.show_branches([])
            self.tabs.setCurrentIndex(0)
            self.fall_behind()

    def refresh(self) -> None:
        schedule, name = self.schedule, self.selected_aircraft
        self.showing_changed.emit()
        if not name:
            self.closed.emit()
        elif schedule is not None and name in schedule.logbooks:
            self.list_on_worker(lambda: _prepared(schedule, name), self._show, self._refused)

    def _refused(self, refusal: Refused) -> None:
        self.notice.say(str(refusal))

    def _show(self, shown: _Shown) -> None:
        self._shown = shown
        self.values.show_values(list(aircraft_values(self, shown.logbook)))
        self.values.show()
        self.notice.say("\n".join(shown.logbook.warnings[:3]), "warning")
        self.tree.show_branches(shown.branches)
        self._show_records()
        self.now_showing(shown.schedule)

    def _show_records(self) -> None:
        """Only those in view, since an aircraft has thousands."""
        if (shown := self._shown) is None or self.tabs.currentWidget() is self._parts:
            return
        if self.components.isVisible():
            self.components.show_records(shown.components)
        elif self.usage.isVisible():
            self.usage.show_records(shown.usage)
        else:
            records = shown.schedule.fleet.inspections.of(shown.logbook.aircraft.registration)
            self.records.show_records(sorted(records, key=lambda it: it.date)[::-1], ["component", "date"])

    def _show_part(self) -> None:
        branch = self.tree.current_row()
        due = branch and self.tree.row_of(branch)
        self.part_name.setText(branch.stay.component if branch else "")
        clocks = fitted.clocks_of(self._shown.schedule, branch.stay) if branch and self._shown else []
        self.part_facts.setText(_facts(branch, clocks) if branch else "")
        self.part_values.show_values(list(part_values(self, branch.stay, clocks)) if branch else [])
        self._part_buttons.setVisible(due is not None)
        if branch and due and self._shown and (found := self._shown.schedule.look_up(due.place)):
            task = ", ".join(dict.fromkeys(it for it in (due.component, due.programme) if it != branch.stay.component))
            show_verdict(self.verdict, self, self._shown.schedule, *found, lead=f"{task}. " if task else "")
        else:
            self.verdict.hide()

    def set_stale(self, is_stale: bool) -> None:
        self.tree.set_stale(is_stale)
        self.verdict.setEnabled(not is_stale)

    def _go_to_row(self) -> None:
        if (branch := self.tree.current_row()) and (due := self.tree.row_of(branch)):
            self.place_picked.emit(due.place)

    def _go_to_list(self) -> None:
        self.list_wanted.emit(DueFilter(aircraft=self.selected_aircraft))

    def _delete(self) -> None:
        ask_to_delete(self, self.session, self.session.fleet.aircraft.of(self.selected_aircraft))

    def row_menu(self) -> QMenu:
        menu = QMenu(self)
        if place := self.selected_place:
            menu.addAction("Show in the due &list\tEnter", self._go_to_row)
            add_row_deeds(menu, self, place)
        return menu


def _facts(branch: Branch, clocks: Sequence[str]) -> str:
    stay, life = branch.stay, branch.life
    if stay.removed:
        return "No part is fitted."
    facts = {
        "Since new": fitted.age_text(stay, clocks, date.today()),
        "Fitting": "not stated, so it is taken to be as old as the aircraft" * fitted.is_age_assumed(stay),
        "Since overhaul": fitted.since_overhaul_text(stay, clocks, date.today()),
        "Life": "" if life is None else life.left if life.used is None else f"{life.used:.0%} used, {life.left}",
    }
    return "\n".join(f"{label}: {text}" for label, text in facts.items() if text)
