"""Tables that wrap their cells, repeat their headings and keep each row on one page where it can be."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from inspector_gui.common.freeing import free_gently
from inspector_gui.common.progress import report
from inspector_gui.report.fonts import Style
from inspector_gui.report.pager import BODY, QUIET, STRONG, Pager
from inspector_gui.report.palette import ACCENT, MUTED, TINT, WHITE
from inspector_gui.report.shapes import Line, Rect, Text, across, box, status_mark

Run = tuple[str, Style]
Cell = str | Sequence[Run]  # Each run starts a new line.

_HEADING = Style(7.2, True, WHITE)
_LEADING, _PAD, _SIDE, _MARK, _GUTTER = 10.2, 2.6, 4.0, 11.0, 8.0
_NARROW = 90.0  # Holds any date or figure.
_FOOTNOTE_FROM = 3  # Rows that share a note.
_LONGEST_FOOTNOTE, _MOST_FOOTNOTES = 400, 8
_ROWS_A_REPORT = 200


class Column(NamedTuple):
    title: str
    right: bool = False
    grows: bool = False
    blank: float = 0.0  # The width of a column left for the pen.


class Row(NamedTuple):
    cells: Sequence[Cell]
    status: str = ""  # Marked in the first cell.
    remarks: Sequence[str] = ()  # Printed under the row.
    notes: Sequence[str] = ()  # Likewise, unless many rows share one, when it goes to the foot of the page.
    group: str = ""  # A band, printed when it changes and at the top of each page.
    shaded: bool = False
    blanks: str = ""  # A last line, with room above it for the pen.


class _Line(NamedTuple):
    number: int
    x: float
    text: str
    style: Style


def _runs(cell: Cell) -> Sequence[Run]:
    return ((cell, BODY),) if isinstance(cell, str) else cell


def add_table(
    pager: Pager, columns: Sequence[Column], rows: Sequence[Row], title: str = "", least_lines: int = 1
) -> None:
    """The title stays with the first row. With no rows, it alone is printed."""
    table = _Table(pager, columns, rows, least_lines) if rows else None
    if title:
        pager.heading(title, keep=table.opening_height() if table else BODY.leading)
    if table:
        table.lay_out()
        pager.y += 10
    if len(rows) > _ROWS_A_REPORT:
        held: list[object] = [table, rows]
        del table, rows
        free_gently(held)


class _Table:
    def __init__(self, pager: Pager, columns: Sequence[Column], rows: Sequence[Row], least_lines: int) -> None:
        self.pager, self.setter, self.least_lines = pager, pager.typesetter, least_lines
        self.columns, self.rows = columns, rows
        self.has_marks = any(row.status for row in rows)
        uses = Counter(note for row in rows for note in row.notes if len(note) <= _LONGEST_FOOTNOTE)
        shared = {note for note, count in uses.items() if count >= _FOOTNOTE_FROM}
        self.footnotes = [[note for note in row.notes if note in shared][:_MOST_FOOTNOTES] for row in rows]
        if shared:
            self.columns = [*columns, Column("Notes")]
            self.rows = [self._with_references(*pair) for pair in zip(rows, self.footnotes, strict=True)]
        # Text that follows figures needs more air than the cells' own sides give.
        gaps = (_GUTTER * (before.right and not column.right) for before, column in pairwise(self.columns))
        self.indents = [_MARK * self.has_marks, *gaps]
        self.widths = self._widths()
        self.lefts = [pager.left + sum(self.widths[:index]) for index in range(len(self.widths))]
        self.headings = list(self._lines([[(column.title, _HEADING)] for column in self.columns]))
        self.group: str | None = None  # None until this page has the headings.

    def _with_references(self, row: Row, footnotes: list[str]) -> Row:
        references = " ".join(f"[{number}]" for number in sorted(map(self.pager.note_number, footnotes)))
        own = [note for note in row.notes if note not in footnotes]
        return row._replace(cells=[*row.cells, [(references, QUIET)]], notes=own)

    def _widths(self) -> list[float]:
        """Each column has what its text needs; if that is too much, the widest give way, and figures last."""
        wanted = []
        for index, column in enumerate(self.columns):
            runs = {run for row in self.rows for run in _runs(row.cells[index])}
            runs.update((line, _HEADING) for line in column.title.splitlines())
            widest = max((self.setter.width(*run) for run in runs), default=0.0)
            wanted.append(max(widest + 2 * _SIDE + 0.1 + self.indents[index], column.blank))
        spare = self.pager.width - sum(wanted)
        if spare >= 0:
            shares = [3 if column.grows else 1 for column in self.columns]
            return [width + spare * share / sum(shares) for width, share in zip(wanted, shares, strict=True)]
        claims = [
            3 if width <= _NARROW else 1.5 if column.grows else 1
            for width, column in zip(wanted, self.columns, strict=True)
        ]
        widths, weights = zip(
            *sorted(zip(wanted, claims, strict=True), key=lambda pair: pair[0] / pair[1]), strict=True
        )
        cap = max((self.pager.width - sum(widths[:kept])) / sum(weights[kept:]) for kept in range(len(widths)))
        return [min(width, cap * claim) for width, claim in zip(wanted, claims, strict=True)]

    def _lines(self, cells: Sequence[Cell]) -> Iterator[_Line]:
        for index, cell in enumerate(cells):
            indent, number = self.indents[index], 0
            left, width = self.lefts[index] + _SIDE + indent, self.widths[index] - 2 * _SIDE - indent
            for text, style in _runs(cell):
                for line in self.setter.wrap(text, style, width):
                    x = left + width - self.setter.width(line, style) if self.columns[index].right else left
                    yield _Line(number, x, line, style)
                    number += 1

    def _row_lines(self, row: Row) -> list[_Line]:
        lines = list(self._lines(row.cells))
        number, left = _depth(lines), self.lefts[self.has_marks] + _SIDE
        # Remarks stop short of the columns left for the pen.
        blanks = (edge for edge, column in zip(self.lefts, self.columns, strict=True) if column.blank)
        width = min(blanks, default=self.pager.right) - _SIDE - left
        for texts, style in ((row.remarks, Style(7.2)), (row.notes, QUIET)):
            for text in self.setter.wrap(" ".join(texts), style, width) if texts else ():
                lines.append(_Line(number, left, text, style))
                number += 1
        for text in self.setter.wrap(row.blanks, BODY, width) if row.blanks else ():
            lines.append(_Line(number + 1, left, text, BODY))
            number += 2
        return lines

    def opening_height(self) -> float:
        """The headings and the first few rows."""
        rows = sum(_height(max(_depth(self._row_lines(row)), self.least_lines)) for row in self.rows[:3])
        above = self.pager.room - self._room_for(self.rows[0], self.footnotes[0])
        return above + min(rows, self.pager.page_height / 2)

    def lay_out(self) -> None:
        pager = self.pager
        for done, (row, footnotes) in enumerate(zip(self.rows, self.footnotes, strict=True)):
            if done % _ROWS_A_REPORT == 0 and len(self.rows) > _ROWS_A_REPORT:
                report("Laying out", done, len(self.rows))
            lines = self._row_lines(row)
            depth = max(_depth(lines), self.least_lines)
            # A row taller than half a page may be split, or it might never fit.
            if min(_height(depth), pager.page_height / 2) > self._room_for(row, footnotes):
                self._turn_page()
            while (fitting := max(int((self._room_for(row, footnotes) - 2 * _PAD) / _LEADING), 1)) < depth:
                self._place(row, [line for line in lines if line.number < fitting], fitting, footnotes)
                lines = [line._replace(number=line.number - fitting) for line in lines if line.number >= fitting]
                depth -= fitting
                self._turn_page()
            self._place(row, lines, depth, footnotes)

    def _turn_page(self) -> None:
        self.pager.new_page()
        self.group = None

    def _band_lines(self, row: Row) -> list[_Line]:
        if not row.group or row.group == self.group:
            return []
        width = self.pager.width - 2 * _SIDE
        texts = self.setter.wrap(row.group, STRONG, width)
        if len(texts) > 8:
            texts[7:] = [self.setter.shortened(" ".join(texts[7:]), STRONG, width)]
        return [_Line(number, self.pager.left + _SIDE, text, STRONG) for number, text in enumerate(texts)]

    def _room_for(self, row: Row, footnotes: list[str]) -> float:
        above = (self.headings if self.group is None else [], self._band_lines(row))
        taken = sum(_height(_depth(lines)) for lines in above if lines)
        return self.pager.room - taken - self.pager.footnote_height(footnotes)

    def _place(self, row: Row, lines: list[_Line], depth: int, footnotes: list[str]) -> None:
        pager = self.pager
        if self.group is None:
            self._strip(self.headings, _depth(self.headings), ACCENT)
        if band := self._band_lines(row):
            self._strip(band, _depth(band), TINT)
        self.group, top = row.group, pager.y
        pager.add_footnotes(footnotes)
        self._strip(lines, depth, TINT if row.shaded else "")
        if row.status:
            pager.add(status_mark(row.status, pager.left + _SIDE + 3.5, top + _PAD + 5))
        blanks = [index for index, column in enumerate(self.columns) if column.blank]
        edges = {round(self.lefts[index] + side, 2) for index in blanks for side in (0, self.widths[index])}
        pager.add(*(Line(((edge, top), (edge, pager.y)), MUTED) for edge in edges))
        pager.add(
            across(pager.left, pager.right, pager.y, MUTED) if blanks else across(pager.left, pager.right, pager.y)
        )

    def _strip(self, lines: list[_Line], depth: int, fill: str) -> None:
        pager, baseline = self.pager, self.pager.y + _PAD + 7.9
        if fill:
            pager.add(box(Rect(pager.left, pager.y, pager.width, _height(depth)), fill))
        pager.add(*[Text(x, baseline + number * _LEADING, text, style) for number, x, text, style in lines])
        pager.y += _height(depth)


def _depth(lines: list[_Line]) -> int:
    return max((line.number for line in lines), default=0) + 1


def _height(depth: int) -> float:
    return depth * _LEADING + 2 * _PAD
