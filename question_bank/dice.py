"""The source of a question's numbers. The generator supplies it, so the bank stays pure."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Protocol, TypeVar

if TYPE_CHECKING:
    from question_bank.question import Issued
    from question_bank.series import SeriesQuestion

Item = TypeVar("Item")


class Dice(Protocol):
    def common(self) -> Dice:
        """Dice that fall the same way for the whole class, for whatever makes a sheet harder."""

    def whole(self, low: int, high: int) -> int:
        """From low to high, both included."""

    def number(self, low: Fraction, high: Fraction) -> Fraction:
        """A short decimal from low to high, both included."""

    def normal(self) -> Fraction: ...

    def pick(self, options: Sequence[Item]) -> Item: ...

    def shuffled(self, items: Sequence[Item]) -> list[Item]: ...

    def series(self, question: SeriesQuestion) -> Issued:
        """Values `y` from a trend, seasons, a cycle and noise, with a story that fits them."""
