"""What the record form and the results grid share."""

from collections.abc import Sequence

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from inspector_gui.common.errors import Refused
from inspector_gui.fleet import operations
from inspector_gui.fleet.records import Inspection, Place
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.tables import INSPECTIONS, Column
from inspector_gui.planning.doubts import doubts_about
from inspector_gui.planning.entries import stay_at
from inspector_gui.planning.loose_parts import left_behind, loose_parts
from inspector_gui.planning.schedule import Schedule
from inspector_gui.ui.controls.record_fields import RecordForm
from inspector_gui.ui.dialogs.base import EditDialog
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.worker import Worker

_REMEMBERED = ("inspector", "licence")


def columns(*names: str) -> list[Column]:
    return [INSPECTIONS.column(name) for name in names]


def labelled(refusal: Refused, place: str = "") -> Refused:
    """A refusal of one column of an inspection, with the label that it has on the screen."""
    problem = refusal.problems[0]
    return Refused(", ".join(filter(None, (place, INSPECTIONS.column(problem.column).label))) + f": {problem.cause}")


class RecordingDialog(EditDialog):
    """Asks, on a worker, whether the records look like slips before it saves them."""

    def __init__(self, parent: QWidget, session: Session, schedule: Schedule, title: str) -> None:
        super().__init__(parent, session, title, "Record")
        self.schedule, self._doubting = schedule, Worker(self)
        self.recorded: Sequence[Inspection] = ()
        self.listed: Sequence[Place] = ()  # Those that it offers together.
        self.signature = RecordForm(columns(*_REMEMBERED, "work_order"))
        self.signature.fill(**{name: str(QSettings().value(name, "")) for name in _REMEMBERED})
        self.finished.connect(self._doubting.shut_down)

    def settings_of(self, place: Place) -> Settings:
        return self.schedule.programmes[place.programme].settings

    def records(self) -> list[Inspection]:
        raise NotImplementedError

    def adding(self, records: Sequence[Inspection]) -> MakeEdit:
        return lambda fleet: operations.add(fleet, records)

    def _parts_left_behind(self, records: Sequence[Inspection]) -> list[str]:
        changed = [stay_at(self.schedule, Place.of(it)) for it in records if it.action in ("replace", "remove")]
        advice = "If any is inside it, use Fit a part or Remove a part, and tick it there."
        loose = {stay: [it for it in loose_parts(self.schedule, stay) if it not in changed] for stay in changed}
        return [doubt for stay, parts in loose.items() for doubt in left_behind(stay, parts, advice)]

    def submit(self) -> None:
        records, schedule = self.records(), self.schedule
        make_edit, own_doubts = self.adding(records), self._parts_left_behind(records) + self.doubts()
        self.recorded = records
        for name in _REMEMBERED:
            QSettings().setValue(name, self.signature.text(name))
        self._doubting.submit(
            lambda: list(dict.fromkeys(doubt for record in records for doubt in doubts_about(schedule, record))),
            lambda doubts: self.save_if_sure(make_edit, doubts + own_doubts),
            self.show_refusal,
        )
