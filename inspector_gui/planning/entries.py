"""What a form may fill in for the user, and what it must ask. No default here decides safety."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.errors import Problem, Refused
from inspector_gui.fleet.record_checks import clocks_entered
from inspector_gui.fleet.records import NO_WORK, USAGE_CLOCKS, Inspection, Moment, Place, figure_of
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.snapshot import Change, Fleet, altered
from inspector_gui.methods.seam.method import method_of
from inspector_gui.planning.schedule import Schedule
from inspector_gui.rules.changes import PartChange
from inspector_gui.rules.logbook import Logbook
from inspector_gui.rules.order import signs
from inspector_gui.rules.serials import identity
from inspector_gui.rules.stays import Stay


def total_clocks(fleet: Fleet) -> list[str]:
    """Those in which an aircraft's totals are entered. A weighted sum's are computed."""
    return [*USAGE_CLOCKS, *(counter.name for counter in fleet.counters.in_order() if not counter.factors)]


def age_clocks(fleet: Fleet) -> list[str]:
    """Those in which a part's own ages are entered."""
    return [*USAGE_CLOCKS, *(counter.name for counter in fleet.counters.in_order())]


def totals_needed(fleet: Fleet, settings: Settings) -> list[str]:
    """The aircraft's totals that a record under this programme must give."""
    return clocks_entered(settings, {counter.name: counter.factors for counter in fleet.counters})


def totals_on(logbook: Logbook, day: date) -> dict[str, float]:
    """Only those recorded on that very day: any other would take a date that is not its own."""
    return {clock: total for clock, points in logbook.recorded.items() for on, total in points if on == day}


class LastTotal(NamedTuple):
    on: date | None
    total: float


def last_total(logbook: Logbook, clock: str, day: date) -> LastTotal | None:
    """The last total known by that day, with its own date if it has one."""
    points, present = logbook.recorded.get(clock, []), logbook.totals.get(clock)
    if present is not None and all(total < present and on <= day for on, total in points):
        return LastTotal(None, present)
    return next((LastTotal(on, total) for on, total in reversed(points) if on <= day), None)


def is_a_newer_date(logbook: Logbook, moment: Moment) -> bool:
    """Whether the moment has just the aircraft's present totals, none in doubt, under a later date than any has."""
    present = {clock: it for clock, it in logbook.totals.items() if it is not None and clock not in logbook.factors}
    is_later = moment.on is not None and moment.on > (logbook.as_of or date.min)
    return is_later and bool(present) and moment.totals == present and not logbook.unflyable


def record_above_totals(schedule: Schedule, aircraft: str, clock: str) -> Inspection | None:
    """The record that has put the aircraft's total above one that was given for a later day, and so may be a slip."""
    logbook = schedule.logbooks[aircraft]
    if clock not in USAGE_CLOCKS or not logbook.warnings or (on := logbook.aircraft.as_of) is None:
        return None
    own, total = figure_of(logbook.aircraft, clock), logbook.totals[clock]
    records = schedule.fleet.inspections.of(aircraft) if own is not None and total is not None and total > own else ()
    return next((it for it in records if figure_of(it, clock) == total and it.date < on), None)


def lacking_effective_totals(schedule: Schedule, programme: str) -> list[str]:
    """The aircraft whose totals on its effective date, which is past, may put a due point off."""
    plan = schedule.programmes.get(programme)
    subjects = (it for group in plan.subjects.values() for it in group) if plan else ()
    days = ((it.row.aircraft, it.standing.wants_totals_on) for it in subjects)
    return sorted({aircraft for aircraft, day in days if day and day <= schedule.options.as_of})


def last_totals_words(logbook: Logbook, clocks: Iterable[str], day: date) -> str:
    """Such as "1,200.0 h and 800 cyc on 3 Mar 2026", or nothing."""
    by_date: dict[date | None, list[str]] = {}
    for clock in clocks:
        if last := last_total(logbook, clock, day):
            by_date.setdefault(last.on, []).append(words.usage(last.total, clock))
    return "; ".join(words.listed(it) + (f" on {words.day(on)}" if on else ", undated") for on, it in by_date.items())


