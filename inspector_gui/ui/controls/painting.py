"""What the lists draw in their cells: words in a tone, a status, and a bar of how much is used."""

from collections.abc import Callable
from itertools import takewhile

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QAbstractItemView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from inspector_gui.ui.colours import STATUS_TONES, colour
from inspector_gui.ui.icons import status_icon

Index = QModelIndex | QPersistentModelIndex
ICON_ROOM = 21  # Pixels, with the gap after it.
PADDING = 7
_BAR_HEIGHT = 6
_WRAPPED_SCALE = 0.86
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def draw_text(
    painter: QPainter,
    room: QRect,
    text: str,
    tone: str = "text",
    *,
    bold: bool = False,
    scale: float = 1,
    right: bool = False,
) -> QRect:
    """Returns the room that is left after it."""
    usual = painter.font()
    font = QFont(usual)
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * scale)
    painter.setFont(font)
    painter.setPen(colour(tone))
    metrics = painter.fontMetrics()
    fitted = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, room.width())
    painter.drawText(room, _RIGHT if right else _LEFT, fitted)
    painter.setFont(usual)
    taken = metrics.horizontalAdvance(fitted) + PADDING
    return room.adjusted(0, 0, -taken, 0) if right else room.adjusted(taken, 0, 0, 0)


def draw_wrapped(painter: QPainter, room: QRect, text: str) -> None:
    """In two smaller lines. A status sheet's tasks have long names, which often differ only near the end."""
    font = QFont(painter.font())
    font.setPointSizeF(font.pointSizeF() * _WRAPPED_SCALE)
    text, metrics = " ".join(text.split()), QFontMetrics(font)
    spaces = (at for at, letter in enumerate(f"{text} ") if letter == " ")
    end = max(takewhile(lambda at: metrics.horizontalAdvance(text[:at]) <= room.width(), spaces), default=len(text))
    lines = [line for line in (text[:end], text[end + 1 :]) if line]
    step = min(metrics.height(), room.height() // 2 - 1)
    for number, line in enumerate(lines):
        draw_text(painter, room.translated(0, step * (2 * number + 1 - len(lines)) // 2), line, scale=_WRAPPED_SCALE)


def draw_status(painter: QPainter, room: QRect, status: str, text: str) -> None:
    """Only what needs attention is in colour."""
    status_icon(status).paint(painter, QRect(room.left(), room.center().y() - 7, 16, 16))
    tone = STATUS_TONES[status]
    words_room = room.adjusted(ICON_ROOM, 0, PADDING, 0)
    draw_text(painter, words_room, text, "muted" if tone == "good" else tone, bold=tone == "problem")


def draw_bar(painter: QPainter, room: QRect, share: float | None, tone: str, height: int = _BAR_HEIGHT) -> None:
    """Nothing, where the share is not known."""
    if share is None:
        return
    track = QRectF(room.left(), room.center().y() + 1 - height / 2, room.width(), height)
    filled = QRectF(track)
    filled.setWidth(max(min(share, 1) * track.width(), height * (share > 0)))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    for part, name in ((track, "track"), (filled, tone)):
        painter.setBrush(colour(name))
        painter.drawRoundedRect(part, height / 2, height / 2)


def two_lines(painter: QPainter, room: QRect) -> tuple[QRect, QRect]:
    height = painter.fontMetrics().height() + 1
    upper = QRect(room.left(), room.center().y() - height, room.width(), height)
    return upper, upper.translated(0, height)


class PaintedCell(QStyledItemDelegate):
    """Draws a cell's ground as the style does, and leaves its content to `draw`."""

    def __init__(self, view: QAbstractItemView, draw: Callable[[QPainter, QRect, Index], None]) -> None:
        super().__init__(view)
        self._view, self._draw = view, draw

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        self._view.style().drawPrimitive(QStyle.PrimitiveElement.PE_PanelItemViewItem, option, painter, self._view)
        painter.save()
        painter.setFont(self._view.font())
        self._draw(painter, option.rect.adjusted(PADDING, 0, -PADDING, -1), index)
        painter.restore()
