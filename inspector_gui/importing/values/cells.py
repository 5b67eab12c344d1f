"""Reading one cell as the value of one column."""

import math
import re
import tomllib
import unicodedata
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from inspector_gui.common.errors import Problem, Refused
from inspector_gui.common.files import from_text
from inspector_gui.fleet.records import UNKNOWN, Figures, Value
from inspector_gui.fleet.tables import TESTS, Column, blank_of
from inspector_gui.importing.files import limits
from inspector_gui.importing.files.sheets import Cell, Styled, Unreadable, quoted, shown, trimmed
from inspector_gui.importing.options import DATE_ORDERS, DECIMALS
from inspector_gui.importing.values.dates import ANY_ORDER, date_readings, is_dotted
from inspector_gui.importing.values.numerals import ANY_MARK, FRACTIONS, Numeral, read_numeral, write_number
from inspector_gui.importing.values.units import converted, is_unit, without_per_day
from inspector_gui.importing.vocabulary import CHOICES, SURVIVALS, squeezed

_DASHES = ("", "-", "--", "---", "–", "—")
_NOTHING = frozenset((*_DASHES, "n/a", "na", "n.a.", "null", "none"))
_UNKNOWN = ("unknown", "unk", "notknown")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # How some programs keep a spreadsheet from dropping leading zeros.

# Text that `read_text` would leave as it is.
is_plain_text = re.compile(r"[0-9A-Za-z](?:[ -~]{0,999}[!-~])?").fullmatch


class BadCell(Exception):
    """Why a cell cannot be read."""


class Ambiguous(BadCell):
    """A cell with two readings. `option` is the field of `ImportOptions` that would settle it."""

    def __init__(self, cause: str, option: str) -> None:
        super().__init__(cause)
        self.option = option


class Quantity(NamedTuple):
    """A number whose unit has yet to be compared with its programme's."""

    value: float
    unit: str


def read_typed(column: Column, text: str, unit: str = "") -> Value:
    """The value of a cell typed in the window. `unit` is the programme's: its clock, for a specimen's age."""
    try:
        if column.kind == "text":
            return tidy_text(text)
        if column.kind == "choice":
            return read_choice(column, text)
        if column.kind == "factors":
            return read_factors(text)
        if is_unknown(column, text):
            return UNKNOWN
        if is_nothing(text):
            return blank_of(column)
        if column.kind == "date":
            return _typed_date(text)
        value = _typed_number(column, text)
        return in_unit(value, unit) if isinstance(value, Quantity) else value
    except BadCell as error:
        raise Refused(Problem(str(error), column=column.name)) from None


def _typed_date(text: str) -> date:
    try:
        return read_date(text, None)
    except Ambiguous as error:
        raise BadCell(f"{error}; write it like 2026-02-01 or 1 Feb 2026") from None


def _typed_number(column: Column, text: str) -> float | Quantity:
    numeral = numeral_of(text)
    # Nobody gives a total to three places. The window itself shows 10,000 h, but 12.400 may be a slip for either.
    is_a_total = column.kind in ("hours", "cycles") and not column.name.endswith("per_day")
    if is_a_total and "." in text and len(numeral.readings) > 1:
        low, high = sorted(numeral.readings.values())
        raise BadCell(
            f"{quoted(text)} could be {low:.10g} or {high:.10g}; write it as {write_number(low)} or {high:.10g}"
        )
    point_is_safe = "." in text or column.kind in ("cycles", "count") or (is_a_total and len(numeral.readings) > 1)
    try:
        return read_number(column, text, numeral, "point" if point_is_safe and "point" in numeral.readings else None)
    except Ambiguous as error:
        raise BadCell(f"{error}; write it without the comma, or with a point") from None


def is_nothing(cell: Cell) -> bool:
    """Whether a cell that should hold a number or a date says that there is none."""
    return isinstance(cell, str) and trimmed(cell).lower() in _NOTHING


def is_unknown(column: Column, cell: Cell) -> bool:
    """Whether a cell says that nobody knows an age."""
    return column.may_be_unknown and isinstance(cell, str) and squeezed(cell) in _UNKNOWN


def read_factors(cell: Cell) -> Figures:
    """Written like "cycles = 2.8, lifts = 2.8", with or without braces."""
    text = read_text(cell).strip("{} ").replace(";", ",")
    try:
        return factors_in(tomllib.loads(f"cell = {{{text}}}")["cell"])
    except (ValueError, RecursionError):
        raise BadCell(f"{quoted(cell)} is not understood; write it like cycles = 2.8, lifts = 2.8") from None


def factors_in(table: object) -> Figures:
    """Raises ValueError unless it is a table of numbers."""
    if not isinstance(table, dict) or not all(type(size) in (int, float) for size in table.values()):
        raise ValueError(table)
    return tuple(sorted((str(name), float(min(size, 1e300))) for name, size in table.items()))


def read_text(cell: Cell) -> str:
    if isinstance(cell, Unreadable):
        raise BadCell(cell.cause)
    text = shown(cell)
    if text.startswith("=") and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        return tidy_text(kept[1])
    return tidy_text(from_text(text))


