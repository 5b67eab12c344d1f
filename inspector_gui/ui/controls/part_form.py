"""The part that is being fitted. Whether it is new is asked, never assumed."""

from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox

from inspector_gui.fleet.records import UNKNOWN, Particulars, Place, Value, with_values
from inspector_gui.fleet.tables import Column
from inspector_gui.planning.entries import (
    age_clocks,
    counts_inspections,
    is_known,
    known_parts,
    shelved_for,
    shelved_words,
)
from inspector_gui.planning.schedule import Schedule
from inspector_gui.rules.serials import identity
from inspector_gui.rules.stays import Stay
from inspector_gui.ui.controls.record_fields import RecordForm, Unanswered, align_labels
from inspector_gui.ui.controls.sections import Section
from inspector_gui.ui.widgets import Notice, hint

EXPIRY = Column(
    "next_due_on", "Expires on", "date", help="By its label, if it has one. It holds only if it is earlier."
)
_MOST_OFFERED = 200
_CONDITIONS = {
    "": "Choose…",
    "new": "New",
    "used": "Used, and its age is known",
    "unknown": "Of unknown age",
    "ours": "From this fleet, with its history",
}
_ADVICE = {
    "used": "Give the part's own age, not the aircraft's. Write unknown for any that the papers lack.",
    "unknown": "It counts as past every threshold and life, so it is due at fitting.",
    "ours": "Its age, its inspections and any open find come with its serial.",
}


class PartForm(Section):
    changed = Signal()

    def __init__(self, schedule: Schedule) -> None:
        super().__init__("The incoming part")
        self._schedule, spec, clocks = schedule, schedule.fleet.spec("components"), age_clocks(schedule.fleet)
        self._shelf: dict[str, Stay] = {}
        self._known: dict[str, date] = {}
        self._ages = [f"prior_{clock}" for clock in clocks]
        usual = [spec.column(name)._replace(help="") for name in ("serial", "part_number", *self._ages, "made_on")]
        usual.insert(2, Column("condition", "Condition"))
        self.form = RecordForm([*usual, EXPIRY], {"condition": _CONDITIONS}, {"serial": ()})
        earlier = [f"{work}_{what}" for work in ("inspected", "overhauled") for what in ("on", *clocks)]
        self.history = RecordForm([spec.column(name) for name in (*earlier, "not_applicable")])
        for name in earlier:
            self.history.prompt(name, "Before this fitting" if name.endswith("_on") else "The part's own age then")
        for clock, letter in (("hours", "T"), ("cycles", "C")):
            self.form.prompt(f"prior_{clock}", f"Its {letter}SN now")
            self.history.prompt(f"overhauled_{clock}", f"Its own then: {letter}SN less {letter}SO")
        self.form.prompt(EXPIRY.name, "By its label, if it has one")
        self.history.prompt("not_applicable", "Why, if it does not apply")
        self.more = QCheckBox("Last inspection, overhaul, or not applicable")
        self._asks_overhaul = False
        self._advice, self.origin, self._serial = hint(), Notice(), ""
        align_labels(self.form.form, self.history.form)
        self.lay_out(self.form, self.origin, self._advice, self.more, self.history)
        for signal in (self.form.changed, self.history.changed, self.more.toggled):
            signal.connect(self._edited)
        self._edited()

    def follow(self, place: Place) -> None:
        """Offer the removed parts that could go there."""
        shelved, self._known = shelved_for(self._schedule, place), known_parts(self._schedule, place)
        self._shelf = {identity(stay.part.serial): stay for stay in reversed(shelved)}
        self._asks_overhaul = self._schedule.fleet.settings_of(place.programme).counts_from_overhaul
        is_inspected = counts_inspections(self._schedule.fleet.settings_of(place.programme))
        for name in (name for name in self.history.columns if name.startswith("inspected_")):
            self.history.show_field(name, is_inspected)  # They are of this programme alone.
            self.history.fill(**{} if is_inspected else {name: None})
        self.form.offer("serial", list(dict.fromkeys(stay.part.serial for stay in shelved))[:_MOST_OFFERED])
        self.form.prompt("serial", "Type it, or choose a part from the shelf" if shelved else "")
        self._edited()

    def _is_ours(self, day: date | None = None) -> bool:
        return is_known(self._known, self.form.text("serial"), day)

    def _edited(self) -> None:
        if (serial := self.form.text("serial")) != self._serial:
            self._serial = serial
            if self.form.text("condition") in ("", "ours"):
                self.form.fill(condition="ours" if self._is_ours() else "")
        condition = self.form.text("condition")
        if condition == "used" and self._asks_overhaul:
            self._asks_overhaul = False  # Once, so that it can be closed again.
            self.more.setChecked(True)
        for name in self._ages:
            self.form.show_field(name, condition == "used")
        self.history.setVisible(self.more.isChecked())
        self._advice.setText(_ADVICE.get(condition, ""))
        self._advice.setVisible(condition in _ADVICE)
        spare = self._shelf.get(identity(self._serial))
        self.origin.say(shelved_words(spare) if spare else "", "problem" if spare and spare.finds else "info")
        self.form.prompt("part_number", spare.part.part_number if spare else "")
        self.changed.emit()

    def part(self, fitted_on: date | None) -> Particulars:
        values = self.form.values() | (self.history.values() if self.more.isChecked() else {})
        condition = values.pop("condition")
        values = {name: value for name, value in values.items() if name not in ("not_applicable", EXPIRY.name)}
        if not condition:
            raise Unanswered("Condition: say whether the incoming part is new or used", self.form.editors["condition"])
        if condition == "ours" and not self._is_ours(fitted_on):
            cause = "Condition: the fleet has no earlier record of this part, so say whether it is new or used"
            raise Unanswered(cause, self.form.editors["condition"])
        if condition == "used" and not any(values[name] for name in self._ages):
            cause = "Prior hours: give the used part's age, or say that it is not known"
            raise Unanswered(cause, self.form.editors[self._ages[0]])
        return with_values(Particulars(), values | dict.fromkeys(self._ages if condition == "unknown" else (), UNKNOWN))

    def for_the_programme(self) -> dict[str, Value]:
        """The columns of the fitting's record that say when the part expires, or why the programme does not apply."""
        excuse = str(self.history.value("not_applicable")) if self.more.isChecked() else ""
        return {"new_not_applicable": excuse, EXPIRY.name: self.form.value(EXPIRY.name)}

    def doubts(self) -> list[str]:
        if (spare := self._shelf.get(identity(self._serial))) and spare.finds:
            return [f"Serial {spare.part.serial} has an open find, so it needs action as soon as it is fitted."]
        if self.form.text("condition") == "new" and self._is_ours():
            return [
                f"The fleet already knows serial {self._serial.strip()}, so that part's age and finds come with it."
            ]
        return []
