"""Giving a routine task its tolerance, at the moment that it is first to be extended."""

from PySide6.QtWidgets import QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet import operations
from inspector_gui.fleet.limits import CALENDAR
from inspector_gui.fleet.records import Programme
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.work import TOLERANCE
from inspector_gui.planning.doubts import doubts_about_tolerance
from inspector_gui.ui.controls.settings_form import SettingsForm
from inspector_gui.ui.dialogs.base import EditDialog
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import button, heading, hint, row

_DAYS = {"days": 1, "weeks": 7, "months": 30, "calendar_months": 30, "years": 365}


class ToleranceDialog(EditDialog):
    manual_page = "directives.md"

    def __init__(self, parent: QWidget, session: Session, programme: Programme) -> None:
        super().__init__(parent, session, "Give a tolerance", "Save")
        self._programme, settings, fleet = programme, programme.settings, session.fleet
        counters = [it.name for it in fleet.counters.in_order()]
        self.form = SettingsForm(type(settings), {}, sections=False, counters=counters, only=("tolerance", "overrun"))
        question = heading(f"What tolerance does the approved maintenance programme give '{settings.name}'?", 1)
        covered = words.counted(sum(row.programme == settings.name for row in fleet.components), "component")
        advice = f"It repeats every {settings.repeat}, and covers {covered}. Nothing is extended until you record that."
        remarks = (it for row in fleet.components if row.programme == settings.name for it in row.remarks.split("; "))
        if said := sorted({it.removeprefix(TOLERANCE) for it in remarks if it.startswith(TOLERANCE)}):
            advice = f"Its status sheet gave {words.first_few(said, 3)}. {advice}"
        tenth = button("Fill in &10% of the repeat", self._fill_in_a_tenth, look="link")
        self.arrange(question, self.form, row(tenth, None), hint(advice), size=(96, 0))
        self.form.show_setting("tolerance")

    def _fill_in_a_tenth(self) -> None:
        """Rounded down, with a month as 30 days."""
        repeat = self._programme.settings.repeat
        assert repeat is not None
        sizes = {clock: size / 10 for clock, size in repeat.sizes.items() if clock not in CALENDAR}
        days = [int(_DAYS[unit] * size / 10) for unit, size in repeat.sizes.items() if unit in CALENDAR]
        self.form.editors["tolerance"].write(sizes | {"days": min(days) or None} if days else sizes)

    def _settings(self) -> Settings:
        settings: Settings = self.form.value(**self._programme.settings.values())
        if settings.tolerance is None:
            raise Refused("Tolerance: give it in hours, cycles or calendar time")
        return settings

    def make_edit(self) -> MakeEdit:
        programme, settings = self._programme, self._settings()
        return lambda fleet: operations.save_programme(fleet, programme, settings)

    def doubts(self) -> list[str]:
        return doubts_about_tolerance(self._settings())
