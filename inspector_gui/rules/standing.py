"""All that the records and the mandatory limits demand of the part in one place, under one programme."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.fleet.records import FINDS, NO_WORK, USAGE_CLOCKS, Component, Inspection
from inspector_gui.fleet.settings import Settings
from inspector_gui.fleet.work import NOUNS
from inspector_gui.rules.cases import Terms, largest_size, possible_terms
from inspector_gui.rules.credit import (
    Mark,
    finding_of,
    inspections_of,
    is_other_work,
    latest,
    overhauls_of,
    uses_technique,
)
from inspector_gui.rules.effective import OnTheDay
from inspector_gui.rules.finds import finds_under
from inspector_gui.rules.limits import Limits
from inspector_gui.rules.points import DuePoint, Reckoner
from inspector_gui.rules.serials import is_named
from inspector_gui.rules.stays import Find, Stay

_STATED = ("next_due_on", "next_due_hours", "next_due_cycles")
_UNUSUAL_ROW, _USUAL_ROW = (
    attrgetter("not_applicable", "unread_limit", "counters", *_STATED),
    ("", "", (), None, None, None),
)
_UNUSUAL_RECORD, _USUAL_RECORD = attrgetter("finding", *_STATED), ("clear", None, None, None)


class Standing(NamedTuple):
    """It owes nothing to a model, or to today's date."""

    points: tuple[DuePoint, ...] = ()
    notes: tuple[str, ...] = ()
    is_incomplete: bool = False  # The records cannot show the part to be within its limits.
    finds: tuple[Find, ...] = ()  # Open cracks, failures and readings at the limit.
    may_fly_on: bool = False  # A case allows flight with them.
    credited: Mark | None = None  # The last inspection that meets a mandatory limit.
    last_record: Inspection | None = None  # The last inspection, credited or not.
    terminated_on: date | None = None
    excuse: str = ""  # Why the programme does not apply.
    is_usual: bool = False  # A plain repeat, last done clear, with nothing to remark on.
    wants_totals_on: date | None = None  # A grace would count from the aircraft's totals on this day.


def standing_of(row: Component, stay: Stay, settings: Settings) -> Standing:
    return _usual_standing(row, stay, settings) or _full_standing(row, stay, settings)


def _usual_standing(row: Component, stay: Stay, settings: Settings) -> Standing | None:
    """A short cut, for most rows of a large fleet, to just what `_full_standing` would give."""
    repeat = settings.plain_repeat
    if repeat is None or not stay.is_orderly or stay.earlier or stay.doubts or stay.has_papers:
        return None
    for last in reversed(stay.records):
        if last.programme == row.programme:
            break
    else:
        return None
    since = settings.credit_from or settings.effective_on
    if _UNUSUAL_ROW(row) != _USUAL_ROW or _UNUSUAL_RECORD(last) != _USUAL_RECORD or (since and last.date < since):
        return None
    if stay.logbook.unflyable or ((settings.technique or settings.has_model) and not uses_technique(last, settings)):
        return None
    points = []
    for clock in repeat.clocks:
        if clock == "days":
            start: float = last.date.toordinal()
        elif clock not in USAGE_CLOCKS or (total := getattr(last, clock)) is None:
            return None
        else:
            start = total + (offset := stay.ages.offsets[clock]) - offset  # Rounded as the part's age is.
        points.append(DuePoint(clock, repeat.after(clock, start), "repeat", start, repeat))
    if settings.retire is not None:
        reckoner = Reckoner(row, stay)
        points += reckoner.from_new(settings.retire, "retire")
        if reckoner.notes or reckoner.lacks or reckoner.unpapered:
            return None
    return Standing.__new__(Standing, tuple(points), credited=Mark(stay, last), last_record=last, is_usual=True)


