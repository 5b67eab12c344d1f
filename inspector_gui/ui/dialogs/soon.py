"""Choosing how far ahead a row counts as due soon."""

from PySide6.QtWidgets import QSpinBox, QWidget

from inspector_gui.ui.dialogs.base import Dialog
from inspector_gui.ui.session import Session
from inspector_gui.ui.widgets import named, plain_label


class SoonDialog(Dialog):
    manual_page = "due-list.md"

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Due soon", "Save")
        self._session = session
        self.days = named(QSpinBox(maximum=3650, suffix=" days"), "Days ahead")
        self.days.setValue(session.options.soon)
        self.arrange(plain_label("A row is due soon if it is forecast within:"), self.days, size=(48, 0))
        self.days.selectAll()

    def submit(self) -> None:
        self.days.interpretText()
        self._session.set_soon(self.days.value())
        self.accept()
