"""One cell typed in the window."""

from datetime import date

import pytest

from inspector_gui.common.errors import Refused
from inspector_gui.fleet.tables import INSPECTIONS
from inspector_gui.importing.values.cells import read_typed


@pytest.mark.parametrize(
    ("column", "text", "value"),
    [
        ("hours", "1234:30", 1234.5),
        ("hours", "12h 45m", 12.75),
        ("hours", "1 234,5", 1234.5),
        ("value", "1.234", 1.234),
        ("hours", "1.2340", 1.234),
        ("hours", "10,000", 10000),
        ("hours", "10,25", 10.25),
        ("hours", "１２．５", 12.5),
        ("hours", " ", None),
        ("cycles", "12,345", 12345),
        ("value", '0.1"', 2.54),
        ("value", "250 µm", 0.25),
        ("value", "−0,5", -0.5),
        ("date", "1st March 2026", date(2026, 3, 1)),
        ("date", "01.02.2026", date(2026, 2, 1)),
        ("date", "3 févr. 98", date(1998, 2, 3)),
        ("finding", "ndf", "clear"),
        ("action", "", "none"),
        ("work_order", " 00123 ", "00123"),
    ],
)
def test_what_is_understood(column, text, value):
    assert read_typed(INSPECTIONS.column(column), text, "mm") == value


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("value", "1,234", "could be 1.234 or 1234"),
        ("cycles", "12.400", "could be 12.4 or 12400"),
        ("hours", "12.400", "could be 12.4 or 12400"),
        ("hours", "12,34,5", "not a number"),
        ("hours", "12 34", "not a number"),
        ("value", "2-3", "cannot be converted"),
        ("date", "01/02/2026", "could be 1 February 2026 or 2 January 2026"),
        ("date", "March 2026", "not a date"),
        ("finding", "fail", "not understood"),
    ],
)
def test_what_is_refused(column, text, cause):
    with pytest.raises(Refused, match=f"column {column}: .*{cause}"):
        read_typed(INSPECTIONS.column(column), text, "mm")
