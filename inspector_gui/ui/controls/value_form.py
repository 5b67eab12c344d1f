"""Values that are changed where they are shown. Each is saved by itself, on Enter or on leaving its box."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from inspector_gui.ui.widgets import Line, named, smaller, styled, tooltip


class Shown(NamedTuple):
    label: str
    text: str
    on_typed: Callable[[str], object] | None = None  # None for one that is only worked out.
    help: str = ""
    placeholder: str = ""
    aside: str = ""  # After the label.
    is_doubtful: bool = False


class _Box(QLineEdit):
    def __init__(self) -> None:
        super().__init__()
        self.caption, self.shown = smaller(Line(tone="muted")), Shown("", "")
        self._newest = self.shown
        styled(self, "quiet").editingFinished.connect(self._commit)

    def show_value(self, shown: Shown) -> None:
        """What is being typed stays, and goes to whatever it was begun for."""
        self._newest = shown
        self.caption.setText(" · ".join(filter(None, (shown.label, shown.aside))))
        styled(self.caption, tone="warning" if shown.is_doubtful else "muted")
        if not self.isModified():
            self._revert()

    def _revert(self) -> None:
        shown = self.shown = self._newest
        named(self, shown.label).setToolTip(tooltip(shown.help))
        self.setPlaceholderText(shown.placeholder)
        self.setReadOnly(shown.on_typed is None)
        if self.isModified() or shown.text != self.text():  # Or a box just tabbed to would lose its selection.
            self.setText(shown.text)
            self.selectAll() if self.hasFocus() else self.setCursorPosition(0)

    def _commit(self) -> None:
        """The box shows only what is saved, so the typing goes until it has been."""
        text, shown, was_typed = self.text(), self.shown, self.isModified()
        self._revert()
        if was_typed and text != shown.text and (on_typed := shown.on_typed):
            QTimer.singleShot(0, self, lambda: on_typed(text))  # A dialog must not open while the focus is moving.

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._revert()
        else:
            super().keyPressEvent(event)


class ValueForm(QWidget):
    def __init__(self, across: int, is_writable: bool) -> None:
        super().__init__()
        self._across, self._is_writable = across, is_writable
        self._boxes: list[_Box] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)

    def box(self, label: str) -> QLineEdit:
        return next(box for box in self._boxes if box.shown.label == label)

    def show_values(self, values: Sequence[Shown]) -> None:
        while len(self._boxes) < len(values):
            line, column = divmod(len(self._boxes), self._across)
            box = _Box()
            box.caption.setContentsMargins(0, 4 * bool(line), 0, 0)
            self._grid.addWidget(box.caption, 2 * line, column)
            self._grid.addWidget(box, 2 * line + 1, column)
            if self._boxes:
                self.setTabOrder(self._boxes[-1], box)
            self._boxes.append(box)
        for column in range(min(self._across, len(values))):  # By what each has to show, within bounds.
            lengths = (
                max(len(it.label) + len(it.aside) + 3, len(it.text) + 4) for it in values[column :: self._across]
            )
            self._grid.setColumnStretch(column, min(max(*lengths, 14), 26) if self._across > 2 else 1)
        for number, box in enumerate(self._boxes):
            for widget in (box, box.caption):
                widget.setVisible(number < len(values))
            if number < len(values):
                box.show_value(values[number] if self._is_writable else values[number]._replace(on_typed=None))
