"""An immutable fleet, and the changes that lead from one to the next."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, NamedTuple

from inspector_gui.fleet.records import Component, Inspection, Operator, Place, Record
from inspector_gui.fleet.tables import TABLES, TableSpec

_NOTHING: Mapping[str, Record] = {}
_BY_ID = attrgetter("id")
_SPECS = {spec.record: spec for spec in TABLES.values()}


class Change(NamedTuple):
    """One record added (no `before`), altered, or deleted (no `after`)."""

    table: str
    before: Record | None
    after: Record | None


def table_of(record: Record) -> TableSpec:
    return _SPECS[type(record)]


def added(records: Iterable[Record]) -> tuple[Change, ...]:
    return tuple(Change(table_of(record).name, None, record) for record in records)


def deleted(records: Iterable[Record]) -> tuple[Change, ...]:
    return tuple(Change(table_of(record).name, record, None) for record in records)


def altered(records: Iterable[Record], **fields: Any) -> tuple[Change, ...]:
    """Leaves out any record that already has these values."""
    pairs = ((record, record._replace(**fields)) for record in records)
    return tuple(Change(table_of(before).name, before, after) for before, after in pairs if before != after)


class Edit(NamedTuple):
    """One user action: one transaction, one entry in the log, and one undo step."""

    label: str
    changes: tuple[Change, ...]
    reason: str = ""

    def reversed(self, label: str) -> "Edit":
        return Edit(label, tuple(Change(table, after, before) for table, before, after in self.changes[::-1]))


@dataclass(frozen=True)
class Table:
    """Records by owner and id. An owner's group is the same object until one of its records changes."""

    owner: str
    groups: Mapping[str, Mapping[str, Record]] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Record]:
        return (record for group in self.groups.values() for record in group.values())

    def __len__(self) -> int:
        return sum(map(len, self.groups.values()))

    def group(self, owner: str) -> Mapping[str, Record]:
        return self.groups.get(owner, _NOTHING)

    def of(self, owner: str) -> list[Record]:
        """An owner's records, in order of entry."""
        return sorted(self.group(owner).values(), key=_BY_ID)

    def named(self, name: str) -> Record | None:
        """The aircraft or programme of this name."""
        return next(iter(self.group(name).values()), None)

    def in_order(self) -> list[Record]:
        """All records, in order of entry."""
        return sorted(self, key=_BY_ID)

    def changed(self, pairs: Iterable[tuple[Record | None, Record | None]]) -> "Table":
        owner_of = attrgetter(self.owner)
        touched: dict[str, dict[str, Record]] = {}

        def group_of(record: Record) -> dict[str, Record]:
            owner = owner_of(record)
            if owner not in touched:
                touched[owner] = dict(self.group(owner))
            return touched[owner]

        for before, after in pairs:
            if before is not None:
                del group_of(before)[before.id]
            if after is not None:
                group_of(after)[after.id] = after
        return Table(self.owner, {owner: group for owner, group in {**self.groups, **touched}.items() if group})


_EMPTY = {name: Table(spec.owner) for name, spec in TABLES.items()}


@dataclass(frozen=True)
class Fleet:
    operator: Table = _EMPTY["operator"]
    programmes: Table = _EMPTY["programmes"]
    aircraft: Table = _EMPTY["aircraft"]
    usage: Table = _EMPTY["usage"]
    components: Table = _EMPTY["components"]
    inspections: Table = _EMPTY["inspections"]
    tests: Table = _EMPTY["tests"]

    @classmethod
    def of(cls, **records: Iterable[Record]) -> "Fleet":
        """A fleet from each named table's records."""
        return cls(**{name: _EMPTY[name].changed((None, row) for row in rows) for name, rows in records.items()})

    def table(self, name: str) -> Table:
        table: Table = getattr(self, name)
        return table

    def changed(self, changes: Iterable[Change]) -> "Fleet":
        """The fleet after these changes, unchecked; see `checks.faults`."""
        pairs: dict[str, list[tuple[Record, Record]]] = {}
        for table, before, after in changes:
            pairs.setdefault(table, []).append((before, after))
        return replace(self, **{name: self.table(name).changed(changed) for name, changed in pairs.items()})

    def changes_to(self, other: "Fleet") -> tuple[Change, ...]:
        changes = []
        for name in TABLES:
            old, new = ({record.id: record for record in fleet.table(name)} for fleet in (self, other))
            changes += [Change(name, old.get(id), new.get(id)) for id in old | new if old.get(id) != new.get(id)]
        return tuple(changes)

    @property
    def owner(self) -> Operator:
        return next(iter(self.operator), Operator(""))

    def settings(self, programme: str) -> Any:
        """A programme's settings, or None if there is no such programme."""
        record = self.programmes.named(programme)
        return None if record is None else record.settings

    def component(self, place: Place) -> Component | None:
        rows = self.components.group(place.aircraft).values()
        return next((row for row in rows if (row.component, row.programme) == place[1:]), None)

    def inspections_at(self, place: Place) -> list[Inspection]:
        """A component's own records, and the changes of part made under its other programmes."""
        return [
            record
            for record in self.inspections.of(place.aircraft)
            if record.component == place.component
            and (record.programme == place.programme or record.action in ("replace", "remove"))
        ]