def techniques_of(settings: Settings) -> list[str]:
    """Each that earns credit, or tells one case or detection curve from another."""
    named = (settings.technique, *(case.technique for case in settings.case), *method_of(settings).techniques)
    return list(dict.fromkeys(filter(None, named)))


def was_elsewhere(stay: Stay, moment: Moment) -> bool:
    """Whether the date, or on the day of a change the totals, show that the part was not there."""
    for edge, sign in ((stay.fitted, -1), (stay.removed, 1)):
        if edge is not None and edge.on is not None and moment.on is not None:
            gaps = [(total - edge.totals[clock]) for clock, total in moment.totals.items() if clock in edge.totals]
            if sign * ((moment.on - edge.on).days or next(filter(None, gaps), 0)) > 0:
                return True
    return False


def stay_at(schedule: Schedule, place: Place) -> Stay:
    """The last part in a scheduled place."""
    stay = schedule.ledger.present(place.aircraft, place.component)
    assert stay is not None
    return stay


def serials_at(schedule: Schedule, place: Place, moment: Moment) -> list[str]:
    """Of each part that may have been in the place then, oldest first. Blank for one that has none."""
    stays = schedule.ledger.places[place.aircraft][place.component]
    there = [stay.part.serial for stay in stays if not was_elsewhere(stay, moment)]
    return list(dict.fromkeys(serial if identity(serial) else "" for serial in there))


def last_stays(schedule: Schedule, aircraft: str) -> list[Stay]:
    """The last part in each place, once however many names it has."""
    return list(dict.fromkeys(stays[-1] for stays in schedule.ledger.places[aircraft].values()))


def places_within(schedule: Schedule, carrier: Stay) -> list[Stay]:
    """The last part in each place that an assembly carries, at any depth."""
    names = {row.component for row in carrier.rows}
    last = last_stays(schedule, carrier.aircraft)
    return [inner for stay in last if stay.parent in names for inner in (stay, *places_within(schedule, stay))]


def refuse_a_second_change(schedule: Schedule, stay: Stay, moment: Moment) -> None:
    """Of an assembly, at the very moment of its fitting: nothing would show which of the two its parts came in."""
    entered = (inner for inner in places_within(schedule, stay) if inner.fittings and inner.fitted.on == moment.on)
    if stay.number and signs(stay.fitted, moment) == {0} and any(inner.number for inner in entered):
        raise Refused(
            f"{stay.component} was fitted at this same date and totals, and its parts were entered. "
            "If that was a mistake, undo it or delete its records. Otherwise give the later date or totals."
        )


def is_awaited(stay: Stay) -> bool:
    """Whether it came in an assembly that the fleet does not know, and nobody has said what part it is."""
    return stay.came_with_parent and not stay.fittings and stay.earlier is None and stay.removed is None


def tasks_without_papers(schedule: Schedule, stay: Stay) -> list[Place]:
    """The inspections of a used part from outside the fleet that neither its fitting nor a later record tells of."""
    if not (stay.number and stay.is_used and stay.fittings) or stay.earlier or stay.removed:
        return []
    told = {record.programme for record in (*stay.fittings, *stay.records)}
    untold = ((row, schedule.fleet.settings_of(row.programme)) for row in stay.rows if row.programme not in told)
    return [Place.of(row) for row, settings in untold if counts_inspections(settings)]


def recorded_fitting(schedule: Schedule, stay: Stay) -> Moment:
    """Of a part that replaced another: the date, and only the totals that its record or its assembly's gives."""
    while not (records := [fitting for fitting in stay.fittings if isinstance(fitting, Inspection)]):
        stay = schedule.ledger.places[stay.aircraft][stay.parent][stay.carrier or 0]
    return PartChange(records).moment._replace(on=min(record.date for record in records))


def known_parts(schedule: Schedule, place: Place) -> dict[str, date]:
    """The serials whose history a fitting here would bring, each with the day from which the fleet has had it.

    Only those under a programme of this place: a short serial recurs among other kinds of part.
    """
    known: dict[str, date] = {}
    for programme in stay_at(schedule, place).programmes:
        for watch in (it for watches in schedule.ledger.watches.values() for it in watches.get(programme, ())):
            if serial := identity(watch.stay.part.serial):
                known[serial] = min(known.get(serial, date.max), watch.stay.fitted.on or date.min)
    return known


