"""Light and dark colours, and the status icons."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, QSettings, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPen, QPixmap, QPolygonF
from PySide6.QtWidgets import QApplication

from inspector_gui.report.palette import status_colour
from inspector_gui.ui.widgets import is_dark

THEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}
_Role = QPalette.ColorRole
_COLOURS = {  # Light, dark.
    (_Role.Window, _Role.Button): ("#f1f3f6", "#272c33"),
    (_Role.Base, _Role.ToolTipBase): ("#ffffff", "#1b1f24"),
    (_Role.AlternateBase,): ("#f6f8fa", "#21262c"),
    (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText): ("#1b2430", "#e8ebef"),
    (_Role.PlaceholderText,): ("#5d6876", "#a0aab6"),
    (_Role.Highlight, _Role.Accent): ("#0067a5", "#2b6a9b"),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (_Role.Link, _Role.LinkVisited): ("#0067a5", "#6cc0f0"),
}


def chosen_theme() -> str:
    return str(QSettings().value("theme", "system"))


def apply_theme(theme: str) -> None:
    QSettings().setValue("theme", theme)
    dark = theme == "dark" or (theme == "system" and QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor(_COLOURS[_Role.Window, _Role.Button][dark]))
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#7d8793" if dark else "#88919d"))
    if dark:
        palette.setColor(_Role.Button, QColor("#39404a"))
    QApplication.setPalette(palette)
    for widget in QApplication.allWidgets():
        if widget.styleSheet():  # Such a widget keeps its old colours until it is styled again.
            widget.setStyleSheet(widget.styleSheet())


def status_icon(status: str) -> QIcon:
    return _status_icon(status, is_dark())


def _polygon(*coordinates: float) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in zip(coordinates[::2], coordinates[1::2], strict=True)])


@cache
def _status_icon(status: str, dark: bool) -> QIcon:
    """Each has its own shape, so none depends on colour."""
    icon = QIcon()
    looks = {QIcon.Mode.Normal: status_colour(status, dark), QIcon.Mode.Selected: QColor("white")}
    for mode, colour in looks.items():
        pixmap = QPixmap(64, 64)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(4, 4)
            _draw_status(painter, status, colour)
        icon.addPixmap(pixmap, mode)
    return icon


def _draw_status(painter: QPainter, status: str, colour: QColor) -> None:
    painter.setPen(QPen(colour, 1.8, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin))
    if status == "ok":
        painter.drawPolyline(_polygon(3, 8.5, 6.5, 12, 13, 4.5))
    elif status in ("due-soon", "no-data"):
        painter.drawEllipse(QRectF(2, 2, 12, 12))
        painter.drawPolyline(_polygon(8, 5, 8, 8.3, 10.3, 9.6) if status == "due-soon" else _polygon(5.5, 8, 10.5, 8))
    else:
        painter.setBrush(colour)
        is_stop = status == "action"
        painter.drawPolygon(
            _polygon(2.5, 2.5, 13.5, 2.5, 13.5, 13.5, 2.5, 13.5) if is_stop else _polygon(8, 2, 14.5, 13.5, 1.5, 13.5)
        )
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Clear)
        strokes = ((5.5, 5.5, 10.5, 10.5), (10.5, 5.5, 5.5, 10.5)) if is_stop else ((8, 6, 8, 9), (8, 11.8, 8, 11.9))
        for stroke in strokes:
            painter.drawPolyline(_polygon(*stroke))
