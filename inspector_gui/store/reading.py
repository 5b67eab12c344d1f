"""Loading a whole fleet from an open database."""

import sqlite3
from collections.abc import Iterator
from operator import attrgetter

from inspector_gui.core.progress import report
from inspector_gui.fleet.records import Record
from inspector_gui.fleet.snapshot import Fleet, Table
from inspector_gui.fleet.tables import TABLES
from inspector_gui.store.codec import Codec, Rows, checksum
from inspector_gui.store.database import check_structure
from inspector_gui.store.failures import Damaged
from inspector_gui.store.schema import FIELDS

_BATCH = 1000


def selection(table: str) -> str:
    columns = ", ".join(f'{table}."{field.name}"' for field in FIELDS[table])
    return f"SELECT id, {columns} FROM {table}"


def load(connection: sqlite3.Connection) -> Fleet:
    """Every record, checked against the file's checksum. The caller holds a transaction."""
    check_structure(connection)
    total = sum(connection.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in TABLES)
    done = found_checksum = 0
    tables = {}
    for name, spec in TABLES.items():
        codec, owner_of = Codec(name), attrgetter(spec.owner)
        groups: dict[str, dict[str, Record]] = {}
        for rows in _batches(connection, codec):
            report("Opening", done, total)
            try:
                found_checksum += checksum(codec.documents(rows))
                records = codec.records(rows)
            except (ValueError, TypeError, KeyError) as error:
                raise Damaged(f"a value in the {name} table is unreadable") from error
            for owner, id, record in zip(map(owner_of, records), rows.ids, records, strict=True):
                if owner not in groups:
                    groups[owner] = {}
                groups[owner][id] = record
            done += len(records)
        tables[name] = Table(spec.owner, groups)
    if connection.execute("SELECT value FROM checksum").fetchall() != [(found_checksum,)]:
        raise Damaged("its records are not as they were saved")
    return Fleet(**tables)


def _batches(connection: sqlite3.Connection, codec: Codec) -> Iterator[Rows]:
    # No cursor stays open between batches: one abandoned by an error would keep the file locked.
    query, last_id = f"{selection(codec.table)} WHERE id {{}} ? ORDER BY id LIMIT {_BATCH}", ""
    rows = connection.execute(query.format(">="), (last_id,)).fetchall()
    while rows:
        yield codec.fetched(rows)
        if rows[-1][0] <= last_id and len(rows) == _BATCH:
            raise Damaged("its records are out of order")
        last_id = rows[-1][0]
        rows = connection.execute(query.format(">"), (last_id,)).fetchall() if len(rows) == _BATCH else []
