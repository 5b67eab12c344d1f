"""The due list, and beside it the selected component."""

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet.records import Place
from inspector_gui.fleet.settings import Settings
from inspector_gui.planning.listing import DueFilter, Listing, listing
from inspector_gui.planning.schedule import DueRow, Schedule
from inspector_gui.ui.controls.rows_model import Arranged, Order, RowsModel, arranged, as_cells
from inspector_gui.ui.controls.tables import RowsView
from inspector_gui.ui.pages.due_component import ComponentPane
from inspector_gui.ui.pages.due_filters import DueFilters
from inspector_gui.ui.pages.due_model import SHOWN_AT_FIRST, DueField, due_fields
from inspector_gui.ui.pages.first_steps import FirstSteps
from inspector_gui.ui.pages.gaps import UnappliedNotice, UndatedNotice
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.pages.row_menu import add_row_deeds
from inspector_gui.ui.session import Session
from inspector_gui.ui.widgets import Notice, button, card, column, holding, row
from inspector_gui.ui.worker import Worker

_COLUMNS_KEY = "columns/due"
MOST_ROWS_AT_ONCE = 500  # A longer list is filtered, sorted and copied on a worker.


class _Shown(NamedTuple):
    schedule: Schedule
    wanted: DueFilter
    listing: Listing
    arranged: Arranged[DueRow]


def _fields_for(schedule: Schedule) -> tuple[DueField, ...]:
    return due_fields(lambda due: schedule.programmes[due.programme].settings)


def _place_of(due: DueRow) -> tuple[str, str, str]:
    """Equal to its `Place`, and several times quicker to make."""
    return due.aircraft, due.component, due.programme


class _ByUrgency(Mapping[Hashable, int]):
    """Where each place is in a list that is in the schedule's own order, which is quicker to search than to index."""

    def __init__(self, schedule: Schedule, rows: Sequence[DueRow]) -> None:
        self._schedule, self._rows = schedule, rows

    def __getitem__(self, place: Hashable) -> int:
        if isinstance(place, tuple) and (found := self._schedule.look_up(Place(*place))):
            number = bisect_left(self._rows, found[1].urgency, key=lambda due: due.urgency)
            if number < len(self._rows) and _place_of(self._rows[number]) == place:
                return number
        raise KeyError(place)

    def __iter__(self) -> Iterator[Hashable]:
        return map(_place_of, self._rows)

    def __len__(self) -> int:
        return len(self._rows)


def _prepared(schedule: Schedule, wanted: DueFilter, order: Order) -> _Shown:
    listed = listing(schedule, wanted)
    if order.column < 0:
        return _Shown(schedule, wanted, listed, Arranged(list(listed.rows), _ByUrgency(schedule, listed.rows)))
    return _Shown(schedule, wanted, listed, arranged(listed.rows, _fields_for(schedule), order, _place_of))


class _DueView(RowsView[DueRow]):
    def __init__(self, page: "DuePage") -> None:
        super().__init__(page.model, "Due list", "Planning…", frozen=3)
        self._page = page

    def copy(self) -> None:
        self._page.copy_selected()


