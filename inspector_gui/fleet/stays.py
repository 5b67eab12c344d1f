"""Which part was in each place and when, and how serialised parts moved between places."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cmp_to_key
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from inspector_gui.fleet import words
from inspector_gui.fleet.logbook import Logbook
from inspector_gui.fleet.records import USAGE_CLOCKS, Component, Inspection, Particulars, Place
from inspector_gui.fleet.snapshot import Fleet

_PART_CHANGES = ("replace", "remove")
_MOMENT = attrgetter("hours", "cycles", "date")
_NOT_INSPECTED = {"inspected_on": None, "inspected_hours": None, "inspected_cycles": None}


class Moment(NamedTuple):
    """A date, and the aircraft's totals then."""

    on: date | None
    hours: float | None
    cycles: float | None

    @classmethod
    def of(cls, record: Inspection) -> "Moment":
        return cls(record.date, record.hours, record.cycles)

    def total(self, clock: str) -> float | None:
        if clock == "days":
            return None if self.on is None else self.on.toordinal()
        return self.hours if clock == "hours" else self.cycles


class Stay(NamedTuple):
    """One part's time in one place, as one programme sees it."""

    place: Place
    number: int
    part: Particulars
    fitted: Moment
    records: tuple[Inspection, ...]
    removed: Moment | None = None
    is_last: bool = True  # With `removed`, the place stands empty.
    notes: tuple[str, ...] = ()
    earlier: "Stay | None" = None
    carried_find: Inspection | None = None  # Left open under a programme that this place lacks.

    @property
    def is_used(self) -> bool:
        return bool(self.part.prior_hours or self.part.prior_cycles)

    def offset(self, clock: str) -> float | None:
        """The part's age less the aircraft's total, if the records settle it."""
        if clock == "days":
            made = self.part.made_on or (None if self.is_used else self.fitted.on)
            return None if made is None else -made.toordinal()
        prior = self.part.prior_hours if clock == "hours" else self.part.prior_cycles
        if prior is None and self.is_used:
            return None
        return (prior or 0.0) - (self.fitted.total(clock) or 0.0)

    def age_at(self, moment: Moment, clock: str) -> float | None:
        offset, total = self.offset(clock), moment.total(clock)
        return None if offset is None or total is None else total + offset

    def chain(self) -> list["Stay"]:
        """This part's stays, oldest first."""
        stays = [self]
        while (earlier := stays[-1].earlier) is not None:
            stays.append(earlier)
        return stays[::-1]


def in_order(records: list[Inspection]) -> list[Inspection]:
    """By usage, then date, then order of entry."""
    shared = [clock for clock in USAGE_CLOCKS if None not in map(attrgetter(clock), records)]
    if shared:
        return sorted(records, key=attrgetter(*shared, "date", "id"))

    def compare(one: Inspection, other: Inspection) -> int:
        pairs = zip(_MOMENT(one), _MOMENT(other), strict=True)
        return next((-1 if a < b else 1 for a, b in pairs if a is not None and b is not None and a != b), 0)

    return sorted(sorted(records, key=attrgetter("date", "id")), key=cmp_to_key(compare))


def _same_moment(one: Inspection, other: Inspection) -> bool:
    return all(a is None or b is None or a == b for a, b in zip(_MOMENT(one), _MOMENT(other), strict=True))


def _is_of_outgoing_part(record: Inspection, change: Inspection) -> bool:
    """Whether a record entered after a change of part, at the same totals, still tells of the old one.

    A first reading or a find can be of the incoming part. A clear look never earns it credit.
    """
    if not _same_moment(record, change):
        return False
    if record.action == "replace":
        return record.programme != change.programme
    if record.finding in ("found", "failed"):
        return record.programme != change.programme
    return record.value is None


def _visits(records: list[Inspection]) -> Iterator[tuple[list[Inspection], list[Inspection]]]:
    """Each part's records in turn, with those that ended its stay."""
    own: list[Inspection] = []
    changes: list[Inspection] = []
    incoming: list[Inspection] = []
    for record in records:
        if changes and changes[-1].action == "replace" and not _is_of_outgoing_part(record, changes[-1]):
            if _same_moment(record, changes[-1]) and record.action not in _PART_CHANGES:
                incoming.append(record)
                continue
            yield own, changes
            own, changes, incoming = incoming, [], []
        own.append(record)
        if record.action in _PART_CHANGES:
            changes.append(record)
    yield own, changes
    if changes and changes[-1].action == "replace":
        yield incoming, []


def _filled(parts: list[Particulars], own: Particulars | None) -> Particulars:
    """A programme's own particulars, with blanks filled from other rows about the same part."""
    if len(parts) == 1 and own is not None:
        return own
    known = [own, *parts] if own else parts
    merged = Particulars._make(
        next((v for v in values if v not in (None, "")), values[0]) for values in zip(*known, strict=True)
    )
    return merged._replace(**({name: getattr(own, name) for name in _NOT_INSPECTED} if own else _NOT_INSPECTED))


def _moment(changes: list[Inspection], logbook: Logbook, *, leaving: bool) -> Moment:
    """Where the records lack a total, take the one that makes the part older."""
    on = changes[0].date
    totals = []
    for clock in USAGE_CLOCKS:
        total = next((getattr(record, clock) for record in changes if getattr(record, clock) is not None), None)
        if total is None:
            total = logbook.next_recorded(clock, on) if leaving else logbook.last_recorded(clock, on)
        totals.append(total)
    return Moment(on, *totals)


