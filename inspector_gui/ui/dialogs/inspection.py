"""Recording one inspection, or any other work or remark, in a form."""

import re
from collections.abc import Sequence
from contextlib import suppress

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet.attachments import with_files
from inspector_gui.fleet.records import NO_WORK, Inspection, Place, with_values
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.snapshot import Edit, Fleet
from inspector_gui.planning import entries, explain
from inspector_gui.planning.schedule import Schedule
from inspector_gui.ui.attachments.pending import PendingFiles
from inspector_gui.ui.controls.moment_form import MomentForm, with_totals_dated
from inspector_gui.ui.controls.part_form import PartForm
from inspector_gui.ui.controls.place_chooser import PlaceChooser
from inspector_gui.ui.controls.record_fields import RecordForm, Unanswered, align_labels
from inspector_gui.ui.controls.sections import Section, side_by_side
from inspector_gui.ui.dialogs.recording import RecordingDialog, columns, labelled
from inspector_gui.ui.dialogs.tolerance import ToleranceDialog
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import Notice, button, column, hint, row
from inspector_gui.ui.worker import Worker

_TYPING_PAUSE = 150  # Milliseconds.
_WIDTH, _WIDTH_WITH_A_PART = 124, 166  # Characters.
_WITH_A_UNIT = re.compile(r"\d ?(mm|cm|in)\s*$")
_OF_A_LOOK = ("finding", "value", "technique")
_TITLES = {
    "note": "Add a remark",
    "repair": "Record a repair",
    "extend": "Record an extension",
    "overhaul": "Record an overhaul",
    "shop-visit": "Record a shop visit",
}
_ACTION_ADVICE = {
    "repair": "It closes this programme's finds. Give a finding only if the part was also inspected.",
    "note": "A remark is kept with the part. It is no inspection, and moves no due point.",
    "extend": "Moves the present repeat point by {}, once. Give why as a remark, and who granted it as the inspector.",
    "overhaul": "Of the part, for all its programmes. It closes any find, and never resets the age since new.",
    "shop-visit": "No inspection itself. Tasks due at a shop visit, here and on the parts that it carries, fall due.",
    "terminate": "Ends this programme's inspections of the part. It closes only a find on this record.",
    "remove": "The place needs action until a part is fitted.",
}


def _advice_on(action: str, settings: Settings) -> str:
    if action != "extend":
        return _ACTION_ADVICE.get(action, "")
    if settings.tolerance is not None:
        return _ACTION_ADVICE[action].format(settings.tolerance)
    if settings.is_routine:
        return f"'{settings.name}' has no tolerance yet, so it cannot be extended."
    if settings.repeat is None:
        return f"Only a repeat can be extended, and '{settings.name}' has none."
    return "A directive has no tolerance, so it cannot be extended."


def _lacks_a_tolerance(settings: Settings) -> bool:
    return settings.is_routine and settings.tolerance is None


