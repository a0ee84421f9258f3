"""The errors of rival forecasts, and which forecast is better."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import ClassVar, Literal

from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Noted, Step
from question_bank.core.functions import Absolute, sqrt
from question_bank.core.text import Symbols, Text
from question_bank.core.working import Working, replacing
from question_bank.dice import Dice
from question_bank.methods.comparison.rivals import (
    Errors,
    RivalsQuestion,
    best_of,
    by_model,
    common_periods,
    errors_of,
    model_label,
    rivals_chart,
)
from question_bank.methods.data.friendly import with_squares
from question_bank.options import OptionError
from question_bank.sheet_data import SheetData

Measure = Literal["mae", "mse", "rmse", "mpe", "mape"]
MEASURES: tuple[Measure, ...] = ("mae", "mse", "rmse", "mpe", "mape")
TOTALS = ("sum_abs_e", "sum_ee", "sum_p", "sum_abs_p")
PERCENTAGES = ("mpe", "mape")
# Any whole error is a short percentage of these.
ROUND_VALUES = (20, 25, 40, 50, 50, 100)


class Accuracy(RivalsQuestion):
    """MAE, MSE, RMSE, MPE and MAPE of rival forecasts, and which is better."""

    FIELDS: ClassVar[Mapping[str, str]] = {
        **{name: f"{name}.m" for name in (*TOTALS, *MEASURES)},
        "best": "best",
    }
    USUAL = (*MEASURES, "best")
    POINTS: ClassVar[Mapping[str, float]] = {
        **dict.fromkeys(TOTALS, 1),
        **dict.fromkeys(USUAL, 0.5),
    }
    USUAL_YEARS = 5

    by: Measure | None = None
    """The measure that decides `best`. Default: the first asked of MSE, RMSE, MAE and MAPE."""

    @property
    def shares_working(self) -> bool:
        return True

    def possible_parts(self) -> Sequence[str]:
        return [part for part in self.FIELDS if part != "best" or self.count > 1]

    @property
    def _decider(self) -> Measure:
        order: tuple[Measure, ...] = ("mse", "rmse", "mae", "mape", "mpe")
        return self.by or next((measure for measure in order if measure in self.asked), "mse")

    def check_values(self, values: Sequence[Fraction]) -> None:
        super().check_values(values)
        used = {*self.asked, self._decider if "best" in self.asked else ""}
        if 0 in values and not used.isdisjoint((*PERCENTAGES, *TOTALS[2:])):
            cause = f"value {values.index(0) + 1} is zero, and MPE and MAPE divide by it"
            raise OptionError("data", cause, 'Ask only for others: ask = ["mae", "mse", "rmse"].')

    def friendly_values(self, dice: Dice, trend: Sequence[Fraction]) -> Sequence[Fraction]:
        values = [Fraction(dice.pick(ROUND_VALUES)) for _ in trend]
        return sorted(values, reverse=trend[-1] < trend[0])

    def draw_errors(self, dice: Dice, y: Sequence[Fraction], rank: int) -> list[Fraction]:
        if not self.friendly:
            return super().draw_errors(dice, y, rank)
        errors: list[Fraction] = []
        for _ in range(200):
            sizes = with_squares(dice, len(y), len(y) * (dice.whole(2, 3) + 2 * rank) ** 2)
            errors = [Fraction(size * dice.pick((1, -1))) for size in sizes]
            shares = [100 * error / (value or 1) for error, value in zip(errors, y, strict=True)]
            totals = sum(sizes), sum(shares), sum(map(abs, shares))
            if all(100 * total % len(y) == 0 for total in totals):
                break
        return errors

    def work(self, w: Working, issued: SheetData) -> None:
        timeline, y = self.observed(w, issued)
        fits = self.fits(w, issued, timeline)
        w.instructions.append(Text("rivals.errors"))
        if not {*self.asked, self._decider}.isdisjoint(PERCENTAGES):
            w.instructions.append(Text("rounding.ratios"))
        judged = common_periods(w, y, fits)
        models = [
            _measures(w, errors_of(w, timeline, judged, number, fit), number)
            for number, fit in enumerate(fits, 1)
        ]
        w.offer_totals(**{name: by_model([model[name] for model in models]) for name in TOTALS})
        for measure in MEASURES:
            steps = by_model([model[measure] for model in models])
            w.offer(measure, Text(f"ask.{measure}"), steps, 100 if measure in PERCENTAGES else None)
        w.heading(Text("key.choice"))
        grounds = [Absolute(model[self._decider]) for model in models]
        w.conclude(Text("ask.best", measure=Symbols(self._decider.upper())), best_of(grounds))
        w.chart = rivals_chart(timeline, y, fits)


def _measures(w: Working, model: Errors, number: int) -> dict[str, Step]:
    n, errors, label = Given(len(model.y), "n"), model.errors, model_label(number)

    def add_up(column: Column[Formula]) -> Step:
        step = column.total_step()
        step.label = label
        model.table.add(column, step)
        return step

    sizes, squares = w.column("|e|", errors.map(Absolute)), w.column("e^2", errors**2)
    shares = w.column("p", errors.map(lambda e: Given(100) * e) / model.y)
    share_sizes = w.column("|p|", shares.map(Absolute))
    sums = [add_up(column) for column in (sizes, squares, shares, share_sizes)]
    mae, mse = (
        w.step("MAE", sums[0] / n, label, trivial_at=(0,)),
        w.step("MSE", sums[1] / n, label, trivial_at=(0, 1)),
    )
    rmse = w.step("RMSE", sqrt(mse), label)
    mpe, mape = w.step("MPE", sums[2] / n, label), w.step("MAPE", sums[3] / n, label)
    w.also(replacing(shares, (model.fit.values / model.y).map(_short_of_one)))
    w.also({rmse: Noted(sqrt(sums[1])) / Noted(sqrt(n))})
    signed = replacing(sizes, errors) | replacing(share_sizes, shares)
    w.mistake("signed_errors", signed, [mae, mape])
    w.mistake("reversed_errors", replacing(errors, model.fit.values - model.y), [mpe])
    fewer = Given(len(model.y) - 1)
    w.mistake(
        "wrong_divisor", {s: t / fewer for s, t in zip((mae, mse, mpe, mape), sums, strict=True)}
    )
    w.mistake("root_omitted", {rmse: mse})
    for measure, total in zip((mae, mse, mpe, mape), sums, strict=True):
        w.mistake("not_divided", {measure: total}, [mse] if measure is mse else [])
    over_forecast = errors.map(lambda e: Given(100) * e) / model.fit.values
    w.mistake("over_forecast", replacing(shares, over_forecast), [mape])
    return dict(zip((*TOTALS, *MEASURES), (*sums, mae, mse, rmse, mpe, mape), strict=True))


def _short_of_one(ratio: Formula) -> Formula:
    return Given(100) * (Given(1) - Noted(ratio, extra_places=2, like="ratio"))
