"""The tables and their columns: one description for storage, import, export, grids and forms."""

from typing import Literal, NamedTuple

from inspector_gui.fleet.records import (
    ACTIONS,
    FINDINGS,
    Aircraft,
    Component,
    Inspection,
    Operator,
    Programme,
    Record,
    SpecimenLook,
    Usage,
)

Kind = Literal["text", "date", "hours", "cycles", "number", "measure", "count", "choice"]
NUMERIC_KINDS = ("hours", "cycles", "number", "measure", "count")


NAMING_FIELDS = ("registration", "aircraft", "component", "name", "specimen", "date")


class Column(NamedTuple):
    """A `measure` is in its programme's unit, and is the only number that may be negative."""

    name: str
    label: str
    kind: Kind = "text"
    required: bool = False
    help: str = ""
    choices: tuple[str, ...] = ()


class TableSpec(NamedTuple):
    name: str
    noun: str
    record: Record
    owner: str  # The field by which a snapshot groups the records.
    key: tuple[str, ...]  # Fields that no two records may share; empty where they may repeat.
    columns: tuple[Column, ...]  # In the order of the record's fields, after `id`.

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


_PARTICULARS = (
    Column("serial", "Serial"),
    Column("part_number", "Part number"),
    Column("prior_hours", "Prior hours", "hours", help="The part's own hours when fitted. Blank for a new part."),
    Column("prior_cycles", "Prior cycles", "cycles", help="The part's own cycles when fitted. Blank for a new part."),
    Column("made_on", "Made on", "date", help="Calendar age counts from here. Blank for the day of fitting."),
    Column("inspected_on", "Inspected on", "date", help="The part's last inspection before it was fitted."),
    Column("inspected_hours", "Inspected at hours", "hours", help="The part's own hours at that inspection."),
    Column("inspected_cycles", "Inspected at cycles", "cycles", help="The part's own cycles at that inspection."),
)
_AIRCRAFT = Column("aircraft", "Aircraft", required=True)
_COMPONENT = Column("component", "Component", required=True, help="The place on the aircraft, such as LH spar cap.")
_PROGRAMME = Column("programme", "Programme", required=True)
_DATE = Column("date", "Date", "date", required=True)
_TOTALS = (
    Column("hours", "Hours", "hours", help="The aircraft's total hours on that date."),
    Column("cycles", "Cycles", "cycles", help="The aircraft's total cycles on that date."),
)
_FINDING = (
    Column("finding", "Finding", "choice", choices=FINDINGS),
    Column("value", "Value", "measure", help="The crack's size or the wear reading, in the programme's unit."),
)

OPERATOR = TableSpec(
    "operator",
    "operator",
    Operator,
    "id",
    (),
    (
        Column("name", "Operator", help="Printed at the head of every report."),
        Column("note", "Note", help="Printed under each report's title."),
    ),
)
PROGRAMMES = TableSpec("programmes", "programme", Programme, "name", ("name",), ())
AIRCRAFT = TableSpec(
    "aircraft",
    "aircraft",
    Aircraft,
    "registration",
    ("registration",),
    (
        Column("registration", "Registration", required=True),
        Column("type", "Type"),
        *_TOTALS,
        Column("as_of", "As of", "date", help="The date of those totals."),
        Column("hours_per_day", "Hours a day", "hours", help="For forecasts. Blank to use the recent records."),
        Column("cycles_per_day", "Cycles a day", "number", help="For forecasts. Blank to use the recent records."),
        Column("retired_on", "Retired on", "date", help="A retired aircraft has no due rows; its evidence stays."),
    ),
)
USAGE = TableSpec("usage", "earlier totals", Usage, "aircraft", (), (_AIRCRAFT, _DATE, *_TOTALS))
COMPONENTS = TableSpec(
    "components",
    "component",
    Component,
    "aircraft",
    ("aircraft", "component", "programme"),
    (
        _AIRCRAFT,
        _COMPONENT,
        _PROGRAMME,
        Column("position", "Position"),
        Column("installed_on", "Fitted on", "date"),
        Column("installed_hours", "Fitted at hours", "hours", help="The aircraft's total then. Blank for 0."),
        Column("installed_cycles", "Fitted at cycles", "cycles", help="The aircraft's total then. Blank for 0."),
        *_PARTICULARS,
    ),
)
INSPECTIONS = TableSpec(
    "inspections",
    "inspection",
    Inspection,
    "aircraft",
    (),
    (
        _AIRCRAFT,
        _COMPONENT,
        _PROGRAMME._replace(required=False, help="Needed where the component has several."),
        _DATE,
        *_TOTALS,
        *_FINDING,
        Column("action", "Action", "choice", choices=ACTIONS),
        Column("technique", "Technique"),
        Column("inspector", "Inspector"),
        Column("licence", "Licence"),
        Column("work_order", "Work order"),
        Column("remarks", "Remarks"),
        *(part._replace(name=f"new_{part.name}", label=f"Incoming {part.label.lower()}") for part in _PARTICULARS),
    ),
)
TESTS = TableSpec(
    "tests",
    "test result",
    SpecimenLook,
    "programme",
    (),
    (
        _PROGRAMME,
        Column("specimen", "Specimen", required=True, help="A specimen has a row for each look."),
        Column("age", "Age", "number", required=True, help="On the programme's clock."),
        *_FINDING,
        Column("count", "Count", "count", help="The number of identical specimens."),
    ),
)

# Each table refers only to those before it.
TABLES = {spec.name: spec for spec in (OPERATOR, PROGRAMMES, AIRCRAFT, USAGE, COMPONENTS, INSPECTIONS, TESTS)}
