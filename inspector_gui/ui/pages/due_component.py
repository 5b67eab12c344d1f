"""One component: what to do, its limits, its plots, and then its records and reasons."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QTabWidget

from inspector_gui.common.charts import Chart
from inspector_gui.common.errors import Refused
from inspector_gui.common.progress import checkpoint
from inspector_gui.fleet.records import FINDS, Inspection, Place
from inspector_gui.planning import explain, headlines
from inspector_gui.planning.schedule import DueRow, Schedule, Subject
from inspector_gui.rules.order import in_order
from inspector_gui.ui.colours import STATUS_TONES
from inspector_gui.ui.controls.chart_pane import ChartPane
from inspector_gui.ui.controls.limit_bars import LimitBars
from inspector_gui.ui.controls.tables import PairsView
from inspector_gui.ui.controls.tiles import Verdict
from inspector_gui.ui.pages.filed_records import FiledRecords
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.pages.verdicts import show_verdict
from inspector_gui.ui.widgets import Line, Paragraphs, column, holding, named, pane_title, row, styled

_PAUSE = 0.04  # Seconds.


def _charts_after_a_pause(schedule: Schedule, place: Place) -> list[Chart]:
    """The list is painted first, and a row that is only scrolled past is never plotted."""
    time.sleep(_PAUSE)
    checkpoint()
    return explain.charts_of(schedule, place)


class ComponentPane(QFrame):
    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page
        self._place: Place | None = None
        self._shown: tuple[Place | None, Schedule | None] = (None, None)
        self.title, self.papers, self.remarks = pane_title(), Line(tone="muted"), Line()
        self.verdict, self.bars = Verdict(), LimitBars()
        self.charts = ChartPane("No plot yet. One appears once the component has a model, or dated records.")
        self.records = FiledRecords(page, "Records of this component", ("aircraft", "component", "programme"))
        self.why, self.details = Paragraphs("Why"), PairsView("Details of the fit")
        self._remark = page.edit_button("", "add_note", "remark", help="Add a remark…", look="quiet")
        self.tabs = named(QTabWidget(), "This component")
        self.tabs.addTab(self.records.grid, "Rec&ords")
        self.tabs.addTab(self.why, "&Why")
        self.records.add_files_tab(self.tabs)
        self.tabs.addTab(self.details, "&Details")
        self.tabs.setCornerWidget(holding(row(self._remark, self.records.attach_button)))
        names = column(self.title, self.papers, self.remarks)
        names.setSpacing(0)
        lower = page.split("component", self.charts, self.tabs, 58, upright=True, within=self)
        holding(column(names, self.verdict, self.bars, lower, grow=lower), styled(self, "card"), 12)
        self.records.take_drops_on(self)
        self._show_nothing()
        QTimer.singleShot(100, self, self.charts.prepare)  # While the fleet is being planned.

    def show_place(self, place: Place | None) -> None:
        schedule = self._page.shown_schedule
        if (place, schedule) == self._shown:
            return
        found = schedule.look_up(place) if schedule and place else None
        if place != self._place:
            self.charts.setEnabled(False)
        self._place, self._shown = place, (place, schedule)
        self.show_records()
        if schedule and found:
            self._show_row(schedule, *found)
        else:
            self._show_nothing()

    def show_records(self) -> None:
        """They are the fleet's own, and so need not wait for the planner."""
        fleet, place = self._page.session.fleet, self._place
        settings = place and fleet.settings(place.programme)
        records = in_order(fleet.inspections_at(place))[::-1] if place else []
        earlier = self._records_elsewhere()
        self.records.elsewhere = {record.id for record in earlier}
        self.records.show_records(
            sorted(records + earlier, key=lambda record: record.date, reverse=True) if earlier else records,
            ["date"],
            [*sorted(settings.clocks if settings else ()), "remarks", "inspector"],
        )
        self._remark.setEnabled(place is not None and self._page.session.is_writable)

    def _records_elsewhere(self) -> list[Inspection]:
        """Those of the present part in other places, where its credit or its open find may come from."""
        place, schedule = self._shown
        if place is None or schedule is None or (found := schedule.look_up(place)) is None:
            return []
        stays = [it for it in found[0].stay.chain() if (it.aircraft, it.component) != (place.aircraft, place.component)]
        stored = (
            self._page.session.fleet.inspections.group(it.aircraft).get(it.id) for stay in stays for it in stay.records
        )
        return [it for it in stored if it and (it.programme == place.programme or it.finding in FINDS)]

    def _show_row(self, schedule: Schedule, subject: Subject, row: DueRow) -> None:
        place, tone = row.place, STATUS_TONES[row.status]
        self.title.setText(f"{place.aircraft} · {row.title}")
        self.papers.setText(headlines.papers(row, schedule.programmes[place.programme].settings))
        self.remarks.setText(subject.remarks)
        self.remarks.setVisible(bool(subject.row.remarks))
        show_verdict(self.verdict, self._page, schedule, subject, row)
        bars = [] if row.status == "action" else explain.bars(schedule, place)
        self.bars.show_bars(bars, "info" if tone == "good" else tone)
        self.why.say(explain.why(schedule, place))
        self.details.show_pairs(explain.details(schedule, place))
        self._page.worker.submit(lambda: _charts_after_a_pause(schedule, place), self._show_charts, self._not_drawn)

    def _show_nothing(self) -> None:
        self._page.worker.cancel()
        self.title.setText("No component is selected")
        self.papers.setText("Select a row to see why it is due when it is.")
        self.remarks.hide()
        self.verdict.hide()
        self.bars.show_bars([], "info")
        self.why.clear()
        self.details.show_pairs([])
        self._show_charts([])

    def set_stale(self, is_stale: bool) -> None:
        for widget in (self.verdict, self.bars, self.why):
            widget.setEnabled(not is_stale)

    def _show_charts(self, charts: list[Chart]) -> None:
        self.charts.setEnabled(True)
        self.charts.show_charts(charts)

    def _not_drawn(self, refusal: Refused) -> None:
        self._show_charts([])
        self.charts.caption.setText(str(refusal))
