"""The menus and the tool bar, as one table."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QPushButton, QWidget

from inspector_gui.ui.theme import THEMES, apply_theme, chosen_theme
from inspector_gui.ui.widgets import button, holding, literal, row

# What an entry needs before it can be used. Each level includes those before it.
NOTHING, A_FLEET, A_WRITABLE_FLEET = range(3)


class Entry(NamedTuple):
    """`task` names a method: of the window if the entry needs nothing, and otherwise of `Tasks`."""

    text: str
    task: str
    needs: int = A_WRITABLE_FLEET
    shortcut: str = ""
    arguments: tuple[object, ...] = ()


class PageEntry(NamedTuple):
    text: str
    icon: str
    shortcut: str

    @property
    def title(self) -> str:
        return self.text.replace("&", "")


PAGE_ENTRIES = (  # In the order of `workspace.PAGES`.
    PageEntry("&Fleet", "fleet", "Ctrl+2"),
    PageEntry("&Due list", "list", "Ctrl+1"),
    PageEntry("&Programmes", "book", "Ctrl+3"),
    PageEntry("&Outlook", "calendar", "Ctrl+4"),
    PageEntry("&Studies", "chart", "Ctrl+5"),
    PageEntry("&History", "history", "Ctrl+6"),
)
_RECENT, _EXPORT, _THEME = "Open &recent", "&Export", "&Colours"
_OTHER_RECORDS = "Other recor&ds"
_MENUS: dict[str, tuple[Entry | str | None, ...]] = {
    "&File": (
        Entry("&New fleet…", "new_fleet", NOTHING, "Ctrl+N"),
        Entry("&Open…", "choose_fleet", NOTHING, "Ctrl+O"),
        _RECENT,
        Entry("Open the &demonstration", "open_demo", NOTHING),
        Entry("&Close", "close_fleet", NOTHING, "Ctrl+W"),
        None,
        Entry("&Import…", "import_tables", NOTHING, "Ctrl+I"),
        _EXPORT,
        Entry("Re&ports and printing…", "report", A_FLEET, "Ctrl+P"),
        Entry("Print a &work pack…", "report", A_FLEET, "Ctrl+Shift+P", ("work-pack",)),
        None,
        Entry("Restore a &backup…", "restore"),
        None,
        Entry("&Quit", "close", NOTHING, "Ctrl+Q"),
    ),
    "&Edit": (
        Entry("&Undo", "undo", shortcut="Ctrl+Z"),
        Entry("&Redo", "redo", shortcut="Ctrl+Y; Ctrl+Shift+Z"),
        None,
        Entry("&Search", "search", A_FLEET, "Ctrl+F"),
        Entry("Import &pasted cells…", "import_pasted", NOTHING, "Ctrl+Shift+V"),
    ),
    "F&leet": (
        Entry("&Record inspection…", "record", shortcut="Ctrl+R"),
        Entry("Record a &work pack…", "record_work_pack", shortcut="Ctrl+Shift+R"),
        Entry("&Update hours…", "update_hours", shortcut="Ctrl+U"),
        _OTHER_RECORDS,
        None,
        Entry("Remo&ve a part…", "remove_part"),
        Entry("&Fit a part…", "fit_part"),
        Entry("&Move a part…", "move_part"),
        None,
        Entry("Add an &aircraft…", "add_aircraft"),
        Entry("Add a &component…", "add_component"),
        Entry("Add an en&gine…", "add_assembly"),
        Entry("Cop&y an aircraft's components…", "copy_components"),
        Entry("Ent&er what was not known…", "enter_papers"),
        Entry("Re&tire an aircraft…", "retire_aircraft"),
        None,
        Entry("&New programme…", "new_programme"),
        Entry("C&hange the programme…", "change_programme"),
        Entry("A&pply a programme to aircraft…", "apply_programme"),
        None,
        Entry("Counter&s…", "edit_counters"),
        Entry("&Operator's name…", "name_operator"),
    ),
    "&Studies": (),
    "&View": (
        *(Entry(page.text, "show_page", A_FLEET, page.shortcut, (at,)) for at, page in enumerate(PAGE_ENTRIES)),
        Entry("History of &this component", "component_history", A_FLEET, "Ctrl+H"),
        None,
        Entry("Due list col&umns", "choose_columns", A_FLEET),
        Entry("Due soon &means…", "choose_soon", A_FLEET),
        Entry("D&ate order…", "choose_date_order", A_FLEET),
        Entry("Plan a&gain", "plan_again", A_FLEET, "F5"),
        _THEME,
    ),
    "&Help": (Entry("&Manual", "show_manual", NOTHING, "F1"), Entry("&About", "show_about", NOTHING)),
    _OTHER_RECORDS: (
        Entry("Add a &remark…", "add_note"),
        Entry("Record an &extension…", "extend"),
        Entry("Record an &overhaul…", "record_overhaul"),
        Entry("Record a &shop visit…", "record_shop_visit"),
        Entry("Mark as &not applicable…", "mark_not_applicable"),
    ),
    _EXPORT: (
        Entry("Due list as &PDF…", "report", A_FLEET),
        Entry("Due list as &CSV…", "export_due_list", A_FLEET, "Ctrl+E", ("csv",)),
        Entry("Due list as CSV with &semicolons…", "export_due_list", A_FLEET, "", ("csv-semicolon",)),
        Entry("Due list as an E&xcel workbook…", "export_due_list", A_FLEET, "", ("xlsx",)),
        Entry("Due list as a ca&lendar…", "export_due_list", A_FLEET, "", ("ics",)),
        None,
        Entry("Status s&heet…", "export_status_sheet", A_FLEET),
        Entry("All the fleet's &tables…", "export_tables", A_FLEET),
        Entry("A template to &fill in…", "save_template", A_FLEET),
    ),
}


class Menus:
    def __init__(self, window: QMainWindow, perform: Callable[[Entry], None]) -> None:
        self._perform = perform
        self._actions: list[tuple[Entry, QAction]] = []
        self._menus = {title: QMenu(title, window) for title in (*_MENUS, _RECENT, _THEME)}
        self.recent = self._menus[_RECENT]
        for title, entries in _MENUS.items():
            if title not in (_EXPORT, _OTHER_RECORDS):
                window.menuBar().addMenu(self._menus[title])
            for entry in entries:
                self._add(self._menus[title], entry)
        self._add_themes()

    def _add(self, menu: QMenu, entry: Entry | str | None) -> None:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, str):
            menu.addMenu(self._menus[entry])
        else:
            action = menu.addAction(entry.text)
            action.setShortcuts(QKeySequence.listFromString(entry.shortcut))
            action.triggered.connect(lambda: self._perform(entry))
            self._actions.append((entry, action))

    def _add_themes(self) -> None:
        group = QActionGroup(self._menus[_THEME])
        for theme, text in THEMES.items():
            action = group.addAction(self._menus[_THEME].addAction(text, partial(apply_theme, theme)))
            action.setCheckable(True)
            action.setChecked(theme == chosen_theme())

    def tool_bar(self) -> QWidget:
        """New buttons for the daily tasks, to stand at the head of every page."""
        printing = button("Print", lambda: None, "Reports, work packs and exports", icon="print", look="menu")
        menu = QMenu(printing)
        # Actions of its own: PySide would destroy shared ones with this menu, when the fleet is closed.
        reports = [it for it in _MENUS["&File"] if isinstance(it, Entry) and it.task == "report"]
        for entry in (*reports, None, *_MENUS[_EXPORT]):
            if isinstance(entry, Entry):
                menu.addAction(f"{entry.text}\t{entry.shortcut}", partial(self._perform, entry))
            else:
                menu.addSeparator()
        printing.setMenu(menu)
        tools = row(
            self._tool("undo", "", "undo", "quiet"),
            self._tool("redo", "", "redo", "quiet"),
            self._tool("record", "Record inspection", "record", "primary"),
            self._tool("update_hours", "Update hours", "timer"),
            self._tool("import_tables", "Import", "import"),
            printing,
        )
        return holding(tools)

    def _tool(self, task: str, text: str, icon: str, look: str = "") -> QPushButton:
        action = self.action(task)
        help = f"{text or task.capitalize()} ({action.shortcut().toString()})"
        tool = button(text, action.trigger, help, icon=icon, look=look)
        tool.setEnabled(action.isEnabled())
        action.enabledChanged.connect(tool.setEnabled)
        return tool

    def action(self, task: str) -> QAction:
        return next(action for entry, action in self._actions if entry.task == task)

    def list_studies(self, titles: dict[str, str]) -> None:
        menu = self._menus["&Studies"]
        if menu.isEmpty():
            for key, title in titles.items():
                self._add(menu, Entry(literal(title), "study", A_FLEET, "", (key,)))

    def allow(self, level: int, undo: str = "", redo: str = "") -> None:
        for entry, action in self._actions:
            action.setEnabled(entry.needs <= level)
        self._menus["&Studies"].setEnabled(level >= A_FLEET)
        for task, verb, label in (("undo", "&Undo", undo), ("redo", "&Redo", redo)):
            self.action(task).setEnabled(bool(label))
            self.action(task).setText(f"{verb}: {literal(' '.join(label.split())[:60])}" if label else verb)
