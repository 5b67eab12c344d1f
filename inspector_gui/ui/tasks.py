"""What the menus and buttons do to an open fleet. Most open a dialog, filled in from what is selected."""

from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QInputDialog

from inspector_gui.errors import Refused
from inspector_gui.exchange.exporting import export_tables, write_template
from inspector_gui.exchange.schedule_data import schedule_bytes
from inspector_gui.fleet import explain, words
from inspector_gui.fleet.records import Aircraft, Place
from inspector_gui.fleet.schedule import Schedule
from inspector_gui.fleet.tables import AIRCRAFT, COMPONENTS, USAGE
from inspector_gui.ui import fleet_dialogs, part_dialogs
from inspector_gui.ui.import_dialog import ImportDialog
from inspector_gui.ui.inspection_dialog import InspectionDialog, ResultsDialog, WorkPackDialog
from inspector_gui.ui.manual import offer_manual
from inspector_gui.ui.pages.aircraft import AircraftPage
from inspector_gui.ui.pages.due import DuePage
from inspector_gui.ui.pages.history import HistoryPage
from inspector_gui.ui.pages.programmes import ProgrammesPage
from inspector_gui.ui.pages.studies import StudiesPage
from inspector_gui.ui.programme_dialog import ProgrammeDialog
from inspector_gui.ui.report_dialog import ReportDialog
from inspector_gui.ui.restore_dialog import RestoreDialog
from inspector_gui.ui.saving import save_as, write_in_background
from inspector_gui.ui.totals_dialog import TotalsDialog
from inspector_gui.ui.widgets import last_folder, path_to_save, tell

if TYPE_CHECKING:
    from inspector_gui.ui.workspace import Workspace

_MOST_RESULTS_AT_ONCE = 1000
_DATA_FILES = {
    "csv": "CSV (*.csv)",
    "csv-semicolon": "CSV with semicolons (*.csv)",
    "xlsx": "Excel workbook (*.xlsx)",
    "ics": "Calendar (*.ics)",
}


