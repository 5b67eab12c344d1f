"""A wear programme's settings, and what its alarm and limit demand of a part."""

from typing import Any, ClassVar, Literal, Self

from pydantic import model_validator

from inspector_gui.common import words
from inspector_gui.core.laws import Numbers
from inspector_gui.fleet.forms import LARGEST, RARE, BadSetting, amount, setting
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.models import Condition
from inspector_gui.methods.shared import common
from inspector_gui.methods.wear.tracks import Gauge, track_of

ROUNDING = 1e-9


def _reading(default: object, label: str, help: str) -> Any:
    return setting(default, label, help, unit="{unit}", ge=-LARGEST, le=LARGEST)


class WearLimits(common.RiskSettings):
    title: ClassVar[str] = "Wear"
    suits: ClassVar[str] = "I measure wear or thickness, and want to inspect before it reaches a limit"
    measures: ClassVar[Literal["wear"]] = "wear"

    method: Literal["wear"] = "wear"
    unit: str = setting("", "Unit", "Of the readings, such as mm.")
    new_value: float = _reading(0.0, "Reading when new", "Readings may rise or fall from here.")
    alarm_value: float | None = _reading(None, "Alarm", "At or past this the part is repaired once, then replaced.")
    limit_value: float = _reading(..., "Limit", "At or past this the part is replaced. The risk is of reaching it.")
    limit_is: Literal["minimum", "maximum"] | None = setting(
        None,
        "The limit is",
        "A wear pin or a wall has a minimum. Play or a groove has a maximum.",
        labels={"minimum": "a minimum: readings fall with wear", "maximum": "a maximum: readings rise with wear"},
    )
    repair_factor: float | None = setting(
        None, "Wear left by a repair", "A share from 0 to 1. Blank if parts are not repaired.", ge=0, le=1
    )
    first_interval: float | None = amount(
        None, "First interval", "Used until three parts have been measured.", unit="{clock}"
    )
    process: Literal["wiener", "gamma"] = setting(
        "wiener", "Process", "Gamma suits wear that only advances; Wiener allows readings to go back.", section=RARE
    )
    rate: Literal["own", "shared"] = setting(
        "own", "Rate", "Own calls a fast part in sooner. Gamma is always shared.", section=RARE
    )

    @model_validator(mode="after")
    def _thresholds_are_in_order(self) -> Self:
        if self.limit_value == self.new_value:
            raise BadSetting("limit_value", "must differ from the reading when new")
        if self.limit_is is not None and self.rises != (self.limit_is == "maximum"):
            side, new = "below" if self.rises else "above", words.figure(self.new_value)
            cause = (
                f"a {self.limit_is} must lie {side} the reading when new, which is {new}: enter what a new part reads"
            )
            raise BadSetting("limit_is", cause)
        if self.alarm_value is not None and not 0 < self.level(self.alarm_value) <= self.limit:
            raise BadSetting("alarm_value", "must lie between the reading when new and the limit")
        return self

    @property
    def fit_names(self) -> tuple[str, ...]:  # type: ignore[override]
        return ("drift", "diffusion", *(("shape_rate", "scale") if self.process == "gamma" else ()))

    @property
    def rises(self) -> bool:
        return self.limit_value > self.new_value

    @property
    def limit(self) -> float:
        return abs(self.limit_value - self.new_value)

    @property
    def measure_unit(self) -> str:
        return self.unit

    def thresholds(self) -> list[tuple[str, float]]:
        values = (("Alarm", self.alarm_value), ("Minimum" if self.limit_is == "minimum" else "Limit", self.limit_value))
        return [(label, value) for label, value in values if value is not None]

    @property
    def measuring_rule(self) -> str:
        alarm = "" if self.alarm_value is None else f", with an alarm at {self.shown(self.level(self.alarm_value))}"
        way, end = ("rise", "maximum") if self.rises else ("fall", "minimum")
        return f"Readings {way} from {self.shown(0)} when new to a {end} of {self.shown(self.limit)}{alarm}."

    def severity(self, value: float) -> float:
        return self.level(value)

    def past_limit(self, value: float) -> str:
        if self.level(value) < self.limit * (1 - ROUNDING):
            return ""
        return f"A reading of {self.shown(self.level(value))} is at or past the limit of {self.shown(self.limit)}."

    def calls_for_work(self, value: float) -> bool:
        alarm = self.limit if self.alarm_value is None else self.level(self.alarm_value)
        return self.level(value) >= alarm - ROUNDING * self.limit

    def level(self, reading: float) -> float:
        return reading - self.new_value if self.rises else self.new_value - reading

    def reading(self, level: Numbers) -> Numbers:
        return self.new_value + level if self.rises else self.new_value - level

    def shown(self, level: float) -> str:
        return f"{words.figure(self.reading(level))} {self.unit}".strip()

    @property
    def gauge(self) -> Gauge:
        return Gauge(self.new_value, 1.0 if self.rises else -1.0, self.repair_factor)

    def condition(self, history: History) -> Condition | None:
        track = track_of(history, self.gauge)
        if reason := self.past_limit(self.reading(track.worst)):
            return Condition("replace", reason)
        # A better reading, with no work between, does not take back one that called for work.
        worst = max((level for level in (track.level, track.unrepaired) if level is not None), default=None)
        if self.alarm_value is None or worst is None or not self.calls_for_work(self.reading(worst)):
            return None
        alarm = self.shown(self.level(self.alarm_value))
        reason = f"At {self.shown(worst)} the part is at or past the alarm of {alarm}"
        if track.repaired or self.repair_factor is None:
            return Condition("replace", reason + (", and has had its one repair." if track.repaired else "."))
        return Condition("repair", reason + ".")
