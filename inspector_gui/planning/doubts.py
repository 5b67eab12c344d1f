"""Entries that are allowed but look like slips, so that the window can ask before it saves them."""

from collections.abc import Sequence

from inspector_gui.common import words
from inspector_gui.fleet.papers import Papers
from inspector_gui.fleet.records import USAGE_CLOCKS, Inspection, Moment, Place
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.work import NOUNS, ON_THE_PART
from inspector_gui.planning.schedule import Schedule
from inspector_gui.rules.logbook import MOST_A_DAY, Logbook

_MOST_TOLERATED = 0.25  # Of the repeat. A tenth is usual.
_NO_TOLERANCE = "this is named as an airworthiness directive, which only its authority can extend."


def doubts_about_tolerance(settings: Settings) -> list[str]:
    tolerance, repeat = settings.tolerance, settings.repeat
    if tolerance is None:
        return []
    doubts = [f"It has a tolerance, but {_NO_TOLERANCE}"] * settings.is_named_as_a_directive
    if repeat and any(
        tolerance.length(clock) > _MOST_TOLERATED * repeat.length(clock)
        for clock in tolerance.clocks
        if clock in repeat.clocks
    ):
        doubts.append(f"A tolerance of {tolerance} is unusually long for a repeat of {repeat}.")
    return doubts


def doubts_about_totals(logbook: Logbook, moment: Moment) -> list[str]:
    """A total that is too high would put off every limit counted from it."""
    found = []
    for clock in USAGE_CLOCKS:
        total = moment.total(clock)
        if total is None or moment.on is None:
            continue
        for day, known in reversed(logbook.recorded[clock]):
            is_too_high = total - known > MOST_A_DAY[clock] * max((moment.on - day).days + 1, 0)
            if is_too_high or (total < known and day < moment.on):
                found.append(
                    f"{logbook.aircraft.registration} had {words.usage(known, clock)} on {words.day(day)}, "
                    f"so {words.usage(total, clock)} on {words.day(moment.on)} looks wrong."
                )
                break
    return found


def above_later_totals(logbook: Logbook, moment: Moment) -> list[str]:
    """Of totals for a day that is past."""
    return [
        f"{logbook.aircraft.registration}: {words.usage(total, clock)} is above its later {words.usage(later, clock)}."
        for clock, total in moment.totals.items()
        if moment.on and (later := logbook.next_recorded(clock, moment.on)) is not None and total > later
    ]


def doubts_about_new_totals(logbook: Logbook, moment: Moment) -> list[str]:
    """Of totals that are to replace the aircraft's own. One that is not given keeps its date."""
    name, doubts, kept = logbook.aircraft.registration, [], []
    for clock, before in logbook.totals.items():
        if before is None or (after := moment.total(clock)) is None:
            continue
        if after < before:
            doubts.append(f"This corrects {name} downwards from {words.usage(before, clock)}.")
        elif after == before and clock in USAGE_CLOCKS and moment.on != logbook.dates[clock]:
            kept.append(clock)
    if doubts:
        return doubts
    # An old total under a new date would put its forecasts off.
    if len(kept) == 1 and all(clock in moment.totals for clock in USAGE_CLOCKS):
        doubts.append(f"{name} has flown, yet its {kept[0]} are unchanged.")
    return doubts + doubts_about_totals(logbook, moment)


def doubts_about_papers(schedule: Schedule, found: Sequence[Papers]) -> list[str]:
    """Of the fittings and inspections that are copied in when a programme is applied."""
    doubts = []
    for papers in found:
        logbook = schedule.logbooks[papers.place.aircraft]
        for moment in filter(None, (papers.fitted, papers.last_done)):
            above = [
                f"{papers.place.where}: {words.usage(total, clock)} is above the aircraft's {words.usage(now, clock)}."
                for clock, total in moment.totals.items()
                if (now := logbook.totals[clock]) is not None and total > now
            ]
            doubts += above or doubts_about_totals(logbook, moment)
    return list(dict.fromkeys(doubts))


def doubts_about(schedule: Schedule, record: Inspection) -> list[str]:
    """Of a record that the schedule does not yet hold."""
    if (found := schedule.look_up(Place.of(record))) is None:
        return []
    subject, plan, moment = found[0], schedule.programmes[record.programme], Moment.of(record)
    doubts = doubts_about_totals(schedule.logbooks[record.aircraft], moment)
    clock = plan.settings.clock
    total = moment.total(clock) if clock == "days" else subject.stay.logbook.total_in(moment, clock)
    age = None if total is None else total + subject.offset
    if record.value is not None and subject.history is not None and age is not None:
        is_latest = age >= subject.history.last_seen
        if is_latest and (doubt := plan.model.doubt(subject.history, age, record.value)):
            doubts.append(f"{record.component}: {doubt}")
    if record.value and record.finding == "clear" and plan.settings.measures != "wear":
        doubts.append(f"{record.component}: a value is given, but the finding is clear, so it counts as no find.")
    work, repeat = plan.settings.work_asked, plan.settings.repeat
    is_more_asked = work in ON_THE_PART and plan.settings.demands_inspection
    if is_more_asked and record.finding and record.action not in (work, "replace", "remove"):
        lack = f"no {NOUNS[work].lower()} is recorded as the action"
        if not plan.settings.counts_only:
            effect = f"starts its {repeat} again" if repeat else "counts as the task done"
            doubts.append(
                f"{record.component}: this {effect}, though {lack}. To prevent that, set the programme's Work."
            )
        elif (record.finding, record.action) == ("clear", "none"):
            doubts.append(f"{record.component}: the task stays due as it is, since {lack}.")
    if record.action == "extend" and plan.settings.is_named_as_a_directive:
        doubts.append(f"{record.component}: {_NO_TOLERANCE}")
    removed_on = subject.stay.removed and subject.stay.removed.on
    if removed_on and record.date > removed_on and record.action not in ("replace", "note") and not record.serial:
        doubts.append(f"{record.component}: no part has been fitted there since {words.day(removed_on)}.")
    same = (it for it in subject.stay.records_under(record.programme) if Moment.of(it) == moment)
    if (
        record.value is not None
        and (last := next(reversed(list(same)), None))
        and last.action == "none"
        and last.value not in (None, record.value)
        and plan.settings.measures == "wear"
    ):
        doubts.append(f"{record.component}: it already has a reading of {words.figure(last.value)} at these totals.")
    if any(other._replace(id="") == record._replace(id="") for other in subject.stay.records):
        doubts.append(f"{record.component}: the same record has been entered already.")
    return doubts
