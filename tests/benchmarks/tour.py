"""Pictures of every page and dialog, several to a sheet, for looking over. It lists any that outgrow the screen.

xvfb-run -a -s "-screen 0 1366x768x24" python -m tests.benchmarks.tour FOLDER demo|empty|FLEET_FILE [light] [dark]
"""

import os
import shutil
import sys
import tempfile
import time
from datetime import date
from pathlib import Path

from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QApplication, QDialog

from inspector_gui.common import error_log
from inspector_gui.demo import demo_edit
from inspector_gui.fleet.attachments import NewFile, attach
from inspector_gui.fleet.operations import save_programme
from inspector_gui.fleet.papers import Papers
from inspector_gui.fleet.records import Place
from inspector_gui.fleet.snapshot import Edit
from inspector_gui.planning.entries import stay_at
from inspector_gui.store.fleet_file import FleetFile
from inspector_gui.ui import application
from inspector_gui.ui.attachments.offered import png_of
from inspector_gui.ui.attachments.viewer import Viewer
from inspector_gui.ui.dialogs.carried import CarriedPartsDialog
from inspector_gui.ui.dialogs.earlier_work import EarlierWorkDialog
from inspector_gui.ui.dialogs.effective_totals import EffectiveTotalsDialog
from inspector_gui.ui.dialogs.places import ApplyProgrammeDialog
from inspector_gui.ui.dialogs.results import ResultsDialog
from inspector_gui.ui.dialogs.tolerance import ToleranceDialog
from inspector_gui.ui.pages.due import DuePage
from inspector_gui.ui.theme import apply_theme
from inspector_gui.ui.workspace import PAGES
from tests.ui.driver import delete_closed_widgets, is_idle

_DIALOGS = """record record_work_pack update_hours add_note extend record_overhaul record_shop_visit mark_not_applicable
remove_part fit_part move_part add_aircraft add_component copy_components enter_papers retire_aircraft new_programme
change_programme apply_programme edit_counters name_operator choose_soon choose_date_order restore report show_manual
add_assembly show_about"""
_SHEET = """Reg: XX-NEW,TTAF: 9000,Cycles: 10000,As of: {today}
Description,S/N,Interval,Last done date,Last done hours,Next due hours
Borescope,,400 FH / 12 MO,{today},8800,9100
LH ENGINE S/N 41 TSN 5200 CSN 6100
Engine overhaul,,3600 FH,,3000,6600
Hot section,,1800 FH or at engine change,,4000,
"""
_GAP, _QUIET_SECONDS = 8, 0.25


def settle(window):
    last_busy = time.monotonic()
    while time.monotonic() < last_busy + _QUIET_SECONDS:
        QApplication.processEvents()
        time.sleep(0.005)
        if not is_idle(window):
            last_busy = time.monotonic()
    delete_closed_widgets()


def later_steps(workspace):
    """Openers for the dialogs that only another dialog, or an edit, leads to."""
    session, schedule = workspace.session, workspace.session.current
    if not schedule.rows:
        return {}
    places, fleet = [row.place for row in schedule.rows[:8]], session.fleet
    stays = [stay_at(schedule, row.place) for row in schedule.rows[:500]]
    carried = [stay for stay in stays if stay.parent][:3] or stays[:3]
    refitted = [Place.of(stay.rows[0]) for stay in stays if stay.number][:1]
    routine = next(it for it in fleet.programmes.in_order() if it.settings.is_routine)
    dated = routine.settings.with_values(tolerance=None, effective_on=date.today())
    aircraft = sorted({place.aircraft for place in places})
    photo = QImage(1200, 800, QImage.Format.Format_RGB32)
    photo.fill(QColor("slategray"))

    def papers():
        dialog = ApplyProgrammeDialog(workspace, session, routine.name)
        dialog.open()
        dialog.ask_about([Papers(place._replace(programme=routine.name)) for place in places])

    def viewer():
        record = fleet.inspections_at(places[0])[0]
        files = [NewFile("crack.png", png_of(photo))]
        session.perform(lambda it: attach(it, record, files), lambda: show(session.fleet.attachments.of(record.id)))

    def show(attachments):
        Viewer(workspace, session, attachments, attachments[0]).open()

    longer = routine.settings.with_values(repeat={it: 2 * size for it, size in routine.settings.repeat.sizes.items()})
    return {
        "results": lambda: ResultsDialog(workspace, session, schedule, places, places).open(),
        "tolerance": lambda: ToleranceDialog(workspace, session, routine).open(),
        "carried": lambda: CarriedPartsDialog(workspace, session, schedule, carried).open(),
        "earlier_work": lambda: refitted and EarlierWorkDialog(workspace, session, schedule, refitted).open(),
        "papers": papers,
        "effective_totals": lambda: EffectiveTotalsDialog(workspace, session, schedule, dated, aircraft).open(),
        "viewer": viewer,
        "guard": lambda: session.perform(lambda it: save_programme(it, routine, longer), on_refusal=lambda _: None),
    }


