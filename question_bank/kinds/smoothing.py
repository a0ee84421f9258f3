"""Simple exponential smoothing."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import ClassVar

from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Step
from question_bank.core.layout import Curve
from question_bank.core.routes import Route, Rule
from question_bank.core.text import Text
from question_bank.core.ways import Either
from question_bank.core.working import Fit, Working
from question_bank.dice import Dice
from question_bank.methods.time import forecasts
from question_bank.options import Number, OptionError
from question_bank.recipe import Recipe
from question_bank.series import Horizons, SeriesQuestion
from question_bank.sheet_data import SheetData


class Smoothing(SeriesQuestion):
    """Simple exponential smoothing: one-step forecasts, their mean squared error, and the next."""

    FIELDS: ClassVar[Mapping[str, str]] = {
        "fitted": "fitted.i",
        "mse": "mse",
        "forecast": "forecast.k",
    }
    USUAL = ("fitted", "mse", "forecast")
    USUAL_YEARS = 6

    alpha: Number = Fraction(3, 10)
    """The weight of the latest value, above 0 and below 1."""
    forecast: Horizons = (1,)
    """Which periods after the last one to forecast. They all get the same forecast."""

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
        table = w.table(timeline.heading(), timeline.positions, label)
        w.heading(Text("key.smoothing"))
        steps: list[Step] = []
        exact = Route(Rule())
        for i in range(2, n + 2):
            formula = y[1] if i == 2 else _either_form(self.alpha, y[i - 1], steps[-1], exact)
            steps.append(Step("F", formula, label(i), column=steps))
        levels = dict(enumerate(steps, 2))
        fitted = Column({i: levels[i] for i in range(2, n + 1)}, label, "F")
        w.blocks += steps[: min(3, n - 1)]
        w.offer("fitted", Text("ask.fitted"), fitted)

        errors = w.column("e", y - fitted, trivial_at=(0,))
        squares = w.column("e^2", errors**2)
        total = Step("∑e^2", squares.total())
        for column in (y, fitted, errors):
            table.add(column)
        table.add(squares, total)
        w.heading(Text("key.mse"))
        mse = w.step("MSE", total / Given(n - 1, "n − 1"))
        w.offer("mse", Text("ask.smoothing_mse"), mse)

        w.heading(Text("key.forecast"))
        ahead = forecasts.column(timeline, dict.fromkeys(self.forecast, steps[-1].formula))
        forecast = w.column("F", ahead, "few")
        w.forecasts += forecast
        forecasts.offer(w, forecast)

        def otherwise(formula: Callable[[int], Formula]) -> dict[Step, Formula]:
            """Every forecast from the third period on, by another formula."""
            replaced = {levels[i]: formula(i) for i in range(3, n + 1)}
            return replaced | {step: formula(n + 1) for step in forecast}

        if self.alpha != Fraction(1, 2):
            swapped = otherwise(lambda i: _smoothed(1 - self.alpha, y[i - 1], levels[i - 1]))
            w.mistake("swapped_weights", swapped, forecast, runs_on=True)
        w.mistake("wrong_period", dict.fromkeys(forecast, levels[n]), forecast)
        w.mistake("wrong_divisor", {mse: total / n}, [mse])
        w.fit = Fit(fitted)
        w.chart = timeline.chart(y)
        w.chart.curves.append(Curve(Text("chart.smoothed"), "fitted", levels))
        w.chart.curves.append(forecasts.curve(timeline, forecast))


def _smoothed(alpha: Fraction, value: Formula, forecast: Formula) -> Formula:
    return Given(alpha) * value + Given(1 - alpha) * forecast


def _either_form(alpha: Fraction, value: Given, forecast: Step, exact: Route) -> Formula:
    """In the form F + αe, cutting a negative αe rounds the result up.

    So does cutting its distance below any whole number, which takes F only once.
    """
    usual = _smoothed(alpha, value, forecast)
    if value.value >= (before := exact.value(forecast)):
        return usual
    above = Given(math.ceil(before) + 1)
    return Either(usual, above - Step("", above - usual))
