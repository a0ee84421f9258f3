"""How an exam writes its numbers and letters."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from question_bank.core.rounding import decimal_text
from templates.text.language import language

Letters = Literal["a + bt", "ax + b"]
Paper = Literal["A4", "Letter"]
Digits = Literal["western", "arabic", "persian"]
DecimalMark = Literal[".", ",", "٫", "/"]
DIGITS = {"western": "0123456789", "arabic": "٠١٢٣٤٥٦٧٨٩", "persian": "۰۱۲۳۴۵۶۷۸۹"}
INTO = {name: str.maketrans("".join(DIGITS.values()), own * 3) for name, own in DIGITS.items()}
# As a language file may write it. A slash there is a division.
DECIMAL_MARK = re.compile(r"(?<=\d)[.,٫](?=\d)")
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

    def in_language(self, code: str) -> "Style":
        """Other words around the same numbers, letters and calendar."""
        return replace(self, language=code, direction=language(code).defaults["direction"])

    @property
    def for_files(self) -> "Style":
        return replace(self, digits="western", decimal_mark=".")

    @property
    def has_decimal_comma(self) -> bool:
        """Whether a comma between two numbers could be taken for the decimal mark."""
        return self.decimal_mark in ",٫"

    @property
    def highest_power_first(self) -> bool:
        return self.letters == "ax + b"

    def letter(self, role: str) -> str:
        """The letter for `a` the intercept, `b` the slope, `t` time or `r` the irregular."""
        return self.irregular if role == "r" else LETTERS[self.letters][role]

    def number(self, value: Fraction | int, places: int | None = None) -> str:
        return self.numerals(decimal_text(Fraction(value), places).replace("-", "−"))

    def numerals(self, text: str) -> str:
        """Our own text, with its numbers in this style's digits and decimal mark."""
        return DECIMAL_MARK.sub(self.decimal_mark, text).translate(INTO[self.digits])
