"""Closed intervals of exact fractions: the values a result takes over a set of routes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from question_bank.core.compiled import Compiled, compiled
from question_bank.core.rounding import away_from_zero, cut, furthest_rounding, half_up


class Interval:
    """Never changed once made. Most results are one value, which `low is high` marks."""

    __slots__ = ("high", "low")

    def __init__(self, low: Fraction, high: Fraction) -> None:
        self.low = low
        self.high = high

    @staticmethod
    def point(value: Fraction | int) -> Interval:
        exact = compiled(value)
        return Interval(exact, exact)

    @staticmethod
    def total(terms: Sequence[Interval]) -> Interval:
        low, high = terms[0].low, terms[0].high
        for term in terms[1:]:
            if low is high and term.low is term.high:
                low = high = low + term.low
            else:
                low, high = low + term.low, high + term.high
        return Interval(low, high)

    @property
    def width(self) -> Fraction:
        return self.high - self.low

    def ratios(self) -> tuple[int, ...]:
        """Far quicker to hash than the fractions are."""
        return *self.low.as_integer_ratio(), *self.high.as_integer_ratio()

    def __repr__(self) -> str:
        return f"Interval({self.low}, {self.high})"

    def __contains__(self, value: Fraction | int) -> bool:
        return self.low <= value and self.high >= value

    def __neg__(self) -> Interval:
        return self.through(lambda value: -value)

    def __abs__(self) -> Interval:
        ends = self.through(abs)
        return Interval(Compiled(0), ends.high) if self.low < 0 < self.high else ends

    def __add__(self, other: Interval) -> Interval:
        low = self.low + other.low
        if self.low is self.high and other.low is other.high:
            return Interval(low, low)
        return Interval(low, self.high + other.high)

    def __sub__(self, other: Interval) -> Interval:
        low = self.low - other.high
        if self.low is self.high and other.low is other.high:
            return Interval(low, low)
        return Interval(low, self.high - other.low)

    def __mul__(self, other: Interval) -> Interval:
        first = self.low * other.low
        if self.low is self.high and other.low is other.high:
            return Interval(first, first)
        last = self.high * other.high
        if self.low is self.high or other.low is other.high:
            return Interval(first, last) if first <= last else Interval(last, first)
        corners = first, last, self.low * other.high, self.high * other.low
        return Interval(min(corners), max(corners))

    def __truediv__(self, other: Interval) -> Interval:
        if other.low.numerator <= 0 <= other.high.numerator:
            raise ZeroDivisionError("a divisor is zero, or rounds to zero")
        if self.low is self.high and other.low is other.high:
            quotient = self.low / other.low
            return Interval(quotient, quotient)
        least = 1 / other.high
        return self * Interval(least, least if other.low is other.high else 1 / other.low)

    def __pow__(self, power: int) -> Interval:
        if self.low is self.high:
            return Interval.point(self.low**power)
        return (self if power % 2 else abs(self)).through(lambda value: value**power)

    def through(self, monotone: Callable[[Fraction], Fraction]) -> Interval:
        first = Interval.point(monotone(self.low))
        return first if self.low is self.high else first.hull(Interval.point(monotone(self.high)))

    def hull(self, other: Interval) -> Interval:
        if self.covers(other):
            return self
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def covers(self, other: Interval) -> bool:
        return self.low <= other.low and other.high <= self.high

    def overlap(self, other: Interval) -> Interval | None:
        if self.high < other.low or other.high < self.low:
            return None
        return Interval(max(self.low, other.low), min(self.high, other.high))

    def widened(self, margin: Fraction) -> Interval:
        return Interval(self.low - margin, self.high + margin) if margin else self

    def written(self, places: int) -> Interval:
        """These values rounded or cut to exactly `places` decimals."""
        return self._stretched(half_up, places)

    def carried(self, places: int) -> Interval:
        """These values as they are, or rounded or cut at `places` decimals or more."""
        return self._stretched(furthest_rounding, places)

    def outwards(self, places: int) -> Interval:
        """These values rounded down or up to exactly `places` decimals."""
        return self._stretched(away_from_zero, places)

    def _stretched(self, outward: Callable[[Fraction, int], Fraction], places: int) -> Interval:
        low, high = self.low, self.high
        if low is high and 10**places % low.denominator == 0:
            return self
        return Interval(
            cut(low, places) if low.numerator > 0 else outward(low, places),
            outward(high, places) if high.numerator > 0 else cut(high, places),
        )


def merged(intervals: Iterable[Interval], gap: Fraction | int = 0) -> list[Interval]:
    """The same values in rising order, with intervals that are at most `gap` apart joined."""
    result: list[Interval] = []
    for each in sorted(intervals, key=lambda interval: interval.low):
        if result and each.low - result[-1].high <= gap:
            result[-1] = result[-1].hull(each)
        else:
            result.append(each)
    return result
