"""A number that needs options: its answer, and which values may stand beside it."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial

from question_bank.core.formula import Given, Method, Step
from question_bank.core.interval import Interval
from question_bank.core.rounding import Written, places_of
from question_bank.core.routes import Route
from question_bank.core.windows import Windows
from question_bank.core.working import Part
from question_bank.exercise import Exercise
from question_bank.fields.numbers import NumberField
from question_bank.options import OptionError

OPTIONS = 4
Options = list[Fraction]


@dataclass(frozen=True, eq=False)
class Cell:
    field: NumberField
    right: Fraction  # As the key has it.
    exact: Fraction
    places: int
    width: Fraction  # Of the accepted range that holds the answer.
    honest: Sequence[Windows]  # The method as taught, and every other that earns full marks.
    printed: frozenset[Fraction]  # The question's data.
    # Where any coding of time is right: the one that comes nearest to a value.
    searched: Callable[[Fraction], Windows] | None
    is_neat_square: bool  # A later step takes its root, which comes out.
    # What it accepts after each way of picking in earlier fields.
    followed: Sequence[Sequence[Interval]] = ()
    twins: Sequence["Cell"] = ()  # Those of other parts that have the same answer.

    @property
    def step(self) -> Step:
        return self.field.step

    @property
    def unit(self) -> Fraction:
        return Fraction(1, 10**self.places)

    @property
    def least_gap(self) -> Fraction:
        """Options this far apart are never taken for roundings of one another."""
        return max(self.width, self.unit, *(twin.width for twin in self.twins)) + self.unit

    @property
    def is_copied(self) -> bool:
        """Whether the answer is simply read from the data."""
        return self.right in self.printed and isinstance(self.step.formula, Given)

    def is_possible(self, value: Fraction) -> bool:
        """A given number, such as a code of time, has no sign that its formula guarantees."""
        is_code = isinstance(self.step.formula, Given) and not self.step.data
        return is_code or self.step.can_be(value)

    def can_offer(self, options: Sequence[Fraction]) -> bool:
        """Whether all but the answer are possible and plainly wrong, as the sheet writes them."""
        places = max(map(places_of, options))
        wrong = [Written(value, places) for value in options if value != self.right]
        return len({each.value for each in wrong}) == len(options) - 1 and all(
            cell.is_possible(each.value) and not cell._earns_marks(each)
            for cell in (self, *self.twins)
            for each in wrong
        )

    def luck(self, options: Sequence[Fraction]) -> float:
        """A guesser's chance of a wrong option that earns follow-through."""
        wrong = [value for value in options if value != self.right]
        hits = sum(any(x in each for each in windows) for windows in self.followed for x in wrong)
        return hits and hits / (len(options) * len(self.followed))

    def _earns_marks(self, answer: Written) -> bool:
        def passes(routes: Windows) -> bool:
            return self.field.accepts(answer, routes) or self.field.is_imprecise(answer, routes)

        if any(map(passes, self.honest)):
            return True
        with suppress(ArithmeticError):
            return self.searched is not None and passes(self.searched(answer.value))
        return False


Chosen = dict[Cell, Options]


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
        window = exercise.routes.window(step)
        width = next(each.width for each in exercise.routes.ranges(step) if window.low in each)
        honest = [exercise.routes, *(routes for routes in others if _reaches(routes, field))]
        places, is_square = exercise.key.places(step), _is_neat_square(exercise, step)
        searched = _searcher(exercise, step)
        cells.append(Cell(field, right, exact, places, width, honest, printed, searched, is_square))
    return cells


def _searcher(exercise: Exercise, step: Step) -> Callable[[Fraction], Windows] | None:
    """The marker looks for another method behind a lone result, but not behind one cell."""
    search = exercise.working.search
    if search is None or step.column:
        return None

    def distance(value: Fraction, method: Method) -> float:
        return Route(exercise.rule, method, exercise.data).misses(step, float(value))

    return cache(lambda value: exercise.windows_of(search(partial(distance, value)).method))


def _is_neat_square(exercise: Exercise, step: Step) -> bool:
    square = exercise.exact.value(step)
    if square <= 1 or square != math.isqrt(int(square)) ** 2:
        return False
    fields = (field for part in exercise.working.parts for field in part.fields)
    later = {each for field in fields for each in field.key_steps if step in each.takes.usual}
    with suppress(ArithmeticError):
        return any(exercise.exact.value(each) ** 2 == square for each in later)
    return False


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
