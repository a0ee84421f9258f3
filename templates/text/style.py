"""How an exam writes its numbers and letters."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from question_bank.core.rounding import decimal_text
from templates.text.language import language

Letters = Literal["a + bt", "ax + b"]
Paper = Literal["A4", "Letter"]
LETTERS = {"a + bt": {"a": "a", "b": "b", "t": "t"}, "ax + b": {"a": "b", "b": "a", "t": "x"}}


@dataclass(frozen=True)
class Style:
    language: str
    direction: str
    digits: str
    decimal_mark: str
    calendar: str
    letters: str
    irregular: str
    paper: str

    @staticmethod
    def of(code: str, **chosen: str | None) -> "Style":
        """A language's usual style, with whatever the exam sets for itself."""
        own = {key: value for key, value in chosen.items() if value is not None}
        return Style(code, **{**language(code).defaults, **own})

    @property
    def highest_power_first(self) -> bool:
        return self.letters == "ax + b"

    def letter(self, role: str) -> str:
        """The letter for `a` the intercept, `b` the slope, `t` time or `r` the irregular."""
        return self.irregular if role == "r" else LETTERS[self.letters][role]

    def number(self, value: Fraction | int, places: int | None = None) -> str:
        text = decimal_text(Fraction(value), places)
        return text.replace("-", "−").replace(".", self.decimal_mark)
