"""Comparing a sheet's next due with ours, and keeping the sheet's wherever it says something that ours does not."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Literal

from inspector_gui.common.dates import date_of
from inspector_gui.common.progress import checkpoint
from inspector_gui.fleet.records import Component, Inspection, Moment, Place, with_values
from inspector_gui.fleet.settings import Settings
from inspector_gui.importing.files.sheets import quoted
from inspector_gui.importing.merging.draft import Draft
from inspector_gui.importing.status.merging.entries import Difference, Entry
from inspector_gui.importing.status.tasks import UNSTATED, located
from inspector_gui.rules.ledger import read_ledger
from inspector_gui.rules.order import moment_of, signs
from inspector_gui.rules.points import STATED, tightest
from inspector_gui.rules.serials import agree
from inspector_gui.rules.standing import next_due_in, standing_of
from inspector_gui.rules.stays import Stay

_ROUNDING = 0.05  # Sheets show hours to a tenth.


def merge_next_due(entries: Sequence[Entry], draft: Draft, today: date) -> None:
    """Sets each entry's `differences`."""
    if not entries:
        return
    fleet = draft.fleet
    ledger = read_ledger(fleet)
    rows = {Place.of(row): row for name in {it.aircraft for it in entries} for row in fleet.components.of(name)}
    for entry in entries:
        checkpoint()
        stay = ledger.present(entry.aircraft, entry.component)
        if stay is not None and stay.removed is None and not entry.is_in_part:
            _Comparison(entry, rows[entry.place], stay, draft, today).make()
    draft.settle()


def _by_clock(moment: Moment) -> dict[str, float]:
    return ({"days": float(moment.on.toordinal())} if moment.on else {}) | moment.totals


