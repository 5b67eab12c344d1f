"""The foot of the window: the file, whether its figures are current, and progress with Cancel."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QProgressBar, QStatusBar

from inspector_gui.ui.widgets import button, plain_label
from inspector_gui.ui.worker import Worker

_SHOW_AFTER = 250  # Milliseconds. Quick work shows no bar.


class StatusBar(QStatusBar):
    cancel_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._workers: list[Worker] = []
        self.state, self.task, self.progress = plain_label(), plain_label(), QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(24 * self.fontMetrics().averageCharWidth(), self.fontMetrics().height())
        self.cancel_button = button("Cancel", self.cancel_wanted.emit, "Stop the work in hand (Esc).")
        self.cancel_button.setShortcut(QKeySequence("Esc"))
        self.cancel_button.setFixedHeight(self.fontMetrics().height() + 6)
        self.state.setMinimumHeight(self.cancel_button.height())
        self.addWidget(self.state, 1)
        for label in (self.state, self.task):
            label.setWordWrap(False)
            label.setIndent(8)
        self.state.setMinimumWidth(1)
        for widget in (self.task, self.progress, self.cancel_button):
            self.addPermanentWidget(widget)
        self._delay = QTimer(self, singleShot=True, interval=_SHOW_AFTER)
        self._delay.timeout.connect(lambda: self._show_progress(True))
        self._show_progress(False)

    def watch(self, worker: Worker) -> None:
        self._workers.append(worker)
        worker.progressed.connect(self._progressed)
        worker.busy_changed.connect(self._follow_workers)
        self._follow_workers()

    def forget(self, workers: list[Worker]) -> None:
        self._workers = [worker for worker in self._workers if worker not in workers]
        self._follow_workers()

    def _follow_workers(self) -> None:
        if not any(worker.is_busy for worker in self._workers):
            self._delay.stop()
            self._show_progress(False)
            self._progressed("Working", 0, 0)
        elif not self._delay.isActive():
            self._delay.start()

    def _show_progress(self, is_shown: bool) -> None:
        for widget in (self.task, self.progress, self.cancel_button):
            widget.setVisible(is_shown)

    def _progressed(self, task: str, done: int, total: int) -> None:
        self.task.setText(f"{task} {min(done + 1, total):,} of {total:,}" if 1 < total <= 1000 else task)
        self.progress.setRange(0, total)
        self.progress.setValue(done)
