"""What a row's remarks say that its limits do not count. If that may make it due sooner, the row is never OK."""

import math
import re
from collections.abc import Sequence
from datetime import date

from inspector_gui.common import words
from inspector_gui.common.errors import Problem, Refused
from inspector_gui.fleet.forms import validated
from inspector_gui.fleet.limits import CALENDAR, Limit
from inspector_gui.fleet.records import with_values
from inspector_gui.fleet.work import ON_THE_PART, work_suggested_by
from inspector_gui.importing.files.sheets import quoted
from inspector_gui.importing.status.figures import first_of_month
from inspector_gui.importing.status.merging.entries import Entry
from inspector_gui.importing.status.tasks import UNSTATED, Task
from inspector_gui.importing.status.trouble import tells_of_trouble
from inspector_gui.importing.status.words import measure_named
from inspector_gui.importing.values.dates import date_readings

_AN_AGE = re.compile(
    r"\b(?:[ct]sn|since new)\b(?: [^\W\d]+){0,3}\W*[1-9]|[1-9][\d,.]* ?(?:\w+ )?(?:[ct]sn|since new)\b", re.I
)
_AGE_AT_FITTING = re.compile(r"\b[ct]sn\b(?: [^\W\d]+){0,3}[ :=]*\d[\d,.]*|\d[\d,.]* ?[ct]sn\b", re.I)
_OF_A_FITTING = re.compile(r"\b(?:fit\w*|inst\w*|used)\b", re.I)
_A_CRACK = re.compile(r"\bcracked\b|\bcracks? (?:found|noted|detected|of \d|\d)|\b(?:found|mm) (?:a )?crack", re.I)
_NO_OPEN_CRACK = re.compile(r"\b(?:no|not|nil|if|any|when|(?<!til )(?<!till )(?<!be )rep(?:aired|laced))\b", re.I)
_AN_EXPIRY = re.compile(r"\bexp(?:iry|ires)?\b[.:]?(?: (?:date|on|per label))*:? ?([^;]+)", re.I)
_A_DUE_POINT = re.compile(r"\b(?:exp|expir\w+|due|within|before|no later|nlt|until)\b.*\d", re.I)
_USED = re.compile(
    r"\b[tc]so\b(?: [^\W\d]+){0,3}\W*[1-9]"
    r"|[1-9][\d,.]* ?(?:\w+ )?(?:[tc]so|since o/?h|since overhaul)\b|\bpart[- ](?:life|used|worn)\b"
    r"|\b(?:fitted|installed) used\b|\bused (?:unit|part|engine|prop\w*|disc)\b|\b(?:robbed|cannibali[sz]ed)\b",
    re.I,
)
_SHORTENED = re.compile(r"\b(?:reduced|shortened|halved|lowered)\b", re.I)
_OF_AN_INTERVAL = re.compile(
    r"\b(?:every|each|repeat\w*|interval|now|re-?(?:insp|check|torq|test)\w*|within|life|limit\w*|max|only|tbo|if|when|unless)\b|^\W*\d",
    re.I,
)
_NO_LIMIT = re.compile(r"\btol\w*|±|\+|\b(?:ext\w*|was|previously|from|ago|overr[au]n|late|warranty|lead)\b", re.I)
_A_FIGURE = re.compile(r"(?<![\w./-])(\d{1,3}(?:,\d{3})+|\d+(?:\.\d+)?)(?![\d/-]) ?([^\W\d]*)")
_CALENDAR_IN_A_NAME = re.compile(r"(?:/|\bor\b) ?annual\b|\bannual ?(?:/|or\b)", re.I)
_A_NEW_REPEAT = re.compile(
    r"\b(?:every|(?:reduced|shortened) (?:from \S+ )?to|interval (?:is )?now) (\d[^;]{0,20})", re.I
)
_A_DEADLINE = re.compile(r"\b(?:due|before|no later than|nlt|until)\b(?: (?:at|by|on))?:? ?([^;]+)", re.I)