def _stays_in(rows: list[Component], records: list[Inspection], logbook: Logbook, fleet: Fleet) -> Iterator[Stay]:
    visits = list(_visits(in_order(records)))
    first_parts = [Particulars.of(row) for row in rows]
    for row, first_part in zip(rows, first_parts, strict=True):
        place, part = Place.of(row), _filled(first_parts, first_part)
        fitted = Moment(row.installed_on, row.installed_hours or 0.0, row.installed_cycles or 0.0)
        notes: tuple[str, ...] = ()
        for number, (seen, changes) in enumerate(visits):
            own = tuple(record for record in seen if record.programme == row.programme)
            removals = [record for record in changes if _same_moment(record, changes[0])]
            removed = _moment(removals, logbook, leaving=True) if changes else None
            yield Stay(place, number, part, fitted, own, removed, number == len(visits) - 1, notes)
            if fittings := [record for record in changes if record.action == "replace"]:
                stated = {record.programme: Particulars.of(record) for record in fittings}
                part = _filled(list(stated.values()), stated.get(row.programme))
                fitted = _moment(fittings, logbook, leaving=False)
                notes = tuple(
                    f"The replacement on {words.day(fitted.on)} gave no {clock}, so the last total before it is used."
                    for clock in USAGE_CLOCKS
                    if clock in fleet.settings(row.programme).clocks
                    and all(getattr(record, clock) is None for record in fittings)
                )


def stays_on(fleet: Fleet, logbook: Logbook) -> dict[str, list[Stay]]:
    """Every stay on one aircraft, by programme. Moves between places are not yet linked."""
    name, by_component = logbook.aircraft.registration, attrgetter("component")
    records: dict[str, list[Inspection]] = {}
    for record in fleet.inspections.group(name).values():
        records.setdefault(record.component, []).append(record)
    stays: dict[str, list[Stay]] = {}
    for component, rows in groupby(sorted(fleet.components.of(name), key=by_component), by_component):
        for stay in _stays_in(list(rows), records.get(component, []), logbook, fleet):
            stays.setdefault(stay.place.programme, []).append(stay)
    return stays


def open_find(stay: Stay, find: Inspection | None = None, *, sizes_are_finds: bool = False) -> Inspection | None:
    """The latest find that no action has closed, starting from one brought from an earlier stay."""
    find = stay.carried_find or find
    for record in stay.records:
        if record.finding in ("found", "failed") or (
            sizes_are_finds and record.value and record.finding in ("", "reading")
        ):
            find = record
        if record.action in ("repair", "terminate") and record.finding != "minor":
            find = None
    return find


def _visit_key(stay: Stay) -> tuple[str, str, int]:
    return stay.place.aircraft, stay.place.component, stay.number


def _is_same_part(one: Stay, other: Stay) -> bool:
    numbers = one.part.part_number.casefold(), other.part.part_number.casefold()
    return not all(numbers) or numbers[0] == numbers[1]


def _brought_from(stay: Stay, sources: list[Stay], programmes: set[str], fleet: Fleet) -> Stay:
    earlier = next((source for source in sources if source.place.programme == stay.place.programme), sources[0])
    assert earlier.removed is not None
    ages: dict = {}
    for clock in USAGE_CLOCKS:
        known = (earlier.age_at(earlier.removed, clock), getattr(stay.part, f"prior_{clock}"))
        ages[f"prior_{clock}"] = max((age for age in known if age is not None), default=None)
    born = (stay.part.made_on, earlier.part.made_on or (None if earlier.is_used else earlier.fitted.on))
    part = stay.part._replace(
        made_on=min(filter(None, born), default=None),
        part_number=stay.part.part_number or earlier.part.part_number,
        **ages,
    )
    finds = (find_of(source, fleet) for source in sources if source.place.programme not in programmes)
    return stay._replace(part=part, earlier=earlier, carried_find=next(filter(None, finds), None))


def find_of(stay: Stay, fleet: Fleet) -> Inspection | None:
    """A part's open find under this stay's programme, wherever it was made."""
    find, programme = None, stay.place.programme
    sizes_are_finds = fleet.settings(programme).measures == "crack"
    for visit in stay.chain():
        if visit.place.programme == programme:
            find = open_find(visit, find, sizes_are_finds=sizes_are_finds)
    return find


def linked(stays: list[Stay], fleet: Fleet) -> Iterable[tuple[Stay, Stay]]:
    """Each stay of one serial number that is altered by the others, and what it becomes."""
    stays = sorted(stays, key=lambda stay: (stay.fitted.on or date.min, stay.number > 0, _visit_key(stay)))
    visits = [list(group) for _, group in groupby(stays, _visit_key)]
    shelf: list[list[Stay]] = []
    fitted_now = [visit[0] for visit in visits if visit[0].removed is None]
    for visit in visits:
        first, now = visit[0], visit
        sources = [
            source
            for source in shelf
            if _is_same_part(source[0], first)
            and source[0].removed
            and source[0].removed.on <= (first.fitted.on or date.min)  # type: ignore[operator]
        ]
        programmes = {stay.place.programme for stay in visit}
        if sources:
            # Short serials recur among different kinds of part, so prefer one of the same kind.
            source = max(
                reversed(sources), key=lambda source: any(stay.place.programme in programmes for stay in source)
            )
            shelf.remove(source)
            now = [_brought_from(stay, source, programmes, fleet) for stay in visit]
        twins = [other for other in fitted_now if other is not first and _is_same_part(other, first)]
        twins = [other for other in twins if other.place.programme in programmes or other.part.part_number]
        if twins and first.removed is None:
            note = (
                f"Serial {first.part.serial} is also fitted at {twins[0].place.aircraft}, {twins[0].place.component}."
            )
            now = [stay._replace(notes=(*stay.notes, note)) for stay in now]
        if now is not visit:
            yield from zip(visit, now, strict=True)
        if first.removed is not None:
            shelf.append(now)