class Tasks:
    def __init__(self, workspace: "Workspace") -> None:
        self._workspace = workspace
        self.session = workspace.session

    def run(self, name: str, *arguments: object) -> None:
        self._attempt(lambda: getattr(self, name)(*arguments))

    def _attempt(self, task: Callable[[], object]) -> None:
        try:
            task()
        except Refused as refusal:
            tell(self._workspace, str(refusal))

    def _with_schedule(self, task: Callable[[Schedule], object], *, needs_rows: bool = True) -> None:
        """Nothing is filled in, or exported, from figures that are out of date."""

        def start(schedule: Schedule) -> None:
            if needs_rows and not schedule.rows:
                raise Refused("The fleet has no component in service yet. Add one, or apply a programme.")
            task(schedule)

        self.session.when_current(lambda schedule: self._attempt(lambda: start(schedule)))

    def _require(self, *tables: str) -> None:
        if not self.session.is_writable:
            raise Refused(f"Nothing can be changed. {self.session.file.read_only_reason}")
        for table in tables:
            if not self.session.fleet.table(table).groups:
                raise Refused(f"The fleet has no {table} yet. Add one first, from the Fleet menu.")

    def _place(self, schedule: Schedule) -> Place | None:
        """The component in view, if it is still scheduled."""
        page, place = self._workspace.current_page, self._workspace.due.selected_place
        if isinstance(page, AircraftPage) and page.selected:
            rows = [page.grids["components"].current_row(), *schedule.fleet.components.of(page.selected.registration)]
            place = next((Place.of(row) for row in rows if row), place)
        return place if place and schedule.look_up(place) else None

    def _aircraft(self) -> Aircraft | None:
        page, place = self._workspace.current_page, self._workspace.due.selected_place
        if isinstance(page, AircraftPage):
            return page.selected
        return place and self.session.fleet.aircraft.named(place.aircraft)

    def _registration(self) -> str:
        aircraft = self._aircraft()
        return aircraft.registration if aircraft else ""

    def _programme(self) -> str:
        page, place = self._workspace.current_page, self._workspace.due.selected_place
        if isinstance(page, ProgrammesPage) and page.selected:
            return page.selected.name
        return place.programme if place else ""

    def undo(self) -> None:
        self.session.undo()

    def redo(self) -> None:
        self.session.redo()

    def show_page(self, number: int) -> None:
        self._workspace.show_page_number(number)

    def search(self) -> None:
        page = self._workspace.current_page
        box = page.search if isinstance(page, HistoryPage) else self._workspace.show_page(DuePage).search
        box.setFocus()
        box.selectAll()

    def choose_columns(self) -> None:
        table = self._workspace.show_page(DuePage).table
        table.columns_menu().popup(table.mapToGlobal(table.rect().topLeft()))

    def choose_soon(self) -> None:
        dialog = QInputDialog(self._workspace)
        dialog.setWindowTitle("Due soon")
        dialog.setLabelText("Days ahead that count as due soon:")
        dialog.setIntRange(0, 3650)
        dialog.setIntValue(self.session.options.soon)
        dialog.intValueSelected.connect(self.session.set_soon)
        _open(dialog, "due-list.md")

    def plan_again(self) -> None:
        self.session.replan()

    def study(self, key: str) -> None:
        self._workspace.show_page(StudiesPage).choose_study(key)

    def component_history(self) -> None:
        self._with_schedule(lambda it: self._show_history(self._place(it)))

    def _show_history(self, place: Place | None) -> None:
        self._workspace.show_page(HistoryPage).follow(place)

    def record(self) -> None:
        """One part in a form, or all the selected rows in a grid."""
        self._require()

        def start(schedule: Schedule) -> None:
            due = self._workspace.due
            rows = due.table.selected_rows() if self._workspace.current_page is due else []
            places = [row.place for row in rows if schedule.look_up(row.place)]
            if len(places) > 1:
                self._record_many(schedule, places)
            else:
                self._record_in(InspectionDialog(self._workspace, self.session, schedule, self._place(schedule)))

        self._with_schedule(start)

    def record_work_pack(self) -> None:
        self._require()

        def start(schedule: Schedule) -> None:
            then = lambda places: self._attempt(lambda: self._record_many(schedule, places))  # noqa: E731
            WorkPackDialog(self._workspace, schedule, self._registration(), then).open()

        self._with_schedule(start)

    def _record_many(self, schedule: Schedule, places: Sequence[Place]) -> None:
        if len(places) > _MOST_RESULTS_AT_ONCE:
            raise Refused(f"Up to {_MOST_RESULTS_AT_ONCE:,} results can be typed at once. For more, use Import.")
        self._record_in(ResultsDialog(self._workspace, self.session, schedule, places))

    def _record_in(self, dialog: InspectionDialog | ResultsDialog) -> None:
        def saved() -> None:
            places = dialog.places
            self.session.when_current(lambda schedule: self._announce(schedule, places))

        dialog.accepted.connect(saved)
        dialog.open()

    def _announce(self, schedule: Schedule, places: list[Place]) -> None:
        verdicts = [(place, *explain.verdict(schedule, place)) for place in places]
        worrying = [verdict for verdict in verdicts if verdict[2] != "info"]
        shown = verdicts if len(verdicts) == 1 else worrying[:4]
        lines = [f"{place.aircraft}, {place.component}: {text}" for place, text, _ in shown]
        rest = f"{len(worrying):,} of them need attention." if worrying else "All may fly on."
        lead = "Recorded. " if len(places) == 1 else f"Recorded {words.counted(len(places), 'result')}. {rest}\n"
        due = self._workspace.show_page(DuePage)
        due.news.say((lead + "\n".join(lines)).strip(), min((tone for *_, tone in worrying), default="info"))
        due.table.select((shown or verdicts)[0][0])

    def update_hours(self) -> None:
        self._require("aircraft")
        self._with_schedule(
            lambda it: TotalsDialog(self._workspace, self.session, it, self._registration()).open(), needs_rows=False
        )

    def remove_part(self) -> None:
        self._change_part(part_dialogs.RemovePartDialog)

    def fit_part(self) -> None:
        self._change_part(part_dialogs.FitPartDialog)

    def move_part(self) -> None:
        self._change_part(part_dialogs.MovePartDialog)

    def _change_part(self, dialog: Callable[..., QDialog]) -> None:
        self._require()
        self._with_schedule(lambda it: dialog(self._workspace, self.session, it, self._place(it)).open())

    def add_aircraft(self) -> None:
        self._require()
        fleet_dialogs.AddRecordDialog(self._workspace, self.session, AIRCRAFT, as_of=date.today()).open()

    def add_component(self) -> None:
        self._require("aircraft", "programmes")
        fleet_dialogs.AddRecordDialog(self._workspace, self.session, COMPONENTS, aircraft=self._registration()).open()

    def add_usage(self) -> None:
        self._require("aircraft")
        fleet_dialogs.AddRecordDialog(self._workspace, self.session, USAGE, aircraft=self._registration()).open()

    def retire_aircraft(self) -> None:
        self._require("aircraft")
        if (aircraft := self._aircraft()) is None:
            raise Refused("Select the aircraft first, on the Aircraft page.")
        fleet_dialogs.RetireDialog(self._workspace, self.session, aircraft).open()

    def copy_components(self) -> None:
        self._require("components")
        fleet_dialogs.CopyComponentsDialog(self._workspace, self.session, self._registration()).open()

    def name_operator(self) -> None:
        self._require()
        fleet_dialogs.OperatorDialog(self._workspace, self.session).open()

    def new_programme(self) -> None:
        self._require()
        dialog = ProgrammeDialog(self._workspace, self.session)
        dialog.accepted.connect(lambda: self._workspace.show_page(ProgrammesPage).select(dialog.name))
        dialog.open()

    def change_programme(self) -> None:
        self._require("programmes")
        if (programme := self.session.fleet.programmes.named(self._programme())) is None:
            raise Refused("Select the programme first, on the Programmes page.")
        ProgrammeDialog(self._workspace, self.session, programme).open()

    def apply_programme(self) -> None:
        self._require("aircraft", "programmes")
        dialog = fleet_dialogs.ApplyProgrammeDialog(self._workspace, self.session, self._programme())
        dialog.accepted.connect(lambda: self._workspace.show_page(DuePage))
        dialog.open()

    def import_tables(self, paths: Sequence[Path] = (), pasted: str = "") -> None:
        self._require()
        fleet = self.session.fleet
        dialog = ImportDialog(self._workspace, fleet, paths, pasted)
        dialog.accepted.connect(lambda: self.session.import_edit(dialog.edit, fleet))
        _open(dialog, "importing.md")

    def restore(self) -> None:
        self._require()
        RestoreDialog(self._workspace, self.session.file.path, self.session.restore).open()

    def report(self, kind: str = "due-list") -> None:
        def start(schedule: Schedule) -> None:
            due = self._workspace.due
            shown = frozenset(row.place for row in due.filtered(schedule.rows)) if str(due.filter) else None
            _open(
                ReportDialog(self._workspace, schedule, kind, shown, self._place(schedule), str(due.filter)),
                "reports.md",
            )

        self._with_schedule(start, needs_rows=False)

    def report_outlook(self) -> None:
        self.report("outlook")

    def export_due_list(self, kind: str) -> None:
        def start(schedule: Schedule) -> None:
            due = self._workspace.due
            rows, part = due.filtered(schedule.rows), " (filtered)" if str(due.filter) else ""
            name = f"Due list {schedule.options.as_of}{part}.{kind.partition('-')[0]}"
            title = f"Export {words.counted(len(rows), 'row')} of {len(schedule.rows):,}"
            save_as(self._workspace, title, name, _DATA_FILES[kind], lambda _: schedule_bytes(schedule, rows, kind))

        self._with_schedule(start, needs_rows=False)

    def export_tables(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self._workspace, "Export the tables to", str(last_folder())):
            fleet = self.session.fleet
            write_in_background(self._workspace, lambda: export_tables(fleet, Path(folder)), f"Exported to {folder}")

    def save_template(self) -> None:
        if path := path_to_save(self._workspace, "Save the template", "Fleet template.xlsx", _DATA_FILES["xlsx"]):
            write_in_background(self._workspace, lambda: write_template(path), f"Saved {path.name}")


def _open(dialog: QDialog, manual_page: str) -> None:
    offer_manual(dialog, manual_page)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
