"""Affine arithmetic: a value as a centre, plus a multiple of each rounding error behind it.

An interval forgets where its width came from, so x − x is not 0, and a recursion that uses each
result twice grows without end. Here the same error on both sides cancels.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from question_bank.core.compiled import Compiled
from question_bank.core.interval import Interval

# The floats here only ever narrow an exact interval. This share of each covers their own error.
FLOAT_ERROR = 1e-14
GRID = 10**10


@dataclass(frozen=True, slots=True)
class Affine:
    centre: float
    # How far each error, taken from −1 to 1, moves the value. It is named by its source.
    errors: Mapping[object, float]
    blur: float  # What errors that nothing else shares can add, on either side.

    @staticmethod
    def of(values: Interval) -> Affine:
        low, high = float(values.low), float(values.high)
        return Affine((low + high) / 2, {}, (high - low) / 2 + FLOAT_ERROR * abs(high))

    @staticmethod
    def total(terms: Sequence[Affine]) -> Affine:
        errors = dict(terms[0].errors)
        for term in terms[1:]:
            for source, size in term.errors.items():
                errors[source] = errors.get(source, 0.0) + size
        blur = sum([term.blur + FLOAT_ERROR * abs(term.centre) for term in terms])
        return Affine(sum([term.centre for term in terms]), errors, blur)

    @property
    def radius(self) -> float:
        return self.blur + sum(map(abs, self.errors.values()))

    def interval(self) -> Interval:
        radius = self.radius
        low, high = int((self.centre - radius) * GRID), int((self.centre + radius) * GRID)
        return Interval(Compiled(low - 2, GRID), Compiled(high + 2, GRID))

    def named(self, source: object) -> Affine:
        """With its blur as an error that every later use of this value shares."""
        return Affine(self.centre, {**self.errors, source: self.blur}, 0.0)

    def moved(self, low: float, high: float) -> Affine:
        """Plus anything from low to high."""
        return Affine(self.centre + (low + high) / 2, self.errors, self.blur + (high - low) / 2)

    def scaled(self, factor: float) -> Affine:
        errors = {source: size * factor for source, size in self.errors.items()}
        return Affine(self.centre * factor, errors, self.blur * abs(factor))

    def hull(self, other: Affine) -> Affine:
        """Either of the two, in the errors of this one."""
        apart = (Affine(0.0, other.errors, 0.0) - Affine(0.0, self.errors, 0.0)).radius
        low = min(self.centre - self.blur, other.centre - other.blur - apart)
        high = max(self.centre + self.blur, other.centre + other.blur + apart)
        return Affine(0.0, self.errors, 0.0).moved(low, high)

    def through(self, function: Callable[[Fraction], Fraction]) -> Affine:
        """By the chord of a function that bends one way, and at most twice its gap midway."""
        values = self.interval()
        points = values.low, (values.low + values.high) / 2, values.high
        first, middle, last = (float(function(point)) for point in points)
        slope, gap = (last - first) / float(values.width), middle - (first + last) / 2
        line = self.scaled(slope)
        blur = line.blur + FLOAT_ERROR * abs(middle) + abs(slope) / GRID
        return Affine((first + last) / 2, line.errors, blur).moved(*sorted((0.0, 2 * gap)))

    def __add__(self, other: Affine) -> Affine:
        return Affine.total((self, other))

    def __sub__(self, other: Affine) -> Affine:
        return Affine.total((self, other.scaled(-1.0)))

    def __mul__(self, other: Affine) -> Affine:
        line = self.scaled(other.centre) + other.scaled(self.centre)
        blur = line.blur + self.radius * other.radius
        return Affine(self.centre * other.centre, line.errors, blur)

    def __truediv__(self, other: Affine) -> Affine:
        radius, size = other.radius, abs(other.centre)
        if radius >= size:
            raise ZeroDivisionError("a divisor is zero, or rounds to zero")
        tangent = other.scaled(-1 / size**2)
        bend = radius**2 / (size**2 * (size - radius))
        return self * Affine(1 / other.centre, tangent.errors, tangent.blur + bend)

    def __pow__(self, power: int) -> Affine:
        return self if power == 1 else self * self ** (power - 1)

    def __abs__(self) -> Affine:
        if self.radius < abs(self.centre):
            return self if self.centre > 0 else self.scaled(-1.0)
        return Affine(0.0, {}, 0.0).moved(0.0, abs(self.centre) + self.radius)
