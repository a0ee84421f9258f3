"""Errors of rival models that only the residual variance tells apart."""

from collections.abc import Sequence
from fractions import Fraction

from question_bank.core.functions import apply
from question_bank.core.rounding import half_up, places_of
from question_bank.dice import Dice
from question_bank.methods.data.friendly import with_squares

TRIES = 20
# The winner's S² over the variance of y. With less, a wrong divisor would not show in adjusted R².
UNEXPLAINED = Fraction(35, 100), Fraction(50, 100)


def close_errors(
    dice: Dice, y: Sequence[Fraction], freedoms: Sequence[int], friendly: bool
) -> list[list[Fraction]]:
    """Each model wins equally often, and one with more coefficients always has the smaller SSE."""
    winner = dice.steady().whole(0, len(freedoms) - 1)
    mean, places = sum(y, Fraction(0)) / len(y), max(map(places_of, y))
    spread = sum(((value - mean) ** 2 for value in y), Fraction(0)) / (len(y) - 1)
    errors: list[list[Fraction]] = []
    for _ in range(TRIES):
        least = max(spread * dice.number(*UNEXPLAINED), Fraction(4, 100**places))
        variances = [
            least * (1 if m == winner else _handicap(dice, freedoms[winner], freedom))
            for m, freedom in enumerate(freedoms)
        ]
        errors = [
            _whole(dice, len(y), freedom * max(1, round(variance)))
            if friendly
            else _scaled(dice, len(y), freedom * variance, places)
            for variance, freedom in zip(variances, freedoms, strict=True)
        ]
        if _misleads(
            [sum((e * e for e in each), Fraction(0)) for each in errors], freedoms, winner
        ):
            break
    return errors


def _handicap(dice: Dice, winner: int, loser: int) -> Fraction:
    """A loser's S² over the winner's, from their degrees of freedom."""
    room = Fraction(winner, loser) - 1 if loser < winner else Fraction(1, 4)
    return 1 + room * Fraction(dice.whole(35, 85), 100)


def _misleads(sse: Sequence[Fraction], freedoms: Sequence[int], winner: int) -> bool:
    losers = (pair for m, pair in enumerate(zip(sse, freedoms, strict=True)) if m != winner)
    return all(
        total / freedom > sse[winner] / freedoms[winner]
        and (freedom >= freedoms[winner] or total < sse[winner])
        for total, freedom in losers
    )


def _whole(dice: Dice, count: int, sse: int) -> list[Fraction]:
    return [Fraction(size * dice.pick((1, -1))) for size in with_squares(dice, count, sse)]


def _scaled(dice: Dice, count: int, sse: Fraction, places: int) -> list[Fraction]:
    sizes = [dice.normal() for _ in range(count)]
    factor = apply("sqrt", sse / (sum(size * size for size in sizes) or 1))
    return [half_up(size * factor, places) for size in sizes]
