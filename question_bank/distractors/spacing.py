"""How far apart options stand: as close as can be, but off the values that follow through."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice

from question_bank.dice import Dice
from question_bank.distractors.cells import Cell, Options

MOST_TRIES = 60
COMPARED = 8
# This many units of the last place are little beside the data, and give room to step aside.
ROOM = 10
# A guesser may earn this much by follow-through. Wider gaps would give more than that away.
LUCK = Fraction(2, 100)
# A named mistake stands outside a ladder, and so moves the answer inwards. These make up for it.
RANK_WEIGHTS = (8, 7, 7, 8)


def drawn_rank(dice: Dice) -> int:
    """How many options lie below the answer."""
    return dice.pick([rank for rank, weight in enumerate(RANK_WEIGHTS) for _ in range(weight)])


def stride(least: Fraction, cell: Cell, grain: Fraction, attempt: int, dice: Dice) -> int:
    """In grains. A rung can fall on a value that earns marks, so later tries have more room."""
    grains = math.ceil(least / grain)
    room = max(1, grains // 2, ROOM * cell.unit // grain)
    return grains + dice.whole(0, grains // 4 + math.ceil(room * attempt / COMPARED))


def least_followed(
    cells: Sequence[Cell], tries: Iterable[Sequence[Options]]
) -> Sequence[Options] | None:
    """The first with little follow-through, or else the best of a few."""
    tried = []
    for sets in islice(tries, COMPARED):
        luck = sum(map(Cell.luck, cells, sets)) / len(cells)
        if luck <= LUCK:
            return sets
        tried.append((luck, sets))
    return min(tried, key=lambda each: each[0])[1] if tried else None