def review_remarks(entries: Sequence[Entry]) -> list[Problem]:
    notices = []
    for entry in (entry for entry in entries if entry.task.text("remarks")):
        task, remarks = entry.task, entry.task.text("remarks")
        if doubt := _doubt(entry, remarks):
            task.leave_unread(f"Remarks: {remarks}")
            _count_any_shorter_repeat(task, remarks)
            cause = f"{quoted(remarks)} may {doubt[0]}, so {quoted(task.name)} cannot be OK; {doubt[1]}"
            notices.append(task.note("remarks", cause))
        elif task.last_done != UNSTATED and (expiry := _expiry_in(remarks)):
            if expiry < (task.next_due.on or date.max):
                notices.append(_take_as_next_due(task, expiry, "remarks", remarks))
        elif _A_DUE_POINT.search(remarks):
            notices.append(task.note("remarks", f"{quoted(remarks)} may say when it is due, and is not counted"))
    return notices


def review_names(entries: Sequence[Entry]) -> list[Problem]:
    """A name such as "Oil change (50 hr / 4 month)" may give a limit on a clock that the columns lack."""
    notices = []
    for task in (entry.task for entry in entries if entry.task.limits and not entry.task.is_in_part):
        clocks = {*task.next_due.totals, *(clock for limit in task.limits.values() for clock in limit.clocks)}
        clocks |= {"days"} if task.next_due.on else set()
        named = {measure_named(unit) for _, unit in _A_FIGURE.findall(task.name) if len(unit) > 1} - {""}
        named |= {"months"} if _CALENDAR_IN_A_NAME.search(task.name) else set()
        if (expiry := _expiry_in(task.name)) and expiry < (task.next_due.on or date.max):
            notices.append(_take_as_next_due(task, expiry, "task", task.name))
        elif not task.is_once and (lacking := {"days" if it in CALENDAR else it for it in named} - clocks):
            counted = "calendar time" if "days" in lacking else min(lacking)
            task.doubt(f"its name speaks of a limit in {counted}, which its columns do not give")
            notices.append(task.doubts[-1])
    return notices


def _take_as_next_due(task: Task, expiry: date, column: str, text: str) -> Problem:
    task.next_due = task.next_due._replace(on=expiry)
    return task.note(column, f"{quoted(text)} is taken as a next due of {words.day(expiry)}")


def _doubt(entry: Entry, remarks: str) -> tuple[str, str] | None:
    """What the remarks may mean, and what to do about it."""
    task = entry.task
    if (_AN_AGE.search(remarks) or _USED.search(remarks)) and would_count_as_new(task, "retire"):
        return "be the part's age", "give it a column"
    if _is_due_past_its_remarked_age(task, remarks):
        return "be the part's age when fitted, which its next due does not allow for", "give it a column"
    is_on_the_part = (entry.work or work_suggested_by(task.name)) in ON_THE_PART
    if is_on_the_part and _USED.search(remarks) and not task.use_since and would_count_as_new(task, "repeat"):
        return "mean that it was fitted used", "give its next due"
    if _A_CRACK.search(remarks) and not _NO_OPEN_CRACK.search(remarks) and not task.text("finding"):
        return "tell of a crack", "give its finding"
    if tells_of_trouble(remarks) and not task.text("not_applicable"):
        return "say that it is not in order", "record what was done"
    if any(_gives_a_shorter_limit(task, clause) for clause in remarks.split(";")):
        return "shorten its limit", "give that in the limit's column"
    return ("make it due sooner", "give that as its next due") if _gives_an_earlier_point(task, remarks) else None


def _is_due_past_its_remarked_age(task: Task, remarks: str) -> bool:
    life, start = task.limits.get("retire"), task.last_done.totals | task.fitted.totals
    if life is None or not (age := _AGE_AT_FITTING.search(remarks)) or not _OF_A_FITTING.search(remarks):
        return False
    clock = "cycles" if "csn" in age[0].lower() else "hours"
    due, size = task.next_due.total(clock), max((size for size, _ in _figures_in(age[0])), default=0.0)
    return (
        due is not None and clock in start and clock in life.clocks and due > life.after(clock, start[clock] - size) + 1
    )


