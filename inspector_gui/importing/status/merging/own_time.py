"""Rows of an assembly that has totals of its own, whose figures may be in its time and not the aircraft's."""

from collections.abc import Mapping, Sequence

from inspector_gui.common.dates import date_of
from inspector_gui.common.errors import Problem
from inspector_gui.fleet.records import UNKNOWN, Moment
from inspector_gui.importing.status.merging.entries import Entry
from inspector_gui.importing.status.tasks import LONG_PAST, UNSTATED, Task

OWN, AIRCRAFTS = "own", "aircraft"


def settle_own_time(entries: Sequence[Entry], answers: Mapping[tuple[str, str], str]) -> list[Problem]:
    """Sets `is_time_in_doubt`. Such a row is never OK until the user has said whose time it is in."""
    sections: dict[tuple[object, ...], list[Entry]] = {}
    for entry in entries:
        if entry.task.own_totals:
            sections.setdefault((entry.aircraft, entry.task.assembly, *entry.task.own_totals.items()), []).append(entry)
    notices = []
    for section in sections.values():
        is_shown = any(_is_past_its_own(entry.task) for entry in section)
        for entry in section:
            task, answer = entry.task, answers.get(entry.key, AIRCRAFTS if is_shown else "")
            if answer == OWN:
                _restate(task)
            elif not answer and _would_differ(task):
                entry.is_time_in_doubt = True
                task.leave_unread(f"its totals may be in the time of {task.assembly}, and not the aircraft's")
        if first := next((entry.task for entry in section if entry.is_time_in_doubt), None):
            cause = (
                f"the rows of {first.assembly} may be in its own time, so they cannot be OK; say which in the window"
            )
            notices.append(first.note("", cause))
    return notices


def _is_past_its_own(task: Task) -> bool:
    """Work at a total that the assembly has not reached, and the aircraft has, is in the aircraft's time."""
    done, now = task.last_done.totals, task.airframe.totals.totals
    return any(own < done.get(clock, 0) <= now.get(clock, 0) for clock, own in task.own_totals.items())


def _would_differ(task: Task) -> bool:
    counted = {*task.next_due.totals, *(clock for limit in task.limits.values() for clock in limit.clocks)} - {"days"}
    return any(task.own_totals.get(clock) != task.airframe.totals.total(clock) for clock in counted)


def _restate(task: Task) -> None:
    """As a next due in the aircraft's totals. The work may have been done elsewhere, so it goes into the remarks."""
    done, due = task.last_done, dict(task.next_due.totals)
    days = [task.next_due.on] if task.next_due.on else []
    if (repeat := task.limits.get("repeat")) is not None:
        for clock in repeat.clocks:
            if clock == "days" and done.on:
                days += filter(None, [date_of(repeat.after(clock, done.on.toordinal()))])
            elif clock in done.totals:
                end = repeat.after(clock, done.totals[clock])
                due[clock] = min(end, due.get(clock, end))
    if (life := task.limits.get("retire")) is not None and not task.age_now:
        for clock in task.fitted.totals.keys() & life.clocks:
            if (
                prior := task.prior.get(clock, None if any(task.prior.values()) else 0.0)
            ) is not None and prior < UNKNOWN:
                end = life.after(clock, task.fitted.totals[clock] - prior)
                due[clock] = min(end, due.get(clock, end))
    totals = {}
    for clock, total in due.items():
        own, now = task.own_totals.get(clock), task.airframe.totals.total(clock)
        if own is None or now is None:
            task.leave_unread(f"its own {clock} cannot be turned into the aircraft's, for lack of a present total")
        else:
            totals[clock] = max(round(total - own + now, 6), LONG_PAST)
    if done != UNSTATED:
        task.add_remark(f"The part on the sheet was last done {task.last_done_words}, in its own time")
    task.next_due, task.last_done, task.fitted = Moment.at(min(days, default=None), totals), UNSTATED, UNSTATED
    task.prior, task.is_never_done, task.is_done_unknown = {}, False, True
