"""Seasonal effects or indices, the adjusted series, and forecasts from trend and season."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Annotated, ClassVar, Literal

from pydantic import Field, StrictBool

from question_bank.core.charts import Chart, Curve
from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Noted, Step
from question_bank.core.layout import Estimate, Table
from question_bank.core.text import Text
from question_bank.core.ways import Either
from question_bank.core.working import Fit, Working, replacing
from question_bank.dice import Dice
from question_bank.methods.data.friendly import added, powers, residuals
from question_bank.methods.time import coding as codings
from question_bank.methods.time.coding import Coding
from question_bank.methods.time.time_axis import TimeAxis
from question_bank.methods.time.timeline import Timeline
from question_bank.methods.trends.averages import moving_average
from question_bank.methods.trends.line import LINE_POINTS, Line, Sums, fit_line, offer_coefficients
from question_bank.methods.trends.seasons import Model, Seasons, season_means
from question_bank.methods.trends.trend_question import TrendQuestion
from question_bank.options import OptionError
from question_bank.recipe import Recipe
from question_bank.series import Period, require_positive
from question_bank.sheet_data import SheetData

NEED_THE_LINE = {"sum_z", "sum_t", "sum_tz", "sum_tt", "intercept", "slope", "trend", "forecast"}


class Seasonal(TrendQuestion):
    """Seasonal effects or indices, the adjusted series, and forecasts from trend and season."""

    FIELDS: ClassVar[Mapping[str, str]] = {
        **{
            name: name
            for name in ("sum_y", "sum_z", "sum_t", "sum_ty", "sum_tz", "sum_tt", "sum_m")
        },
        "intercept": "intercept",
        "slope": "slope",
        "trend": "trend.i",
        "average": "average.i",
        "detrended": "detrended.i",
        "seasonal": "seasonal.s",
        "adjusted": "adjusted.i",
        "forecast": "forecast.k",
    }
    POINTS: ClassVar[Mapping[str, float]] = {
        **LINE_POINTS,
        "sum_z": 1,
        "sum_tz": 1.5,
        "average": 3,
        "detrended": 2,
        "seasonal": 3,
        "adjusted": 2,
        "forecast": 2,
    }

    period: Annotated[Period, Field(ge=2)] = 4
    """Seasons in a cycle: 4 for quarters, 12 for months."""
    model: Literal["additive", "multiplicative"] = "additive"
    """Whether the season is added to the trend or multiplies it."""
    baseline: Literal["line", "moving_average", "mean"] = "line"
    """What values are compared with. Unless it is the line, the line fits the adjusted series."""
    normalise: StrictBool = False
    """Correct the effects to sum to 0, or the indices to average the base."""
    base: Literal[100, 1] = 100
    """Multiplicative indices as percentages, or as ratios."""
    coding: Coding = "from_zero"
    """How time is coded."""

    @property
    def shares_working(self) -> bool:
        return True

    def possible_parts(self) -> Sequence[str]:
        lacking = {
            "line": ["average", "sum_z", "sum_tz"],
            "moving_average": ["sum_y", "sum_ty"],
            "mean": ["average", "sum_ty"],
        }[self.baseline] + ([] if self.normalise else ["sum_m"])
        return [part for part in super().possible_parts() if part not in lacking]

    def usual_parts(self) -> Sequence[str]:
        own = {"line": "trend", "moving_average": "average", "mean": "seasonal"}[self.baseline]
        usual = ("intercept", "slope", own, "seasonal", "forecast")
        return [part for part in self.possible_parts() if part in usual]

    def usual_length(self) -> int:
        return (
            super().usual_length() if self.hours else self.period * (3 if self.period < 12 else 2)
        )

    def recipe(self) -> Recipe:
        # Plain season means take a steep trend for seasonality, so that method gets a mild one.
        low, high = (15, 35) if self.baseline == "mean" else (35, 80)
        growth = (Fraction(low, 100), Fraction(high, 100))
        # A ratio with two decimals is a percent out, and so is whatever it multiplies.
        scale = (
            Fraction(1, 8 if self.baseline == "line" else 16)
            if self._model.name == "ratio"
            else Fraction(1)
        )
        recipe = Recipe(True, self._model.multiplicative, scale=scale, growth=growth)
        if self.baseline == "line" and self._needs_correction:
            # Ratios to a line average 1 almost exactly, unless the series is steep and bowed.
            return replace(recipe, growth=(Fraction(1), Fraction(3, 2)), bow=Fraction(1, 4))
        return recipe

    @property
    def _needs_correction(self) -> bool:
        """Deviations from the mean, or from a least-squares line, sum to 0 by themselves."""
        if self.baseline == "line":
            return self.normalise and self._model.multiplicative and not self.friendly
        return self.normalise and self.baseline == "moving_average" and not self.friendly

    def friendly_values(self, dice: Dice, trend: Sequence[Fraction]) -> Sequence[Fraction]:
        """Seasons that do not tilt the line, and noise that tilts neither line nor seasons."""
        n, period, multiplicative = len(trend), self.period, self._model.multiplicative
        t = codings.codes("from_zero", n)
        degree = 0 if self.baseline != "line" else 2 if multiplicative else 1
        pattern = residuals(dice, powers(t[:period], degree), 1 + period // 3) * (n // period)
        if not any(pattern):
            fix = "Use a longer period, or set friendly = false."
            raise OptionError("friendly", "no seasons were found that come out exactly", fix)
        if self.baseline == "mean":
            trend = [Fraction(10 * round(trend[0] / 10 + 1))] * n
        if multiplicative:
            largest = max(map(abs, pattern))
            step = Fraction(max(1, 25 // largest), 100)
            return [level * (1 + step * each) for level, each in zip(trend, pattern, strict=True)]
        seasons = [[Fraction(i % period == s) for i in range(n)] for s in range(period)]
        noise = [] if self.baseline == "moving_average" else [residuals(dice, [t, *seasons])]
        size = max(1, min(trend) // 4 // max(map(abs, pattern)))
        return added(trend, [size * each for each in pattern], *noise)

    def check_length(self, n: int) -> None:
        super().check_length(n)
        if n % self.period or n < 2 * self.period:
            fault = "end in an incomplete cycle" if n % self.period else "are too short a series"
            raise OptionError(
                "n" if self.data is None else "data",
                f"{n} values {fault} when period is {self.period}",
                f"Give two or more whole cycles: {2 * self.period}, {3 * self.period}, ... values.",
            )

    def check_values(self, values: Sequence[Fraction]) -> None:
        super().check_values(values)
        if self._model.multiplicative:
            fix = 'Use positive values, or model = "additive".'
            require_positive(values, "in a multiplicative model", fix)

    @property
    def _model(self) -> Model:
        return Model(self.model == "multiplicative", self.base)

    def work(self, w: Working, issued: SheetData) -> None:
        timeline, y = self.observed(w, issued)
        self._instruct(w, timeline)
        axis = TimeAxis.coded(w, timeline, self.coding, self.forecast)
        seasons = Seasons(w, timeline, y, self._model, self.normalise, self._needs_correction)
        w.chart = chart = timeline.chart(y)
        table = timeline.working_table(w)
        if self.baseline == "line":
            line, trend = _trend(w, axis, y, table)
            effects = seasons.effects(self._detrend(seasons, trend, table), trend)
        else:
            effects = self._effects_without_line(seasons, table, chart)
        self._offer_effects(w, effects)
        adjusted = seasons.adjust(effects)
        w.offer("adjusted", Text("ask.adjusted"), adjusted)
        if self.baseline != "line" and self._fits_a_line():
            table = timeline.working_table(w)
            line, trend = _trend(w, axis, adjusted, table)
        else:
            table.add(adjusted)
        if self._fits_a_line():
            if not self.friendly:  # Such a series may well begin and end on its trend.
                line.add_end_points(w, axis, y if self.baseline == "line" else adjusted)
            w.heading(Text("key.forecast"))
            extended = w.column("ŷ", line.values(axis)(axis.ahead))
            line.add_running(w, axis, trend, extended)
            forecast = seasons.forecast(extended, effects)
            axis.offer_forecasts(w, extended, forecast)
            w.fit = Fit(w.column("F", seasons.joined(trend, effects)), self.period + 1)
            chart.curves.extend(axis.curves(trend, extended, forecast))

    def _fits_a_line(self) -> bool:
        return self.baseline == "line" or not NEED_THE_LINE.isdisjoint(self.asked)

    def _instruct(self, w: Working, timeline: Timeline) -> None:
        w.instructions.append(Text(f"seasonal.model.{self._model.name}"))
        w.instructions.append(Text(f"seasonal.baseline.{self.baseline}", count=self.period))
        if set(self.asked) & {"seasonal", "adjusted", "forecast"} or self.baseline != "line":
            key = self._model.name if self.normalise else "none"
            w.instructions.append(Text(f"seasonal.normalise.{key}", total=self.base * self.period))
        if self._model.name == "percent":
            w.instructions.append(Text("rounding.ratios"))
        if self._fits_a_line():
            if self.baseline != "line":
                w.instructions.append(Text("seasonal.line_on_adjusted"))
            w.instructions.append(codings.instruction(self.coding, timeline.length))

    def _effects_without_line(self, seasons: Seasons, table: Table, chart: Chart) -> Column[Step]:
        w, y = seasons.w, seasons.y
        total = Step("∑y", y.total())
        table.add(y, total)
        if self.baseline == "moving_average":
            w.heading(Text("key.average"))
            average = moving_average(w, y, [Fraction(1)] * self.period, table).average
            w.offer("average", Text("ask.average", count=self.period), average)
            chart.curves.append(Curve(Text("chart.average"), "second", average.cells))
            return seasons.effects(self._detrend(seasons, average, table), average)
        w.offer_totals(sum_y=total)
        w.heading(Text("key.mean"))
        of_seasons = season_means(seasons.timeline, y).map(Noted).total() / self.period
        mean = w.step("~y", Either(total / Given(len(y), "n"), of_seasons))
        detrended = self._detrend(seasons, y.map(lambda _: mean), table)
        if "detrended" in self.asked:
            return seasons.effects_by_deviations(detrended, mean)
        return seasons.effects_of_means(detrended, mean)

    def _detrend(self, seasons: Seasons, baseline: Column[Formula], table: Table) -> Column[Step]:
        model = self._model
        detrended = seasons.detrend(baseline, table)
        prompt = Text(f"ask.detrended.{model.name}", baseline=Text(f"baseline.{self.baseline}"))
        seasons.w.offer("detrended", prompt, detrended, model.percent_base)
        return detrended

    def _offer_effects(self, w: Working, effects: Column[Step]) -> None:
        model = self._model
        w.offer("seasonal", Text(f"ask.seasonal.{model.name}"), effects, model.percent_base)
        for season, effect in effects.cells.items():
            name = Text(f"truth.seasonal.{model.name}", season=effects.label(season))
            scale = model.percent_base or 1
            w.estimates.append(Estimate(f"seasonal.{season}", name, effect, scale))


def _trend(
    w: Working, axis: TimeAxis, values: Column[Formula], table: Table
) -> tuple[Line, Column[Step]]:
    sums = Sums(w, axis, values, table)
    w.heading(Text("key.line"))
    line = fit_line(w, axis, sums)
    offer_coefficients(w, line)
    if values is not (y := w.series["y"]):
        unadjusted = replacing(sums.products, axis.t * y) | {sums.y: y.total()}
        w.mistake("not_adjusted", unadjusted, [line.slope])
    return line, axis.offer_values(w, table, line.values(axis))