def _full_standing(row: Component, stay: Stay, settings: Settings) -> Standing:
    if stay.removed is not None:
        return Standing(notes=(f"No part is fitted: it was removed on {words.day(stay.removed.on)}.",))
    chain, reckoner = stay.chain(), Reckoner(row, stay)
    finds = _finds(row, stay, reckoner)
    looks = inspections_of(chain, row.programme, settings)
    marks = [it for it in looks if it.record is None or settings.takes_technique(it.technique)]
    last_record = max((mark.record for mark in marks if mark.record), key=_date_and_entry, default=None)
    for doubt in stay.doubts:
        if doubt.programme in ("", row.programme) and (not doubt.clock or doubt.clock in settings.clocks):
            (reckoner.notes if doubt.is_settled else reckoner.lacks).append(doubt.text)
    if unread := row.unread_limit or settings.unread_limit:
        where = "the component" if row.unread_limit else "its rare settings"
        remedy = f"Once its limits and records allow for that, clear it from {where}."
        reckoner.lacks.append(f"On its sheet, this was not understood: {unread}. {remedy}")
    if excuse := _excuse(row, stay, settings):
        notes = (f"Not applicable: {words.sentence(excuse)}", *reckoner.lacks, *reckoner.notes)
        return Standing((), notes, bool(reckoner.lacks), finds, last_record=last_record, excuse=excuse)
    terminated_on = _termination(chain, settings, reckoner)
    day = OnTheDay(chain, settings.effective_on) if settings.effective_on else None
    overhauls = latest(overhauls_of(chain)) if settings.since == "overhaul" else []
    is_flyable = not terminated_on and all(_may_be_flown_with(find, row) for find in finds)
    cracks = finds if is_flyable else ()
    every_terms = list(possible_terms(settings, day, cracks)) if settings.case else [Terms(settings)]
    may_fly_on = bool(cracks) and all(terms.lets_fly for terms in every_terms)
    if len(every_terms) > 1:
        reckoner.notes.append(
            "The totals on the effective date leave the part's age band in doubt, so the earliest holds."
        )
    if may_fly_on and all(_may_not_be_open(find.record, chain) for find in cracks):  # Then it wins no longer interval.
        every_terms += possible_terms(settings, day, ())
    points: list[DuePoint] = []
    # A look that the method cannot use earns nothing, but no model may put off a repeat that counts from it.
    readings = list(product(every_terms, [marks] if len(marks) == len(looks) else [looks, marks]))
    for terms, counted in readings:
        limits = Limits(terms, chain, day, overhauls, reckoner)
        met = list(filter(limits.is_credited, counted)) if settings.effective_on or settings.credit_from else counted
        credits = limits.since_overhaul(met)
        for_the_crack, deadline = limits.flying_on(cracks) if may_fly_on and terms.lets_fly else (None, [])
        if for_the_crack is not None:
            points += for_the_crack
        elif not terminated_on:
            points += limits.inspection(credits, is_grace_met=bool(met))
        points += deadline
        if settings.demands_replacement:
            points += limits.retirement(credits[-1].technique if credits else "")
    credited = latest(credits)[0] if credits else None
    if not terminated_on:
        points += _shop_visit(chain, marks, settings, reckoner) if settings.at else []
        reckoner.notes += _on_credit(row, stay, marks, credited, points, settings)
    points += _stated(row, stay, None if terminated_on else credited, bool(terminated_on), settings, reckoner)
    if settings.may_lack_a_repeat and not (points or terminated_on) and _had_a_stated_point(row, chain):
        reckoner.lacks.append(
            "It had a stated due point, and nothing says when it is next due: "
            "give its expiry, or give the programme a limit, or say there that it is done once."
        )
    if settings.has_model and marks:
        reckoner.check(marks[-1], settings.clock)
    if may_fly_on:
        size = largest_size(cracks)
        crack = "an open find" if size is None else f"a crack of {words.figure(size)} {settings.measure_unit}".strip()
        reckoner.notes.insert(0, f"Flying on with {crack}, as the programme allows.")
    lacks = [*reckoner.lacks, *reckoner.unpapered.values()]
    notes = tuple(dict.fromkeys((*lacks, *reckoner.notes)))
    return Standing(
        tuple(dict.fromkeys(points)) if len(readings) > 1 else tuple(points),
        notes,
        bool(lacks),
        finds,
        may_fly_on,
        credited,
        last_record,
        terminated_on,
        wants_totals_on=reckoner.wants_totals_on,
    )


