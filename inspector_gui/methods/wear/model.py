"""The fitted model of a wear programme: its intervals, its plots, and its check on a new reading."""

from collections.abc import Iterable
from functools import cached_property, partial

import numpy as np

from inspector_gui.common import words
from inspector_gui.common.charts import Axis, Chart, Mark
from inspector_gui.core import wiener
from inspector_gui.core.gamma_process import GammaBelief, GammaForecast, fit_gamma
from inspector_gui.core.hindsight import Lateness, excess_lateness, own_rate_lateness
from inspector_gui.core.numerics import Array, TooLittleEvidence
from inspector_gui.core.own_forecast import OwnRateForecast
from inspector_gui.core.own_rate import Bend, OwnRateBelief, own_rate_belief
from inspector_gui.core.scales import WearScale
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.models import Advice, Assessment, Model
from inspector_gui.methods.shared import common, measured
from inspector_gui.methods.wear.evidence import WearEvidence
from inspector_gui.methods.wear.limits import ROUNDING, WearLimits
from inspector_gui.methods.wear.tracks import Track

_TOO_CLOSE = 0.8  # The share of what is left that a first interval may use, at the mean rate.
_NEARLY_WORN = 0.1  # The share that is left, of the range from new to the limit.

WearBelief = OwnRateBelief | wiener.DriftBelief | GammaBelief
WearForecast = OwnRateForecast | wiener.WienerForecast | GammaForecast


def forecast_from(belief: WearBelief, levels: Array, target: float, paths: Array | None = None) -> WearForecast:
    """`paths` are the parts' own histories in the evidence, if they have any."""
    if isinstance(belief, OwnRateBelief):
        return OwnRateForecast.of(belief, levels, target, np.full(levels.size, -1) if paths is None else paths)
    if isinstance(belief, GammaBelief):
        return GammaForecast(belief, levels, target)
    return wiener.WienerForecast(belief, levels, target)


def _bend_in_words(bend: Bend) -> str:
    if bend.low <= 0 <= bend.high:
        return "steady, as far as the readings show"
    if bend.likeliest < 0:
        return "slows with wear, which is believed only as far as it was seen"
    return f"quickens, to about {words.figure(np.exp(bend.likeliest), 2)} times as fast at the limit as when new"


class WearSettings(WearLimits):
    def fit(self, histories: list[History]) -> Model:
        return WearModel(self, histories)


def _unread(part: History) -> Advice:
    if part.start_is_known:
        return Advice(part.fitted, None, ("No interval: the part was fitted used, and needs a first reading.",))
    remedy = "Enter a first reading, or the date and totals of its fitting."
    return Advice(
        part.fitted, None, (f"No interval: nothing gives the aircraft's totals when the part was fitted. {remedy}",)
    )