def pictures(window, sheet):
    """A name, and the widget to be pictured."""
    workspace = window.workspace
    for kind, name in PAGES.items():
        workspace.show_page(kind)
        yield name, window
    for registration in sorted(workspace.session.fleet.components.groups)[-1:]:
        workspace.show_aircraft(registration)
        yield "Aircraft", window
    workspace.show_page(DuePage)
    openers = {task: window.menus.action(task).trigger for task in _DIALOGS.split()}
    openers["import"] = lambda: window.import_tables([sheet])
    for name, open_it in (openers | later_steps(workspace)).items():
        settle(window)
        open_it()
        settle(window)
        for dialog in [it for it in QApplication.topLevelWidgets() if isinstance(it, QDialog) and it.isVisible()]:
            yield name, dialog
            QDialog.reject(dialog)


def sheets_of(images, width, height):
    """In rows, the tallest first."""
    sheets, x, y, tallest = [], 0, height, 0
    for image in sorted(images, key=lambda it: -it.height()):
        if x + image.width() > width:
            x, y, tallest = 0, y + tallest + _GAP, 0
        if y + image.height() > height:
            sheets.append(QImage(width, height, QImage.Format.Format_RGB32))
            sheets[-1].fill(QColor("gray"))
            x, y, tallest = 0, 0, 0
        with QPainter(sheets[-1]) as painter:
            painter.drawImage(x, y, image)
        x, tallest = x + image.width() + _GAP, max(tallest, image.height())
    return sheets


def main(folder, fleet, *themes):
    with tempfile.TemporaryDirectory() as temporary:
        os.environ |= {f"XDG_{kind}_HOME": temporary for kind in ("CONFIG", "DATA", "STATE")}
        path, sheet = Path(temporary, "north.fleet"), Path(temporary, "status.csv")
        sheet.write_text(_SHEET.format(today=date.today()), encoding="utf-8")
        if fleet in ("demo", "empty"):
            FleetFile.create(path, demo_edit(date.today()) if fleet == "demo" else Edit("Create", ())).close()
        else:
            shutil.copy(fleet, path)
        window = application.start()
        screen = window.screen().size()
        window.showNormal()
        window.resize(screen.width(), screen.height() - 28)  # Less a title bar.
        window.open_fleet(path)
        settle(window)
        Path(folder).mkdir(parents=True, exist_ok=True)
        for theme in themes or ("light", "dark"):
            apply_theme(theme)
            images, stem = [], f"{Path(fleet).stem}-{screen.width()}-{theme}"
            for name, widget in pictures(window, sheet):
                settle(window)
                if widget.size().expandedTo(screen) != screen:
                    print(f"{stem}: {name} is {widget.width()} by {widget.height()}")
                images.append(widget.grab().toImage())
                images[-1].save(f"{folder}/{stem}-{name}.png")
            for number, image in enumerate(sheets_of(images, 2 * screen.width() + _GAP, 2 * screen.height()), 1):
                image.save(f"{folder}/sheet-{stem}-{number}.png")
        window.close()
        if error_log.path().exists():
            sys.exit(error_log.path().read_text())


if __name__ == "__main__":
    main(*sys.argv[1:])
