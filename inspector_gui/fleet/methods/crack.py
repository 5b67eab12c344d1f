"""`crack`: growth by Paris's law, to a detectable size and on to a limit."""

from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from inspector_gui.core import wiener
from inspector_gui.core.estimation import Belief, Estimate, estimate
from inspector_gui.core.goodness import weibull_goodness
from inspector_gui.core.growth import steady_gap
from inspector_gui.core.life import AgeForecast, later_intervals
from inspector_gui.core.numerics import Array, TooLittleEvidence
from inspector_gui.core.risk import Groups, own_intervals, shared_intervals
from inspector_gui.fleet import words
from inspector_gui.fleet.charts import Axis, Chart, Mark
from inspector_gui.fleet.histories import FINDS, History
from inspector_gui.fleet.methods import common, measured
from inspector_gui.fleet.methods.crack_evidence import Crack, CrackEvidence, crack_in
from inspector_gui.fleet.methods.life import ages_since_renewal
from inspector_gui.fleet.methods.life_charts import probability_chart, survival_chart
from inspector_gui.fleet.models import SHORTEST_INTERVAL, Advice, Assessment, Cohort, Condition, Futures, Model
from inspector_gui.fleet.settings import RARE, BadSetting, amount, setting

GrowthForecast = AgeForecast | wiener.WienerForecast


def _size(default: Any, label: str, help: str, **more: Any) -> Any:
    return amount(default, label, help, unit="{unit}", **more)


class CrackSettings(common.RiskSettings):
    title: ClassVar[str] = "Crack growth"
    suits: ClassVar[str] = "I have crack sizes from tests or service, and want to find cracks while they are small"
    measures: ClassVar[Literal["crack"]] = "crack"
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

    def shown(self, size: float) -> str:
        return f"{words.figure(size)} {self.unit}".strip()

    def condition(self, history: History) -> Condition | None:
        finds = [look for look in history.present_life.looks if look.finding in FINDS]
        if not finds or self.repair_size is None or any(look.finding == "failed" for look in finds):
            return None
        largest = max(look.value or 0.0 for look in finds)
        if largest >= self.repair_size:
            reason = (
                f"The crack, {self.shown(largest)}, is at or over the repair size of {self.shown(self.repair_size)}"
            )
            return Condition("replace", f"{reason}: repair or replace the part.")
        if not (finds[-1].value and finds[-1].counts):
            return None
        reason = (
            f"Flying on with a crack of {self.shown(largest)}, under the repair size of {self.shown(self.repair_size)}."
        )
        return Condition("none", reason, may_fly_with_find=True)

    def fit(self, histories: list[History]) -> Model:
        return CrackModel(self, histories)


