"""What a programme's settings come to, for the form that edits them."""

import math
from collections import Counter
from operator import attrgetter
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.charts import Chart
from inspector_gui.core.numerics import TooLittleEvidence
from inspector_gui.fleet.papers import SINCE_NEW, Papers, component_of
from inspector_gui.fleet.records import Moment, Place, Programme, Record, Usage, new_id, with_values
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.snapshot import Fleet, added
from inspector_gui.fleet.tables import OF_A_PROGRAMME
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.models import SHORTEST_INTERVAL, Advice
from inspector_gui.planning.planner import plan
from inspector_gui.planning.schedule import STATUS_WORDS, DueRow, ProgrammePlan, Schedule

_NEW_PART = History("a new part")
_SUPPOSED = "A supposed part"
_NOT_APPLIED = "It is on no aircraft yet, so this supposes {}. When you apply it, you are asked about the real parts."
_AS_OLD_AS_THE_AIRCRAFT = "a part that came with each, and was never inspected"
_JUST_FITTED = "a new part, fitted to each at its latest totals"


class AircraftDue(NamedTuple):
    """An aircraft's most urgent row under the programme."""

    row: DueRow
    was: str  # The row's due point under the stored settings, if that differs.

    @property
    def remark(self) -> str:
        return ": ".join(filter(None, ("" if self.row.component == _SUPPOSED else self.row.component, self.row.note)))


class Preview(NamedTuple):
    paragraphs: list[str]  # What the model says.
    charts: list[Chart]
    due: list[AircraftDue]
    assumption: str  # What `due` shows.


def preview(schedule: Schedule, name: str, stored: ProgrammePlan | None = None) -> Preview:
    """Of one programme, in a schedule that was planned with its new settings. `stored` is its plan with the old."""
    programme = schedule.programmes[name]
    caption, settings = _in_the_fleet(programme), programme.settings
    if not (caption or settings.clocks or settings.at):  # A column of OK would be a claim about nothing.
        return Preview(*_of_the_model(programme), [], "")
    if not caption and (supposed := _with_supposed_parts(schedule, settings)).components.groups:
        part = _AS_OLD_AS_THE_AIRCRAFT if _bears_on_old_parts(settings) else _JUST_FITTED
        rows, caption = plan(supposed, schedule.options).programmes[name].rows, _NOT_APPLIED.format(part)
    else:
        rows = programme.rows
    worst = (min(own, key=attrgetter("urgency")) for _, own in sorted(rows.items()) if own)
    return Preview(*_of_the_model(programme), [AircraftDue(row, _due_before(row, stored)) for row in worst], caption)


def _bears_on_old_parts(settings: Settings) -> bool:
    """Under a plain repeat or a model, an old part that was never inspected would only be overdue."""
    return bool(settings.limits_given & {"first", "grace", "retire", "retire_grace"})


def _with_supposed_parts(schedule: Schedule, settings: Settings) -> Fleet:
    """A fleet of this programme alone, with every aircraft's totals. It is much quicker to plan than the whole."""
    fleet, name = schedule.fleet, settings.name
    books = {registration: book for registration, book in schedule.logbooks.items() if not book.is_retired}
    records: list[Record] = [*fleet.counters, Programme(new_id(), settings)]
    records += [row for table in OF_A_PROGRAMME for row in fleet.table(table).of(name)]
    for registration, book in books.items():
        records.append(book.aircraft._replace(retired_on=None))
        records += [
            with_values(Usage(new_id(), registration, on), {clock: total})
            for clock, points in book.recorded.items()
            for on, total in points
        ]
        latest = Moment.at(book.as_of, {clock: it for clock, it in book.totals.items() if clock not in book.factors})
        fitted = SINCE_NEW if _bears_on_old_parts(settings) else latest
        records.append(component_of(Papers(Place(registration, _SUPPOSED, name), fitted, is_never_done=True)))
    return Fleet().changed(added(records))


def _due_before(row: DueRow, stored: ProgrammePlan | None) -> str:
    found = stored.look_up(row.place) if stored else None
    return "" if found is None or found[1].due_text == row.due_text else found[1].due_text or "none"


def _of_the_model(programme: ProgrammePlan) -> tuple[list[str], list[Chart]]:
    settings, model = programme.settings, programme.model
    try:
        [advice] = model.assess([_NEW_PART], [""], 2).advice
    except TooLittleEvidence as lack:
        advice = Advice(0.0, notes=(f"No interval: {lack}.",))
    usable = advice.interval is not None and SHORTEST_INTERVAL <= advice.interval < math.inf
    headline = "" if advice.needs_no_interval else "The model gives no interval for a new part yet."
    if usable:
        later = [words.usage(step, settings.clock) for step in advice.later]
        then = f" If it is clear, the next intervals are {words.listed(later)}." if later else ""
        headline = f"A new part, by itself, is first due at {words.usage(advice.interval, settings.clock)}.{then}"
    paragraphs = (headline, model.evidence, *advice.notes, *model.notes, *programme.notes, settings.caution)
    charts = model.charts(_NEW_PART, None, advice.interval) if usable else []
    return list(dict.fromkeys(filter(None, paragraphs))), charts


def _in_the_fleet(programme: ProgrammePlan) -> str:
    counts = Counter(row.status for rows in programme.rows.values() for row in rows)
    if not counts:
        return ""
    statuses = ", ".join(f"{word} {counts[status]:,}" for status, word in STATUS_WORDS.items() if counts[status])
    return f"It covers {words.counted(counts.total(), 'component')}: {statuses}. Each aircraft's most urgent is shown."
