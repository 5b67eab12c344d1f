"""A programme for each task. Tasks of one name and the same limits share it."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, count

from inspector_gui.common.errors import Refused
from inspector_gui.common.progress import checkpoint
from inspector_gui.fleet.limits import CALENDAR, Limit
from inspector_gui.fleet.records import Programme
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.work import NOUNS, ON_THE_PART
from inspector_gui.importing.files.sheets import quoted
from inspector_gui.importing.merging.draft import Draft
from inspector_gui.importing.status.columns import LIMITS
from inspector_gui.importing.status.merging.entries import (
    Entry,
    labelled,
    likeness_of,
    limits_of,
    limits_text,
    spellings_of,
    unlabelled,
)
from inspector_gui.importing.status.tasks import Task
from inspector_gui.importing.vocabulary import folded
from inspector_gui.methods.registry import read_settings

Limits = dict[str, Limit]
_WORDING = ("name", "reference", "ata", "description", "unread_limit", "unit", "work", "done")
_STRICTNESS = {"": 0, "overhaul": 2, "replace": 3}  # Any other work is 1. Fewer records meet the stricter.


def merge_task_programmes(entries: Sequence[Entry], draft: Draft) -> None:
    """Sets each entry's `programme`, which stays blank if its limits are refused."""
    _Programmes(draft).merge(entries)


