"""What the pages share."""

from collections.abc import Callable

from PySide6.QtCore import QByteArray, QSettings, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QSplitter, QWidget

from inspector_gui.ui.session import Session
from inspector_gui.ui.widgets import button
from inspector_gui.ui.worker import Worker


class Page(QWidget):
    """A page is refreshed only while it is on show."""

    manual_page = "using.md"
    task_wanted = Signal(str)  # The name of a method of `Tasks`.

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.worker = session, Worker(self)
        self._is_behind = True
        self._moved: dict[str, QByteArray] = {}  # Saved on leaving, since each saving waits for the disk.

    def refresh(self) -> None:
        raise NotImplementedError

    def fall_behind(self) -> None:
        self._is_behind = not self.isVisible()
        if not self._is_behind:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_behind:
            self._is_behind = False
            self.refresh()

    def edit_button(self, text: str, action: Callable[[], object] | str) -> QPushButton:
        """`action` may name a task."""
        made = button(text, (lambda: self.task_wanted.emit(action)) if isinstance(action, str) else action)
        made.setEnabled(self.session.is_writable)
        return made

    def split(self, key: str, first: QWidget, second: QWidget, share: int, *, upright: bool = False) -> QSplitter:
        """Two panes, of which the first starts with `share` percent. Where the user puts the divider is remembered."""
        splitter = QSplitter(Qt.Orientation.Vertical if upright else Qt.Orientation.Horizontal)
        splitter.setChildrenCollapsible(False)
        splitter.setHandleWidth(8)
        for pane in (first, second):
            splitter.addWidget(pane)
        splitter.setSizes([100 * share, 100 * (100 - share)])
        if isinstance(state := QSettings().value(f"layout/{key}"), QByteArray):
            splitter.restoreState(state)
        splitter.splitterMoved.connect(lambda: self._moved.update({f"layout/{key}": splitter.saveState()}))
        return splitter

    def cancel(self) -> None:
        self.worker.cancel()

    def leave(self) -> None:
        """The fleet is being closed."""
        settings = QSettings()
        for key, state in self._moved.items():
            settings.setValue(key, state)
        for worker in self.findChildren(Worker):
            worker.shut_down()