def _may_be_flown_with(find: Find, row: Component) -> bool:
    return find.kind == "found" and find.record.programme == row.programme and not find.is_astray


def _may_not_be_open(find: Inspection, chain: Sequence[Stay]) -> bool:
    """Whether it may be another part's, or was mended that day and only entered afterwards."""
    that_day = (record for stay in chain for record in stay.records if record.date == find.date)
    return any(find.id in it.uncertain for it in chain) or any(it.action in ("repair", "overhaul") for it in that_day)


def _date_and_entry(record: Inspection) -> tuple[date, str]:
    return record.date, record.id


def _finds(row: Component, stay: Stay, reckoner: Reckoner) -> tuple[Find, ...]:
    finds = finds_under(row.programme, stay)
    for record in (find.record for find in finds if find.kind == "unexplained"):
        given = f"The record of {words.day(record.date)} has a value of {words.figure(record.value)} but no finding"
        reckoner.lacks.append(f"{given}, so it may be a crack: enter its finding.")
    for other in dict.fromkeys(it.record.programme for it in finds if it.kind in FINDS):
        if other != row.programme:
            reckoner.notes.append(f"The find was made under {other}: to record a repair, apply that programme here.")
    return tuple(find for find in finds if find.kind != "unexplained")


def _excuse(row: Component, stay: Stay, settings: Settings) -> str:
    for fitting in stay.fittings:
        reason = fitting.not_applicable if isinstance(fitting, Component) else fitting.new_not_applicable
        if reason and fitting.programme == row.programme:
            return reason
    if settings.part_numbers and not is_named(stay.part.part_number, settings.part_numbers):
        return f"part number {stay.part.part_number} is not among {', '.join(settings.part_numbers)}"
    return ""


def _termination(chain: Sequence[Stay], settings: Settings, reckoner: Reckoner) -> date | None:
    for stay in chain:
        for record in stay.records:
            if record.action != "terminate" or record.programme != settings.name or record.id in stay.uncertain:
                continue
            day = words.day(record.date)
            if settings.credit_from and (record.date < settings.credit_from or record.date_is):
                reckoner.notes.append(
                    f"The terminating action of {day} ends nothing: credit starts on {words.day(settings.credit_from)}."
                )
            else:
                reckoner.notes.append(f"Inspections were ended by a terminating action on {day}.")
                return record.date
    return None


def _shop_visit(chain: Sequence[Stay], marks: list[Mark], settings: Settings, reckoner: Reckoner) -> list[DuePoint]:
    visits = (
        record for stay in chain for record in (*stay.records, *stay.parent_visits) if record.action == "shop-visit"
    )
    looked = max((mark.on for mark in marks if mark.on), default=date.min)
    unmet = [
        visit.date for visit in visits if visit.date > looked and visit.date >= (settings.effective_on or date.min)
    ]
    if not unmet:
        reckoner.notes.append("It is due at the next shop visit.")
        return []
    reckoner.notes.insert(
        0, f"It was due at the shop visit of {words.day(min(unmet))}, and no inspection is recorded since."
    )
    return [DuePoint("days", min(unmet).toordinal(), "shop-visit")]


