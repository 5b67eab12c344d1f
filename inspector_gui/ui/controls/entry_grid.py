"""A grid for typing or pasting many rows, none of which is saved until all are."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QApplication, QTableWidget, QTableWidgetItem

from inspector_gui.fleet.tables import Column
from inspector_gui.ui.controls.record_fields import ColumnDelegate, read_labelled, typed_text
from inspector_gui.ui.controls.tables import style_as_grid
from inspector_gui.ui.widgets import tell, tooltip

_MOST_PASTED_ROWS = 2000


class EntryGrid(QTableWidget):
    """Columns named in `fixed` are only shown. With none, the grid grows as it is filled."""

    def __init__(self, name: str, columns: Sequence[Column], fixed: Collection[str] = ()) -> None:
        super().__init__(0, len(columns))
        self.columns, self._fixed = columns, fixed
        self._at = {column.name: at for at, column in enumerate(columns)}
        self.setAccessibleName(name)
        self.setAccessibleDescription("Type to fill a cell. Arrow keys move, and Tab leaves the grid.")
        for at, column in enumerate(columns):
            header = QTableWidgetItem(column.label)
            header.setToolTip(tooltip(column.help))
            self.setHorizontalHeaderItem(at, header)
        style_as_grid(self)
        self.setShowGrid(True)
        self.setTabKeyNavigation(False)
        self.setItemDelegate(ColumnDelegate(self, columns))
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.horizontalHeader().setMinimumSectionSize(10 * self.fontMetrics().averageCharWidth())
        if not fixed:
            self.setRowCount(8)
            self.cellChanged.connect(lambda row: self.setRowCount(max(self.rowCount(), row + 2)))

    def show_rows(self, rows: Sequence[Mapping[str, Any]]) -> None:
        self.setRowCount(len(rows))
        for row, values in enumerate(rows):
            for name, value in values.items():
                self.write(row, name, typed_text(value))
        self.resizeColumnsToContents()
        for at in range(self.columnCount() - 1):  # Room to type more.
            self.setColumnWidth(at, self.columnWidth(at) + 2 * self.fontMetrics().averageCharWidth())
        self.setCurrentCell(0, next(at for name, at in self._at.items() if name not in self._fixed))

    def write(self, row: int, name: str, text: str) -> None:
        item = QTableWidgetItem(text)
        if name in self._fixed:
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            item.setForeground(self.palette().brush(QPalette.ColorRole.PlaceholderText))
        self.setItem(row, self._at[name], item)

    def text(self, row: int, name: str) -> str:
        item = self.item(row, self._at[name])
        return "" if item is None else item.text().strip()

    def is_blank(self, row: int) -> bool:
        return not any(self.text(row, name) for name in self._at if name not in self._fixed)

    def values(self, row: int, place: str, units: Mapping[str, str] | None = None) -> dict[str, Any]:
        """A refusal names the row as `place`."""
        return {
            column.name: read_labelled(column, self.text(row, column.name), (units or {}).get(column.name, ""), place)
            for column in self.columns
            if column.name not in self._fixed
        }

    def finish_typing(self) -> None:
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste(QApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Delete):
            for index in self.selectedIndexes():
                self._write_if_open(index.row(), index.column(), "")
        elif is_enter and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            # As in a spreadsheet. Passed on, it would save the dialog half filled.
            QTimer.singleShot(0, self, self._move_down)  # After an open editor has committed itself.
        else:
            super().keyPressEvent(event)

    def _move_down(self) -> None:
        self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), self.currentColumn())

    def paste(self, text: str) -> None:
        lines = [line.split("\t") for line in text.splitlines()]
        top, left = max(self.currentRow(), 0), max(self.currentColumn(), 0)
        most = self.rowCount() - top if self._fixed else _MOST_PASTED_ROWS
        if len(lines) > most or left + max(map(len, lines), default=0) > self.columnCount():
            tell(self, "The copied cells do not fit from here, so nothing was pasted. For a whole table, use Import.")
            return
        self.setRowCount(max(self.rowCount(), top + len(lines)))
        for row, cells in enumerate(lines, top):
            for at, cell in enumerate(cells, left):
                self._write_if_open(row, at, cell)

    def _write_if_open(self, row: int, at: int, text: str) -> None:
        if self.columns[at].name not in self._fixed:
            self.write(row, self.columns[at].name, text)
