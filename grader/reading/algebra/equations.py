"""A trend equation, in any order and spelling, as its coefficients."""

import re
from fractions import Fraction
from functools import cache
from typing import Any

from grader.reading.algebra.grammar import Evaluator, Numerals, fraction_of, numeral_choices, parsed
from grader.reading.characters import Unreadable, cleaned, unwrapped
from grader.reading.numerals import LARGEST_EXPONENT, PLAIN, Notation, plain_reading
from grader.reading.vocabulary import LETTER, has_word
from question_bank.core.functions import apply
from question_bank.core.rounding import Written
from question_bank.fields.numbers import Coefficients, Shape
from templates.text.style import Style

ZERO, ONE = Fraction(0), Fraction(1)
E, LN_10 = apply("exp", ONE), apply("ln", Fraction(10))
Powers = tuple[int, ...]
TIME = "txTXسنتز"
# The trend's name with its hat, its index and its argument: ŷ, y_hat, Y', y_t, f(x), ص^.
TREND = re.compile(
    r"(?:\^?[yYŷŶýỹȳصى]|(?i:trend|tendance)|[fF](?= ?\())[\u0300-\u036f]*"
    r"(?:[ _-]?(?i:hat)|\^(?![\d(])|'|\*(?= *$))?(?:_[tixc]|[tiₜᵢc]\b|_?\([txi]\))?"
)
PLAIN_LINES = (
    re.compile(f"[yYŷ] ?= ?(?P<a>-?{PLAIN}) ?(?P<b>[-+] ?{PLAIN})[tx]"),
    re.compile(f"[yYŷ] ?= ?(?P<b>-?{PLAIN})[tx] ?(?P<a>[-+] ?{PLAIN})"),
)
BARE_LABEL = re.compile(r"[TF](?:_?[ti]|\([tx]\))?")
# A name in words, such as Sales, on the left. "ln y" and "log y" are no names.
WORDY_LABEL = re.compile(rf"(?i)^(?!(?:ln|log|exp|y ?hat)){LETTER}{{3}}(?:{LETTER}| )*(?==)")
# "where t = 0 in 2021" says what the question has said already.
ORIGIN = re.compile(
    r"(?i)(?<=[\w)])[ ,;(\n]+(?:(?:where|with|avec|où|حيث) [txس] ?=|origine?\b|[txس] ?= ?[01] in )"
    r"[^=+*]*$"
)
RESPELLINGS = (
    (re.compile(r"(?i)^[^\d=]*\b(?:is|est)\b:? ?"), ""),
    (re.compile(r"\$|\\(?:left|right)|^="), ""),
    (re.compile(r"\\(?:wide)?hat ?(?:\{([yY])\}|([yY]))"), r"\1\2"),
    (re.compile(r"\\(?:times|cdot)"), "*"),
    (re.compile(r"(?i)(?<![a-z])(?:time|temps)\b|(?<![a-z])[tx](?:_?i\b|ᵢ)"), "t"),
    (re.compile(r"(?<=\d)\.(?= [-+])"), ""),
    # The model's error term, and not Euler's number.
    (re.compile(r" ?\+ ?[eε](?:_?[ti])?\.?$"), ""),
    (WORDY_LABEL, "y"),
)


def read_equation(typed: str, style: Style, shape: Shape, count: int) -> list[Coefficients]:
    """The honest readings, each with `count` coefficients from the constant up."""
    if (shape, count) == ("polynomial", 2) and (line := _plain_line(typed)):
        return [line]
    notation = Notation.of(typed, style)
    sides = [parsed(side, notation) for side in _sides(_respelt(cleaned(typed)))]
    readings: list[Coefficients] = []
    for numerals in numeral_choices(sides, notation):
        evaluator = _TrendEvaluator(_ring(), numerals)
        try:
            left, right = map(evaluator.value, sides)
            coefficients = evaluator.coefficients(left - right, shape, count)
        except Unreadable:
            # A second reading may make no sense, as the fraction 0/92 does for a base.
            if readings:
                continue
            raise
        readings.append(tuple(_as_written(value, numerals) for value in coefficients))
    return readings


def _plain_line(typed: str) -> Coefficients | None:
    """Most lines are typed in one of two forms, which need neither the grammar nor SymPy."""
    for form in PLAIN_LINES:
        if match := form.fullmatch(typed):
            a, b = (plain_reading(match[name].replace(" ", "")) for name in "ab")
            return a, b
    return None


