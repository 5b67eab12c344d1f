"""What a workbook's values alone do not tell: its errors, its uncalculated formulas and its units."""

from dataclasses import dataclass, field
from datetime import date

from inspector_gui.importing.files.formats import NumberFormat
from inspector_gui.importing.files.sheets import Cell, Unreadable
from inspector_gui.importing.values.dates import DAY_ZERO

UNCALCULATED = Unreadable(
    "=?", "a formula with no saved result; open the workbook in a spreadsheet, recalculate it and save it again"
)


@dataclass
class Survey:
    """One sheet's extent, and by row and column, a cell to take in place of the plain value or a format for text."""

    day_zero: date = DAY_ZERO
    rows: int = 0
    columns: int = 0
    filled: int | None = None  # How many cells it has, where a sheet may be large enough for that to matter.
    cells: dict[int, dict[int, Cell | NumberFormat]] = field(default_factory=dict)
    comments: dict[int, list[str]] = field(default_factory=dict)  # As a `Sheet` has them, and so is the next.
    struck: dict[int, list[int]] = field(default_factory=dict)

    def put(self, row: int, column: int, cell: Cell | NumberFormat) -> None:
        self.cells.setdefault(row, {})[column] = cell


def error_cell(code: str) -> Unreadable:
    return Unreadable(code, f"the cell holds the error {code}; mend its formula, or empty it")
