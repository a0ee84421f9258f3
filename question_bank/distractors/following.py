"""What a field accepts from somebody who picked wrong options in earlier ones."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product

from question_bank.core.formula import Step
from question_bank.core.interval import Interval
from question_bank.core.rounding import Written
from question_bank.core.windows import Windows
from question_bank.dice import Dice
from question_bank.distractors.cells import Cell, Chosen
from question_bank.exercise import Exercise

# Every way to pick in this many of the latest fields is tried. Earlier picks are drawn.
LATEST = 2
Picks = tuple[tuple[Cell, Fraction], ...]


class Guessers:
    def __init__(self, exercise: Exercise, dice: Dice) -> None:
        self._base, self._dice = exercise.routes, dice
        # The cells of a column mostly go on from the same picks.
        self._following = cache(self._on_from)

    def followed(self, step: Step, chosen: Chosen) -> list[list[Interval]]:
        """What the step accepts, for each of some scripts that a guesser may hand in."""
        earlier = [cell for cell in chosen if cell.step in step.all_steps]
        scripts = self._scripts(earlier, chosen) if earlier else ()
        return [list(self._accepted(step, picks)) for picks in scripts]

    def _scripts(self, cells: Sequence[Cell], chosen: Chosen) -> Iterator[Picks]:
        for latest in product(*(chosen[cell] for cell in cells[-LATEST:])):
            drawn = [self._dice.pick(chosen[cell]) for cell in cells[:-LATEST]]
            yield tuple(zip(cells, [*drawn, *latest], strict=True))

    def _accepted(self, step: Step, picks: Picks) -> Iterator[Interval]:
        # The marker also goes on from a slip past a later answer that is right.
        slips = tuple((cell, value) for cell, value in picks if value != cell.right)
        for each, way in product({picks, slips} if slips else (), range(step.ways)):
            with suppress(ArithmeticError):
                window = self._following(each, way).window(step)
                # The margin stands in for the other honest methods, which are slow to list.
                yield window.widened(window.width / 2)

    def _on_from(self, picks: Picks, way: int) -> Windows:
        own = {cell.step: Written(value, cell.places) for cell, value in picks}
        return self._base.following(own, way)
