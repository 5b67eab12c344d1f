"""`fixed`: the mandatory limits alone."""

from typing import ClassVar, Literal, Self

from inspector_gui.fleet.forms import RARE_LIMITS, setting
from inspector_gui.fleet.work import NOUNS, ON_THE_PART, Work, work_suggested_by
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.method import Method
from inspector_gui.methods.seam.models import Model


class FixedSettings(Method):
    title: ClassVar[str] = "Mandatory limits only"
    suits: ClassVar[str] = "I have a directive or a manual's limits, and want to track them"
    has_model: ClassVar[bool] = False

    method: Literal["fixed"] = "fixed"
    unit: str = setting("", "Unit", "Of crack sizes, such as mm, where a case gives one.", section=RARE_LIMITS)
    work: Work | None = setting(
        None,
        "Work",
        "What each repeat asks for. Only that action meets an overhaul or a replacement.",
        section="Programme",
        labels=NOUNS,
    )
    done: Literal["once"] | None = setting(
        None,
        "It is done",
        "For a task that has only a stated due point. Otherwise, once done, it needs another.",
        section=RARE_LIMITS,
        labels={"once": "once only"},
    )

    @property
    def may_lack_a_repeat(self) -> bool:
        return not (self.clocks or self.at or self.done)

    @property
    def work_asked(self) -> Work:
        if self.work or self.technique or self.case:
            return self.work or "inspect"
        named = work_suggested_by(self.name)
        return "inspect" if named == "replace" and self.demands_replacement else named  # Its life is the replacement.

    @property
    def counts_only(self) -> str:
        return self.work if self.work in ON_THE_PART and self.demands_inspection else ""

    def with_work_stated(self) -> Self:
        is_wanted = not self.work and self.demands_inspection and self.work_asked in ON_THE_PART
        return self.with_values(work=self.work_asked) if is_wanted else self

    @property
    def measure_unit(self) -> str:
        return self.unit

    @property
    def caution(self) -> str:  # type: ignore[override]
        return "" if self.clocks or self.at else "This programme sets no limit."

    def fit(self, histories: list[History]) -> Model:
        return Model()
