"""Asking for what status sheets leave out: which aircraft, its totals and its daily use."""

from collections.abc import Iterable
from datetime import date
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QLabel, QLineEdit, QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet.records import Value, value_of
from inspector_gui.fleet.snapshot import Fleet
from inspector_gui.fleet.tables import AIRCRAFT
from inspector_gui.importing.options import Answers
from inspector_gui.importing.values.cells import read_typed
from inspector_gui.rules.logbook import Logbook
from inspector_gui.ui.controls.dates import DateLine, typed_date
from inspector_gui.ui.importing.review import Review
from inspector_gui.ui.widgets import (
    Line,
    Notice,
    button,
    column,
    emphasised,
    hint,
    holding,
    named,
    plain_label,
    row,
    scrolling,
    styled,
)

_TITLES = {
    "hours": "Total hours",
    "cycles": "Total cycles",
    "as_of": "Date of those totals",
    "hours_per_day": "Hours a day",
    "cycles_per_day": "Cycles a day",
}
_PAUSE_MS = 700  # In typing, after which the answer is tried.
_MOST_ASKED = 40  # Aircraft. The totals of more are quicker to paste on the Fleet page.
_ROWS_IN_VIEW = 4.5


class AircraftQuestions(QFrame):
    """A question stays once it is answered, so that its answer can be seen and changed."""

    typing = Signal()  # The answers are out of date until `answered`.
    answered = Signal()

    def __init__(self, fleet: Fleet) -> None:
        super().__init__()
        self._fleet = fleet
        self.names: dict[str, QComboBox] = {}  # By sheet.
        self.figures: dict[str, dict[str, QLineEdit]] = {}  # By aircraft, then by the field of `Answers`.
        self._labels: dict[QWidget, QLabel] = {}  # Of each row, by its first box.
        self._titles = [hint(title) for title in _TITLES.values()]
        self._grid, self._lead, self.fault = QGridLayout(), emphasised(plain_label()), Notice()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(4)
        self._area = scrolling(body := QWidget())
        body.setLayout(self._grid)
        self.unfold, self._is_unfolded = (
            button("Check the totals, or give the daily &use…", self._unfold, look="link"),
            False,
        )
        holding(column(self._lead, row(self.unfold, None), self._area, self.fault), styled(self, "card"), 10)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(lambda: self._try(is_finished=False))
        self._is_edited = False
        self.hide()

    @property
    def is_pending(self) -> bool:
        """Whether something is typed that has not been tried, or cannot be read."""
        return self._is_edited

    def sheet_aircraft(self) -> dict[str, str]:
        return {source: name for source, box in self.names.items() if (name := " ".join(box.currentText().split()))}

    def answers(self) -> dict[str, Answers]:
        return {
            registration: Answers._make(_read(registration, name, boxes[name].text()) for name in Answers._fields)
            for registration, boxes in self.figures.items()
        }

    def ask(self, review: Review) -> None:
        proposal = review.proposal
        sheets = [it for it in proposal.status.sheets if it.layout.sheet.source in self.names or it.is_unnamed]
        self._keep_only([sheet.layout.sheet.source for sheet in sheets], self._wanted(review))
        is_first_asked = bool(sheets) and not self.names
        for sheet in sheets:
            if (source := sheet.layout.sheet.source) not in self.names:
                self._add_name(source, source if sheet.layout.sheet.delimiter else sheet.layout.sheet.name)
        for registration in self._wanted(review):
            if registration not in self.figures:
                self._add_figures(registration)
            if aircraft := proposal.fleet.aircraft.named(registration):
                self._offer(Logbook.of(proposal.fleet, aircraft), proposal.status.lacking.get(registration, []))
        self._lay_out(review)
        if is_first_asked:
            next(iter(self.names.values())).setFocus()

    def forget(self) -> None:
        self._keep_only((), ())
        self._pause.stop()
        self._is_edited = self._is_unfolded = False
        self.fault.say("")
        self.hide()

    def _wanted(self, review: Review) -> list[str]:
        """The aircraft to ask about. A new one's daily use is worth asking for, though its records suggest one."""
        proposal = review.proposal
        if proposal.problems and not proposal.status.lacking:
            return list(self.figures)
        return [
            name
            for name, lacking in proposal.status.lacking.items()
            for aircraft in proposal.fleet.aircraft.of(name)
            if lacking
            or name in self.figures
            or (
                self._fleet.aircraft.named(name) is None
                and aircraft.hours is not None
                and aircraft.hours_per_day is None
            )
        ][:_MOST_ASKED]

    def _keep_only(self, sources: Iterable[str], registrations: Iterable[str]) -> None:
        gone: list[QWidget] = [self.names.pop(source) for source in self.names.keys() - set(sources)]
        gone += [box for name in self.figures.keys() - set(registrations) for box in self.figures.pop(name).values()]
        for widget in (*gone, *(self._labels.pop(box) for box in gone if box in self._labels)):
            self._grid.removeWidget(widget)
            widget.hide()
            widget.deleteLater()

    def _add_name(self, source: str, title: str) -> None:
        box = self.names[source] = named(QComboBox(editable=True), f"The aircraft of {title}")
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.addItems(sorted(self._fleet.aircraft.groups))
        box.setCurrentIndex(-1)
        line = box.lineEdit()
        assert line is not None
        line.setPlaceholderText("Registration")
        self._labels[box] = Line(f"Which aircraft is “{title}” of?")
        box.editTextChanged.connect(self._note_typing)
        line.editingFinished.connect(self._try)

    def _add_figures(self, registration: str) -> None:
        boxes = self.figures[registration] = {name: DateLine() if name == "as_of" else QLineEdit() for name in _TITLES}
        for name, box in boxes.items():
            named(box, f"{_TITLES[name]} of {registration}")
            box.textChanged.connect(self._note_typing)
            box.editingFinished.connect(self._try)
        self._labels[boxes["hours"]] = Line(registration)

    def _offer(self, logbook: Logbook, lacking: list[str]) -> None:
        """What is known already is shown, and cannot be typed over."""
        for name, box in self.figures[logbook.aircraft.registration].items():
            known, clock = value_of(logbook.aircraft, name), name.removesuffix("_per_day")
            box.setEnabled(known is None or bool(box.text()) or box.hasFocus())
            if box.text():
                continue
            if known is not None:
                box.setPlaceholderText(words.day(known) if isinstance(known, date) else f"{known:,.10g}")
            elif clock != name and (rate := logbook.per_day[clock]) is not None:
                box.setPlaceholderText(f"{words.figure(rate, 2)} by the records")
            else:
                box.setPlaceholderText("Needed" if name in lacking else "")

    def _lay_out(self, review: Review) -> None:
        rows: list[list[QWidget]] = [[self._labels[box], box] for box in self.names.values()]
        titles_at = len(rows)
        rows += [[self._labels[boxes["hours"]], *boxes.values()] for boxes in self.figures.values()]
        for at, title in enumerate(self._titles, 1):
            self._grid.addWidget(title, titles_at, at, Qt.AlignmentFlag.AlignBottom)
            self._grid.setColumnStretch(at, 3)
            title.setVisible(bool(self.figures))
        self._grid.setColumnStretch(0, 5 if self.names else 2)
        for number, widgets in enumerate(rows):
            for at, widget in enumerate(widgets):
                self._grid.addWidget(widget, number + (number >= titles_at), at)
                widget.show()
        for first, second in pairwise([self._area, *(box for _, *boxes in rows for box in boxes)]):
            self.setTabOrder(first, second)
        is_lacking = any(review.proposal.status.lacking.values()) or any(
            it.is_unnamed for it in review.proposal.status.sheets
        )
        self._lead.setText("The sheet leaves this out" if is_lacking else "Totals and daily use")
        line = rows[0][1].sizeHint().height() + self._grid.verticalSpacing() if rows else 0
        self._area.setFixedHeight(min(self._grid.sizeHint().height(), int(line * _ROWS_IN_VIEW)))
        self._is_unfolded |= is_lacking or len(rows) == 1
        self._show_the_fold()
        self.setVisible(bool(rows))

    def _show_the_fold(self) -> None:
        """With nothing that must be answered, the tasks have more need of the room."""
        for widget in (self._lead, self._area):
            widget.setVisible(self._is_unfolded)
        self.unfold.setHidden(self._is_unfolded)
        margin = 10 if self._is_unfolded else 0
        if layout := self.layout():
            layout.setContentsMargins(margin, margin, margin, margin)

    def _unfold(self) -> None:
        self._is_unfolded = True
        self._show_the_fold()
        self.focusNextChild()

    def _note_typing(self) -> None:
        self._is_edited = True
        self._pause.start()
        self.typing.emit()

    def _try(self, is_finished: bool = True) -> None:
        """Half a date is no fault while it is still being typed."""
        if not self._is_edited:
            return
        self._pause.stop()
        try:
            self.answers()
        except Refused as refusal:
            self.fault.say(str(refusal) if is_finished else "")
            return
        self._is_edited = False
        self.fault.say("")
        self.answered.emit()


def _read(registration: str, name: str, text: str) -> Value:
    try:
        value = typed_date(text) if name == "as_of" else read_typed(AIRCRAFT.column(name), text)
        if isinstance(value, date) and value > date.today():
            raise Refused(f"{words.day(value)} is after today")
        if isinstance(value, float) and value < 0:
            raise Refused(f"{value:g} is negative")
    except Refused as refusal:
        raise Refused(f"{_TITLES[name]} of {registration}: {refusal.problems[0].cause}.") from None
    return value
