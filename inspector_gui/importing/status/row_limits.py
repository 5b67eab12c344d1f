"""Reading a row's interval, threshold and life from all the columns that give them."""

import re
from datetime import date, time, timedelta

from inspector_gui.common.errors import Refused
from inspector_gui.fleet.forms import validated
from inspector_gui.fleet.limits import CALENDAR, Limit
from inspector_gui.importing.files.sheets import Cell, Styled, quoted, shown
from inspector_gui.importing.status.columns import LIMITS
from inspector_gui.importing.status.limit_cells import Written, take_apart
from inspector_gui.importing.status.row_cells import RowCells
from inspector_gui.importing.status.tasks import IN_PART, Task
from inspector_gui.importing.status.words import measure_named
from inspector_gui.importing.values import cells
from inspector_gui.importing.values.numerals import write_number
from inspector_gui.importing.vocabulary import squeezed

_SMALLER = {"years": ("months", 12), "weeks": ("days", 7), "months": ("days", 30), "calendar_months": ("days", 30)}
_ONCE = re.compile(r"(?:onetime|onceonly|once|nonrecurring|nonrepetitive)(?:only|insp|inspection)?(?:cw|complied)?")


class LimitReader:
    def __init__(self, row_cells: RowCells) -> None:
        self._cells = row_cells

    def read(self, task: Task) -> None:
        sizes: dict[str, dict[str, float]] = {}
        unread: list[str] = []
        later: Written | None = None
        for group, setting in LIMITS.items():
            for position, measure, cell in self._cells.filled(task.row, group):
                if setting == "repeat" and isinstance(cell, str) and _ONCE.fullmatch(squeezed(cell)):
                    task.is_once = True
                    continue
                with self._cells.reporting(task.row, self._cells.layout.heading(position)):
                    written = self._written(task, position, cell, setting, measure)
                    self._add_figures(task, position, cell, written, sizes)
                    unread += written.unread
                    later = written if written.is_later else later
        # It speaks of its own cell's figures, where that has two to choose from, and of no other column's.
        is_later = later is not None and not 1 < len(later.figures) < len(sizes.get("repeat", ()))
        for position, _, cell in self._cells.filled(task.row, "other_limit"):
            if squeezed(heading := self._cells.layout.heading(position)) == "otherlimit":  # Our own export's.
                task.is_in_part = IN_PART in (parts := self._cells.text(task.row, "other_limit").split("; "))
                unread += [part for part in parts if part not in ("", IN_PART)]
            elif not cells.is_nothing(cell) and shown(cell) != "0":
                unread.append(f"{heading}: {shown(cell)}")
        task.unread = "; ".join(dict.fromkeys(unread))
        for setting, figures in sizes.items():
            whichever = {"whichever": "later"} if is_later and setting == "repeat" else {}
            try:
                task.limits[setting] = validated(Limit, {**figures, **whichever})
            except Refused as refusal:
                self._cells.sheet.problems += [
                    task.note("", f"the limit's {it.column} {it.cause}") for it in refusal.problems
                ]

    def _written(self, task: Task, position: int, cell: Cell, setting: str, measure: str) -> Written:
        if isinstance(cell, date):  # A spreadsheet makes a date of 6/12.
            written, text = Written(unread=(shown(cell),)), shown(cell)
        else:
            text, unit = _limit_text(cell), self._cells.unit_beside(task.row, position)
            if named := measure_named(unit, self._cells.counted):
                measure = named
            elif unit:
                text = f"{text} {unit}"
            written = take_apart(text, setting, measure, self._cells.counted)
        if written.unread:
            words = ", ".join(map(quoted, written.unread))
            whole = f" in {quoted(text)}" if squeezed(words) != squeezed(text) else ""
            lack = (
                "has no unit"
                if all(re.fullmatch(r"\d+([.,]\d+)?", it) for it in written.unread)
                else "is not understood"
            )
            self._cells.note(task.row, position, f"{words}{whole} {lack}, so {quoted(task.name)} cannot be OK")
            written = written._replace(unread=(" ".join(text.split()),))  # Alone, those words may say little.
        if written.tolerance:
            self._cells.note(
                task.row, position, f"the tolerance of {written.tolerance} is left out, and moves no due point"
            )
        return written

    def _add_figures(
        self, task: Task, position: int, cell: Cell, written: Written, sizes: dict[str, dict[str, float]]
    ) -> None:
        for setting, measure, digits in written.figures:
            measure, size = _whole(measure, self._cells.figures.number(digits, measure))
            if not size:
                continue
            held = sizes.setdefault(setting, {}).setdefault(measure, size)
            if held != size:
                sizes[setting][measure] = min(held, size)
                self._cells.note(
                    task.row, position, f"the row gives both {held:g} and {size:g} {measure}; the lower holds"
                )


def _limit_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return write_number(cell)
    if isinstance(cell, Styled):
        return f"{write_number(cell.value)} {cell.unit}"
    if isinstance(cell, time | timedelta):
        return f"{write_number(*cells.numeral_of(cell).readings.values())} hours"
    return cells.read_text(cell)


def _whole(measure: str, size: float) -> tuple[str, float]:
    """A calendar figure in a measure of which it is a whole number, rounded down: 1.5 years is 18 months."""
    while measure in _SMALLER and size % 1:
        measure, factor = _SMALLER[measure]
        size = round(size * factor, 6)
    return measure, max(int(size), 1) if measure in CALENDAR and size else size
