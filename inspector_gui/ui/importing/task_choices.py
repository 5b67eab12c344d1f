"""Saying, for the selected rows of a status sheet, what work they ask for and what they are parts of."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from inspector_gui.common import words
from inspector_gui.common.sorting import naturally
from inspector_gui.fleet.work import NOUNS
from inspector_gui.importing.status.kinds import LIFE
from inspector_gui.importing.status.merging.own_time import AIRCRAFTS, OWN
from inspector_gui.ui.importing.review import TaskRow
from inspector_gui.ui.importing.widgets import labelled_box
from inspector_gui.ui.widgets import Notice, Remedy, button, hint, holding, row

KINDS = NOUNS | {LIFE: "Life limit"}
_WIDEST = 30  # Characters.


class TaskChoices(QWidget):
    """`work`, `parents` and `time` are the answers so far. `offer` and `whose_time` are laid out apart."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.work: dict[tuple[str, str], str] = {}
        self.parents: dict[tuple[str, str], str] = {}
        self.time: dict[tuple[str, str], str] = {}
        self.offer, self._sections = Notice(), Notice()
        self.own_time = button("Its &own time", lambda: self._answer_the_time(OWN))
        self.aircrafts_time = button("The aircraft'&s", lambda: self._answer_the_time(AIRCRAFTS))
        self.whose_time = holding(row(self._sections, self.own_time, self.aircrafts_time, grow=self._sections))
        self._asked: list[TaskRow] = []
        self._rows: Sequence[TaskRow] = ()
        self._selected: Sequence[TaskRow] = ()
        self._listed_for: str | None = None  # The aircraft whose rows `parent_box` lists.
        line = QHBoxLayout(self)
        line.setContentsMargins(0, 0, 0, 0)
        _, self.work_box = labelled_box(line, "&Work of the selected rows", "Work")
        line.addSpacing(12)
        _, self.parent_box = labelled_box(line, "Pa&rt of", "Part of")
        line.addSpacing(12)
        line.addWidget(hint("No inspection starts a life limit again. A part comes off with its assembly."), 1)
        for kind, label in KINDS.items():
            self.work_box.addItem(label, kind)
        self.parent_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.parent_box.setMinimumContentsLength(_WIDEST)
        self.work_box.activated.connect(lambda: self._answer(self.work, self.work_box))
        self.parent_box.activated.connect(lambda: self._answer(self.parents, self.parent_box))

    def forget(self) -> None:
        self.work, self.parents, self.time = {}, {}, {}

    def show_rows(self, rows: Sequence[TaskRow]) -> None:
        self._rows, self._listed_for = rows, None
        doubted = [it for it in rows if it.entry.is_time_in_doubt]
        self._asked = [it for it in doubted if _section(it) == _section(doubted[0])]
        self.whose_time.setVisible(bool(doubted))
        if doubted:
            aircraft, assembly = _section(doubted[0])
            tasks = words.first_few([it.entry.component for it in self._asked], 2)
            question = f"On {aircraft}, {assembly} has totals of its own. Whose time is given for {tasks}?"
            self._sections.say(question, "warning")
        likely = {row.entry.key: row.likely_parent for row in rows if row.likely_parent}
        cause = f"{words.counted(len(likely), 'task')} marked ? may be inside an assembly."
        self.offer.say(cause if likely else "", "info", Remedy("Link them", lambda: self._link(likely)))

    def follow(self, selected: Sequence[TaskRow]) -> None:
        self._selected, fleet = selected, {row.entry.aircraft for row in selected}
        aircraft = fleet.pop() if len(fleet) == 1 else ""
        if aircraft != self._listed_for:
            self._listed_for = aircraft
            names = {row.entry.component for row in self._rows if aircraft and row.entry.aircraft == aircraft}
            self.parent_box.clear()
            self.parent_box.addItem("Nothing", "")
            for name in sorted(names, key=naturally):
                self.parent_box.addItem(name, name)
        self.parent_box.setEnabled(bool(aircraft))
        self.work_box.setEnabled(bool(selected))
        _show(self.work_box, {row.kind for row in selected})
        _show(self.parent_box, {row.parent for row in selected})

    def _answer(self, answers: dict[tuple[str, str], str], box: QComboBox) -> None:
        answers |= {row.entry.key: box.currentData() for row in self._selected}
        self.answered.emit()

    def _answer_the_time(self, answer: str) -> None:
        self.time |= {it.entry.key: answer for it in self._asked}
        self.answered.emit()

    def _link(self, likely: Mapping[tuple[str, str], str]) -> None:
        self.parents |= likely
        self.answered.emit()


def _section(task: TaskRow) -> tuple[str, str]:
    return task.entry.aircraft, task.entry.task.assembly


def _show(box: QComboBox, values: set[str]) -> None:
    """Blank where the rows differ."""
    box.setCurrentIndex(box.findData(values.pop()) if len(values) == 1 else -1)
