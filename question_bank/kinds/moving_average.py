"""Moving averages: odd, centred even, and weighted."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Annotated, ClassVar

from pydantic import Field, StrictInt

from question_bank.core.charts import Curve
from question_bank.core.text import Text
from question_bank.core.working import Fit, Working
from question_bank.dice import Dice
from question_bank.methods.data.friendly import added, residuals
from question_bank.methods.trends.averages import moving_average
from question_bank.options import Number, OptionError
from question_bank.recipe import Recipe
from question_bank.series import SeriesQuestion
from question_bank.sheet_data import SheetData

LONGEST_WINDOW = 24


class MovingAverage(SeriesQuestion):
    """Moving totals and averages: odd, centred even, or weighted."""

    FIELDS: ClassVar[Mapping[str, str]] = {
        "uncentred": "uncentred.i",
        "total": "total.i",
        "average": "average.i",
    }
    USUAL = ("total", "average")
    POINTS: ClassVar[Mapping[str, float]] = {"uncentred": 2, "total": 3, "average": 2}

    window: Annotated[StrictInt, Field(ge=2, le=LONGEST_WINDOW)] | None = None
    """How many values each average takes; an even window is centred. Default: the period, or 3."""
    weights: Annotated[tuple[Number, ...], Field(min_length=2, max_length=24)] | None = None
    """A weight for each value of the window, such as [1, 2, 1]."""

    @property
    def _weights(self) -> Sequence[Fraction]:
        usual = self.period if self.period > 1 else 3
        return self.weights or [Fraction(1)] * (self.window or usual)

    @property
    def shares_working(self) -> bool:
        return True

    def possible_parts(self) -> Sequence[str]:
        return [part for part in self.FIELDS if part != "uncentred" or len(self._weights) % 2 == 0]

    def usual_length(self) -> int:
        least = len(self._weights) + 5
        return max(super().usual_length(), self.period * math.ceil(least / self.period))

    def recipe(self) -> Recipe:
        # Without ups and downs there is nothing to smooth.
        return Recipe(seasonal=self.period > 1, noise=Fraction(2 if self.period == 1 else 1))

    def check_options(self) -> None:
        if self.weights and self.window not in (None, len(self.weights)):
            cause = f"there are {len(self.weights)} weights for a window of {self.window}"
            raise OptionError("weights", cause, "Give one weight for each value of the window.")
        if sum(self._weights) <= 0:
            raise OptionError("weights", "they do not sum to more than 0", "Use positive weights.")
        super().check_options()

    def check_length(self, n: int) -> None:
        super().check_length(n)
        window = len(self._weights)
        if n < (least := window // 2 * 2 + 1):
            cause = f"a series of {n} values is too short for a window of {window}"
            raise OptionError("n" if self.data is None else "data", cause, f"Give {least} or more.")

    def friendly_values(self, dice: Dice, trend: Sequence[Fraction]) -> Sequence[Fraction]:
        """A pattern that every window cancels, and noise that the divisor goes into."""
        weights, n = self._weights, len(trend)
        divisor = sum(weights, Fraction(0)) * (1 if len(weights) % 2 else 2)
        step = (100 / divisor).denominator
        noise = [Fraction(step * dice.whole(-1, 1) * (2 if step == 1 else 1)) for _ in trend]
        if self.weights:
            return added([Fraction(step * round(value / step)) for value in trend], noise)
        pattern = residuals(dice, [weights], 2 * len(weights)) * n
        return added(trend, pattern[:n], noise)

    def work(self, w: Working, issued: SheetData) -> None:
        timeline, y = self.observed(w, issued)
        count = len(self._weights)
        w.instructions.append(Text("moving_average.task", count=count))
        if self.weights:
            w.instructions.append(Text("moving_average.weights", weights=self.weights))
        w.instructions.append(Text(f"moving_average.{'odd' if count % 2 else 'even'}"))
        table = timeline.working_table(w)
        table.add(y)
        w.heading(Text("key.average"))
        result = moving_average(w, y, self._weights, table)
        if result.uncentred:
            w.offer("uncentred", Text("ask.uncentred"), result.uncentred)
        w.offer("total", Text("ask.total" if count % 2 else "ask.centred_total"), result.total)
        w.offer("average", Text("ask.average", count=count), result.average)
        w.fit = Fit(result.average)
        w.chart = timeline.chart(y)
        w.chart.curves.append(Curve(Text("chart.average"), "fitted", result.average.cells))
