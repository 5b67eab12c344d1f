"""Who changed what and when, before and after."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from inspector_gui.common import words
from inspector_gui.fleet.records import Place
from inspector_gui.fleet.tables import NAMING_FIELDS, TABLES
from inspector_gui.store.fleet_file import LogEntry
from inspector_gui.ui.controls.rows_model import Field, RowsModel
from inspector_gui.ui.controls.tables import RowsView
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.session import Session
from inspector_gui.ui.widgets import Notice, Remedy, card, column, holding, row, search_box

_MOST_SHOWN = 2000
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_INTERNAL = ("id", "Inspection", "SHA-256")


class _Difference(NamedTuple):
    label: str
    before: str
    after: str


def _text(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(map(_text, value))
    if isinstance(value, dict):
        if all(isinstance(size, int | float) for size in value.values()):
            return " or ".join(f"{_text(size)} {clock}" for clock, size in value.items())
        return ", ".join(f"{name.replace('_', ' ')} {_text(inner)}" for name, inner in value.items())
    if isinstance(value, date):
        return words.day(value)
    if isinstance(value, str) and _ISO_DATE.fullmatch(value):
        with suppress(ValueError):
            return words.day(date.fromisoformat(value))
    return "" if value is None else f"{value:,.10g}" if isinstance(value, float) else str(value)


def _record(entry: LogEntry) -> str:
    values = entry.after or entry.before or {}
    naming = NAMING_FIELDS if any(map(values.get, NAMING_FIELDS)) else ("programme", "technique", "flaw", "age")
    names = ", ".join(_text(values[name]) for name in naming if values.get(name))
    return f"{TABLES[entry.table].noun.capitalize()} {names}"


def _differences(entry: LogEntry) -> list[_Difference]:
    before, after = entry.before or {}, entry.after or {}
    labels = {column.name: column.label for column in TABLES[entry.table].columns}
    fields = (
        _Difference(labels.get(key, key), _text(before.get(key)), _text(after.get(key))) for key in before | after
    )
    return [field for field in fields if field.before != field.after and field.label not in _INTERNAL]


def _change(entry: LogEntry) -> str:
    if entry.before is None or entry.after is None:
        return "Added" if entry.after else "Deleted"
    return "; ".join(f"{name}: {old or 'blank'} → {new or 'blank'}" for name, old, new in _differences(entry))


_ENTRY_FIELDS: tuple[Field[LogEntry], ...] = (
    Field("When", lambda entry: f"{words.day(entry.at)} {entry.at:%H:%M}", lambda entry: entry.at, tone="muted"),
    Field("Who", lambda entry: entry.who, tone="muted"),
    Field("Action", lambda entry: entry.label, is_flexible=True),
    Field("Record", _record, is_flexible=True),
    Field("Change", _change, is_flexible=True),
    Field("Reason", lambda entry: entry.reason, is_flexible=True),
)
_SIDES: tuple[Field[_Difference], ...] = (
    Field("Field", lambda it: it.label, width="_" * 24, tone="muted"),
    Field("Before", lambda it: it.before, width="_" * 30, is_flexible=True),
    Field("After", lambda it: it.after, width="_" * 30, is_flexible=True),
)


class HistoryPage(Page):
    manual_page = "fleet-file.md"

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self._place: Place | None = None
        self.notice, self._following = Notice(), Notice()
        self.search = search_box("Search the history", "Name, serial, reason or user")
        self.entries = RowsView(RowsModel(_ENTRY_FIELDS), "History", frozen=1)
        self.fields = RowsView(RowsModel(_SIDES), "Before and after", "Select a change to see its fields.")
        self.search.setMaximumWidth(44 * self.fontMetrics().averageCharWidth())
        holding(row(self.search, None, grow=self.search), self.header)
        panes = self.split("history", card(self.entries, margin=4), card(self.fields, margin=4), 68, upright=True)
        holding(column(self._following, self.notice, panes, grow=panes), self)
        self.search.textChanged.connect(self.refresh)
        self.entries.chosen.connect(self._show_fields)
        session.fleet_changed.connect(self.fall_behind)
        self.setFocusProxy(self.entries)

    def follow(self, place: Place | None) -> None:
        self._place = place
        remedy = Remedy("Show the whole fleet's", lambda: self.follow(None))
        self._following.say(f"The history of {place.where}." if place else "", "info", remedy)
        self.fall_behind()

    def refresh(self) -> None:
        file, place, search = self.session.file, self._place or Place("", "", ""), self.search.text()
        self.entries.when_empty = (
            "No change matches the search." if search else "Every change to the fleet is listed here."
        )
        self.worker.submit(
            lambda: file.history(place.aircraft, place.component, search, _MOST_SHOWN),
            self._show,
            lambda refusal: self.notice.say(str(refusal)),
        )

    def _show(self, entries: list[LogEntry]) -> None:
        is_cut = len(entries) == _MOST_SHOWN
        self.notice.say(f"These are the latest {_MOST_SHOWN:,} changes. Search to find older ones." * is_cut, "info")
        self.entries.source.show_rows(entries)
        self.entries.selectRow(0)

    def _show_fields(self) -> None:
        entry = self.entries.current_row()
        self.fields.source.show_rows(_differences(entry) if entry else [])
