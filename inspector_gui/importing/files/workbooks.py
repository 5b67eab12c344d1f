"""Workbooks as sheets of cells. Each is surveyed first, since calamine would read an error as a blank."""

import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any
from zipfile import ZipFile

from inspector_gui.common.errors import Problem, Refused
from inspector_gui.common.progress import Cancelled, checkpoint
from inspector_gui.importing.files import limits
from inspector_gui.importing.files.formats import NumberFormat
from inspector_gui.importing.files.ods import read_ods
from inspector_gui.importing.files.sheets import Cell, Filler, Sheet
from inspector_gui.importing.files.survey import Survey
from inspector_gui.importing.files.xls import Encrypted, survey_xls
from inspector_gui.importing.files.xlsx import Xlsx

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PASSWORD = "the workbook has a password; save a copy without one"
_DAMAGED = "this is damaged, cut short or not a workbook; if a spreadsheet opens it, save it again as xlsx"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes, source: str, stem: str, asked_for: bool) -> list[Sheet]:
    try:
        sheets = _read(data, source)
    except (Refused, Cancelled, KeyboardInterrupt):
        raise
    except Encrypted:
        raise Refused(Problem(_PASSWORD, source)) from None
    except BaseException as error:  # Damage takes any form, and a panic within calamine is no `Exception`.
        raise Refused(Problem(_DAMAGED, source)) from error
    filled = [sheet for sheet in sheets if len(sheet)]
    if len(filled) == 1:  # Then the file is the table, as a CSV file is.
        filled[0].file_name, filled[0].asked_for = stem, asked_for
    return filled


def _read(data: bytes, source: str) -> list[Sheet]:
    if data.startswith(_COMPOUND_FILE):
        return _read_values(data, source, dict(enumerate(survey_xls(data))))
    with ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(source, len(data), sum(member.file_size for member in archive.infolist()))
        if "content.xml" not in archive.namelist():
            book = Xlsx(archive, source)
            surveys = book.surveys()
            return _read_values(book.without_stray_blanks() or data, source, surveys)
        if b"encryption-data" in _manifest(archive):
            raise Encrypted
        tables, day_zero = read_ods(archive, source)
        return [_sheet(source, one.name, one.rows, len(one.rows), one.merges, day_zero) for one in tables]


def _manifest(archive: ZipFile) -> bytes:
    name = "META-INF/manifest.xml"
    return archive.read(name) if name in archive.namelist() else b""


def _read_values(data: bytes, source: str, surveys: dict[Any, Survey]) -> list[Sheet]:
    """`surveys` are by the sheet's name or by its number."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    for key, survey in surveys.items():
        name = key if isinstance(key, str) else key + 1
        limits.check_extent(
            f"{source}, sheet {name}", survey.rows, survey.columns, limits.WORKBOOK_CELLS, survey.filled
        )
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for number, about in enumerate(book.sheets_metadata):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            checkpoint()
            survey, values = surveys.get(about.name) or surveys[number], book.get_sheet_by_index(number)
            merges = [(top, bottom, left) for (top, left), (bottom, _) in values.merged_cell_ranges or ()]
            sheets.append(_sheet(source, about.name, _rows(values, survey), survey.rows, merges, survey.day_zero))
            sheets[-1].is_hidden = about.visible != SheetVisibleEnum.Visible
            sheets[-1].comments, sheets[-1].struck = survey.comments, survey.struck
    return sheets


def _rows(values: Any, survey: Survey) -> Iterator[list[Cell]]:
    margin: list[Cell] = [""] * (values.start[1] if values.start else 0)  # Calamine starts at the first filled column.
    rows = iter(values.iter_rows() if values.start else ())
    for index in range(max(values.end[0] + 1 if values.end else 0, max(survey.cells, default=-1) + 1)):
        row = margin + next(rows, [])
        if not {int, bool}.isdisjoint(map(type, row)):
            row = [_plain(cell) for cell in row]
        for column, cell in survey.cells.get(index, {}).items():
            row += [""] * (column + 1 - len(row))
            if not isinstance(cell, NumberFormat):
                row[column] = cell
            elif isinstance(text := row[column], str):
                row[column] = cell.text_cell(text)
        yield row


def _plain(cell: Any) -> Any:
    if isinstance(cell, bool):
        return str(cell).upper()
    return float(cell) if isinstance(cell, int) else cell


def _sheet(
    source: str,
    name: str,
    rows: Iterable[Sequence[Cell]],
    expected: int,
    merges: Sequence[tuple[int, int, int]],
    day_zero: date,
) -> Sheet:
    sheet = Sheet(f"{source}, sheet {name}", name, source, day_zero=day_zero)
    Filler(sheet, expected).add_rows(rows)
    # A cell merged downwards belongs to each row beside it, but makes no record of a row that is otherwise empty.
    for top, bottom, column in merges:
        for row in range(top + 1, min(bottom + 1, len(sheet)) if column < len(sheet.columns) else 0):
            checkpoint()
            if sheet.widths[row]:
                sheet.columns[column][row] = sheet.columns[column][top]
    return sheet
