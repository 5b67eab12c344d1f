"""The seam between the planner and a method: what a fitted model is asked, and how it answers."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inspector_gui.common.charts import Chart
from inspector_gui.core.numerics import Array
from inspector_gui.core.risk import Forecast, Groups
from inspector_gui.methods.seam.histories import History

REPAIR_OR_REPLACE = "repair or replace the part"  # Ends the reason for a demand that a repair would meet.
SHORTEST_INTERVAL = 0.1
Fitted = float | Mapping[str, "Fitted"] | None


class Condition(NamedTuple):
    """What a part's own measurements demand."""

    action: str
    reason: str
    may_fly_with_find: bool = False  # True only while the model also gives it an interval.


class Advice(NamedTuple):
    start: float  # The part's age from which the interval counts.
    interval: float | None = None
    notes: tuple[str, ...] = ()
    later: tuple[float, ...] = ()
    action: str = "none"
    needs_no_interval: bool = False  # Otherwise a missing interval is for want of evidence.
    is_for_want_of_evidence: bool = False  # Of the action, which approved data may then waive.
    is_stopgap: bool = False  # The interval can call the part in, but cannot make it OK.
    to_limit: float | None = None  # With no interval: the use in which it would wear out, at its mean rate.


class Cohort(NamedTuple):
    """Some of the parts assessed, which share one event and one forecast of it."""

    members: Sequence[int]
    forecast: Forecast
    groups: Groups
    event: str  # Completes "the chance of ...".
    stated_risk: float | None = None
    predictive: Forecast | None = None  # Beside a plug-in forecast.
    flight_risk: Callable[[Array], Array] | None = None  # Of each member, in the flight after each span.


class Assessment(NamedTuple):
    advice: list[Advice]
    cohorts: Sequence[Cohort] = ()


class Futures(NamedTuple):
    """Simulated spans to the next find, by run (rows) and part (columns), one set of parameters a run."""

    present: Array  # From each part's `Advice.start`.
    renewed: Callable[[], Array]  # A fresh draw for new parts in their places.
    miss: float = 0.0  # The chance that a look leaves unfound what is there.


class Model:
    """A programme's fitted model. This base gives no interval, which is right for `fixed`."""

    fit: Mapping[str, float | None] = {}
    fit_tables: Mapping[str, Fitted] = {}  # Those keys of `fit` in the JSON that hold more than one figure.
    evidence = ""  # One sentence, in hangar words.
    notes: tuple[str, ...] = ()  # Said on every row.
    details: tuple[tuple[str, str], ...] = ()  # Statistics, as label and text.

    @property
    def lacks_a_first_interval(self) -> bool:
        """Whether that setting would give an interval until there is evidence enough."""
        return False

    def assess(self, parts: list[History], groups: list[str], ahead: int) -> Assessment:
        """Advice for parts that await no action. Parts with the same entry in `groups` are a group."""
        return Assessment([Advice(part.last_seen, needs_no_interval=True) for part in parts])

    def charts(self, part: History, now: float | None, due: float | None) -> list[Chart]:
        """Plots for one part, given its age today and when it is due."""
        return []

    def doubt(self, part: History, age: float, value: float) -> str:
        """Why a new measurement should be confirmed, or nothing."""
        return ""

    def futures(self, parts: list[History], random: np.random.Generator, runs: int) -> Futures | None:
        """None where the method cannot say when finds will come."""
        return None


class NoModel(Model):
    """Stands in where a fit was refused or failed."""

    def __init__(self, why: str) -> None:
        self.notes = (why,)

    def assess(self, parts: list[History], groups: list[str], ahead: int) -> Assessment:
        return Assessment([Advice(part.last_seen) for part in parts])
