"""What an import comes to: each task with its due point, each next due that differs, and each row made later."""

from collections import Counter
from collections.abc import Sequence
from operator import attrgetter
from textwrap import shorten
from typing import NamedTuple

from PySide6.QtCore import QRect, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QTabWidget, QWidget

from inspector_gui.common import words
from inspector_gui.importing.status.merging.entries import Difference, Entry, limits_of, limits_text
from inspector_gui.planning.schedule import STATUS_RANK, STATUS_WORDS, count_words
from inspector_gui.ui.controls.painting import draw_status
from inspector_gui.ui.controls.rows_model import Field, RowsModel
from inspector_gui.ui.controls.tables import RowsView
from inspector_gui.ui.dialogs.guard import relaxations_view
from inspector_gui.ui.importing.review import Review, TaskRow
from inspector_gui.ui.importing.task_choices import KINDS, TaskChoices
from inspector_gui.ui.widgets import Item, Line, Notice, Remedy, button, column, heading, hint, holding, row


class _Differing(NamedTuple):
    entry: Entry
    difference: Difference


def _limit(row: TaskRow) -> str:
    unread = row.entry.task.unread
    return limits_text(limits_of(row.settings)) + f" (not all understood: {unread})" * bool(unread)


def _paint_status(painter: QPainter, room: QRect, row: TaskRow) -> None:
    if row.due:
        draw_status(painter, room, row.due.status, row.due.status_text)


def _change(row: TaskRow) -> str:
    entry = row.entry
    return "New task" if entry.stored is None else "Work added" if entry.is_new_work else "Changed" * row.is_changed


_ROW = Field[TaskRow](
    "Row", lambda it: str(it.entry.task.row), attrgetter("entry.task.row"), is_number=True, tone="muted"
)
_OF_ANY_TASK = (
    Field[TaskRow]("Task", lambda it: it.entry.component or it.entry.programme, is_flexible=True),
    Field[TaskRow]("Work", lambda it: KINDS[it.kind]),
    Field[TaskRow]("Limit", _limit, is_flexible=True),
)
_AIRCRAFT = Field[TaskRow]("Aircraft", attrgetter("entry.aircraft"))
_PARENT = Field[TaskRow](
    "Part of", lambda it: it.parent or (it.likely_parent and f"? {it.likely_parent}"), is_flexible=True
)
_CHANGE = Field[TaskRow]("Change", _change, tone="muted")
_LISTED = (_ROW, *_OF_ANY_TASK)
_SCHEDULED = (
    _ROW,
    Field[TaskRow](
        "Status",
        lambda it: it.due.status_text if it.due else "",
        lambda it: STATUS_RANK[it.due.status] if it.due else None,
        width="Due soon _____",
        paint=_paint_status,
    ),
    _AIRCRAFT,
    *_OF_ANY_TASK,
    _PARENT,
    Field[TaskRow]("Last done", attrgetter("entry.task.last_done_words"), attrgetter("entry.task.last_done.on")),
    Field[TaskRow](
        "Next due",
        lambda it: it.due.at_most(" / ".join(it.due.all_due_texts)) if it.due else "",
        lambda it: it.due and it.due.forecast_date,
    ),
    _CHANGE,
)
_DIFFERING = (
    Field[_Differing](
        "Row", lambda it: str(it.entry.task.row), attrgetter("entry.task.row"), is_number=True, tone="muted"
    ),
    Field[_Differing]("Aircraft", attrgetter("entry.aircraft")),
    Field[_Differing]("Task", attrgetter("entry.component"), is_flexible=True),
    Field[_Differing]("The sheet has", attrgetter("difference.their_text"), is_number=True),
    Field[_Differing]("We find", attrgetter("difference.our_text"), is_number=True),
    Field[_Differing]("Apart by", attrgetter("difference.gap"), is_number=True),
    Field[_Differing]("Which holds", lambda it: words.sentence(it.difference.outcome), is_flexible=True),
)


