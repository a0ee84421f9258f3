"""Drawn series with a curved trend."""

from collections.abc import Callable
from fractions import Fraction

from question_bank.core.column import Column
from question_bank.core.formula import Formula
from question_bank.core.functions import apply
from question_bank.core.layout import Estimate
from question_bank.core.rounding import half_up, places_of
from question_bank.core.text import Text
from question_bank.dice import Dice
from question_bank.options import OptionError
from question_bank.sheet_data import SheetData

SHAPES = ("line", "quadratic", "cubic", "exponential", "logarithmic")


def bent(issued: SheetData, dice: Dice, shape: str, plainly: bool) -> SheetData:
    """The series with its straight trend replaced by a curve over the same range.

    Where the shape is the question, it is drawn `plainly`: with its turns inside the plot,
    and with so little noise that no other shape can be argued for.
    """
    y, level, slope = issued.series["y"], issued.truth["level"], issued.truth["slope"]
    n, noise = len(y), issued.truth["noise"]
    straight = [level + slope * i for i in range(n)]
    low, high = min(straight), max(straight)
    if plainly:
        high, noise = 12 * low, noise * 2
    if low <= 0 and shape == "exponential":
        raise OptionError("level", "an exponential trend must stay above zero", "Raise level.")
    height = _height(dice, shape, n, high / low if low > 0 else Fraction(2), plainly)
    heights = [height(Fraction(i, n - 1)) for i in range(n)]
    if slope < 0 and shape != "logarithmic" and not (plainly and shape == "exponential"):
        heights.reverse()
    least, most = min(heights), max(heights)
    trend = [low + (high - low) * (each - least) / (most - least) for each in heights]
    places = max(map(places_of, y)) if noise else 2
    rest = [(value - line) * (2 if plainly else 1) for value, line in zip(y, straight, strict=True)]
    values = [half_up(each + part, places) for each, part in zip(trend, rest, strict=True)]
    truth = {f"trend.{i}": half_up(trend[i - 1], 2) for i in _compared(n)} | {"noise": noise}
    return issued.with_series({"y": values}).model_copy(update={"truth": truth})


def _height(
    dice: Dice, shape: str, n: int, ratio: Fraction, plainly: bool
) -> Callable[[Fraction], Fraction]:
    """The curve's form as time runs from 0 to 1."""
    sign, turn = (
        dice.pick((1, -1)),
        Fraction(dice.whole(35, 65) if plainly else dice.whole(5, 30), 100),
    )
    growth = apply("ln", ratio if ratio > 1 else Fraction(2))
    forms: dict[str, Callable[[Fraction], Fraction]] = {
        "line": lambda u: u,
        "quadratic": lambda u: sign * (u - turn) ** 2,
        "cubic": lambda u: (2 * u - 1) ** 3 - (2 * u - 1) * (Fraction(3, 4) if plainly else turn),
        "exponential": lambda u: apply("exp", growth * u),
        "logarithmic": lambda u: apply("ln", 1 + u * (n - 1)),
    }
    return forms[shape]


def _compared(n: int) -> list[int]:
    return sorted({1, (n + 1) // 2, n})


def estimates(trend: Column[Formula]) -> list[Estimate]:
    """Coefficients depend on the coding, so a key compares the trend's values."""
    return [
        Estimate(f"trend.{i}", Text("truth.trend", period=trend.label(i)), trend[i])
        for i in _compared(len(trend))
    ]
