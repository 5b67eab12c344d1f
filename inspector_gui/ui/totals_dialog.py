"""The whole fleet's hours and cycles, in one grid."""

from datetime import date

from PySide6.QtWidgets import QWidget

from inspector_gui.errors import Refused
from inspector_gui.fleet import operations, words
from inspector_gui.fleet.doubts import doubts_about_totals
from inspector_gui.fleet.logbook import Logbook
from inspector_gui.fleet.records import USAGE_CLOCKS
from inspector_gui.fleet.schedule import Schedule
from inspector_gui.fleet.stays import Moment
from inspector_gui.fleet.tables import Column
from inspector_gui.ui.dialogs import EditDialog
from inspector_gui.ui.entry_grid import EntryGrid
from inspector_gui.ui.record_fields import RecordForm
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import hint

_COLUMNS = (
    Column("aircraft", "Aircraft"),
    Column("hours", "Hours", "hours"),
    Column("cycles", "Cycles", "cycles"),
    Column("before", "Recorded now"),
)


class TotalsDialog(EditDialog):
    def __init__(self, parent: QWidget, session: Session, schedule: Schedule, first: str = "") -> None:
        super().__init__(parent, session, "Update hours", "Update")
        self._logbooks = [logbook for logbook in schedule.logbooks.values() if not logbook.aircraft.retired_on]
        self.when = RecordForm([Column("date", "Date of the totals", "date", required=True)])
        self.when.fill(date=date.today())
        self.grid = EntryGrid("Totals", _COLUMNS, ("aircraft", "before"))
        self.grid.show_rows([{"aircraft": it.aircraft.registration, "before": _recorded(it)} for it in self._logbooks])
        names = [logbook.aircraft.registration for logbook in self._logbooks]
        self.grid.setCurrentCell(names.index(first) if first in names else 0, 1)
        advice = hint(
            "Type or paste the new totals; rows left blank stay as they are. A lower total corrects a mistake. "
            "Enter moves down, and Ctrl+Enter updates."
        )
        self.arrange(self.when, self.grid, advice, grow=self.grid, size=(90, min(12 + 3 * len(names) // 2, 34)))
        self.grid.setFocus()

    def _typed(self) -> list[tuple[Logbook, Moment]]:
        self.grid.finish_typing()
        on, typed = self.when.values()["date"], []
        for at, logbook in enumerate(self._logbooks):
            if not self.grid.is_blank(at):
                name = logbook.aircraft.registration
                totals = self.grid.values(at, name)
                for clock in USAGE_CLOCKS:
                    if totals[clock] is None and logbook.totals[clock] is not None:
                        if on != logbook.as_of:  # The old total under a new date would put the forecasts off.
                            raise Refused(f"{name}: give its {clock} too, since both totals share one date")
                        totals[clock] = logbook.totals[clock]
                typed.append((logbook, Moment(on, **totals)))
        if not typed:
            raise Refused("No new total has been typed.")
        return typed

    def make_edit(self) -> MakeEdit:
        totals = {logbook.aircraft.registration: moment for logbook, moment in self._typed()}
        return lambda fleet: operations.update_totals(fleet, totals)

    def doubts(self) -> list[str]:
        doubts = []
        for logbook, moment in self._typed():
            old = logbook.aircraft
            if operations.lowered_clocks(old, old._replace(hours=moment.hours, cycles=moment.cycles)):
                doubts.append(f"This corrects {old.registration} downwards from {_recorded(logbook)}.")
            else:
                doubts += doubts_about_totals(logbook, moment)
        return doubts


def _recorded(logbook: Logbook) -> str:
    totals = ", ".join(filter(None, (words.usage(total, clock) for clock, total in logbook.totals.items())))
    return f"{totals} on {words.day(logbook.as_of)}" if totals and logbook.as_of else totals
