"""The source of a question's numbers. The generator supplies it, so the bank stays pure."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol, TypeVar

from question_bank.recipe import SeriesOrder
from question_bank.sheet_data import SheetData

Item = TypeVar("Item")


class Dice(Protocol):
    def common(self) -> Dice:
        """Dice that fall the same way for the whole class, for whatever makes a sheet harder."""

    def steady(self) -> Dice:
        """Dice that fall the same way each time that one student's variant is drawn again.

        They pick what a guesser could profit from, which redrawing would otherwise skew.
        """

    def whole(self, low: int, high: int) -> int:
        """From low to high, both included."""

    def number(self, low: Fraction, high: Fraction) -> Fraction:
        """A short decimal from low to high, both included."""

    def normal(self) -> Fraction: ...

    def pick(self, options: Sequence[Item]) -> Item: ...

    def shuffled(self, items: Sequence[Item]) -> list[Item]: ...

    def series(self, order: SeriesOrder) -> SheetData:
        """Values `y` from a trend, seasons, a cycle and noise, with a story that fits them."""
