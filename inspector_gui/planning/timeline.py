"""One component's timeline: what was done to its present part, and what is coming."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Literal, NamedTuple

import numpy as np

from inspector_gui.common import words
from inspector_gui.common.charts import Axis, Chart, Mark, Role, Series, Tag
from inspector_gui.fleet.records import FINDS, Place
from inspector_gui.fleet.settings import Settings
from inspector_gui.planning.coming import coming_visits
from inspector_gui.planning.headlines import what_was_done
from inspector_gui.planning.planner import looking_ahead
from inspector_gui.planning.schedule import Schedule, Subject
from inspector_gui.rules.credit import finding_of, is_inspection
from inspector_gui.rules.points import RULE_WORDS

_DONE_SHOWN, _COMING_SHOWN, _YEARS_SHOWN = 12, 8, 40
_YEARS_REPEATED = 10  # Beyond this, only a first visit is shown.
_LANES = ("Coming", "Done")  # From the bottom.


class _Kind(NamedTuple):
    label: str
    lane: str
    role: Role
    shape: Literal["points", "crosses"] = "points"


_FITTED = _Kind("Fitted", "Done", "today")
_INSPECTED = _Kind("Inspected", "Done", "evidence")
_OTHER_WORK = _Kind("Other record", "Done", "faint")
_FOUND = _Kind("Find", "Done", "limit", "crosses")
_MODELLED = _Kind("Set by the model", "Coming", "model")
_MANDATORY = _Kind("Mandatory", "Coming", "due")
_RETIREMENT = _Kind("Retirement", "Coming", "other")
_NOW = _Kind("Needed now", "Coming", "limit")


class _Event(NamedTuple):
    kind: _Kind
    day: date
    text: str


def timeline(schedule: Schedule, place: Place) -> Chart:
    """It has no series where there is nothing with a date."""
    found = schedule.look_up(place)
    assert found is not None
    done = sorted(_done(found[0], schedule.programmes[place.programme].settings), key=lambda event: event.day)
    coming = list(_coming(schedule, place))
    events = done[-_DONE_SHOWN:] + coming
    kinds = sorted(
        dict.fromkeys(event.kind for event in events), key=lambda it: it == _FOUND
    )  # Or a repair would hide it.
    caption = "If each inspection is clear, at the present daily use."
    return Chart(
        "Timeline",
        Axis("", scale="date"),
        Axis("", scale="names", names=_LANES),
        tuple(_series(kind, events) for kind in kinds),
        (Mark("x", schedule.options.as_of.toordinal(), "Today", "today"),),
        caption if coming else "No coming inspection can be forecast.",
        tuple(dict.fromkeys(map(_tag, (*coming[:1], *done[-1:], *done[-_DONE_SHOWN:-1][::-1], *coming[1:])))),
    )


def _tag(event: _Event) -> Tag:
    return Tag(event.day.toordinal(), _LANES.index(event.kind.lane), words.day(event.day))


def _series(kind: _Kind, events: list[_Event]) -> Series:
    own = [event for event in events if event.kind == kind]
    days = np.array([event.day.toordinal() for event in own], dtype=float)
    names = tuple(f"{words.day(event.day)}: {event.text}" for event in own)
    return Series(
        kind.shape, days, np.full(days.size, float(_LANES.index(kind.lane))), kind.label, kind.role, None, names
    )


def _done(subject: Subject, settings: Settings) -> Iterator[_Event]:
    for stay in subject.stay.chain():
        if stay.fitted.on:
            yield _Event(_FITTED, stay.fitted.on, f"Fitted to {stay.where}")
        for record in stay.records:
            if (record.programme == subject.row.programme or record.action == "overhaul") and not record.date_is:
                kind = _INSPECTED if is_inspection(record, settings) else _OTHER_WORK
                kind = _FOUND if finding_of(record, settings.measures) in FINDS else kind
                yield _Event(kind, record.date, what_was_done(record, settings.measure_unit))


def _coming(schedule: Schedule, place: Place) -> Iterator[_Event]:
    ahead = looking_ahead(schedule, _COMING_SHOWN, place)
    found = ahead.look_up(place)
    assert found is not None
    row = found[1]
    visits = coming_visits(ahead, row, schedule.options.as_of + timedelta(365 * _YEARS_SHOWN))
    near = schedule.options.as_of + timedelta(365 * _YEARS_REPEATED)
    visits = [*visits[:1], *(visit for visit in visits[1:] if visit.day <= near)]
    # Where the next step hangs on a measurement, or on a result, only the first is known.
    for number, visit in enumerate(visits[: _COMING_SHOWN if row.later or row.interval is None else 1]):
        if number == 0 and row.status in ("action", "overdue"):
            yield _Event(_NOW, visit.day, row.status_text)
        else:
            kind = _RETIREMENT if visit.is_retirement else _MODELLED if visit.rule == "model" else _MANDATORY
            yield _Event(kind, visit.day, f"Due, set by the {RULE_WORDS[visit.rule]}")
