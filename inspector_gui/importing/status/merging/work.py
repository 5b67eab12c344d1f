"""The work that each task asks for, and whether its interval is really a life."""

from collections.abc import Mapping, Sequence

from inspector_gui.fleet.settings import Settings
from inspector_gui.importing.files.sheets import quoted
from inspector_gui.importing.merging.draft import Draft
from inspector_gui.importing.status.kinds import LIFE, names_a_rotor_part, reads_as_a_life
from inspector_gui.importing.status.merging.entries import Entry, likeness_of
from inspector_gui.importing.status.tasks import UNSTATED, Task


def settle_work(entries: Sequence[Entry], answers: Mapping[tuple[str, str], str], draft: Draft) -> None:
    """Sets each entry's `work`. Only the user's answer outranks a sign of a life, which is the earlier reading."""
    for entry in entries:
        task, entry.is_work_answered = entry.task, entry.key in answers
        kind = answers.get(entry.key) or task.text("work")
        if not _may_be_a_life(task):
            if kind == LIFE and task.limits and "retire" not in task.limits:
                task.leave_unread("it is called a life limit, but its figures do not give one age")
            entry.work = "" if kind == LIFE else kind
        elif kind == LIFE or (not entry.is_work_answered and _shows_a_life(entry, draft)):
            task.limits["retire"] = task.limits.popitem()[1]
            entry.work = "replace"
        else:
            entry.work = kind
        if task.limits.keys() == {"retire"} and task.prior and task.fitted == UNSTATED and task.last_done.totals:
            _take_last_done_as_fitting(task)


def _take_last_done_as_fitting(task: Task) -> None:
    """An age at fitting needs one. The part was on by then at the latest, and only a next due can vouch for more."""
    task.fitted, due = task.last_done, task.next_due
    if not any(due.on if clock == "days" else due.total(clock) for clock in task.limits["retire"].clocks):
        task.leave_unread("its last done is taken as its fitting, which may have been earlier")


def _shows_a_life(entry: Entry, draft: Draft) -> bool:
    task, held = entry.task, draft.fleet.settings_of(entry.stored.programme) if entry.stored else None
    if _was_taken_as_a_life(task, held):
        return True
    if is_named := _is_named_as_a_life(task, held):
        cause = f"{quoted(task.name)} reads as a life limit, so its interval is the age at which the part is replaced"
        draft.notices.append(task.note("task", cause))
    return is_named


def _may_be_a_life(task: Task) -> bool:
    if len(task.limits) != 1 or "retire" in task.limits or task.is_once:
        return False
    return all(limit.whichever == "first" for limit in task.limits.values())


def _was_taken_as_a_life(task: Task, held: Settings | None) -> bool:
    """Or each newer copy would make it a repeat again."""
    if held is None or held.retire is None or held.demands_inspection:
        return False
    (limit,) = task.limits.values()
    return "work" in held.values() or likeness_of({"retire": limit}) == likeness_of({"retire": held.retire})


def _is_named_as_a_life(task: Task, held: Settings | None) -> bool:
    if "repeat" not in task.limits or task.text("programme") or (held and "work" in held.values()):
        return False
    labels = ";".join((task.text("reference"), task.text("task_number"), task.heading))
    is_in_cycles = task.limits["repeat"].clocks == ("cycles",)
    is_a_disc = names_a_rotor_part(task.name) and not task.text("work") and (is_in_cycles or bool(task.prior))
    return is_a_disc or reads_as_a_life(task.name, task.text("remarks"), labels)
