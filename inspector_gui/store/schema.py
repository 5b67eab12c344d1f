"""The tables of a fleet file. Any change to them needs a new `VERSION` and a step in `migrations`."""

import sqlite3
from typing import Any, NamedTuple

from inspector_gui.fleet.tables import NUMERIC_KINDS, PROGRAMMES, TABLES, Column, TableSpec

APPLICATION_ID = int.from_bytes(b"FLTI")
VERSION = 1


class Field(NamedTuple):
    """A stored column. `blank` is what it holds when nothing was entered."""

    name: str
    type: str
    blank: Any
    is_date: bool = False


def _field(column: Column) -> Field:
    if column.kind in NUMERIC_KINDS:
        return Field(column.name, "INTEGER" if column.kind == "count" else "REAL", None)
    if column.kind == "date":
        return Field(column.name, "TEXT", None, is_date=True)
    return Field(column.name, "TEXT", "")


def _fields(spec: TableSpec) -> tuple[Field, ...]:
    if spec is PROGRAMMES:
        return Field("name", "TEXT", ""), Field("settings", "TEXT", "")
    return tuple(map(_field, spec.columns))


# Each table's columns after `id`.
FIELDS = {name: _fields(spec) for name, spec in TABLES.items()}

_LOG = (
    """CREATE TABLE log_edits (
  number INTEGER PRIMARY KEY,
  id TEXT NOT NULL,
  at TEXT NOT NULL,
  who TEXT NOT NULL,
  label TEXT NOT NULL,
  reason TEXT NOT NULL
) STRICT""",
    """CREATE TABLE log_changes (
  number INTEGER PRIMARY KEY,
  edit INTEGER NOT NULL REFERENCES log_edits,
  table_name TEXT NOT NULL,
  record TEXT NOT NULL,
  before_aircraft TEXT NOT NULL DEFAULT '',
  before_component TEXT NOT NULL DEFAULT '',
  after_aircraft TEXT NOT NULL DEFAULT '',
  after_component TEXT NOT NULL DEFAULT '',
  "before" TEXT,
  "after" TEXT
) STRICT""",
    "CREATE INDEX log_names ON log_changes (number) WHERE table_name IN ('aircraft', 'components')",
    "CREATE TABLE checksum (value INTEGER NOT NULL) STRICT",
)


def _record_table(name: str) -> str:
    columns = [
        f'"{field.name}" {field.type}' + (" NOT NULL DEFAULT ''" if field.blank == "" else "") for field in FIELDS[name]
    ]
    return f"CREATE TABLE {name} (\n  id TEXT PRIMARY KEY,\n  " + ",\n  ".join(columns) + "\n) STRICT, WITHOUT ROWID"


def create(connection: sqlite3.Connection) -> None:
    """Lay out an empty fleet, inside the caller's transaction."""
    for statement in (*map(_record_table, TABLES), *_LOG):
        connection.execute(statement)
    connection.execute("INSERT INTO checksum VALUES (0)")
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {VERSION}")
