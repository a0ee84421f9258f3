"""The options of a number that is asked as multiple choice.

Nothing but the work may tell the answer from the rest. So the options are four rungs of a ladder
of like values, close enough for each to be as likely as the next, and the answer's rung is drawn.
The rungs keep off what wrong options of earlier fields lead to, where a small step aside does it.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from question_bank.dice import Dice
from question_bank.distractors.cells import Cell, Chosen, Options, cells_of
from question_bank.distractors.following import Guessers
from question_bank.distractors.ladders import ladder_of
from question_bank.distractors.mistakes import Mistakes
from question_bank.distractors.patterns import is_patterned, lines_of
from question_bank.exercise import Exercise


def draw_options(exercise: Exercise, dice: Dice) -> dict[str, tuple[Fraction, ...]]:
    asked = (part for part in exercise.parts if part.name in exercise.question.multiple_choice)
    columns = _with_twins([cells_of(exercise, part) for part in asked])
    drawing = _Drawing(exercise, dice)
    for column in sorted(columns, key=lambda cells: max(cell.step.depth for cell in cells)):
        drawing.add(column)
    options = {cell.field.name: values for cell, values in drawing.chosen.items()}
    names = (cell.field.name for column in columns for cell in column)
    return {name: tuple(dice.shuffled(options[name])) for name in names}


def _with_twins(columns: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    """Options that are to be shared must suit each field, as for c0 and the trend at t = 0."""

    def with_twins(cell: Cell, column: Sequence[Cell]) -> Cell:
        others = (other for each in columns if each is not column for other in each)
        return replace(cell, twins=[other for other in others if other.right == cell.right])

    return [[with_twins(cell, column) for cell in column] for column in columns]


class _Drawing:
    def __init__(self, exercise: Exercise, dice: Dice) -> None:
        self.dice = dice
        self.mistakes, self.guessers = Mistakes(exercise, dice), Guessers(exercise, dice)
        self.chosen: Chosen = {}

    def add(self, column: Sequence[Cell]) -> None:
        if not (is_patterned(column) and self._add_lines(column)):
            for cell in column:
                self._add_ladder(cell, column)

    def _add_ladder(self, cell: Cell, column: Sequence[Cell]) -> None:
        options = self._shared(cell)
        if options is None:
            cell = self._guarded(cell)
            (options,) = self.mistakes.among([cell], [ladder_of(cell, column, self.dice)])
        self.chosen[cell] = options

    def _add_lines(self, column: Sequence[Cell]) -> bool:
        shared = [(i, each) for i, cell in enumerate(column) if (each := self._shared(cell))][:1]
        cells = [cell if self._shared(cell) else self._guarded(cell) for cell in column]
        lines = lines_of(cells, dict(shared), self.dice)
        if lines:
            sets = lines if shared else self.mistakes.among(cells, lines)
            self.chosen |= dict(zip(cells, sets, strict=True))
        return bool(lines)

    def _shared(self, cell: Cell) -> Options | None:
        """Fields with one answer share all their options, or the one in common would be right."""
        equal = (options for other, options in self.chosen.items() if other.right == cell.right)
        return next(filter(cell.can_offer, equal), None)

    def _guarded(self, cell: Cell) -> Cell:
        return replace(cell, followed=self.guessers.followed(cell.step, self.chosen))
