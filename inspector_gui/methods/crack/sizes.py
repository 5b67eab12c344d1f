"""A crack programme's settings, and what its sizes demand of a part."""

from itertools import takewhile
from typing import Any, ClassVar, Literal, Self

from pydantic import model_validator

from inspector_gui.common import words
from inspector_gui.fleet.forms import RARE, BadSetting, amount, setting
from inspector_gui.fleet.records import FINDS
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.models import REPAIR_OR_REPLACE, Condition
from inspector_gui.methods.shared import common


def _size(default: object, label: str, help: str, **more: Any) -> Any:
    return amount(default, label, help, unit="{unit}", **more)


class CrackSizes(common.RiskSettings):
    title: ClassVar[str] = "Crack growth"
    suits: ClassVar[str] = "I have crack sizes from tests or service, and want to find cracks while they are small"
    measures: ClassVar[Literal["crack"]] = "crack"
    follows_cracks: ClassVar[bool] = True
    fit_names: ClassVar[tuple[str, ...]] = (*common.GOODNESS_NAMES, "exponent")

    method: Literal["crack"] = "crack"
    unit: str = setting("", "Unit", "Of the sizes, such as mm.")
    initial_size: float | None = _size(None, "Initial size", "The flaw assumed in a new part, often 0.02 to 0.05 mm.")
    detectable_size: float = _size(
        ..., "Detectable size", "The smallest crack that the technique finds. The risk is of reaching it."
    )
    limit_size: float | None = _size(None, "Limit size", "The largest crack that the structure can carry.")
    repair_size: float | None = _size(
        None, "Fly on below", "Set only where approved data allows flying on. Blank: any crack needs action."
    )
    limit_risk: float = setting(
        0.001,
        "Risk of the limit",
        "The accepted chance that a crack reaches its limit.",
        unit="%",
        section=RARE,
        ge=1e-9,
        lt=1,
    )
    looks: float = setting(
        2, "Looks before the limit", "A crack's interval is divided by this.", section=RARE, ge=1, le=100
    )
    exponent: float | None = setting(
        None, "Paris exponent", "B in da/dt = Q a^B. Blank for 1, or the own-rate estimate.", section=RARE, ge=-2, le=8
    )
    distribution: Literal["weibull", "lognormal"] = setting(
        "weibull", "Distribution", "How growth rates scatter.", section=RARE
    )
    rate: Literal["own", "shared"] = setting("own", "Rate", "Own calls a fast crack in sooner.", section=RARE)

    @model_validator(mode="after")
    def _sizes_are_in_order(self) -> Self:
        if self.initial_size is not None and self.initial_size >= self.detectable_size:
            raise BadSetting("initial_size", "must be below the detectable size")
        if self.limit_size is not None and self.limit_size <= self.detectable_size:
            raise BadSetting("limit_size", "must be above the detectable size")
        if self.repair_size is not None and (self.limit_size is None or self.limit_size < self.repair_size):
            raise BadSetting("limit_size", "flying on with a crack needs a limit_size at least as large as repair_size")
        return self

    @property
    def measure_unit(self) -> str:
        return self.unit

    @property
    def flies_with_cracks(self) -> bool:
        return self.repair_size is not None

    def thresholds(self) -> list[tuple[str, float]]:
        sizes = (("Detectable", self.detectable_size), ("Fly on below", self.repair_size), ("Limit", self.limit_size))
        return [(label, size) for label, size in sizes if size is not None]

    def calls_for_work(self, value: float) -> bool:
        return value > 0 and value >= (self.repair_size or 0)

    def shown(self, size: float) -> str:
        return f"{words.figure(size)} {self.unit}".strip()

    def fault_in(self, finding: str, value: float) -> str:
        if finding == "clear" and value > self.detectable_size:
            return f"{self.shown(value)} is over the detectable size, so the finding cannot be clear"
        return "a crack's size cannot be negative" if value < 0 else ""

    def condition(self, history: History) -> Condition | None:
        since_termination = takewhile(lambda look: look.action != "terminate", reversed(history.present_life.looks))
        finds = [look for look in since_termination if look.finding in FINDS][::-1]
        if not finds or self.repair_size is None or any(look.finding == "failed" for look in finds):
            return None
        largest = max(look.value or 0.0 for look in finds)
        if largest >= self.repair_size:
            reason = (
                f"The crack, {self.shown(largest)}, is at or over the repair size of {self.shown(self.repair_size)}"
            )
            return Condition("replace", f"{reason}: {REPAIR_OR_REPLACE}.")
        if not (finds[-1].value and finds[-1].counts):
            return None
        reason = (
            f"Flying on with a crack of {self.shown(largest)}, under the repair size of {self.shown(self.repair_size)}."
        )
        return Condition("none", reason, may_fly_with_find=True)
