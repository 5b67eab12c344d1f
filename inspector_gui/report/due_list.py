"""The due list: counts, then every row, then the totals that the rows rest on."""

from inspector_gui.common import words
from inspector_gui.planning.schedule import DueRow, Schedule
from inspector_gui.report import cells
from inspector_gui.report.options import ReportOptions
from inspector_gui.report.pager import QUIET, Pager
from inspector_gui.report.tables import Cell, Column, Row, add_table

_COLUMNS = (
    Column("Status"),
    Column("Aircraft"),
    Column("Component", grows=True),
    Column("Programme", grows=True),
    Column("Due at", right=True),
    Column("Remaining", right=True),
    Column("Forecast", right=True),
    Column("Set by"),
    Column("Risk", right=True),
)
_KEY = (
    "Due points are the aircraft's totals, rounded down; whichever comes first applies. Forecast dates assume the "
    "daily use shown. Risk is the chance of the programme's event between the last inspection and the due point, and "
    "is blank where the method states none."
)


def lay_out(pager: Pager, schedule: Schedule, options: ReportOptions) -> None:
    rows, by_aircraft = options.rows_of(schedule), options.order == "aircraft"
    pager.begin()
    pager.tiles(cells.status_tiles(schedule, rows))
    if not rows:
        cells.say_nothing_to_list(pager, schedule)
        return
    bands = {name: cells.aircraft_words(book) if by_aircraft else "" for name, book in schedule.logbooks.items()}
    if by_aircraft:
        rows.sort(key=lambda row: row.aircraft)
    add_table(pager, _COLUMNS, [_row(schedule, row, bands[row.aircraft]) for row in rows])
    pager.paragraph(_KEY, QUIET)
    add_totals(pager, schedule, rows)


def _row(schedule: Schedule, row: DueRow, band: str) -> Row:
    remarks, notes = cells.remarks_and_notes(row)
    figures = [row.at_most(row.remaining_text), row.at_most(words.day(row.forecast_date)), row.set_by_text]
    if row.status == "action" and row.governing is not None:
        # A date in the columns would read as leave to fly until then.
        limit = f"Its {row.set_by_text} limit: {' or '.join(row.all_due_texts)}"
        remarks = [*remarks, cells.joined(limit, figures[0] and f"{figures[0]} remaining", figures[1]) + "."]
        figures = ["", "", ""]
    shown: tuple[Cell, ...] = (
        cells.status_cell(row),
        row.aircraft,
        row.title,
        row.place.programme_words or schedule.programmes[row.programme].settings.reference,
        cells.due_cell(row),
        *figures,
        words.percent(row.risk),
    )
    return Row(shown, row.status, remarks, notes, group=band)


def add_totals(pager: Pager, schedule: Schedule, rows: list[DueRow]) -> None:
    figures = ("Hours", "Cycles", "Totals of", "Hours a day", "Cycles a day")
    columns = [Column("Aircraft"), Column("Type", grows=True), *(Column(title, right=True) for title in figures)]
    table = []
    for name in sorted({row.aircraft for row in rows}):
        book = schedule.logbooks[name]
        totals = [words.usage(book.totals[clock], clock) for clock in ("hours", "cycles")]
        daily = [words.figure(book.per_day[clock], 3) for clock in ("hours", "cycles")]
        table.append(Row((name, book.aircraft.type, *totals, words.day(book.as_of), *daily), notes=book.warnings))
    pager.heading("Aircraft totals", keep=min(len(table) + 1, 20) * 15.5)
    add_table(pager, columns, table)
    own = {f"{name}: {warning}" for name, book in schedule.logbooks.items() for warning in book.warnings}
    pager.bullets(warning for warning in schedule.warnings if warning not in own)
