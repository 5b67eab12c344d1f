"""A task as a component with its part, and its last done as an inspection."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial

from inspector_gui.common import words
from inspector_gui.common.progress import checkpoint
from inspector_gui.fleet.records import (
    FINDS,
    NO_WORK,
    UNKNOWN,
    Component,
    Inspection,
    Moment,
    Value,
    value_of,
    values_of,
    with_values,
)
from inspector_gui.fleet.settings import Settings
from inspector_gui.importing.files.sheets import quoted
from inspector_gui.importing.merging.draft import Draft
from inspector_gui.importing.merging.replacements import Replacements
from inspector_gui.importing.status.merging.entries import Entry
from inspector_gui.importing.status.merging.naming import Holdings
from inspector_gui.importing.status.tasks import IN_PART, NO_LIMIT, UNSTATED, Task, located
from inspector_gui.rules.order import fitting_of, moment_of, signs
from inspector_gui.rules.serials import agree, differ, identity

_SIDE_OF_AN_ASSEMBLY = re.compile(r"([LR]H) (?:eng|prop)", re.I)  # As a heading.
_BLANK = ("", None)
_OF_THE_PLACE = ("task_number", "position", "remarks")
_OF_THE_PART = ("installed_", "prior_", "inspected_", "overhauled_", "serial", "part_number", "made_on")
_NOT_KNOWN = {(True, True): "both", (True, False): "fitting", (False, True): "last-done", (False, False): ""}


def merge_places(entries: Sequence[Entry], held: Holdings, since: Moment, draft: Draft, today: date) -> None:
    """For one aircraft. `since` is its totals before this sheet: a part fitted after them is a new one."""
    rows = {entry: _row_of(entry, draft) for entry in entries}
    _share_fittings(rows)
    for entry in entries:
        if entry.stored and entry.stored.programme != entry.programme:
            for record in held.records_under(entry.stored):
                draft.put(
                    "inspections", record, record._replace(programme=entry.programme), entry.task.at, entry.task.row
                )
    draft.settle()
    held = Holdings(draft, entries[0].aircraft)
    replacements = {
        layout: Replacements(partial(located, layout, "installed"), _source(task), draft, since)
        for layout, task in {entry.task.layout: entry.task for entry in entries}.items()
    }
    for entry, row in rows.items():
        checkpoint()
        task, settings = entry.task, draft.fleet.settings_of(entry.programme)
        is_replaced = bool(held.replacements(row))
        if entry.stored is None:
            after = _completed(replacements[task.layout].taken_from(row, task.row), row, entry, settings)
        elif entry.is_in_part:
            after = entry.stored._replace(programme=entry.programme)
        else:
            left = replacements[task.layout].taken_from(_of_the_present_part(row, entry, held, draft), task.row)
            is_replaced |= bool(row.serial and not left.serial)
            after = _completed(_laid_over(entry, left, draft), row, entry, settings)
        if entry.parent is not None:
            after = after._replace(parent=entry.parent)
        draft.put("components", entry.stored, after, partial(located, task.layout, "installed"), task.row)
        if task.last_done != UNSTATED or task.text("finding") in FINDS:
            _record_work(entry, held.records_under(after), row if is_replaced else None, draft, today)


def _source(task: Task) -> str:
    return f"Status sheet {task.layout.sheet.source}"


def _row_of(entry: Entry, draft: Draft) -> Component:
    """All that the task says, as if the fleet had nothing."""
    task = entry.task
    texts = {name: task.text(name) for name in (*_OF_THE_PLACE, "serial", "part_number", "not_applicable")}
    if not texts["position"] and (side := _SIDE_OF_AN_ASSEMBLY.match(task.heading)):
        texts["position"] = (entry.stored and entry.stored.position) or side[1].upper()
    row = Component(draft.ids("components", 1)[0], *entry.place, installed_on=task.fitted.on, made_on=task.made_on)
    fitted, prior = task.fitted.totals, dict(task.prior)
    for clock, age in task.age_now.items():
        now = task.airframe.totals.total(clock)
        if age == UNKNOWN:
            prior[clock] = UNKNOWN
        elif now is None:
            cause = f"the part's present {clock} are left out, since the sheet does not give the aircraft's"
            draft.notices.append(task.note(f"part_{clock}", cause))
            if clock not in prior:  # Or the part would be taken as new when fitted.
                fitted.pop(clock, None)
        else:
            # With no fitting, any that gives the part this age will do, and this one is the same in every copy.
            then = fitted.setdefault(clock, max(round(now - age, 6), 0.0))
            implied = round(age - (now - then), 6)
            if clock in task.fitted.totals and (implied < 0 or abs(implied - prior.get(clock, implied)) > words.SLACK):
                cause = f"the part's present {clock} disagree with its fitting, so the older age holds"
                draft.notices.append(task.note(f"part_{clock}", cause))
            prior[clock] = max(implied, prior.get(clock, 0.0) if clock in task.fitted.totals else 0.0)
    figures = {f"installed_{clock}": total for clock, total in fitted.items()}
    return with_values(row, {**texts, **figures, **{f"prior_{clock}": age for clock, age in prior.items()}})


def _part_in(row: Component) -> dict[str, Value]:
    """What it says of the part and its fitting."""
    return {name: it for name, it in values_of(row).items() if it not in _BLANK and name.startswith(_OF_THE_PART)}


def _share_fittings(rows: dict[Entry, Component]) -> None:
    """A new part on one row is new on every row of it, though only one gives its fitting."""
    fitted: dict[tuple[str, str], Component] = {}
    for row in rows.values():
        if fitting_of(row) != UNSTATED:
            fitted.setdefault((identity(row.part_number), identity(row.serial)), row)
    for entry, row in rows.items():
        key = identity(row.part_number), identity(row.serial)
        is_another = entry.stored is not None and differ(entry.stored.serial, row.serial)
        if is_another and all(key) and key in fitted and fitting_of(row) == UNSTATED:
            rows[entry] = with_values(row, _part_in(fitted[key]) | _part_in(row))


def _of_the_present_part(row: Component, entry: Entry, held: Holdings, draft: Draft) -> Component:
    """With no fitting, a row tells of the last part fitted, and must not be laid over the first."""
    assert entry.stored is not None
    changes = held.replacements(row)
    if not changes or fitting_of(row) != UNSTATED:
        return row
    known = [entry.stored.serial, *(record.new_serial for record in changes)]
    if identity(row.serial) and not any(agree(row.serial, serial) for serial in known):
        task, last = entry.task, changes[-1]
        draft.notices.append(task.note("serial", f"{quoted(last.new_serial)} becomes {quoted(row.serial)}"))
        for record in changes:
            if signs(moment_of(record), moment_of(last)) == {0} or record is last:
                draft.put("inspections", record, record._replace(new_serial=row.serial), task.at, task.row)
    return with_values(Component(row.id, *entry.place), {name: getattr(row, name) for name in _OF_THE_PLACE})


def _laid_over(entry: Entry, row: Component, draft: Draft) -> Component:
    stored = entry.stored
    assert stored is not None
    is_zero_if_blank = stored.not_known not in ("fitting", "both")
    given = {
        name: value
        for name, value in values_of(row).items()
        if value not in _BLANK and not (value == 0 and is_zero_if_blank and value_of(stored, name) is None)
        if not (name in ("serial", "part_number") and agree(str(value), getattr(stored, name)))
    }
    for name in _part_in(row).keys() & given.keys():
        if (old := value_of(stored, name)) not in (*_BLANK, given[name]):
            cause = f"{quoted(old or 0.0)} becomes {quoted(given[name] or 0.0)}"
            draft.notices.append(located(entry.task.layout, "installed", entry.task.row, name, cause))
    if "not_applicable" in entry.task.layout.present() and not entry.task.text("not_applicable"):
        given["not_applicable"] = ""
    has_a_life = draft.fleet.settings_of(entry.programme).retire is not None
    if has_a_life and differ(stored.serial, row.serial) and fitting_of(row) == UNSTATED:
        cause = "this may be another part, and its fitting is not given, so the last one's is not used"
        draft.notices.append(entry.task.note("serial", cause))
        stored = with_values(stored, dict.fromkeys(_part_in(stored).keys() - {"serial", "part_number"}))
    return with_values(stored, given)


def _completed(row: Component, stated: Component, entry: Entry, settings: Settings) -> Component:
    """With what the sheet leaves unknown or unread, either of which keeps the row from OK."""
    task, stored = entry.task, entry.stored
    is_fitted, is_due = fitting_of(stated) != UNSTATED, task.next_due != UNSTATED
    # A part that the sheet gives as fitted, and says no more of, has not been seen to since.
    is_from_fitting = task.is_never_done or (is_fitted and not is_due and not task.is_done_unknown)
    lacks_work = settings.demands_inspection and task.last_done == UNSTATED and not is_from_fitting
    counted = list(_counted_from_new(settings, task, is_from_fitting and (is_fitted or bool(task.prior))))
    lacks_fitting = any(_lacks(row, clock) for clock in counted) or _lacks_prior(row, settings)
    if stored is not None:  # Where the fleet says "since new" by a blank, a blank on the sheet takes nothing away.
        is_in_doubt = stored.not_known in ("fitting", "both") or entry.gains_a_life or _part_in(row) != _part_in(stored)
        stays_unknown = stored.not_known in ("fitting", "both") and not is_fitted
        lacks_fitting = (lacks_fitting and is_in_doubt) or stays_unknown
        lacks_work = stored.not_known in ("last-done", "both") and not is_from_fitting
    has_limit = settings.clocks or settings.at or is_due or task.text("not_applicable")
    unread = task.unread or (IN_PART if task.is_in_part else "" if has_limit else NO_LIMIT)
    if stored is not None and not (unread or task.limits or is_due):
        unread = stored.unread_limit
    return row._replace(not_known=_NOT_KNOWN[lacks_fitting, lacks_work], unread_limit=unread)


def _counted_from_new(settings: Settings, task: Task, is_from_fitting: bool) -> Iterator[str]:
    """The clocks on which the part's age is needed."""
    if settings.retire:
        yield from settings.retire.clocks
    if is_from_fitting and task.last_done == UNSTATED and (limit := settings.first or settings.repeat):
        yield from limit.clocks


