"""Showing and typing the values of records, in grids and forms."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QFormLayout,
    QLabel,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from inspector_gui.common import words
from inspector_gui.common.errors import Problem, Refused
from inspector_gui.fleet.records import UNKNOWN
from inspector_gui.fleet.tables import NUMERIC_KINDS, Column, blank_of
from inspector_gui.importing.status.figures import first_of_month
from inspector_gui.importing.values.cells import read_typed
from inspector_gui.importing.values.numerals import write_number
from inspector_gui.ui.controls.dates import DateLine, OrderUnknown, typed_date
from inspector_gui.ui.controls.painting import Index
from inspector_gui.ui.controls.rows_model import EDIT
from inspector_gui.ui.widgets import literal, named, tooltip

_EARLY_IS_SAFE = ("next_due_on", "made_on", "new_made_on")  # A label may give only the month.
CHOICE_WORDS = {
    "clear": "Clear: nothing found",
    "found": "Found: a crack or hidden failure",
    "failed": "Failed in use",
    "reading": "Reading: a wear measurement",
    "minor": "Minor failure, patched",
    "none": "None",
    "repair": "Repaired",
    "replace": "Replaced",
    "terminate": "Terminating action",
    "remove": "Removed, and nothing fitted",
    "overhaul": "Overhauled",
    "shop-visit": "Shop visit",
    "extend": "Extended, within its tolerance",
    "note": "A remark, and no inspection",
    "fitting": "Its fitting",
    "last-done": "When it was last done",
    "both": "Its fitting, and when last done",
    "at-latest": "The latest that it can be",
}


def typed_text(value: Any) -> str:
    """Text that `read_typed` reads as the same value."""
    if isinstance(value, date):
        return words.day(value)
    if isinstance(value, tuple):  # A counter's factors.
        return ", ".join(f"{name} = {factor!r}".removesuffix(".0") for name, factor in value)
    if value == UNKNOWN:
        return "unknown"
    return "" if value is None else value if isinstance(value, str) else write_number(float(value))


def shown_text(column: Column, value: Any, unit: str = "") -> str:
    if column.kind in NUMERIC_KINDS and value not in (None, UNKNOWN):
        return f"{value:,.10g} {unit}".strip()
    return "" if (column.name, value) == ("action", "none") else typed_text(value)


def read_value(column: Column, text: str, unit: str = "") -> Any:
    """What was typed, as the column's value. A date is read in the user's own order."""
    if column.name in _EARLY_IS_SAFE and (first := first_of_month(text.strip())):
        return first
    return typed_date(text) if column.kind == "date" else read_typed(column, text, unit)


def read_labelled(column: Column, text: str, unit: str = "", place: str = "") -> Any:
    """A typed value, or a refusal that names the field as the screen does."""
    try:
        value = read_value(column, text, unit)
        if column.required and value in (None, ""):
            raise Refused("this is required")
    except Refused as refusal:
        problem = Problem(", ".join(filter(None, (place, column.label))) + f": {refusal.problems[0].cause}")
        raise OrderUnknown(problem, text) if isinstance(refusal, OrderUnknown) else Refused(problem) from None
    return value


class Unanswered(Refused):
    """Of one field, which the dialog then puts the cursor in."""

    def __init__(self, cause: str, field: QWidget) -> None:
        super().__init__(cause)
        self.field = field


class _SteadyBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling a form must not choose for the user.


def choice_box(choices: Mapping[Any, str], name: str = "", parent: QWidget | None = None) -> QComboBox:
    box = _SteadyBox(parent)
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(12)
    box.setMaxVisibleItems(20)
    fill_box(box, choices)
    return box


def fill_box(box: QComboBox, choices: Mapping[Any, str]) -> None:
    """Keeps the choice if it is still there, and emits nothing. The values must be strings."""
    held, were_blocked = box.currentData(), box.blockSignals(True)
    box.clear()
    for value, text in choices.items():
        box.addItem(text, value)
    choose(box, held)
    box.blockSignals(were_blocked)


def choose(box: QComboBox, value: Any) -> None:
    box.setCurrentIndex(max(box.findData(value), 0))


class OpenBox(_SteadyBox):
    """Text that is picked from a list, or typed. It starts blank."""

    def __init__(self, name: str, offered: Sequence[str] = (), parent: QWidget | None = None) -> None:
        super().__init__(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        self.setCompleter(None)  # type: ignore[arg-type]  # It would turn serial 12 into 123.
        for control in (self, self.line):
            control.setAccessibleName(name)
        self.offer(offered)

    @property
    def line(self) -> QLineEdit:
        line = self.lineEdit()
        assert line is not None
        return line

    def offer(self, texts: Sequence[str]) -> None:
        """Keeps what was typed."""
        typed, were_blocked = self.currentText(), self.blockSignals(True)
        self.clear()
        self.addItems(list(texts))
        self.write(typed)
        self.blockSignals(were_blocked)

    def word(self) -> str:
        return self.currentText()

    def write(self, word: str) -> None:
        self.setCurrentIndex(self.findText(word))
        self.setEditText(word)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.ignore()  # Qt would spend this Enter on accepting a completion, and the dialog never hear it.


class _WordBox(OpenBox):
    """A finding or action, picked or typed. A plain list would take "cracked" for Clear, by its first letter."""

    def __init__(self, column: Column, parent: QWidget | None = None) -> None:
        super().__init__(column.label, (), parent)
        self._column, self._is_choosing = column, False
        fill_box(self, {choice: CHOICE_WORDS[choice] for choice in column.choices})
        completer = QCompleter(self.model(), self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        self.setCompleter(completer)
        self.write(str(blank_of(column)))
        self.view().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Letters typed at the open list go to the text, since the list too would go by the first."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.text().isalpha()):
            return False
        self.hidePopup()
        self.line.selectAll()
        self._is_choosing = True
        self.keyPressEvent(event)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter then ends the choosing, as it would have in the list, and does not yet save the form."""
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._is_choosing:
            self._is_choosing = False
            listed = self.findText(self.currentText(), Qt.MatchFlag.MatchStartsWith)
            self.write(str(self.itemData(listed)) if listed >= 0 and self.currentText() else self.word())
            event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._is_choosing = False
        super().focusOutEvent(event)

    def word(self) -> str:
        """What cannot be read is left as typed, to be refused on saving."""
        listed = self.findText(text := self.currentText(), Qt.MatchFlag.MatchFixedString)
        try:
            return str(self.itemData(listed) if listed >= 0 else read_typed(self._column, text))
        except Refused:
            return text

    def write(self, word: str) -> None:
        self.setCurrentIndex(self.findData(word))
        self.setEditText(CHOICE_WORDS.get(word, word))


