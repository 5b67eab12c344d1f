"""A grid of cells as a file holds it, before any of it is understood."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import partial, reduce
from itertools import islice, zip_longest
from operator import iadd, itemgetter, ne
from pathlib import Path
from typing import cast

from inspector_gui.common.progress import checkpoint, report
from inspector_gui.fleet.records import Figures
from inspector_gui.importing.files import limits
from inspector_gui.importing.values.dates import DAY_ZERO

BATCH = 4096  # Rows between checkpoints, and few enough that the window's thread is never kept waiting.
_MOST_SHARED = 20_000
ROWS_AT_ONCE = 256  # Few enough to stay in the processor's cache while they are turned into columns.


@dataclass(frozen=True)
class Unreadable:
    """A workbook cell that has no value, yet is not blank."""

    shown: str
    cause: str

    def __str__(self) -> str:
        return self.shown


@dataclass(frozen=True)
class Styled:
    """A workbook number whose format shows leading zeros or a unit."""

    shown: str
    value: float
    unit: str = ""

    def __str__(self) -> str:
        return self.shown


Cell = str | float | date | time | timedelta | Styled | Unreadable


@dataclass(eq=False)
class Sheet:
    """Cells by column. Row 0 is what a spreadsheet calls row 1."""

    source: str  # For messages; no two sheets of an import share it.
    name: str  # The file's or sheet's own name, which may say what table it is.
    file: str
    delimiter: str = ""  # Blank for a workbook.
    asked_for: bool = False  # Named by the user, as opposed to met in a folder or a workbook.
    file_name: str = ""  # Of a workbook that has no other sheet, since that too may say what table it is.
    folder: Path | None = None  # That holds its file.
    is_hidden: bool = False
    ends_mid_line: bool = False
    day_zero: date = DAY_ZERO  # Of its workbook's day numbers.
    columns: list[list[Cell]] = field(default_factory=list)
    widths: list[int] = field(default_factory=list)  # How many cells each row really had; 0 if all were blank.
    comments: dict[int, list[str]] = field(default_factory=dict)  # By row. Only an xlsx workbook's are read.
    struck: dict[int, list[int]] = field(default_factory=dict)  # By row, the cells that are struck out. Likewise.

    def __len__(self) -> int:
        return len(self.widths)

    def row(self, index: int) -> list[Cell]:
        return [column[index] for column in self.columns]


class Filler:
    """Fills a sheet, leaving out the blank rows below its last filled cell and the blank columns to the right."""

    def __init__(self, sheet: Sheet, expected_rows: int) -> None:
        self.blank_rows = 0  # They are only counted until something follows them.
        self._sheet, self._expected_rows, self._given = sheet, expected_rows, 0
        # Equal cells share one object: a million rows name only a few aircraft, dates and findings.
        self._shared: dict[Cell, Cell] = {}

    def add_rows(self, rows: Iterable[Sequence[Cell]]) -> None:
        rows = iter(rows)
        while batch := list(islice(rows, ROWS_AT_ONCE)):
            checkpoint()
            widths, width = _measured(batch, len(self._sheet.columns))
            if filled := next((end for end in range(len(batch), 0, -1) if widths[end - 1]), 0):
                self.add_columns(_by_column(batch[:filled], width), widths[:filled], width)
            self.blank_rows += len(batch) - filled

    def add_columns(self, columns: Iterable[Sequence[Cell]], widths: list[int], width: int) -> None:
        """Rows of these `widths`, by column. Columns that are not given, up to `width`, are blank."""
        sheet = self._sheet
        report(f"Reading {sheet.source}", len(sheet), max(self._expected_rows, len(sheet)))
        self._given += min(sum(widths), width * len(widths))
        limits.check_extent(sheet.source, len(sheet) + self.blank_rows + len(widths), width, limits.CELLS, self._given)
        sheet.columns += [[""] * len(sheet) for _ in range(width - len(sheet.columns))]
        if self.blank_rows:
            for column in sheet.columns:
                column += [""] * self.blank_rows
        sheet.widths += [0] * self.blank_rows + widths
        self.blank_rows, blanks = 0, [""] * len(widths)
        for column, cells in zip_longest(sheet.columns, columns):
            if cells is None:
                column += blanks
            elif is_constant(cells):
                column += [cells[0]] * len(cells)
            else:
                column.extend(map(self._shared.setdefault, cells, cells))
        if len(self._shared) > _MOST_SHARED:
            self._shared.clear()


def _measured(rows: list[Sequence[Cell]], width: int) -> tuple[list[int], int]:
    """Each row's length, or 0 if it is blank; and how far the filled cells reach, if that is beyond `width`."""
    widths = list(map(len, rows))
    if not min(widths) or any(map(is_blank, set(map(itemgetter(0), rows)))):
        widths = [0 if _are_blank(row) else len(row) for row in rows]
    for row in rows if max(widths) > width else ():
        if not _are_blank(row[width:]):
            width = next(end for end in range(len(row), 0, -1) if not is_blank(row[end - 1]))
    return widths, width


def _by_column(rows: list[Sequence[Cell]], width: int) -> Iterator[list[Cell]]:
    if set(map(len, rows)) != {width}:
        rows = [[*row[:width], *[""] * (width - len(row))] for row in rows]
    flat = reduce(iadd, rows, list[Cell]())
    return (flat[position::width] for position in range(width))


def is_constant(cells: Sequence[Cell]) -> bool:
    return bool(cells) and cells[0] == cells[-1] and cells.count(cells[0]) == len(cells)


def _are_blank(cells: Sequence[Cell]) -> bool:
    return cells.count("") == len(cells) or all(map(is_blank, filter(partial(ne, ""), cells)))


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell[:1].isalnum() and not trimmed(cell)


def trimmed(text: str) -> str:
    """Without the spaces and invisible marks that copying leaves at either end."""
    while (shorter := text.strip().strip("\0\u200b\u200e\u200f\ufeff")) != text:
        text = shorter
    return text


def shown(cell: Cell) -> str:
    """A cell as text, much as its spreadsheet shows it."""
    if isinstance(cell, str):
        return trimmed(cell)
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, timedelta):
        hours, minutes = divmod(round(abs(cell.total_seconds()) / 60), 60)
        return f"{'-' if cell.days < 0 else ''}{hours}:{minutes:02}"
    return str(cell).removesuffix(" 00:00:00")


def quoted(cell: Cell | Figures) -> str:
    """A cell, or a value read from one, for a message."""
    text = ", ".join(f"{name} = {size:g}" for name, size in cell) if type(cell) is tuple else shown(cast(Cell, cell))
    text = " ".join(text.split())
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def column_letter(index: int) -> str:
    more, last = divmod(index, 26)
    return (column_letter(more - 1) if more else "") + chr(ord("A") + last)
