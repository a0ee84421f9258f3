"""Derivatives, normal equations and their solutions, typed with ∑ or with numbers."""

import re
import unicodedata
from fractions import Fraction
from functools import cache
from typing import Any

from grader.reading.algebra.grammar import Evaluator, Numerals, fraction_of, numeral_choices, parsed
from grader.reading.characters import Unreadable, cleaned
from grader.reading.numerals import Notation
from question_bank.fields.linear_forms import AlgebraField, LinearForm, Sums
from templates.text.style import Style

SUM = r"(?:\\?sum|somme|sigma|[∑Σ]|مجموع|مج)"
SPELLINGS = (
    (rf"{SUM}(?:_?[{{(]i ?= ?1[}})] ?\^ ?\{{?n\}}?)?", "∑"),
    (r"\\?(?:bar|mean|overline) ?[{(] ?([txy]) ?[})]", r"(∑\1/n)"),
    (r"([txy])(?:[\u0304\u0305]|[ _]?bar)", r"(∑\1/n)"),
    (r"\\?hat ?[{(]([ab])[})]|([ab])(?:\u0302|[ _]?hat|\^(?![\d(]))", r"\1\2"),
    (r"(?<=[txy])(?:_\{?i\}?|ᵢ|i)", ""),
    (r"\\(?:left|right)|\\(?=cdot|times)", ""),
    (r"cdot|times", "*"),
    (r"\\frac ?\{([^{}]*)\} ?\{([^{}]*)\}", r"((\1)/(\2))"),
)
DERIVATIVE_LABEL = re.compile(r".*(?:∂|partial).*|d.*/ ?d ?[ab]\)?|[sqfe]['_]+[ab]?(?:\(.*\))?")
NOT_LINEAR = (Fraction(0),) * 3


def read_algebra(typed: str, style: Style, field: AlgebraField) -> list[LinearForm]:
    text, notation = cleaned(typed), Notation.of(typed, style)
    stages = [stage.strip() for stage in re.split("[=≈]", _respelled(text))]
    unknown = style.letter(field.solves_for) if field.solves_for else None
    sides = [parsed(_scoped(side), notation) for side in _sides(stages, unknown)]
    forms = []
    for numerals in numeral_choices(sides, notation):
        evaluator = _SumEvaluator(numerals, field.sums, style)
        left, *right = map(evaluator.value, sides)
        terms = _linear_terms(left - sum(right), may_clear=bool(right) and not unknown)
        forms.append(LinearForm(terms, bool(right), text))
    return forms


def _respelled(text: str) -> str:
    text = unicodedata.normalize("NFD", text.replace("Σ", "∑").lower().rstrip(". "))
    # sum(t)^2 squares the sum, as any function call would; ∑(t)^2 sums the squares.
    text = re.sub(r"\bsum ?(\([^()]*\))(?= ?[\^²]|\*\*)", r"(∑\1)", text)
    for pattern, meant in SPELLINGS:
        text = re.sub(pattern, meant, text)
    return text


def _sides(stages: list[str], unknown: str | None) -> list[str]:
    """One side for an expression, two for an equation. Of a chain, the last form counts."""
    if unknown:
        others = [stage for stage in stages if stage != unknown]
        is_solved = len(stages) == 1 or len(others) < len(stages)
        # An equation that is not solved for the unknown is wrong, and is read as 0 = 0.
        return [unknown, others[-1]] if is_solved and others else ["0", "0"]
    rest = [stage for stage in stages if not DERIVATIVE_LABEL.fullmatch(stage)]
    if not rest:
        raise Unreadable("not_equation")
    if len(rest) < len(stages) and "0" not in rest:
        return rest[-1:]
    if len(rest) > 2 and "0" not in rest:
        raise Unreadable("several")
    return [rest[-1], "0"] if len(rest) > 2 and rest[0] == "0" else rest[-2:]


def _scoped(text: str) -> str:
    """Brackets after each ∑, which takes the factors up to the next sign or the next ∑."""
    before, found, after = text.rpartition("∑")
    if not found:
        return text.replace("\0", "∑")
    depth = end = 0
    while end < len(after) and (depth or after[end] not in "+-/÷)]}\0"):
        depth += (after[end] in "([{") - (after[end] in ")]}")
        end += 1
    inside = after[:end].rstrip(" *")
    # A NUL marks each ∑ that has its brackets.
    return _scoped(f"{before}\0({inside}){after[len(inside) :]}")


class _SumEvaluator(Evaluator):
    def __init__(self, numerals: Numerals, sums: Sums, style: Style) -> None:
        super().__init__(_field(), numerals)
        a, b, t, y = self.domain.gens
        self.sums = sums
        self.letters = {style.letter("a"): a, style.letter("b"): b, "α": a, "β": b, "y": y}
        self.letters |= {"t": t, "x": t, "n": self.constant(sums[0, 0])}

    def name(self, letter: str) -> Any:
        return self.letters[letter] if letter in self.letters else super().name(letter)

    def call(self, function: str, argument: Any) -> Any:
        if function != "∑" or not argument.denom.is_ground:
            return super().call(function, argument)
        a, b, _, y = self.domain.gens
        total = self.domain(0)
        for (of_a, of_b, *powers), factor in argument.numer.terms():
            known = self.sums.get((powers[0], powers[1]))
            # No right answer holds any other sum, so y stands for them all.
            total += a**of_a * b**of_b * factor * (y if known is None else self.constant(known))
        return total / argument.denom


def _linear_terms(value: Any, may_clear: bool) -> tuple[Fraction, ...]:
    """The constant and the factors of a and b. An equation may be cleared of its fractions."""
    if not (value.denom.is_ground or may_clear):
        return NOT_LINEAR
    below = fraction_of(value.denom.LC)
    terms = {powers: fraction_of(factor) / below for powers, factor in value.numer.terms()}
    linear = [terms.pop(key, Fraction(0)) for key in ((0, 0, 0, 0), (1, 0, 0, 0), (0, 1, 0, 0))]
    return NOT_LINEAR if terms else tuple(linear)


@cache
def _field() -> Any:
    from sympy import QQ, field

    return field("a,b,t,y", QQ)[0]