class _Programmes:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._fleet = draft, draft.fleet
        self._settings = {programme.id: programme.settings for programme in draft.fleet.programmes.in_order()}
        self._stored = {programme.id: programme for programme in draft.fleet.programmes}
        self._families: dict[str, list[str]] = {}  # Ids.
        self._names: set[str] = set()
        for id in self._settings:
            self._enter(id)
        self._users = Counter(row.programme for row in draft.fleet.components)
        self._entries: dict[str, list[Entry]] = {}  # By id.

    def _enter(self, id: str) -> None:
        self._names.add(folded(self._settings[id].name))
        for spelling in spellings_of(self._settings[id].name):
            self._families.setdefault(spelling, []).append(id)

    def merge(self, entries: Sequence[Entry]) -> None:
        changed: dict[tuple[str, object], tuple[Limits, list[Entry]]] = {}
        new: list[Entry] = []
        listed = self._listed_before([entry for entry in entries if not entry.aircraft])
        for entry in entries:
            checkpoint()
            held = self._fleet.programmes.named(entry.stored.programme) if entry.stored else listed.get(entry)
            if held is None:
                new.append(entry)
                continue
            limits = _laid_over(entry.task, limits_of(held.settings))
            is_same = likeness_of(limits) == likeness_of(limits_of(held.settings))
            if entry.is_in_part and not is_same:
                cause = (
                    f"{quoted(held.name)} says more than a sheet can, so its limits stay; change them in the programme"
                )
                self._draft.notices.append(entry.task.note("", cause))
            elif limits and not (entry.task.limits or entry.task.unread) and entry.task.has_limit_columns:
                cause = f"the row gives no limit, so {quoted(held.name)} keeps its {limits_text(limits)}"
                self._draft.notices.append(entry.task.note("", cause))
            if is_same or entry.is_in_part:
                self._entries.setdefault(held.id, []).append(entry)
            else:
                changed.setdefault((held.id, likeness_of(limits)), (limits, []))[1].append(entry)
        for (id, _), (limits, group) in changed.items():
            self._change(self._stored[id], limits, group)
        for entry in new:
            checkpoint()
            self._join(entry)
        for id, group in self._entries.items():
            self._put(id, group)
        self._draft.settle()

    def _listed_before(self, entries: list[Entry]) -> dict[Entry, Programme]:
        """With no aircraft there is no component to go by, but only the task's number, or a name that is its alone."""
        names, found = Counter(folded(entry.family) for entry in entries), {}
        for entry in entries:
            family = [self._stored[id] for id in self._families.get(folded(entry.family), ())]
            if any(likeness_of(limits_of(it.settings)) == likeness_of(entry.task.limits) for it in family):
                continue
            own = [it for it in family if entry.task.text("task_number") == it.settings.reference != ""]
            if own or len(family) == names[folded(entry.family)] == 1:
                found[entry] = (own or family)[0]
        return found

    def _change(self, held: Programme, limits: Limits, group: list[Entry]) -> None:
        """In place if no other row stays under it. Otherwise these rows go to a programme of their own."""
        old, first = held.settings, group[0]
        try:
            settings = old.with_values(**dict.fromkeys(limits_of(old)) | limits)
        except Refused as refusal:
            self._refuse(first.task, refusal)
            return
        was = limits_text(limits_of(old))
        for entry in group:
            entry.gains_a_life = "retire" in limits and old.retire is None
            cause = f"the limit of {quoted(entry.task.name)} changes from {was} to {limits_text(limits)}"
            self._draft.notices.append(entry.task.note("", cause))
        family = self._families.get(folded(first.family), ())
        id = next((it for it in family if _rules_of(self._settings[it]) == _rules_of(settings)), "")
        is_wholly_theirs = not first.aircraft or len(group) == self._users[old.name]
        if not id and is_wholly_theirs and held.id not in self._entries:
            id, self._settings[held.id] = held.id, settings
            if old.name == labelled(unlabelled(old.name), was) and not old.has_model:
                self._settings[id] = settings.with_values(name=self._free_name(first, limits))
                self._enter(id)
        self._entries.setdefault(id or self._add(settings, first, limits), []).extend(group)

    def _join(self, entry: Entry) -> None:
        task, likeness = entry.task, likeness_of(entry.task.limits)
        family = self._families.get(folded(entry.family), [])
        if named := folded(task.text("programme")):
            family = [id for id in family if folded(self._settings[id].name) == named] or family * (
                named in self._names
            )
        id = next((it for it in family if likeness_of(limits_of(self._settings[it])) == likeness), "")
        try:
            id = id or self._add(read_settings({"name": task.name, "method": "fixed", **task.limits}, None), entry)
        except Refused as refusal:
            self._refuse(task, refusal)
            return
        self._entries.setdefault(id, []).append(entry)

    def _refuse(self, task: Task, refusal: Refused) -> None:
        self._draft.refused_programmes = True
        self._draft.problems += [task.note("", f"{it.column}: {it.cause}") for it in refusal.problems]

    def _add(self, settings: Settings, entry: Entry, changed: Limits | None = None) -> str:
        (id,) = self._draft.ids("programmes", 1)
        name = entry.task.text("programme") or entry.family
        if changed or folded(name) in self._names:
            name = self._free_name(entry, changed or entry.task.limits)
        self._settings[id] = settings.with_values(name=name)
        self._enter(id)
        return id

    def _free_name(self, entry: Entry, limits: Limits) -> str:
        text = limits_text(limits)
        labels = chain([text], (f"{text}, {number}" for number in count(2)))
        return next(name for label in labels if folded(name := labelled(entry.family, label)) not in self._names)

    def _put(self, id: str, group: list[Entry]) -> None:
        settings, stored, first = self._settings[id], self._stored.get(id), group[0].task
        on_no_aircraft = [entry.task for entry in group if not entry.aircraft]
        given = {
            "reference": [entry.task.text("reference") for entry in group]
            + [task.text("task_number") for task in on_no_aircraft if not task.text("reference")],
            "ata": [entry.task.text("ata") for entry in group],
            # These have no component to keep them.
            "description": [task.text("remarks") for task in on_no_aircraft],
            "unread_limit": [task.unread for task in on_no_aircraft],
        }
        wording = {key: _joined(getattr(settings, key), texts) for key, texts in given.items()}
        if any(getattr(settings, key) != text for key, text in wording.items()):
            settings = settings.with_values(**wording)
        if not settings.has_model and (work := self._work_of(group, stored)) not in ("", settings.values().get("work")):
            settings = settings.with_values(work=work)
        if stored is None:
            settings = settings.with_work_stated()
            if settings.may_lack_a_repeat and all(entry.task.is_once for entry in group):
                settings = settings.with_values(done="once")
        self._draft.put("programmes", stored, Programme(id, settings), first.at, first.row)
        for entry in group:
            entry.programme = settings.name

    def _work_of(self, group: list[Entry], stored: Programme | None) -> str:
        """The user's answer. Failing that, the strictest that any row under the programme is said to ask for."""
        told = max(group, key=lambda entry: (entry.is_work_answered, _STRICTNESS.get(entry.work, 1)))
        work, held = told.work, stored.settings.counts_only if stored else ""
        if told.is_work_answered:
            return work
        listed = sum(
            entry.stored is not None and stored is not None and entry.stored.programme == stored.name for entry in group
        )
        if stored and listed < self._users[stored.name] and _STRICTNESS[held] > _STRICTNESS.get(work, 1):
            work = held
        if work in ON_THE_PART and (other := next((it for it in group if it.work not in ("", work)), None)):
            cause = f"other rows of {quoted(other.task.name)} ask for {NOUNS[work].lower()}, so this one does too"
            self._draft.notices.append(other.task.note("work", f"{cause}; to keep it apart, give it another name"))
        return work


def _joined(held: str, texts: list[str]) -> str:
    parts = dict.fromkeys(part.strip() for text in (held, *texts) for part in text.split("; "))
    return "; ".join(filter(None, parts)) if any(text not in held for text in texts) else held


def _rules_of(settings: Settings) -> object:
    rest = {key: it for key, it in settings.values().items() if key not in (*_WORDING, *LIMITS.values())}
    return likeness_of(limits_of(settings)), settings.counts_only, rest


def _laid_over(task: Task, held: Limits) -> Limits:
    """A figure stays unless the row plainly takes it away, by giving others and none in that figure's column."""
    limits = {}
    for group, key in LIMITS.items():
        own, old = task.limits.get(key), held.get(key)
        kept = {
            measure: size
            for measure, size in (old.sizes if old else {}).items()
            for clock in ["days" if measure in CALENDAR else measure]
            if not (own and clock in own.clocks)
            if task.unread or not task.limits or not task.has_column(group, clock)
        }
        if own and kept:
            limits[key] = Limit.model_validate({**kept, **own.sizes, "whichever": own.whichever})
        elif own or kept:
            limits[key] = own or Limit.model_validate({**kept, "whichever": old and old.whichever})
    return limits
