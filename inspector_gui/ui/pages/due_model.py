"""The due list's columns."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import QRect
from PySide6.QtGui import QPainter

from inspector_gui.common import words
from inspector_gui.fleet.settings import Settings
from inspector_gui.planning.headlines import extension_notes, interval_text, is_overdue_by_forecast, status_word
from inspector_gui.planning.schedule import STATUS_RANK, DueRow
from inspector_gui.ui.colours import STATUS_TONES
from inspector_gui.ui.controls.painting import draw_bar, draw_status, draw_text, draw_wrapped
from inspector_gui.ui.controls.rows_model import Field

DueField = Field[DueRow]
SHOWN_AT_FIRST = ("Status", "Aircraft", "Component", "Last done", "Due at", "Remaining", "Forecast")
_ROOM_FOR_A_PROGRAMME = 60  # Pixels.


def _planned(row: DueRow, text: str) -> str:
    """A part that needs action now must not look as if it had time."""
    return "" if row.status == "action" else text


def _on_its_clock(row: DueRow, amount: float | None) -> tuple[str, float] | None:
    return None if row.governing is None or amount is None or row.status == "action" else (row.governing.clock, amount)


def _used(row: DueRow) -> float | None:
    return None if row.status in ("action", "no-data") else row.used


def _remaining(row: DueRow) -> str:
    """What was left at old totals would belie "Overdue"."""
    return "likely none" if is_overdue_by_forecast(row) else _planned(row, row.at_most(row.remaining_text))


def _forecast(row: DueRow) -> date | None:
    return date.min if row.status == "action" else row.forecast_date


def _paint_component(settings_of: Callable[[DueRow], Settings], painter: QPainter, room: QRect, row: DueRow) -> None:
    if extension_notes(row):
        room = draw_text(painter, room, "extended", "warning", scale=0.92, right=True)
    if painter.fontMetrics().horizontalAdvance(row.title) > room.width():
        draw_wrapped(painter, room, row.title)
        return
    rest = draw_text(painter, room, row.title)
    if rest.width() > _ROOM_FOR_A_PROGRAMME:
        draw_text(painter, rest, _aside(row, settings_of(row)), "muted", scale=0.92)


def _aside(row: DueRow, settings: Settings) -> str:
    """The programme; or where that would repeat the name, a directive's number."""
    if row.place.programme_words and not row.programme.startswith(f"{row.component} ["):
        return row.programme
    return settings.reference if settings.is_named_as_a_directive and settings.reference not in row.title else ""


def _paint_remaining(painter: QPainter, room: QRect, row: DueRow) -> None:
    """With its bar beneath it, since a column of bars would leave a small screen no room for the names."""
    used = _used(row)
    draw_text(painter, room.translated(0, -2 * (used is not None)), _remaining(row), right=True)
    draw_bar(painter, room.translated(0, room.height() // 2 - 4), used, STATUS_TONES[row.status], height=3)


STATUS: DueField = Field(
    "Status",
    status_word,
    lambda row: STATUS_RANK[row.status],
    width="Due soon ___",
    paint=lambda painter, room, row: draw_status(painter, room, row.status, status_word(row)),
)
AIRCRAFT: DueField = Field("Aircraft", lambda row: row.aircraft)
LAST_DONE: DueField = Field(
    "Last done",
    lambda row: words.day(row.last_done),
    lambda row: row.last_done,
    True,
    "The last inspection that counts. Blank if none is recorded.",
    tone="muted",
)
USED: DueField = Field(
    "Used",
    lambda row: "" if (used := _used(row)) is None else f"{used:.0%}",
    _used,
    help="How much of the interval that governs has been used.",
    width="______",
    paint=lambda painter, room, row: draw_bar(painter, room, _used(row), STATUS_TONES[row.status]),
)
REMAINING: DueField = Field(
    "Remaining",
    _remaining,
    lambda row: _on_its_clock(row, row.remaining),
    True,
    "The bar beneath is how much of the interval has been used.",
)
FORECAST: DueField = Field(
    "Forecast",
    lambda row: _planned(row, row.at_most(words.day(row.forecast_date)) or ("unknown" if row.governing else "")),
    _forecast,
    True,
    "When it falls due at the aircraft's daily use.",
)


def due_fields(settings_of: Callable[[DueRow], Settings]) -> tuple[DueField, ...]:
    return (
        STATUS,
        AIRCRAFT,
        Field("Component", lambda row: row.title, paint=partial(_paint_component, settings_of), is_flexible=True),
        Field("Programme", lambda row: row.programme),
        LAST_DONE,
        Field(
            "Due at",
            lambda row: "Now" if row.status == "action" else row.at_most(row.due_text),
            lambda row: _on_its_clock(row, row.governing and row.governing.total),
            True,
            "The aircraft's total, or the date, of the limit that comes first.",
        ),
        USED,
        REMAINING._replace(paint=_paint_remaining),
        FORECAST,
        Field("Interval", interval_text, help="The limit that comes first, or the model's interval."),
        Field("Set by", lambda row: _planned(row, row.set_by_text), help="The model, or one of the mandatory limits."),
        Field(
            "Risk",
            lambda row: words.percent(row.risk),
            lambda row: row.risk,
            True,
            "The chance of the programme's event between the last inspection and the due point.",
        ),
        Field("P/N", lambda row: row.part_number),
        Field("S/N", lambda row: row.serial),
        Field("ATA", lambda row: settings_of(row).ata),
        Field("Reference", lambda row: settings_of(row).reference),
        Field("Note", lambda row: row.note),
    )
