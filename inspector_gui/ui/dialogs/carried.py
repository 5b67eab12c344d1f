"""Entering the parts that came inside an assembly that is new to the fleet, such as an engine's discs."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet import operations
from inspector_gui.fleet.records import Inspection, Particulars, Place, with_values
from inspector_gui.planning import entries
from inspector_gui.planning.schedule import Schedule
from inspector_gui.rules.stays import Stay
from inspector_gui.ui.controls.entry_grid import KEYS, EntryGrid
from inspector_gui.ui.controls.papers_grid import names_of
from inspector_gui.ui.dialogs.base import EditDialog
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import heading, hint

_SOURCE = "The papers of the assembly that it came in"
_ADVICE = (
    "Give each part's own age when the assembly was fitted: 0 for a new one, or unknown. "
    "Hours and cycles at an inspection or overhaul are the part's own too. "
    f"A row left blank shows No data until it is entered. {KEYS} Ctrl+Enter saves."
)


class CarriedPartsDialog(EditDialog):
    """`awaited` are the stays that began with the assembly's fitting, and whose parts nobody has entered."""

    def __init__(self, parent: QWidget, session: Session, schedule: Schedule, awaited: Sequence[Stay]) -> None:
        super().__init__(parent, session, "Enter the parts inside", "Save")
        self._schedule, fleet = schedule, schedule.fleet
        self._rows = [(Place.of(row), stay) for stay in awaited for row in stay.rows]
        programmes = [fleet.settings_of(place.programme) for place, _ in self._rows]
        used = {clock for settings in programmes for clock in settings.clocks}
        clocks = [clock for clock in entries.age_clocks(fleet) if clock in used] or ["hours"]
        self._ages = [f"prior_{clock}" for clock in clocks]
        self._of_the_part = ["serial", "part_number", *self._ages, *["made_on"] * ("days" in used)]
        if any(settings.counts_from_overhaul for settings in programmes):
            self._of_the_part += [f"overhauled_{what}" for what in ("on", *clocks)]
        is_inspected = any(map(entries.counts_inspections, programmes))
        self._of_the_task = [f"inspected_{what}" for what in ("on", *clocks) if is_inspected]
        spec = fleet.spec("components")
        self.grid = EntryGrid("Parts", [spec.column(name) for name in (*self._of_the_part, *self._of_the_task)])
        self.grid.show_rows([{}] * len(self._rows), names_of([place for place, _ in self._rows]))
        self._first_rows: dict[Stay, int] = {}
        for at, (_, stay) in enumerate(self._rows):
            for name in self._of_the_part if self._first_rows.setdefault(stay, at) != at else ():
                self.grid.write(at, name, "as above" if name == "serial" else "", lock=True)
        carriers = words.listed(list(dict.fromkeys(stay.parent for stay in awaited)))
        question = heading(
            f"Which parts came inside what was fitted on {words.day(awaited[0].fitted.on)} ({carriers})?"
        )
        size = (44 + 16 * self.grid.columnCount(), min(13 + 3 * len(self._rows) // 2, 34))
        self.arrange(question, self.grid, hint(_ADVICE), grow=self.grid, size=size)
        self.grid.setFocus()

    def has_much_to_lose(self) -> bool:
        return bool(self.grid.filled_rows())

    def _record(self, at: int) -> Inspection:
        place, stay = self._rows[at]
        first = self._first_rows[stay]
        values = {name: self.grid.value(first, name, place.where) for name in self._of_the_part}
        values |= {name: self.grid.value(at, name, place.where) for name in self._of_the_task}
        is_known = entries.is_known(entries.known_parts(self._schedule, place), values["serial"], stay.fitted.on)
        if not is_known and all(values[name] is None for name in self._ages):
            self.grid.go_to(first, self._ages[0])
            raise Refused(f"{place.where}: give the part's own age: 0 if it was new, or unknown")
        moment = entries.recorded_fitting(self._schedule, stay)
        assert moment.on is not None
        record = Inspection("", *place, moment.on, action="replace", source=_SOURCE)
        return with_values(record, moment.totals | with_values(Particulars(), values).values("new_"))

    def make_edit(self) -> MakeEdit:
        self.grid.finish_typing()
        entered = {self._rows[at][1] for at in self.grid.filled_rows()}
        if not entered:
            raise Refused("No part has been entered.")
        records = [self._record(at) for at, (_, stay) in enumerate(self._rows) if stay in entered]
        label = f"Enter {words.counted(len(entered), 'part')} in {records[0].aircraft}, {self._rows[0][1].parent}"
        return lambda fleet: operations.add(fleet, records)._replace(label=label)
