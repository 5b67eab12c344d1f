"""The aircraft, and the selected one's components, inspections and earlier totals."""

from operator import attrgetter

from PySide6.QtWidgets import QTabWidget

from inspector_gui.fleet.records import Aircraft
from inspector_gui.fleet.tables import AIRCRAFT, COMPONENTS, INSPECTIONS, USAGE
from inspector_gui.ui.controls.record_grid import RecordGrid
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.session import Session
from inspector_gui.ui.widgets import column, heading, holding, named, row

_TABS = (
    (COMPONENTS, "&Components", "add_component", "No component yet. Add one, or apply a programme to many aircraft."),
    (INSPECTIONS, "&Inspections", "record", "No inspection is recorded for this aircraft."),
    (USAGE, "Earlier &totals", "add_usage", "Update hours keeps the old totals here. A grace period counts from them."),
)


class AircraftPage(Page):
    manual_page = "tables.md"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.aircraft = RecordGrid(session, AIRCRAFT, (), "Aircraft", "No aircraft yet. Add one, or import a list.")
        buttons = (
            self.edit_button("&Add aircraft…", "add_aircraft"),
            self.edit_button("Copy components…", "copy_components"),
            self.edit_button("Retire…", "retire_aircraft"),
            self.edit_button("Delete…", self.aircraft.delete_selected),
        )
        top = holding(column(row(heading("Aircraft"), None, *buttons), self.aircraft))
        self.tabs = named(QTabWidget(), "The selected aircraft's records")
        self.grids: dict[str, RecordGrid] = {}
        for spec, title, task, when_empty in _TABS:
            grid = self.grids[spec.name] = RecordGrid(session, spec, ("aircraft",), title.replace("&", ""), when_empty)
            actions = row(None, self.edit_button("Add…", task), self.edit_button("Delete…", grid.delete_selected))
            self.tabs.addTab(holding(column(grid, actions), margin=6), title)
        holding(column(self.split("aircraft", top, self.tabs, 45, upright=True)), self)
        self.aircraft.chosen.connect(self._show_records)
        session.fleet_changed.connect(self.fall_behind)
        self.setFocusProxy(self.aircraft)

    @property
    def selected(self) -> Aircraft | None:
        aircraft: Aircraft | None = self.aircraft.current_row()
        return aircraft

    def refresh(self) -> None:
        self.aircraft.show_records(sorted(self.session.fleet.aircraft, key=attrgetter("registration")))
        if self.selected is None:
            self.aircraft.selectRow(0)
        self._show_records()

    def _show_records(self) -> None:
        name = self.selected.registration if self.selected else ""
        for table, grid in self.grids.items():
            records, is_dated = self.session.fleet.table(table).of(name), table != "components"
            grid.show_records(sorted(records, key=attrgetter("date" if is_dated else "component"), reverse=is_dated))