def tidy_text(text: str) -> str:
    if len(text) > limits.CELL_CHARACTERS:
        raise BadCell(f"longer than {limits.CELL_CHARACTERS:,} characters")
    text = unicodedata.normalize("NFC", trimmed(text)).replace("\xa0", " ")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_choice(column: Column, cell: Cell) -> str:
    text = read_text(cell)
    if column.name == "finding" and text and text.lower() in _NOTHING - {"none"}:
        raise BadCell(f"{quoted(cell)} is no finding, since it may mean not done; write clear, or the action note")
    if text in _DASHES:
        return str(blank_of(column))
    # A query or a sign changes the meaning: "crack?" is no find, and "≠ OK" is not clear.
    word = squeezed(text) if re.fullmatch(r"[\w\s./&–-]+", text) else ""
    meaning = CHOICES.get(column.name, {squeezed(choice): choice for choice in column.choices}).get(word)
    if word in SURVIVALS and column == TESTS.column("finding"):
        return SURVIVALS[word]
    if meaning is None:
        raise BadCell(f"{quoted(cell)} is not understood; use one of {', '.join(column.choices)}")
    return meaning


def read_date(cell: Cell, order: str | None) -> date:
    """With an `order`, a date that contradicts it is refused."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = read_text(cell)
    readings = date_readings(text)
    if not readings:
        raise BadCell(f"{quoted(cell)} is not a date; write it like 2026-06-01 or 1 Jun 2026")
    if ANY_ORDER in readings:
        return readings[ANY_ORDER]
    order = order or ("dmy" if is_dotted(text) else None)
    if order:
        if order not in readings:
            raise BadCell(f"{quoted(cell)} is not a date when read {DATE_ORDERS[order]}")
        return readings[order]
    first, *others = dict.fromkeys(readings.values())
    if others:
        meanings = " or ".join(f"{day.day} {day:%B} {day.year}" for day in (first, *others))
        raise Ambiguous(f"{quoted(cell)} could be {meanings}", "date_order")
    return first


def numeral_of(cell: Cell) -> Numeral:
    if isinstance(cell, float):
        return Numeral({ANY_MARK: cell})
    if isinstance(cell, Styled):
        return Numeral({ANY_MARK: cell.value}, cell.unit)
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):
        return Numeral({ANY_MARK: round(cell.total_seconds()) / 3600}, "hours")
    if isinstance(cell, date):
        raise BadCell(f"the cell holds a date, {quoted(cell)}; format it as a number, or as [h]:mm for hours")
    numeral = (isinstance(cell, str) and read_numeral(cell)) or read_numeral(read_text(cell).removeprefix("'"))
    if not numeral:
        raise BadCell(f"{quoted(cell)} is not a number")
    return numeral


def read_number(column: Column, cell: Cell, numeral: Numeral, decimal: str | None, unit: str = "") -> float | Quantity:
    """`unit` is the header's, and yields to the cell's own. With a `decimal`, the other mark is refused."""
    readings = numeral.readings
    if decimal and ANY_MARK not in readings:
        if decimal not in readings:
            raise BadCell(f"{quoted(cell)} is not a number when read with {DECIMALS[decimal]}")
        value = readings[decimal]
    elif len(readings) > 1:
        meanings = " or ".join(f"{reading:.10g}" for reading in sorted(readings.values()))
        raise Ambiguous(f"{quoted(cell)} could be {meanings}", "decimal")
    else:
        (value,) = readings.values()
    if not math.isfinite(value):
        raise BadCell(f"{quoted(cell)} is too large")
    is_measured = column.kind == "measure" or column.name == "age"
    is_ornament = isinstance(cell, Styled) and not is_measured and not is_unit(numeral.unit)  # Such as a currency.
    if numeral.unit and not is_ornament and not (unit and numeral.unit == FRACTIONS):
        unit = numeral.unit
    if unit:
        if is_measured:
            return Quantity(value, unit)
        value = _without_unit(column, cell, value, unit)
    if column.kind != "count":
        return value
    if not value.is_integer():
        raise BadCell(f"{quoted(cell)} is not a whole number")
    return int(value)


def _without_unit(column: Column, cell: Cell, value: float, unit: str) -> float:
    if unit == "%" and (column.name.endswith(("risk", "share")) or column.name in ("miss", "false_alarm")):
        return float(f"{value / 100:.12g}")
    counted = ("hours", "cycles", "days", "weeks", "months", "years")
    wanted = next((word for word in column.name.split("_") if word in counted), column.counter)
    found = converted(value, without_per_day(unit) if column.name.endswith("per_day") else unit, wanted or column.kind)
    if found is None:
        raise BadCell(f"{quoted(cell)} is not a number" + (f" of {wanted}" if wanted else ""))
    return found


def in_unit(quantity: Quantity, unit: str) -> float:
    if quantity.unit == FRACTIONS:
        if converted(1, unit, "in") != 1:
            raise BadCell("a fraction may be of an inch, so give its unit, as in 7/32 in")
        return quantity.value
    value = converted(*quantity, unit)
    if value is None:
        reason = (
            f"cannot be converted to the programme's unit, {unit}" if unit else "has a unit, but its programme has none"
        )
        raise BadCell(f"{quantity.value:.10g} {quoted(quantity.unit)} {reason}")
    return value
