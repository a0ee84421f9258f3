"""Closed intervals of exact fractions: the values a result takes over a set of routes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from question_bank.core.rounding import cut, furthest_rounding, half_up


@dataclass(frozen=True, slots=True)
class Interval:
    low: Fraction
    high: Fraction

    # Most results are one value. `low is high` marks those, and halves the arithmetic on them.
    @staticmethod
    def point(value: Fraction) -> Interval:
        return Interval(value, value)

    @staticmethod
    def around(*values: Fraction) -> Interval:
        return Interval(min(values), max(values))

    @property
    def width(self) -> Fraction:
        return self.high - self.low

    def __contains__(self, value: Fraction | int) -> bool:
        return self.low <= value <= self.high

    def __neg__(self) -> Interval:
        return self.through(Fraction.__neg__)

    def __abs__(self) -> Interval:
        ends = self.through(abs)
        return Interval(Fraction(0), ends.high) if self.low < 0 < self.high else ends

    def __add__(self, other: Interval) -> Interval:
        if self.low is self.high and other.low is other.high:
            return Interval.point(self.low + other.low)
        return Interval(self.low + other.low, self.high + other.high)

    def __sub__(self, other: Interval) -> Interval:
        if self.low is self.high and other.low is other.high:
            return Interval.point(self.low - other.low)
        return Interval(self.low - other.high, self.high - other.low)

    def __mul__(self, other: Interval) -> Interval:
        if other.low is other.high:
            return self.through(other.low.__mul__)
        if self.low is self.high:
            return other.through(self.low.__mul__)
        return self.through(other.low.__mul__).hull(self.through(other.high.__mul__))

    def __truediv__(self, other: Interval) -> Interval:
        if other.low <= 0 <= other.high:
            raise ZeroDivisionError("a divisor can be zero")
        return self * other.through(lambda value: 1 / value)

    def __pow__(self, power: int) -> Interval:
        if power < 0:
            return Interval.point(Fraction(1)) / self**-power
        return (self if power % 2 else abs(self)).through(lambda value: value**power)

    def through(self, monotone: Callable[[Fraction], Fraction]) -> Interval:
        if self.low is self.high:
            return Interval.point(monotone(self.low))
        return Interval.around(monotone(self.low), monotone(self.high))

    def hull(self, other: Interval) -> Interval:
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def overlap(self, other: Interval) -> Interval | None:
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Interval(low, high) if low <= high else None

    def widened(self, margin: Fraction) -> Interval:
        return Interval(self.low - margin, self.high + margin) if margin else self

    def written(self, places: int) -> Interval:
        """These values rounded or cut to exactly `places` decimals."""
        return self._stretched(half_up, places)

    def carried(self, places: int) -> Interval:
        """These values as they are, or rounded or cut at `places` decimals or more."""
        return self._stretched(furthest_rounding, places)

    def _stretched(self, outward: Callable[[Fraction, int], Fraction], places: int) -> Interval:
        low = cut if self.low.numerator > 0 else outward
        high = outward if self.high.numerator > 0 else cut
        return Interval(low(self.low, places), high(self.high, places))
