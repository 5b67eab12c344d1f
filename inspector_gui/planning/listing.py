"""Which due rows the user has asked to see."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.progress import checkpoint
from inspector_gui.fleet.settings import Settings
from inspector_gui.planning.schedule import STATUS_WORDS, DueRow, Schedule


class DueFilter(NamedTuple):
    """Whatever is blank lets every row through."""

    statuses: frozenset[str] = frozenset()
    search: str = ""
    aircraft: str = ""
    programme: str = ""

    def __str__(self) -> str:
        statuses = words.listed([word for status, word in STATUS_WORDS.items() if status in self.statuses], "or")
        matching = f'matching "{self.search.strip()}"' if self.search.strip() else ""
        return ", ".join(filter(None, (self.aircraft, self.programme, statuses, matching)))


class Listing(NamedTuple):
    rows: Sequence[DueRow]  # The most urgent first.
    counts: Counter[str]  # By status, of the rows that pass all but the choice of statuses.


def listing(schedule: Schedule, wanted: DueFilter) -> Listing:
    rows = schedule.rows
    if wanted.aircraft:
        rows = [row for row in rows if row.aircraft == wanted.aircraft]
    if wanted.programme:
        rows = [row for row in rows if row.programme == wanted.programme]
    if wanted.search.strip():
        rows = _searched(schedule, rows, wanted.search)
    counts = schedule.counts if rows is schedule.rows else Counter(row.status for row in rows)
    return Listing([row for row in rows if row.status in wanted.statuses] if wanted.statuses else rows, counts)


def _plain(text: str) -> str:
    """Papers differ in where they put the dashes of a number."""
    return text.casefold().replace("-", "")


def search_words(search: str) -> list[str]:
    return _plain(search).split()


def papers_of(settings: Settings) -> str:
    """The text in which a search finds a programme."""
    return _plain(f"{settings.name} {settings.reference} {settings.ata} {settings.description}")


def _searched(schedule: Schedule, rows: list[DueRow], search: str) -> list[DueRow]:
    """The rows that hold every word, in their names and numbers or in their programme's references."""
    papers = {name: papers_of(plan.settings) for name, plan in schedule.programmes.items()}
    for word in search_words(search):
        checkpoint()
        named = {name for name, text in papers.items() if word in text}
        rows = [
            row
            for row in rows
            if row.programme in named
            or word
            in _plain(f"{row.aircraft} {row.component} {row.position} {row.serial} {row.part_number} {row.task_number}")
        ]
    return rows
