"""The coded time of a working: the t column, the t of forecasts, and the ways to get it wrong."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from question_bank.core.caching import cached_property
from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Step
from question_bank.core.layout import Curve, Table
from question_bank.core.text import Text
from question_bank.core.ways import Regrouped
from question_bank.core.working import Working, replacing, unmistaken
from question_bank.methods.time import coding as codings
from question_bank.methods.time import forecasts
from question_bank.methods.time.coding import Coding
from question_bank.methods.time.timeline import Timeline


@dataclass(frozen=True)
class TimeAxis:
    timeline: Timeline
    coding: Coding
    t: Column[Step]

    @staticmethod
    def coded(w: Working, timeline: Timeline, coding: Coding) -> "TimeAxis":
        t = w.column("[t]", _codes(timeline, coding), never_rounded=True, trivial_at=(0, 1))
        return TimeAxis(timeline, coding, t)

    @cached_property
    def stride(self) -> Given:
        return Given(codings.stride(self.coding, self.timeline.length))

    def recoded(self, coding: Coding) -> dict[Step, Formula]:
        return replacing(self.t, _codes(self.timeline, coding))

    def ahead(self, horizons: Sequence[int]) -> Column[Step]:
        """The t of each forecast, counted on from the t column so that it follows a recoding."""
        n = self.timeline.length
        last, gap = self.t[n], self.t[n] - self.t[n - 1]

        def time(k: int) -> Step:
            printed = Given(k) if self.stride.value == 1 else Given(k) * self.stride
            formula = Regrouped(Step("", last, never_rounded=True) + printed, last + gap * k)
            return Step("[t]", formula, self.timeline.label(n + k), never_rounded=True)

        return forecasts.column(self.timeline, {k: time(k) for k in horizons}, "[t]")

    def offer_forecasts(self, w: Working, *stages: Column[Step]) -> None:
        """Ask for the last of these columns, of which the first is t; write each forecast out."""
        ahead, forecast = stages[0], stages[-1]
        w.blocks += [stage[k] for k in ahead.cells for stage in stages]
        w.forecasts += forecast
        forecasts.offer(w, forecast)
        self._add_forecast_mistakes(w, ahead, forecast)

    def offer_trend(
        self,
        w: Working,
        table: Table,
        at: Callable[[Column[Step]], Column[Formula]],
        horizons: Sequence[int],
    ) -> Column[Step]:
        """The trend values and forecasts of a fitted trend, and the chart of them."""
        w.heading(Text("key.trend"))
        trend = w.column("ŷ", at(self.t), "ends")
        table.add(trend)
        w.offer("trend", Text("ask.trend"), trend)
        w.heading(Text("key.forecast"))
        ahead = self.ahead(horizons)
        forecast = w.column("ŷ", at(ahead))
        self.offer_forecasts(w, ahead, forecast)
        w.chart = self.timeline.chart(w.series["y"])
        w.chart.curves.extend(self.curves(trend, forecast, forecast))
        return trend

    def curves(
        self, trend: Column[Step], extended: Column[Step], forecast: Column[Step]
    ) -> list[Curve]:
        """The trend, carried on to the forecasts, and the forecasts themselves."""
        return [
            forecasts.trend_curve(self.timeline, trend.cells, extended),
            forecasts.curve(self.timeline, forecast),
        ]

    def _add_forecast_mistakes(self, w: Working, ahead: Column[Step], shown: Column[Step]) -> None:
        n = self.timeline.length
        right = unmistaken(ahead)
        wrong_times = [right - self.stride, right + self.stride]
        if self.stride.value != 1:
            wrong_times.append(Column({k: self.t[n] + k for k in ahead.cells}, ahead.label))
        for times in wrong_times:
            w.mistake("wrong_period", replacing(ahead, times), shown)
        years = {step: Given(self.timeline.year(n + k)) for k, step in ahead.cells.items()}
        w.mistake("calendar_year", years)


def _codes(timeline: Timeline, coding: Coding) -> Column[Given]:
    return Column(_cells(coding, timeline.length), timeline.label)


@cache
def _cells(coding: Coding, n: int) -> Mapping[int, Given]:
    return dict(enumerate(map(Given, codings.codes(coding, n)), 1))