class InspectionDialog(RecordingDialog):
    def __init__(
        self, parent: QWidget, session: Session, schedule: Schedule, place: Place | None, action: str = "none"
    ) -> None:
        super().__init__(parent, session, schedule, _TITLES.get(action, "Record inspection"))
        self.chooser, self.when = PlaceChooser(schedule, place), MomentForm(schedule.fleet)
        self.form = RecordForm(columns(*_OF_A_LOOK, "action", "serial"), offers={"technique": (), "serial": ()})
        self.form.fill(action=action)
        self.form.prompt("finding", "Choose what was found")
        self.remarks, self.incoming = RecordForm(columns("remarks")), PartForm(schedule)
        self._context, self._advice, self.verdict = hint(), hint(), Notice()
        self._serials: list[str] | None = None  # Of the parts that may have been there at the record's moment.
        self._finding_from_value = ""
        self._judging = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._pause.timeout.connect(self._judge)
        self.finished.connect(self._stop)
        self.attachments = PendingFiles()
        when = Section("Where and when", self.chooser, self._context, self.when)
        self.give_tolerance = button("Give it a &tolerance…", self._ask_for_a_tolerance)
        result = Section(
            "What was found and done", self.form, self._advice, row(self.give_tolerance, None), self.remarks
        )
        signed, files = Section("Signed by", self.signature), Section("Photos and reports", self.attachments)
        usual = column(side_by_side(when, result), side_by_side(signed, files))
        usual.setSpacing(8)
        sides = side_by_side(usual, self.incoming)
        sides.setStretch(0, 2)
        self.incoming.hide()
        self._follow_the_place()
        self.arrange(sides, size=(_WIDTH, 0), message=self.verdict)
        self.attachments.receive_for(self)
        self.attachments.refused.connect(self.show_refusal)
        self.chooser.changed.connect(self._follow_the_place)
        for signal in (self.when.changed, self.form.changed, self.signature.changed, self.remarks.changed):
            signal.connect(self._edited)
        self.incoming.changed.connect(self._edited)
        self._focus_first_blank(has_place=place is not None)

    def _stop(self) -> None:
        self._pause.stop()
        self._judging.shut_down()
        self.attachments.stop()

    def _ask_for_a_tolerance(self) -> None:
        programme = self.session.fleet.programmes.named(self.chooser.place.programme)
        if programme is not None:
            dialog = ToleranceDialog(self, self.session, programme)
            dialog.accepted.connect(lambda: self.session.when_current(self._take_schedule))
            dialog.open()

    def _take_schedule(self, schedule: Schedule) -> None:
        if isValid(self):  # It may have been closed while the fleet was planned.
            self.schedule = schedule
            self._edited()
            self.remarks.focus("remarks")

    def has_much_to_lose(self) -> bool:
        return self.attachments.has_any

    def _focus_first_blank(self, *, has_place: bool) -> None:
        settings = self.settings_of(self.chooser.place)
        if not has_place:
            self.chooser.aircraft.setFocus()
        elif not self.give_tolerance.isHidden():
            self.give_tolerance.setFocus()
        elif self.form.text("action") in NO_WORK:
            self.remarks.focus("remarks")
        elif clock := self.when.first_blank(entries.totals_needed(self.schedule.fleet, settings)):
            self.when.focus(clock)
        elif self.form.text("action") == "repair":
            self.remarks.focus("remarks")
        else:
            self.form.focus("value" if settings.measures == "wear" else "finding")

    def _follow_the_place(self) -> None:
        place, settings = self.chooser.place, self.settings_of(self.chooser.place)
        found = self.schedule.look_up(place)
        assert found is not None
        # What was found on one part is not carried over to another.
        self._serials, self._finding_from_value = None, ""
        self.form.fill(finding="", value=None, technique="")
        self.when.follow(self.schedule.logbooks[place.aircraft])
        self.incoming.follow(place)
        techniques = entries.techniques_of(settings)
        self.form.offer("technique", techniques)
        self.form.prompt("technique", f"Choose: {words.listed(techniques, 'or')} counts" if techniques else "")
        self.form.units["value"] = unit = settings.measure_unit
        label = {"wear": "Reading", "crack": "Crack size"}.get(settings.measures or "", "Size")
        self.form.relabel("value", label, unit)
        align_labels(self.chooser.form, *(it.form for it in (self.when, self.form, self.signature, self.remarks)))
        self.form.prompt("value", "" if unit else "Such as 6 mm")
        last = explain.last_look(found[0], self.schedule.programmes[place.programme].settings)
        self._context.setText(" ".join(filter(None, (explain.standing(found[1], settings), last))))
        self._edited()

    def _edited(self) -> None:
        action = self.form.text("action")
        self.form.units["value"] = self.settings_of(self.chooser.place).measure_unit or self._unit_typed()
        for name in _OF_A_LOOK:
            # One that holds something stays in view, to be refused rather than dropped.
            self.form.show_field(name, action not in NO_WORK or bool(self.form.text(name)))
        self._advice.setText(_advice_on(action, self.settings_of(self.chooser.place)))
        self._advice.setVisible(action in _ACTION_ADVICE)
        self.give_tolerance.setVisible(action == "extend" and _lacks_a_tolerance(self.settings_of(self.chooser.place)))
        self._show_incoming(action == "replace")
        with suppress(Refused):
            self._follow_the_value()
        with suppress(Refused):
            self._follow_the_moment()
        self.verdict.say("")
        self.problem.say("")
        self._pause.start()

    def _unit_typed(self) -> str:
        """Only where the programme has no unit, and compares no size with anything."""
        settings, typed = self.settings_of(self.chooser.place), _WITH_A_UNIT.search(self.form.text("value"))
        return typed[1] if typed and not (settings.measure_unit or settings.measures or settings.case) else ""

    def _show_incoming(self, is_shown: bool) -> None:
        if is_shown == self.incoming.isHidden():
            self.incoming.setVisible(is_shown)
            if self.isVisible():
                self.size_to(_WIDTH_WITH_A_PART if is_shown else _WIDTH)

    def _follow_the_value(self) -> None:
        """A size says that something was found. Take the size away, and the finding must be chosen again."""
        before = self._finding_from_value
        self._finding_from_value = now = entries.finding_from(
            self.form.value("value"), self.settings_of(self.chooser.place)
        )
        if now != before and self.form.text("finding") in ((before, "clear") if now else (before,)):
            self.form.fill(finding=now)

    def _follow_the_moment(self) -> None:
        serials = entries.serials_at(self.schedule, self.chooser.place, self.when.moment())
        if serials != self._serials:
            self._serials = serials
            self.form.offer("serial", list(filter(None, serials)))
            self.form.fill(serial=serials[0] if len(serials) == 1 else "")
            self.form.prompt("serial", "The part was changed that day: choose which" if len(serials) > 1 else "None")

    def records(self) -> list[Inspection]:
        self._pause.stop()
        place, moment = self.chooser.place, self.when.moment()
        assert moment.on is not None
        values = self.form.values() | self.signature.values() | self.remarks.values() | moment.totals
        if (unit := self._unit_typed()) and not entries.may_take_a_unit(self.schedule.fleet, place.programme):
            values["remarks"] = f"Size in {unit}. {values['remarks']}".strip()
        try:
            record = entries.stated_in_full(
                with_values(Inspection("", *place, moment.on), values), self.settings_of(place)
            )
        except Refused as refusal:
            name = refusal.problems[0].column
            field = (self.remarks if name == "remarks" else self.form).editors[name]
            raise Unanswered(str(labelled(refusal)), field) from None
        if record.action not in NO_WORK:
            self.when.require(entries.totals_needed(self.schedule.fleet, self.settings_of(place)), place.programme)
        serials = self._serials or []
        if len(serials) > 1 and all(serials) and not record.serial:
            raise Refused(f"Serial: the part was changed that day, so choose {words.listed(serials, 'or')}")
        if record.action == "replace":
            entries.refuse_a_second_change(self.schedule, entries.stay_at(self.schedule, place), moment)
            part = self.incoming.part(moment.on).values("new_") | self.incoming.for_the_programme()
            record = with_values(record, part)
        return [record]

    def adding(self, records: Sequence[Inspection]) -> MakeEdit:
        add, files, unit = super().adding(records), self.attachments.files(), self._unit_typed()

        def make_edit(fleet: Fleet) -> Edit:
            edit = with_files(add(fleet), files)
            return edit._replace(changes=entries.taking_a_unit(fleet, records[0].programme, unit) + edit.changes)

        return with_totals_dated(make_edit, self.when.newly_dated())

    def doubts(self) -> list[str]:
        return self.incoming.doubts() if self.form.text("action") == "replace" else []

    def _judge(self) -> None:
        """Say at once what the record would mean."""
        try:
            make_edit = with_totals_dated(super().adding(self.records()), self.when.newly_dated())
            trial, place = self.session.trial(), self.chooser.place
        except Refused:
            self._judging.cancel()
            return
        self._judging.submit(
            lambda: explain.verdict(trial(make_edit), place),
            lambda verdict: self.verdict.say(*verdict),
            lambda _: None,  # Half-typed records are refused; Record says why.
        )
