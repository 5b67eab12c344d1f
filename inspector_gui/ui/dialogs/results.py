"""Recording many inspections in a grid, such as those of a work pack."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet.records import NO_WORK, UNKNOWN, Inspection, Moment, Place, Value, with_values
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.tables import Column
from inspector_gui.fleet.work import ON_THE_PART
from inspector_gui.planning import entries
from inspector_gui.planning.schedule import Schedule
from inspector_gui.ui.controls.entry_grid import KEYS, EntryGrid
from inspector_gui.ui.controls.moment_form import NOT_FLOWN, NOT_FLOWN_HELP, lacking_total, with_totals_dated
from inspector_gui.ui.controls.part_form import EXPIRY
from inspector_gui.ui.controls.record_fields import RecordForm
from inspector_gui.ui.controls.sections import Section, side_by_side
from inspector_gui.ui.controls.totals_grid import TotalsGrid
from inspector_gui.ui.dialogs.recording import RecordingDialog, columns, labelled
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import button, hint, row

_RESULT = ("finding", "value", "action", "new_serial", "new_part_number", "condition", "remarks")
_SHORT_LABELS = {"new_serial": "S/N on", "new_part_number": "P/N on"}  # As the work pack has them.
_TOTALS_SHOWN = 3  # Aircraft.
_CONDITIONS = ("new", "overhauled", "age unknown")
_CONDITION = Column(
    "condition", "Incoming is", help="New, just overhauled, or age unknown. Blank for a serial that the fleet knows."
)


def _may_expire(settings: Settings) -> bool:
    return settings.may_lack_a_repeat or (
        "days" in settings.clocks and (settings.work_asked in ON_THE_PART or settings.demands_replacement)
    )


class ResultsDialog(RecordingDialog):
    """A row for each part. Rows left blank are not recorded. `issued` are the tasks of a work pack."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        schedule: Schedule,
        places: Sequence[Place],
        issued: Collection[Place] = (),
    ) -> None:
        super().__init__(parent, session, schedule, "Record results")
        self.listed, self._issued = places, issued
        self.when = RecordForm(columns("date"))
        self.when.fill(date=date.today())
        self.totals = TotalsGrid(
            schedule.fleet, {place.aircraft: schedule.logbooks[place.aircraft] for place in places}
        )
        self.totals.setFixedHeight(self.totals.height_for(min(self.totals.rowCount(), _TOTALS_SHOWN)))
        self.totals.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        of_the_work = columns("technique", "action", "serial", "new_serial", "new_part_number")
        of_the_work = [it._replace(label=_SHORT_LABELS.get(it.name, it.label)) for it in of_the_work]
        shown = [*columns("finding", "value"), Column("unit", "Unit"), *of_the_work, _CONDITION, *columns("remarks")]
        self._may_expire = any(_may_expire(self.settings_of(place)) for place in places)
        shown[-1:-1] = [EXPIRY] * self._may_expire
        self.grid = EntryGrid("Results", shown, ["unit"])
        self.grid.delegate.offered = self._offered
        self.grid.show_rows([{"unit": self.settings_of(it).measure_unit} for it in places], self._names())
        self._follow_the_date()
        self.when.changed.connect(self._follow_the_date)
        self.totals.typed.connect(lambda at, _: self._suggest_serials(self.totals.aircraft[at]))
        not_flown = button(NOT_FLOWN, self._take_the_last_totals, NOT_FLOWN_HELP, look="link")
        help = "Only tasks that the work pack issued. Never a measurement, an overhaul, a replacement or an open find."
        clear = button("Mark the &blank rows clear", self._mark_clear, help)
        advice = hint(f"Rows left blank are not recorded. {KEYS} Ctrl+Enter records.")
        when = Section("When", row(self.when, not_flown, None), self.totals)
        top = side_by_side(when, Section("Signed by", self.signature))
        top.setStretch(0, 2)
        size = (166, min(22 + 3 * (len(places) + min(self.totals.rowCount(), _TOTALS_SHOWN)) // 2, 44))
        self.arrange(top, self.grid, row(advice, clear, grow=advice), grow=self.grid, size=size)
        clear.setVisible(bool(issued))
        self.grid.setFocus()

    def _names(self) -> list[str]:
        is_one_aircraft = len({place.aircraft for place in self.listed}) == 1
        if is_one_aircraft:
            self.setWindowTitle(f"Record results for {self.listed[0].aircraft}")
        titles = (found[1].title if (found := self.schedule.look_up(it)) else it.component for it in self.listed)
        names = (
            f"{it.aircraft}, " * (not is_one_aircraft) + title for it, title in zip(self.listed, titles, strict=True)
        )
        return [
            f"{name} ({place.programme})" if place.programme_words else name
            for name, place in zip(names, self.listed, strict=True)
        ]

    def _offered(self, at: int, name: str) -> Sequence[str] | None:
        if name == "technique":
            return entries.techniques_of(self.settings_of(self.listed[at]))
        if name == "serial":
            return list(filter(None, self._serials(at)))
        return _CONDITIONS if name == "condition" else None

    def _follow_the_date(self) -> None:
        with suppress(Refused):
            self.totals.follow(self.when.value("date"))
        self._suggest_serials()

    def _take_the_last_totals(self) -> None:
        self.totals.take_the_last()
        self._suggest_serials()

    def _moment(self, at: int) -> Moment:
        totals = self.totals.totals(self.totals.aircraft.index(self.listed[at].aircraft))
        return Moment.at(self.when.value("date"), totals)

    def _serials(self, at: int) -> list[str]:
        try:
            return entries.serials_at(self.schedule, self.listed[at], self._moment(at))
        except Refused:
            return []

    def _suggest_serials(self, aircraft: str = "") -> None:
        for at, place in enumerate(self.listed):
            if aircraft in ("", place.aircraft):
                serials = self._serials(at)
                self.grid.suggest(at, "serial", serials[0] if len(serials) == 1 else "")

    def _is_blank(self, at: int) -> bool:
        typed = {name: self.grid.text(at, name) for name in (*_RESULT, *[EXPIRY.name] * self._may_expire)}
        typed |= {
            name: self.grid.text(at, name) for name in ("technique", "serial") if not self.grid.is_suggested(at, name)
        }
        return not any(text for name, text in typed.items() if (name, text) != ("action", "none"))

    def has_much_to_lose(self) -> bool:
        return not all(map(self._is_blank, range(self.grid.rowCount())))

    def _may_be_marked_clear(self, place: Place) -> bool:
        found, settings = self.schedule.look_up(place), self.settings_of(place)
        if (
            place not in self._issued
            or found is None
            or settings.measures == "wear"
            or settings.work_asked in ON_THE_PART
        ):
            return False
        subject, due = found
        is_a_change = due.status == "action" or (due.governing is not None and due.governing.is_replacement)
        is_asked = entries.is_inspected(settings) or any(point.rule == "stated" for point in due.points)
        return subject.find is None and not is_a_change and is_asked

    def _mark_clear(self) -> None:
        self.grid.finish_typing()
        blank = [at for at in range(len(self.listed)) if self._is_blank(at)]
        marked = [at for at in blank if self._may_be_marked_clear(self.listed[at])]
        for at in marked:
            self.grid.write(at, "finding", "clear")
            if len(techniques := entries.techniques_of(self.settings_of(self.listed[at]))) == 1:
                self.grid.suggest(at, "technique", techniques[0])
        self.grid.go_to(next(iter(marked), 0), "finding")
        left = f" {len(blank) - len(marked):,} left blank: not issued, or needing more than a clear look."
        self.problem.say(
            f"{words.counted(len(marked), 'row')} marked clear. "
            f"Check each, and its technique, against the signed pack.{left * (len(marked) < len(blank))}",
            "info",
        )

    def records(self) -> list[Inspection]:
        for grid in (self.totals, self.grid):
            grid.finish_typing()
        signature = self.when.values() | self.signature.values()
        records = [
            it for at in range(len(self.listed)) if not self._is_blank(at) for it in self._records(at, signature)
        ]
        if not records:
            raise Refused("No row has a result yet.")
        return records

    def adding(self, records: Sequence[Inspection]) -> MakeEdit:
        recorded = {record.aircraft for record in records}
        dated = {name: moment for name, moment in self.totals.newly_dated().items() if name in recorded}
        return with_totals_dated(super().adding(records), dated)

    def _records(self, at: int, signature: dict[str, Value]) -> list[Inspection]:
        place, settings, moment = self.listed[at], self.settings_of(self.listed[at]), self._moment(at)
        assert moment.on is not None
        names = (
            "finding",
            "value",
            "technique",
            "action",
            "serial",
            "new_serial",
            "new_part_number",
            "remarks",
            *[EXPIRY.name] * self._may_expire,
        )
        values = {name: self.grid.value(at, name, place.where, settings.measure_unit) for name in names}
        if values["action"] != "replace" and any(
            self.grid.text(at, it) for it in ("new_serial", "new_part_number", "condition")
        ):
            self.grid.go_to(at, "action")
            raise Refused(f"{place.where}, Action: an incoming part is described, so the action must be replace")
        try:
            record = with_values(Inspection("", *place, moment.on), values | signature | moment.totals)
            record = entries.stated_in_full(record, settings)
        except Refused as refusal:
            self.grid.go_to(at, refusal.problems[0].column)
            raise labelled(refusal, place.where) from None
        for clock in entries.totals_needed(self.schedule.fleet, settings) if record.action not in NO_WORK else ():
            if clock not in moment.totals:
                self.totals.go_to(self.totals.aircraft.index(place.aircraft), clock)
                raise Refused(f"{place.aircraft}: {lacking_total(place.programme, clock)}")
        if len(serials := self._serials(at)) > 1 and all(serials) and not record.serial:
            self.grid.go_to(at, "serial")
            raise Refused(f"{place.where}, Serial: it was changed that day, so choose {words.listed(serials, 'or')}")
        return self._with_incoming(at, record)

    def _brings_its_history(self, record: Inspection) -> bool:
        return entries.is_known(entries.known_parts(self.schedule, Place.of(record)), record.new_serial, record.date)

    def _overhaul_of(self, at: int, fitting: Inspection) -> Inspection:
        """An exchange unit has flown nothing since its overhaul, though it may have stood long on a shelf."""
        place = self.listed[at]
        if (settings := self.settings_of(place)).demands_replacement and settings.since == "new":
            self.grid.go_to(at, "condition")
            raise Refused(f"{place.where}: no overhaul renews a life. Record this row by itself, with the part's age")
        if "days" in settings.clocks and fitting.next_due_on is None:
            self.grid.go_to(at, EXPIRY.name if self._may_expire else "condition")
            raise Refused(f"{place.where}, {EXPIRY.label}: give the day on which its calendar limit runs out")
        record = Inspection("", *place, fitting.date, action="overhaul", remarks="Overhauled before it was fitted.")
        signed = {name: getattr(fitting, name) for name in ("inspector", "licence", "work_order", EXPIRY.name)}
        return with_values(record, signed | Moment.of(fitting).totals | {"serial": fitting.new_serial})

    def _with_incoming(self, at: int, record: Inspection) -> list[Inspection]:
        condition, fleet = self.grid.text(at, "condition").casefold(), self.schedule.fleet
        if record.action != "replace":
            return [record]
        entries.refuse_a_second_change(
            self.schedule, entries.stay_at(self.schedule, self.listed[at]), Moment.of(record)
        )
        of_unknown_age = with_values(record, {f"new_prior_{clock}": UNKNOWN for clock in entries.age_clocks(fleet)})
        if condition in ("age unknown", "unknown"):
            return [of_unknown_age]
        if condition == "overhauled":
            return [of_unknown_age, self._overhaul_of(at, record)]
        if condition == "new" or (not condition and self._brings_its_history(record)):
            return [record]
        cause = "choose new, overhauled or age unknown. For a used part whose age is known, record this row by itself"
        self.grid.go_to(at, "condition")
        raise Refused(f"{self.listed[at].where}, {_CONDITION.label}: {cause}")
