"""The table view that the pages share. Nothing here takes longer for a longer list, unless many rows are selected."""

from collections.abc import Callable, Collection, Hashable
from typing import Generic, NamedTuple

from PySide6.QtCore import QByteArray, QItemSelection, QItemSelectionModel, QPoint, QRect, QSettings, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QMenu, QTableView

from inspector_gui.ui.colours import colour
from inspector_gui.ui.controls.frozen import FrozenColumns
from inspector_gui.ui.controls.painting import PADDING, Index, PaintedCell
from inspector_gui.ui.controls.rows_model import Field, Row, RowsModel, as_cells
from inspector_gui.ui.widgets import styled

_ROWS_MEASURED = 60
_WIDEST, _NARROWEST = 36, 15  # Characters.
_MARGINS = 2 * PADDING + 4
_MOST_KEPT_SELECTED = 2000


class _Held(NamedTuple):
    """Where the user was, before the rows changed."""

    selected: Collection[Hashable] = ()
    current: Hashable = None
    column: int = 0
    across: int = 0
    down: int = 0


class RowsView(QTableView, Generic[Row]):
    """Keeps its selection when the rows change, and says what to do when it has none."""

    chosen = Signal()  # The selection, or a selected row, is different.

    def __init__(
        self, model: RowsModel[Row], name: str, when_empty: str = "", frozen: int = 0, header: QHeaderView | None = None
    ) -> None:
        """The first `frozen` columns stay in view when the others scroll."""
        super().__init__()
        if header is not None:
            header.setSectionsClickable(True)
            self.setHorizontalHeader(header)
        self.source, self.when_empty = model, when_empty
        self._held = _Held()
        self._is_resetting = self._is_sized_by_user = self._is_selection_ours = False
        self._fitted_fields: tuple[Field[Row], ...] = ()
        self._natural: dict[int, int] = {}  # The width that each flexible column would like.
        model.setParent(self)
        model.modelAboutToBeReset.connect(self._hold_selection)
        self.setModel(model)
        model.modelReset.connect(self._restore_selection)
        self.setAccessibleName(name)
        style_as_grid(styled(self, "rows"))
        self.setAlternatingRowColors(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        header = self.horizontalHeader()
        # Or it asks, at each painting, whether every row of every column is selected.
        header.setSelectionModel(QItemSelectionModel(model, header))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.sectionResized.connect(self._note_user_resizing)
        self.setSortingEnabled(True)
        self._painted = PaintedCell(self, self._paint_cell)
        self.frozen = FrozenColumns(self, frozen) if frozen else None
        self._take_up_fields()
        self.verticalScrollBar().valueChanged.connect(self._fit_figures_in_view)

    def show_as_list(self, lines: int) -> None:
        """With no header, one row chosen at a time, and each row so many lines high."""
        self.horizontalHeader().hide()
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.verticalHeader().setDefaultSectionSize(lines * self.fontMetrics().height() + 13)

    def _take_up_fields(self) -> None:
        for column, field in enumerate(self.source.fields):
            self.setItemDelegateForColumn(column, self._painted if field.paint else None)  # type: ignore[arg-type]
        self.fit_columns()

    def _paint_cell(self, painter: QPainter, room: QRect, index: Index) -> None:
        if paint := self.source.fields[index.column()].paint:
            painter.setOpacity(0.45 if self.source.is_stale else 1)
            paint(painter, room, self.source.rows[index.row()])

    def set_stale(self, is_stale: bool) -> None:
        """Rows that are out of date turn grey."""
        if is_stale != self.source.is_stale:
            self.source.is_stale = is_stale
            self.viewport().update()

    def _selected_spans(self) -> list[range]:
        selection = self.selectionModel().selection()
        spans = (selection.at(at) for at in range(selection.count()))
        return sorted({range(span.top(), span.bottom() + 1) for span in spans}, key=lambda span: span.start)

    @property
    def selected_count(self) -> int:
        return sum(map(len, self._selected_spans()))

    def selected_rows(self) -> list[Row]:
        rows: list[Row] = []
        reached = 0
        for span in self._selected_spans():
            rows += self.source.rows[max(span.start, reached) : span.stop]
            reached = max(reached, span.stop)
        return rows

    def current_row(self) -> Row | None:
        index = self.currentIndex()
        if index.isValid() and self.selectionModel().isSelected(index):
            return self.source.rows[index.row()]
        return next((self.source.rows[span.start] for span in self._selected_spans()), None)

    def select(self, identity: Hashable) -> bool:
        if (number := self.source.numbers.get(identity)) is None:
            return False
        index = self.source.index(number, max(self.currentIndex().column(), 0))
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)
        self.scrollTo(index)
        return True

    def select_something(self) -> None:
        if self.source.rows and self.current_row() is None:
            self._is_selection_ours = self.select(self.source.identity(self.source.rows[0]))

    def drop_default_selection(self) -> None:
        """While a list fills in, a row that nobody chose must not draw the view away from the top."""
        if self._is_selection_ours:
            self.selectionModel().clear()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._is_resetting:
            self._is_selection_ours = False
            self.chosen.emit()

    def _hold_selection(self) -> None:
        identity, current = self.source.identity, self.current_row()
        rows = (
            [] if current is None else [current] if self.selected_count > _MOST_KEPT_SELECTED else self.selected_rows()
        )
        self._held = _Held(
            set(map(identity, rows)),
            None if current is None else identity(current),
            max(self.currentIndex().column(), 0),
            self.horizontalScrollBar().value(),
            self.verticalScrollBar().value(),
        )
        self._is_resetting = True

    def _restore_selection(self) -> None:
        held, model = self._held, self.source
        selection, flags = QItemSelection(), QItemSelectionModel.SelectionFlag
        for first, last in _runs(sorted(at for at in map(model.numbers.get, held.selected) if at is not None)):
            selection.select(model.index(first, 0), model.index(last, len(model.fields) - 1))
        self.selectionModel().select(selection, flags.ClearAndSelect)
        self.horizontalScrollBar().setValue(held.across)
        self.verticalScrollBar().setValue(held.down)
        if held.current in model.numbers:
            self.selectionModel().setCurrentIndex(model.index(model.numbers[held.current], held.column), flags.NoUpdate)
        if model.fields is self._fitted_fields:
            self.fit_columns(only_widen=True)
        else:
            self._take_up_fields()
        self._is_resetting = False
        self.chosen.emit()

    def fit_columns(self, *, only_widen: bool = False) -> None:
        """To a sample of the rows, since Qt's own fitting asks for every role of every cell."""
        rows, metrics = self.source.rows, self.fontMetrics()
        sample, letter = rows[:: len(rows) // _ROWS_MEASURED + 1] + rows[:20], metrics.averageCharWidth()
        self._is_sized_by_user &= only_widen
        self._natural = {}
        for column, field in enumerate(self.source.fields):
            if self.isColumnHidden(column):
                continue
            guide = field.width or field.text
            texts = [guide] if isinstance(guide, str) else sorted(set(map(guide, sample)), key=len)[-6:]
            widest = min(max(map(metrics.horizontalAdvance, texts), default=0), _WIDEST * letter)
            title = max(map(metrics.horizontalAdvance, field.title.split("\n")))
            width = max(widest, title * 11 // 10) + _MARGINS
            if field.is_flexible:
                self._natural[column] = width
            elif not only_widen or (width > self.columnWidth(column) and not self._is_sized_by_user):
                self.setColumnWidth(column, width)
        self._fitted_fields = self.source.fields
        self._fit_figures_in_view()

    def _fit_figures_in_view(self) -> None:
        """A clipped figure could be misread, so its column is widened even against the user's own sizing."""
        first, metrics = max(self.rowAt(0), 0), self.fontMetrics()
        rows = self.source.rows[
            first : first + self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        ]
        for column, field in enumerate(self.source.fields):
            if field.is_number and not field.width and not self.isColumnHidden(column):
                width = max(map(metrics.horizontalAdvance, set(map(field.text, rows))), default=0) + _MARGINS
                if width > self.columnWidth(column):
                    self.setColumnWidth(column, width)
        self._share_room()

    def _share_room(self) -> None:
        self.horizontalHeader().setStretchLastSection(not self._natural)
        if self._is_sized_by_user or not self._natural:
            return
        fixed = sum(self.columnWidth(at) for at in range(len(self.source.fields)) if at not in self._natural)
        share = (self.viewport().width() - fixed) / sum(self._natural.values())
        for column, width in self._natural.items():
            least = min(width, _NARROWEST * self.fontMetrics().averageCharWidth())
            self.setColumnWidth(column, max(int(share * width), least))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_figures_in_view()

    def remember_columns(self, key: str) -> None:
        """Let the user choose, move and size the columns, and keep that between runs."""
        header = self.horizontalHeader()
        header.setSectionsMovable(True)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(lambda at: self.columns_menu().popup(header.mapToGlobal(at)))
        if isinstance(state := QSettings().value(key), QByteArray):
            header.restoreState(state)
            self._is_sized_by_user = bool(QSettings().value(f"{key}-sized", False, bool))
            self.source.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())

    def _note_user_resizing(self) -> None:
        self._is_sized_by_user |= bool(QApplication.mouseButtons()) and self.horizontalHeader().underMouse()

    def save_columns(self, key: str) -> None:
        if self.source.rows:
            QSettings().setValue(key, self.horizontalHeader().saveState())
            QSettings().setValue(f"{key}-sized", self._is_sized_by_user)

    def show_column(self, column: int, is_shown: bool) -> None:
        self.setColumnHidden(column, not is_shown)
        self.fit_columns(only_widen=self._is_sized_by_user)

    def columns_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for column, field in enumerate(self.source.fields[1:], 1):
            action = menu.addAction(field.title)
            action.setCheckable(True)
            action.setChecked(not self.isColumnHidden(column))
            action.toggled.connect(lambda shown, column=column: self.show_column(column, shown))
        menu.addSeparator()
        menu.addAction("Fit to contents", lambda: self.fit_columns())
        return menu

    def offer_menu(self, make: Callable[[], QMenu]) -> None:
        """On a right-click, or the menu key."""

        def pop_up(at: QPoint) -> None:
            menu = make()
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.deleteLater() if menu.isEmpty() else menu.popup(self.viewport().mapToGlobal(at))

        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(pop_up)

    def copy(self) -> None:
        QApplication.clipboard().setText(as_cells(self.selected_rows(), self.source.fields))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.source.rows:
            say_when_empty(self, self.when_empty)


def say_when_empty(view: QAbstractItemView, text: str) -> None:
    with QPainter(view.viewport()) as painter:
        painter.setPen(colour("muted"))
        room = view.viewport().rect().adjusted(24, 4, -24, -4)
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)


def _runs(numbers: list[int]) -> list[tuple[int, int]]:
    """The first and last of each unbroken run."""
    among = set(numbers)
    firsts, lasts = ([number for number in numbers if number + step not in among] for step in (-1, 1))
    return list(zip(firsts, lasts, strict=True))


def style_as_grid(view: QTableView) -> None:
    view.setAlternatingRowColors(True)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    view.horizontalHeader().setStretchLastSection(True)
    view.horizontalHeader().setHighlightSections(False)
    rows = view.verticalHeader()
    rows.hide()
    rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    rows.setDefaultSectionSize(view.fontMetrics().height() + 9)


class Pair(NamedTuple):
    label: str
    text: str


class PairsView(RowsView[Pair]):
    def __init__(self, name: str, when_empty: str = "") -> None:
        fields: list[Field[Pair]] = [
            Field("", lambda pair: pair.label, tone="muted", is_flexible=True),
            Field("", lambda pair: pair.text, is_flexible=True),
        ]
        super().__init__(RowsModel(fields), name, when_empty)
        self.horizontalHeader().hide()

    def show_pairs(self, pairs: Collection[tuple[str, str]]) -> None:
        self.source.show_rows([Pair(*pair) for pair in pairs])
