"""Which of an aircraft's components each task is, and a name for each that is new."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from inspector_gui.common import words
from inspector_gui.common.errors import Problem
from inspector_gui.common.progress import checkpoint
from inspector_gui.fleet.records import Component, Inspection
from inspector_gui.importing.files.sheets import quoted
from inspector_gui.importing.merging.draft import Draft
from inspector_gui.importing.status.merging.entries import (
    Entry,
    labelled,
    likeness_of,
    limits_of,
    spellings_of,
)
from inspector_gui.importing.status.tasks import Task
from inspector_gui.importing.vocabulary import folded
from inspector_gui.rules.order import in_order, moment_of, signs
from inspector_gui.rules.serials import agree

_MOST_NAMED = 5
# What may tell apart tasks of one name, the most lasting first. A serial would go with its part.
_SURROUNDINGS: tuple[Callable[[Task], str], ...] = (lambda task: task.heading, lambda task: task.layout.sheet.name)
_LABELS: tuple[Callable[[Task], str], ...] = (
    lambda task: task.text("position") * task.text("task_number").isdecimal(),  # A mere count of the rows says less.
    lambda task: task.heading * task.text("task_number").isdecimal(),
    lambda task: task.text("task_number"),
    lambda task: task.text("position"),
    lambda task: ", ".join(filter(None, (task.text("task_number"), task.text("position")))),
    *_SURROUNDINGS,
)


class Holdings:
    """What the fleet has of one aircraft."""

    def __init__(self, draft: Draft, aircraft: str) -> None:
        self.rows = draft.fleet.components.of(aircraft)
        self._records: dict[str, list[Inspection]] = {}
        for record in draft.fleet.inspections.of(aircraft):
            self._records.setdefault(record.component, []).append(record)

    def records_under(self, row: Component) -> list[Inspection]:
        return [record for record in self._records.get(row.component, ()) if record.programme == row.programme]

    def replacements(self, row: Component) -> list[Inspection]:
        return in_order([record for record in self._records.get(row.component, ()) if record.action == "replace"])

    def serial(self, row: Component) -> str:
        """Of the part that was fitted last."""
        return next((record.new_serial for record in reversed(self.replacements(row))), row.serial)


def name_components(entries: Sequence[Entry], held: Holdings, draft: Draft) -> None:
    """Sets `stored` and `component`, for the entries of one aircraft."""
    by_name: dict[str, list[Component]] = {}
    for row in held.rows:
        for spelling in spellings_of(row.component):
            by_name.setdefault(spelling, []).append(row)
    groups: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        groups.setdefault((folded(entry.task.name), folded(entry.family)), []).append(entry)
    listed = {name for name, _ in groups}
    candidates = {
        (name, family): [
            row
            for row in by_name.get(name, ())
            if folded(row.component) == name or folded(row.component) not in listed
            if family in spellings_of(row.programme) or any(_has_its_number(it.task, row) for it in group)
        ]
        for (name, family), group in groups.items()
    }
    is_renumbered = any(_is_renumbered(group, candidates[key]) for key, group in groups.items())
    claimed: set[str] = set()
    for key, group in groups.items():
        _pair(group, candidates[key], claimed, held, draft, is_renumbered)
    taken = {folded(row.component) for row in held.rows} | listed
    for (name, _), group in groups.items():
        spelt = next((row.component for row in by_name.get(name, ()) if folded(row.component) == name), "")
        _name_the_new(group, spelt or group[0].task.name, candidates[name, _], taken)
    _note_the_unlisted(entries, [row for row in held.rows if row.id not in claimed], draft)


def _has_its_number(task: Task, row: Component) -> bool:
    return bool(row.task_number) and folded(task.text("task_number")) == folded(row.task_number)


def _is_renumbered(group: list[Entry], rows: list[Component]) -> bool:
    """Whether the numbers only count the rows, so that one new task has moved all those after it."""
    if len(group) != 1 or len(rows) != 1:
        return False
    new, old = group[0].task.text("task_number"), rows[0].task_number
    return new.isdecimal() and old.isdecimal() and new != old


def _pair(
    group: list[Entry], rows: list[Component], claimed: set[str], held: Holdings, draft: Draft, is_renumbered: bool
) -> None:
    """The likest first, and equals in their order."""
    by_number: dict[str, list[Component]] = {}
    for row in rows:
        by_number.setdefault(folded(row.task_number), []).append(row)
    pairs = []
    for entry in group:
        checkpoint()
        task = entry.task
        number, position = "" if is_renumbered else folded(task.text("task_number")), folded(task.text("position"))
        for row in [*by_number.get(number, ()), *by_number.get("", ())] if number else rows:
            if not (position and row.position) or position == folded(row.position):
                likeness = _likeness(task, row, number, held, draft) if len(group) + len(rows) > 2 else ()
                pairs.append((likeness, entry, row))
    for _, entry, row in sorted(pairs, key=lambda pair: pair[0], reverse=True):
        if entry.stored is None and row.id not in claimed:
            entry.stored, entry.component = row, row.component
            claimed.add(row.id)


def _likeness(task: Task, row: Component, number: str, held: Holdings, draft: Draft) -> tuple[bool, ...]:
    return (
        folded(task.text("programme")) == folded(row.programme),
        bool(number and row.task_number),
        bool(task.text("position") and row.position),
        agree(task.text("serial"), held.serial(row)),
        any(folded(labelled(task.name, label(task))) == folded(row.component) for label in _SURROUNDINGS),
        likeness_of(task.limits) == likeness_of(limits_of(draft.fleet.settings_of(row.programme))),
        any(signs(task.last_done, moment_of(record)) == {0} for record in held.records_under(row)),
    )


def _name_the_new(group: list[Entry], name: str, rows: list[Component], taken: set[str]) -> None:
    new = [entry for entry in group if entry.stored is None]
    programmes = {folded(entry.task.text("programme")) for entry in group} - {""}
    if len(programmes) == len(group) or (len(group) == 1 and not rows):
        for entry in new:
            entry.component = name
        return
    label = next((it for it in _LABELS if _tells_apart([it(entry.task) for entry in group])), None)
    is_free = not rows
    numbered = _numbered(name, taken)
    for entry in new:
        own = labelled(name, label(entry.task)) if label and label(entry.task) else ""
        if own and folded(own) not in taken:
            entry.component = own
        else:
            entry.component, is_free = name if is_free else next(numbered), False
        taken.add(folded(entry.component))


def _tells_apart(labels: list[str]) -> bool:
    return any(labels) and len(set(map(folded, labels))) == len(labels)


def _numbered(name: str, taken: set[str]) -> Iterator[str]:
    return (it for number in count(2) if folded(it := labelled(name, str(number))) not in taken)


def _note_the_unlisted(entries: Sequence[Entry], unclaimed: list[Component], draft: Draft) -> None:
    """Only for a newer copy: another sheet of the same aircraft leaves out every task of this one."""
    gone = [row.component for row in unclaimed if spellings_of(row.component) & spellings_of(row.programme)]
    if gone and 2 * sum(entry.stored is not None for entry in entries) >= len(entries):
        names = words.first_few(list(map(quoted, gone)), _MOST_NAMED)
        cause = f"{entries[0].aircraft} keeps {names}, which the sheet does not list; delete any that no longer apply"
        draft.notices.append(Problem(cause, entries[0].task.layout.sheet.file))
