"""Workbooks."""

import io

from inspector_gui.errors import Problem
from inspector_gui.exchange.sheets import Sheet


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(data: bytes, source: str, stem: str, asked_for: bool, notices: list[Problem]) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for name in book.sheet_names:
        sheets.append(Sheet(f"{source}, sheet {name}", name, source))
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        sheets[-1].fill(([float(c) if isinstance(c, int) else c for c in row] for row in rows), len(rows))
    return sheets
