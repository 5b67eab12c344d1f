"""The cells of a status sheet's rows, by what their columns mean."""

from collections.abc import Iterator
from contextlib import contextmanager

from inspector_gui.common.errors import Problem
from inspector_gui.importing.files.sheets import Cell, is_blank
from inspector_gui.importing.layout.layouts import Layout
from inspector_gui.importing.status.columns import LIMITS, MOMENTS, group_of, measure_of
from inspector_gui.importing.status.figures import Figures
from inspector_gui.importing.status.tasks import StatusSheet
from inspector_gui.importing.values import cells
from inspector_gui.importing.values.cells import Ambiguous, BadCell


class RowCells:
    """Adds what is wrong with a cell to the sheet's problems, and takes the cell as blank."""

    def __init__(self, sheet: StatusSheet, figures: Figures) -> None:
        self.sheet, self.layout, self.figures = sheet, sheet.layout, figures
        self.counted = sheet.layout.counted
        self._asked: set[str] = set()
        self._by_group: dict[str, list[tuple[int, str]]] = {}  # Positions and measures.
        for position, meaning in sorted(self.layout.meanings.items()):
            group = group_of(meaning.column)
            self._by_group.setdefault(group or meaning.column, []).append((position, measure_of(meaning.column)))
        self._unit_columns = _unit_columns(self.layout)

    @contextmanager
    def reporting(self, row: int, heading: str) -> Iterator[None]:
        try:
            yield
        except BadCell as error:
            if isinstance(error, Ambiguous):  # One answer settles them all, so one example will do.
                if error.option in self._asked:
                    return
                self._asked.add(error.option)
            self.sheet.problems.append(Problem(str(error), self.layout.sheet.source, row, heading))

    def filled(self, row: int, group: str) -> Iterator[tuple[int, str, Cell]]:
        """The position, measure and cell of each column of a group that says something in this row."""
        for position, measure in self._by_group.get(group, ()):
            cell = self.layout.sheet.columns[position][row - 1]
            if not is_blank(cell):
                yield position, measure, cell

    def note(self, row: int, position: int, cause: str) -> None:
        self.sheet.notices.append(Problem(cause, self.layout.sheet.source, row, self.layout.heading(position)))

    def text(self, row: int, column: str) -> str:
        texts = []
        for position, _, cell in self.filled(row, column):
            with self.reporting(row, self.layout.heading(position)):
                texts.append(cells.read_text(cell))
        return "; ".join(text for text in texts if text.strip("-–—"))

    def unit_beside(self, row: int, position: int) -> str:
        if position not in self._unit_columns:
            return ""
        unit = self.layout.sheet.columns[self._unit_columns[position]][row - 1]
        return "" if cells.is_nothing(unit) else cells.read_text(unit)


def _unit_columns(layout: Layout) -> dict[int, int]:
    """By the position of the figures: the column after them, or else one elsewhere for a limit that has no unit."""
    figured = {at for at, meaning in layout.meanings.items() if group_of(meaning.column)}
    units = layout.positions("unit")
    strays = [at for at in units if at - 1 not in figured or layout.meanings[at - 1].column in MOMENTS]
    bare = [at for at in figured if layout.meanings[at].column in LIMITS]
    return ({bare[0]: strays[0]} if len(bare) == len(units) == len(strays) == 1 else {}) | {at - 1: at for at in units}
