"""The opening page: which aircraft is held, and what limits each of the others."""

from collections.abc import Callable
from datetime import date

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QMenu, QToolTip, QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet.records import Place
from inspector_gui.planning.listing import DueFilter
from inspector_gui.planning.overview import HOLDING, AircraftLine, Overview, WorkDay, overview
from inspector_gui.planning.schedule import Schedule
from inspector_gui.ui.colours import colour
from inspector_gui.ui.controls.painting import PADDING, draw_text
from inspector_gui.ui.controls.record_edits import ask_to_delete
from inspector_gui.ui.controls.rows_model import RowsModel
from inspector_gui.ui.controls.tables import RowsView
from inspector_gui.ui.controls.tiles import CountTile
from inspector_gui.ui.pages.first_steps import FirstSteps
from inspector_gui.ui.pages.fleet_model import DOT, LANE_TITLE, fleet_fields, month_starts, place_in_lane, work_in_words
from inspector_gui.ui.pages.gaps import UnappliedNotice, UndatedNotice
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.session import Session
from inspector_gui.ui.widgets import Notice, Remedy, card, column, holding, row, tooltip

AIRCRAFT_DEEDS = {
    "Add a &component…": "add_component",
    "Cop&y its components to others…": "copy_components",
    "Re&tire it…": "retire_aircraft",
}


def _inside(cell: QRect) -> QRect:
    return cell.adjusted(PADDING, 0, -PADDING, 0)


class _MonthsHeader(QHeaderView):
    """Over the lanes it names the months, in place of a title."""

    def __init__(self, today: Callable[[], date]) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._today = today

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        if self.model().headerData(section, self.orientation()) != LANE_TITLE:
            super().paintSection(painter, rect, section)
            return
        painter.fillRect(rect, colour("line"))
        painter.fillRect(rect.adjusted(0, 0, 0, -1), colour("card"))
        room, today = _inside(rect), self._today()
        free = draw_text(painter, room, "Today", "muted", bold=True).left()
        for start in month_starts(today):
            at, name = int(place_in_lane(room, start, today)), words.month(start).split()[0]
            if (
                at - PADDING < room.right() - painter.fontMetrics().horizontalAdvance(f"{name} ")
                and at >= free - PADDING
            ):
                draw_text(
                    painter, QRect(QPoint(max(at, free), rect.top()), rect.bottomRight()), name, "muted", bold=True
                )


class _FleetView(RowsView[AircraftLine]):
    work_picked = Signal(object)

    def __init__(self, today: date) -> None:
        self.today = today
        model = RowsModel(fleet_fields(today), lambda line: line.logbook.aircraft.id)
        super().__init__(model, "Aircraft", "Planning…", header=_MonthsHeader(lambda: self.today))
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 15)
        self.setSelectionMode(RowsView.SelectionMode.SingleSelection)

    def work_at(self, at: QPoint) -> WorkDay | None:
        index = self.indexAt(at)
        if not index.isValid() or self.source.fields[index.column()].title != LANE_TITLE:
            return None
        room = _inside(self.visualRect(index))

        def gap(work: WorkDay) -> float:
            return abs(place_in_lane(room, work.day, self.today) - at.x())

        nearest = min(self.source.rows[index.row()].work, key=gap, default=None)
        return nearest if nearest and max(gap(nearest), abs(at.y() - room.center().y())) <= DOT + 3 else None

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (work := self.work_at(event.pos())):
            QToolTip.showText(event.globalPos(), tooltip(work_in_words(work)), self)
            return True
        return super().viewportEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and (work := self.work_at(event.position().toPoint())):
            self.work_picked.emit(work.rows[0].place)


