"""Setting up or changing a programme, with a preview of what the settings come to."""

from collections.abc import Mapping
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from inspector_gui.common import words
from inspector_gui.common.errors import Problem, Refused
from inspector_gui.fleet import operations
from inspector_gui.fleet.records import Programme
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.snapshot import Edit, Fleet, deleted
from inspector_gui.fleet.tables import OF_A_PROGRAMME
from inspector_gui.methods.registry import METHODS
from inspector_gui.planning.doubts import doubts_about_tolerance
from inspector_gui.planning.preview import Preview, preview
from inspector_gui.planning.programmes import read_back
from inspector_gui.ui.controls.chart_pane import ChartPane
from inspector_gui.ui.controls.evidence_grids import EvidenceGrid
from inspector_gui.ui.controls.painting import draw_status
from inspector_gui.ui.controls.record_fields import choice_box, choose
from inspector_gui.ui.controls.rows_model import Field, RowsModel
from inspector_gui.ui.controls.settings_form import SettingsForm
from inspector_gui.ui.controls.tables import RowsView
from inspector_gui.ui.dialogs.base import EditDialog, selected_in_full
from inspector_gui.ui.session import MakeEdit, Session
from inspector_gui.ui.widgets import Notice, Paragraphs, column, heading, hint, holding, named, row, scrolling, styled
from inspector_gui.ui.worker import Worker

_TYPING_PAUSE = 200  # Milliseconds.
_UNNAMED = "This programme"
_DUE_FIELDS = (
    Field("Aircraft", attrgetter("row.aircraft")),
    Field(
        "Status",
        attrgetter("row.status_text"),
        width=lambda it: f"MM{it.row.status_text}",
        paint=lambda painter, room, it: draw_status(painter, room, it.row.status, it.row.status_text),
    ),
    Field("Due at", attrgetter("row.due_text"), is_number=True),
    Field("Forecast", lambda it: words.day(it.row.forecast_date), attrgetter("row.forecast_date")),
    Field("Set by", attrgetter("row.set_by_text")),
    Field("Was", attrgetter("was"), is_number=True, help="The due point under the stored settings, if it differs."),
    Field("Component and note", attrgetter("remark"), is_flexible=True),
)


