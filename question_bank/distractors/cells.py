"""A number that needs options: its answer, and which values may stand beside it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from question_bank.core.formula import Given
from question_bank.core.rounding import Written, places_of
from question_bank.core.windows import Windows
from question_bank.core.working import Part
from question_bank.exercise import Exercise
from question_bank.fields.numbers import NumberField
from question_bank.options import OptionError

NEVER_NEGATIVE = {
    *("mae", "mse", "rmse", "mape", "sse", "variance", "mean_variance", "sum_tt"),
    *("r2", "s", "se_intercept", "se_slope", "f"),
}
AT_MOST_ONE = {"r", "r2", "adjusted_r2"}
# A glance at the data gives the sign of these.
PLAIN_SIGN = {"slope", "t_slope", "r"}
# These are often drawn so that their root comes out.
ROOTED = {"discriminant", "mse"}


@dataclass(frozen=True, eq=False)
class Cell:
    part: str
    field: NumberField
    right: Fraction  # As the key has it.
    exact: Fraction
    places: int
    width: Fraction  # Of its window.
    honest: Sequence[Windows]  # The method as taught, and every other that earns full marks.
    printed: frozenset[Fraction]  # The question's data.

    @property
    def unit(self) -> Fraction:
        return Fraction(1, 10**self.places)

    @property
    def least_gap(self) -> Fraction:
        """Options this far apart are never taken for roundings of one another."""
        return self.width + 2 * self.unit

    @property
    def is_copied(self) -> bool:
        """Whether the answer is simply read from the data."""
        return self.right in self.printed and isinstance(self.field.step.formula, Given)

    @property
    def is_neat_square(self) -> bool:
        return self.part in ROOTED and self.exact == math.isqrt(int(abs(self.exact))) ** 2

    def is_possible(self, value: Fraction) -> bool:
        if self.part in AT_MOST_ONE and value > 1:
            return False
        if self.part == "r":
            return value >= -1
        is_index = self.field.percent_base and self.part not in {"mpe", "adjusted_r2"}
        return value >= 0 or self.right < 0 or not (is_index or self.part in NEVER_NEGATIVE)

    def is_credible(self, value: Fraction) -> bool:
        """Possible, and not to be ruled out at a glance."""
        keeps_sign = self.right and self.part in NEVER_NEGATIVE | PLAIN_SIGN
        return self.is_possible(value) and not (keeps_sign and value * self.right <= 0)

    def can_offer(self, options: Sequence[Fraction]) -> bool:
        """Whether all but the answer are possible and plainly wrong, as the sheet writes them."""
        places = max(map(places_of, options))
        wrong = [Written(value, places) for value in options if value != self.right]
        return len({each.value for each in wrong}) == len(options) - 1 and all(
            self.is_possible(each.value) and not self._earns_marks(each) for each in wrong
        )

    def _earns_marks(self, answer: Written) -> bool:
        field = self.field
        return any(
            answer.value in routes.window(field.step)
            or field.accepts(answer, routes)
            or field.is_imprecise(answer, routes)
            for routes in self.honest
        )


def cells_of(exercise: Exercise, part: Part) -> list[Cell]:
    printed = _printed(exercise, part)
    others = [exercise.windows_of(each.method) for each in exercise.working.alternatives]
    cells = []
    for field in part.fields:
        if not isinstance(field, NumberField):
            raise OptionError(
                f"question {exercise.question.id}, multiple_choice",
                f"the part {part.name!r} is not answered with numbers",
                "Remove it from this list.",
            )
        step = field.step
        right, exact = exercise.key.value(step), exercise.exact.value(step)
        places, width = exercise.key.places(step), exercise.routes.window(step).width
        honest = [exercise.routes, *(routes for routes in others if _reaches(routes, field))]
        cells.append(Cell(part.name, field, right, exact, places, width, honest, printed))
    return cells


def _printed(exercise: Exercise, part: Part) -> frozenset[Fraction]:
    """The issued series, but for one that this very part asks for."""
    answers = tuple(exercise.key.value(step) for field in part.fields for step in field.steps())
    series = (values for values in exercise.issued.series.values() if values != answers)
    return frozenset(value for values in series for value in values)


def _reaches(routes: Windows, field: NumberField) -> bool:
    try:
        routes.window(field.step)
    except ArithmeticError:
        return False
    return True
