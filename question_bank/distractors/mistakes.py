"""A named mistake as an option, in a way that does not point to the answer."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from question_bank.core.rounding import half_up
from question_bank.core.routes import KeyRoute
from question_bank.core.working import Mistake
from question_bank.dice import Dice
from question_bank.distractors.cells import OPTIONS, Cell, Options
from question_bank.exercise import Exercise
from question_bank.fields.numbers import NumberField

# Whoever spots a named mistake guesses among three. In one set of four, that earns 27% in all.
SETS_PER_MISTAKE = 4
# An option this many times larger than the answer fools nobody.
PLAUSIBLE = 12
SIMPLE_RATIOS = sorted(
    {Fraction(k) for k in (1, 2, 3, 4, 5, 10, 12, 100)} | {Fraction(k + 1, k) for k in range(2, 12)}
)
Link = Callable[[float], float]
CURVED: tuple[Link, ...] = (
    lambda x: x * x,
    lambda x: 1 / x,
    math.sqrt,
    math.log,
    math.log10,
)


class Mistakes:
    def __init__(self, exercise: Exercise, dice: Dice) -> None:
        self._dice, self._is_method = dice, exercise.question.method_marks
        self._part_of: dict[Mistake, str] = {}
        self._routes = [
            (each, KeyRoute(exercise.rule, each.method)) for each in exercise.working.mistakes
        ]
        numbers = (field for field in exercise.fields if isinstance(field, NumberField))
        # As an option here, another field's answer would give that field away.
        self._answers = {exercise.key.value(field.step) for field in numbers}

    def among(self, cells: Sequence[Cell], sets: Sequence[Options]) -> Sequence[Options]:
        """The same rung makes way in every cell, or the one that never did would be the answer."""
        if self._dice.whole(1, SETS_PER_MISTAKE) > 1:
            return sets
        dropped, found = self._dice.whole(0, OPTIONS - 2), []
        for cell, options in zip(cells, sets, strict=True):
            gone = [value for value in options if value != cell.right][dropped]
            kept = [value for value in options if value != gone]
            wrong = self._beside(cell, kept, max(options) - min(options))
            found.append(options if wrong is None else [*kept, wrong])
        return found

    def _beside(self, cell: Cell, kept: Options, span: Fraction) -> Fraction | None:
        """A fourth option that is clear of the ladder, wherever on it the answer stands."""
        limit = PLAUSIBLE * (abs(cell.right) + span + 1)
        far = {
            wrong: mistake
            for wrong, mistake in self._values(cell)
            if abs(wrong - cell.right) >= span + cell.least_gap and abs(wrong) <= limit
        }
        links = {wrong: _link(cell, wrong) for wrong in far if wrong not in self._answers}
        for wrong in sorted(links, key=lambda each: links[each] is not None):
            # The option whose double is also there must be any of the three.
            made = [_made_from(value, cell, wrong, links[wrong]) for value in kept]
            if all(each is not None and _fits(cell, kept, each) for each in made):
                if mistake := far[wrong]:
                    self._part_of[mistake] = cell.field.part
                return self._dice.pick(made)
        return None

    def _values(self, cell: Cell) -> Iterator[tuple[Fraction, Mistake | None]]:
        part = cell.field.part
        for mistake, route in self._dice.shuffled(self._routes):
            # Method marks charge a mistake in one part, and let it pass in the next.
            is_free = self._is_method and self._part_of.get(mistake, part) != part
            if not (is_free or cell.field.key_steps.isdisjoint(mistake.method.replaced)):
                with suppress(ArithmeticError):
                    yield route.value(cell.step), mistake
        if cell.right < 0:
            yield -cell.right, None


def _fits(cell: Cell, kept: Sequence[Fraction], wrong: Fraction) -> bool:
    is_apart = all(abs(wrong - value) >= cell.least_gap for value in kept)
    return is_apart and cell.can_offer([*kept, wrong])


def _link(cell: Cell, wrong: Fraction) -> Link | None:
    """What anyone could see that the mistake does to the answer, if there is such a thing."""
    right, unit = float(cell.right), float(cell.unit)
    for link in _links(cell, wrong):
        with suppress(ArithmeticError, ValueError):
            rounding = (abs(link(right + unit) - link(right)) + unit) * 0.51
            if abs(link(right) - float(wrong)) <= rounding:
                return link
    return None


def _links(cell: Cell, wrong: Fraction) -> Iterator[Link]:
    def linear(factor: Fraction, shift: Fraction = Fraction(0)) -> Link:
        return lambda x: float(factor) * x + float(shift)

    for ratio in SIMPLE_RATIOS:
        yield from map(linear, (ratio, -ratio, 1 / ratio, -1 / ratio))
    yield from CURVED
    for sign in map(Fraction, (1, -1)):
        # The two end in the same decimals, or add up to a whole number.
        shift = wrong - sign * cell.right
        if shift.denominator == 1 and (cell.right.denominator > 1 or shift % 100 == 0):
            yield linear(sign, shift)


def _made_from(value: Fraction, cell: Cell, wrong: Fraction, link: Link | None) -> Fraction | None:
    """What the mistake would give if this value were the answer."""
    if link is None or value == cell.right:
        return wrong
    try:
        return half_up(Fraction(link(float(value))), cell.places)
    except (ArithmeticError, ValueError):
        return None
