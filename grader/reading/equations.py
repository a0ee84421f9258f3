"""A trend equation, in any order and spelling, as its coefficients."""

import re
from fractions import Fraction
from functools import cache
from typing import Any

from grader.reading.algebra import Evaluator, Numerals, numeral_choices, parsed
from grader.reading.characters import Unreadable, cleaned
from grader.reading.numerals import Notation
from question_bank.core.fields import Coefficients, Shape
from question_bank.core.routes import Written
from templates.text.style import Style

TIME = "txTXسنت"
# The trend's name with its hat, its index and its argument: ŷ, y_hat, Y', y_t, f(x), ص^.
TREND = re.compile(
    r"(?:\^?[yYŷŶýỹȳصى]|(?i:trend|tendance)|[fF](?= ?\())[\u0300-\u036f]*"
    r"(?:[ _-]?(?i:hat)|\^(?![\d(])|'|\*(?= *$))?(?:_[tixc]|[tiₜᵢc]\b|_?\([txi]\))?"
)
BARE_LABEL = re.compile(r"[TF](?:_?[ti]|\([tx]\))?")


def read_equation(typed: str, style: Style, shape: Shape, count: int) -> list[Coefficients]:
    """The honest readings, each with `count` coefficients from the constant up."""
    notation = Notation.of(typed, style)
    sides = [parsed(side, notation) for side in _sides(cleaned(typed))]
    readings = []
    for numerals in numeral_choices(sides, notation):
        evaluator = _TrendEvaluator(_ring(), numerals)
        left, right = map(evaluator.value, sides)
        coefficients = evaluator.coefficients(left - right, shape, count)
        readings.append(tuple(_as_written(value, numerals) for value in coefficients))
    return readings


def _sides(text: str) -> tuple[str, str]:
    text = re.sub(r"(?<=[\d)]) ?\.(?= ?[^\W\d]| ?\()| x (?=[t(])", "*", text)  # 2.79.t and 2.79 x t
    stages = [stage.strip() for stage in re.split(r"[=≈]", text.rpartition(":")[2].rstrip(". "))]
    stages = ["y" if BARE_LABEL.fullmatch(stage) else TREND.sub("y", stage) for stage in stages]
    if len(stages) == 1:
        return "y", stages[0]
    if len(stages) == 2:
        return stages[0], stages[1]
    # Of y = a + bt = 3 + 2t, only one stage has numbers in it.
    with_numbers = [stage for stage in stages if re.search(r"(?<![\^\d])\d", stage)]
    if "y" not in stages or len(with_numbers) != 1:
        raise Unreadable("several")
    return "y", with_numbers[0]


class _TrendEvaluator(Evaluator):
    def name(self, letter: str) -> Any:
        y, t = self.domain.gens
        if letter == "y":
            return y
        return t if letter in TIME else super().name(letter)

    def divide(self, left: Any, right: Any) -> Any:
        if not right.is_ground:
            raise Unreadable("wrong_shape")
        return super().divide(left, right)

    def coefficients(self, zero: Any, shape: Shape, count: int) -> list[Fraction]:
        """Solve `zero = 0` for y."""
        terms = {powers: _fraction(value) for powers, value in zero.terms()}
        of_y = terms.pop((1, 0), None)
        if of_y is None:
            raise Unreadable("not_equation")
        solved = [-terms.pop((0, power), Fraction(0)) / of_y for power in range(count)]
        if terms:
            raise Unreadable("wrong_shape")
        return solved


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def _as_written(value: Fraction, numerals: Numerals) -> Written:
    """A coefficient that was typed as it stands keeps its places: 3.20 is not 3.2."""
    typed = [numeral.places for numeral in numerals.values() if numeral.value == abs(value)]
    return Written(value, max(typed)) if typed else Written.of(value)


@cache
def _ring() -> Any:
    from sympy import QQ, ring

    return ring("y,t", QQ)[0]