def editor_for(column: Column, offered: Sequence[str] | None = None, parent: QWidget | None = None) -> QWidget:
    """`offered` lists words that may be picked in place of typing."""
    if offered is not None:
        return OpenBox(column.label, offered, parent)
    if column.kind == "choice":
        return _WordBox(column, parent)
    return named(DateLine(parent) if column.kind == "date" else QLineEdit(parent), column.label)


class ColumnDelegate(QStyledItemDelegate):
    """Gives each cell the editor for its column."""

    def __init__(self, parent: QWidget, columns: Sequence[Column]) -> None:
        super().__init__(parent)
        self._columns = columns
        self.offered: Callable[[int, str], Sequence[str] | None] = lambda row, name: None

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._columns[index.column()]
        editor = editor_for(column, self.offered(index.row(), column.name), parent)
        if isinstance(editor, QComboBox):
            editor.view().setMinimumWidth(editor.view().sizeHintForColumn(0) + 24)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        write_to(editor, index.data(EDIT) or "")
        _select_text(editor)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, text_in(editor), EDIT)


def text_in(editor: QWidget) -> str:
    assert isinstance(editor, QComboBox | QLineEdit)
    if isinstance(editor, OpenBox):
        return editor.word()
    return (editor.currentData() or "") if isinstance(editor, QComboBox) else editor.text()


