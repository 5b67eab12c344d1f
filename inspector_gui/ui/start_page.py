"""What shows while no fleet is open, and the list of recent files."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QCommandLinkButton, QLabel, QListWidget, QListWidgetItem, QWidget

from inspector_gui.ui.widgets import column, heading, hint, holding, named, plain_label, row, tooltip

_MOST_RECENT = 8
_CHOICES = {
    "open_demo": ("Open the &demonstration", "A dozen simulated aircraft to explore. Nothing in it is real."),
    "import_tables": ("&Import spreadsheets…", "Start a fleet file from the records that you already keep."),
    "new_fleet": ("&New fleet…", "Start with an empty fleet file."),
    "choose_fleet": ("&Open…", "Open a fleet file."),
}


def recent_files() -> list[Path]:
    return [Path(line) for line in str(QSettings().value("recent", "")).split("\n") if line]


def remember_file(path: Path) -> None:
    paths = list(dict.fromkeys([path, *recent_files()]))[:_MOST_RECENT]
    QSettings().setValue("recent", "\n".join(map(str, paths)))


class StartPage(QWidget):
    file_picked = Signal(object)

    def __init__(self, perform: Callable[[str], None]) -> None:
        super().__init__()
        self.buttons = {task: QCommandLinkButton(*texts) for task, texts in _CHOICES.items()}
        for task, choice in self.buttons.items():
            choice.setIcon(QIcon())
            choice.setAutoDefault(True)  # So that Enter presses it.
            choice.clicked.connect(lambda _=False, task=task: perform(task))
        self.recent = named(QListWidget(), "Recent files")
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.itemActivated.connect(lambda item: self.file_picked.emit(self._paths[self.recent.row(item)]))
        self._recent_box = holding(column(heading("Recent", 1), self.recent))
        logo, title = QLabel(), heading("Fleet Inspector", 2)
        logo.setPixmap(QApplication.windowIcon().pixmap(56, 56))
        choices = holding(column(*self.buttons.values()))
        card = column(
            row(logo, title, grow=title),
            plain_label("When each component is next due, at a risk that you choose."),
            row(choices, self._recent_box, grow=choices),
            hint("It supports decisions, and does not replace approved maintenance data. F1 opens the manual."),
        )
        card.setSpacing(14)
        middle = holding(card)
        middle.setFixedWidth(112 * self.fontMetrics().averageCharWidth())
        holding(column(None, row(None, middle, None), None), self, 12)
        self.setFocusProxy(self.buttons["open_demo"])
        self.list_recent()

    def list_recent(self) -> None:
        self._paths = recent_files()
        self.recent.clear()
        for path in self._paths:
            QListWidgetItem(path.name, self.recent).setToolTip(tooltip(str(path)))
        self._recent_box.setVisible(bool(self._paths))
