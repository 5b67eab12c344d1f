"""The import dialog: choose tables, see how they will be read, and accept them as one edit."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from inspector_gui.common import words
from inspector_gui.common.errors import Problem, Refused
from inspector_gui.exporting.template import write_template
from inspector_gui.fleet.records import Place
from inspector_gui.fleet.snapshot import Edit, Fleet
from inspector_gui.importing.files.sources import SUFFIXES
from inspector_gui.importing.options import IGNORE
from inspector_gui.ui.controls.dates import remember_a_first_order
from inspector_gui.ui.dialogs.base import FRAME, reason_line
from inspector_gui.ui.importing.aircraft_questions import AircraftQuestions
from inspector_gui.ui.importing.outcomes import Outcomes
from inspector_gui.ui.importing.preview import SheetsPane
from inspector_gui.ui.importing.problems import ProblemsView
from inspector_gui.ui.importing.questions import Questions
from inspector_gui.ui.importing.review import (
    Request,
    Review,
    SheetMapping,
    remember_mappings,
    remembered_mappings,
    review,
)
from inspector_gui.ui.widgets import (
    Notice,
    Remedy,
    button,
    holding,
    last_folder,
    path_to_save,
    plain_label,
    remember_folder,
    row,
)
from inspector_gui.ui.worker import Worker

_FILTER = f"Tables ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
_INVITATION = (
    "Drop your status sheet or other tables here, choose them above, or paste cells with their header row.\n\n"
    "CSV, TSV, Excel and OpenDocument tables are read, and programmes.toml.\n"
    "Nothing changes until you press Import.\n\n"
    "Starting from nothing? Save the template workbook and fill it in."
)


class ImportDialog(QDialog):
    """Once accepted, `edit` is the import. The dialog itself changes no fleet."""

    def __init__(
        self, parent: QWidget | None, fleet: Fleet, paths: Iterable[Path | str] = (), pasted: str = ""
    ) -> None:
        super().__init__(parent)
        self.edit: Edit | None = None
        self.explained: tuple[Place, ...] = ()  # The rows that it makes later, which its reason answers for.
        self._fleet, self._request = fleet, Request()
        self._review: Review | None = None
        self._listed: tuple[tuple[Problem, ...], ...] = (), ()  # The problems, and the notes.
        self._remembered = remembered_mappings()
        self._worker, self._template_worker = Worker(self), Worker(self)
        self.setWindowTitle("Import")
        self.setAcceptDrops(True)
        self.setSizeGripEnabled(True)
        column = QVBoxLayout(self)
        column.addLayout(self._source_buttons())
        self._add_panes(column)
        self._add_foot(column)
        self.resize(QSize(1320, 900).boundedTo(self.screen().availableSize() - FRAME))
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        self._worker.progressed.connect(self._show_progress)
        self._worker.busy_changed.connect(self._show_busy)
        self.clear()
        self.add(paths, pasted)

    def _source_buttons(self) -> QHBoxLayout:
        self.reread_button = button("&Read again", self.read_again)
        self.clear_button = button("C&lear", self.clear)
        return row(
            button("Add &files…", self._choose_files),
            button("Add f&older…", self._choose_folder),
            button("&Paste cells", self.paste),
            self.reread_button,
            self.clear_button,
            None,
            button("Save &template…", self._choose_template),
        )

    def _add_panes(self, column: QVBoxLayout) -> None:
        self._invitation = plain_label(_INVITATION)
        self._invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._invitation.setFrameShape(QFrame.Shape.StyledPanel)
        self.pane, self.problems, self.questions = SheetsPane(), ProblemsView(), Questions()
        self.outcomes, self.aircraft = Outcomes(self.pane), AircraftQuestions(self._fleet)
        self._later, self.reason = Notice(), reason_line()
        self._later.setWordWrap(False)
        self._why = holding(row(self._later, self.reason, grow=self.reason))
        self._panes = QSplitter(Qt.Orientation.Vertical)
        self._panes.setChildrenCollapsible(False)
        for widget in (self._invitation, self.outcomes, self.problems):
            self._panes.addWidget(widget)
        self._panes.setSizes([600, 600, 260])
        column.addWidget(self._panes, 1)
        for asking in (self.aircraft, self.questions, self._why):
            column.addWidget(asking)
        self.outcomes.currentChanged.connect(self._show_the_list_if_wanted)
        self.outcomes.column_wanted.connect(self._point_at_column)
        self.pane.mapped.connect(self._map)
        self.problems.chosen.connect(self._point_at)
        self.questions.answered.connect(self._take_answers)
        self.aircraft.answered.connect(self._take_answers)
        self.outcomes.choices.answered.connect(self._take_answers)
        self.aircraft.typing.connect(self._allow_import)
        self.reason.textChanged.connect(self._allow_import)

    def _add_foot(self, column: QVBoxLayout) -> None:
        self.summary = plain_label("")
        self._progress = QProgressBar()
        self._progress.setAccessibleName("Progress")
        self._progress.setTextVisible(False)
        self._progress.setMaximumWidth(160)
        buttons = QDialogButtonBox()
        self.import_button = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column.addLayout(row(self.summary, self._progress, buttons, grow=self.summary))
        self._progress.hide()

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy or self._template_worker.is_busy

    @property
    def has_tasks(self) -> bool:
        """Whether it puts a status sheet's tasks on an aircraft."""
        return bool(self._review and self._review.proposal.status.lacking)

    def add(self, paths: Iterable[Path | str] = (), pasted: str = "") -> None:
        """Files join those already chosen; pasted cells take the place of earlier ones."""
        added = tuple(map(Path, paths))
        if added or pasted.strip():
            chosen = tuple(dict.fromkeys((*self._request.paths, *added)))
            self._request = replace(self._request, paths=chosen, pasted=pasted or self._request.pasted)
            self.read_again()

    def read_again(self) -> None:
        self._check(replace(self._request, times_read=self._request.times_read + 1))

    def paste(self) -> None:
        paths, text = _contents(QApplication.clipboard().mimeData())
        self.add(paths, text)
        if not paths and not text.strip():
            self.summary.setText("There is nothing to paste. Copy cells with their header row first.")

    def clear(self) -> None:
        self._worker.cancel()
        self._request, self._review = Request(), None
        self._is_checked = self._is_mapping = False
        self.questions.forget()
        self.aircraft.forget()
        self.outcomes.forget()
        self.reason.clear()
        self._show((), (), "")
        self.clear_button.setEnabled(False)
        self.reread_button.setEnabled(False)

    def save_template(self, path: Path) -> None:
        self._template_worker.submit(
            partial(write_template, path),
            lambda _: self.summary.setText(f"Saved {path.name}. Fill it in, then add it here."),
            lambda refusal: self.summary.setText(str(refusal)),
        )

    def accept(self) -> None:
        if self._review and self.import_button.isEnabled():
            proposal = self._review.proposal
            self.explained = tuple(relaxation.place for relaxation in proposal.relaxations)
            self.edit = proposal.accepted()._replace(reason=self.reason.text().strip() if self.explained else "")
            remember_mappings(self._review)
            remember_a_first_order(self._request.options.date_order)
            super().accept()

    def done(self, result: int) -> None:
        self._worker.shut_down()
        self._template_worker.shut_down()
        super().done(result)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(_contents(event.mimeData())):
            event.setDropAction(Qt.DropAction.CopyAction)  # A move would cut the cells from their spreadsheet.
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        self.add(*_contents(event.mimeData()))
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()

    def _choose_files(self) -> None:
        paths, _ = QFileDialog.getOpenFileNames(self, "Add files", str(last_folder()), _FILTER)
        if paths:
            remember_folder(Path(paths[0]).parent)
            self.add(paths)

    def _choose_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Add a folder of tables", str(last_folder())):
            remember_folder(Path(folder))
            self.add([folder])

    def _choose_template(self) -> None:
        if path := path_to_save(self, "Save the template workbook", "Fleet template.xlsx", "Excel workbook (*.xlsx)"):
            self.save_template(path)

    def _map(self, source: str, mapping: SheetMapping) -> None:
        if self._review:
            signatures, held = self._review.signatures, self._review.mappings
            # Tabs with the same headers follow, unless they were mapped otherwise. Leaving one out is its own affair.
            twins = [
                it
                for it, signature in signatures.items()
                if signature == signatures[source] and held.get(it) == held.get(source) and mapping.table != IGNORE
            ]
            mappings = {**self._request.mappings, **{(it, signatures[it]): mapping for it in (source, *twins)}}
            self._check(replace(self._request, mappings=mappings), is_mapping=True)

    def _point_at(self, problem: Problem) -> None:
        if problem.row:
            self.outcomes.show_columns()
        self.pane.point_at(problem)

    def _point_at_column(self, header: str) -> None:
        self._point_at(next(note for note in self._listed[1] if note.column == header))

    def _take_answers(self) -> None:
        held = self._request.options
        answers = held.answers if self.aircraft.is_pending else self.aircraft.answers()
        options = replace(self.questions.options(), sheet_aircraft=self.aircraft.sheet_aircraft(), answers=answers)
        choices = self.outcomes.choices
        options = replace(
            options, task_work=dict(choices.work), task_parents=dict(choices.parents), task_time=dict(choices.time)
        )
        self._check(replace(self._request, options=options))

    def _allow_import(self) -> None:
        proposal = self._review.proposal if self._review and self._is_checked else None
        is_sound = bool(proposal and proposal.edit.changes and not proposal.problems and not self.aircraft.is_pending)
        is_explained = bool(self.reason.text().strip()) or not (proposal and proposal.relaxations)
        self.import_button.setEnabled(is_sound and is_explained)

    def _check(self, request: Request, is_mapping: bool = False) -> None:
        self._request, self._is_checked, self._is_mapping = request, False, is_mapping
        self._allow_import()
        self.clear_button.setEnabled(True)
        self.reread_button.setEnabled(bool(request.paths))
        self.summary.setText("Reading…")
        work = partial(review, self._fleet, request, self._remembered, self._review)
        self._worker.submit(work, self._show_review, self._show_refusal)

    def _show_progress(self, task: str, done: int, total: int) -> None:
        self.summary.setText(f"{task}…")
        self._progress.setRange(0, total)
        self._progress.setValue(done)

    def _show_busy(self, is_busy: bool) -> None:
        self._progress.setRange(0, 0)
        self._progress.setVisible(is_busy)

    def _show_review(self, result: Review) -> None:
        self._review, proposal = result, result.proposal
        self.pane.show_review(result)
        self.outcomes.show_review(result, may_turn=not self._is_mapping)
        self.questions.ask(proposal.questions)
        self.aircraft.ask(result)
        summary = proposal.summary
        if any((source, result.signatures[source]) not in result.request.mappings for source in result.mappings):
            summary += " Columns are mapped as you chose last time."
        tabled = {*proposal.status.notices, *(Problem(str(relaxation)) for relaxation in proposal.relaxations)}
        self._show(proposal.problems, tuple(it for it in proposal.notices if it not in tabled), summary)

    def _show_refusal(self, refusal: Refused) -> None:
        self._review = None
        self.questions.ask(["encoding"] if any("--encoding" in one.cause for one in refusal.problems) else [])
        self._show(refusal.problems, (), "")

    def _show_the_list_if_wanted(self) -> None:
        problems, notes = self._listed
        is_beside_them = self.outcomes.is_showing_columns or not (self._review and self._review.tasks)
        self.problems.setVisible(bool(problems or (notes and is_beside_them)))

    def _show(self, problems: tuple[Problem, ...], notes: tuple[Problem, ...], summary: str) -> None:
        proposal = self._review.proposal if self._review else None
        has_sheets = bool(proposal and proposal.layouts)
        self.problems.show_entries(problems, notes)
        self._listed = problems, notes
        self.outcomes.count_notes(len(notes), proposal.status.left_out if proposal else ())
        self._show_the_list_if_wanted()
        later = len(proposal.relaxations) if proposal else 0
        cause = f"This makes {words.counted(later, 'row')} later, or closes a find. Why is that right?"
        self._later.say(cause, "warning", Remedy("Show", self.outcomes.show_later))
        self._why.setVisible(bool(later))
        self.outcomes.setVisible(has_sheets or bool(later))
        self._invitation.setVisible(not (has_sheets or later or problems or notes))
        if problems:
            counted = "1 problem stops" if len(problems) == 1 else f"{len(problems):,} problems stop"
            summary = f"{counted} the import. Make a choice here, or mend the file and press Read again."
        self.summary.setText(summary)
        self._is_checked = True
        self._allow_import()


def _contents(data: QMimeData | None) -> tuple[list[str], str]:
    """The files, or else the text, that was dropped or copied."""
    if data is None:
        return [], ""
    if data.hasUrls():
        return [url.toLocalFile() for url in data.urls() if url.isLocalFile()], ""
    return [], data.text()
