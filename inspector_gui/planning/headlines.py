"""A due row, or a record, in the few words that a list or a banner has room for."""

from datetime import date

from inspector_gui.common import words
from inspector_gui.fleet.records import Inspection
from inspector_gui.fleet.settings import Settings
from inspector_gui.planning.schedule import DueRow
from inspector_gui.rules.routine import EXTENDED

_SHORT_STATUSES = {"not-applicable": "N/A"}
_FINDINGS = {"clear": "Clear", "found": "Found", "failed": "Failed", "minor": "Minor failure"}
_ACTIONS = {
    "repair": "repaired",
    "replace": "replaced",
    "terminate": "terminating action",
    "remove": "removed",
    "overhaul": "overhauled",
    "shop-visit": "shop visit",
    "extend": "extended",
}


def extension_notes(row: DueRow) -> list[str]:
    return [note for note in row.notes if note.startswith(EXTENDED)]


def status_word(row: DueRow) -> str:
    return _SHORT_STATUSES.get(row.status) or row.status_text


def interval_text(row: DueRow) -> str:
    """The length of whatever governs: a mandatory limit as it is written, or the model's interval."""
    if (point := row.governing) is None:
        return ""
    return words.usage(row.interval, point.clock) if point.rule == "model" else str(point.limit or "")


def _is_past(row: DueRow) -> bool:
    return row.remaining is not None and row.remaining < -words.SLACK


def is_overdue_by_forecast(row: DueRow) -> bool:
    """The totals do not show it, but they are old, and at the daily use it has come."""
    has_some_left = row.remaining is not None and row.remaining > words.SLACK
    return row.status == "overdue" and has_some_left and row.governing is not None and row.governing.clock != "days"


def headline(row: DueRow, settings: Settings) -> str:
    """What to do, such as "Inspect within 174 cyc". A row that is not shown to be in order promises no time."""
    if row.status == "action":
        return f"{row.demand_text} before flight"
    if row.status == "no-data":
        return "Check the records"
    if row.status == "not-applicable":
        return "Does not apply"
    verb = "Replace" if row.governing and row.governing.is_replacement else settings.work_asked.capitalize()
    if row.governing and row.governing.rule == "fix_within":
        verb = "Repair"
    if is_overdue_by_forecast(row):
        return f"{verb} now, or update the totals"
    if row.status == "overdue":
        return f"{verb} now: {margin(row)}" if _is_past(row) else f"{verb} now"
    if row.governing is None:
        return "Nothing is due"
    if row.holds_aircraft:
        return f"{verb} before flight"
    return f"{verb} within {row.remaining_text}" if row.remaining_text else f"{verb} at {row.due_text}"


def grounds(row: DueRow) -> str:
    """What goes under the headline: the note that demands something, or else the due point."""
    if row.status in ("action", "no-data", "not-applicable") or row.governing is None:
        return next(iter(row.notes), "")
    if is_overdue_by_forecast(row):
        return f"At the daily use, the aircraft reached {row.due_text} about {words.day(row.forecast_date)}."
    is_dated, is_past = row.governing.clock == "days", row.status == "overdue"
    point = f"{'It was due' if is_past else 'Due'} {'on' if is_dated else 'at'} {row.due_text}"
    forecast = f", about {words.day(row.forecast_date)}" if row.forecast_date and not is_dated else ""
    extended = extension_notes(row)
    return " ".join(
        [f"{point}{forecast}.", *[f"Last done {words.day(row.last_done)}."] * bool(row.last_done), *extended]
    )


def task_words(row: DueRow, settings: Settings) -> str:
    """Blank for a number that only counts a sheet's rows, or that the reference or the name gives."""
    is_idle = row.task_number.isdecimal() or row.task_number in f"{settings.reference} {row.component}"
    return "" if is_idle else f"Task {row.task_number}"


def papers(row: DueRow, settings: Settings) -> str:
    """What the task and the part are called on paper."""
    numbers = {"ATA": settings.ata, "P/N": row.part_number, "S/N": row.serial}
    programme = row.place.programme_words
    parts = (
        *(f"{name} {number}" for name, number in numbers.items() if number),
        settings.reference,
        task_words(row, settings),
    )
    parts = (*parts, programme) if programme.endswith("]") else (programme, *parts)  # A made-up name says least.
    return " · ".join(filter(None, parts))


def margin(row: DueRow) -> str:
    """How long there is, such as "31 cyc, to 28 Dec 2026" or "64 cyc over"."""
    if row.holds_aircraft and row.status != "overdue":
        return "Before flight"
    if is_overdue_by_forecast(row):
        return "By the forecast"
    if row.status == "overdue":
        return f"{row.remaining_text.removeprefix('-')} over" if _is_past(row) else "Due at once"
    if row.status == "no-data":
        return "Not known"
    until = f"to {words.day(row.forecast_date)}" if row.forecast_date else ""
    return ", ".join(filter(None, (row.remaining_text, until))) or "Nothing is due"


def what_was_done(record: Inspection, unit: str) -> str:
    """Such as "Found, 4 mm, repaired". It claims no finding that was not entered."""
    if record.action == "note":
        return f"Remark: {record.remarks}"
    value = "" if record.value is None else f"{record.value:,.10g} {unit}".strip()
    said = ", ".join(filter(None, (_FINDINGS.get(record.finding), value, _ACTIONS.get(record.action))))
    return (said[:1].upper() + said[1:] or "Done") + ", on a day not given" * bool(record.date_is)


def cause(row: DueRow, settings: Settings) -> str:
    """What sets a row's due point, such as "AD 55-017, threshold"; or why it has none."""
    if row.status in ("action", "no-data", "not-applicable") or row.governing is None:
        return row.reason_text.removesuffix(".")
    name = row.place.programme_words
    if row.governing.rule == "model":
        return f"{name}, forecast" if name else "Forecast"
    return words.sentence(", ".join(filter(None, (settings.reference or name, row.set_by_text)))).removesuffix(".")


def how_old(day: date | None, today: date) -> str:
    """Such as "yesterday" or "12 days ago"."""
    if day is None:
        return "undated"
    days = (today - day).days
    return words.day(day) if days < 0 else {0: "today", 1: "yesterday"}.get(days, f"{days:,} days ago")