class FleetPage(Page):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self._shown: Overview | None = None
        self.held, self.soon, self.unsure = CountTile(self._list_what_holds), *map(self._tile, ("due-soon", "no-data"))
        self.old = CountTile(self.doing("update_hours"))
        self.table = _FleetView(session.options.as_of)
        self.notice, self.undated, self.steps = Notice(), UndatedNotice(self), FirstSteps(self)
        self.unapplied = UnappliedNotice(self)
        self._tiles, rows = holding(row(self.held, self.soon, self.unsure, self.old)), card(self.table, margin=4)
        self._list = holding(column(self._tiles, self.notice, self.undated, self.unapplied, rows, grow=rows))
        holding(column(self.steps, self._list), self)
        holding(row(self.edit_button("&Add aircraft…", "add_aircraft", "add", look="link"), None), self.header)
        self.table.activated.connect(lambda: self.aircraft_picked.emit(self.selected_aircraft))
        self.table.work_picked.connect(self.place_picked)
        self.table.offer_menu(self.row_menu)
        session.schedule_changed.connect(self.fall_behind)
        self.setFocusProxy(self.table)

    def _tile(self, status: str) -> CountTile:
        return CountTile(lambda: self.list_wanted.emit(DueFilter(frozenset([status]))))

    def _list_what_holds(self) -> None:
        """A row with nothing left holds its aircraft, though it is not yet overdue."""
        lines = self._shown.lines if self._shown else []
        self.list_wanted.emit(DueFilter(HOLDING | {it.next.status for it in lines if it.next and it.is_held}))

    @property
    def selected_place(self) -> Place | None:
        line = self.table.current_row()
        return line.next.place if line and line.next else None

    @property
    def selected_aircraft(self) -> str:
        line = self.table.current_row()
        return line.registration if line else ""

    def refresh(self) -> None:
        if (schedule := self.schedule) is not None:
            last = self._shown
            self.list_on_worker(lambda: Overview(schedule, overview(schedule, last)), self._show, self._refused)

    def _refused(self, refusal: Refused) -> None:
        self.notice.say(str(refusal))

    def _show(self, shown: Overview) -> None:
        self._shown = shown
        schedule, lines = shown.schedule, shown.lines
        if self.is_filling_in:
            self.table.drop_default_selection()
        self.table.today = schedule.options.as_of
        self.table.source.show_rows(lines, fleet_fields(self.table.today))
        self.table.select_something()
        self._count(schedule, lines)
        self.undated.follow(schedule)
        self.unapplied.follow(schedule)
        self.steps.follow(schedule.fleet, not lines)
        self._list.setVisible(bool(lines))
        self.setFocusProxy(self.table if lines else self.steps)
        is_bare = not (schedule.rows or schedule.unplanned)
        self.notice.say("No component is in service yet." * is_bare, "info", self._next_step(schedule))
        self.now_showing(schedule)

    def _next_step(self, schedule: Schedule) -> Remedy | None:
        if schedule.programmes:
            return self.remedy("Apply a programme to aircraft", "apply_programme")
        return self.remedy("Set up a programme", "new_programme")

    def _count(self, schedule: Schedule, lines: list[AircraftLine]) -> None:
        soon, unsure = schedule.counts["due-soon"], schedule.counts["no-data"]
        so_far = ", so far" if schedule.unplanned else ""
        days = words.counted(schedule.options.soon, "day")
        held = sum(line.is_held for line in lines)
        known = "known to have" if unsure and not held else "with"  # A plain 0 would read as leave to fly.
        self.held.show_count(held, f"aircraft {known} work to do before flight{so_far}", "problem")
        self.soon.show_count(soon, f"task{'s' * (soon != 1)} due in {days}{so_far}", "warning")
        self.unsure.show_count(unsure, f"row{'s' * (unsure != 1)} to check, for lack of data{so_far}", "muted")
        self.old.show_count(
            sum(line.has_old_totals for line in lines), "aircraft with totals over a week old", "warning"
        )

    def set_stale(self, is_stale: bool) -> None:
        self.table.set_stale(is_stale)
        self._tiles.setEnabled(not is_stale)

    def row_menu(self) -> QMenu:
        menu, line = QMenu(self), self.table.current_row()
        if line is not None:
            menu.addAction("&Open\tEnter", lambda: self.aircraft_picked.emit(line.registration))
            menu.addAction("Show its &due list", lambda: self.list_wanted.emit(DueFilter(aircraft=line.registration)))
            self.add_edits(menu, {"&Update hours…": "update_hours", "Record a &work pack…": "record_work_pack"})
            delete = {"De&lete it…": lambda: ask_to_delete(self, self.session, [line.logbook.aircraft])}
            self.add_edits(menu, {**AIRCRAFT_DEEDS, **delete})
            menu.addSeparator()
            menu.addAction("Copy the row\tCtrl+C", self.table.copy)
        return menu