class ProgrammeDialog(EditDialog):
    manual_page = "methods.md"

    def __init__(self, parent: QWidget, session: Session, old: Programme | None = None) -> None:
        super().__init__(parent, session, "Change the programme" if old else "New programme", "Save")
        self.old, self.name = old, ""
        self._typed: dict[str, Any] = old.settings.values() if old else {}
        self.worker = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._pause.timeout.connect(self.refresh_preview)
        self.need = choice_box({key: kind.suits for key, kind in METHODS.items()}, "What you have and want")
        choose(self.need, self._typed.get("method"))
        self.method_name, self._scroller = heading("", 1), scrolling()
        self.sentence = named(Notice(), "The rule, read back")
        self.preview, self.charts = Paragraphs("Preview"), ChartPane("A plot appears once the model gives an interval.")
        self.due_points = RowsView(RowsModel(_DUE_FIELDS), "Due points", "Each aircraft's due point appears here.")
        self._assumption = hint()
        self.grids = {table: EvidenceGrid(table, session.fleet, old.name if old else "") for table in OF_A_PROGRAMME}
        self.tests = self.grids["tests"].grid
        self.tabs = named(QTabWidget(), "Due points and evidence")
        note = selected_in_full(self.due_points, lambda it: f"{it.row.aircraft}: {it.row.note}" * bool(it.row.note))
        due = column(self._assumption, self.due_points, note, grow=self.due_points)
        self.tabs.addTab(holding(due, margin=6), "&Due")
        for pane in self.grids.values():
            self.tabs.addTab(pane, pane.title)
            pane.grid.typed.connect(self._wait_for_a_pause)
        self.tabs.addTab(self.charts, "&Plots")
        self.preview.setFixedHeight(6 * self.fontMetrics().height())
        right = column(heading("Read it back", 1), self.sentence, self.preview, self.tabs, grow=self.tabs)
        split = QSplitter(childrenCollapsible=False)
        split.addWidget(self._scroller)
        split.addWidget(holding(right))
        split.setMinimumHeight(22 * self.fontMetrics().height())
        question = heading("What do you have, and what do you want?", 1)
        self.arrange(question, row(self.need, self.method_name, grow=self.need), split, grow=split, size=(190, 50))
        self.method_name.setWordWrap(False)
        split.setSizes([self.width() // 2] * 2)
        self._show_form(self._typed)
        self._as_opened = self.form.typed_values()
        QShortcut(QKeySequence("Alt+T"), self, self._go_to_the_evidence)
        self.need.currentIndexChanged.connect(self._method_chosen)
        self.finished.connect(self._stop)

    def has_much_to_lose(self) -> bool:
        return any(pane.is_edited for pane in self.grids.values()) or self.form.typed_values() != self._as_opened

    def _offered_grids(self) -> list[EvidenceGrid]:
        kind = METHODS[self.need.currentData()]
        return [pane for table, pane in self.grids.items() if kind.has_model and table in kind.tables]

    def _go_to_the_evidence(self) -> None:
        for pane in self._offered_grids()[:1]:
            self.tabs.setCurrentWidget(pane)
            pane.grid.setFocus()

    def _stop(self) -> None:
        self._pause.stop()
        for worker in (self.worker, *(pane.reading for pane in self.grids.values())):
            worker.shut_down()

    def _wait_for_a_pause(self) -> None:
        self._pause.start()

    def _method_chosen(self) -> None:
        kept = {key: value for key, value in self._typed.items() if key not in self.form.editors}
        self._typed = kept | self.form.typed_values()
        self._show_form(self._typed)

    def _show_form(self, values: Mapping[str, Any]) -> None:
        kind, offered = METHODS[self.need.currentData()], self._offered_grids()
        self.method_name.setText(f"Method: {kind.title}")
        self.form = SettingsForm(kind, values, counters=[it.name for it in self.session.fleet.counters.in_order()])
        self.form.changed.connect(self._wait_for_a_pause)
        self._scroller.setWidget(styled(self.form, "clear"))
        self._scroller.setMinimumWidth(self.form.minimumSizeHint().width() + 40)
        self.form.follow_in_tab_order(self.need)
        for pane in self.grids.values():
            self.tabs.setTabVisible(self.tabs.indexOf(pane), pane in offered)
            pane.explain(kind.measures)
        self.tabs.setTabVisible(self.tabs.indexOf(self.charts), kind.has_model)
        self.preview.setVisible(kind.has_model)
        self.tabs.setCurrentIndex(self.tabs.indexOf(offered[0]) if offered and self.old is None else 0)
        self.refresh_preview()

    def _settings(self, *, insist: bool = True) -> Settings:
        stand_ins = {} if insist else {"name": _UNNAMED}
        # A stored programme is previewed as it stands, and asked what it left unsaid only on saving.
        unanswered = self.form.unanswered() if insist or self.old is None else []
        settings: Settings = self.form.value(insist=insist, more=unanswered, **stand_ins)
        fleet = self.session.fleet
        problems = list(settings.unknown_clocks(fleet.counters.groups))
        if fleet.settings(settings.name) and settings.name != (self.old and self.old.name):
            problems.append(Problem("the fleet already has a programme of this name", column="name"))
        self.form.refuse(problems, insist=insist)
        return settings if self.old else settings.with_work_stated()

    def _edit_for(self, settings: Settings) -> MakeEdit:
        old, typed = self.old, [pane.typed(settings) for pane in self._offered_grids()]
        new, dropped = [row for it in typed for row in it.new], [row for it in typed for row in it.dropped]

        def make_edit(fleet: Fleet) -> Edit:
            going = deleted(dropped)
            edit = operations.save_programme(fleet.changed(going), old, settings, new)
            return edit._replace(changes=going + edit.changes)

        return make_edit

    def make_edit(self) -> MakeEdit:
        for pane in self.grids.values():
            pane.grid.finish_typing()
        if self._pause.isActive():  # Left to come later, it would wipe out a refusal.
            self.refresh_preview()
        settings = self._settings()
        self.name = settings.name
        return self._edit_for(settings)

    def doubts(self) -> list[str]:
        after, fleet, doubts = self._settings(), self.session.fleet, []
        if unused := [
            it.title.lower() for it in self.grids.values() if it.is_edited and it not in self._offered_grids()
        ]:
            doubts.append(f"This method does not use the {words.listed(unused)} that you typed, so they are not saved.")
        doubts += doubts_about_tolerance(after)
        if self.old is None:
            return doubts
        before = self.old.settings
        if before.clock != after.clock and (fleet.tests.group(before.name) or fleet.growth.group(before.name)):
            doubts.append(f"The stored test ages are not converted: they will now be read as {after.clock}.")
        if before.measure_unit and after.measure_unit not in ("", before.measure_unit):
            doubts.append(f"The stored values are not converted: they will now be read as {after.measure_unit}.")
        return doubts

    def refresh_preview(self) -> None:
        self._pause.stop()
        self.problem.say("")
        self.sentence.say("The rule is read back here, to check against the paper, once its settings agree.", "warning")
        try:
            settings = self._settings(insist=False)
            self.sentence.say(read_back(settings), "info")
            make_edit, trial = self._edit_for(settings), self.session.trial()
        except Refused as refusal:
            self.worker.cancel()
            self._show_no_preview(refusal)
            return
        for widget in (self.preview, self.due_points):
            widget.setEnabled(False)
        schedule = self.session.current
        stored = schedule.programmes.get(self.old.name) if schedule and self.old else None
        self.worker.submit(
            lambda: preview(trial(make_edit), settings.name, stored), self._show_preview, self._show_no_preview
        )

    def _show_preview(self, result: Preview) -> None:
        self.preview.say(result.paragraphs)
        self.charts.show_charts(result.charts)
        self._assumption.setText(result.assumption)
        self.due_points.source.show_rows(result.due)
        for at, field in enumerate(_DUE_FIELDS):
            if field.title == "Was":
                self.due_points.show_column(at, any(it.was for it in result.due))
        self.due_points.setEnabled(True)

    def _show_no_preview(self, refusal: Refused) -> None:
        needed = ["Still needed for a preview:", str(refusal)]
        self._show_preview(Preview(needed, [], [], " ".join(needed) if self.preview.isHidden() else ""))
