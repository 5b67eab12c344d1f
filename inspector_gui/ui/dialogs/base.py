"""What the dialogs share. None blocks: each opens, and calls back."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QLineEdit,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from inspector_gui.common.errors import Refused
from inspector_gui.fleet.records import Place
from inspector_gui.ui.controls.dates import DateLine, OrderUnknown, ask_date_order
from inspector_gui.ui.controls.entry_grid import EntryGrid
from inspector_gui.ui.controls.record_fields import Unanswered
from inspector_gui.ui.controls.rows_model import Row
from inspector_gui.ui.controls.tables import RowsView
from inspector_gui.ui.manual import offer_manual
from inspector_gui.ui.session import Declined, MakeEdit, Session
from inspector_gui.ui.widgets import Item, Notice, column, confirm, holding, plain_label, styled

_MESSAGE_LINES = 5
_DOUBTS_SHOWN = 5
FRAME = QSize(30, 60)  # Left for the title bar and the edges of the screen.


class _Pane(QScrollArea):
    """Asks for the height that its contents need, up to `most`. Given less, it scrolls rather than squash them."""

    def __init__(self, contents: QWidget, most: int = 10_000) -> None:
        super().__init__(widgetResizable=True)
        self.contents, self._most = contents, most
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(styled(contents, "clear"))
        styled(self.viewport(), "clear")

    def needed(self, width: int) -> int:
        contents = self.contents
        height = contents.heightForWidth(width) if contents.hasHeightForWidth() else contents.sizeHint().height()
        return min(max(height, 0), self._most)

    def shortfall(self) -> int:
        """The height that it lacks to show everything without scrolling."""
        wrapped = self.needed(self.width()) if self.contents.hasHeightForWidth() else 0
        return max(wrapped, self.contents.minimumSizeHint().height()) - self.height()


class Dialog(QDialog):
    """A subclass lays itself out with `arrange`, and does its work in `submit`, which may raise `Refused`.

    The dialog grows with its contents and messages as far as the screen allows, and then scrolls.
    """

    manual_page = "records.md"

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.problem = Notice()
        self.buttons = QDialogButtonBox()
        self.submit_button = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.buttons.accepted.connect(self._try_to_submit)
        self.buttons.rejected.connect(self.reject)
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(QKeySequence(keys), self, self._try_to_submit)
        offer_manual(self, self.manual_page)

    def arrange(
        self, *items: Item, grow: Item = None, size: tuple[int, int] = (64, 0), message: QWidget | None = None
    ) -> None:
        """`size` is in characters and lines. `message` stays in view above the buttons, as refusals do."""
        body = column(*items, *([None] if grow is None else []), grow=grow)
        body.setSpacing(8)
        if isinstance(grow, QWidget):  # Or the body would scroll to give it the height that it merely prefers.
            grow.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
            grow.setMinimumHeight(max(grow.minimumHeight(), 5 * self.fontMetrics().height()))
        messages = column(*filter(None, (message, self.problem)))
        self.body = _Pane(holding(body))
        self._messages = _Pane(holding(messages), _MESSAGE_LINES * self.fontMetrics().height() + 16)
        self._messages.setFixedHeight(0)
        layout = column(self.body, self._messages, self.buttons, grow=self.body)
        layout.setSpacing(6)
        holding(layout, self, 12)
        self.submit_button.setDefault(True)  # Only now that it has a dialog to be the default of.
        self.size_to(*size)
        for pane in (self.body, self._messages):
            pane.contents.installEventFilter(self)

    def size_to(self, characters: int, lines: int = 0) -> None:
        """Within the screen. With no `lines`, as tall as its contents."""
        metrics, room, contents = self.fontMetrics(), self._room(), self.body.contents
        width = max(characters * metrics.averageCharWidth(), contents.minimumSizeHint().width() + 44)
        width = min(width, room.width())
        height = lines * metrics.height() or self.body.needed(width - 24) + self.buttons.sizeHint().height() + 36
        self._resize_on_screen(width, height)

    def _room(self) -> QSize:
        return self.screen().availableGeometry().size() - FRAME

    def _resize_on_screen(self, width: int, height: int) -> None:
        self.resize(width, min(height, self._room().height()))
        if self.isVisible():
            screen, frame = self.screen().availableGeometry(), self.frameGeometry()
            x = max(min(frame.x(), screen.right() - frame.width()), screen.left())
            y = max(min(frame.y(), screen.bottom() - frame.height()), screen.top())
            if (x, y) != (frame.x(), frame.y()):
                self.move(x, y)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest and self.isVisible():
            self._make_room()
        return False

    def _make_room(self) -> None:
        layout = self.layout()
        assert layout is not None
        self._messages.setFixedHeight(self._messages.needed(self._messages.width()))
        layout.activate()
        if (shortfall := self.body.shortfall()) > 0 and not self.isMaximized():
            self._resize_on_screen(self.width(), self.height() + shortfall)

    def _try_to_submit(self) -> None:
        self.problem.say("")
        self.spell_out_dates()
        try:
            self.submit()
        except OrderUnknown as refusal:
            self.show_refusal(refusal)
            ask_date_order(self, refusal.text, self._try_to_submit)
        except Refused as refusal:
            self.show_refusal(refusal)
            if isinstance(refusal, Unanswered):
                refusal.field.setFocus()

    def spell_out_dates(self) -> None:
        for line in self.findChildren(DateLine):
            line.spell_out()
        for grid in self.findChildren(EntryGrid):
            grid.spell_out_dates()

    def submit(self) -> None:
        raise NotImplementedError

    def show_refusal(self, refusal: Refused) -> None:
        self.problem.say(str(refusal), "info" if isinstance(refusal, Declined) else "problem")


def topmost(window: QWidget) -> QWidget:
    """The parent for a question: the dialog that is in front, if there is one."""
    front = QApplication.activeModalWidget()
    return front if isinstance(front, Dialog) else window


class EditDialog(Dialog):
    """Closes only once its edit is saved, so that nothing typed is lost to a refusal."""

    def __init__(self, parent: QWidget, session: Session, title: str, verb: str) -> None:
        super().__init__(parent, title, verb)
        self.session = session
        self.explained: Collection[Place] = ()  # Rows that the dialog itself shows becoming later.
        self._is_saving = False

    def make_edit(self) -> MakeEdit:
        """Read the widgets now. The function returned runs on the worker, and must not touch them."""
        raise NotImplementedError

    def doubts(self) -> list[str]:
        return []

    def submit(self) -> None:
        make_edit = self.make_edit()
        self.save_if_sure(make_edit, self.doubts())

    def save_if_sure(self, make_edit: MakeEdit, doubts: list[str]) -> None:
        if doubts:
            more = f"There are {len(doubts) - _DOUBTS_SHOWN:,} more such doubts. " * (len(doubts) > _DOUBTS_SHOWN)
            confirm(
                self,
                "\n\n".join([*doubts[:_DOUBTS_SHOWN], f"{more}Is this right?"]),
                "&Yes, save it",
                lambda: self._save(make_edit),
            )
        else:
            self._save(make_edit)

    def _save(self, make_edit: MakeEdit) -> None:
        if not self._is_saving:
            self._is_saving = True
            self.session.perform(make_edit, self.accept, self._not_saved, self.explained)

    def _not_saved(self, refusal: Refused) -> None:
        self._is_saving = False
        self.show_refusal(refusal)

    def reject(self) -> None:
        if self._is_saving:
            return
        if self.has_much_to_lose():
            confirm(self, "What you typed here has not been saved.", "&Discard it", super().reject)
        else:
            super().reject()

    def has_much_to_lose(self) -> bool:
        """Whether cancelling should ask first."""
        return False


def selected_in_full(view: RowsView[Row], words_of: Callable[[Row], str]) -> QLabel:
    """A label for beneath a table whose cells may be cut short."""
    label = plain_label()

    def follow() -> None:
        row = view.current_row()
        label.setText("" if row is None else words_of(row))
        label.setVisible(bool(label.text()))

    view.chosen.connect(follow)
    label.hide()
    return label


def reason_line(text: str = "") -> QLineEdit:
    line = QLineEdit(text, placeholderText="The reason is kept in the history")
    line.setAccessibleName("Reason")
    return line


class ReasonDialog(Dialog):
    def __init__(self, parent: QWidget, question: str, verb: str, then: Callable[[str], object]) -> None:
        super().__init__(parent, "Give a reason", verb)
        self.reason, self._then = reason_line(), then
        self.arrange(plain_label(question), self.reason)

    def submit(self) -> None:
        if not (reason := self.reason.text().strip()):
            raise Refused("A stored inspection is changed only with a reason.")
        self.accept()
        self._then(reason)
