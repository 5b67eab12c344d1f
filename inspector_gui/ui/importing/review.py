"""The work behind the import dialog, done on the worker: reading, checking, and recalling earlier mappings."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QSettings

from inspector_gui.fleet.records import Component, Inspection, Place
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.snapshot import Fleet
from inspector_gui.fleet.tables import TABLES
from inspector_gui.importing.files.sheets import Sheet
from inspector_gui.importing.layout.recognition import lay_out
from inspector_gui.importing.options import IGNORE
from inspector_gui.importing.proposal import ImportOptions, Proposal, Sources, prepare_import, read_sources
from inspector_gui.importing.status.assemblies import is_the_assembly
from inspector_gui.importing.status.columns import STATUS
from inspector_gui.importing.status.kinds import LIFE
from inspector_gui.importing.status.merging.entries import Entry
from inspector_gui.importing.vocabulary import squeezed
from inspector_gui.planning.entries import is_inspected
from inspector_gui.planning.loose_parts import likely_parents
from inspector_gui.planning.planner import Planner
from inspector_gui.planning.schedule import DueRow, PlanOptions, Schedule

_MAPPINGS = "import/mappings"
_MOST_REMEMBERED = 200


@dataclass(frozen=True)
class SheetMapping:
    """The user's word on what a sheet holds, and on its columns by position."""

    table: str
    columns: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Request:
    paths: tuple[Path, ...] = ()
    pasted: str = ""
    options: ImportOptions = field(default_factory=ImportOptions)
    mappings: Mapping[tuple[str, str], SheetMapping] = field(default_factory=dict)  # By source and signature.
    times_read: int = 0

    @property
    def reading(self) -> tuple[object, ...]:
        """While this stays the same, so do the cells."""
        return self.times_read, self.options.encoding


class TaskRow(NamedTuple):
    """A row of a status sheet, as the fleet will have it."""

    entry: Entry
    settings: Settings
    due: DueRow | None  # None on a list of no aircraft, and for a retired one.
    is_changed: bool
    parent: str = ""
    likely_parent: str = ""  # A guess, for a new row of which nobody has said.

    @property
    def kind(self) -> str:
        is_a_life = self.settings.demands_replacement and not is_inspected(self.settings)
        return LIFE if is_a_life else self.settings.work_asked


@dataclass(frozen=True)
class Review:
    request: Request
    sources: Sources
    signatures: dict[str, str]  # By source, as are the next two.
    mappings: dict[str, SheetMapping]
    faulty_cells: dict[str, dict[tuple[int | None, str], str]]  # Then by row and heading.
    proposal: Proposal
    tasks: list[TaskRow]
    planned_for: PlanOptions
    planner: Planner  # Kept, so that an answer replans only its own aircraft.


def review(fleet: Fleet, request: Request, remembered: Mapping[str, SheetMapping], earlier: Review | None) -> Review:
    if earlier and earlier.request.reading == request.reading:
        sources, signatures = earlier.sources, earlier.signatures
    else:
        sources = read_sources(request.paths, request.options, request.pasted)
        signatures = {sheet.source: _signature(sheet) for sheet in sources.sheets}
    mappings = {
        source: mapping
        for source, signature in signatures.items()
        if (mapping := request.mappings.get((source, signature)) or remembered.get(signature))
    }
    options = replace(
        request.options,
        sheet_tables={source: mapping.table for source, mapping in mappings.items()},
        sheet_columns={source: mapping.columns for source, mapping in mappings.items()},
    )
    proposal = prepare_import(fleet, sources, options, date.today())
    faulty: dict[str, dict[tuple[int | None, str], str]] = {}
    for cause, source, row, column in proposal.problems:
        faulty.setdefault(source, {})[row, column] = cause
    planner, planned_for = earlier.planner if earlier else Planner(), PlanOptions(date.today())
    tasks = [] if proposal.problems or not proposal.status.entries else _task_rows(proposal, planner, planned_for)
    return Review(request, sources, signatures, mappings, faulty, proposal, tasks, planned_for, planner)


