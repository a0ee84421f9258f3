"""Columns whose answers lie on a line or a simple curve. Each wrong option lies on one too."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, pairwise

from question_bank.core.rounding import half_up
from question_bank.dice import Dice
from question_bank.distractors.cells import OPTIONS, Cell, Options
from question_bank.distractors.spacing import MOST_TRIES, drawn_rank, least_followed, stride

HIGHEST_DEGREE = 3
# Lines can fan out only by steps as fine as this, or their ends would be far from the data.
FINE = Fraction(1, 20)
Lines = Sequence[Options]  # For each cell, the value of each line.


def is_patterned(column: Sequence[Cell]) -> bool:
    values = [cell.right for cell in column]
    for _ in range(HIGHEST_DEGREE):
        values = [after - before for before, after in pairwise(values)]
        if len(values) > 1 and len(set(values)) == 1:
            return True
    return False


def lines_of(column: Sequence[Cell], shared: Mapping[int, Options], dice: Dice) -> Lines | None:
    """`shared` holds the options of a cell that has the answer of an earlier field, if any has."""
    tries = _fans(column, shared, dice)
    # Curves through 0 leave the answer little choice of rank, so only half of the sheets get them.
    if _grain(column) > FINE and not shared and dice.whole(0, 1):
        tries = chain(_through_zero(column, dice), tries)
    return least_followed(column, (lines for lines in tries if all(map(_fits, column, lines))))


def _fans(column: Sequence[Cell], shared: Mapping[int, Options], dice: Dice) -> Iterator[Lines]:
    """With the answer on the same line in each."""
    grain, places = _grain(column), _positions(column)
    at = next(iter(shared), places.index(dice.pick((min, max))(places)))
    pivot = column[at]
    rank = sorted(shared[at]).index(pivot.right) if shared else drawn_rank(dice)
    least = max(cell.least_gap for cell in column)
    for attempt in range(MOST_TRIES):
        gap = grain * stride(least, pivot, grain, attempt, dice)
        starts = shared.get(at) or [pivot.right + gap * (k - rank) for k in range(OPTIONS)]
        side = dice.pick((1, -1)) if shared else 1 if places[at] == min(places) else -1
        # Parallel lines would each show the right slope.
        tilt = side * grain * dice.whole(1, 1 + min(attempt, 1)) if grain <= FINE else 0
        shifts = [(x - pivot.right, tilt * (k - rank)) for k, x in enumerate(sorted(starts))]
        yield [
            [half_up(cell.right + a + b * (place - places[at]), cell.places) for a, b in shifts]
            for cell, place in zip(column, places, strict=True)
        ]


def _positions(column: Sequence[Cell]) -> list[Fraction]:
    """How far along the fan each cell is. Equal answers, as on a parabola, stay together."""
    levels = sorted({cell.right for cell in column})
    if len(levels) == len(column):
        return list(map(Fraction, range(len(column))))
    least = min((high - low for low, high in pairwise(levels)), default=Fraction(1))
    return [cell.right / least for cell in column]


def _through_zero(column: Sequence[Cell], dice: Dice) -> Iterator[Lines]:
    """Where the answers reach 0, so does each wrong curve, or 0 would be a safe guess."""
    levels = sorted({cell.right for cell in column})
    runs = [levels[k : k + OPTIONS] for k in range(len(levels) - OPTIONS + 1)]
    for run in dice.shuffled([run for run in runs if 0 in run]):
        yield [[cell.right - level for level in run] for cell in column]


def _fits(cell: Cell, options: Options) -> bool:
    is_apart = all(high - low >= 2 * cell.unit for low, high in pairwise(sorted(options)))
    return is_apart and cell.can_offer(options)


def _grain(column: Sequence[Cell]) -> Fraction:
    """The step that keeps the answers' decimals, and keeps codes such as −3, −1, 1, 3 odd."""
    if all(abs(after.right - before.right) == 2 for before, after in pairwise(column)):
        return Fraction(2 if column[0].right % 2 == 1 else 1, column[0].right.denominator)
    return Fraction(1, math.lcm(*(cell.right.denominator for cell in column)))