class WearModel(common.RiskModel[WearSettings]):
    def __init__(self, settings: WearSettings, histories: list[History]) -> None:
        self.settings, self.histories = settings, histories
        self.records = WearEvidence(settings, histories)
        self.tracks, self.data = self.records.tracks, self.records.increments
        self.evidence = common.evidence_sentence(histories)
        self.belief: WearBelief | None = None
        self.predictive: WearBelief | None = None
        self.why_unfitted, self.notes = "", self.records.notes
        self._fit()
        if self.belief is not None:
            self.notes += (*self._beyond_data(), *measured.lateness_warnings(self._lateness(self.belief)))

    def _beyond_data(self) -> list[str]:
        settings, worst = self.settings, np.array([track.worst for track in self.tracks])
        return measured.beyond_data_warnings(
            settings.shown(settings.limit),
            int(self.data.copies[worst >= settings.limit * (1 - ROUNDING)].sum()),
            f"wear ever measured, a reading of {settings.shown(worst.max())}",
            is_allowed_for=isinstance(self.belief, OwnRateBelief),
        )

    def _lateness(self, belief: WearBelief) -> Lateness | None:
        if isinstance(belief, OwnRateBelief):
            return own_rate_lateness(belief, self.settings.risk)
        return excess_lateness(
            self.data.joined,
            self.settings.limit,
            lambda lower, upper: upper - lower,
            lambda checks: forecast_from(belief, checks.levels, checks.target),
            self.settings.risk,
        )

    def _fit(self) -> None:
        settings, data = self.settings, self.data
        if settings.process == "gamma" and np.any(data.rise <= 0):
            stuck = int(np.argmax(data.rise <= 0))
            raise TooLittleEvidence(
                f"a gamma process refuses the reading of {settings.shown(data.after[stuck])} on "
                f"{self.histories[data.path[stuck]].label}, which does not advance; use the Wiener process"
            )
        if data.parts_with(1) < 3:
            self.why_unfitted = "fewer than three parts or specimens have shown their rate of wear yet"
        if data.count.sum() < 2:
            return
        shared, per_time = wiener.fit_shared(data), f"{settings.unit} per {words.unit(settings.clock)}"
        self.fit = {"drift": shared.drift, "diffusion": shared.diffusion}
        self.details = (
            ("Drift", f"{words.figure(shared.drift)} {per_time}"),
            ("Diffusion", words.figure(shared.diffusion)),
        )
        if shared.diffusion == 0:
            self.why_unfitted = (
                self.why_unfitted or "the readings show no scatter (zero diffusion), so no risk can be stated"
            )
        if self.why_unfitted:
            return
        plug_in: WearBelief
        if settings.process == "gamma":
            try:
                gamma = fit_gamma(data)
            except TooLittleEvidence as lack:
                self.why_unfitted = str(lack)
                return
            self.fit = {**self.fit, "shape_rate": gamma.shape_rate, "scale": gamma.scale}
            self.details += (
                ("Gamma shape rate", words.figure(gamma.shape_rate)),
                ("Gamma scale", words.figure(gamma.scale)),
            )
            plug_in, self.predictive = gamma.plug_in, gamma.belief
        else:
            plug_in, self.predictive = wiener.plug_in_belief(shared), self._wiener_belief()
        self.belief = plug_in if settings.estimate == "plug-in" else self.predictive

    def _wiener_belief(self) -> OwnRateBelief | wiener.DriftBelief:
        if self.settings.rate == "own":
            try:
                if self.settings.estimate == "plug-in":
                    raise TooLittleEvidence("plug-in has no own rate")
                belief = own_rate_belief(self.data, WearScale(self.settings.limit))
                self.details += (
                    ("Rate", "each part's own, weighed against the others'"),
                    ("Course of wear", _bend_in_words(belief.bend)),
                )
                return belief
            except TooLittleEvidence as lack:
                self.notes += (f"The shared rate is used: {lack}.",)
        return wiener.shared_belief(self.data)

    def _forecast(self, belief: WearBelief, located: list[tuple[int, Track]], target: float) -> WearForecast:
        levels, paths = np.array([track.level or 0.0 for _, track in located]), np.array([path for path, _ in located])
        return forecast_from(belief, levels, target, paths)

    def forecast(self, part: History, target: float) -> WearForecast:
        """For one part, whose event is reaching the degradation `target`. Raises `TooLittleEvidence`."""
        if self.belief is None:
            raise TooLittleEvidence(self.why_unfitted)
        return self._forecast(self.belief, [self.records.located(part)], target)

    @property
    def lacks_a_first_interval(self) -> bool:
        return self.belief is None and self.settings.first_interval is None

    @cached_property
    def _fastest_rate(self) -> float:
        return max((track.rate for track in self.tracks), default=0.0)

    def _first_interval(self, track: Track, why: str) -> Advice:
        """Nobody chose it for a part that is about to reach the limit, so it gives way to what the readings show."""
        first, left = self.settings.first_interval, self.settings.limit - (track.level or 0.0)
        rate = track.rate if track.rate > 0 else self._fastest_rate
        whose = "its own rate" if track.rate > 0 else "another part's rate"
        if first is None:
            lack = f"{why}, and the programme has no first interval"
            if rate <= 0 or left <= 0:
                return Advice(track.age, None, (f"No interval: {lack}.",))
            reach = (
                f"At {whose} it would reach the limit {words.usage(left / rate, self.settings.clock)} after its reading"
            )
            if left < _NEARLY_WORN * self.settings.limit:
                return Advice(track.age, left / rate / 2, (f"{reach}, so half that is used: {lack}.",), is_stopgap=True)
            return Advice(track.age, None, (f"No interval: {lack}.", f"{reach}."), to_limit=left / rate)
        if rate * first >= _TOO_CLOSE * left > 0:
            cause = f"At {whose} the first interval would take it to the limit, or nearly"
            note = f"{cause}, so half its time to the limit is used: {why}."
            return Advice(track.age, left / rate / 2, (note,))
        if rate <= 0 and left < _NEARLY_WORN * self.settings.limit:
            return Advice(track.age, None, ("No interval: it is nearly at the limit, and no wear rate is known yet.",))
        return Advice(track.age, first, (f"The first interval is used: {why}.",))

    def assess(self, parts: list[History], groups: list[str], ahead: int) -> Assessment:
        settings, located = self.settings, [self.records.located(part) for part in parts]
        tracks = [track for _, track in located]
        why = self.why_unfitted or "the readings do not head for the limit, so the risk is never reached"

        def unmodelled(index: int) -> Advice:
            track = tracks[index]
            return _unread(parts[index]) if track.level is None else self._first_interval(track, why)

        members = np.array([index for index, track in enumerate(tracks) if track.level is not None], dtype=int)
        if self.belief is None or self.predictive is None:
            return Assessment([unmodelled(index) for index in range(len(parts))])

        def forecast_of(belief: WearBelief, chosen: Iterable[int]) -> WearForecast:
            return self._forecast(belief, [located[index] for index in chosen], settings.limit)

        rule, is_read = (
            measured.Rule(settings.criterion, settings.risk),
            np.array([bool(track.readings) for track in tracks]),
        )
        flight = measured.flying_on(partial(forecast_of, self.belief), members, np.array(groups), rule, is_read)
        too_close = ("The reading is too close to the limit to leave an interval.",)
        given = {index: Advice(tracks[index].age, span) for index, span in flight.intervals.items() if span < np.inf}
        given |= {index: Advice(tracks[index].age, None, too_close, action="replace") for index in flight.grounded}
        advice = [given.get(index) or unmodelled(index) for index in range(len(parts))]
        predictive = None if self.predictive is self.belief else partial(forecast_of, self.predictive)
        return Assessment(advice, flight.cohorts(self._event, rule, predictive))

    @property
    def _event(self) -> str:
        return f"reaching the limit of {self.settings.shown(self.settings.limit)}"

    def _fan(self, part: History) -> measured.Fan | None:
        track = self.records.located(part)[1]
        if self.belief is None or track.level is None or track.level >= self.settings.limit:
            return None
        settings, forecast = self.settings, self.forecast(part, self.settings.limit)
        new, worn_away = min(track.level, 0.0), settings.level(0) if settings.level(0) >= settings.limit else np.inf
        chance_below = partial(forecast.chance_below, 0)
        return measured.Fan(track.age, track.level, settings.limit, chance_below, forecast, new, worn_away)

    def charts(self, part: History, now: float | None, due: float | None) -> list[Chart]:
        settings, fan = self.settings, self._fan(part)
        marks = [Mark("y", settings.limit_value, "Limit", "limit")]
        marks += [Mark("y", settings.alarm_value, "Alarm", "due")] if settings.alarm_value is not None else []
        own, y_axis = [self.records.located(part)[1].path], Axis("Reading", settings.unit)
        # With no known fitting, ages are an aircraft's totals, which share no axis with another's.
        origin = own[0][0][0] if own[0] and not part.start_is_known else 0.0
        aged = [history for history in self.histories if history.start_is_known and part.start_is_known]
        others = [
            track.path if history.start_is_known and part.start_is_known else _starting_at(origin, track.path)
            for track, history in zip(self.tracks, self.histories, strict=True)
            if history != part and track.steps
        ]
        chart = measured.readings_chart(
            "Wear", y_axis, settings.clock, part, own, others, fan, settings.reading, tuple(marks), (now, due)
        )
        chart = chart._replace(series=chart.series + measured.replacement_series(aged))
        if not part.start_is_known or len(aged) < len(self.histories):
            x_axis = chart.x if part.start_is_known else chart.x._replace(label="Aircraft's total")
            chart = chart._replace(x=x_axis, caption="Where a fitting is not known, the first readings are lined up.")
        return [chart, *([measured.passage_chart(fan, settings.clock, self._event, now, due)] if fan else [])]

    def doubt(self, part: History, age: float, value: float) -> str:
        settings, level, fan = self.settings, self.settings.level(value), self._fan(part)
        records, track = self.records, self.records.located(part)[1]
        if records.new_is_nominal and not track.readings and 1.25 * records.newest <= level <= 0:
            return ""  # Other parts started as far to the new side.
        if fan is not None:
            return fan.doubt(age, level, settings.limit, settings.shown)
        last = track.level or 0.0
        if not last - 0.25 * settings.limit <= level <= 1.5 * settings.limit:
            return f"{settings.shown(level)} is far from the range between {settings.shown(last)} and the limit."
        return ""


def _starting_at(age: float, path: list[tuple[float, float]]) -> list[tuple[float, float]]:
    return [(age + at - path[0][0], level) for at, level in path]
