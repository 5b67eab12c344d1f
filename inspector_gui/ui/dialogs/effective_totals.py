"""Entering the aircraft's totals on a directive's effective date, from which its grace counts."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet import operations
from inspector_gui.fleet.records import Moment, Usage, with_values
from inspector_gui.fleet.settings import Settings
from inspector_gui.planning import entries
from inspector_gui.planning.doubts import above_later_totals, doubts_about_totals
from inspector_gui.planning.schedule import Schedule
from inspector_gui.ui.controls.entry_grid import KEYS, EntryGrid
from inspector_gui.ui.dialogs.base import EditDialog
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import heading, hint

_ADVICE = f"For a row left blank, the grace counts from the last totals before that day, and so ends sooner. {KEYS}"


class EffectiveTotalsDialog(EditDialog):
    def __init__(
        self, parent: QWidget, session: Session, schedule: Schedule, settings: Settings, aircraft: Sequence[str]
    ) -> None:
        super().__init__(parent, session, "Totals on the effective date", "Save")
        assert settings.effective_on is not None
        self._schedule, self._day, self._aircraft = schedule, settings.effective_on, aircraft
        self._clocks = entries.total_clocks(schedule.fleet)
        self.grid = EntryGrid("Totals", [schedule.fleet.spec("usage").column(clock) for clock in self._clocks])
        self.grid.show_rows([{}] * len(aircraft), aircraft)
        question = heading(
            f"The grace of {settings.name} counts from {words.day(self._day)}. What were the totals then?"
        )
        self.arrange(question, self.grid, hint(_ADVICE), grow=self.grid, size=(100, min(14 + 2 * len(aircraft), 32)))
        self.grid.setFocus()

    def _typed(self) -> list[Usage]:
        self.grid.finish_typing()
        rows = ((at, self._aircraft[at]) for at in self.grid.filled_rows())
        return [
            with_values(Usage("", name, self._day), {it: self.grid.value(at, it, name) for it in self._clocks})
            for at, name in rows
        ]

    def make_edit(self) -> MakeEdit:
        if not (totals := self._typed()):
            raise Refused("No total has been typed.")
        return lambda fleet: operations.add(fleet, totals)

    def doubts(self) -> list[str]:
        books = self._schedule.logbooks
        return [
            doubt
            for it in self._typed()
            for doubt in (
                *doubts_about_totals(books[it.aircraft], Moment.of(it)),
                *above_later_totals(books[it.aircraft], Moment.of(it)),
            )
        ]
