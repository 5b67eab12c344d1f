"""A limit as it is written, and the cases in which a directive gives other limits."""

from collections.abc import Iterable
from datetime import date
from functools import cached_property, lru_cache
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from inspector_gui.common import words
from inspector_gui.common.dates import add_months
from inspector_gui.fleet.forms import LARGEST, BadSetting, Form, amount, setting

CALENDAR = ("days", "weeks", "months", "calendar_months", "years")
_ANY_DAY = date(2001, 1, 1).toordinal()


@lru_cache(maxsize=1 << 16)
def _moved(figures: tuple[tuple[str, int], ...], day: int, sign: int) -> int:
    """An ordinal day, moved by the shortest of some calendar figures."""
    days = []
    for name, size in figures:
        if name in ("days", "weeks"):
            days.append(day + sign * size * (7 if name == "weeks" else 1))
        else:
            months, to_month_end = sign * size * (12 if name == "years" else 1), name == "calendar_months" and sign > 0
            days.append(add_months(date.fromordinal(day), months, to_month_end=to_month_end).toordinal())
    return min(days) if sign > 0 else max(days)


class Limit(Form):
    """Whichever comes first. Any other key is one of the fleet's counters."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Annotated[float, Field(ge=0, le=LARGEST, strict=True)]] = Field(init=False)

    hours: float | None = setting(None, "Hours", "Flight hours.", ge=0, le=LARGEST)
    cycles: float | None = setting(None, "Cycles", "Flight cycles.", ge=0, le=LARGEST)
    days: int | None = setting(None, "Days", "Calendar days.", ge=0, le=100_000)
    months: int | None = setting(None, "Months", "To the same day of the month.", ge=0, le=3000)
    calendar_months: int | None = setting(None, "Calendar months", "To the last day of that month.", ge=0, le=3000)
    weeks: int | None = setting(None, "Weeks", "Seven days each.", ge=0, le=14_000)
    years: int | None = setting(None, "Years", "Twelve months each.", ge=0, le=250)
    whichever: Literal["first", "later"] = setting("first", "Whichever comes", "Later is for a repeat alone.")

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.sizes:
            raise ValueError("give hours, cycles, days, weeks, months, calendar_months, years or a counter")
        return self

    @cached_property
    def sizes(self) -> dict[str, float]:
        """Each figure that is given, usage before the calendar."""
        usage = {"hours": self.hours, "cycles": self.cycles, **self.__pydantic_extra__}
        sizes = usage | {name: getattr(self, name) for name in CALENDAR}
        return {name: size for name, size in sizes.items() if size is not None}

    @cached_property
    def clocks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys("days" if name in CALENDAR else name for name in self.sizes))

    @cached_property
    def _calendar(self) -> tuple[tuple[str, int], ...]:
        return tuple((name, int(size)) for name, size in self.sizes.items() if name in CALENDAR)

    def ends(self, start: date) -> date:
        """The last day within its calendar figures."""
        return date.fromordinal(_moved(self._calendar, start.toordinal(), 1))

    def after(self, clock: str, start: float) -> float:
        """Where it ends on one of its clocks. On `days`, both are ordinals."""
        return _moved(self._calendar, int(start), 1) if clock == "days" else start + self.sizes[clock]

    def length(self, clock: str) -> float:
        """For comparing one limit with another. On `days`, counted from a fixed day."""
        return self.after(clock, _ANY_DAY) - _ANY_DAY if clock == "days" else self.sizes[clock]

    def before(self, clock: str, end: float) -> float:
        return _moved(self._calendar, int(end), -1) if clock == "days" else end - self.sizes[clock]

    def _spoken(self, names: Iterable[str]) -> str:
        units = ((self.sizes[it], it.removesuffix("s") if self.sizes[it] == 1 else it) for it in names)
        return " or ".join(f"{size:,.10g} {words.spoken(unit)}" for size, unit in units)

    def on_clock(self, clock: str) -> str:
        """Its figures on one of its clocks, in words."""
        return self._spoken(name for name in self.sizes if clock == ("days" if name in CALENDAR else name))

    def __str__(self) -> str:
        return self._spoken(self.sizes) + ", whichever is later" * (self.whichever == "later")


class Limits(Form):
    """What a programme and its cases share: the checks on their limits."""

    def limits(self) -> dict[str, Limit]:
        return {key: value for key in type(self).model_fields if isinstance(value := getattr(self, key), Limit)}

    @model_validator(mode="after")
    def _each_limit_makes_sense(self) -> Self:
        for key, limit in self.limits().items():
            if limit.whichever == "later" and key != "repeat":
                raise BadSetting(f"{key}.whichever", "only a repeat can take whichever is later")
            for name, size in limit.sizes.items():
                # A threshold or grace of 0 means "before further flight".
                if size == 0 and key in ("repeat", "retire", "tolerance"):
                    raise BadSetting(f"{key}.{name}", "must be above 0")
        return self


class Case(Limits):
    """Limits that hold in place of the programme's own where every condition that is given matches."""

    technique: str = setting("", "Technique", "That of the inspection in question.", section="When")
    age_from: Limit | None = setting(None, "Age from", "The part's age on the effective date.", section="When")
    finding: Literal["found"] | None = setting(
        None, "Finding", "Lets the part fly on with an open find.", section="When", labels={"found": "a crack is open"}
    )
    up_to: float | None = amount(
        None, "Up to", "The largest size with which it may fly on.", unit="{unit}", section="When"
    )
    first: Limit | None = setting(None, "Threshold", "The part's age at its first inspection.", section="Then")
    grace: Limit | None = setting(None, "Grace", "From the effective date.", section="Then")
    latest: Limit | None = setting(None, "At the latest", "A part age that no grace may pass.", section="Then")
    repeat: Limit | None = setting(None, "Repeat", "The longest time between inspections.", section="Then")
    retire: Limit | None = setting(None, "Retire", "The age at which the part is replaced.", section="Then")
    credit_within: Limit | None = setting(None, "Credit within", "Before the effective date.", section="Then")
    fix_within: Limit | None = setting(None, "Fix within", "From the first look that found it.", section="Then")

    @model_validator(mode="after")
    def _is_a_case(self) -> Self:
        for key in ("up_to", "fix_within"):
            if getattr(self, key) is not None and not self.finding:
                raise BadSetting(key, 'this is for a case with finding = "found"')
        if not (self.technique or self.age_from or self.finding):
            raise BadSetting("technique", "a case needs a condition: technique, age_from or finding")
        if self.finding and not (self.repeat or self.fix_within):
            raise BadSetting("repeat", "flying on with a find needs repeat or fix_within")
        if not self.technique and self.limits().keys() == {"age_from"}:
            raise BadSetting("grace", "this case gives no limit")
        if self.technique and not self.finding:
            for key in self.limits().keys() & {"first", "grace", "latest"}:
                raise BadSetting(key, "this holds before any inspection, so it cannot depend on the technique")
        return self

    def __str__(self) -> str:
        given = ((name, getattr(self, name)) for name in type(self).model_fields)
        return ", ".join(f"{name.replace('_', ' ')} {words.plain(value)}" for name, value in given if value)
