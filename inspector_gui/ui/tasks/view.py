"""Tasks that change what is shown."""

from inspector_gui.fleet.records import Place
from inspector_gui.ui.dialogs.soon import SoonDialog
from inspector_gui.ui.pages.due import DuePage
from inspector_gui.ui.pages.history import HistoryPage
from inspector_gui.ui.pages.programmes import ProgrammesPage
from inspector_gui.ui.tasks.context import Context


class ViewTasks(Context):
    def show_page(self, number: int) -> None:
        self._workspace.show_page_number(number)

    def search(self) -> None:
        page = self._workspace.current_page
        box = (
            page.search if isinstance(page, HistoryPage | ProgrammesPage) else self._workspace.show_page(DuePage).search
        )
        box.setFocus()
        box.selectAll()

    def choose_columns(self) -> None:
        self._workspace.show_page(DuePage).choose_columns()

    def choose_soon(self) -> None:
        SoonDialog(self._workspace, self.session).open()

    def plan_again(self) -> None:
        self.session.replan()

    def study(self, key: str) -> None:
        self._workspace.show_study(key, self._programme())

    def component_history(self) -> None:
        self._with_schedule(lambda it: self._show_history(self._place(it)))

    def _show_history(self, place: Place | None) -> None:
        self._workspace.show_page(HistoryPage).follow(place)