def write_to(editor: QWidget, text: str) -> None:
    assert isinstance(editor, QComboBox | QLineEdit)
    if isinstance(editor, OpenBox):
        editor.write(text)
    elif isinstance(editor, QComboBox):
        choose(editor, text)
    else:
        editor.setText(text)
        editor.setCursorPosition(0)


def _line_of(editor: QWidget) -> QLineEdit | None:
    return editor if isinstance(editor, QLineEdit) else editor.line if isinstance(editor, OpenBox) else None


def _select_text(editor: QWidget) -> None:
    if line := _line_of(editor):
        line.selectAll()


class RecordForm(QWidget):
    """A labelled field for each column.

    `choices` confines a text column to some names, or to values with their words. One in `offers` may also be typed.
    """

    changed = Signal()

    def __init__(
        self,
        columns: Sequence[Column],
        choices: Mapping[str, Sequence[str] | Mapping[str, str]] | None = None,
        offers: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        super().__init__()
        self.columns = {column.name: column for column in columns}
        self.editors: dict[str, QWidget] = {}
        self.units: dict[str, str] = {}
        self._hidden: set[str] = set()
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setHorizontalSpacing(10)
        for column in columns:
            if (names := (choices or {}).get(column.name)) is not None:
                listed = names if isinstance(names, Mapping) else {name: name for name in names}
                editor: QWidget = choice_box(listed, column.label)
            else:
                editor = editor_for(column, (offers or {}).get(column.name))
            self.editors[column.name] = editor
            assert isinstance(editor, QComboBox | QLineEdit)
            (editor.textChanged if isinstance(editor, QLineEdit) else editor.currentTextChanged).connect(self.changed)
            editor.setToolTip(tooltip(column.help))
            if column.help:
                self.prompt(column.name, column.help)
            self.form.addRow(literal(column.label), editor)

    def fill(self, **values: Any) -> None:
        for name, value in values.items():
            write_to(self.editors[name], typed_text(value))

    def prompt(self, name: str, text: str) -> None:
        """Words for the field to show while it is empty."""
        if line := _line_of(self.editors[name]):
            line.setPlaceholderText(text)

    def offer(self, name: str, texts: Sequence[str]) -> None:
        box = self.editors[name]
        assert isinstance(box, OpenBox)
        box.offer(texts)

    def set_choices(self, name: str, choices: Mapping[str, str]) -> None:
        """The first is then chosen."""
        box = self.editors[name]
        assert isinstance(box, QComboBox)
        fill_box(box, {})
        fill_box(box, choices)

    def show_field(self, name: str, is_shown: bool) -> None:
        """A hidden field counts as blank, so that nothing unseen is saved."""
        (self._hidden.discard if is_shown else self._hidden.add)(name)
        self.form.setRowVisible(self.editors[name], is_shown)

    def relabel(self, name: str, label: str, unit: str) -> None:
        shown = self.form.labelForField(self.editors[name])
        assert isinstance(shown, QLabel)
        shown.setTextFormat(Qt.TextFormat.PlainText)
        shown.setText(literal(f"{label} ({unit})" if unit else label))
        self.editors[name].setAccessibleName(shown.text())
        self.columns[name] = self.columns[name]._replace(label=label)

    def text(self, name: str) -> str:
        return "" if name in self._hidden else text_in(self.editors[name])

    def value(self, name: str) -> Any:
        return read_labelled(self.columns[name], self.text(name), self.units.get(name, ""))

    def values(self) -> dict[str, Any]:
        return {name: self.value(name) for name in self.columns}

    def focus(self, name: str) -> None:
        self.editors[name].setFocus()
        _select_text(self.editors[name])


def align_labels(*forms: QFormLayout) -> None:
    """So that forms stacked in a column look like one."""
    items = (form.itemAt(at, QFormLayout.ItemRole.LabelRole) for form in forms for at in range(form.rowCount()))
    labels = [label for item in items if item and (label := item.widget())]
    width = max(11 * labels[0].fontMetrics().averageCharWidth(), *(label.sizeHint().width() for label in labels))
    for label in labels:
        label.setMinimumWidth(width)