def _lacks(row: Component, clock: str) -> bool:
    if clock == "days":
        return row.installed_on is None and row.made_on is None
    fitted = fitting_of(row)
    is_summed = f"installed_{clock}" not in values_of(row) and clock not in ("hours", "cycles")
    return fitted.total(clock) is None and not (is_summed and fitted.totals)


def _lacks_prior(row: Component, settings: Settings) -> bool:
    priors = {name: age for name, age in _part_in(row).items() if name.startswith("prior_")}
    return any(priors.values()) and any(f"prior_{clock}" not in priors for clock in settings.clocks - {"days"})


def _record_work(entry: Entry, records: list[Inspection], part: Component | None, draft: Draft, today: date) -> None:
    """`part` is given where the place has held several, so that the record must say which it is of."""
    task, done = entry.task, entry.task.last_done
    locator = partial(located, task.layout, "last_done")
    given: dict[str, Value] = {
        name: text for name in ("finding", "inspector", "work_order") if (text := task.text(name))
    }
    given |= {**done.totals, **({"date": done.on, "date_is": ""} if done.on else {})}
    stored = _same_occasion(task, [record for record in records if record.action not in NO_WORK])
    if stored is None:
        latest = min(task.airframe.totals.on or today, today)
        record = Inspection(
            draft.ids("inspections", 1)[0], *entry.place, latest, source=_source(task), date_is="at-latest"
        )
        if part is not None and identity(part.serial) and -1 not in signs(done, fitting_of(part)):
            record = record._replace(serial=part.serial)
        entry.record, entry.is_new_work = with_values(record, given), True
    elif stored.source:
        for name, value in given.items():
            if (old := value_of(stored, name)) not in (*_BLANK, value) and not (stored.date_is and "date" in name):
                draft.notices.append(locator(task.row, name, f"{quoted(old or 0.0)} becomes {quoted(value or 0.0)}"))
        entry.record = with_values(stored, given)
    else:  # The hangar's own record outranks a copy of it.
        entry.record = with_values(stored, {name: it for name, it in given.items() if value_of(stored, name) in _BLANK})
    draft.put("inspections", stored, entry.record, locator, task.row)


def _same_occasion(task: Task, records: list[Inspection]) -> Inspection | None:
    """The record that the last done repeats; or that it corrects, being a copy of the same day's work."""
    done, finding = task.last_done, task.text("finding")
    records = [it for it in records if it.action == "none" or it.finding or it.value is not None or not it.source]
    if done == UNSTATED:
        return next((it for it in records if it.source and it.finding == finding), None)
    same = [it for it in reversed(records) if signs(done, moment_of(it)) == {0}]
    repeated = (it for it in same if it.source or finding not in FINDS or it.finding == finding)
    corrected = (it for it in records if it.source and it.action == "none" and moment_of(it).on == done.on is not None)
    return next(repeated, None) or next(corrected, None)
