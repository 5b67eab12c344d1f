"""What an empty fleet shows in place of its list: the two ways to fill it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from inspector_gui.common import words
from inspector_gui.fleet.snapshot import Fleet
from inspector_gui.ui.controls.tiles import choice_tile, drop_tile
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.widgets import column, hint, holding, row

_STEPS = {
    "add_aircraft": ("fleet", "1. Add an aircraft…", "With its totals and daily use."),
    "new_programme": ("book", "2. Set up a programme…", "A directive, a life limit or a wear check."),
    "apply_programme": ("list", "3. Apply it…", "Name the parts that it covers."),
}


def next_step(fleet: Fleet) -> str:
    """For a fleet with no component in service."""
    if not (fleet.aircraft.groups or fleet.programmes.groups):
        return "Or build the fleet yourself, in three steps:"
    held = f"{len(fleet.aircraft):,} aircraft and {words.counted(len(fleet.programmes), 'programme')}"
    step = "apply a programme to aircraft" if fleet.programmes.groups else "set up a programme"
    step = step if fleet.aircraft.groups else "add an aircraft"
    return f"The fleet has {held}, but no component in service. Next, {step}."


class FirstSteps(QWidget):
    def __init__(self, page: Page) -> None:
        super().__init__()
        self.advice = hint()
        self.advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._drop = drop_tile(page.doing("import_tables"))
        steps = row(*(choice_tile(*texts, page.doing(task)) for task, texts in _STEPS.items()))
        for at in range(len(_STEPS)):
            steps.setStretch(at, 1)
        content = column(self._drop, self.advice, steps)
        content.setSpacing(14)
        middle = holding(content)
        middle.setMaximumWidth(112 * self.fontMetrics().averageCharWidth())
        centred = row(None, middle, None)
        centred.setStretch(1, 100)
        holding(column(None, centred, None), self)
        self.setEnabled(page.session.is_writable)
        self.setFocusProxy(self._drop)
        # For a moment it is shown beside what it replaces, and the window would grow to hold both.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.hide()

    def follow(self, fleet: Fleet, is_wanted: bool) -> None:
        self.advice.setText(next_step(fleet) if is_wanted else "")
        self.setVisible(is_wanted)
