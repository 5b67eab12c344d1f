"""An aircraft's totals: now, on earlier days, and forecast.

On the `days` clock the "total" is the date's ordinal, so that all three clocks share one arithmetic.
"""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from inspector_gui.fleet import words
from inspector_gui.fleet.records import USAGE_CLOCKS, Aircraft
from inspector_gui.fleet.snapshot import Fleet

_RECENT_DAYS = 365
_SHORTEST_BASE_DAYS = 30


class Total(NamedTuple):
    on: date
    value: float


@dataclass(frozen=True)
class Logbook:
    aircraft: Aircraft
    totals: dict[str, float | None]  # Brought up to any record beyond them.
    as_of: date | None
    per_day: dict[str, float | None]
    recorded: dict[str, list[Total]]  # In order of date.
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, fleet: Fleet, aircraft: Aircraft) -> "Logbook":
        name = aircraft.registration
        entries = {(row.date, row.hours, row.cycles) for row in fleet.inspections.group(name).values()}
        entries.update((row.date, row.hours, row.cycles) for row in fleet.usage.group(name).values())
        # A fitting at 0 is only a default, not a record of the totals.
        entries.update(
            (row.installed_on, row.installed_hours or None, row.installed_cycles or None)
            for row in fleet.components.group(name).values()
            if row.installed_on
        )
        entries.add((aircraft.as_of, aircraft.hours, aircraft.cycles))
        totals, recorded, as_of = {}, {}, aircraft.as_of
        for index, clock in enumerate(USAGE_CLOCKS, 1):
            points = sorted(
                {Total(entry[0], entry[index]) for entry in entries if entry[0] and entry[index] is not None}
            )
            total = getattr(aircraft, clock)
            beyond = [point for point in points if total is None or point.value > total or aircraft.as_of is None]
            if beyond:
                total = max(total or 0.0, *(point.value for point in beyond))
                as_of = max(as_of or date.min, beyond[-1].on)
            totals[clock], recorded[clock] = total, points
        per_day = {
            clock: stated if (stated := getattr(aircraft, f"{clock}_per_day")) is not None else _recent_use(points)
            for clock, points in recorded.items()
        }
        return cls(aircraft, totals, as_of, per_day, recorded, _warnings(aircraft, recorded))

    def total(self, clock: str, today: date) -> float | None:
        return today.toordinal() if clock == "days" else self.totals[clock]

    def last_recorded(self, clock: str, on: date) -> float | None:
        """The last total recorded on or before a date."""
        return next((point.value for point in reversed(self.recorded[clock]) if point.on <= on), None)

    def next_recorded(self, clock: str, after: date) -> float | None:
        return next((point.value for point in self.recorded[clock] if point.on > after), self.totals[clock])

    def day_of(self, clock: str, total: float) -> float | None:
        """The ordinal day, with its fraction, on which a total is forecast."""
        if clock == "days":
            return total
        now, rate = self.totals[clock], self.per_day[clock]
        if now is None or not rate or self.as_of is None:
            return None
        return self.as_of.toordinal() + (total - now) / rate

    def total_on(self, clock: str, day: float) -> float | None:
        """The total forecast for an ordinal day."""
        if clock == "days":
            return day
        now, rate = self.totals[clock], self.per_day[clock]
        if now is None or rate is None or self.as_of is None:
            return None
        return now + (day - self.as_of.toordinal()) * rate

    def why_no_forecast(self, clock: str) -> str:
        if self.totals[clock] is None:
            return f"The aircraft's total {clock} are not recorded."
        if self.as_of is None:
            return "The aircraft's totals have no date, so no date can be forecast from them."
        if self.per_day[clock] == 0:
            return f"The aircraft's daily use is 0 {clock}, so no date is forecast from {clock}."
        return f"No daily use in {clock} is given or shown by the records, so no date can be forecast from {clock}."


def _recent_use(points: list[Total]) -> float | None:
    """Over the last year of records, reaching further back if those span under a month."""
    if not points:
        return None
    last = points[-1]
    recent = next(point for point in points if (last.on - point.on).days <= _RECENT_DAYS)
    if (last.on - recent.on).days < _SHORTEST_BASE_DAYS:
        recent = next((point for point in reversed(points) if point.on < recent.on), recent)
    days = (last.on - recent.on).days
    return (last.value - recent.value) / days if days and last.value >= recent.value else None


def _warnings(aircraft: Aircraft, recorded: dict[str, list[Total]]) -> tuple[str, ...]:
    found = []
    if (aircraft.hours_per_day or 0) > 24:
        found.append("Check the aircraft's daily use: it is over 24 hours a day.")
    for clock, points in recorded.items():
        for before, after in zip(points, points[1:], strict=False):  # noqa: RUF007
            rise = after.value - before.value
            if rise < 0 or (clock == "hours" and rise > 24 * ((after.on - before.on).days + 1)):
                fault = "fall as the dates rise" if rise < 0 else "rise by over 24 hours a day"
                ends = (f"{words.usage(point.value, clock)} on {words.day(point.on)}" for point in (before, after))
                found.append(f"Check the aircraft's recorded {clock}: they {fault}, from {' to '.join(ends)}.")
                break
    latest = {clock: points[-1].on for clock, points in recorded.items() if points}
    if len(set(latest.values())) > 1 and aircraft.as_of:
        older, newer = sorted(latest, key=lambda clock: latest[clock])
        if latest[newer] > aircraft.as_of:
            found.append(f"The aircraft's {older} date from {words.day(latest[older])}, before its {newer}.")
    return tuple(found)