def is_known(known: Mapping[str, date], serial: str, day: date | None) -> bool:
    """Whether the fleet had the part before that day, by `known_parts`. If not, a blank age would pass for new."""
    return known.get(identity(serial), date.max) < (day or date.max)


def shelved_for(schedule: Schedule, place: Place) -> list[Stay]:
    """The removed parts that were under any programme of this place, the latest removed first."""
    programmes = stay_at(schedule, place).programmes
    spare = (stay for stay in schedule.ledger.shelf() if stay.programmes & programmes and not stay.left_with_parent)
    return sorted(spare, key=lambda stay: (stay.removed and stay.removed.on) or date.min, reverse=True)


def shelved_words(stay: Stay) -> str:
    """Where a removed part came from, how old it is, and any find that is open in it."""
    assert stay.removed is not None
    ages = (words.usage(stay.age_at(stay.removed, clock), clock) for clock in USAGE_CLOCKS)
    age = f", aged {listed}" if (listed := words.listed(list(filter(None, ages)))) else ""
    if age and not any(it.is_fitting_stated or it.is_used for it in stay.chain()[:1]):
        age = ". Its age since new was never given, so it is taken to be as old as that aircraft"
    find = f" It has an open find, of {words.day(stay.finds[-1].record.date)}." if stay.finds else ""
    return f"Removed from {stay.where} on {words.day(stay.removed.on)}{age}.{find}"


def finding_from(value: float | None, settings: Settings) -> str:
    """The finding that a measurement itself states. Never "clear"."""
    if value is None:
        return ""
    return "reading" if settings.measures == "wear" else "found" if value > 0 else ""


def may_take_a_unit(fleet: Fleet, programme: str) -> bool:
    """Whether its sizes can be given one, without changing the meaning of any that is recorded."""
    settings = fleet.settings_of(programme)
    if "unit" not in type(settings).model_fields or settings.measure_unit:
        return False
    aircraft = {row.aircraft for row in fleet.components if row.programme == programme}
    return all(it.value is None for name in aircraft for it in fleet.inspections.of(name) if it.programme == programme)


def taking_a_unit(fleet: Fleet, programme: str, unit: str) -> tuple[Change, ...]:
    """The first size that is typed with a unit gives it to the programme."""
    if not (unit and may_take_a_unit(fleet, programme)):
        return ()
    return altered(fleet.programmes.of(programme), settings=fleet.settings_of(programme).with_values(unit=unit))


def is_inspected(settings: Settings) -> bool:
    """Rather than only limited in life."""
    return settings.demands_inspection or settings.has_model


def counts_inspections(settings: Settings) -> bool:
    """Rather than only a life, overhauls or replacements."""
    return is_inspected(settings) and not settings.counts_only


def _needs_a_finding(action: str, settings: Settings) -> bool:
    """An overhaul is an inspection under its own programme, unless that limits a life or asks for just this."""
    return action in ("none", "terminate") or (action == "overhaul" != settings.work_asked and is_inspected(settings))


def stated_in_full(record: Inspection, settings: Settings) -> Inspection:
    """The record, with the finding that its value states. Refused if a blank in it would be taken for an answer."""

    def refuse(column: str, cause: str) -> Refused:
        return Refused(Problem(cause, column=column))

    record = record._replace(finding=record.finding or finding_from(record.value, settings))
    if record.action in NO_WORK:
        if record.finding or record.value is not None:
            raise refuse("finding", "this action is no inspection, so record the finding by itself")
        if record.action == "note" and not record.remarks:
            raise refuse("remarks", "write the remark")
    elif not record.finding:
        if record.value is not None or _needs_a_finding(record.action, settings):
            raise refuse("finding", "choose what was found. If nothing was inspected, choose the action for a remark")
    elif record.finding != "failed" and not record.technique and (techniques := techniques_of(settings)):
        raise refuse("technique", f"say how it was inspected, such as {words.listed(techniques, 'or')}")
    return record
