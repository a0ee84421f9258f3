"""The options of a number that is asked as multiple choice.

Nothing but the work may tell the answer from the rest. So the options are four rungs of a ladder
of like values, close enough for each to be as likely as the next, and the answer's rung is drawn.
"""

from collections.abc import Sequence
from fractions import Fraction

from question_bank.dice import Dice
from question_bank.distractors.cells import Cell, cells_of
from question_bank.distractors.ladders import OPTIONS, Ladder, ladder_of
from question_bank.distractors.mistakes import Mistakes
from question_bank.distractors.patterns import is_patterned, lines_of, lines_through
from question_bank.exercise import Exercise

# Whoever spots a named mistake guesses among three. In one set of four, that earns 27% in all.
SETS_PER_MISTAKE = 4
Options = list[Fraction]
Chosen = dict[Cell, Options]


def draw_options(exercise: Exercise, dice: Dice) -> dict[str, tuple[Fraction, ...]]:
    """Fields with one answer share all their options, or the one in common would be right."""
    asked = (part for part in exercise.parts if part.name in exercise.question.multiple_choice)
    columns = [cells_of(exercise, part) for part in asked]
    mistakes = Mistakes(exercise)
    chosen: Chosen = {}
    # A patterned column can run through another field's options, so it chooses last.
    for column in sorted(columns, key=is_patterned):
        add = _add_patterned if is_patterned(column) else _add_each
        add(chosen, column, mistakes, dice)
    return {c.field.name: tuple(dice.shuffled(chosen[c])) for column in columns for c in column}


def _add_each(chosen: Chosen, column: Sequence[Cell], mistakes: Mistakes, dice: Dice) -> None:
    for cell in column:
        equal = (options for other, options in chosen.items() if other.right == cell.right)
        options = next(filter(cell.can_offer, equal), None)
        if options is None:
            (options,) = _with_mistake([cell], [ladder_of(cell, column, dice)], mistakes, dice)
        chosen[cell] = options


def _add_patterned(chosen: Chosen, column: Sequence[Cell], mistakes: Mistakes, dice: Dice) -> None:
    earlier = {cell.right: sorted(options) for cell, options in chosen.items()}
    sets = lines_through(column, earlier, dice)
    sets = sets or _with_mistake(column, lines_of(column, dice), mistakes, dice)
    chosen |= dict(zip(column, sets, strict=True))
    by_answer = {cell.right: chosen[cell] for cell in column}
    for cell in chosen:
        if cell.right in by_answer and not cell.is_copied and cell.can_offer(by_answer[cell.right]):
            chosen[cell] = by_answer[cell.right]


def _with_mistake(
    group: Sequence[Cell], ladders: Sequence[Ladder], mistakes: Mistakes, dice: Dice
) -> list[Options]:
    """The same rung makes way in every cell, or the one that never did would be the answer."""
    if dice.whole(1, SETS_PER_MISTAKE) > 1:
        return list(ladders)
    dropped = dice.whole(0, OPTIONS - 2)
    sets = []
    for cell, ladder in zip(group, ladders, strict=True):
        gone = [value for value in ladder if value != cell.right][dropped]
        kept = [value for value in ladder if value != gone]
        wrong = mistakes.beside(cell, kept, ladder[-1] - ladder[0], dice)
        sets.append(ladder if wrong is None else [*kept, wrong])
    return sets
