"""Merging status sheets with the fleet, one copy after another."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from inspector_gui.common import words
from inspector_gui.common.errors import Problem
from inspector_gui.common.progress import report
from inspector_gui.fleet import checks
from inspector_gui.fleet.totals import totals_of
from inspector_gui.importing.files.sheets import quoted
from inspector_gui.importing.merging.draft import Draft
from inspector_gui.importing.options import Answers, ImportOptions
from inspector_gui.importing.status.merging.aircraft import (
    lacking_of,
    merge_airframe,
    registration_for,
    request_for,
    take_answers,
)
from inspector_gui.importing.status.merging.entries import Entry
from inspector_gui.importing.status.merging.high_totals import review_totals
from inspector_gui.importing.status.merging.mangled import restore_hours, restore_names
from inspector_gui.importing.status.merging.naming import Holdings, name_components
from inspector_gui.importing.status.merging.next_due import merge_next_due
from inspector_gui.importing.status.merging.own_time import settle_own_time
from inspector_gui.importing.status.merging.parents import settle_parents
from inspector_gui.importing.status.merging.places import merge_places
from inspector_gui.importing.status.merging.programmes import merge_task_programmes
from inspector_gui.importing.status.merging.remarks import review_names, review_remarks
from inspector_gui.importing.status.merging.use_since import settle_use_since
from inspector_gui.importing.status.merging.work import settle_work
from inspector_gui.importing.status.tasks import UNSTATED, StatusSheet, located


@dataclass
class StatusImport:
    """What became of the status sheets."""

    sheets: Sequence[StatusSheet] = ()
    entries: list[Entry] = field(default_factory=list)
    lacking: dict[str, list[str]] = field(default_factory=dict)  # By aircraft, the fields of `Answers` that it needs.

    @property
    def notices(self) -> list[Problem]:
        """The differences and what is lacking, in words."""
        notices = [
            located(task.layout, "next_due", task.row, it.clock, f"{quoted(entry.component)} on {entry.aircraft}: {it}")
            for entry in self.entries
            for task in [entry.task]
            for it in entry.differences
        ]
        sources = {entry.aircraft: entry.task.layout.sheet.source for entry in self.entries}
        return notices + [Problem(request_for(name, it), sources[name]) for name, it in self.lacking.items() if it]

    @property
    def left_out(self) -> list[str]:
        """The headers of columns that hold something, and were not understood."""
        return list(dict.fromkeys(header for sheet in self.sheets for header in sheet.layout.left_out))

    @property
    def summary(self) -> str:
        compared = [entry for entry in self.entries if entry.record and entry.task.next_due != UNSTATED]
        differing = sum(bool(entry.differences) for entry in self.entries)
        if differing:
            return f"Next due differs from the sheet's for {words.counted(differing, 'task')}."
        return "Next due agrees with the sheet's wherever both give one." if compared else ""


def merge_status_sheets(
    sheets: Sequence[StatusSheet], draft: Draft, options: ImportOptions, today: date
) -> StatusImport:
    """It stops at a bad record, which the caller reports."""

    def is_sound() -> bool:
        return not (draft.refused_programmes or checks.faults(draft.before, draft.fleet, draft.changes(), today))

    result = StatusImport(sheets)
    _answer(sheets, draft, options)
    copies = _copies([sheet for sheet in sheets if _is_placed(sheet, draft)])
    for copy in copies if copies and is_sound() else ():
        entries = _merge_copy(copy, draft, options, today)
        if not is_sound():  # The rules may be asked only about records that pass the checks.
            return StatusImport(sheets)
        merge_next_due([entry for entry in entries if entry.aircraft], draft, today)
        result.entries += entries
    names = dict.fromkeys(entry.aircraft for entry in result.entries if entry.aircraft)
    result.lacking = {name: lacking_of(name, draft.fleet) for name in names}
    return result


def _answer(sheets: Sequence[StatusSheet], draft: Draft, options: ImportOptions) -> None:
    named = [(sheet, airframe) for sheet in sheets for airframe in sheet.airframes if airframe.registration]
    for _, airframe in named:
        airframe.registration = registration_for(airframe.registration, draft.fleet)
    answers = {registration_for(name, draft.fleet): given for name, given in options.answers.items()}
    registrations = {airframe.registration for _, airframe in named}
    if (unaddressed := answers.pop("", Answers())) != Answers():
        whose = {registration_for(options.aircraft, draft.fleet)} & registrations if options.aircraft else registrations
        if len(whose) == 1:
            answers[whose.pop()] = unaddressed
        else:
            cause = "totals and daily use are for one aircraft of a status sheet; say which (--aircraft REG)"
            draft.problems.append(Problem(cause))
    for sheet, airframe in named:
        take_answers(airframe, answers.get(airframe.registration, Answers()), sheet.layout, draft)


def _is_placed(sheet: StatusSheet, draft: Draft) -> bool:
    """False if it tells of work on an aircraft that nothing names. A bare list of tasks needs none."""
    source = sheet.layout.sheet.source
    if not sheet.is_unnamed:
        return True
    if any(task.tells_of_an_aircraft for task in sheet.tasks if not task.airframe.registration):
        draft.problems.append(Problem("nothing says which aircraft this sheet is of; name it (--aircraft REG)", source))
        return False
    cause = "no aircraft is named, so the tasks become programmes alone; name one (--aircraft REG) to schedule them"
    draft.notices.append(Problem(cause, source))
    return True


def _copies(sheets: Sequence[StatusSheet]) -> list[list[StatusSheet]]:
    """The oldest first. The sheets of one file are parts of one copy, and so are files of one date."""
    by_file: dict[str, list[StatusSheet]] = {}
    for sheet in sheets:
        by_file.setdefault(sheet.layout.sheet.file, []).append(sheet)
    copies: dict[tuple[date, int], list[StatusSheet]] = {}
    for order, group in enumerate(by_file.values()):
        on = max(filter(None, (it.totals.on for sheet in group for it in sheet.airframes)), default=None)
        copies.setdefault((on, 0) if on else (date.max, order), []).extend(group)
    return [copies[key] for key in sorted(copies)]


def _merge_copy(sheets: list[StatusSheet], draft: Draft, options: ImportOptions, today: date) -> list[Entry]:
    before = draft.fleet
    restore_hours(sheets, before)
    for sheet in sheets:
        for airframe in sheet.airframes:
            if airframe.registration:
                airframe.registration = registration_for(airframe.registration, draft.fleet)
                merge_airframe(airframe, sheet.layout, draft)
    entries = [Entry(task, task.airframe.registration) for sheet in sheets for task in sheet.tasks]
    restore_names(entries, draft)
    by_aircraft: dict[str, list[Entry]] = {}
    for entry in entries:
        if entry.aircraft:
            by_aircraft.setdefault(entry.aircraft, []).append(entry)
    held = {name: Holdings(draft, name) for name in by_aircraft}
    for name, group in by_aircraft.items():
        name_components(group, held[name], draft)
        settle_parents(group, held[name], options.task_parents, draft)
    settle_work(entries, options.task_work, draft)
    draft.notices += review_remarks(entries)  # While the figures are still in the time that the remarks speak of.
    draft.notices += settle_own_time(entries, options.task_time)
    draft.notices += settle_use_since(entries) + review_totals(entries) + review_names(entries)
    merge_task_programmes(entries, draft)
    if draft.refused_programmes:
        return []
    for done, (name, group) in enumerate(by_aircraft.items()):
        report("Comparing the tasks", done, len(by_aircraft))
        known = before.aircraft.named(name)
        merge_places(group, held[name], totals_of(known) if known else UNSTATED, draft, today)
    draft.settle()
    return entries