def _respelt(text: str) -> str:
    if has_word(text, "or"):
        raise Unreadable("several")
    if re.search(r"[!<>]=|\b(?:not|pas)\b", text):
        raise Unreadable("not_equation")
    text = ORIGIN.sub("", unwrapped(text))
    for pattern, replacement in RESPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def _sides(text: str) -> tuple[str, str]:
    text = re.sub(r"(?<=[\d)]) ?\.(?= ?[^\W\d]| ?\()| x (?=[t(])", "*", text)  # 2.79.t and 2.79 x t
    text = re.sub(r"(?<=e)\^(-?[\d.,٫]+ ?\*? ?[tx])", r"^(\1)", text)  # e^0.25t
    label, _, text = text.rpartition(":")
    if re.search(r"=.*\d|\d ?[-+]", label):
        raise Unreadable("several")
    stages = [stage.strip() for stage in re.split(r"[=≈]", text.rstrip(". "))]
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
    """In the ring of y, t, ln t, ln y and one power of t, whose base is kept aside."""

    base: Fraction | None = None

    def name(self, letter: str) -> Any:
        y, t, *_ = self.domain.gens
        if letter == "e":
            return self.constant(E)
        return y if letter == "y" else t if letter in TIME else super().name(letter)

    def divide(self, left: Any, right: Any) -> Any:
        if not right.is_ground:
            raise Unreadable("wrong_shape")
        return super().divide(left, right)

    def call(self, function: str, argument: Any) -> Any:
        y, t, log_t, log_y, _ = self.domain.gens
        if function == "exp":
            return self.power(self.constant(E), argument)
        if function == "∑" or argument not in (y, t):
            return super().call(function, argument)
        return (
            log_t if argument == t else log_y / self.constant(LN_10 if function == "log" else ONE)
        )

    def power(self, base: Any, exponent: Any) -> Any:
        if exponent.is_ground or not base.is_ground:
            return super().power(base, exponent)
        terms = _terms(exponent)
        rate, start, size = (
            terms.pop(_key(t=1), ZERO),
            terms.pop(_key(), ZERO),
            fraction_of(base.LC),
        )
        if terms or self.base is not None or size <= 0:
            raise Unreadable("wrong_shape")
        self.base = size if rate == 1 else _exp(rate * apply("ln", size))
        return self.domain.gens[-1] * self.constant(_exp(start * apply("ln", size)))

    def coefficients(self, zero: Any, shape: Shape, count: int) -> list[Fraction]:
        """Solve `zero = 0` for y, or for ln y."""
        terms = _terms(zero)
        in_logs = shape == "exponential" and _key(log_y=1) in terms
        of_y = terms.pop(_key(log_y=1) if in_logs else _key(y=1), None)
        if of_y is None:
            raise Unreadable("not_equation")
        if shape == "polynomial" or in_logs:
            keys = [_key(t=power) for power in range(count)]
        else:
            keys = [_key(), _key(log_t=1)] if shape == "logarithmic" else [_key(raised=1)]
        solved = [-terms.pop(key, ZERO) / of_y for key in keys]
        if terms:
            raise Unreadable("wrong_shape")
        if in_logs:
            return list(map(_exp, solved))
        return [*solved, self.base or ZERO] if shape == "exponential" else solved


def _key(y: int = 0, t: int = 0, log_t: int = 0, log_y: int = 0, raised: int = 0) -> Powers:
    return y, t, log_t, log_y, raised


def _terms(polynomial: Any) -> dict[Powers, Fraction]:
    return {powers: fraction_of(value) for powers, value in polynomial.terms()}


def _exp(value: Fraction) -> Fraction:
    if abs(value) > LARGEST_EXPONENT:
        raise Unreadable("too_large")
    return apply("exp", value)


def _as_written(value: Fraction, numerals: Numerals) -> Written:
    """A coefficient that was typed as it stands keeps its places: 3.20 is not 3.2."""
    typed = [numeral.places for numeral in numerals.values() if numeral.value == abs(value)]
    return Written(value, max(typed)) if typed else Written.of(value)


@cache
def _ring() -> Any:
    from sympy import QQ, ring

    return ring("y,t,log_t,log_y,raised", QQ)[0]
