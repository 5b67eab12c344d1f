"""The manual, read from the pages that ship with the program."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut, QTextDocument, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from inspector_gui.common.bundled import MANUAL
from inspector_gui.ui.widgets import holding, named, row

FIRST_PAGE = "using.md"


def _title(page: Path) -> str:
    """A page named like methods-life.md is listed under its parent."""
    title = page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ").replace("`", "")
    return f"      {title.partition(':')[0]}" if ":" in title and "-" in page.stem else title


class Manual(QDialog):
    def __init__(self, parent: QWidget, page: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Fleet Inspector manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._pages = sorted(MANUAL.glob("*.md"), key=lambda path: (path.name != FIRST_PAGE, path.stem))
        self.contents, self.text = named(QListWidget(), "Contents"), named(QTextBrowser(), "Manual")
        self.contents.addItems([_title(path) for path in self._pages])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.contents.setSpacing(2)
        self.text.setOpenLinks(False)  # Only our own pages are followed.
        self.text.anchorClicked.connect(lambda link: self.turn_to(link.fileName()))
        self.contents.currentRowChanged.connect(self._show)
        holding(row(self.contents, self.text), self, 8)
        screen = self.screen().availableGeometry()
        self.resize(min(150 * self.fontMetrics().averageCharWidth(), screen.width() - 40), screen.height() * 5 // 6)
        self.contents.setCurrentRow(0)
        self.turn_to(page)
        self.text.setFocus()

    @property
    def page(self) -> str:
        return self._pages[self.contents.currentRow()].name

    def turn_to(self, page: str) -> None:
        names = [path.name for path in self._pages]
        if page in names:
            self.contents.setCurrentRow(names.index(page))

    def _show(self, number: int) -> None:
        self.text.setSource(QUrl.fromLocalFile(self._pages[number]), QTextDocument.ResourceType.MarkdownResource)
        self.text.document().setDocumentMargin(14)
        for table in self.text.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(4)
                style.setBorderCollapse(True)
                style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                style.setBorderBrush(self.palette().mid())
                style.setTopMargin(6)
                style.setBottomMargin(10)
                table.setFormat(style)


def show_manual(over: QWidget, page: str) -> None:
    """As a child of `over`, so that it can be read beside a dialog."""
    if manual := over.findChild(Manual, options=Qt.FindChildOption.FindDirectChildrenOnly):
        manual.turn_to(page)
        manual.activateWindow()
    else:
        Manual(over, page).show()


def offer_manual(dialog: QDialog, page: str) -> None:
    QShortcut(QKeySequence("F1"), dialog, lambda: show_manual(dialog, page))