def _figures_in(text: str) -> list[tuple[float, str]]:
    """Each with its measure, which is blank if no unit follows it."""
    return [(float(digits.replace(",", "")), measure_named(unit)) for digits, unit in _A_FIGURE.findall(text)]


def _gives_a_shorter_limit(task: Task, clause: str) -> bool:
    figures = _figures_in(clause)
    if _SHORTENED.search(clause):
        shortest = min([it for it in figures if it[1]] or figures, default=None)
        return bool(task.limits) and not (shortest and _is_allowed(task, *shortest))
    if not (task.limits and _OF_AN_INTERVAL.search(clause)) or _NO_LIMIT.search(clause):
        return False
    return any(size and measure and not _is_allowed(task, size, measure) for size, measure in figures)


def _count_any_shorter_repeat(task: Task, remarks: str) -> None:
    """As a next due, since in doubt the earlier point holds."""
    for match in _A_NEW_REPEAT.finditer(remarks):
        for size, measure in _figures_in(match[1])[:1]:
            if size and measure in task.last_done.totals and not _is_allowed(task, size, measure):
                due = task.last_done.totals[measure] + size
                task.next_due = with_values(task.next_due, {measure: min(due, task.next_due.total(measure) or due)})


def _is_allowed(task: Task, size: float, measure: str) -> bool:
    """Whether one of the row's own limits is no longer than that figure."""
    if not measure:
        return any(size in limit.sizes.values() for limit in task.limits.values())
    clock = "days" if measure in CALENDAR else measure
    try:
        end = validated(Limit, {measure: size}).length(clock)
    except Refused:
        return False
    return any(limit.length(clock) <= end for limit in task.limits.values() if clock in limit.clocks)


def _gives_an_earlier_point(task: Task, remarks: str) -> bool:
    """Than the row's own, and yet after its last done."""
    if not (match := _A_DEADLINE.search(remarks)):
        return False
    repeat, done = task.limits.get("repeat"), task.last_done
    if day := _day_in(match[1]):
        points = [("days", float(day.toordinal()))]
    else:
        points = [
            (clock, size)
            for size, measure in _figures_in(match[1])[:1]
            for clock in done.totals
            if measure in ("", clock)
        ]
    for clock, total in points:
        start, ends = done.total(clock), [task.next_due.total(clock)]
        ends += [repeat.after(clock, start)] if repeat and start is not None and clock in repeat.clocks else []
        if (start or 0) < total < min(filter(None, ends), default=math.inf) - words.SLACK:
            return True
    return False


def _day_in(text: str) -> date | None:
    """The earliest reading of the date that the text opens with, such as "11/2026"."""
    parts = text.split()[:3]
    for count in range(len(parts), 0, -1):
        opening = " ".join(parts[:count]).strip(" .,!)")
        if day := first_of_month(opening) or min(date_readings(opening).values(), default=None):
            return day
    return None


def _expiry_in(remarks: str) -> date | None:
    return _day_in(match[1]) if (match := _AN_EXPIRY.search(remarks)) else None


def would_count_as_new(task: Task, setting: str) -> bool:
    """Whether that limit would run in full from its fitting or last done, by our sum or the sheet's."""
    life, start = task.limits.get(setting), task.last_done.totals | task.fitted.totals
    if life is None or (setting == "retire" and any((task.prior | task.age_now).values())):
        return False
    if not (stated := {clock: total for clock, total in task.next_due.totals.items() if clock in life.clocks}):
        return bool(task.fitted.totals) or (setting == "repeat" and task.next_due == UNSTATED)
    return all(clock in start and it >= life.after(clock, start[clock]) - words.SLACK for clock, it in stated.items())