class _Comparison:
    def __init__(self, entry: Entry, row: Component, stay: Stay, draft: Draft, today: date) -> None:
        self._entry, self._task, self._stay, self._draft, self._today = entry, entry.task, stay, draft, today
        self._settings: Settings = draft.fleet.settings_of(row.programme)
        standing = standing_of(row, stay, self._settings)
        self._is_ended = bool(standing.excuse or standing.terminated_on)
        self._ours = {
            it.clock: it.total for it in tightest(p for p in standing.points if p.rule not in STATED).values()
        }
        self._stated_limits = {it.clock: it.limit for it in standing.points if it.rule in STATED}
        self._is_life = self._settings.demands_replacement and not self._settings.demands_inspection
        credited = standing.credited
        self._credited = credited.record if credited and credited.stay is stay and not self._is_life else None
        self._fitting = next((it for it in stay.fittings if it.programme == row.programme), None)
        unknown = ("fitting", "both") if self._is_life else ("last-done", "both")
        self._stands_in = self._credited is None and stay.number == 0 and row.not_known in unknown

    def make(self) -> None:
        if self._is_ended:
            return
        entry, stated = self._entry, self._stated()
        is_overtaken = self._credited is not None and self._credited.id != (entry.record and entry.record.id)
        if self._is_out_of_date(stated, is_overtaken):
            for clock, total in stated.items():
                self._list(clock, total, "newer")
            return
        self._compare_verdicts(stated)
        if self._is_life and self._stands_in and self._settings.retire:
            stated = self._within_a_life_of_last_done(stated)
        if entry.record and not self._is_life and (is_overtaken or self._credited is None):
            stated = {
                clock: min(total, stated.get(clock, total)) for clock, total in (stated | self._implied()).items()
            }
        for clock, total in stated.items():
            is_later = total > self._ours.get(clock, total)
            if not is_later or clock in self._stated():
                self._list(clock, total, "ours" if is_later else "theirs")
        if paper := self._credited or self._fitting:
            self._keep(paper, stated, may_clear=not is_overtaken)
        elif any(difference.holds == "theirs" for difference in entry.differences):
            cause = "the part was fitted under another programme, so this cannot be kept: record when it was last done"
            self._draft.problems.append(self._task.note("", cause))

    def _compare_verdicts(self, stated: dict[str, float]) -> None:
        task, points = self._task, [*self._ours.items(), *stated.items()]
        if (
            task.verdict
            and points
            and not any((self._stay.logbook.total(it, self._today) or 0) >= at for it, at in points)
        ):
            cause = f"{quoted(task.name)} has {quoted(task.verdict)}, but its figures do not make it late; check them"
            self._entry.slips.append(task.note("", cause))
            self._draft.notices.append(self._entry.slips[-1])

    def _stated(self) -> dict[str, float]:
        """Without what a formula makes of a blank: 0, or the last done plus no interval."""
        done = _by_clock(self._task.last_done)
        return {
            clock: total
            for clock, total in _by_clock(self._task.next_due).items()
            if total and (clock in self._settings.clocks or total != done.get(clock))
        }

    def _within_a_life_of_last_done(self, stated: dict[str, float]) -> dict[str, float]:
        """The part was on by its last done, so its life ends a whole life after that at the latest."""
        life, done, bounded = self._settings.retire, _by_clock(self._task.last_done), dict(stated)
        assert life is not None
        for clock in filter(done.__contains__, life.clocks):
            latest, now = life.after(clock, done[clock]), self._stay.logbook.total(clock, self._today)
            if clock in stated and stated[clock] - latest >= _ROUNDING:
                self._entry.differences.append(Difference(clock, stated[clock], latest, "ours"))
                bounded[clock] = latest
            elif clock not in stated and now is not None and now >= latest:
                bounded[clock] = latest
        return bounded

    def _implied(self) -> dict[str, float]:
        """By the sheet's last done, where that is not the record that ours counts from."""
        repeat, done = self._settings.repeat, _by_clock(self._task.last_done)
        return {clock: repeat.after(clock, done[clock]) for clock in repeat.clocks if clock in done} if repeat else {}

    def _is_out_of_date(self, stated: dict[str, float], is_overtaken: bool) -> bool:
        """Whether the fleet has work, or a part, that the sheet has yet to hear of."""
        task, stay, record = self._task, self._stay, self._entry.record
        if stay.number and not (
            signs(task.fitted, stay.fitted) == {0}
            or agree(task.text("serial"), stay.part.serial)
            or (record is not None and any(record.id == it.id for it in stay.records))
        ):
            return task.fitted != UNSTATED or record is not None or 1 not in signs(task.airframe.totals, stay.fitted)
        if not is_overtaken or self._credited is None:
            return False
        since = signs(task.airframe.totals, moment_of(self._credited))
        if record is None:
            return (bool(since) and 1 not in since) or (
                self._fitting is not None and stated == next_due_in(self._fitting)
            )
        # A copy made after that work, which gives an earlier last done, takes back what an earlier copy said.
        return not self._credited.source or (1 not in since if since else not self._entry.is_new_work)

    def _list(self, clock: str, total: float, holds: Literal["ours", "theirs", "newer"]) -> None:
        ours = self._ours.get(clock)
        if ours is None and (self._stands_in or not self._ours or clock in self._settings.clocks):
            return  # There is nothing of ours to compare it with.
        if ours is None or abs(total - ours) >= _ROUNDING:
            self._entry.differences.append(Difference(clock, total, ours, holds))

    def _keep(self, paper: Component | Inspection, stated: dict[str, float], may_clear: bool) -> None:
        held, values = next_due_in(paper), {}
        for clock in stated.keys() | held.keys():
            total, ours, old = stated.get(clock), self._ours.get(clock), held.get(clock)
            is_ours = total is not None and ours is not None and abs(total - ours) < _ROUNDING
            is_renewed = self._is_life and self._stands_in and self._entry.is_new_work
            if total is None and not (may_clear and (is_renewed or self._task.has_column("next_due", clock))):
                continue
            is_harmless = old is not None and ours is not None and old > ours and not self._is_beyond(clock, old)
            if is_harmless and (is_ours or total is None):
                continue  # An old slip that does no harm.
            if not may_clear and (total is None or total >= min(it for it in (ours, old, total + 1) if it is not None)):
                continue
            total = None if is_ours and (self._is_life or not self._stands_in) else total
            name = "next_due_on" if clock == "days" else f"next_due_{clock}"
            values[name] = date_of(total) if clock == "days" and total is not None else total
        if (after := with_values(paper, values)) != paper:
            table = "components" if isinstance(paper, Component) else "inspections"
            origin = self._draft.origins.get(
                paper.id, (partial(located, self._task.layout, "next_due"), self._task.row)
            )
            self._draft.put(table, paper, after, *origin)

    def _is_beyond(self, clock: str, total: float) -> bool:
        limit, now = self._stated_limits.get(clock), self._stay.logbook.total(clock, self._today)
        return limit is not None and now is not None and clock in limit.clocks and total > limit.after(clock, now)
