"""The columns of a status sheet. Most are a group and a measure, such as `interval_hours` or `last_done_date`."""

from functools import lru_cache

from inspector_gui.fleet.limits import CALENDAR
from inspector_gui.fleet.records import FINDINGS, USAGE_CLOCKS, Component, Counter
from inspector_gui.fleet.tables import Column, Kind, TableSpec

STATUS = "status"  # In place of a table's name.
LIMITS = {"interval": "repeat", "threshold": "first", "life_limit": "retire"}  # Each group, and its setting.
MOMENTS = ("last_done", "next_due", "installed", "current")  # A date, and the aircraft's totals then.
AGES = ("prior", "part")  # The part's own, when fitted and now.

_GROUPS = {
    "interval": ("Interval", "The longest time between one doing of the task and the next."),
    "threshold": ("Threshold", "The part's age when the task is first due."),
    "life_limit": ("Life limit", "The age at which the part is replaced."),
    "last_done": ("Last done", "The date, or the aircraft's total then."),
    "next_due": ("Next due", "Compared with ours. It holds only if it is earlier."),
    "installed": ("Installed", "The date of fitting, or the aircraft's total then."),
    "current": ("Current", "The aircraft's present totals, and their date."),
    "prior": ("Prior", "The part's own age when it was fitted."),
    "part": ("Part's present", "The part's own age at the present totals."),
}
_NAMING = (
    Column("aircraft", "Aircraft"),
    Column("task", "Task", required=True, help="It names the component and its programme."),
    Column("task_number", "Task number", help="It tells apart tasks of one name."),
)
_OTHERS = (
    Column("unit", "Unit of the column before", help="Such as FH or MO."),
    Column("other_limit", "A limit that is not counted", help="A row with one is never OK."),
    Column("use_since", "Use since last done", help="Such as TSO, now or at fitting, as its header says."),
    Column("made_on", "Made on", "date", help="A calendar life counts from here."),
    Column("hours_per_day", "Hours a day", "hours"),
    Column("cycles_per_day", "Cycles a day", "number"),
    Column("type", "Aircraft type"),
    Column("reference", "Reference"),
    Column("ata", "ATA"),
    Column("part_number", "Part number"),
    Column("serial", "Serial"),
    Column("part_and_serial", "Part number and serial", help="In one cell, such as 3049291 / A17."),
    Column("position", "Position"),
    Column("finding", "Finding", "choice", help="When it was last done.", choices=FINDINGS),
    Column("crack", "Crack size", help="A size above 0 is a find."),
    Column("inspector", "Done by"),
    Column("work_order", "Work order"),
    Column("not_applicable", "Not applicable", help="Why the task does not apply."),
    Column("tolerance", "Tolerance", help="Kept with the remarks. It moves no due point."),
    Column("remarks", "Remarks"),
    Column("programme", "Under programme", help="Where the programme is not named after the task."),
    Column("work", "Work", help="Inspection, servicing, overhaul, replacement or life limit."),
    Column("parent", "Part of", help="The task, task number or serial of the assembly that carries it."),
)


@lru_cache(maxsize=16)
def status_spec(counters: tuple[Counter, ...] = ()) -> TableSpec:
    clocks = (*USAGE_CLOCKS, *(counter.name for counter in counters))
    entered = (*USAGE_CLOCKS, *(counter.name for counter in counters if not counter.factors))
    measures = dict.fromkeys(LIMITS, ("", *clocks, *CALENDAR)) | {"prior": ("", *clocks), "part": clocks}
    measures |= dict.fromkeys(MOMENTS, ("", "date", *entered))
    grouped = (_column(group, measure) for group in _GROUPS for measure in measures[group])
    return TableSpec(STATUS, "task", Component, "aircraft", (), (*_NAMING, *grouped, *_OTHERS))


def _column(group: str, measure: str) -> Column:
    label, help = _GROUPS[group]
    kinds: dict[str, Kind] = {"": "text", "date": "date", "hours": "hours", "cycles": "cycles"}
    return Column(
        column_name(group, measure),
        f"{label} {measure.replace('_', ' ')}" if measure else f"{label}, in any unit",
        kinds.get(measure, "number"),
        help=help,
    )


def column_name(group: str, measure: str) -> str:
    return f"{group}_{measure}" if measure else group


def group_of(column: str) -> str:
    """Blank for a column that belongs to no group."""
    if column in ("part_number", "part_and_serial"):
        return ""
    return next((group for group in _GROUPS if f"{column}_".startswith(f"{group}_")), "")


def measure_of(column: str) -> str:
    """Of a column in a group. Blank where its cells say what they measure."""
    return column.removeprefix(group_of(column)).removeprefix("_")
