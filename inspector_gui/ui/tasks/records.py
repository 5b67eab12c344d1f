"""Tasks that change the fleet's records. Most open a dialog, filled in from what is selected."""

from collections.abc import Collection, Sequence
from datetime import date
from itertools import islice

from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.fleet.papers import papers_lacking
from inspector_gui.fleet.records import Inspection, Place
from inspector_gui.fleet.snapshot import Edit, altered
from inspector_gui.fleet.tables import AIRCRAFT, USAGE
from inspector_gui.planning import entries, explain
from inspector_gui.planning.schedule import Schedule
from inspector_gui.rules.sentence import rule_sentence
from inspector_gui.rules.stays import Stay
from inspector_gui.ui.controls.dates import ask_date_order
from inspector_gui.ui.dialogs import building, parts
from inspector_gui.ui.dialogs.assembly import AssemblyDialog
from inspector_gui.ui.dialogs.carried import CarriedPartsDialog
from inspector_gui.ui.dialogs.counters import CountersDialog
from inspector_gui.ui.dialogs.earlier_work import EarlierWorkDialog
from inspector_gui.ui.dialogs.effective_totals import EffectiveTotalsDialog
from inspector_gui.ui.dialogs.excusing import NotApplicableDialog
from inspector_gui.ui.dialogs.inspection import InspectionDialog
from inspector_gui.ui.dialogs.places import (
    AddComponentDialog,
    ApplyProgrammeDialog,
    CopyComponentsDialog,
    MissingPapersDialog,
)
from inspector_gui.ui.dialogs.programme import ProgrammeDialog
from inspector_gui.ui.dialogs.recording import RecordingDialog
from inspector_gui.ui.dialogs.results import ResultsDialog
from inspector_gui.ui.dialogs.totals import TotalsDialog
from inspector_gui.ui.dialogs.work_pack import WorkPackDialog
from inspector_gui.ui.issued_packs import issued_packs
from inspector_gui.ui.pages.due import DuePage
from inspector_gui.ui.pages.programmes import ProgrammesPage
from inspector_gui.ui.tasks.context import Context
from inspector_gui.ui.widgets import confirm

_MOST_RESULTS_AT_ONCE = 1000
_COVERS = "Do the rule and the records allow for those words? If not, cancel, and put that right first."


