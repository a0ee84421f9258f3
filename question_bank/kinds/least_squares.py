"""A straight trend line by least squares."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from question_bank.core.fields import ChoiceField
from question_bank.core.interval import Interval
from question_bank.core.layout import Chart, Curve
from question_bank.core.text import Text
from question_bank.core.working import Working
from question_bank.methods import coding as codings
from question_bank.methods.coding import Coding
from question_bank.methods.line import Sums, fit_line, offer_coefficients
from question_bank.methods.time_axis import TimeAxis
from question_bank.question import Issued
from question_bank.series import Horizons, Recipe, SeriesQuestion

DIRECTIONS = {name: Text(f"choice.{name}") for name in ("rising", "falling", "flat")}


class LeastSquares(SeriesQuestion):
    """A straight trend line by least squares, its trend values and forecasts."""

    FIELDS: ClassVar[Mapping[str, str]] = {
        "t": "t.i",
        "sum_y": "sum_y",
        "sum_ty": "sum_ty",
        "sum_tt": "sum_tt",
        "intercept": "intercept",
        "slope": "slope",
        "equation": "equation",
        "direction": "direction",
        "trend": "trend.i",
        "forecast": "forecast.k",
    }

    coding: Coding = "centred"
    """How time is coded. centred steps by 2 when n is even."""
    forecast: Horizons = (1,)
    """Which periods after the last one to forecast."""

    def possible_parts(self) -> Sequence[str]:
        return [part for part in self.FIELDS if part != "forecast" or self.forecast]

    def usual_parts(self) -> Sequence[str]:
        usual = ("intercept", "slope", "equation", "trend", "forecast")
        return [part for part in self.possible_parts() if part in usual]

    def recipe(self) -> Recipe:
        return Recipe(mixed_directions="direction" in self.asked)

    def cautions(self) -> Sequence[str]:
        return codings.cautions(self.coding, self.lengths())

    def work(self, w: Working, issued: Issued) -> None:
        timeline, y = self.observed(w, issued)
        w.instructions += [Text("least_squares.task"), codings.instruction(self.coding, len(y))]
        axis = TimeAxis.coded(w, timeline, self.coding)
        table = w.table(timeline.heading(), timeline.positions, timeline.label)
        sums = Sums(w, axis, y, table)
        w.offer("t", Text("ask.t"), axis.t)
        for name, total in (("sum_y", sums.y), ("sum_ty", sums.ty), ("sum_tt", sums.tt)):
            w.offer(name, Text(f"ask.{name}"), total)

        w.heading(Text("key.line"))
        line = fit_line(w, axis, sums)
        offer_coefficients(w, line)
        w.offer_field(Text("ask.equation"), line.equation)
        direction = ChoiceField("direction", DIRECTIONS, [line.slope], _directions)
        w.conclude(Text("ask.direction"), direction)

        w.heading(Text("key.trend"))
        trend = w.column("ŷ", axis.t.map(line.at), "ends")
        table.add(trend)
        w.offer("trend", Text("ask.trend"), trend)

        w.heading(Text("key.forecast"))
        ahead = axis.ahead(self.forecast)
        forecast = w.column("ŷ", ahead.map(line.at))
        axis.offer_forecasts(w, ahead, forecast)

        w.chart = Chart(timeline.label, [Curve(Text("chart.observed"), "observed", y.cells)])
        w.chart.curves.extend(axis.curves(trend, forecast, forecast))


def _directions(grounds: Sequence[Interval]) -> list[str]:
    (slope,) = grounds
    possible = {"rising": slope.high > 0, "falling": slope.low < 0, "flat": 0 in slope}
    return [name for name, reached in possible.items() if reached]
