"""The form for any settings class, and for the forms nested in it. It knows kinds of field, and no method."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QFrame, QLabel, QLineEdit, QScrollArea, QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Problem, Refused
from inspector_gui.fleet.fields import FieldSpec, fields_of
from inspector_gui.fleet.forms import MANDATORY, RARE, RARE_LIMITS, Form, validated
from inspector_gui.fleet.limits import Case
from inspector_gui.fleet.settings import Settings
from inspector_gui.ui.controls.dates import OrderUnknown
from inspector_gui.ui.controls.record_fields import choice_box, choose
from inspector_gui.ui.controls.setting_editors import Editor, Fault, LimitEditor, Units, ValueEditor, shifted
from inspector_gui.ui.widgets import Notice, button, column, heading, holding, literal, named, row, styled

_SECTION_ORDER = {"Programme": 0, MANDATORY: 2, RARE_LIMITS: 3, RARE: 4}
_OF_A_FIND = ("up_to", "fix_within")  # In a case, these mean nothing until it has a finding.
_LAYOUT_TIME = 30  # Milliseconds in which a new entry takes its place.
# Causes are written for `programmes.toml`.
_FILE_WORDS = {'with finding = "found"': "whose finding is an open crack"}


def _within(causes: Mapping[str, str], key: str) -> dict[str, str]:
    """Those at or under a key, by the rest of their path."""
    return {path[len(key) + 1 :]: cause for path, cause in causes.items() if f"{path}.".startswith(f"{key}.")}


def _under(key: str, problems: Sequence[Problem]) -> list[Problem]:
    return [problem._replace(column=f"{key}.{problem.column}".rstrip(".")) for problem in problems]


def _chain(stops: Iterator[QWidget], after: QWidget) -> QWidget:
    """Put them in the tab order, and return the last."""
    for stop in stops:
        QWidget.setTabOrder(after, stop)
        after = stop
    return after


class SettingsForm(QWidget):
    """Rare settings are hidden until they are asked for, or have a value."""

    changed = Signal()

    def __init__(
        self,
        form: type[Form],
        values: Mapping[str, Any],
        *,
        sections: bool = True,
        counters: Sequence[str] = (),
        is_nested: bool = False,
        only: Sequence[str] = (),
    ) -> None:
        """Values that the form has no field for are ignored. The settings of `only` are all shown, rare or not."""
        super().__init__()
        self.form, self.clock, self.measure_unit = form, "hours", ""
        self.editors: dict[str, Editor] = {}
        self.more: dict[str, QCheckBox] = {}  # By section.
        self._stops: list[QWidget] = []
        self._in_use: set[str] = set()
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0 if is_nested else 8, 0)
        self._layout.setHorizontalSpacing(10)
        wanted = [
            spec._replace(section=MANDATORY, is_rare=False) for spec in fields_of(form) if spec.key in only
        ] or fields_of(form)
        ordered = sorted(wanted, key=lambda spec: _SECTION_ORDER.get(spec.section, 1))
        for section, group in groupby(ordered, lambda spec: spec.section):
            specs = sorted(group, key=lambda spec: spec.is_rare and spec.kind != "cases")
            if sections and not all(spec.is_rare for spec in specs):
                self._layout.addRow(heading(section, 1))
            for spec in specs:
                self._add(spec, values.get(spec.key, spec.default), counters)
                if is_nested:
                    self.editors[spec.key].be_brief()
        self._show_rare()
        self.show_units()

    def _add(self, spec: FieldSpec, value: Any, counters: Sequence[str]) -> None:
        if spec.is_rare and spec.kind != "cases" and spec.section not in self.more:
            text = f"Show {(RARE if spec.section == RARE else RARE_LIMITS).lower()}"
            box = self.more[spec.section] = QCheckBox(text)
            box.toggled.connect(self._show_rare)
            self._layout.addRow(box)
            self._stops.append(box)
        if spec.key == "clock":
            names = dict.fromkeys((*spec.choices, *counters, value))
            spec = spec._replace(choices={name: words.spoken(name) for name in names})
        editor = self.editors[spec.key] = _editor_for(spec, counters)
        editor.write(value)
        editor.changed.connect(self._edited)
        if spec.kind in ("cases", "table"):
            self._layout.addRow(heading(spec.label, 1))
            self._layout.addRow(editor)
        else:
            label = QLabel(literal(spec.label))
            label.setBuddy(editor)
            label.setFixedHeight(next(editor.tab_stops()).sizeHint().height())  # Level with the box, not its help.
            self._layout.addRow(label, editor)
        self._stops.append(editor)

    def tab_stops(self) -> Iterator[QWidget]:
        for stop in self._stops:
            yield from stop.tab_stops() if isinstance(stop, Editor) else [stop]

    def follow_in_tab_order(self, widget: QWidget) -> QWidget:
        """A form made after its neighbours would otherwise come last. Returns its own last stop."""
        return _chain(self.tab_stops(), widget)

    def show_setting(self, key: str) -> None:
        """Bring it into view, with the cursor in it."""
        self._in_use.add(key)
        self._show_rare()
        self.editors[key].setFocus()
        QTimer.singleShot(_LAYOUT_TIME, self, lambda: _scroll_to(self.editors[key], 8))

    def wrap_rows(self) -> None:
        """For a narrow pane."""
        for layout in self.findChildren(QFormLayout):
            layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)

    def _show_rare(self) -> None:
        self._in_use |= self.typed_values().keys()
        for key, editor in self.editors.items():
            if editor.spec.is_rare and editor.spec.kind != "cases":
                self._layout.setRowVisible(editor, key in self._in_use or self.more[editor.spec.section].isChecked())
        for key in _OF_A_FIND if self.form is Case else ():
            self._layout.setRowVisible(self.editors[key], not self._in_use.isdisjoint((key, "finding")))
        if "clock" in self.editors and issubclass(self.form, Settings) and not self.form.has_model:
            self._layout.setRowVisible(self.editors["clock"], False)  # Each limit names its own.

    def _edited(self) -> None:
        if self.form is Case:
            self._show_rare()
        self.show_units()
        self.changed.emit()

    def show_units(self) -> None:
        if "clock" in self.editors:
            self.clock = self.editors["clock"].read()[0]
        if "unit" in self.editors:
            self.measure_unit = self.editors["unit"].read()[0] or ""
        for editor in self.editors.values():
            editor.show_units(Units(self.clock, self.measure_unit))

    def read(self) -> tuple[dict[str, Any], list[Problem]]:
        """Whatever is given and can be read, valid or not; and a problem for each thing that cannot."""
        values, problems = {}, []
        for key, editor in self.editors.items():
            value, own = editor.read()
            problems += _under(key, own)
            if value is not None:
                values[key] = value
        return values, problems

    def typed_values(self) -> dict[str, Any]:
        """Whatever can be read and is not a default, valid or not."""
        return {key: value for key, value in self.read()[0].items() if value != self.editors[key].spec.default}

    def unanswered(self) -> list[Problem]:
        """For settings that a file may leave out, and that whoever sets up a programme must give."""
        asked = (editor for editor in self.editors.values() if editor.spec.is_always_asked)
        return [Problem("this is required", column=it.spec.key) for it in asked if it.read()[0] is None]

    def value(self, *, insist: bool = True, more: Sequence[Problem] = (), **stand_ins: object) -> Any:
        """The validated settings. Each refusal is shown beside its field; without `insist`, a blank is spared that.

        `more` are the caller's own problems, and `stand_ins` are used for fields that are blank.
        """
        values, problems = self.read()
        problems += more
        result = None
        try:
            result = validated(self.form, stand_ins | values)
        except Refused as refusal:
            problems += refusal.problems
        self.refuse(problems, insist=insist)
        return result

    def refuse(self, problems: Sequence[Problem], *, insist: bool = True) -> None:
        """Show each problem beside its field, and raise them in the form's own words, if there are any."""
        causes: dict[str, str] = {}
        for problem in problems:
            causes.setdefault(problem.column, problem.cause)
        faults = self.show_faults(causes, insist=insist)
        if not problems:
            return
        if insist and faults:
            faults[0].widget.setFocus()
            _scroll_to(faults[0].widget, 5)
        named = [Problem(f"{fault.label}: {fault.cause}") for fault in faults] or list(problems)
        if unsettled := next(filter(None, (it.unsettled_date for it in self.findChildren(ValueEditor))), None):
            raise OrderUnknown(named[0], unsettled.text)
        raise Refused(named)

    def show_faults(self, causes: Mapping[str, str], *, insist: bool) -> list[Fault]:
        faults = []
        for key, editor in self.editors.items():
            own = {path: self._in_form_words(editor.spec, cause) for path, cause in _within(causes, key).items()}
            faults += editor.show_faults(own, insist=insist)
            if own and editor.spec.is_rare and key not in self._in_use:
                self._in_use.add(key)
                self._show_rare()
        return faults

    def _in_form_words(self, spec: FieldSpec, cause: str) -> str:
        for written, spoken in _FILE_WORDS.items():
            cause = cause.replace(written, spoken)
        for key, editor in self.editors.items():
            cause = cause.replace(key, f"'{editor.spec.label}'") if "_" in key else cause
        if spec.is_percent and (bound := re.fullmatch(r"(must be [a-z ]+ )(\d[\d.e+-]*)", cause)):
            return f"{bound[1]}{shifted(float(bound[2]), 2):g}%"
        return cause


