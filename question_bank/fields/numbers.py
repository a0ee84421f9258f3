"""Numbers, and equations that are judged by their coefficients."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from question_bank.core.formula import Step
from question_bank.core.interval import Interval
from question_bank.core.rounding import Written, half_up
from question_bank.core.routes import Route
from question_bank.core.windows import Windows
from question_bank.fields.base import Field

IMPRECISE_WITHIN = Fraction(5, 100)
LARGEST_SHIFT = 3


@dataclass(eq=False)
class NumberField(Field[Written]):
    name: str
    step: Step
    # What 100% is worth here: 100 for a percentage, 1 for a ratio, None where % has no place.
    percent_base: int | None = None

    def steps(self) -> Sequence[Step]:
        return (self.step,)

    @property
    def cell(self) -> Step | None:
        return self.step

    def answer(self, route: Route) -> Written:
        return Written(route.value(self.step), route.places(self.step))

    def accepts(self, answer: Written, routes: Windows) -> bool:
        return routes.accepts(self.step, answer)

    def is_imprecise(self, answer: Written, routes: Windows) -> bool:
        if answer.places >= routes.places(self.step):
            return False
        window = routes.window(self.step).hull(routes.result(self.step))
        nearest = min(max(answer.value, window.low), window.high)
        close = abs(answer.value - nearest) <= abs(nearest) * IMPRECISE_WITHIN
        return close and half_up(nearest, answer.places) == answer.value

    def slip(self, answer: Written, routes: Windows) -> str | None:
        right = routes.result(self.step).low
        if not (right and answer.value):
            return None
        if (right < 0) != (answer.value < 0):
            return "sign" if self.accepts(Written(-answer.value, answer.places), routes) else None
        shift = round(_magnitude(right) - _magnitude(answer.value))
        if not 0 < abs(shift) <= LARGEST_SHIFT:
            return None
        power = Fraction(10) ** shift
        # An index of 109.31 given as 1.09 has lost digits too; 0.03 could be anything.
        shrunk = (routes.result(self.step) / Interval.point(power)).written(
            routes.places(self.step)
        )
        is_shrunk = abs(answer.value) >= Fraction(1, 2) and answer.value in shrunk
        moved = Written.of(answer.value * power)
        return "decimal_point" if is_shrunk or self.accepts(moved, routes) else None

    def numbers(self, answer: Written) -> Mapping[Step, Written]:
        return {self.step: answer}


def _magnitude(value: Fraction) -> float:
    return math.log10(abs(value.numerator)) - math.log10(value.denominator)


Shape = Literal["polynomial", "exponential", "logarithmic"]
Coefficients = tuple[Written, ...]


class EquationField(Field[Coefficients]):
    """A trend equation, right when each of its coefficients is."""

    def __init__(self, name: str, coefficients: Sequence[Step], shape: Shape = "polynomial"):
        self.name = name
        self.shape = shape
        self.coefficients = [NumberField(name, step) for step in coefficients]

    def steps(self) -> Sequence[Step]:
        return [field.step for field in self.coefficients]

    def answer(self, route: Route) -> Coefficients:
        return tuple(field.answer(route) for field in self.coefficients)

    def accepts(self, answer: Coefficients, routes: Windows) -> bool:
        return not self._misses(answer, routes)

    def is_imprecise(self, answer: Coefficients, routes: Windows) -> bool:
        return all(field.is_imprecise(one, routes) for field, one in self._misses(answer, routes))

    def slip(self, answer: Coefficients, routes: Windows) -> str | None:
        slips = {field.slip(one, routes) for field, one in self._misses(answer, routes)}
        return slips.pop() if len(slips) == 1 else None

    def numbers(self, answer: Coefficients) -> Mapping[Step, Written]:
        return dict(zip(self.steps(), answer, strict=True))

    def _misses(self, answer: Coefficients, routes: Windows) -> list[tuple[NumberField, Written]]:
        return [
            (field, one)
            for field, one in zip(self.coefficients, answer, strict=True)
            if not field.accepts(one, routes) and not routes.restates(field.step, one)
        ]
