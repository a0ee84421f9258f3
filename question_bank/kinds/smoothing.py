"""Simple exponential smoothing."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import ClassVar

from question_bank.core.charts import Curve
from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Noted, Place, Step, Sum
from question_bank.core.layout import Table
from question_bank.core.text import Text
from question_bank.core.working import Fit, Working
from question_bank.dice import Dice
from question_bank.methods.time import forecasts
from question_bank.options import Number, OptionError
from question_bank.recipe import Recipe
from question_bank.series import Horizons, SeriesQuestion
from question_bank.sheet_data import SheetData

# Beyond this many values, nobody writes a forecast out as a weighted sum of them all.
LONGEST_WRITTEN_OUT = 12


class Smoothing(SeriesQuestion):
    """Simple exponential smoothing: one-step forecasts, their mean squared error, and the next."""

    FIELDS: ClassVar[Mapping[str, str]] = {
        "fitted": "fitted.i",
        "sum_ee": "sum_ee",
        "mse": "mse",
        "forecast": "forecast.k",
    }
    USUAL = ("fitted", "mse", "forecast")
    POINTS: ClassVar[Mapping[str, float]] = {"fitted": 3, "sum_ee": 1, "mse": 0.5, "forecast": 1}
    USUAL_YEARS = 6

    alpha: Number = Fraction(3, 10)
    """The weight of the latest value, above 0 and below 1."""
    forecast: Horizons = (1,)
    """Which periods after the last one to forecast. They all get the same forecast."""

    @property
    def shares_working(self) -> bool:
        return True

    def possible_parts(self) -> Sequence[str]:
        return forecasts.possible_parts(self.FIELDS, self.forecast)

    def recipe(self) -> Recipe:
        # The method lags behind a trend, so it is taught on series that have hardly any.
        return Recipe(growth=(Fraction(2, 100), Fraction(10, 100)), noise=Fraction(3, 2))

    def check_options(self) -> None:
        if not 0 < self.alpha < 1:
            raise OptionError("alpha", "it is not between 0 and 1", "Give a weight such as 0.3.")
        super().check_options()

    def friendly_values(self, dice: Dice, trend: Sequence[Fraction]) -> Sequence[Fraction]:
        """Each error is such that alpha times it is whole."""
        step = self.alpha.denominator
        values = [level := trend[0] + 3 * step]
        for _ in trend[1:]:
            values.append(level + step * dice.pick((-2, -1, -1, 1, 1, 2)))
            level += self.alpha * (values[-1] - level)
        return values

    def work(self, w: Working, issued: SheetData) -> None:
        timeline, y = self.observed(w, issued)
        n, label = len(y), timeline.label
        w.instructions.append(Text("smoothing.task", alpha=self.alpha, second=label(2)))
        table = timeline.working_table(w)
        w.heading(Text("key.smoothing"))
        steps: list[Step] = []
        for i in range(2, n + 2):
            formula = y[1] if i == 2 else _smoothed(self.alpha, y[i - 1], steps[-1])
            # Many books write the same forecast as F + α(y − F).
            place = Place("[t]", i)
            steps.append(Step("F", formula, label(i), may_round_up=True, column=steps, place=place))
        levels = dict(enumerate(steps, 2))
        fitted = Column({i: levels[i] for i in range(2, n + 1)}, label, "F")
        w.blocks += steps[: min(3, n - 1)]
        w.offer("fitted", Text("ask.fitted"), fitted)
        table.add(y)
        table.add(fitted)
        _offer_errors(w, y, fitted, table)

        w.heading(Text("key.forecast"))
        ahead = forecasts.column(timeline, dict.fromkeys(self.forecast, steps[-1].formula))
        forecast = w.column("F", ahead, "few", may_round_up=True)
        w.forecasts += forecast
        forecasts.offer(w, forecast)
        if n <= LONGEST_WRITTEN_OUT:
            later = {fitted[i]: i for i in range(3, n + 1)} | dict.fromkeys(forecast, n + 1)
            w.also({step: _written_out(self.alpha, y, i) for step, i in later.items()})
        self._add_mistakes(w, y, fitted, forecast)
        w.fit = Fit(fitted)
        w.chart = timeline.chart(y)
        w.chart.curves.append(Curve(Text("chart.smoothed"), "fitted", levels))
        w.chart.curves.append(forecasts.curve(timeline, forecast))

    def _add_mistakes(
        self, w: Working, y: Column[Given], fitted: Column[Step], forecast: Column[Step]
    ) -> None:
        n, alpha, later = len(y), self.alpha, range(3, len(y) + 1)
        if alpha != Fraction(1, 2):
            swapped = {fitted[i]: _smoothed(1 - alpha, y[i - 1], fitted[i - 1]) for i in later}
            swapped |= dict.fromkeys(forecast, _smoothed(1 - alpha, y[n], fitted[n]))
            w.mistake("swapped_weights", swapped, list(forecast), runs_on=True)
        w.mistake("wrong_period", dict.fromkeys(forecast, fitted[n]), list(forecast))
        same = {fitted[i]: _smoothed(alpha, y[i], fitted[i - 1]) for i in later}
        w.mistake("same_period", same, [fitted], runs_on=True)
        # Those who start one period early have their forecast in the last row already.
        early = {fitted[2]: _smoothed(alpha, y[2], y[1])} | dict.fromkeys(forecast, fitted[n])
        w.mistake("same_period", same | early, runs_on=True)


def _offer_errors(w: Working, y: Column[Given], fitted: Column[Step], table: Table) -> None:
    errors = w.column("e", y - fitted, trivial_at=(0,))
    squares = w.column("e^2", errors**2)
    total = squares.total_step()
    table.add(errors)
    table.add(squares, total)
    w.offer_totals(sum_ee=total)
    w.heading(Text("key.mse"))
    mse = w.step("MSE", total / Given(len(fitted), "n − 1"))
    w.offer("mse", Text("ask.smoothing_mse"), mse)
    w.mistake("wrong_divisor", {mse: total / len(y)}, [mse])
    w.mistake("not_divided", {mse: total}, [mse])


def _smoothed(alpha: Fraction, value: Formula, forecast: Formula) -> Formula:
    return Noted(Given(alpha) * value) + Given(1 - alpha) * forecast


def _written_out(alpha: Fraction, y: Column[Given], period: int) -> Formula:
    weights = {i: alpha * (1 - alpha) ** (period - 1 - i) for i in range(2, period)}
    weights[1] = (1 - alpha) ** (period - 2)
    return Sum([Noted(y[i] * weight, like="term") for i, weight in weights.items()])
