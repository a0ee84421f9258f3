"""Questions that compare the errors of rival models on one series."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, TypeAlias

from pydantic import PlainSerializer, PlainValidator

from question_bank.core.charts import Chart, Curve
from question_bank.core.column import Column, given
from question_bank.core.formula import Formula, Given, Step
from question_bank.core.layout import Table
from question_bank.core.rounding import decimal_text, half_up, places_of
from question_bank.core.text import Text
from question_bank.core.working import Fit, Working
from question_bank.dice import Dice
from question_bank.fields.choices import ChoiceField, smallest
from question_bank.methods.time.timeline import Timeline
from question_bank.options import OptionError, exact_number
from question_bank.series import SeriesQuestion
from question_bank.sheet_data import SheetData

MOST_MODELS = 4
Models: TypeAlias = int | tuple[str, ...] | tuple[tuple[Fraction, ...], ...]


def _models(value: object) -> Models:
    count = len(value) if isinstance(value, list | tuple) else value
    if type(count) is not int or not 1 <= count <= MOST_MODELS:
        raise ValueError(f"should be from 1 to {MOST_MODELS} models: a count, lists, or ids")
    if not isinstance(value, list | tuple):
        return count
    if all(isinstance(each, str) for each in value):
        return tuple(value)
    if not all(isinstance(each, list | tuple) for each in value):
        raise ValueError("should hold one list per model, such as [[10, 12, 15], [11, 12, 14]]")
    return tuple(tuple(map(exact_number, each)) for each in value)


def _stored(models: Models) -> object:
    if isinstance(models, int):
        return models
    return [each if isinstance(each, str) else list(map(decimal_text, each)) for each in models]


def model_label(number: int) -> Text:
    return Text("rivals.model", number=number)


@dataclass(frozen=True)
class Errors:
    """One model's table, as far as its errors."""

    table: Table
    y: Column[Formula]
    fit: Fit
    errors: Column[Step]


class RivalsQuestion(SeriesQuestion):
    models: Annotated[Models, PlainValidator(_models), PlainSerializer(_stored)] = 2
    """How many to draw; with data, one list of values per model; or ids of earlier questions."""

    @property
    def count(self) -> int:
        return self.models if isinstance(self.models, int) else len(self.models)

    @property
    def compared(self) -> list[str]:
        ids = () if isinstance(self.models, int) else self.models
        return [each for each in ids if isinstance(each, str)]

    @property
    def own_values(self) -> list[tuple[Fraction, ...]]:
        lists = () if isinstance(self.models, int) else self.models
        return [each for each in lists if not isinstance(each, str)]

    @property
    def draws_models(self) -> bool:
        return isinstance(self.models, int)

    @property
    def is_drawn(self) -> bool:
        return super().is_drawn or self.draws_models

    @property
    def builds_on(self) -> Sequence[str]:
        return [*super().builds_on, *self.compared]

    def check_options(self) -> None:
        super().check_options()
        for number, values in enumerate(self.own_values, 1):
            if self.data is None or len(values) != len(self.data):
                cause = f"model {number} has {len(values)} values, and data {len(self.data or ())}"
                raise OptionError("models", cause, "Give each model one value per value of data.")

    def check_issued(self, issued: SheetData) -> None:
        super().check_issued(issued)
        if self.draws_models or self.own_values:
            issued.require([f"f{number}" for number in range(1, self.count + 1)], like="y")

    def draw(self, dice: Dice) -> SheetData:
        issued = super().draw(dice)
        y = issued.series["y"]
        lists = self.own_values
        if self.draws_models:
            errors = self.draw_all_errors(dice, y)
            lists = [tuple(a - e for a, e in zip(y, each, strict=True)) for each in errors]
            if self.data is None and min(y) > 0 >= min(map(min, lists)):
                raise OptionError("level", "the drawn forecasts fall to zero", "Raise level.")
        return issued.with_series({f"f{number}": each for number, each in enumerate(lists, 1)})

    def draw_all_errors(self, dice: Dice, y: Sequence[Fraction]) -> list[list[Fraction]]:
        ranks = dice.steady().shuffled(range(self.count))
        return [self.draw_errors(dice, y, rank) for rank in ranks]

    def draw_errors(self, dice: Dice, y: Sequence[Fraction], rank: int) -> list[Fraction]:
        """The errors of the best model have rank 0."""
        places = max(map(places_of, y))
        size = max((max(y) - min(y)) / 14, Fraction(3, 2) / 10**places) * (1 + Fraction(rank, 3))
        return [half_up(size * dice.normal(), places) for _ in y]

    def fits(self, w: Working, issued: SheetData, timeline: Timeline) -> list[Fit]:
        """Each model's values: from an earlier question, or printed under the data."""
        if self.compared:
            return [self._earlier_fit(w, *each) for each in enumerate(self.compared, 1)]
        numbers = range(1, self.count + 1)
        columns = {m: given(issued.series[f"f{m}"], "ŷ", timeline.label) for m in numbers}
        w.story.append(Text("rivals.given", count=self.count))
        table = timeline.long_table(w.series["y"])
        w.given[:] = [table]
        for number, column in columns.items():
            w.series[f"f{number}"] = column
            table.add(column, heading=model_label(number))
        return [Fit(column) for column in columns.values()]

    def _earlier_fit(self, w: Working, number: int, question: str) -> Fit:
        fit = w.earlier[question].fit
        if fit is None:
            cause = f"{question} fits no values to the series"
            raise OptionError("models", cause, "Name questions that fit a trend or an average.")
        w.story.append(Text("rivals.earlier", number=number, question=w.number_of(question)))
        return fit


def common_periods(w: Working, y: Column[Given], fits: Sequence[Fit]) -> Column[Given]:
    """A moving average has no values at its ends, so every model is judged without them."""
    cells = {i: cell for i, cell in y.cells.items() if all(i in fit.values.cells for fit in fits)}
    if len(cells) < len(y):
        w.instructions.append(Text("rivals.common"))
    return Column(cells, y.label, y.symbol)


def errors_of(w: Working, timeline: Timeline, y: Column[Given], number: int, fit: Fit) -> Errors:
    w.heading(model_label(number))
    table = w.table(timeline.heading(), y.cells, timeline.label, caption=model_label(number))
    errors = w.column("e", y - fit.values)
    for column in (y, fit.values, errors):
        table.add(column)
    return Errors(table, y, fit, errors)


def by_model(steps: Sequence[Step]) -> Column[Step]:
    return Column(dict(enumerate(steps, 1)), model_label)


def best_of(grounds: Sequence[Formula]) -> ChoiceField:
    options = {str(number): model_label(number) for number in range(1, len(grounds) + 1)}
    return smallest("best", options, grounds)


def rivals_chart(timeline: Timeline, y: Column[Given], fits: Sequence[Fit]) -> Chart | None:
    """Three kinds of line are all that a copier keeps apart."""
    if len(fits) > 2:
        return None
    chart = timeline.chart(y)
    chart.curves.append(Curve(model_label(1), "fitted", fits[0].values.cells))
    chart.curves.extend(Curve(model_label(2), "second", fit.values.cells) for fit in fits[1:])
    return chart
