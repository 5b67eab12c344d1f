"""Records as stored rows and as JSON, and back.

The work goes a column at a time, and each distinct value is converted once. That is several times
quicker than going by records, and equal strings and dates end up as one shared object.
"""

import json
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import partial
from itertools import repeat
from json.encoder import encode_basestring
from typing import Any, NamedTuple
from zlib import crc32

from inspector_gui.errors import Refused
from inspector_gui.fleet.records import Programme, Record
from inspector_gui.fleet.tables import PROGRAMMES, TABLES
from inspector_gui.store.failures import Damaged
from inspector_gui.store.schema import FIELDS, Field

_MOST_REMEMBERED = 50_000


class Rows(NamedTuple):
    """Stored values by column, in the table's order. A column that is blank throughout is left out."""

    ids: Sequence[str]
    columns: dict[str, Sequence[Any]]


class _Memo(dict[Any, Any]):
    def __init__(self, convert: Callable[[Any], Any]) -> None:
        self._convert = convert

    def __missing__(self, value: Any) -> Any:
        self[value] = converted = self._convert(value)
        return converted

    def of_each(self, values: Iterable[Any]) -> list[Any]:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        return list(map(self.__getitem__, values))


class Codec:
    """Converts batches of one table's records."""

    def __init__(self, table: str) -> None:
        self.table = table
        self._fields = FIELDS[table]
        self._stored = {field.name: _Memo(partial(_stored_value, field)) for field in self._fields}
        self._loaded = {field.name: _Memo(_loaded_date if field.is_date else _itself) for field in self._fields}
        self._members = {field.name: _Memo(_json_member_writer(field)) for field in self._fields}

    def fetched(self, rows: Sequence[Sequence[Any]]) -> Rows:
        """From rows of an id and then each field."""
        ids, *columns = zip(*rows, strict=True)
        pairs = zip(self._fields, columns, strict=True)
        return Rows(ids, {field.name: values for field, values in pairs if not _all_blank(field, values)})

    def stored(self, records: Sequence[Record]) -> Rows:
        if self.table == PROGRAMMES.name:
            records = [(record.id, record.name, _settings_json(record.settings)) for record in records]
        ids, columns = self.fetched(records)
        return Rows(ids, {name: self._stored[name].of_each(values) for name, values in columns.items()})

    def records(self, rows: Rows) -> list[Record]:
        if self.table == PROGRAMMES.name:
            return list(map(_programme, rows.ids, rows.columns["name"], rows.columns["settings"]))
        columns = [
            self._loaded[name].of_each(rows.columns[name]) if name in rows.columns else repeat(blank)
            for name, _, blank, _ in self._fields
        ]
        return list(map(tuple.__new__, repeat(TABLES[self.table].record), zip(rows.ids, *columns, strict=False)))

    def documents(self, rows: Rows) -> list[str]:
        """Each row as a JSON object of its id and non-blank fields. The file's checksum rests on this exact text."""
        members = [self._members[name].of_each(values) for name, values in rows.columns.items()]
        ids = map(encode_basestring, rows.ids)
        return list(map("".join, zip(repeat('{"id":'), ids, *members, repeat("}"), strict=False)))


def checksum(documents: Iterable[str]) -> int:
    """A sum, so that an edit can adjust it without reading the records that it leaves alone."""
    return sum(map(crc32, map(str.encode, documents)))


def logged_fields(table: str, document: str | None) -> dict[str, Any] | None:
    """The non-blank fields of a logged record; for a programme, its settings."""
    if document is None:
        return None
    try:
        fields: dict[str, Any] = json.loads(document)
        del fields["id"]
        if table == PROGRAMMES.name:
            return dict(json.loads(fields["settings"]))
        dates = (field.name for field in FIELDS.get(table, ()) if field.is_date and field.name in fields)
        return fields | {name: date.fromisoformat(fields[name]) for name in dates}
    except (ValueError, KeyError, TypeError) as error:
        raise Damaged("an entry of its history is unreadable") from error


def _all_blank(field: Field, values: Sequence[Any]) -> bool:
    return values[0] == field.blank and values.count(field.blank) == len(values)


def _itself(value: Any) -> Any:
    return value


def _loaded_date(text: str | None) -> date | None:
    return None if text is None else date.fromisoformat(text)


def _stored_value(field: Field, value: Any) -> Any:
    """Exactly what SQLite will hand back, or else a sound file would fail its checksum."""
    if value is None or value == field.blank:
        return field.blank
    if field.is_date:
        return date.isoformat(value)
    if field.type == "TEXT":
        return str(value)
    if value - value != 0:
        raise Refused(f"{value} cannot be stored as {field.name}")
    return int(value) if field.type == "INTEGER" else float(value) + 0.0  # SQLite drops the sign of -0.0.


def _json_member_writer(field: Field) -> Callable[[Any], str]:
    key, blank = f',"{field.name}":', field.blank
    spell: Callable[[Any], str] = encode_basestring if field.type == "TEXT" else repr
    return lambda value: "" if value == blank else key + spell(value)


def _read_settings(text: str) -> Any:
    # Imported late: the methods bring in NumPy and pydantic, which the first window need not wait for.
    from inspector_gui.fleet.methods import read_settings

    return read_settings(json.loads(text))


def _settings_json(settings: Any) -> str:
    text = json.dumps(settings.values(), ensure_ascii=False, separators=(",", ":"), default=date.isoformat)
    _read_settings(text)  # Settings that cannot be read back would stop the whole file from opening.
    return text


def _programme(id: str, name: str, settings: str) -> Programme:
    try:
        return Programme(id, _read_settings(settings))
    except Refused as refused:
        raise Damaged(f"programme '{name}': {refused}") from refused