class DuePage(Page):
    manual_page = "due-list.md"

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self._shown: _Shown | None = None
        self._awaited: Place | None = None  # To be selected once the list holds it.
        self._copying = Worker(self)
        self.model = RowsModel(due_fields(self._settings_of), _place_of)
        self.table = _DueView(self)
        for at, field in enumerate(self.model.fields):
            self.table.setColumnHidden(at, field.title not in SHOWN_AT_FIRST)
        self.table.remember_columns(_COLUMNS_KEY)
        self.filters = DueFilters(self)
        self.search, self.chips = self.filters.search, self.filters.statuses.chips
        self.news, self.undated, self.unapplied = Notice(), UndatedNotice(self), UnappliedNotice(self)
        self._show_all = button("Show &all", self.clear_filter, look="link")
        self._columns = button("", self.choose_columns, "Choose the columns", icon="columns", look="quiet")
        self.steps, self.component = FirstSteps(self), ComponentPane(self)
        self._lay_out()
        self.filters.changed.connect(self.fall_behind)
        self.search.textEdited.connect(lambda: self.news.say(""))
        self.model.order_changed.connect(self.fall_behind)
        self.search.returnPressed.connect(self.table.setFocus)
        self.table.chosen.connect(lambda: self.component.show_place(self.selected_place))
        self.table.activated.connect(lambda: self.task_wanted.emit("record"))
        self.table.offer_menu(self.row_menu)
        session.schedule_changed.connect(self.fall_behind)
        session.fleet_changed.connect(self._edited)
        self.setFocusProxy(self.table)

    def _lay_out(self) -> None:
        self.search.setMaximumWidth(44 * self.fontMetrics().averageCharWidth())
        narrowing = row(self.filters.aircraft, self.filters.programme, self.search, None)
        narrowing.setStretch(2, 100)
        holding(narrowing, self.header)
        top = row(self.filters.statuses, self._show_all, self._columns, grow=self.filters.statuses)
        rows = card(self.table, margin=4)
        left = holding(column(top, self.news, self.undated, self.unapplied, rows, grow=rows))
        self._panes = self.split("due", left, self.component, 65)
        holding(column(self.steps, self._panes), self)

    def _settings_of(self, due: DueRow) -> Settings:
        assert self._shown is not None
        return self._shown.schedule.programmes[due.programme].settings

    @property
    def filter(self) -> DueFilter:
        return self.filters.value()

    @property
    def selected_place(self) -> Place | None:
        current = self.table.current_row()
        return self._awaited or (current and current.place)

    @property
    def selected_places(self) -> list[Place]:
        return [due.place for due in self.table.selected_rows()]

    def filtered(self, schedule: Schedule) -> Sequence[DueRow]:
        """The rows that pass the filter, the most urgent first."""
        shown = self._shown
        is_at_hand = shown is not None and shown.schedule is schedule and shown.wanted == self.filter
        return shown.listing.rows if shown and is_at_hand else listing(schedule, self.filter).rows

    def set_filter(self, wanted: DueFilter) -> None:
        if self.schedule is not None:
            self.filters.offer(self.schedule)
        self.filters.set(wanted)

    def clear_filter(self) -> None:
        self.set_filter(DueFilter())

    def choose_columns(self) -> None:
        self.table.columns_menu().popup(self._columns.mapToGlobal(self._columns.rect().bottomLeft()))

    def select(self, place: Place) -> None:
        """Drops the filter if that hides it."""
        self._awaited = place
        if not self._listing.is_busy:
            self._select_awaited()
        self.table.setFocus()

    def _select_awaited(self) -> None:
        if self._awaited and not self.table.select(self._awaited) and str(self.filter):
            self.clear_filter()
        else:
            self._awaited = None
            self.table.select_something()
            self.component.show_place(self.selected_place)

    def refresh(self) -> None:
        if (schedule := self.schedule) is None:
            return
        self.filters.offer(schedule)
        wanted, order = self.filter, self.model.order
        self._show_all.setVisible(bool(str(wanted)))
        if len(schedule.rows) <= MOST_ROWS_AT_ONCE:
            self._listing.cancel()
            self._show(_prepared(schedule, wanted, order))
        else:
            self.list_on_worker(lambda: _prepared(schedule, wanted, order), self._show, self._refused)

    def _show(self, shown: _Shown) -> None:
        if self.is_filling_in:
            self.table.drop_default_selection()
        schedule, self._shown = shown.schedule, shown
        self.model.show_arranged(shown.arranged)
        self.filters.statuses.show_counts(shown.listing.counts, schedule.options.soon)
        self.table.when_empty = "Planning…" if schedule.unplanned else "No row matches the filter. Choose Show all."
        self.undated.follow(schedule)
        self.unapplied.follow(schedule)
        has_rows = bool(schedule.rows or schedule.unplanned)
        self.steps.follow(schedule.fleet, not has_rows)
        self._panes.setVisible(has_rows)
        self.header.setEnabled(has_rows)
        self.now_showing(schedule)
        self._select_awaited()

    def _refused(self, refusal: Refused) -> None:
        self.news.say(str(refusal))

    def _edited(self) -> None:
        self.news.say("")
        self.component.show_records()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # Turning the page, rather than minimising the window.
            self.news.say("")

    def set_stale(self, is_stale: bool) -> None:
        self.table.set_stale(is_stale)
        self.component.set_stale(is_stale)

    def copy_selected(self) -> None:
        if self._shown is None:
            return
        rows, header = self.table.selected_rows(), self.table.horizontalHeader()
        fields = _fields_for(self._shown.schedule)
        # The programme tells apart two tasks of one part, so it is copied even when its column is hidden.
        columns = map(header.logicalIndex, range(header.count()))
        shown = [fields[at] for at in columns if not header.isSectionHidden(at) or fields[at].title == "Programme"]
        if len(rows) <= MOST_ROWS_AT_ONCE:
            QApplication.clipboard().setText(as_cells(rows, shown))
        else:
            self._copying.submit(lambda: as_cells(rows, shown), QApplication.clipboard().setText, self._refused)

    def row_menu(self) -> QMenu:
        menu, count, place = QMenu(self), self.table.selected_count, self.selected_place
        if place is None:
            return menu
        if count > 1:
            self.add_edits(menu, {f"&Record {count:,} results…": "record"})
        else:
            add_row_deeds(menu, self, place)
            menu.addAction("Go to the &aircraft", lambda: self.aircraft_picked.emit(place.aircraft))
            menu.addAction("Go to the &programme", lambda: self.programme_picked.emit(place.programme))
        menu.addSeparator()
        menu.addAction(f"&Copy {words.counted(count, 'row')}\tCtrl+C", self.copy_selected)
        return menu

    def leave(self) -> None:
        self.filters.remember()
        self.table.save_columns(_COLUMNS_KEY)
        super().leave()
