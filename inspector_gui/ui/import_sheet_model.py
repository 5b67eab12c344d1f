"""A sheet as it will be read."""

from bisect import bisect_left
from collections.abc import Mapping
from datetime import date
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from inspector_gui.exchange.layouts import Layout
from inspector_gui.exchange.parsing import Parsed
from inspector_gui.exchange.sheets import shown
from inspector_gui.exchange.specs import sheet_specs
from inspector_gui.fleet import words
from inspector_gui.ui.import_widgets import TOP, Index, Role, in_window_words, problem_icon
from inspector_gui.ui.widgets import tooltip

_LONGEST_SHOWN = 200


class PreviewModel(QAbstractTableModel):
    """The rows beneath a sheet's header. A cell that was read shows its value; any other, the file's own text."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.shown_layout: Layout | None = None
        self._parsed: Parsed | None = None
        self._faults: Mapping[tuple[int | None, str], str] = {}
        self._icon = problem_icon()

    def show(self, layout: Layout | None, parsed: Parsed | None, faults: Mapping[tuple[int | None, str], str]) -> None:
        self.beginResetModel()
        self.shown_layout, self._parsed, self._faults = layout, parsed, faults
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        layout = self.shown_layout
        return 0 if layout is None or parent.isValid() else max(0, len(layout.sheet) - layout.header_row - 1)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if self.shown_layout is None or parent.isValid() else len(self.shown_layout.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        layout = self.shown_layout
        if layout is None:
            return None
        if orientation == Qt.Orientation.Vertical:
            return layout.header_row + 2 + section if role == Role.DisplayRole else None
        if section >= len(layout.headers):
            return None
        if role == Role.DecorationRole and (layout.header_row + 1, layout.heading(section)) in self._faults:
            return self._icon
        if role != Role.DisplayRole:
            return None
        meaning = layout.meanings.get(section)
        label = f"→ {sheet_specs()[str(layout.table)].column(meaning.column).label}" if meaning else "left out"
        return f"{layout.heading(section)}\n{label}"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        layout = self.shown_layout
        if layout is None or not index.isValid():
            return None
        row, position = layout.header_row + 2 + index.row(), index.column()
        text = shown(layout.sheet.columns[position][row - 1])[:_LONGEST_SHOWN]
        fault = self._faults.get((row, layout.heading(position))) or (position == 0 and self._faults.get((row, "")))
        record = self._record_at(row) if position in layout.meanings else None
        if role == Role.DisplayRole:
            value = None
            if self._parsed and record is not None and not fault:
                value = self._parsed.values[layout.meanings[position].column][record]
            return " ".join(_in_words(value, text).split()) if text else ""
        if role == Role.DecorationRole and fault:
            return self._icon
        if role == Role.ToolTipRole and (fault or text):
            return tooltip(in_window_words(fault) if fault else f"In the file: {text}")
        if role == Role.ForegroundRole and record is None and (self._parsed or position not in layout.meanings):
            return QApplication.palette().color(QPalette.ColorRole.PlaceholderText)
        return None

    def _record_at(self, row: int) -> int | None:
        rows = self._parsed.rows if self._parsed else []
        at = bisect_left(rows, row)
        return at if at < len(rows) and rows[at] == row else None


def _in_words(value: object, text: str) -> str:
    if isinstance(value, date):
        return words.day(value)
    if isinstance(value, float | int):
        return f"{value:.10g}"  # With no thousands mark, which is the very thing that may be in doubt.
    return value[:_LONGEST_SHOWN] if isinstance(value, str) and value else text