def _stated(
    row: Component, stay: Stay, credited: Mark | None, is_terminated: bool, settings: Settings, reckoner: Reckoner
) -> Iterator[DuePoint]:
    """Due points that other papers give. They only ever add to ours, or stand in for what the papers lack."""
    is_life = settings.demands_replacement and not settings.demands_inspection
    if is_terminated and not is_life:
        return
    papers: list[tuple[Stay, Component | Inspection]] = []
    papers += [(credited.stay, credited.record)] if credited and credited.record else []
    # What was stated at a fitting goes with the part, until the task is next done.
    for source in reversed(stay.chain()):
        if not is_life and credited and credited.record and credited.stay is source:
            break
        papers += [(source, fitting) for fitting in source.fittings if fitting.programme == row.programme]
    limit = settings.retire if is_life else (settings.repeat if credited else settings.first or settings.repeat)
    for source, paper in papers:
        for clock, total in next_due_in(paper).items():
            moved = 0.0 if clock == "days" else source.ages.offsets[clock] - stay.ages.offsets[clock]
            yield DuePoint(clock, total + moved, "stated_life" if is_life else "stated", None, limit)
            reckoner.unpapered.pop((is_life, clock), None)


def _had_a_stated_point(row: Component, chain: Sequence[Stay]) -> bool:
    records = (record for stay in chain for record in stay.records_under(row.programme))
    return bool(next_due_in(row)) or any(map(next_due_in, records))


def next_due_in(paper: Component | Inspection) -> dict[str, float]:
    """By clock; on `days`, the date's ordinal."""
    day = None if paper.next_due_on is None else paper.next_due_on.toordinal()
    given = [("days", day), ("hours", paper.next_due_hours), ("cycles", paper.next_due_cycles)]
    given += [(name.removeprefix("next_due_"), total) for name, total in paper.counters if name.startswith("next_due_")]
    return {clock: total for clock, total in given if total is not None}


def _on_credit(
    row: Component, stay: Stay, marks: list[Mark], credited: Mark | None, points: list[DuePoint], settings: Settings
) -> Iterator[str]:
    """Where a record does less than its writer may think, or more than it says."""
    is_overhaul = bool(marks and marks[-1].record and marks[-1].record.action == "overhaul")
    if credited is None and marks and settings.demands_inspection and not is_overhaul:
        yield _why_no_credit(marks[-1], settings)
    elif credited and settings.limits_given & {"first", "grace"} and all(it.is_replacement for it in points):
        when = f"on {words.day(credited.on)}" if credited.on else "before fitting"
        yield f"The first inspection was complied with {when}, and has no mandatory repeat."
    if not (settings.demands_inspection or settings.has_model):
        return
    own = (it for it in reversed(stay.records) if it.programme == row.programme and it.finding != "minor")
    last = next((record for record in own if record.action not in NO_WORK), None)
    if last is None:
        return
    if is_other_work(last, settings):
        why = f"is of no {NOUNS[settings.counts_only].lower()}, so the task is not counted as done"
    elif last.action != "overhaul" and not finding_of(last, settings.measures):
        why = "has no finding, so it is not counted as an inspection"
    elif last.action != "overhaul" and last.finding == "failed":
        why = "tells of a failure, which is not counted as an inspection"
    elif not uses_technique(last, settings):
        wanted = settings.technique or "a technique of the programme"
        why = f"does not name {wanted}, so it is not counted as an inspection"
    elif not last.finding and last.value is None and last.action != "overhaul":
        # With no date, so that a status sheet's many such rows share one footnote on paper.
        yield "The last record is counted as clear, though no finding was entered."
        return
    else:
        return
    yield f"The last record {why}." if last.date_is else f"The record of {words.day(last.date)} {why}."


def _why_no_credit(mark: Mark, settings: Settings) -> str:
    since = settings.credit_from or settings.effective_on
    if since is None or (mark.on and mark.on >= since):
        return "Inspections before the part's last overhaul meet no mandatory limit."
    if "credit_within" in settings.limits_given:
        day = words.day(settings.effective_on)
        return f"The last inspection earns no credit: the records do not show it near enough to {day}."
    if mark.record is None:
        return f"The inspection before fitting earns no credit: it is not dated on or after {words.day(since)}."
    return f"Inspections before {words.day(since)} meet no mandatory limit."
