"""What a right-click offers for one component, wherever it is listed."""

from PySide6.QtWidgets import QMenu

from inspector_gui.fleet.records import Place
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.pages.verdicts import lacks_papers

PART_DEEDS = {"Remo&ve the part…": "remove_part", "&Fit a part…": "fit_part", "&Move the part…": "move_part"}
SHOP_DEEDS = {"Record an &overhaul…": "record_overhaul", "Record a &shop visit…": "record_shop_visit"}


def add_row_deeds(menu: QMenu, page: Page, place: Place) -> None:
    """The tasks act on the page's selected place, which this must be."""
    settings = page.session.fleet.settings(place.programme)
    recording = {"&Record inspection…\tCtrl+R": "record", "Add a remar&k…": "add_note"}
    extending = {"&Extend…": "extend"} if settings and (settings.tolerance or settings.is_routine) else {}
    found = page.shown_schedule and page.shown_schedule.look_up(place)
    entering = {"En&ter what was not known…": "enter_papers"} if found and lacks_papers(found[0]) else {}
    recording |= {"Record its re&pair…": "record_repair"} if found and found[0].find else {}
    page.add_edits(menu, recording | extending | entering | {"Mark as &not applicable…": "mark_not_applicable"})
    page.add_edits(menu, PART_DEEDS | SHOP_DEEDS)
    menu.addSeparator()
    menu.addAction("Print its &dossier…", page.doing("report_dossier"))
    menu.addAction("Print the part's h&istory…", page.doing("report_part_history"))
    menu.addAction("&History\tCtrl+H", page.doing("component_history"))
