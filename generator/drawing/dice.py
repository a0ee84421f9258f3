"""NumPy dice for one student and one question."""

import hashlib
import json
import math
from collections.abc import Sequence
from fractions import Fraction

from generator.drawing.series import draw_series
from question_bank.core.compiled import Compiled, compiled, standard
from question_bank.dice import Item
from question_bank.recipe import SeriesOrder
from question_bank.sheet_data import SheetData

# A range is drawn in steps of the largest power of ten that gives it this many values.
FEWEST_STEPS = 20


class SeededDice:
    def __init__(self, seed: int, student: str | None, question: str) -> None:
        import numpy as np

        self._seed, self._student, self._question = seed, student, question
        self.shared: SheetData | None = None  # The draw of the question whose series this one uses.
        # Python's own hash of a string changes from run to run.
        digest = hashlib.sha256(json.dumps([seed, student, question]).encode()).digest()
        self._random = np.random.default_rng(np.random.SeedSequence(int.from_bytes(digest)))

    def common(self) -> "SeededDice":
        return SeededDice(self._seed, None, self._question)

    def steady(self) -> "SeededDice":
        return SeededDice(self._seed, self._student, f"{self._question}.steady")

    def whole(self, low: int, high: int) -> int:
        return int(self._random.integers(low, high, endpoint=True))

    def number(self, low: Fraction, high: Fraction) -> Fraction:
        if low == high:
            return low
        low, high = compiled(low), compiled(high)
        step = Compiled(10) ** min(0, math.floor(math.log10((high - low) / FEWEST_STEPS)))
        first = math.ceil(low / step)
        return standard(step * (first + self.whole(0, math.floor(high / step) - first)))

    def normal(self) -> Fraction:
        return Fraction(round(1000 * self._random.standard_normal()), 1000)

    def pick(self, options: Sequence[Item]) -> Item:
        return options[self.whole(0, len(options) - 1)]

    def shuffled(self, items: Sequence[Item]) -> list[Item]:
        return [items[index] for index in self._random.permutation(len(items))]

    def series(self, order: SeriesOrder) -> SheetData:
        if self.shared is None:
            return draw_series(order, self)
        return self.shared.model_copy(
            update={"series": {"y": self.shared.series["y"]}, "picks": {}}
        )
