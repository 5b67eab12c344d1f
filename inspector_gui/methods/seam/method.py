"""What a method's settings add to those that every programme has."""

from typing import ClassVar

from inspector_gui.common import words
from inspector_gui.fleet.laboratory import Laboratory
from inspector_gui.fleet.settings import Settings
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.models import Condition, Model


class Method(Settings):
    """A method is a subclass, listed in `registry.METHODS`."""

    fit_names: ClassVar[tuple[str, ...]] = ()  # The keys of `fit` in the JSON.
    caution: ClassVar[str] = ""  # Said on every row.
    tables: ClassVar[tuple[str, ...]] = ("tests",)  # Those of the laboratory that its model reads.
    follows_cracks: ClassVar[bool] = False  # Whether its model can give an interval to a measured crack.

    @property
    def grouping(self) -> str:
        """The criterion by which a group shares an interval; "each" where it does not."""
        return "each"

    @property
    def fleet_is_one_group(self) -> bool:
        return False

    @property
    def flies_with_cracks(self) -> bool:
        """Whether the model may give an interval to a part with an open find."""
        return False

    @property
    def aim(self) -> str:
        """Completes "Inspect as needed ...", for a method with no `risk`."""
        return "by the model"

    @property
    def techniques(self) -> tuple[str, ...]:
        """Those that the model can use, if it cannot use all."""
        return ()

    def thresholds(self) -> list[tuple[str, float]]:
        """The sizes or readings that an inspector compares with, each with its label."""
        return []

    @property
    def measuring_rule(self) -> str:
        """Its thresholds in a sentence, to be checked against the manual."""
        sizes = (
            f"{label.lower()} {words.figure(size)} {self.measure_unit}".strip() for label, size in self.thresholds()
        )
        return words.sentence(listed) if (listed := "; ".join(sizes)) else ""

    def condition(self, history: History) -> Condition | None:
        """What a part's own records demand, whatever any model says. None leaves the usual rules."""
        return None

    def fit(self, histories: list[History]) -> Model:
        """The model that these parts and specimens support. It may raise `TooLittleEvidence`."""
        raise NotImplementedError

    def fit_with(self, histories: list[History], laboratory: Laboratory) -> Model:
        """What the planner calls. A method that uses growth tables or detection trials overrides this."""
        return self.fit(histories)


def method_of(settings: Settings | None) -> Method:
    """A stored programme's settings, which are always those of some method."""
    assert isinstance(settings, Method)
    return settings
