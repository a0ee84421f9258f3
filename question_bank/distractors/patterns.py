"""Columns whose answers lie on a line or a simple curve. Each wrong option lies on one too."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from question_bank.dice import Dice
from question_bank.distractors.cells import Cell
from question_bank.distractors.ladders import OPTIONS, Grid, Ladder, ladders_on

HIGHEST_DEGREE = 3
# Lines can fan out only by steps as fine as this, or their ends would be far from the data.
FINE = Fraction(1, 20)


def is_patterned(column: Sequence[Cell]) -> bool:
    values = [cell.right for cell in column]
    for _ in range(HIGHEST_DEGREE):
        values = [after - before for before, after in pairwise(values)]
        if len(values) > 1 and len(set(values)) == 1:
            return True
    return False


def lines_of(column: Sequence[Cell], dice: Dice) -> list[Ladder]:
    if ladders := _through_zero(column, dice):
        return ladders
    grain = _grain(column)
    # Parallel lines would each show the right slope.
    extra = [i * _can_fan(column) for i in range(len(column))][:: dice.pick((1, -1))]
    return ladders_on(column, [Grid(cell.right, grain) for cell in column], extra, dice)


def lines_through(
    column: Sequence[Cell], earlier: Mapping[Fraction, Ladder], dice: Dice
) -> list[Ladder] | None:
    """Through the options of another field that has the answer of one of these cells."""
    at = next((i for i, cell in enumerate(column) if cell.right in earlier), None)
    if at is None or _has_zero(column):
        return None
    shifts = [value - column[at].right for value in earlier[column[at].right]]
    fan = _grain(column) * _can_fan(column) * dice.pick((1, -1))
    tilts = [fan * (k - shifts.index(Fraction(0))) for k in range(OPTIONS)]
    ladders = [
        [cell.right + shift + tilt * (i - at) for shift, tilt in zip(shifts, tilts, strict=True)]
        for i, cell in enumerate(column)
    ]
    return ladders if all(map(_fits, column, ladders)) else None


def _through_zero(column: Sequence[Cell], dice: Dice) -> list[Ladder] | None:
    """Where the answers reach 0, so does each wrong curve, or 0 would be a safe guess."""
    levels = sorted({cell.right for cell in column})
    runs = [levels[k : k + OPTIONS] for k in range(len(levels) - OPTIONS + 1)]
    runs = [run for run in runs if 0 in run]
    if not runs:
        return None
    run = dice.pick(runs)
    ladders = [sorted(cell.right - level for level in run) for cell in column]
    return ladders if all(map(_fits, column, ladders)) else None


def _has_zero(column: Sequence[Cell]) -> bool:
    return any(cell.right == 0 for cell in column)


def _fits(cell: Cell, ladder: Ladder) -> bool:
    is_apart = all(high - low >= cell.least_gap for low, high in pairwise(ladder))
    return is_apart and cell.can_offer(ladder)


def _grain(column: Sequence[Cell]) -> Fraction:
    """The step that keeps the answers' decimals, and keeps codes such as −3, −1, 1, 3 odd."""
    if all(abs(after.right - before.right) == 2 for before, after in pairwise(column)):
        return Fraction(2 if column[0].right % 2 == 1 else 1, column[0].right.denominator)
    return Fraction(1, math.lcm(*(cell.right.denominator for cell in column)))


def _can_fan(column: Sequence[Cell]) -> bool:
    return _grain(column) <= FINE and len({cell.right for cell in column}) == len(column)
