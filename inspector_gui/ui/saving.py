"""Asking for a file's name, and writing it off the GUI thread."""

from collections.abc import Callable

from PySide6.QtWidgets import QMainWindow, QWidget

from inspector_gui.exchange.files import save
from inspector_gui.ui.widgets import path_to_save, tell
from inspector_gui.ui.worker import FILE_WORKER, Worker


def write_in_background(parent: QWidget, write: Callable[[], object], done: str) -> None:
    """With the window's progress bar and Cancel."""
    window: QWidget = parent.window()
    while (owner := window.parentWidget()) is not None:
        window = owner.window()
    worker = window.findChild(Worker, FILE_WORKER)
    assert isinstance(window, QMainWindow) and worker is not None
    status = window.statusBar()
    worker.enqueue(write, lambda _: status.showMessage(done, 8000), lambda refusal: tell(window, str(refusal)))


def save_as(parent: QWidget, title: str, name: str, kinds: str, content: Callable[[str], bytes]) -> None:
    """`content` runs on a worker, and is given the chosen suffix."""
    if path := path_to_save(parent, title, name, kinds):
        write_in_background(parent, lambda: save(path, content(path.suffix[1:].lower())), f"Saved {path.name}")
