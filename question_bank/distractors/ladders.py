"""Four evenly spaced values that look alike, of which the answer is any one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice, takewhile

from question_bank.core.rounding import half_up
from question_bank.dice import Dice
from question_bank.distractors.cells import OPTIONS, Cell
from question_bank.distractors.spacing import MOST_TRIES, drawn_rank, least_followed, stride
from question_bank.options import OptionError

# Fractions up to this denominator can be told by their decimals, as thirds are by .33 and .67.
LARGEST_DENOMINATOR = 30
# From this many units of the last place, steps of ten units are still small beside the answer.
MANY_UNITS = 1000
TEN = Fraction(10)
Ladder = list[Fraction]  # In rising order.


@dataclass(frozen=True)
class Grid:
    """The values that a cell's answer could as well have had."""

    start: Fraction
    grain: Fraction
    # Where the grain is read off the answers: the denominator that the other cells have in common.
    others: int | None = None

    def walk(self, side: int, stride: int) -> Iterator[Fraction]:
        if self.others is None or self.others == self.grain.denominator:
            return (self.start + side * k * self.grain for k in count(stride, stride))
        values = (self.start + side * k * self.grain for k in count(1))
        return islice(filter(self._gives_same_grain, values), stride - 1, None, stride)

    def _gives_same_grain(self, value: Fraction) -> bool:
        """A whole answer alone gets whole options, so a whole option beside fifths is no answer."""
        return math.lcm(self.others or 1, value.denominator) == self.grain.denominator


class Squares(Grid):
    def walk(self, side: int, stride: int) -> Iterator[Fraction]:
        roots = count(math.isqrt(int(self.start)) + side * stride, side * stride)
        return (Fraction(root * root) for root in takewhile(lambda root: root >= 0, roots))


def ladder_of(cell: Cell, column: Sequence[Cell], dice: Dice) -> Ladder:
    is_read_off = cell.is_copied or (len(column) > 1 and all(c.right in c.printed for c in column))
    if is_read_off and (ladder := _from_data(cell, dice)):
        return ladder
    best = least_followed([cell], ([each] for each in _on_grid(cell, column, dice)))
    return best[0] if best else _any_wrong(cell)


def _on_grid(cell: Cell, column: Sequence[Cell], dice: Dice) -> Iterator[Ladder]:
    grid, ranks = _grid(cell, column), [drawn_rank(dice), *dice.shuffled(range(OPTIONS))]
    # A glance gives the sign, unless the column has both.
    keeps_sign = all(other.right * cell.right > 0 for other in column)
    for attempt in range(MOST_TRIES):
        grains = stride(cell.least_gap, cell, grid.grain, attempt, dice)
        lower, upper = (_rungs(cell, grid.walk(side, grains), keeps_sign) for side in (-1, 1))
        fitting = (each for each in ranks if OPTIONS - 1 - len(upper) <= each <= len(lower))
        below = next(fitting, 0)
        if cell.step.data and (grains == 1 or cell.step.bounds[1] is not None):
            below = _rank_within(below, len(lower), len(upper))
        ladder = sorted([*lower[:below], cell.right, *upper[: OPTIONS - 1 - below]])
        if len(ladder) == OPTIONS and cell.can_offer(ladder):
            yield ladder


def _denominators(column: Sequence[Cell]) -> list[int] | None:
    """Those of the exact answers, if the printed ones show them."""
    found = [cell.exact.denominator for cell in column]
    shown = all(half_up(cell.exact, cell.places) == cell.right for cell in column)
    most = min(LARGEST_DENOMINATOR, 10 ** min(cell.places for cell in column))
    return found if shown and math.lcm(*found) <= most else None


def _grid(cell: Cell, column: Sequence[Cell]) -> Grid:
    if cell.is_neat_square:
        return Squares(cell.right, Fraction(1))
    if not cell.step.data and cell.right.denominator == 1 and cell.right > 2 * TEN:
        # Its last digit is the same on every sheet, so all options get it.
        return Grid(cell.right, TEN)
    # The few cells of a short column, such as one for each model, need not have one divisor.
    for peers in [column, [cell]] if len(column) >= OPTIONS else [[cell]]:
        if found := _denominators(peers):
            others = (each for each, other in zip(found, peers, strict=True) if other is not cell)
            return Grid(cell.exact, Fraction(1, math.lcm(*found)), math.lcm(*others))
    # Some last digits are commoner than others, as in a + 5b. So all options get the same.
    # In a long column that evens out, and wider steps would let the next cells point the way.
    is_large = min(abs(other.right) for other in column) >= MANY_UNITS * cell.unit
    return Grid(cell.right, cell.unit * (10 if is_large and len(column) < OPTIONS else 1))


def _rungs(cell: Cell, values: Iterator[Fraction], keeps_sign: bool) -> list[Fraction]:
    """The nearest four on one side of the answer, or as many as are credible."""
    rungs = (half_up(value, cell.places) for value in islice(values, OPTIONS))
    return [x for x in rungs if cell.is_possible(x) and (x * cell.right > 0 or not keeps_sign)]


def _rank_within(rank: int, below: int, above: int) -> int:
    """The four values next to a bound, such as 1 to 4, are offered together whichever is right.

    Moving only the ladders that do not fit would make the option nearest the bound the best guess.
    That holds where each value is as likely as the next: not for a fixed answer, nor for wide
    steps, unless the values crowd below an upper bound, as those of r do.
    """
    if below < OPTIONS:
        return below
    return OPTIONS - 1 - above if above < OPTIONS else rank


def _from_data(cell: Cell, dice: Dice) -> Ladder | None:
    """An answer that is printed on the sheet stands among other numbers that are."""
    others = [value for value in sorted(cell.printed) if cell.can_offer([cell.right, value])]
    nearest = sorted(dice.shuffled(others), key=lambda value: abs(value - cell.right))
    ladder = sorted([cell.right, *dice.shuffled(nearest[: 2 * OPTIONS])[: OPTIONS - 1]])
    sizes = {abs(value) for value in others} - {abs(cell.right), 0}
    if cell.is_copied and cell.right and sizes and min(cell.printed) < 0:
        # Among numbers of both signs it may be the one large one, so it gets a twin.
        twin = min(sorted(sizes), key=lambda size: abs(size - abs(cell.right)))
        ladder = sorted([cell.right, -cell.right, twin, -twin])
    return ladder if len(ladder) == OPTIONS and cell.can_offer(ladder) else None


def _any_wrong(cell: Cell) -> Ladder:
    """Where the window leaves no room for a ladder, the nearest values that are wrong at all."""
    chosen = [cell.right]
    step = max(cell.unit, half_up(cell.width / 8, cell.places))
    for k in range(1, 10 * MOST_TRIES):
        for value in (cell.right - k * step, cell.right + k * step):
            if len(chosen) < OPTIONS and cell.can_offer([*chosen, value]):
                chosen.append(value)
    if len(chosen) < OPTIONS:
        cause = f"at these decimals, {cell.field.name} has too few possible values that are wrong"
        fix = "Raise decimals in [marking], lower tolerance, or remove the part from this list."
        raise OptionError("multiple_choice", cause, fix)
    return sorted(chosen)
