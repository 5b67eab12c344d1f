"""Giving aircraft their components: first which places, and then what the papers say of each part."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QPlainTextEdit, QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet.papers import Papers, add_places, complete_places, copied_places, new_places, papers_lacking
from inspector_gui.fleet.records import Aircraft, Place
from inspector_gui.fleet.tables import COMPONENTS, Column
from inspector_gui.planning.doubts import doubts_about_papers
from inspector_gui.ui.controls.entry_grid import KEYS
from inspector_gui.ui.controls.papers_grid import FROM_NEW, NEVER, PapersGrid
from inspector_gui.ui.controls.record_fields import RecordForm
from inspector_gui.ui.dialogs.base import EditDialog
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import Item, button, column, heading, hint, holding, named, plain_label, row

_MOST_ROWS = 5000
_NEXT = "Next, you are asked when each part was fitted and last done."
_ADVICE = (
    "A row whose due point needs what is not known is never OK. It can be entered later. "
    f"The totals are the aircraft's; the prior age is the part's own when fitted. {KEYS} Ctrl+Enter saves."
)


class _AircraftList(QWidget):
    def __init__(self, aircraft: Iterable[Aircraft]) -> None:
        super().__init__()
        self.search = named(QLineEdit(placeholderText="Find by registration or type"), "Find aircraft")
        self.list = named(QListWidget(), "Aircraft")
        self._items: dict[str, QListWidgetItem] = {}
        self._left_out = ""
        for one in sorted(aircraft, key=lambda one: one.registration):
            if not one.retired_on:
                self._items[one.registration] = QListWidgetItem(f"{one.registration}   {one.type}", self.list)
        self.search.textChanged.connect(self._filter)
        ticks = button("Tick &all", lambda: self.tick(True)), button("Tick &none", lambda: self.tick(False))
        holding(column(row(self.search, *ticks), self.list), self)
        self.tick(len(self._items) == 1)

    def leave_out(self, registration: str) -> None:
        self._left_out = registration
        if registration in self._items:
            self._items[registration].setCheckState(Qt.CheckState.Unchecked)
        self._filter(self.search.text())

    def _filter(self, text: str) -> None:
        for name, item in self._items.items():
            item.setHidden(name == self._left_out or text.casefold() not in item.text().casefold())

    def tick(self, on: bool) -> None:
        for item in self._items.values():
            if not item.isHidden():
                item.setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)

    def ticked(self) -> list[str]:
        names = [name for name, item in self._items.items() if item.checkState() == Qt.CheckState.Checked]
        if not names:
            raise Refused("Tick at least one aircraft.")
        return names


class _PlacesDialog(EditDialog):
    """A subclass lays out the first step with `begin`, and says which places it chose in `wanted`."""

    def __init__(self, parent: QWidget, session: Session, title: str, verb: str) -> None:
        super().__init__(parent, session, title, "Next")
        self._verb, self._label = verb, ""
        self.grid: PapersGrid | None = None
        self._asked: Sequence[Papers] = ()
        self.back = button("&Back", self._go_back, icon="back")
        self._since_new = button("The rest are fitted &since new", lambda: self._answer("fitted", FROM_NEW))
        self._never = button("The rest were n&ever done", lambda: self._answer("done", NEVER))
        self._grid_holder = column()
        question = heading("When was each part fitted, and when was this last done?")
        shortcuts = row(self.back, None, self._since_new, self._never)
        self._second = holding(column(question, self._grid_holder, hint(_ADVICE), shortcuts, grow=self._grid_holder))

    def begin(self, *items: Item, grow: Item = None, size: tuple[int, int]) -> None:
        self._first, self._size = holding(column(*items, hint(_NEXT), *[None] * (grow is None), grow=grow)), size
        self._second.hide()
        both = column(self._first, self._second)
        self.arrange(both, grow=both, size=size)

    def wanted(self) -> tuple[str, list[Papers]]:
        """The edit's label, and the places, with nothing yet known of their parts."""
        raise NotImplementedError

    def submit(self) -> None:
        if self._second.isHidden():
            self._label, wanted = self.wanted()
            self.ask_about(new_places(self.session.fleet, wanted))
        else:
            super().submit()

    def ask_about(self, places: Sequence[Papers]) -> None:
        if len(places) > _MOST_ROWS:
            raise Refused(f"Up to {_MOST_ROWS:,} components can be entered at once. For more, use Import.")
        if self.grid is None or places != self._asked:
            if self.grid is not None:
                self._grid_holder.removeWidget(self.grid)
                self.grid.hide()
                self.grid.deleteLater()
            self._asked, self.grid = places, PapersGrid(self.session.fleet, places)
            self._grid_holder.addWidget(self.grid)
        self._never.setVisible(self.grid.has_column("done"))
        self._first.hide()
        self._second.show()
        self.submit_button.setText(self._verb)
        self.size_to(190, min(17 + 3 * len(places) // 2, 36))
        self.grid.setFocus()

    def _go_back(self) -> None:
        self._second.hide()
        self._first.show()
        self.problem.say("")
        self.submit_button.setText("Next")
        self.size_to(*self._size)

    def _answer(self, name: str, word: str) -> None:
        assert self.grid is not None
        self.grid.answer_the_rest(name, word)

    def has_much_to_lose(self) -> bool:
        return self.grid is not None and self.grid.has_answers

    def make_edit(self) -> MakeEdit:
        assert self.grid is not None
        label, papers = self._label, self.grid.papers()
        return lambda fleet: add_places(fleet, label, papers)

    def doubts(self) -> list[str]:
        assert self.grid is not None
        schedule = self.session.schedule
        return doubts_about_papers(schedule, self.grid.papers()) if schedule else []


class ApplyProgrammeDialog(_PlacesDialog):
    def __init__(self, parent: QWidget, session: Session, programme: str = "") -> None:
        super().__init__(parent, session, "Apply a programme to aircraft", "Apply")
        names = sorted(session.fleet.programmes.groups)
        carriers = sorted({row.component for row in session.fleet.components if row.serial})
        columns = [COMPONENTS.column("programme"), COMPONENTS.column("parent")]
        self.form = RecordForm(columns, {"programme": names}, {"parent": carriers})
        self._suggested_for: str | None = None
        self.form.fill(programme=programme)
        self.components = named(QPlainTextEdit(tabChangesFocus=True), "Components, one on each line")
        self.components.setMaximumHeight(5 * self.fontMetrics().height())
        self.aircraft = _AircraftList(session.fleet.aircraft)
        self.form.changed.connect(self._suggest)
        self._suggest()
        label = plain_label("Components that it covers on each aircraft, one on each line, such as LH spar cap:")
        self.begin(self.form, label, self.components, self.aircraft, grow=self.aircraft, size=(84, 30))

    def _suggest(self) -> None:
        if (programme := self.form.text("programme")) == self._suggested_for:
            return
        self._suggested_for = programme
        known = sorted({row.component for row in self.session.fleet.components if row.programme == programme})
        self.components.setPlainText("\n".join(known if 0 < len(known) <= 20 else [programme]))

    def wanted(self) -> tuple[str, list[Papers]]:
        components = [name for line in self.components.toPlainText().splitlines() if (name := " ".join(line.split()))]
        if not components:
            raise Refused("Name at least one component.")
        programme, parent, aircraft = self.form.value("programme"), self.form.value("parent"), self.aircraft.ticked()
        places = [Papers(Place(name, it, programme), parent=parent) for name in aircraft for it in components]
        return f"Apply {programme} to {len(aircraft):,} aircraft", places


class CopyComponentsDialog(_PlacesDialog):
    def __init__(self, parent: QWidget, session: Session, source: str = "") -> None:
        super().__init__(parent, session, "Copy an aircraft's components", "Copy")
        names = sorted(session.fleet.components.groups)
        self.form = RecordForm([Column("source", "From", required=True)], {"source": names})
        self.form.fill(source=source)
        self.aircraft = _AircraftList(session.fleet.aircraft)
        self.aircraft.leave_out(self.form.text("source"))
        self.form.changed.connect(lambda: self.aircraft.leave_out(self.form.text("source")))
        self.begin(self.form, plain_label("To:"), self.aircraft, grow=self.aircraft, size=(84, 26))

    def wanted(self) -> tuple[str, list[Papers]]:
        source, targets = self.form.values()["source"], self.aircraft.ticked()
        label = f"Copy the components of {source} to {len(targets):,} aircraft"
        return label, copied_places(self.session.fleet, source, targets)


class AddComponentDialog(_PlacesDialog):
    def __init__(self, parent: QWidget, session: Session, aircraft: str = "", programme: str = "") -> None:
        super().__init__(parent, session, "Add a component", "Add")
        fleet = session.fleet
        columns = [COMPONENTS.column(name) for name in ("aircraft", "component", "programme", "position", "parent")]
        names = {"aircraft": sorted(fleet.aircraft.groups), "programme": sorted(fleet.programmes.groups)}
        self.form = RecordForm(columns, names, offers={"component": (), "parent": ()})
        self.form.fill(aircraft=aircraft, programme=programme)
        self._listed: str | None = None
        self.form.changed.connect(self._list_components)
        self._list_components()
        self.begin(self.form, size=(84, 0))
        self.form.focus("component")

    def _list_components(self) -> None:
        if (aircraft := self.form.text("aircraft")) != self._listed:
            self._listed = aircraft
            names = sorted({row.component for row in self.session.fleet.components.of(aircraft)})
            for field in ("component", "parent"):
                self.form.offer(field, names)

    def wanted(self) -> tuple[str, list[Papers]]:
        values = self.form.values()
        place = Place(values["aircraft"], values["component"], values["programme"])
        return f"Add component {place.where}", [Papers(place, position=values["position"], parent=values["parent"])]


class MissingPapersDialog(_PlacesDialog):
    """For components that were added with their fitting, or their last inspection, not known."""

    def __init__(self, parent: QWidget, session: Session, places: Sequence[Place]) -> None:
        if not (lacking := papers_lacking(session.fleet, places)):
            raise Refused("No selected component is marked as having its fitting or last inspection not known.")
        super().__init__(parent, session, "Enter what was not known", "Save")
        self.begin(size=(84, 0))
        self.back.hide()
        self.ask_about(lacking[:_MOST_ROWS])

    def make_edit(self) -> MakeEdit:
        assert self.grid is not None
        papers = self.grid.papers()
        label = f"Enter the papers of {words.counted(len(papers), 'component')}"
        return lambda fleet: complete_places(fleet, label, papers)
