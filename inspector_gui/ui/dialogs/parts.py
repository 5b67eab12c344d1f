"""Removing, fitting and moving a part, with any that it carries."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.common.sorting import naturally
from inspector_gui.fleet import operations
from inspector_gui.fleet.records import Moment, Place, Value, with_values
from inspector_gui.fleet.snapshot import Edit, Fleet, added, altered
from inspector_gui.fleet.tables import INSPECTIONS
from inspector_gui.planning import entries
from inspector_gui.planning.doubts import doubts_about_totals
from inspector_gui.planning.loose_parts import left_behind, loose_parts, unlinked
from inspector_gui.planning.schedule import Schedule
from inspector_gui.rules.serials import identity
from inspector_gui.rules.stays import Stay
from inspector_gui.ui.controls.moment_form import MomentForm, with_totals_dated
from inspector_gui.ui.controls.part_form import PartForm
from inspector_gui.ui.controls.place_chooser import PlaceChooser
from inspector_gui.ui.controls.record_fields import RecordForm, align_labels
from inspector_gui.ui.controls.sections import Section, side_by_side
from inspector_gui.ui.dialogs.base import EditDialog
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import button, hint, named, plain_label, row

_MOST_TICKS_SHOWN = 6


class _Whereabouts(Section):
    """A place, with a date and its aircraft's totals."""

    def __init__(self, title: str, schedule: Schedule, place: Place | None) -> None:
        super().__init__(title)
        self._schedule, self.chooser, self.form = schedule, PlaceChooser(schedule, place), MomentForm(schedule.fleet)
        self.occupant = hint()
        self._loose: list[Stay] = []  # Those that look like parts of it.
        self._listed: list[Stay] = []
        self.list_all = button("Other rows go with it…", self._list_all, "List every row, to tick.", look="link")
        self._question, self.inside = (
            plain_label("Tick each row that goes with it:"),
            named(QListWidget(), "Parts inside"),
        )
        align_labels(self.chooser.form, self.form.form)
        self.lay_out(self.chooser, self.occupant, self.form, self._question, self.inside, row(self.list_all, None))
        self.chooser.changed.connect(self._follow_the_place)
        self._follow_the_place()

    @property
    def stay(self) -> Stay:
        return entries.stay_at(self._schedule, self.chooser.place)

    @property
    def carried(self) -> list[Stay]:
        return [stay for stay in entries.places_within(self._schedule, self.stay) if stay.removed is None]

    def _follow_the_place(self) -> None:
        stay, names = self.stay, [stay.component for stay in self.carried]
        self.form.follow(self._schedule.logbooks[stay.aircraft])
        serial = f"serial {stay.part.serial}" if stay.part.serial else "a part with no serial"
        along = f", which takes {words.first_few(names, 4)} with it" if names else ""
        self.occupant.setText("The place is empty." if stay.removed else f"It now holds {serial}{along}.")
        self._loose = loose_parts(self._schedule, stay)
        self._listed = []
        self.inside.clear()
        self._list(self._loose)
        self.list_all.setVisible(not stay.removed and len(unlinked(self._schedule, stay)) > len(self._loose))

    def _list(self, more: list[Stay]) -> None:
        self._listed += more
        for stay in more:
            QListWidgetItem(stay.component, self.inside).setCheckState(Qt.CheckState.Unchecked)
        shown = min(len(self._listed), _MOST_TICKS_SHOWN)
        self.inside.setFixedHeight(shown * max(self.inside.sizeHintForRow(0), 0) + 2 * self.inside.frameWidth() + 2)
        for widget in (self._question, self.inside):
            widget.setVisible(bool(self._listed))

    def _list_all(self) -> None:
        others = set(unlinked(self._schedule, self.stay)) - set(self._listed)
        self._list(sorted(others, key=lambda stay: naturally(stay.component)))
        self.inside.setFocus()
        self.list_all.hide()

    def _ticked(self) -> list[Stay]:
        return [it for at, it in enumerate(self._listed) if self.inside.item(at).checkState() == Qt.CheckState.Checked]

    @property
    def ticked_places(self) -> list[Place]:
        """They change part with the assembly, and the tick is the reason that the history keeps."""
        return [Place.of(row) for stay in self._ticked() for row in stay.rows]

    def with_its_parts(self, make_edit: MakeEdit) -> MakeEdit:
        """The edit, once the ticked rows are made parts of this one."""
        links = altered((row for stay in self._ticked() for row in stay.rows), parent=self.chooser.place.component)

        names = words.listed([stay.component for stay in self._ticked()]) if links else ""
        reason = names and f"Ticked as inside {self.chooser.place.where}: {names}."

        def linked(fleet: Fleet) -> Edit:
            edit = make_edit(fleet)
            return edit._replace(changes=links + edit.changes, reason=f"{edit.reason} {reason}".strip())

        return linked

    def read(self) -> tuple[Place, Moment]:
        """With each total that any programme of the part, or of one within it, counts."""
        moment, fleet = self.form.moment(), self._schedule.fleet
        stays = (self.stay, *entries.places_within(self._schedule, self.stay), *self._ticked())
        for name in sorted({name for stay in stays for name in stay.programmes}):
            self.form.require(entries.totals_needed(fleet, fleet.settings_of(name)), name, f"{self.title}, ")
        return self.chooser.place, moment

    def occupied(self) -> tuple[Place, Moment]:
        if self.stay.removed:
            raise Refused("No part is fitted there.")
        place, moment = self.read()
        if entries.was_elsewhere(self.stay, moment):
            since = words.day(self.stay.fitted.on)
            raise Refused(f"{self.title}, Date: this is before the present part was fitted, on {since}")
        return place, moment

    def doubts(self) -> list[str]:
        unticked = [stay for stay in self._loose if stay not in self._ticked()]
        doubts = doubts_about_totals(self._schedule.logbooks[self.stay.aircraft], self.form.moment())
        return left_behind(self.stay, unticked, "Tick any that is inside it.") + doubts


