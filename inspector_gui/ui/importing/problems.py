"""The list of an import's problems, which stop it, and of its notes, which do not."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFocusEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView

from inspector_gui.common.errors import Problem
from inspector_gui.ui.controls.painting import Index
from inspector_gui.ui.controls.rows_model import DISPLAY, ICON, ROOT, TOOLTIP
from inspector_gui.ui.icons import icon
from inspector_gui.ui.importing.widgets import ReadOnlyTable, in_window_words, problem_icon
from inspector_gui.ui.widgets import tooltip

_SHEET = ", sheet "


def _is_routine(note: Problem) -> bool:
    """Such as a heading or a footer that was passed over. These would bury the notes that matter."""
    return not note.column and note.cause.startswith(("left out", "taken as a heading"))


class ProblemsModel(QAbstractTableModel):
    HEADERS = ("Kind", "File or sheet", "Row", "Column", "Cause")

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.entries: Sequence[Problem] = ()
        self._problem_count, self._one_file = 0, ""
        self._icons = (
            icon("info", "info"),
            problem_icon(),
        )

    def show(self, problems: tuple[Problem, ...], notes: tuple[Problem, ...] = ()) -> None:
        self.beginResetModel()
        self.entries, self._problem_count = (*problems, *sorted(notes, key=_is_routine)), len(problems)
        files = {it.source.partition(_SHEET)[0] for it in self.entries if it.source}
        self._one_file = files.pop() + _SHEET if len(files) == 1 else ""  # Its name would take the causes' room.
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        return self.HEADERS[section] if role == DISPLAY and orientation == Qt.Orientation.Horizontal else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, ICON, TOOLTIP):
            return None
        entry, is_problem = self.entries[index.row()], index.row() < self._problem_count
        if role == DISPLAY:
            kind = "Problem" if is_problem else "Note"
            return (
                kind,
                entry.source.removeprefix(self._one_file),
                str(entry.row or ""),
                entry.column,
                in_window_words(entry.cause),
            )[index.column()]
        if role == ICON and index.column() == 0:
            return self._icons[is_problem]
        if role == TOOLTIP:
            return tooltip(str(entry._replace(cause=in_window_words(entry.cause))))
        return None


class ProblemsView(ReadOnlyTable):
    chosen = Signal(object)  # The `Problem` under the cursor.

    def __init__(self) -> None:
        super().__init__("Problems and notes")
        self.listed = ProblemsModel(self)
        self.setModel(self.listed)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().sectionResized.connect(self._fit_visible_rows)
        self.verticalScrollBar().valueChanged.connect(self._fit_visible_rows)
        self.selectionModel().currentRowChanged.connect(self._choose)
        self.clicked.connect(self._choose)

    def show_entries(self, problems: tuple[Problem, ...], notes: tuple[Problem, ...]) -> None:
        self.listed.show(problems, notes)
        for column in range(self.listed.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 6, self.window().width() // 4))
        self._fit_visible_rows()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Qt then makes the first row current. That is no choice, and must not turn the page."""
        with QSignalBlocker(self):
            super().focusInEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_visible_rows()

    def _fit_visible_rows(self) -> None:
        """Long causes wrap. There may be 100,000, too many to measure at once."""
        row = max(0, self.rowAt(0))
        while row < self.listed.rowCount() and self.rowViewportPosition(row) < self.viewport().height():
            self.setRowHeight(row, max(self.sizeHintForRow(row) + 4, self.verticalHeader().defaultSectionSize()))
            row += 1

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self.chosen.emit(self.listed.entries[index.row()])
