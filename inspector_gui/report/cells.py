"""Cells and phrases that several reports share."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date

from inspector_gui.common import words
from inspector_gui.fleet.records import USAGE_CLOCKS, Inspection, Place
from inspector_gui.fleet.settings import Settings
from inspector_gui.planning.schedule import STATUS_WORDS, DueRow, Schedule, Subject, count_words
from inspector_gui.report.pager import BODY, QUIET, STRONG, Pager, Tile
from inspector_gui.report.tables import Run
from inspector_gui.rules import lives
from inspector_gui.rules.credit import Mark, finding_of
from inspector_gui.rules.logbook import Logbook
from inspector_gui.rules.stays import Stay

_URGENT = ("action", "overdue")


def stacked(main: str, *more: str) -> list[Run]:
    return [(main, BODY), *((text, QUIET) for text in more if text)]


def joined(*texts: str) -> str:
    return " · ".join(filter(None, texts))


def status_cell(row: DueRow) -> list[Run]:
    return [(row.status_text, STRONG if row.status in _URGENT else BODY)]


def due_cell(row: DueRow) -> list[Run]:
    """The governing due point, with those on other clocks under it."""
    if row.status == "action":
        return [("Now", STRONG)]
    main, *others = row.all_due_texts or [""]
    return stacked(row.at_most(main), *(f"or {text}" for text in others))


def serial_words(row: DueRow) -> str:
    return f"S/N {row.serial}" if row.serial else ""


def part_words(stay: Stay) -> str:
    part = stay.part
    return joined(part.serial and f"S/N {part.serial}", part.part_number and f"P/N {part.part_number}")


def reference_words(settings: Settings) -> str:
    return joined(
        settings.reference,
        settings.revision and f"rev. {settings.revision}",
        f"ATA {settings.ata}" * settings.ata[:1].isdigit(),
    )


def known(age: float | None, clock: str) -> str:
    return words.usage(math.inf if age is None else age, clock)


def clocks_of(stay: Stay) -> list[str]:
    """The clocks of use that its aircraft keeps, leaving out counters that no record of the part gives."""
    named = [name for row in (*stay.records, *stay.fittings) for name, _ in row.counters]
    kept = (clock for clock, total in stay.logbook.totals.items() if total is not None)
    return [clock for clock in kept if clock in USAGE_CLOCKS or any(name.endswith(clock) for name in named)]


def ages_words(stay: Stay, today: date, overhauls: Sequence[Mark] = ()) -> list[str]:
    """Since new, or since `overhauls`."""
    return [known(lives.age_since(overhauls, stay, clock, today), clock) for clock in clocks_of(stay)]


def record_day(record: Inspection) -> str:
    return "by " * bool(record.date_is) + words.day(record.date)


def remarks_and_notes(row: DueRow) -> tuple[Sequence[str], Sequence[str]]:
    """Why a part needs action stays beside it; other notes may go to the foot of the page."""
    count = row.status == "action"
    return row.notes[:count], row.notes[count:]


def totals_words(logbook: Logbook) -> str:
    """Each total with its own date, where they differ."""
    by_date: dict[date | None, list[str]] = {}
    for clock, total in logbook.totals.items():
        if total is not None:
            by_date.setdefault(logbook.dates[clock], []).append(words.usage(total, clock))
    dated = (", ".join(totals) + (f" on {words.day(on)}" if on else ", undated") for on, totals in by_date.items())
    return "; ".join(dated) or "no totals recorded"


def aircraft_words(logbook: Logbook) -> str:
    return joined(logbook.aircraft.registration, logbook.aircraft.type, totals_words(logbook))


def value_words(value: float | None, settings: Settings) -> str:
    """A reading exactly as it was entered."""
    return "" if value is None else f"{value:,.10g} {settings.measure_unit}".strip()


def result_words(record: Inspection, settings: Settings) -> str:
    return f"{finding_words(record, settings)} {value_words(record.value, settings)}".strip()


def finding_words(record: Inspection, settings: Settings) -> str:
    """A blank finding counts as clear, but is never printed as one."""
    finding = finding_of(record, settings.measures)
    if finding == "clear" and not record.finding and record.value is None:
        return "no finding entered"
    return "" if finding == "reading" else finding


def inspector_words(record: Inspection) -> str:
    return joined(record.inspector, record.licence)


def status_tiles(schedule: Schedule, rows: Iterable[DueRow]) -> list[Tile]:
    counts = Counter(row.status for row in rows)
    soon = schedule.options.soon
    return [
        Tile(f"{counts[it]:,}", count_words(it, counts[it], soon), it)
        for it in STATUS_WORDS
        if counts[it] or it != "not-applicable"
    ]


def say_nothing_to_list(pager: Pager, schedule: Schedule) -> None:
    empty = "The fleet has no components in service. Add or import them, and print this again."
    pager.paragraph("No component in service is among those chosen." if schedule.rows else empty)


def subjects_by_place(schedule: Schedule, aircraft: Iterable[str]) -> dict[Place, Subject]:
    groups = (plan.subjects.get(name, ()) for name in set(aircraft) for plan in schedule.programmes.values())
    return {subject.place: subject for group in groups for subject in group}