def _task_rows(proposal: Proposal, planner: Planner, options: PlanOptions) -> list[TaskRow]:
    fleet, records = proposal.fleet, [change.record for change in proposal.edit.changes]
    due: dict[Place, DueRow] = {}
    likely: dict[tuple[str, str], str] = {}
    if proposal.status.lacking:
        schedule = planner.plan(fleet, options)
        due = {row.place: row for row in schedule.rows}
        likely = _likely_parents(proposal.status.entries, schedule)
    parents = {(row.aircraft, row.component): row.parent for row in fleet.components if row.parent}
    places = {Place.of(record) for record in records if isinstance(record, Component | Inspection)}
    ids = {record.id for record in records}
    return [
        TaskRow(
            entry,
            programme.settings,
            due.get(entry.place),
            entry.place in places or programme.id in ids,
            parents.get(entry.key, ""),
            likely.get(entry.key, ""),
        )
        for entry in proposal.status.entries
        for programme in fleet.programmes.of(entry.programme)  # None, if a newer copy has renamed it.
    ]


def _likely_parents(entries: list[Entry], schedule: Schedule) -> dict[tuple[str, str], str]:
    """For each new row of which nobody has said, where only one assembly is likely, or only one shares its heading."""
    unasked = {it.key for it in entries if it.aircraft and not it.stored and it.parent is None}
    headings, likely = {it.key: it.task.heading for it in entries}, {}
    for aircraft in {name for name, _ in unasked} & schedule.logbooks.keys():
        for name, wholes in likely_parents(schedule, aircraft).items():
            near = {it for it in wholes if headings.get((aircraft, it)) == headings.get((aircraft, name))} or wholes
            if (aircraft, name) in unasked and len(near) == 1:
                likely[aircraft, name] = near.pop()
    for entry in (it for it in entries if it.aircraft and is_the_assembly(it.task.name, it.task.heading)):
        if is_the_assembly("overhaul", entry.task.heading.partition(" (")[0]):  # So its heading names it too.
            beneath = (key for key in unasked if (key[0], headings[key]) == (entry.aircraft, entry.task.heading))
            others = (key for key in beneath if not is_the_assembly(key[1], "") and key != entry.key)
            likely = dict.fromkeys(others, entry.component) | likely
    return likely


def _signature(sheet: Sheet) -> str:
    """The same for any sheet with these headers, such as next month's."""
    layout = lay_out(sheet, ImportOptions())
    if layout.table != STATUS and (layout.table is None or any(":" in text for text in layout.headers)):
        layout = lay_out(sheet, ImportOptions(table=STATUS))  # Or next month's title rows would make it another.
    headers = "|".join(map(squeezed, layout.headers))
    return hashlib.sha256(headers.rstrip("|").encode()).hexdigest()[:24]


def remembered_mappings() -> dict[str, SheetMapping]:
    try:
        stored: dict[str, Any] = json.loads(str(QSettings().value(_MAPPINGS, "{}")))
        return {
            signature: SheetMapping(table, {int(position): str(name) for position, name in columns.items()})
            for signature, (table, columns) in stored.items()
            if table in (*TABLES, STATUS)
        }
    except (ValueError, TypeError, AttributeError):  # Damaged settings only mean mapping the columns again.
        return {}


def remember_mappings(accepted: Review) -> None:
    mappings = remembered_mappings()
    for source, mapping in accepted.mappings.items():
        if mapping.table != IGNORE:  # Or a later sheet with the same headers would be left out unasked.
            mappings.pop(accepted.signatures[source], None)
            mappings[accepted.signatures[source]] = mapping
    latest = list(mappings.items())[-_MOST_REMEMBERED:]
    QSettings().setValue(_MAPPINGS, json.dumps({key: (one.table, dict(one.columns)) for key, one in latest}))