def _scroll_to(widget: QWidget, margin_lines: int) -> None:
    parent = widget.parentWidget()
    while parent is not None and not isinstance(parent, QScrollArea):
        parent = parent.parentWidget()
    if parent is not None:
        parent.ensureWidgetVisible(widget, 0, margin_lines * widget.fontMetrics().height())


def _editor_for(spec: FieldSpec, counters: Sequence[str]) -> Editor:
    if spec.kind == "limit":
        return LimitEditor(spec, counters)
    if spec.kind in ("cases", "table") and spec.inner is not None:
        return ListEditor(spec, counters)
    return NestedEditor(spec, counters) if spec.kind == "form" else ValueEditor(spec)


def _nested_form(spec: FieldSpec, value: Any, counters: Sequence[str]) -> SettingsForm:
    assert spec.inner is not None
    values = value.model_dump(exclude_none=True) if isinstance(value, Form) else value or {}
    return SettingsForm(spec.inner, values, sections=spec.kind == "cases", counters=counters, is_nested=True)


def _pass_units(form: SettingsForm, units: Units) -> None:
    form.clock, form.measure_unit = units.clock, units.measure
    form.show_units()


class NestedEditor(Editor):
    """A setting that has settings of its own. Where a plain number may stand for them, a list chooses which."""

    def __init__(self, spec: FieldSpec, counters: Sequence[str]) -> None:
        super().__init__(spec)
        self.number = ValueEditor(spec._replace(kind="number", help=""))
        self.inputs = self.number.inputs
        self.form = _nested_form(spec, None, counters)
        self.shape = choice_box({"number": "One value", "form": "A distribution"}, f"{spec.label}: how it is given")
        self.lay_out(self.shape, self.number, self.form)
        self.shape.setVisible(spec.takes_number)
        self.shape.currentIndexChanged.connect(self._show_shape)
        for signal in (self.shape.currentIndexChanged, self.number.changed, self.form.changed):
            signal.connect(self.changed)

    @property
    def _is_number(self) -> bool:
        return self.spec.takes_number and self.shape.currentData() == "number"

    def _show_shape(self) -> None:
        self.number.setVisible(self._is_number)
        self.form.setVisible(not self._is_number)

    def write(self, value: Any) -> None:
        is_form = isinstance(value, Mapping | Form)
        self.number.write(None if is_form else value)
        for key, inner in dict(value).items() if is_form else ():
            if key in self.form.editors:
                self.form.editors[key].write(inner)
        choose(self.shape, "form" if is_form else "number")
        self._show_shape()

    def read(self) -> tuple[Any, list[Problem]]:
        if self._is_number:
            return self.number.read()
        values, problems = self.form.read()
        return values if self.spec.takes_number or self.form.typed_values() else None, problems

    def show_units(self, units: Units) -> None:
        self.number.show_units(units)
        _pass_units(self.form, units)

    def show_faults(self, causes: Mapping[str, str], *, insist: bool) -> list[Fault]:
        inner = self.form.show_faults({} if self._is_number else causes, insist=insist)
        own = super().show_faults({} if inner else causes, insist=insist)
        return own + [fault._replace(label=f"{self.spec.label}, {fault.label.lower()}") for fault in inner]

    def tab_stops(self) -> Iterator[QWidget]:
        return iter((self.shape, *self.number.tab_stops(), *self.form.tab_stops()))