class CrackModel(Model):
    """Three fits, any of which may be missing: the start rates, the pooled rates, and own rate."""

    def __init__(self, settings: CrackSettings, histories: list[History]) -> None:
        self.settings, self.histories, self.records = settings, histories, CrackEvidence(settings, histories)
        self.evidence = common.evidence_sentence(histories)
        self._paths = {(crack.history, crack.life.born): path for path, crack in enumerate(self.records.measured)}
        self.start: Estimate | None = None
        self.pooled: Estimate | None = None
        self.own: wiener.DriftBelief | None = None
        self.why_no_growth = ""
        self.start_notes: list[str] = []
        self.growth_notes: list[str] = []
        self._fit_start_rates()
        if settings.limit_size is not None:
            self._fit_growth(settings.limit_size)
        self._check_exponent()

    def _fit_start_rates(self) -> None:
        settings, rates, finds = self.settings, self.records.start_rates(), self.records.finds
        try:
            if settings.initial_size is None:
                raise TooLittleEvidence("the programme has no initial size")
            self.start = estimate(rates, settings.distribution, events=finds)
        except TooLittleEvidence as lack:
            self.start_notes.append(f"No interval to a detectable crack: {lack}.")
            return
        goodness = None
        if settings.distribution == "weibull":
            goodness = weibull_goodness(rates if rates.is_complete else self.records.start_rates(specimens_only=True))
        self.fit = common.law_fit(self.start.best, goodness)
        self.details = common.law_details(
            f"{settings.distribution}, of the start rate",
            self.start.best,
            f"per {words.UNITS[settings.clock]}",
            goodness,
        )
        self.start_notes += common.fit_warnings(self.start.best, goodness, finds, is_censored=not rates.is_complete)

    def _fit_growth(self, limit: float) -> None:
        settings = self.settings
        rates, cracks = self.records.pooled_rates()
        try:
            if cracks < 3:
                raise TooLittleEvidence("growth rates must come from three or more cracks")
            self.pooled = estimate(rates, settings.distribution)
        except TooLittleEvidence as lack:
            self.why_no_growth = str(lack)
        if settings.rate == "own":
            try:
                if settings.estimate == "plug-in":
                    raise TooLittleEvidence("plug-in has no own rate")
                self.own = wiener.own_rate_belief(self.records.increments, is_crack=True, exponent=settings.exponent)
            except TooLittleEvidence as lack:
                self.growth_notes += [f"The shared rate is used: {lack}."] if self.pooled else []
        if self.pooled is not None and self.own is None:
            goodness = weibull_goodness(rates) if settings.distribution == "weibull" else None
            self.growth_notes += common.fit_warnings(self.pooled.best, goodness, rates.events, is_censored=False)
        if (self.pooled or self.own) and self.records.largest < limit:
            self.growth_notes.append(measured.beyond_data_warning(limit, self.records.largest, settings.unit))

    def _check_exponent(self) -> None:
        assumed, free = self.records.exponent, self.own if self.settings.exponent is None else None
        estimated = free.best_exponent if free else None
        self.fit = {**self.fit, "exponent": assumed if estimated is None else estimated}
        how = "assumed" if estimated is None else "estimated, for measured cracks; 1 for start rates"
        self.details += (("Paris exponent", f"{words.figure(self.fit['exponent'], 3)} ({how})"),)
        try:
            likely = (free or wiener.own_rate_belief(self.records.increments, is_crack=True)).exponent_range
        except TooLittleEvidence:
            return
        if likely is not None and not likely[0] - 0.02 <= assumed <= likely[1] + 0.02:
            note = f"The records contradict the assumed exponent of {assumed:g}: they show {likely[0]:.2f} to {likely[1]:.2f}."
            self.start_notes += [note] if self.start else []
            self.growth_notes += [note] if estimated is None else []

    def _belief(self, fit: Estimate, predictive: bool = False) -> Belief:
        if fit.belief is None or (self.settings.estimate == "plug-in" and not predictive):
            return Belief.certain(fit.best)
        return fit.belief.explicit

    def _to_detection(self, ages: Array, predictive: bool = False) -> AgeForecast:
        assert self.start is not None
        return AgeForecast(self._belief(self.start, predictive), ages, np.full(ages.size, self.records.start_gap))

    def _shared_growth(self, sizes: Array, target: float, predictive: bool = False) -> AgeForecast:
        assert self.pooled is not None
        return AgeForecast(
            self._belief(self.pooled, predictive), 0 * sizes, steady_gap(sizes, target, self.records.exponent)
        )

    def _size_now(self, crack: Crack) -> float:
        return crack.sizes[-1][1] if self.own else max(size for _, size in crack.sizes)

    def growth(self, cracks: list[Crack], target: float, predictive: bool = False) -> GrowthForecast:
        sizes = np.array([self._size_now(crack) for crack in cracks])
        if self.own is None:
            return self._shared_growth(sizes, target, predictive)
        paths = np.array([self._paths.get((crack.history, crack.life.born), -1) for crack in cracks])
        return wiener.WienerForecast.of(self.own, sizes, target, self.records.increments, paths)

    def _span_to_limit(self, forecast: GrowthForecast) -> float:
        return float(own_intervals(forecast, self.settings.limit_risk)[0]) / self.settings.looks

    @cached_property
    def repeat_cap(self) -> float:
        """For a part found clear, which may hold a crack just too small to see."""
        if self.settings.limit_size is None or not (self.own or self.pooled):
            return np.inf
        unseen = History("")
        hidden = Crack(unseen, unseen.present_life, [(0.0, self.settings.detectable_size)])
        return self._span_to_limit(self.growth([hidden], self.settings.limit_size))

    @cached_property
    def threshold_cap(self) -> float:
        """For a new part. With no initial size it too may hold a crack just too small to see."""
        settings = self.settings
        if settings.limit_size is None or settings.initial_size is None or self.pooled is None:
            return self.repeat_cap
        return self._span_to_limit(self._shared_growth(np.array([settings.initial_size]), settings.limit_size))

    def _cap(self, part: History) -> float:
        life = part.present_life
        inspected = [look.age for look in life.looks if look.counts and look.finding == "clear"]
        cap, counted_from = (self.repeat_cap, inspected[-1]) if inspected else (self.threshold_cap, life.born)
        return cap - (part.last_seen - counted_from)

    def _crack(self, part: History) -> Crack:
        return crack_in(part, part.present_life, self.settings)

    def assess(self, parts: list[History], groups: list[str], ahead: int) -> Assessment:
        cracks, labels = [self._crack(part) for part in parts], np.array(groups)
        advice: dict[int, Advice] = {}
        cohorts = self._assess_clear(
            {i: part for i, part in enumerate(parts) if not cracks[i].sizes}, labels, ahead, advice
        )
        cohorts += self._assess_cracked({i: crack for i, crack in enumerate(cracks) if crack.sizes}, labels, advice)
        return Assessment([advice[index] for index in range(len(parts))], cohorts)

    def _assess_clear(
        self, parts: dict[int, History], labels: Array, ahead: int, advice: dict[int, Advice]
    ) -> list[Cohort]:
        settings, caps = self.settings, {index: self._cap(part) for index, part in parts.items()}
        spent = ("The part was fitted used with its cap already spent, so it is due at fitting.", *self.growth_notes)
        members = [index for index, part in parts.items() if caps[index] >= SHORTEST_INTERVAL or not part.fitted]
        advice.update({index: Advice(parts[index].last_seen, 0.0, spent) for index in parts.keys() - set(members)})
        if not members:
            return []
        grouped, ages = Groups(labels[members]), ages_since_renewal([parts[index] for index in members])
        cap = np.array([caps[index] for index in members])
        cap = cap if settings.criterion == "each" else grouped.least(cap)
        modelled, later, cohorts = np.full(len(members), np.inf), np.full((len(members), ahead), self.repeat_cap), []
        if self.start is not None:
            forecast, rule = self._to_detection(ages), (grouped, settings.criterion, settings.risk)
            modelled = shared_intervals(forecast, own_intervals(forecast, settings.risk), *rule)
            later = later_intervals(
                forecast, np.minimum(modelled, cap), *rule, ahead, lambda spans: np.minimum(spans, self.repeat_cap)
            )
            predictive = self._to_detection(ages, True) if settings.estimate == "plug-in" else None
            cohorts.append(Cohort(members, forecast, grouped, self._detection, settings.risk, predictive))
        for index, by_model, by_cap, steps in zip(members, modelled, cap, later, strict=True):
            notes = list(self.start_notes)
            if by_cap < by_model:
                notes = [
                    "The cap governs: a crack too small to see must be found before it reaches the limit.",
                    *notes,
                    *self.growth_notes,
                ]
            elif settings.limit_size is not None and not (self.own or self.pooled):
                notes.append(f"There is too little evidence for a cap: {self.why_no_growth}.")
            interval = max(float(min(by_model, by_cap)), 1e-300)
            advice[index] = Advice(
                parts[index].last_seen,
                interval if interval < np.inf else None,
                tuple(notes),
                common.finite_steps(steps),
            )
        return cohorts

    def _assess_cracked(self, cracks: dict[int, Crack], labels: Array, advice: dict[int, Advice]) -> list[Cohort]:
        settings, limit = self.settings, self.settings.limit_size
        if not cracks or limit is None or not (self.own or self.pooled):
            notes = (f"No interval for a measured crack: {self.why_no_growth}.",) if cracks and limit else ()
            advice.update({index: Advice(crack.sizes[-1][0], None, notes) for index, crack in cracks.items()})
            return []
        own = own_intervals(self.growth(list(cracks.values()), limit), settings.limit_risk)
        usable = np.isfinite(own) & (own / settings.looks >= SHORTEST_INTERVAL)
        for (index, crack), span in zip(cracks.items(), own, strict=True):
            why = (
                "is too close to its limit to leave an interval"
                if span < np.inf
                else "has no growth rate that the records can state"
            )
            advice[index] = Advice(
                crack.sizes[-1][0], None, (f"The crack {why}: repair or replace the part.",), action="replace"
            )
        members = [index for index, is_usable in zip(cracks, usable, strict=True) if is_usable]
        if not members:
            return []
        flying, grouped = [cracks[index] for index in members], Groups(labels[members])
        forecast = self.growth(flying, limit)
        intervals = (
            shared_intervals(forecast, own[usable], grouped, settings.criterion, settings.limit_risk) / settings.looks
        )
        for index, interval in zip(members, intervals, strict=True):
            advice[index] = Advice(cracks[index].sizes[-1][0], float(interval), tuple(self.growth_notes))
        predictive = self.growth(flying, limit, True) if settings.estimate == "plug-in" else None
        return [Cohort(members, forecast, grouped, self._reaching_limit, settings.limit_risk, predictive)]

    @property
    def _detection(self) -> str:
        return f"a crack of {self.settings.shown(self.settings.detectable_size)}"

    @property
    def _reaching_limit(self) -> str:
        return f"the crack reaching its limit of {self.settings.shown(self.settings.limit_size or 0)}"

    def _fan(self, crack: Crack) -> measured.Fan | None:
        limit = self.settings.limit_size
        if not crack.sizes or limit is None or not (self.own or self.pooled) or self._size_now(crack) >= limit:
            return None
        forecast, size = self.growth([crack], limit), self._size_now(crack)

        def chance_below(spans: Array, sizes: Array) -> Array:
            if isinstance(forecast, wiener.WienerForecast):
                return forecast.chance_below(0, spans, sizes)
            gaps = np.maximum(steady_gap(size, sizes, self.records.exponent), 1e-300)
            return 1 - replace(forecast, ages=0 * gaps, gaps=gaps).own_risk(np.arange(gaps.size), spans)

        return measured.Fan(crack.sizes[-1][0], size, limit, chance_below, forecast, floor=size / 20)

    def charts(self, part: History, now: float | None, due: float | None) -> list[Chart]:
        settings, crack, clock = self.settings, self._crack(part), self.settings.clock
        fan = self._fan(crack)
        levels = (
            (settings.detectable_size, "Detectable", "other"),
            (settings.repair_size, "Repair", "due"),
            (settings.limit_size, "Limit", "limit"),
        )
        marks = tuple(Mark("y", size, label, role) for size, label, role in levels if size is not None)  # type: ignore[arg-type]
        own = [crack_in(part, life, settings).sizes for life in part.lives()]
        others = [other.sizes for other in self.records.measured if other.history != part]
        growth = measured.readings_chart(
            "Growth", Axis("Crack size", settings.unit), clock, part, own, others, fan, np.asarray, marks, (now, due)
        )
        charts = [growth._replace(series=growth.series + measured.replacement_series(self.histories))]
        if fan is not None:
            charts.append(measured.passage_chart(fan, clock, self._reaching_limit, now, due))
        elif self.start is not None and not crack.sizes:
            forecast, lives = self._to_detection(ages_since_renewal([part])), self.records.lives_to_detection()
            charts.insert(0, survival_chart(forecast, lives, clock, self._detection, crack.life.born, now, due))
        if self.start is not None:
            axis = Axis("Start rate", f"per {words.UNITS[clock]}")
            charts += probability_chart(self.start.best, self.records.start_rates(), axis, "Slower")
        return charts

    def doubt(self, part: History, age: float, value: float) -> str:
        settings, crack = self.settings, self._crack(part)
        if (fan := self._fan(crack)) is not None:
            return fan.doubt(age, value, fan.level * 3, settings.shown)
        if crack.sizes and not 0.7 <= value / crack.sizes[-1][1] <= 6:
            return f"{settings.shown(value)} is far from the last size, {settings.shown(crack.sizes[-1][1])}."
        largest = max(settings.limit_size or 8 * settings.detectable_size, self.records.largest)
        if not crack.sizes and value and not settings.detectable_size / 3 <= value <= largest:
            return f"{settings.shown(value)} is outside the expected range, {settings.shown(settings.detectable_size)} to {settings.shown(largest)}."
        return ""

    def futures(self, parts: list[History], random: np.random.Generator, runs: int) -> Futures | None:
        """A clear part's find is a detectable crack; a cracked part's is reaching the repair size."""
        if self.start is None:
            return None
        cracks, new = [self._crack(part) for part in parts], self._to_detection(np.zeros(len(parts)), True)
        laws = new.belief.draw(random, runs)
        present = self._to_detection(ages_since_renewal(parts), True).draw_spans(laws, random)
        cracked = [index for index, crack in enumerate(cracks) if crack.sizes]
        if cracked and self.settings.repair_size and (self.own or self.pooled):
            growth = self.growth([cracks[index] for index in cracked], self.settings.repair_size, True)
            if isinstance(growth, AgeForecast):
                present[:, cracked] = growth.draw_spans(growth.belief.draw(random, runs), random)
            else:
                present[:, cracked] = growth.draw_spans(growth.draw_parameters(random, runs), random)
        return Futures(present, lambda: new.draw_spans(laws, random))
