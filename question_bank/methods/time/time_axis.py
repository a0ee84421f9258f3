"""The coded time of a working: the t column, the t of forecasts, and the ways to get it wrong."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from question_bank.core.charts import Curve
from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Step
from question_bank.core.layout import Table
from question_bank.core.text import Text
from question_bank.core.working import Working, replacing, unmistaken
from question_bank.methods.time import coding as codings
from question_bank.methods.time import forecasts
from question_bank.methods.time.coding import Coding
from question_bank.methods.time.timeline import Timeline

Values = Callable[[Column[Formula]], Column[Formula]]  # A trend's values at these times.


@dataclass(frozen=True)
class TimeAxis:
    timeline: Timeline
    coding: Coding
    t: Column[Step]
    ahead: Column[Step]  # The t of each forecast.

    @staticmethod
    def coded(
        w: Working,
        timeline: Timeline,
        coding: Coding,
        horizons: Sequence[int] = (),
        own_times: bool = False,
    ) -> "TimeAxis":
        """With `own_times` the student hands in their t column, and forecasts count on from it."""
        n = timeline.length
        codes = Column(dict(enumerate(map(Given, codings.codes(coding, n)), 1)), timeline.label)
        t = w.column("[t]", codes, never_rounded=True, trivial_at=(0, 1))
        stride = codings.stride(coding, n)

        def time(k: int) -> Formula:
            if own_times:
                return t[n] + (t[n] - t[n - 1]) * k
            return t[n] + (Given(k) if stride == 1 else Given(k) * stride)

        times = forecasts.column(timeline, {k: time(k) for k in horizons})
        return TimeAxis(timeline, coding, t, w.column("[t]", times, never_rounded=True))

    @cached_property
    def stride(self) -> Given:
        return Given(codings.stride(self.coding, self.timeline.length))

    @property
    def is_centred(self) -> bool:
        return codings.is_centred(self.coding)

    def recoded(self, coding: Coding) -> dict[Step, Formula]:
        return self.timed(lambda position: codings.code(coding, position, self.timeline.length))

    def timed(self, time: Callable[[int], Fraction]) -> dict[Step, Formula]:
        """The working with another t at each position."""
        steps = {**self.t.cells, **forecasts.by_position(self.timeline, self.ahead)}
        return {step: Given(time(position)) for position, step in steps.items()}

    def offer_trend(
        self, w: Working, table: Table, at: Values
    ) -> tuple[Column[Step], Column[Step]]:
        """The trend values and forecasts of a fitted trend, and the chart of them."""
        trend = self.offer_values(w, table, at)
        w.heading(Text("key.forecast"))
        forecast = w.column("ŷ", at(self.ahead))
        self.offer_forecasts(w, forecast)
        w.chart = self.timeline.chart(w.series["y"])
        w.chart.curves.extend(self.curves(trend, forecast, forecast))
        return trend, forecast

    def offer_values(self, w: Working, table: Table, at: Values) -> Column[Step]:
        w.heading(Text("key.trend"))
        trend = w.column("ŷ", at(self.t), "ends")
        table.add(trend)
        w.offer("trend", Text("ask.trend"), trend)
        for coding in codings.other_codings(self.coding, len(trend)):
            times = self.recoded(coding)
            w.mistake("mixed_codings", replacing(trend, at(self.t.map(times.__getitem__))))
        return trend

    def offer_forecasts(self, w: Working, *stages: Column[Step]) -> None:
        """Ask for the last of these columns, and write each forecast out from its t on."""
        forecast = stages[-1]
        w.blocks += [stage[k] for k in self.ahead.cells for stage in (self.ahead, *stages)]
        w.forecasts += forecast
        forecasts.offer(w, forecast)
        self._add_forecast_mistakes(w, forecast)

    def curves(
        self, trend: Column[Step], extended: Column[Step], forecast: Column[Step]
    ) -> list[Curve]:
        """The trend, carried on to the forecasts, and the forecasts themselves."""
        return [
            forecasts.trend_curve(self.timeline, trend.cells, extended),
            forecasts.curve(self.timeline, forecast),
        ]

    def _add_forecast_mistakes(self, w: Working, shown: Column[Step]) -> None:
        n, ahead = self.timeline.length, self.ahead
        right = unmistaken(ahead)
        wrong_times = [right - self.stride, right + self.stride]
        if self.stride.value != 1:
            wrong_times.append(Column({k: self.t[n] + k for k in ahead.cells}, ahead.label))
        for times in wrong_times:
            w.mistake("wrong_period", replacing(ahead, times), list(shown))
        for coding in codings.other_codings(self.coding, n):
            times_there = self.recoded(coding)
            w.mistake("wrong_period", {step: times_there[step] for step in ahead})
        years = {step: Given(self.timeline.year(n + k)) for k, step in ahead.cells.items()}
        w.mistake("calendar_year", years)