class Outcomes(QTabWidget):
    """With only `columns` to show, it has no tabs."""

    column_wanted = Signal(str)  # By its header.

    def __init__(self, columns: QWidget) -> None:
        super().__init__()
        self.columns = columns
        self.headline, self._slips, self.why = heading(), Notice(), Line(tone="muted")
        self.too_high, self.unread = Notice(), Notice()
        self.notes = button("", self.show_columns, look="link")
        self.tasks = RowsView(RowsModel(_SCHEDULED, _place_in_the_file), "Tasks, as they will be")
        self.differences = RowsView(RowsModel(_DIFFERING), "Next due that differs from the sheet's")
        self.tasks.setMinimumHeight(3 * self.fontMetrics().height())
        self.later = relaxations_view()
        self.choices = choices = TaskChoices()
        top, banners = row(self.headline, self.notes, grow=self.headline), row(self._slips, choices.offer)
        self._tasks_page = _page(
            top, choices.whose_time, self.unread, self.too_high, banners, self.tasks, self.why, choices, grow=self.tasks
        )
        how = hint("Ours counts from the sheet's own last done and limit. The earlier of the two holds.")
        self._differences_page = _page(how, self.differences, grow=self.differences)
        why = hint("Only recorded work moves a mandatory due point later, or closes a find, without a reason.")
        self._later_page = _page(why, self.later, grow=self.later)
        self._columns_page = _page(columns, grow=columns)
        for page in (self._tasks_page, self._differences_page, self._later_page, self._columns_page):
            self.addTab(page, "Columns")
        self.tabBar().setAccessibleName("What the import comes to")
        self.tasks.chosen.connect(self._explain)
        self._offered: list[QWidget] = []

    def show_review(self, review: Review, may_turn: bool) -> None:
        """With `may_turn`, a page that has just come to have something is brought to the front."""
        rows, later = review.tasks, review.proposal.relaxations
        differing = [_Differing(row.entry, it) for row in rows for it in row.entry.differences]
        self.choices.show_rows(rows)
        self.tasks.source.show_rows(rows, _fields_for(rows))
        self.tasks.select_something()
        self.differences.source.show_rows(differing)
        self.later.source.show_rows(later)
        for view in (self.tasks, self.differences, self.later):
            view.fit_columns()
        self.headline.setText(_headline(rows, review.planned_for.soon))
        at_odds = [str(it) for row in rows for it in row.entry.slips]
        more = Remedy(f"See {len(at_odds) - 1:,} more", self.show_columns) if at_odds[1:] else None
        self.too_high.say(next(iter(at_odds), ""), "warning", more)
        slips = sum(bool(row.entry.differences) for row in rows)
        cause = f"Next due differs from the sheet's for {words.counted(slips, 'task')}." if slips else ""
        self._slips.say(cause, "warning", Remedy("Compare them", self.show_differences))
        pages = {
            self._later_page: ("Made later", len(later)),
            self._tasks_page: ("Tasks", len(rows)),
            self._differences_page: ("Next due differs", slips),
        }
        current, before = self.currentWidget(), self._offered
        self._offered = [page for page, (_, count) in pages.items() if count]
        for page, (title, count) in pages.items():
            self.setTabText(self.indexOf(page), f"{title} ({count:,})")
            self.setTabVisible(self.indexOf(page), bool(count))
        self.tabBar().setVisible(bool(self._offered))
        fresh = [
            page for page in self._offered if may_turn and page not in before and page is not self._differences_page
        ]
        self.setCurrentWidget(
            next(iter(fresh), current if current in before and current in self._offered else self._columns_page)
        )

    def forget(self) -> None:
        self._offered = []
        self.choices.forget()

    @property
    def is_showing_columns(self) -> bool:
        return self.currentWidget() is self._columns_page

    def count_notes(self, count: int, left_out: Sequence[str]) -> None:
        """They are shown beneath the columns, and leave the other pages their room. `left_out` are headers."""
        names = words.first_few([shorten(it, 24, placeholder="…") for it in left_out], 4)
        self.unread.say(
            f"Not read: {names}." * bool(left_out),
            "warning",
            Remedy("Say what they are", lambda: self.column_wanted.emit(left_out[0])),
        )
        self.notes.setText(f"Read {words.counted(count, 'note')} on the sheet")
        self.notes.setVisible(bool(count))
        self.setTabText(self.indexOf(self._columns_page), f"Columns and notes ({count:,})" if count else "Columns")

    def show_columns(self) -> None:
        self.setCurrentWidget(self._columns_page)

    def show_differences(self) -> None:
        self.setCurrentWidget(self._differences_page)

    def show_later(self) -> None:
        self.setCurrentWidget(self._later_page)

    def _explain(self) -> None:
        task = self.tasks.current_row()
        self.choices.follow(self.tasks.selected_rows())
        self.why.setText(task.due.note if task and task.due else "")


def _fields_for(rows: Sequence[TaskRow]) -> Sequence[Field[TaskRow]]:
    """Without those that would say the same of every row."""
    if not any(row.due for row in rows):
        return _LISTED
    is_idle = {
        _AIRCRAFT: len({row.entry.aircraft for row in rows}) == 1,
        _PARENT: not any(map(_PARENT.text, rows)),
        _CHANGE: not any(row.entry.stored for row in rows),
    }
    return [field for field in _SCHEDULED if not is_idle.get(field)]


def _page(*items: Item, grow: QWidget) -> QWidget:
    page = holding(layout := column(*items, grow=grow))
    layout.setContentsMargins(0, 8, 0, 0)
    return page


def _place_in_the_file(row: TaskRow) -> tuple[str, int]:
    return row.entry.task.layout.sheet.source, row.entry.task.row


def _headline(rows: Sequence[TaskRow], soon: int) -> str:
    tasks, counts = words.counted(len(rows), "task"), Counter(row.due.status for row in rows if row.due)
    if not counts:
        return f"{tasks}, as {words.counted(len({row.entry.programme for row in rows}), 'programme')}"
    names = {row.entry.aircraft for row in rows if row.due}
    statuses = (f"{counts[it]:,} {count_words(it, counts[it], soon)}" for it in STATUS_WORDS if counts[it])
    return f"{tasks} on {names.pop() if len(names) == 1 else f'{len(names):,} aircraft'}: {', '.join(statuses)}"