class RemovePartDialog(EditDialog):
    def __init__(self, parent: QWidget, session: Session, schedule: Schedule, place: Place | None) -> None:
        super().__init__(parent, session, "Remove a part", "Remove")
        self.source, self.remarks = _Whereabouts("From", schedule, place), RecordForm([INSPECTIONS.column("remarks")])
        advice = hint("The place needs action until a part is fitted. The part's history waits under its serial.")
        self.arrange(self.source, self.remarks, advice, size=(84, 0))

    def make_edit(self) -> MakeEdit:
        source, remarks, serial = self.source.occupied(), self.remarks.values()["remarks"], self.source.stay.part.serial
        remove = self.source.with_its_parts(
            lambda fleet: _filled_in(operations.remove_part(fleet, *source, remarks), serial=serial)
        )
        return with_totals_dated(remove, self.source.form.newly_dated())

    def doubts(self) -> list[str]:
        return self.source.doubts()


def _filled_in(edit: Edit, **values: Value) -> Edit:
    """An edit that adds one record, with more of its columns."""
    [change] = edit.changes
    return edit._replace(changes=added([with_values(change.record, values)]))


class FitPartDialog(EditDialog):
    def __init__(self, parent: QWidget, session: Session, schedule: Schedule, place: Place | None) -> None:
        super().__init__(parent, session, "Fit a part", "Fit")
        self._schedule = schedule
        self.target, self.incoming = _Whereabouts("To", schedule, place), PartForm(schedule)
        self.target.chooser.changed.connect(lambda: self.incoming.follow(self.target.chooser.place))
        self.incoming.follow(self.target.chooser.place)
        advice = hint("Any part now there comes off. For an engine that is new to the fleet, its parts are asked next.")
        self.arrange(side_by_side(self.target, self.incoming), advice, size=(132, 0))

    def make_edit(self) -> MakeEdit:
        (place, moment), stay = self.target.read(), self.target.stay
        entries.refuse_a_second_change(self._schedule, stay, moment)
        part, is_outgoing = self.incoming.part(moment.on), not (stay.removed or entries.was_elsewhere(stay, moment))
        more = {"serial": stay.part.serial * is_outgoing} | self.incoming.for_the_programme()
        self.explained = self.target.ticked_places
        fit = self.target.with_its_parts(
            lambda fleet: _filled_in(operations.fit_part(fleet, place, moment, part), **more)
        )
        return with_totals_dated(fit, self.target.form.newly_dated())

    def doubts(self) -> list[str]:
        return self.target.doubts() + self.incoming.doubts()


class MovePartDialog(EditDialog):
    def __init__(self, parent: QWidget, session: Session, schedule: Schedule, place: Place | None) -> None:
        super().__init__(parent, session, "Move a part", "Move")
        self._schedule = schedule
        self.source, self.target = _Whereabouts("From", schedule, place), _Whereabouts("To", schedule, place)
        advice = hint(
            "The part takes its age, its inspections, any open find and the parts that it carries. "
            "Its old place is left empty, and whatever is in the new one comes off."
        )
        self.arrange(side_by_side(self.source, self.target), advice, size=(132, 0))
        self.target.chooser.aircraft.setFocus()
        self._left_on = self.source.form.text("date")
        self.source.form.changed.connect(self._follow_the_date)

    def _follow_the_date(self) -> None:
        """Left at today after an earlier removal, the fitting would spare the part all the use in between."""
        if self.target.form.text("date") == self._left_on:
            self.target.form.fill(date=self.source.form.text("date"))
        self._left_on = self.source.form.text("date")

    def make_edit(self) -> MakeEdit:
        source, target, part = self.source.occupied(), self.target.read(), self.source.stay.part
        entries.refuse_a_second_change(self._schedule, self.target.stay, target[1])
        if not identity(part.serial):
            raise Refused("Only a part with a serial number can be moved, since its history follows that.")
        (_, left), (_, fitted) = source, target
        if left.on and fitted.on and fitted.on < left.on:
            raise Refused(f"To, Date: the part came off only on {words.day(left.on)}")
        move = self.source.with_its_parts(lambda fleet: operations.move_part(fleet, part, source, target))
        self.explained = self.source.ticked_places + self.target.ticked_places
        dated = self.source.form.newly_dated() | self.target.form.newly_dated()
        return with_totals_dated(self.target.with_its_parts(move), dated)

    def doubts(self) -> list[str]:
        source, target, doubts = self.source.stay, self.target.stay, []
        if cracked := [stay.component for stay in (source, *self.source.carried) if stay.finds]:
            doubts.append(f"An open find goes with it, in {words.first_few(cracked, 4)}.")
        if dropped := sorted(source.programmes - target.programmes):
            doubts.append(f"{target.where} is not under {words.listed(dropped)}, so that is no longer tracked for it.")
        return doubts + self.source.doubts() + self.target.doubts()
