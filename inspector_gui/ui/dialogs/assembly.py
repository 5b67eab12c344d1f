"""Adding an engine that has no task of its own, so that the rows inside it can be changed with it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from inspector_gui.common.errors import Refused
from inspector_gui.common.sorting import naturally
from inspector_gui.fleet.records import Place
from inspector_gui.fleet.tables import COMPONENTS
from inspector_gui.planning.assemblies import PROGRAMME, add_assembly
from inspector_gui.ui.controls.record_fields import RecordForm
from inspector_gui.ui.dialogs.base import EditDialog
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import hint, named, plain_label

_ADVICE = "Nothing falls due for the engine itself. To change it, select it and choose Fit a part."


class AssemblyDialog(EditDialog):
    def __init__(self, parent: QWidget, session: Session, aircraft: str) -> None:
        super().__init__(parent, session, "Add an engine or other assembly", "Add")
        columns = [COMPONENTS.column(name) for name in ("aircraft", "component", "serial", "part_number")]
        self.form = RecordForm(columns, {"aircraft": sorted(session.fleet.components.groups)})
        self.form.fill(aircraft=aircraft)
        self.form.prompt("component", "Such as LH engine")
        self.inside, self._listed_for = named(QListWidget(), "Rows inside it"), ""
        self.form.changed.connect(self._list_the_rows)
        self._list_the_rows()
        question = plain_label("Tick each row that comes off with it:")
        self.arrange(self.form, question, self.inside, hint(_ADVICE), grow=self.inside, size=(84, 30))
        self.form.focus("component")

    def _list_the_rows(self) -> None:
        if (aircraft := self.form.text("aircraft")) != self._listed_for:
            self._listed_for = aircraft
            self.inside.clear()
            rows = self.session.fleet.components.of(aircraft)
            for name in sorted(
                {it.component for it in rows} - {it.component for it in rows if it.parent}, key=naturally
            ):
                QListWidgetItem(name, self.inside).setCheckState(Qt.CheckState.Unchecked)

    @property
    def place(self) -> Place:
        return Place(self.form.value("aircraft"), self.form.value("component"), PROGRAMME)

    def make_edit(self) -> MakeEdit:
        values, items = self.form.values(), map(self.inside.item, range(self.inside.count()))
        if not (inside := {item.text() for item in items if item.checkState() == Qt.CheckState.Checked}):
            raise Refused("Tick at least one row.")
        return lambda fleet: add_assembly(fleet, inside, **values)