class RecordTasks(Context):
    def undo(self) -> None:
        self.session.undo()

    def redo(self) -> None:
        self.session.redo()

    def record(self) -> None:
        """One part in a form, or all the selected rows in a grid."""
        self._require()

        def start(schedule: Schedule) -> None:
            if len(places := self._places(schedule)) > 1:
                self._record_many(schedule, places)
            else:
                self._record_one(schedule, "none")

        self._with_schedule(start)

    def add_note(self) -> None:
        self._record_action("note")

    def extend(self) -> None:
        self._record_action("extend")

    def record_repair(self) -> None:
        self._record_action("repair")

    def record_overhaul(self) -> None:
        self._record_action("overhaul")

    def record_shop_visit(self) -> None:
        self._record_action("shop-visit")

    def _record_action(self, action: str) -> None:
        self._require()
        self._with_schedule(lambda schedule: self._record_one(schedule, action))

    def _record_one(self, schedule: Schedule, action: str) -> None:
        self._record_in(InspectionDialog(self._workspace, self.session, schedule, self._place(schedule), action))

    def record_work_pack(self) -> None:
        self._require()

        def start(schedule: Schedule) -> None:
            def chosen(places: list[Place], issued: list[Place]) -> None:
                self._attempt(lambda: self._record_many(schedule, places, issued))

            printed = issued_packs(self.session.file.path)
            WorkPackDialog(self._workspace, schedule, self._registration(), printed, chosen).open()

        self._with_schedule(start)

    def _record_many(self, schedule: Schedule, places: Sequence[Place], issued: Collection[Place] = ()) -> None:
        if len(places) > _MOST_RESULTS_AT_ONCE:
            raise Refused(f"Up to {_MOST_RESULTS_AT_ONCE:,} results can be typed at once. For more, use Import.")
        self._record_in(ResultsDialog(self._workspace, self.session, schedule, places, issued))

    def _record_in(self, dialog: RecordingDialog) -> None:
        def saved() -> None:
            before, records = dialog.schedule, dialog.recorded
            places, replaced = set(map(Place.of, records)), [Place.of(it) for it in records if it.action == "replace"]
            blank = [place.component for place in dialog.listed if place not in places]
            self.session.when_current(lambda schedule: self._announce(before, schedule, records, blank))
            self._follow_up_fittings(replaced)

        dialog.accepted.connect(saved)
        dialog.open()

    def _follow_up_fittings(self, places: Sequence[Place]) -> None:
        """A used part may have other tasks, and an assembly from outside has parts that nobody has entered."""

        def ask(schedule: Schedule, of_work: Sequence[Place]) -> None:
            for at, place in enumerate(of_work):
                if schedule.look_up(place) and (dialog := self._ask_about_earlier_work(schedule, place)):
                    rest = of_work[at + 1 :]
                    dialog.finished.connect(lambda _, rest=rest: self.session.when_current(lambda it: ask(it, rest)))
                    return
            carriers = (entries.stay_at(schedule, place) for place in places if schedule.look_up(place))
            self._ask_about_awaited(schedule, [it for stay in carriers for it in entries.places_within(schedule, stay)])

        if places:
            self.session.when_current(lambda schedule: ask(schedule, places))

    def _ask_about_earlier_work(self, schedule: Schedule, place: Place) -> EarlierWorkDialog | None:
        if not (tasks := entries.tasks_without_papers(schedule, entries.stay_at(schedule, place))):
            return None
        (dialog := EarlierWorkDialog(self._workspace, self.session, schedule, tasks)).open()
        return dialog

    def _ask_about_awaited(self, schedule: Schedule, stays: Sequence[Stay]) -> bool:
        if awaited := list(dict.fromkeys(filter(entries.is_awaited, stays))):
            CarriedPartsDialog(self._workspace, self.session, schedule, awaited).open()
        return bool(awaited)

    def enter_papers(self) -> None:
        """Whatever is not known of the selected components."""
        self._require()

        def start(schedule: Schedule) -> None:
            places = self._places(schedule)
            stays = [entries.stay_at(schedule, place) for place in places]
            if len(places) == 1 and places[0] in entries.tasks_without_papers(schedule, stays[0]):
                self._ask_about_earlier_work(schedule, places[0])
                return
            within = [inner for stay in stays for inner in entries.places_within(schedule, stay)]
            if papers_lacking(schedule.fleet, places) or not self._ask_about_awaited(schedule, stays + within):
                MissingPapersDialog(self._workspace, self.session, places).open()

        self._with_schedule(start)

    def settle_unread_limit(self) -> None:
        """Words of a sheet's limit that were not understood are cleared only once they are seen beside the rule."""
        self._require()

        def start(schedule: Schedule) -> None:
            if (found := schedule.look_up(place) if (place := self._place(schedule)) else None) is None:
                return
            row, rule = found[0].row, rule_sentence(schedule.programmes[found[1].programme].settings)
            edit = Edit(f"Accept the limit of {found[1].place.where}", altered([row], unread_limit=""))
            question = f"Not understood: {row.unread_limit}\n\nThe programme's rule: {rule}\n\n{_COVERS}"
            confirm(self._workspace, question, "&Yes, they do", lambda: self.session.perform(lambda _: edit))

        self._with_schedule(start)

    def mark_not_applicable(self) -> None:
        self._require()

        def start(schedule: Schedule) -> None:
            if not (places := self._places(schedule)):
                raise Refused("Select the component first, in the due list.")
            NotApplicableDialog(self._workspace, self.session, schedule, places).open()

        self._with_schedule(start)

    def _announce(self, before: Schedule, schedule: Schedule, records: Sequence[Inspection], blank: list[str]) -> None:
        places = list(dict.fromkeys(map(Place.of, records)))
        verdicts = [(place, *explain.verdict(schedule, place, is_alone=len(places) == 1)) for place in places]
        worrying = [verdict for verdict in verdicts if verdict[2] != "info"]
        soon = [it for it in verdicts if (found := schedule.look_up(it[0])) and found[1].status == "due-soon"]
        shown = verdicts if len(verdicts) == 1 else [*worrying, *soon][:4]
        lines = [f"{place.aircraft}, {place.component}: {text}" for place, text, _ in shown]
        held = filter(None, (explain.still_held(schedule, name) for name in sorted({it.aircraft for it in places})))
        needing = f"{len(worrying):,} of them need{'s' * (len(worrying) == 1)} attention."
        rest = " ".join([*[needing] * bool(worrying), *islice(held, 3)])
        if late := list(dict.fromkeys(filter(None, (explain.how_late(before, it) for it in records)))):
            lines.append(f"Done after its due point: {words.first_few(late, 3)}.")
        if blank:
            lines.append(f"Nothing was recorded for {words.first_few(blank, 3)}.")
        lead = (
            "Recorded. "
            if len(places) == 1
            else f"Recorded {words.counted(len(places), 'result')}. {rest}".strip() + "\n"
        )
        due, others = self._workspace.show_page(DuePage), explain.knock_on(before, schedule, places)
        tone = min((tone for *_, tone in worrying), default="warning" if others or blank or late else "info")
        due.news.say((lead + "\n".join([*lines, others])).strip(), tone)
        due.select((shown or verdicts)[0][0])

    def update_hours(self) -> None:
        self._require("aircraft")
        self._with_schedule(
            lambda it: TotalsDialog(self._workspace, self.session, it, self._registration()).open(), needs_rows=False
        )

    def remove_part(self) -> None:
        self._change_part(parts.RemovePartDialog)

    def fit_part(self) -> None:
        self._change_part(parts.FitPartDialog)

    def move_part(self) -> None:
        self._change_part(parts.MovePartDialog)

    def _change_part(self, kind: type[parts.RemovePartDialog | parts.FitPartDialog | parts.MovePartDialog]) -> None:
        self._require()

        def start(schedule: Schedule) -> None:
            dialog = kind(self._workspace, self.session, schedule, self._place(schedule))
            if isinstance(dialog, parts.FitPartDialog):
                dialog.accepted.connect(lambda: self._keep_in_view(dialog.target.chooser.place))
                dialog.accepted.connect(lambda: self._follow_up_fittings([dialog.target.chooser.place]))
            elif isinstance(dialog, parts.RemovePartDialog):
                dialog.accepted.connect(lambda: self._keep_in_view(dialog.source.chooser.place))
            dialog.open()

        self._with_schedule(start)

    def _keep_in_view(self, place: Place) -> None:
        """A search for the old serial would hide the place, now that its part has gone."""
        if isinstance(page := self._workspace.current_page, DuePage):
            self.session.when_current(lambda _: page.select(place))

    def edit_counters(self) -> None:
        self._require()
        CountersDialog(self._workspace, self.session).open()

    def choose_date_order(self) -> None:
        ask_date_order(self._workspace)

    def add_aircraft(self) -> None:
        self._require()
        building.AddRecordDialog(self._workspace, self.session, AIRCRAFT, as_of=date.today()).open()

    def add_component(self) -> None:
        self._require("aircraft", "programmes")
        AddComponentDialog(self._workspace, self.session, self._registration(), self._programme()).open()

    def add_assembly(self) -> None:
        self._require("components")
        dialog = AssemblyDialog(self._workspace, self.session, self._registration())
        dialog.accepted.connect(lambda: self._show_when_planned(dialog.place))
        dialog.open()

    def _show_when_planned(self, place: Place) -> None:
        self.session.when_current(lambda _: self._workspace.show_place(place))

    def add_usage(self) -> None:
        self._require("aircraft")
        building.AddRecordDialog(self._workspace, self.session, USAGE, aircraft=self._registration()).open()

    def add_effective_totals(self, programme: str = "") -> None:
        """For each aircraft on which the selected programme's grace lacks them, if there is any."""
        self._require()
        name = programme or self._programme()

        def start(schedule: Schedule) -> None:
            if aircraft := entries.lacking_effective_totals(schedule, name):
                settings = schedule.fleet.settings_of(name)
                EffectiveTotalsDialog(self._workspace, self.session, schedule, settings, aircraft).open()

        self._with_schedule(start, needs_rows=False)

    def retire_aircraft(self) -> None:
        self._require("aircraft")
        if (aircraft := self._aircraft()) is None:
            raise Refused("Select the aircraft first, on the Fleet page.")
        building.RetireDialog(self._workspace, self.session, aircraft).open()

    def copy_components(self) -> None:
        self._require("components")
        CopyComponentsDialog(self._workspace, self.session, self._registration()).open()

    def name_operator(self) -> None:
        self._require()
        building.OperatorDialog(self._workspace, self.session).open()

    def new_programme(self) -> None:
        self._require()
        dialog = ProgrammeDialog(self._workspace, self.session)

        def saved() -> None:
            self._workspace.show_page(ProgrammesPage).select(dialog.name)
            if self.session.fleet.aircraft:  # Until it is on an aircraft, a directive is in no due list.
                self._apply(dialog.name)

        dialog.accepted.connect(saved)
        dialog.open()

    def give_first_interval(self) -> None:
        self.change_programme("first_interval")

    def give_limit(self) -> None:
        self.change_programme("repeat")

    def change_programme(self, setting: str = "") -> None:
        self._require("programmes")
        if (programme := self.session.fleet.programmes.named(self._programme())) is None:
            raise Refused("Select the programme first, on the Programmes page.")
        (dialog := ProgrammeDialog(self._workspace, self.session, programme)).open()
        if setting in dialog.form.editors:
            dialog.form.show_setting(setting)

    def apply_programme(self) -> None:
        self._require("aircraft", "programmes")
        self._apply(self._programme())

    def _apply(self, programme: str) -> None:
        dialog = ApplyProgrammeDialog(self._workspace, self.session, programme)
        dialog.accepted.connect(lambda: self._workspace.show_page(DuePage).clear_filter())
        dialog.accepted.connect(lambda: self.add_effective_totals(dialog.form.text("programme")))
        dialog.open()
