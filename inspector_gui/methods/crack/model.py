"""`crack`: growth by Paris's law, to a detectable size and on to a limit."""

from collections.abc import Iterable
from functools import cached_property, partial

import numpy as np

from inspector_gui.common import words
from inspector_gui.common.charts import Axis, Chart, Mark
from inspector_gui.core.life import AgeForecast, later_intervals
from inspector_gui.core.numerics import Array, TooLittleEvidence
from inspector_gui.core.risk import Groups, own_intervals, shared_intervals
from inspector_gui.methods.crack.evidence import Crack, CrackEvidence, crack_in
from inspector_gui.methods.crack.rates import Growth, GrowthForecast, StartRates, exponent_warning
from inspector_gui.methods.crack.sizes import CrackSizes
from inspector_gui.methods.life import ages_since_renewal
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.models import (
    REPAIR_OR_REPLACE,
    SHORTEST_INTERVAL,
    Advice,
    Assessment,
    Cohort,
    Futures,
    Model,
)
from inspector_gui.methods.shared import common, measured
from inspector_gui.methods.shared.life_charts import probability_chart, survival_chart


class CrackSettings(CrackSizes):
    def fit(self, histories: list[History]) -> Model:
        return CrackModel(self, histories)


class CrackModel(common.RiskModel[CrackSettings]):
    """Parts found clear and measured cracks have separate fits and groups. Either fit may be missing."""

    def __init__(self, settings: CrackSettings, histories: list[History]) -> None:
        self.settings, self.histories, self.records = settings, histories, CrackEvidence(settings, histories)
        self.evidence, self._plug_in = common.evidence_sentence(histories), settings.estimate == "plug-in"
        self.start: StartRates | None = None
        self.growth: Growth | None = None
        self._why_no_growth = ""
        self._start_notes: list[str] = []
        self._growth_notes: list[str] = []
        self._fit_start_rates()
        if settings.limit_size is not None:
            self._fit_growth(settings.limit_size)
        self._state_exponent()

    def _fit_start_rates(self) -> None:
        try:
            self.start = start = StartRates(self.records)
        except TooLittleEvidence as lack:
            self._start_notes.append(f"No interval to a detectable crack: {lack}.")
            return
        name, unit = f"{self.settings.distribution}, of the start rate", f"per {words.unit(self.settings.clock)}"
        self.fit = common.law_fit(start.law, start.goodness)
        self.details = common.law_details(name, start.law, unit, start.goodness)
        self._start_notes += start.notes

    def _fit_growth(self, limit: float) -> None:
        try:
            self.growth = growth = Growth(self.records, limit)
        except TooLittleEvidence as lack:
            self._why_no_growth = str(lack)
            return
        shown, largest = self.settings.shown, f"size ever measured, {self.settings.shown(self.records.largest)}"
        self._growth_notes += growth.notes
        self._growth_notes += measured.beyond_data_warnings(
            shown(limit), self.records.parts_at(limit), largest, is_allowed_for=growth.own is not None
        )
        self._growth_notes += measured.lateness_warnings(growth.lateness())

    def _state_exponent(self) -> None:
        own = self.growth.own if self.growth else None
        estimated = 1 + own.bend.likeliest if own and self.settings.exponent is None else None
        self.fit = {**self.fit, "exponent": self.records.exponent if estimated is None else estimated}
        how = "assumed" if estimated is None else "estimated, for measured cracks; 1 for start rates"
        self.details += (("Paris exponent", f"{words.figure(self.fit['exponent'], 3)} ({how})"),)
        if warning := exponent_warning(self.records, own):
            self._start_notes += [warning] if self.start else []
            self._growth_notes += [warning] if self.growth and estimated is None else []

    def _span_to_limit(self, forecast: GrowthForecast) -> float:
        return float(own_intervals(forecast, self.settings.limit_risk)[0]) / self.settings.looks

    @cached_property
    def repeat_cap(self) -> float:
        """For a part found clear, which may hold a crack just too small to see."""
        if self.growth is None or self.settings.limit_size is None:
            return np.inf
        nobody = History("")
        unseen = Crack(nobody, nobody.present_life, [(0.0, self.settings.detectable_size)])
        return self._span_to_limit(self.growth.forecast([unseen], self.settings.limit_size, plug_in=self._plug_in))

    @cached_property
    def threshold_cap(self) -> float:
        """For a new part. With no initial size it too may hold a crack just too small to see."""
        initial, limit = self.settings.initial_size, self.settings.limit_size
        if initial is None or limit is None or self.growth is None or self.growth.pooled is None:
            return self.repeat_cap
        return self._span_to_limit(self.growth.at_shared_rate(np.array([initial]), limit, plug_in=self._plug_in))

    def _cap(self, crack: Crack) -> float:
        clear = next((look for look in reversed(crack.life.looks) if look.counts and look.finding == "clear"), None)
        cap, counted_from = (self.threshold_cap, crack.life.born) if clear is None else (self.repeat_cap, clear.age)
        return cap - (crack.history.last_seen - counted_from)

    def _crack(self, part: History) -> Crack:
        return crack_in(part, part.present_life, self.settings)

    def assess(self, parts: list[History], groups: list[str], ahead: int) -> Assessment:
        cracked: dict[int, Crack] = {}
        caps: dict[int, float] = {}
        spent = []
        for index, crack in enumerate(map(self._crack, parts)):
            part = crack.history
            if crack.sizes:
                cracked[index] = crack
            elif (cap := self._cap(crack)) < SHORTEST_INTERVAL and 0 < part.fitted == part.last_seen:
                spent.append(index)
            else:
                caps[index] = cap
        advice: dict[int, Advice] = {}
        cohorts = [
            *self._assess_spent(parts, spent, advice),
            *self._assess_clear(parts, caps, np.array(groups), ahead, advice),
            *self._assess_cracked(cracked, np.array(groups), advice),
        ]
        return Assessment([advice[index] for index in range(len(parts))], cohorts)

    def _assess_spent(self, parts: list[History], members: list[int], advice: dict[int, Advice]) -> list[Cohort]:
        notes = (
            "The part was fitted used, and an unseen crack may since have had time to grow, so it is due at fitting.",
            *self._growth_notes,
        )
        advice.update({index: Advice(parts[index].fitted, 0.0, notes) for index in members})
        if not members or self.start is None:
            return []
        forecast = self.start.forecast(ages_since_renewal([parts[index] for index in members]), plug_in=self._plug_in)
        return [Cohort(members, forecast, Groups(np.array(members)), self._detection)]

    def _assess_clear(
        self, parts: list[History], caps: dict[int, float], labels: Array, ahead: int, advice: dict[int, Advice]
    ) -> list[Cohort]:
        if not caps:
            return []
        settings, members, cap = self.settings, list(caps), np.array(list(caps.values()))
        grouped, ages = Groups(labels[members]), ages_since_renewal([parts[index] for index in members])
        cap = cap if settings.criterion == "each" else grouped.least(cap)
        modelled, later, cohorts = np.full(len(members), np.inf), np.full((len(members), ahead), self.repeat_cap), []
        if self.start is not None:
            forecast = self.start.forecast(ages, plug_in=self._plug_in)
            rule = (grouped, settings.criterion, settings.risk)
            modelled = shared_intervals(forecast, own_intervals(forecast, settings.risk), *rule)
            later = later_intervals(forecast, np.minimum(modelled, cap), *rule, ahead, longest=self.repeat_cap)
            predictive = self.start.forecast(ages) if self._plug_in else None
            cohorts.append(Cohort(members, forecast, grouped, self._detection, settings.risk, predictive))
        notes = (*self._start_notes, *self._growth_notes)
        if self._why_no_growth:
            notes += (
                f"There is too little evidence to say how fast an unseen crack would grow: {self._why_no_growth}.",
            )
        capped = (
            "Crack growth sets the interval: a crack too small to see must be found before it reaches the limit.",
            *notes,
        )
        for index, by_model, by_cap, steps in zip(members, modelled, cap, later, strict=True):
            interval = common.positive(min(by_model, by_cap))
            advice[index] = Advice(
                parts[index].last_seen,
                interval if interval < np.inf else None,
                capped if by_cap < by_model else notes,
                common.finite_steps(steps),
            )
        return cohorts

    def _assess_cracked(self, cracks: dict[int, Crack], labels: Array, advice: dict[int, Advice]) -> list[Cohort]:
        settings, growth, limit = self.settings, self.growth, self.settings.limit_size
        if not cracks or growth is None or limit is None:
            notes = (f"No interval for a measured crack: {self._why_no_growth}.",) if self._why_no_growth else ()
            advice.update({index: Advice(crack.sizes[-1][0], None, notes) for index, crack in cracks.items()})
            return []

        def forecast_of(members: Iterable[int], plug_in: bool = self._plug_in) -> GrowthForecast:
            return growth.forecast([cracks[index] for index in members], limit, plug_in=plug_in)

        rule = measured.Rule(settings.criterion, settings.limit_risk, settings.looks, grounds_the_endless=True)
        flight = measured.flying_on(forecast_of, np.array(list(cracks)), labels, rule)
        for index, is_endless in flight.grounded.items():
            why = (
                "has no growth rate that the records can state" if is_endless else "is too close to its limit to fly on"
            )
            note = f"The crack {why}: {REPAIR_OR_REPLACE}."
            advice[index] = Advice(
                cracks[index].sizes[-1][0],
                None,
                (note, *self._growth_notes),
                action="replace",
                is_for_want_of_evidence=is_endless,
            )
        for index, interval in flight.intervals.items():
            advice[index] = Advice(cracks[index].sizes[-1][0], interval, tuple(self._growth_notes))
        return flight.cohorts(
            self._reaching_limit, rule, partial(forecast_of, plug_in=False) if self._plug_in else None
        )

    @property
    def _detection(self) -> str:
        return f"a crack of {self.settings.shown(self.settings.detectable_size)}"

    @property
    def _reaching_limit(self) -> str:
        return f"the crack reaching its limit of {self.settings.shown(self.settings.limit_size or 0)}"

    def _fan(self, crack: Crack) -> measured.Fan | None:
        growth, limit = self.growth, self.settings.limit_size
        if not crack.sizes or growth is None or limit is None or (size := growth.size_now(crack)) >= limit:
            return None
        forecast = growth.forecast([crack], limit, plug_in=self._plug_in)
        chance_below = partial(growth.chance_below, forecast, size)
        return measured.Fan(crack.sizes[-1][0], size, limit, chance_below, forecast, floor=size / 20)

    def charts(self, part: History, now: float | None, due: float | None) -> list[Chart]:
        settings, crack, clock = self.settings, self._crack(part), self.settings.clock
        fan = self._fan(crack)
        marks = [Mark("y", settings.detectable_size, "Detectable", "other")]
        marks += [Mark("y", settings.repair_size, "Repair", "due")] if settings.repair_size else []
        marks += [Mark("y", settings.limit_size, "Limit", "limit")] if settings.limit_size else []
        own = [crack_in(part, life, settings).sizes for life in part.lives()]
        others = [other.sizes for other in self.records.measured if other.history != part]
        y_axis = Axis("Crack size", settings.unit)
        growth = measured.readings_chart(
            "Growth", y_axis, clock, part, own, others, fan, np.asarray, tuple(marks), (now, due)
        )
        charts = [growth._replace(series=growth.series + measured.replacement_series(self.histories))]
        if fan is not None:
            charts.append(measured.passage_chart(fan, clock, self._reaching_limit, now, due))
        elif self.start is not None and not crack.sizes:
            forecast = self.start.forecast(ages_since_renewal([part]), plug_in=self._plug_in)
            lives = self.records.lives_to_detection()
            charts.insert(0, survival_chart(forecast, lives, clock, self._detection, crack.life.born, now, due))
        if self.start is not None:
            axis = Axis("Start rate", f"per {words.unit(clock)}")
            charts += probability_chart(self.start.law, self.start.rates, axis, "Slower")
        return charts

    def doubt(self, part: History, age: float, value: float) -> str:
        settings, crack, shown = self.settings, self._crack(part), self.settings.shown
        if (fan := self._fan(crack)) is not None:
            return fan.doubt(age, value, fan.level * 3, shown)
        if crack.sizes and not 0.7 <= value / crack.sizes[-1][1] <= 6:
            return f"{shown(value)} is far from the last size, {shown(crack.sizes[-1][1])}."
        smallest, largest = settings.detectable_size, max(settings.limit_size or 0.0, self.records.largest)
        largest = largest if settings.limit_size else max(largest, 8 * smallest)
        if not crack.sizes and value and not smallest / 3 <= value <= largest:
            return f"{shown(value)} is outside the expected range, {shown(smallest)} to {shown(largest)}."
        return ""

    def futures(self, parts: list[History], random: np.random.Generator, runs: int) -> Futures | None:
        """A clear part's find is a detectable crack; a cracked part's is reaching the repair size."""
        if self.start is None:
            return None
        cracks, new = [self._crack(part) for part in parts], self.start.forecast(np.zeros(len(parts)))
        laws = new.belief.draw(random, runs)
        present = self.start.forecast(ages_since_renewal(parts)).draw_spans(laws, random)
        cracked = [index for index, crack in enumerate(cracks) if crack.sizes]
        if cracked and self.settings.repair_size and self.growth:
            growth = self.growth.forecast([cracks[index] for index in cracked], self.settings.repair_size)
            if isinstance(growth, AgeForecast):
                present[:, cracked] = growth.draw_spans(growth.belief.draw(random, runs), random)
            else:
                present[:, cracked] = growth.draw_spans(random, runs)
        return Futures(present, lambda: new.draw_spans(laws, random))
