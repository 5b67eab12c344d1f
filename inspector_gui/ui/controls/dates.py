"""Typing a date: the order of day and month is asked for once, and a calendar is at hand."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date

from PySide6.QtCore import QDate, QSettings, Qt
from PySide6.QtGui import QAction, QKeyEvent, QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QLineEdit, QMenu, QMessageBox, QWidget, QWidgetAction

from inspector_gui.common import words
from inspector_gui.common.errors import Problem, Refused
from inspector_gui.importing.values.cells import Ambiguous, BadCell, is_nothing, read_date
from inspector_gui.importing.values.dates import date_readings, is_dotted
from inspector_gui.ui.icons import set_icon

_ORDERS = {"dmy": "&Day first", "mdy": "&Month first"}
_SETTING = "date_order"
_EXAMPLE = "01/10/2026"


class OrderUnknown(Refused):
    """A date has two readings, and the user has not yet said which they write."""

    def __init__(self, problem: Problem, text: str) -> None:
        super().__init__(problem)
        self.text = text


def remembered_order() -> str | None:
    order = str(QSettings().value(_SETTING, ""))
    return order if order in _ORDERS else None


def remember_a_first_order(order: str | None) -> None:
    """An answer about the user's own sheet need not be asked again of their typing."""
    if order in _ORDERS and remembered_order() is None:
        QSettings().setValue(_SETTING, order)


def typed_date(text: str) -> date | None:
    """None where it is blank. A date that contradicts the remembered order is refused."""
    if is_nothing(text):
        return None
    if text.strip().casefold() == "today":
        return date.today()
    try:
        return read_date(text, None if is_dotted(text.strip()) else remembered_order())
    except Ambiguous as error:
        problem = Problem(f"{error}; write it like 2026-02-01 or 1 Feb 2026")
        raise (
            OrderUnknown(problem, text) if _ORDERS.keys() <= date_readings(text).keys() else Refused(problem)
        ) from None
    except BadCell as error:
        raise Refused(str(error)) from None


def spelt_out(text: str) -> str:
    """With the month by name, so that the user sees how it was read. Anything else is left as typed."""
    with suppress(Refused):
        return words.day(typed_date(text)) or text
    return text


def ask_date_order(parent: QWidget, text: str = _EXAMPLE, then: Callable[[], object] = lambda: None) -> None:
    """Returns at once, and calls `then` once the answer is remembered."""
    readings = date_readings(text)
    box = QMessageBox(QMessageBox.Icon.Question, "Date order", "", parent=parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"Which date do you mean by {text.strip()}?\n\nThe answer is remembered. The View menu can change it.")
    orders = {
        box.addButton(f"{label}: {words.day(readings[order])}", QMessageBox.ButtonRole.AcceptRole): order
        for order, label in _ORDERS.items()
    }
    box.setDefaultButton(box.addButton("Cancel", QMessageBox.ButtonRole.RejectRole))

    def answered() -> None:
        if order := next((order for button, order in orders.items() if button is box.clickedButton()), None):
            QSettings().setValue(_SETTING, order)
            then()

    box.finished.connect(answered)
    box.open()


class DateLine(QLineEdit):
    """A date in any written form. Its button, or Alt+Down, opens a calendar."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, placeholderText="Such as 1 Feb 2026")
        set_icon(opener := QAction("Calendar (Alt+Down)", self), "calendar", "muted")
        opener.triggered.connect(self.open_calendar)
        self.addAction(opener, QLineEdit.ActionPosition.TrailingPosition)
        self.editingFinished.connect(self.spell_out)

    def spell_out(self) -> None:
        if (text := spelt_out(self.text())) != self.text():
            self.setText(text)

    def open_calendar(self) -> None:
        popup, calendar = QMenu(self), QCalendarWidget()
        popup.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        calendar.setAccessibleName("Calendar")
        calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        calendar.setMinimumSize(42 * self.fontMetrics().averageCharWidth(), 14 * self.fontMetrics().height())
        for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):  # Red means overdue here.
            calendar.setWeekdayTextFormat(weekend, QTextCharFormat())
        with suppress(Refused):
            if day := typed_date(self.text()):
                calendar.setSelectedDate(QDate(day.year, day.month, day.day))

        def picked(day: QDate) -> None:
            self.setText(words.day(date(day.year(), day.month(), day.day())))
            popup.close()

        calendar.clicked.connect(picked)
        calendar.activated.connect(picked)
        holder = QWidgetAction(popup)
        holder.setDefaultWidget(calendar)
        popup.addAction(holder)
        popup.popup(self.mapToGlobal(self.rect().bottomLeft()))
        calendar.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.open_calendar()
        else:
            super().keyPressEvent(event)