class _Entry(QFrame):
    """One case, or one named entry of a table."""

    def __init__(self, owner: "ListEditor", form: SettingsForm, name: str | None) -> None:
        super().__init__()
        styled(self, "card")
        self.form, self.title, self.problem = form, heading("", 1), Notice()
        self.name = named(QLineEdit(name or "", self, placeholderText="Technique, such as HFEC"), "Technique")
        self.remove = button("Remove", lambda: owner.remove(self), icon="delete", look="quiet")
        lead: QWidget = self.title if name is None else self.name
        holding(column(row(lead, self.remove, grow=lead), self.problem, form), self, 8)
        self.name.setVisible(name is not None)

    def tab_stops(self) -> Iterator[QWidget]:
        return iter((self.name, *self.form.tab_stops(), self.remove))


class ListEditor(Editor):
    """Any number of nested forms: a directive's cases in order, or a table's entries by technique."""

    def __init__(self, spec: FieldSpec, counters: Sequence[str]) -> None:
        super().__init__(spec)
        self._counters, self._is_named = counters, spec.kind == "table"
        self.entries: list[_Entry] = []
        self._list = column()
        self._list.setSpacing(8)
        self.adder = button("Add a technique" if self._is_named else "Add a case", self._add_blank, icon="add")
        self.lay_out(self._list, row(self.adder, None))

    def _add_blank(self) -> None:
        entry = self._add("", {})
        before = self.adder.previousInFocusChain()
        assert before is not None
        _chain(entry.tab_stops(), before)
        self.changed.emit()
        (entry.name if self._is_named else next(entry.form.tab_stops())).setFocus()
        QTimer.singleShot(_LAYOUT_TIME, entry, lambda: _scroll_to(entry, 0))

    def _add(self, name: str, value: Any) -> _Entry:
        entry = _Entry(self, _nested_form(self.spec, value, self._counters), name if self._is_named else None)
        entry.form.changed.connect(self.changed)
        entry.name.textChanged.connect(self.changed)
        self.entries.append(entry)
        self._list.addWidget(entry)
        self._number_entries()
        return entry

    def remove(self, entry: _Entry) -> None:
        self.entries.remove(entry)
        self._list.removeWidget(entry)
        self.adder.setFocus()
        entry.hide()
        entry.deleteLater()
        self._number_entries()
        self.changed.emit()

    def _number_entries(self) -> None:
        for number, entry in enumerate(self.entries, 1):
            entry.title.setText(f"Case {number}")

    def _keyed(self) -> list[tuple[str, _Entry]]:
        """Each with the key by which a refusal names it."""
        return [(it.name.text().strip() if self._is_named else str(at), it) for at, it in enumerate(self.entries, 1)]

    def write(self, value: Any) -> None:
        for entry in list(self.entries):
            self.remove(entry)
        for name, inner in (value or {}).items() if self._is_named else (("", case) for case in value or ()):
            self._add(name, inner)

    def read(self) -> tuple[Any, list[Problem]]:
        values: dict[str, Any] = {}
        problems = []
        for key, entry in self._keyed():
            if not key or key in values:
                problems.append(Problem(f"{key} is listed twice" if key else "name each technique"))
                continue
            values[key], own = entry.form.read()
            problems += _under(key, own)
        return (values if self._is_named else tuple(values.values())) or None, problems

    def show_units(self, units: Units) -> None:
        for entry in self.entries:
            _pass_units(entry.form, units)

    def show_faults(self, causes: Mapping[str, str], *, insist: bool) -> list[Fault]:
        faults = []
        for key, entry in self._keyed():
            own, label = _within(causes, key) if key else {}, key if self._is_named else f"Case {key}"
            inner = entry.form.show_faults(own, insist=insist)
            if not insist and not entry.form.typed_values():  # It has only just been added.
                entry.form.show_faults({}, insist=False)
            faults += [fault._replace(label=f"{label}, {fault.label.lower()}") for fault in inner]
            entry.problem.say(cause := "" if inner else next(iter(own.values()), ""))
            faults += [Fault(label, cause, next(entry.form.tab_stops()))] if cause else []
        return (
            super().show_faults({"": causes[""]} if "" in causes else {} if faults else causes, insist=insist) + faults
        )

    def tab_stops(self) -> Iterator[QWidget]:
        return iter((*(stop for entry in self.entries for stop in entry.tab_stops()), self.adder))
