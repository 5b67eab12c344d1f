"""Totals in a sheet's rows that are above its own present totals."""

from collections.abc import Sequence

from inspector_gui.common import words
from inspector_gui.common.errors import Problem
from inspector_gui.importing.status.merging.entries import Entry
from inspector_gui.importing.status.tasks import Task, located


def review_totals(entries: Sequence[Entry]) -> list[Problem]:
    """The highest total in the records is the aircraft's, so one slip here would make other rows overdue."""
    for entry in entries:
        entry.slips = _above_the_present(entry.task)
    return [problem for entry in entries for problem in entry.slips]


def _above_the_present(task: Task) -> list[Problem]:
    return [
        located(
            task.layout,
            group,
            task.row,
            clock,
            f"{words.usage(total, clock)} is above the sheet's present {words.usage(now, clock)}, "
            "and may put the aircraft's total up; check it",
        )
        for group, moment in (("last_done", task.last_done), ("installed", task.fitted))
        for clock, total in moment.totals.items()
        if (now := task.airframe.totals.total(clock)) is not None and total > now + words.SLACK
    ]
