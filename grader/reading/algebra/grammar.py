"""Typed algebra as a tree, and its value in a SymPy ring or field. Nothing is ever `eval`ed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from importlib.resources import files
from itertools import accumulate, islice, product
from typing import Any

from lark import Lark, Token, Tree
from lark.exceptions import LarkError

from grader.reading.characters import Unreadable
from grader.reading.numerals import Notation, numeral_readings, scaled
from question_bank.core.rounding import Written

DEEPEST = 8
MOST_SIGNS = 60
HIGHEST_POWER = 4
HIGHEST_DEGREE = 16
MOST_READINGS = 8
SPELLINGS = {"**": "^", "²": "^2", "³": "^3", "ᵗ": "^t", "ˣ": "^x"}
BRACKETS = str.maketrans("[]{}", "()()")
Numerals = Mapping[str, Written]


def parsed(text: str, notation: Notation) -> Tree[Token]:
    """Names are single letters, so that `bt` is a product."""
    for typed, meant in SPELLINGS.items():
        text = text.replace(typed, meant)
    text = re.sub(r"\s", " ", text.translate(BRACKETS))
    if max(accumulate((char == "(") - (char == ")") for char in text), default=0) > DEEPEST:
        raise Unreadable("too_deep")
    if len(re.findall(r"[-+*/÷^(]|[^\W\d]", text)) > 2 * MOST_SIGNS:
        raise Unreadable("too_deep")
    try:
        tree = _parser(notation.decimal_slash).parse(text)
    except LarkError:
        raise Unreadable("not_equation") from None
    if _degree(tree) > HIGHEST_DEGREE:
        raise Unreadable("too_large")
    return tree


def numeral_choices(trees: Sequence[Tree[Token]], notation: Notation) -> Iterator[Numerals]:
    """Each way to read the numerals of these trees, the likeliest first."""
    numerals = list(dict.fromkeys(str(n.children[0]) for t in trees for n in t.find_data("number")))
    choices = product(*(_readings(numeral, notation) for numeral in numerals))
    return (dict(zip(numerals, choice, strict=True)) for choice in islice(choices, MOST_READINGS))


class Evaluator:
    """Subclasses say what the names and functions mean."""

    def __init__(self, domain: Any, numerals: Numerals) -> None:
        self.domain, self.numerals = domain, numerals

    def value(self, tree: Any) -> Any:
        """Each rule of the grammar is the method of the same name."""
        parts = [
            str(part) if isinstance(part, Token) else self.value(part) for part in tree.children
        ]
        return getattr(self, tree.data)(*parts)

    def number(self, numeral: str) -> Any:
        return self.constant(self.numerals[numeral].value)

    def constant(self, value: Fraction) -> Any:
        return self.domain(self.domain.domain(value.numerator, value.denominator))

    def name(self, letter: str) -> Any:
        raise Unreadable("not_equation")

    def call(self, function: str, argument: Any) -> Any:
        raise Unreadable("wrong_shape")

    def add(self, left: Any, right: Any) -> Any:
        return left + right

    def subtract(self, left: Any, right: Any) -> Any:
        return left - right

    def multiply(self, left: Any, right: Any) -> Any:
        return left * right

    def negate(self, value: Any) -> Any:
        return -value

    def divide(self, left: Any, right: Any) -> Any:
        if not right:
            raise Unreadable("not_equation")
        return left / right

    def power(self, base: Any, exponent: Any) -> Any:
        for power in range(1, HIGHEST_POWER + 1):
            if exponent == power:
                return base**power
        raise Unreadable("too_large")


def fraction_of(rational: Any) -> Fraction:
    return Fraction(int(rational.numerator), int(rational.denominator))


def _degree(tree: Any) -> int:
    """A bound on how many factors the tree multiplies out to, found before any is multiplied."""
    parts = [_degree(part) for part in tree.children if isinstance(part, Tree)]
    if tree.data == "power":
        exponent = str(tree.children[1].children[0])
        return parts[0] * (int(exponent) if exponent in ("1", "2", "3") else HIGHEST_POWER)
    return sum(parts) if tree.data in ("multiply", "divide") else max(parts, default=1)


def _readings(numeral: str, notation: Notation) -> list[Written]:
    digits, _, exponent = numeral.lower().partition("e")
    readings = numeral_readings(digits, notation)
    top, _, bottom = digits.partition("/")
    if top.isdigit() and bottom.isdigit() and int(bottom):
        readings.append(Written.of(numeral_readings(top, notation)[0].value / int(bottom)))
    return [scaled(reading, int(exponent or 0)) for reading in readings]


@cache
def _parser(decimal_slash: bool) -> Lark:
    marks = "[.,٫٬ر\\/]" if decimal_slash else "[.,٫٬ر]"
    digits = rf"\d+(?:(?:{marks}| (?=\d{{3}}(?!\d)))\d+)*|[.,٫]\d+"
    terminals = f"NUMERAL: /(?:{digits})(?:[eE][-+]\\d+)?/\nNAME: /[^\\W\\d_]/\n"
    grammar = (files(__package__) / "grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar + terminals, parser="lalr")
