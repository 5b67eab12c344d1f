"""What every programme's settings share. A settings class drives validation, TOML and the form."""

import re
from collections.abc import Collection, Iterator
from datetime import date
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

from pydantic import field_validator, model_validator

from inspector_gui.common.errors import Problem
from inspector_gui.fleet.forms import MANDATORY, RARE_LIMITS, BadSetting, setting, suggestion, validated
from inspector_gui.fleet.laboratory import Laboratory
from inspector_gui.fleet.limits import Case, Limit, Limits
from inspector_gui.fleet.work import Work

BUILT_IN_CLOCKS = ("hours", "cycles", "days")
_A_DIRECTIVE = re.compile(r"\bE?AD\b[ :#-]*(?:No\.? ?)?(?:[A-Z]{1,2}-)?\d")
_MOST_CASES = 20
_FROM_THE_EFFECTIVE_DATE = {
    "grace": "a grace period needs the date that it counts from",
    "retire_grace": "a deadline to replace needs the date that it counts from",
    "credit_within": "a window of credit needs the date that it counts back from",
    "age_from": "an age band needs the date on which the age is taken",
}


class Settings(Limits):
    """What the records and the mandatory limits need to know of a programme. Each method adds its own settings."""

    title: ClassVar[str]  # The method's name in the window.
    suits: ClassVar[str]  # What the engineer has and wants, if this is the method to choose.
    measures: ClassVar[Literal["crack", "wear"] | None] = None
    has_model: ClassVar[bool] = True

    name: str = setting(..., "Name", "One kind of part, and its inspection.", section="Programme", min_length=1)
    method: str
    clock: str = setting("hours", "Clock", "What ages the part.", section="Programme", min_length=1)
    reference: str = setting("", "Reference", "The directive, bulletin or manual.", section="Programme")
    technique: str = setting(
        "", "Technique", "If set, only records that name it count as inspections.", section="Programme"
    )
    first: Limit | None = setting(None, "Threshold", "The part's age at its first inspection.", section=MANDATORY)
    repeat: Limit | None = setting(None, "Repeat", "The longest time between inspections.", section=MANDATORY)
    retire: Limit | None = setting(None, "Retire", "The age at which the part is replaced.", section=MANDATORY)
    grace: Limit | None = setting(
        None, "Grace", "From the effective date. With a threshold, the later holds.", section=MANDATORY
    )
    effective_on: date | None = setting(None, "Effective on", "The directive's effective date.", section=MANDATORY)
    credit_from: date | None = setting(
        None, "Credit from", "Earlier inspections meet no limit. Blank for the effective date.", section=MANDATORY
    )
    latest: Limit | None = setting(None, "At the latest", "A part age that no grace may pass.", section=RARE_LIMITS)
    credit_within: Limit | None = setting(
        None, "Credit within", "An inspection this recent on the effective date counts.", section=RARE_LIMITS
    )
    retire_grace: Limit | None = setting(
        None, "Replace within", "From the effective date. With a retirement age, the later holds.", section=RARE_LIMITS
    )
    fix_within: Limit | None = setting(
        None, "Fix within", "For each case that flies on with a find, and gives none.", section=RARE_LIMITS
    )
    since: Literal["new", "overhaul"] = setting(
        "new", "Ages count since", "What threshold, repeat and retirement count from.", section=RARE_LIMITS
    )
    at: Literal["shop-visit"] | None = setting(
        None,
        "Also due at",
        "An event that calls for it.",
        section=RARE_LIMITS,
        labels={"shop-visit": "each shop visit"},
    )
    part_numbers: tuple[str, ...] = setting(
        (), "Part numbers", "Those that it applies to, with * for any ending. Blank for all.", section=RARE_LIMITS
    )
    tolerance: Limit | None = setting(
        None, "Tolerance", "How far a recorded extension moves a routine repeat.", section=RARE_LIMITS
    )
    overrun: Literal["deducted", "forgiven"] = setting(
        "deducted",
        "An overrun is",
        "Whether a late inspection shortens the next interval.",
        section=RARE_LIMITS,
        labels={"deducted": "deducted from the next interval", "forgiven": "forgiven"},
    )
    ata: str = setting("", "ATA", "The chapter, such as 32-42.", section=RARE_LIMITS)
    revision: str = setting("", "Revision", "Of the reference.", section=RARE_LIMITS)
    description: str = setting("", "Description", "What is to be done.", section=RARE_LIMITS)
    case: tuple[Case, ...] = setting(
        (), "Cases", "Other limits by technique, age or finding.", section=RARE_LIMITS, max_length=_MOST_CASES
    )
    unread_limit: str = setting(
        "", "Not understood", "Words of an imported limit. Until they are cleared, no row is OK.", section=RARE_LIMITS
    )

    @field_validator("effective_on", "credit_from", mode="before")
    @classmethod
    def _a_real_date(cls, value: object) -> object:
        if isinstance(value, int | float) or (isinstance(value, str) and value.strip().isdigit()):
            raise ValueError("write a date, such as 2026-03-01")
        return value

    @field_validator("ata", "revision", mode="before")
    @classmethod
    def _a_whole_number_is_text(cls, value: object) -> object:
        return str(value) if type(value) is int else value

    @field_validator("part_numbers", mode="before")
    @classmethod
    def _patterns(cls, value: object) -> object:
        if isinstance(value, str):
            return [pattern for pattern in re.split(r"[,;\n]", value) if pattern.strip()]
        if isinstance(value, list | tuple) and any(isinstance(it, str) and not it.strip(" -") for it in value):
            raise ValueError("a blank part number matches nothing")
        return value

    @model_validator(mode="after")
    def _limits_agree(self) -> Self:
        given = {key for _, key, _ in self._every_limit()}
        for key, cause in _FROM_THE_EFFECTIVE_DATE.items():
            if key in given and not self.effective_on:
                raise BadSetting("effective_on", cause)
        for key in ("effective_on", "credit_from"):
            if getattr(self, key) and not 1900 <= getattr(self, key).year <= 2200:
                raise BadSetting(key, "the year must be between 1900 and 2200")
        if "latest" in given and not given & {"grace", "retire_grace"}:
            raise BadSetting("latest", "this caps a grace, and there is none; for an age limit, give a threshold")
        if self.latest and self.first:
            for name, size in self.latest.sizes.items():
                if size < self.first.sizes.get(name, 0):
                    raise BadSetting(f"latest.{name}", "this is below the threshold, so it contradicts it")
        if self.fix_within and not any(case.finding for case in self.case):
            raise BadSetting("fix_within", 'this needs a case with finding = "found", or any find needs action at once')
        return self

    @model_validator(mode="after")
    def _tolerance_is_for_a_routine_repeat(self) -> Self:
        if self.tolerance is None:
            if self.overrun != "deducted":
                raise BadSetting("overrun", "this has a meaning only with a tolerance")
            return self
        if self.effective_on:
            raise BadSetting("tolerance", "this is for routine tasks, and a directive with effective_on has none")
        repeated = {clock for _, key, limit in self._every_limit() if key == "repeat" for clock in limit.clocks}
        for clock in self.tolerance.clocks:
            if clock not in repeated:
                counted = "calendar time" if clock == "days" else clock
                raise BadSetting("tolerance", f"this moves only a repeat, and there is none in {counted}")
        return self

    def _every_limit(self) -> Iterator[tuple[str, str, Limit]]:
        """With its key, and what leads to that in a case."""
        holders: dict[str, Limits] = {"": self, **{f"case.{at}.": case for at, case in enumerate(self.case, 1)}}
        return ((lead, key, limit) for lead, holder in holders.items() for key, limit in holder.limits().items())

    @cached_property
    def clocks(self) -> frozenset[str]:
        """Every clock that the programme uses."""
        used = {clock for _, _, limit in self._every_limit() for clock in limit.clocks}
        return frozenset(used | {self.clock} if self.has_model else used)

    @cached_property
    def limits_given(self) -> frozenset[str]:
        """The key of each limit that the programme or any case gives."""
        return frozenset(key for _, key, _ in self._every_limit())

    @cached_property
    def plain_repeat(self) -> Limit | None:
        """The repeat, if nothing but it and `retire` can bear on a part that has been inspected."""
        is_plain = not (self.case or self.at or self.part_numbers or self.tolerance or self.since != "new")
        is_plain = is_plain and not (self.credit_within or self.retire_grace or self.unread_limit or self.counts_only)
        return self.repeat if is_plain and self.repeat and self.repeat.whichever == "first" else None

    @property
    def demands_inspection(self) -> bool:
        return bool(self.at or self.limits_given & {"first", "repeat", "grace"})

    @property
    def demands_replacement(self) -> bool:
        return bool(self.limits_given & {"retire", "retire_grace"})

    def unknown_clocks(self, counters: Collection[str]) -> Iterator[Problem]:
        """A problem for each clock that is neither built in nor one of `counters`."""
        if self.clock not in (*BUILT_IN_CLOCKS, *counters):
            known = (*BUILT_IN_CLOCKS, *counters)
            hint = suggestion(self.clock, known) or f"; use one of {', '.join(known)}"
            yield Problem(f"'{self.clock}' is no clock or counter{hint}", column="clock")
        for lead, key, limit in self._every_limit():
            for name in limit.model_extra or ():
                if name not in counters:
                    # APU hours are not hours.
                    near = (it for it in (*Limit.model_fields, *counters) if it in counters or f"_{it}" not in name)
                    hint = suggestion(name, list(near)) or "; if it is a counter, add that first"
                    yield Problem(f"unknown setting or counter{hint}", column=f"{lead}{key}.{name}")

    @property
    def work_asked(self) -> Work:
        """At a threshold or a repeat."""
        return "inspect"

    @property
    def counts_only(self) -> str:
        """The action without which no record meets a threshold or a repeat. Blank where any inspection does."""
        return ""

    @property
    def may_lack_a_repeat(self) -> bool:
        """Whether it has no limit, and nothing says that its task is done only once."""
        return False

    @property
    def is_named_as_a_directive(self) -> bool:
        return bool(_A_DIRECTIVE.search(f"{self.name}; {self.reference}"))

    @property
    def is_routine(self) -> bool:
        """Whether it has a repeat that a tolerance could move."""
        return self.repeat is not None and not (self.effective_on or self.is_named_as_a_directive)

    @property
    def counts_from_overhaul(self) -> bool:
        return self.since == "overhaul" or self.counts_only == "overhaul"

    def with_work_stated(self) -> Self:
        """For a new programme, whose user has been shown what its name suggests."""
        return self

    @property
    def measure_unit(self) -> str:
        return ""

    def values(self) -> dict[str, Any]:
        """The settings as `programmes.toml` holds them, leaving out the defaults."""
        return {"name": self.name, "method": self.method} | self.model_dump(exclude_defaults=True, exclude_none=True)

    def with_values(self, **changed: object) -> Self:
        return validated(type(self), self.values() | changed)

    def fault_in(self, finding: str, value: float) -> str:
        """Why a record cannot hold both, or nothing."""
        return ""

    def fault_in_laboratory(self, laboratory: Laboratory) -> tuple[str, str] | None:
        """The table, growth or trials, that these settings cannot use; and why."""
        return None

    def severity(self, value: float) -> float:
        """Rises as a measured value gets worse."""
        return value

    def past_limit(self, value: float) -> str:
        """Why a part with this reading may never fly again, or nothing."""
        return ""

    def calls_for_work(self, value: float) -> bool:
        """Whether a part that measures this may not fly on as it is."""
        return False

    def takes_technique(self, technique: str) -> bool:
        """Whether the method itself can use a look made with this technique."""
        return True
