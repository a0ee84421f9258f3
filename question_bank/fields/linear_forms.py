"""Answers in algebra: expressions and equations that are linear in the intercept and the slope.

An answer in symbols is compared at stand-in values of n and the sums, which are so unrelated
that only an identity can hold at them. Symbols and numbers then share one way of marking.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from question_bank.core.formula import Step
from question_bank.core.interval import Interval
from question_bank.core.rounding import Written, places_of
from question_bank.core.routes import Route
from question_bank.core.windows import Windows
from question_bank.fields.base import Field

Letter = Literal["a", "b"]
# The sum of t^i y^j by (i, j), so that (0, 0) is n.
Sums = Mapping[tuple[int, int], Fraction]


@dataclass(frozen=True)
class LinearForm:
    """constant + ... a + ... b, which an equation sets to 0."""

    terms: Sequence[Fraction]
    is_equation: bool
    notation: str


@dataclass(eq=False)
class AlgebraField(Field[LinearForm]):
    name: str
    label: str
    notation: str  # The key's answer.
    sums: Sums
    terms: Sequence[Step]
    is_equation: bool = True
    # With the student's numbers, an equation that was divided through may have been rounded.
    may_be_rounded: bool = False
    solves_for: Letter | None = None

    def steps(self) -> Sequence[Step]:
        return self.terms

    def answer(self, route: Route) -> LinearForm:
        terms = [route.value(step) for step in self.terms]
        return LinearForm(terms, self.is_equation, self.notation)

    def accepts(self, answer: LinearForm, routes: Windows) -> bool:
        right = [routes.result(step).low for step in self.terms]
        if not any(answer.terms[1:]):
            return False
        if not answer.is_equation:
            return not self.is_equation and list(answer.terms) == right
        pivots = [(typed, true) for typed, true in zip(answer.terms, right, strict=True) if true]
        return any(self._is_multiple(answer, right, *pivot, routes) for pivot in pivots)

    def slip(self, answer: LinearForm, routes: Windows) -> str | None:
        right = [routes.result(step).low for step in self.terms]
        return "sign" if list(map(abs, answer.terms)) == list(map(abs, right)) else None

    def supplies(self, answer: LinearForm) -> Mapping[Step, Written]:
        return dict(zip(self.terms, map(Written.of, answer.terms), strict=True))

    def _is_multiple(
        self,
        answer: LinearForm,
        right: Sequence[Fraction],
        pivot: Fraction,
        true_pivot: Fraction,
        routes: Windows,
    ) -> bool:
        def fits(typed: Fraction, true: Fraction) -> bool:
            due = true * pivot / true_pivot
            places = max(routes.rule.decimals, places_of(typed))
            may_round = self.may_be_rounded and abs(pivot) >= 1
            return typed == due or (may_round and typed in Interval.point(due).written(places))

        return pivot != 0 and all(map(fits, answer.terms, right))


class SolutionField(AlgebraField):
    """A formula for one unknown. `terms` holds the intercept, then the slope."""

    def steps(self) -> Sequence[Step]:
        return self.terms if self.solves_for == "a" else self.terms[1:]

    def answer(self, route: Route) -> LinearForm:
        own = [Fraction(self.solves_for == letter) for letter in "ab"]
        return LinearForm([-route.value(self.steps()[0]), *own], True, self.notation)

    def accepts(self, answer: LinearForm, routes: Windows) -> bool:
        constant, of_a, of_b = answer.terms
        # The intercept may be given in terms of the slope; the slope must stand alone.
        if self.solves_for == "b":
            return of_a == 0 and of_b == 1 and -constant == routes.result(self.terms[1]).low
        a, b = routes.result(self.terms[0]).low, routes.carried(self.terms[1]).low
        return of_a == 1 and constant + a + of_b * b == 0

    def slip(self, answer: LinearForm, routes: Windows) -> str | None:
        return None

    def supplies(self, answer: LinearForm) -> Mapping[Step, Written]:
        stands_alone = self.solves_for == "b" and list(answer.terms[1:]) == [0, 1]
        return {self.terms[1]: Written.of(-answer.terms[0])} if stands_alone else {}
