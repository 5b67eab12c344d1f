"""A column such as TSO, which gives the use since a task was last done, turned into the next due that it implies."""

from collections.abc import Sequence

from inspector_gui.common import words
from inspector_gui.common.errors import Problem
from inspector_gui.fleet.records import with_values
from inspector_gui.fleet.work import work_named
from inspector_gui.importing.status.merging.entries import Entry
from inspector_gui.importing.status.merging.remarks import would_count_as_new
from inspector_gui.importing.status.tasks import LONG_PAST, UNSTATED, Task, UseSince

_ROUNDING = 1.0  # Such a figure is often kept in whole hours.


def settle_use_since(entries: Sequence[Entry]) -> list[Problem]:
    """A part that was fitted part-way through an interval has only the rest of it left."""
    notices = []
    for entry in entries:
        task = entry.task
        is_other_work = (entry.work or work_named(task.name)) in ("inspect", "service")
        for use in task.use_since:
            is_of_its_repeat = "repeat" in task.limits and not (use.is_since_overhaul and is_other_work)
            if cause := _take(task, use) if is_of_its_repeat else _doubt_a_whole_life(task, use):
                notices.append(Problem(cause, task.layout.sheet.source, task.row, use.heading))
    return notices


def _doubt_a_whole_life(task: Task, use: UseSince) -> str:
    life, ages = task.limits.get("retire"), task.prior | task.age_now
    is_whole = task.next_due == UNSTATED or would_count_as_new(task, "retire")
    if not (life and use.size and use.is_at_fitting and is_whole) or any(ages.values()):
        return ""
    task.leave_unread(f"{use.heading}: {use.text}")
    return "the part was fitted used, so its life needs its age since new, or a next due"


def _take(task: Task, use: UseSince) -> str:
    """Returns what it changed, if anything."""
    repeat, done = task.limits["repeat"], task.last_done
    then = (task.fitted if task.fitted.totals else done) if use.is_at_fitting else task.airframe.totals
    base, counted_from = then.total(use.clock), done.total(use.clock)
    start = None if base is None or use.size is None else base - use.size
    if use.size == 0 and (use.is_at_fitting or counted_from is None):
        return ""  # New then; or what a formula makes of a blank.
    if start is not None and counted_from is not None and start > counted_from - _ROUNDING:
        return ""
    # The last done is then a fitting, and shows nothing of the other clocks.
    stated = {
        *task.next_due.totals,
        *["days"] * bool(task.next_due.on),
        *(it.clock for it in task.use_since if it.size),
    }
    is_a_guess = start is None and task.next_due.total(use.clock) is None and use.clock in repeat.clocks
    cause = ""
    if start is not None and use.clock in repeat.clocks:
        due = max(round(repeat.after(use.clock, start), 6), LONG_PAST)
        if due < task.next_due.totals.get(use.clock, due + 1):
            task.next_due = with_values(task.next_due, {use.clock: due})
            cause = f"this is taken as a next due of {words.usage(due, use.clock)}"
    if (is_a_guess and use.is_at_fitting) or (start is not None and not stated.issuperset(repeat.clocks)):
        task.leave_unread(f"{use.heading}: {use.text}")
        cause = "the part was part-way through its interval when fitted, so the row needs a next due on each clock"
    return cause
