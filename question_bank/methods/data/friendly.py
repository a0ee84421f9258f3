"""Whole numbers built so that a working on them needs no rounding."""

import math
from collections.abc import Sequence
from fractions import Fraction

from question_bank.dice import Dice

TRIES = 12


def residuals(dice: Dice, against: Sequence[Sequence[Fraction]], count: int = 0) -> list[Fraction]:
    """Small whole numbers whose products with each of these columns sum to 0.

    Added to a series, they leave every least-squares coefficient of those columns as it was.
    """
    n = len(against[0])
    total = [Fraction(0)] * n
    if n <= len(against):
        return total
    for _ in range(count or max(2, n // 3)):
        waves = [_wave(dice, against) for _ in range(TRIES)]
        wave = min(waves, key=lambda wave: max(2, *map(abs, wave)))
        sign = dice.pick((1, -1))
        total = [before + sign * value for before, value in zip(total, wave, strict=True)]
    # Waves that cancel would leave a perfect fit, and nothing to work on.
    return total if any(total) else list(map(Fraction, _wave(dice, against)))


def _wave(dice: Dice, against: Sequence[Sequence[Fraction]]) -> list[int]:
    """A few cells are enough: among more cells than columns, some mix of them cancels."""
    n = len(against[0])
    reduced: list[tuple[list[Fraction], list[Fraction]]] = []
    first = dice.whole(0, n - 1)
    for cell in sorted(range(n), key=lambda i: abs(i - first) + 3 * dice.normal()):
        rest, mix = [column[cell] for column in against], [Fraction(i == cell) for i in range(n)]
        for other, its_mix in reduced:
            pivot = next(k for k, value in enumerate(other) if value)
            factor = rest[pivot] / other[pivot]
            rest = [a - factor * b for a, b in zip(rest, other, strict=True)]
            mix = [a - factor * b for a, b in zip(mix, its_mix, strict=True)]
        if not any(rest):
            break
        reduced.append((rest, mix))
    scale = math.lcm(*(value.denominator for value in mix))
    return [int(value * scale) for value in mix]


def powers(t: Sequence[Fraction], degree: int) -> list[list[Fraction]]:
    return [[value**power for value in t] for power in range(degree + 1)]


def with_squares(dice: Dice, count: int, total: int) -> list[int]:
    """Whole numbers, none negative, whose squares sum to `total` wherever chance finds any."""
    values: list[int] = []
    for _ in range(20 * TRIES):
        values, left = [], total
        for remaining in range(count, 1, -1):
            values.append(dice.whole(0, math.isqrt(min(left, 3 * left // remaining + 1))))
            left -= values[-1] ** 2
        values.append(math.isqrt(left))
        if values[-1] ** 2 == left and values[-1] ** 2 <= 5 * total // count:
            break
    return dice.shuffled(values)


def deviations(dice: Dice, count: int, total: int) -> list[int]:
    """Whole numbers in rising order that sum to 0, and whose squares sum to an even `total`."""
    half = with_squares(dice, count // 2, total // 2)
    return sorted([*half, *(-value for value in half), *[0] * (count % 2)])


def lifted(values: Sequence[Fraction]) -> list[Fraction]:
    """Raised by a whole number, if that is needed to keep them positive."""
    return [value + max(0, math.ceil(2 - min(values))) for value in values]


def added(*columns: Sequence[Fraction]) -> list[Fraction]:
    return [sum(cells, Fraction(0)) for cells in zip(*columns, strict=True)]


def on_a_line(dice: Dice, trend: Sequence[Fraction], t: Sequence[Fraction]) -> list[Fraction]:
    """Values whose least-squares line in t starts and runs as the trend does."""
    slope = (trend[1] - trend[0]) / (t[-1] - t[-2])
    line = [trend[0] + slope * (each - t[0]) for each in t]
    return added(line, residuals(dice, powers(t, 1)))
