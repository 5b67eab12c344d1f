"""A grid for typing or pasting many rows, none of which is saved until all are."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QApplication, QTableWidget, QTableWidgetItem

from inspector_gui.fleet.tables import Column
from inspector_gui.ui.controls.dates import spelt_out
from inspector_gui.ui.controls.record_fields import ColumnDelegate, read_labelled, typed_text
from inspector_gui.ui.controls.tables import style_as_grid
from inspector_gui.ui.widgets import styled, tell, tooltip

KEYS = "Tab moves across, Enter moves down, and Ctrl+D fills down."
MOST_ROWS = 5000
_LONGEST_NAME = 46  # Characters.
_TYPING_ROOM = {"date": 15, "choice": 13, "text": 12}  # Characters.
_ROWS_MEASURED = 60
_MOVES = QAbstractItemView.CursorAction
_STEPS = {_MOVES.MoveNext: 1, _MOVES.MovePrevious: -1}


class EntryGrid(QTableWidget):
    """Columns named in `fixed` are only shown. Until its rows are given names, the grid grows as it is filled."""

    typed = Signal(int, str)  # The row and column of a cell that the user changed.

    def __init__(self, name: str, columns: Sequence[Column], fixed: Collection[str] = ()) -> None:
        super().__init__(8, len(columns))
        self.columns, self._fixed = columns, fixed
        self.names: Sequence[str] | None = None
        self._at = {column.name: at for at, column in enumerate(columns)}
        self._is_writing = False
        self._suggested: dict[tuple[int, str], str] = {}
        self.setAccessibleName(name)
        self.setAccessibleDescription(f"Type to fill a cell. {KEYS} Ctrl+Tab leaves the grid.")
        for at, column in enumerate(columns):
            header = QTableWidgetItem(column.label)
            header.setToolTip(tooltip(column.help))
            self.setHorizontalHeaderItem(at, header)
        style_as_grid(styled(self, "entry"))
        self.setAlternatingRowColors(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.setShowGrid(True)
        self.setCornerButtonEnabled(False)
        self.verticalHeader().show()  # It holds each row's name or number, and never scrolls away.
        self.verticalHeader().setHighlightSections(False)
        self.delegate = ColumnDelegate(self, columns)
        self.setItemDelegate(self.delegate)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.horizontalHeader().setMinimumSectionSize(10 * self.fontMetrics().averageCharWidth())
        self.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
        self.cellChanged.connect(self._cell_changed)

    def show_rows(self, rows: Sequence[Mapping[str, Any]], names: Sequence[str] | None = None) -> None:
        """With `names`, these are all the rows that there can be."""
        self.names = names
        self.clearContents()
        self.setRowCount(max(len(rows) + 1, 8) if names is None else len(rows))
        metrics = self.fontMetrics()
        for row, name in enumerate(names or ()):
            shown = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, _LONGEST_NAME * metrics.averageCharWidth())
            header = QTableWidgetItem(shown)
            header.setToolTip(tooltip(name))
            self.setVerticalHeaderItem(row, header)
        for row, values in enumerate(rows):
            for name, value in values.items():
                self.write(row, name, typed_text(value))
        self.resizeColumnsToContents()
        for at, column in enumerate(self.columns[:-1]):  # Room to type more.
            least = _TYPING_ROOM.get(column.kind, 0) * metrics.averageCharWidth()
            self.setColumnWidth(at, max(self.columnWidth(at), least))
        self.setCurrentCell(*next(self._open_cells(-1, 1), (0, 0)))

    def write(self, row: int, name: str, text: str, *, lock: bool = False) -> None:
        """Not as the user: `typed` is not emitted. A locked cell is only shown, and counts as blank."""
        item = QTableWidgetItem(text)
        if lock or name in self._fixed:
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            item.setForeground(self.palette().brush(QPalette.ColorRole.PlaceholderText))
            item.setToolTip(tooltip(text))
        was_writing, self._is_writing = self._is_writing, True
        self.setItem(row, self._at[name], item)
        self._is_writing = was_writing

    def suggest(self, row: int, name: str, text: str) -> None:
        """Never over what the user typed."""
        if not self.text(row, name) or self.is_suggested(row, name):
            self._suggested[row, name] = text
            self.write(row, name, text)

    def is_suggested(self, row: int, name: str) -> bool:
        return self.text(row, name) == self._suggested.get((row, name))

    def height_for(self, rows: int) -> int:
        return self.horizontalHeader().sizeHint().height() + rows * self.verticalHeader().defaultSectionSize() + 4

    def _cell_changed(self, row: int, at: int) -> None:
        if self._is_writing:
            return
        if self.names is None:
            self.setRowCount(max(self.rowCount(), row + 2))
        column, item = self.columns[at], self.item(row, at)
        self._suggested.pop((row, column.name), None)
        if column.kind == "date" and item is not None:
            self._is_writing = True
            item.setText(spelt_out(item.text()))
            self._is_writing = False
        self.typed.emit(row, column.name)

    def spell_out_dates(self) -> None:
        """For those that were typed before the order of day and month was known."""
        for name in (column.name for column in self.columns if column.kind == "date"):
            for row in range(self.rowCount()):
                if (text := self.entry(row, name))[:1].isdigit() and (spelt := spelt_out(text)) != text:
                    self.write(row, name, spelt)

    def has_column(self, name: str) -> bool:
        return name in self._at

    def is_open(self, row: int, name: str) -> bool:
        """Whether there is such a cell to type in."""
        if name not in self._at or name in self._fixed:
            return False
        item = self.item(row, self._at[name])
        return item is None or bool(item.flags() & Qt.ItemFlag.ItemIsEditable)

    def text(self, row: int, name: str) -> str:
        item = self.item(row, self._at[name])
        return "" if item is None else item.text().strip()

    def entry(self, row: int, name: str) -> str:
        """What the user has in a cell. Blank if it is locked, or the grid has no such column."""
        return self.text(row, name) if self.is_open(row, name) else ""

    def is_blank(self, row: int) -> bool:
        return not any(self.entry(row, name) for name in self._at)

    def filled_rows(self) -> list[int]:
        return [row for row in range(self.rowCount()) if not self.is_blank(row)]

    def value(self, row: int, name: str, place: str, unit: str = "") -> Any:
        """A refusal names the row as `place`. None if the grid has no such column."""
        if name not in self._at:
            return None
        return read_labelled(self.columns[self._at[name]], self.entry(row, name), unit, place)

    def values(self, row: int, place: str, units: Mapping[str, str] | None = None) -> dict[str, Any]:
        names = (name for name in self._at if name not in self._fixed)
        return {name: self.value(row, name, place, (units or {}).get(name, "")) for name in names}

    def go_to(self, row: int, name: str) -> None:
        self.setCurrentCell(row, self._at[name])
        self.setFocus()

    def finish_typing(self) -> None:
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _open_cells(self, start: int, step: int) -> Iterator[tuple[int, int]]:
        """Row and column of each after `start`, which counts cells as one reads them."""
        numbers = range(start + step, self.rowCount() * self.columnCount() if step > 0 else -1, step)
        cells = (divmod(number, self.columnCount()) for number in numbers)
        return ((row, at) for row, at in cells if self.is_open(row, self.columns[at].name))

    def _neighbour(self, step: int) -> tuple[int, int] | None:
        """Where Tab goes. None past the last cell, or past a blank row of a grid that grows."""
        row = self.currentRow()
        cell = next(self._open_cells(max(row * self.columnCount() + self.currentColumn(), -1), step), None)
        is_past_the_rows = cell and self.names is None and 0 <= row < cell[0] and self.is_blank(row)
        return None if is_past_the_rows else cell

    def moveCursor(self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        if action not in _STEPS:
            return super().moveCursor(action, modifiers)
        cell = self._neighbour(_STEPS[action])
        return QModelIndex() if cell is None else self.model().index(*cell)

    def closeEditor(self, editor: Any, hint: QAbstractItemDelegate.EndEditHint) -> None:
        # Qt would open the next cell's editor, whose stale text would then overwrite whatever is filled in there.
        hints = QAbstractItemDelegate.EndEditHint
        super().closeEditor(editor, hints.NoHint)
        if step := {hints.EditNextItem: 1, hints.EditPreviousItem: -1}.get(hint):
            self.setCurrentCell(*self._neighbour(step) or (self.currentRow(), self.currentColumn()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        has_control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste(QApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Delete):
            self._enter_in_selection("")
        elif has_control and event.key() == Qt.Key.Key_D:
            self.fill_down()
        elif has_control and event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            self.setTabKeyNavigation(False)
            self.focusNextPrevChild(event.key() == Qt.Key.Key_Tab)
            self.setTabKeyNavigation(True)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not has_control:
            # As in a spreadsheet. Passed on, it would save the dialog half filled.
            QTimer.singleShot(0, self, self._move_down)  # After an open editor has committed itself.
        else:
            super().keyPressEvent(event)

    def _move_down(self) -> None:
        self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), self.currentColumn())

    def fill_down(self) -> None:
        """Copy each column's top selected cell to the others; or, to a cell selected alone, the one above it."""
        rows: dict[int, list[int]] = {}
        for index in self.selectedIndexes():
            rows.setdefault(index.column(), []).append(index.row())
        for at, selected in rows.items():
            top, name = min(selected) - (len(selected) == 1), self.columns[at].name
            for row in sorted(set(selected) - {top}) if top >= 0 else ():
                self.enter(row, name, self.entry(top, name))

    def paste(self, text: str) -> None:
        lines = [line.split("\t") for line in text.splitlines()]
        top, left = max(self.currentRow(), 0), max(self.currentColumn(), 0)
        if len(lines) == 1 and len(lines[0]) == 1 and len(self.selectedIndexes()) > 1:
            self._enter_in_selection(lines[0][0])
            return
        most = MOST_ROWS if self.names is None else self.rowCount() - top
        if len(lines) > most or left + max(map(len, lines), default=0) > self.columnCount():
            tell(self, "The copied cells do not fit from here, so nothing was pasted. For a whole table, use Import.")
            return
        self.setRowCount(max(self.rowCount(), top + len(lines)))
        for row, cells in enumerate(lines, top):
            for column, cell in zip(self.columns[left:], cells, strict=False):
                self.enter(row, column.name, cell)

    def _enter_in_selection(self, text: str) -> None:
        for index in self.selectedIndexes():
            self.enter(index.row(), self.columns[index.column()].name, text)

    def enter(self, row: int, name: str, text: str) -> None:
        """As if the user had typed it."""
        if self.is_open(row, name):
            self.setItem(row, self._at[name], QTableWidgetItem(text))
