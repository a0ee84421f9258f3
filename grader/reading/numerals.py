"""Digits with their decimal mark and grouping, which may have two honest readings."""

import re
from dataclasses import dataclass
from fractions import Fraction

from grader.reading.characters import Unreadable, has_persian_slash
from question_bank.core.compiled import Compiled
from question_bank.core.rounding import Written
from templates.text.style import Style

MOST_DIGITS = 40
LARGEST_EXPONENT = 30
# Older Arabic keyboards have no decimal mark, and the letter ر stands in for it.
NUMERAL = r"(?:\d+(?:(?:[.,٫٬'ر]|\ (?=\d{3}(?!\d)))\d+)*|[.,٫]\d+)"
# Most answers. Three decimals are left out: they may be a group of thousands.
PLAIN = r"[0-9]{1,9}(?:\.(?:[0-9]{1,2}|[0-9]{4,9}))?"
# In threes, or in India's twos and a three.
GROUPED = re.compile(r"\d*|[1-9]\d{0,2}([,. ٬'])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")


@dataclass(frozen=True)
class Notation:
    """How the numbers of one answer are most likely written."""

    decimal_comma: bool
    decimal_slash: bool

    @staticmethod
    def of(typed: str, style: Style) -> "Notation":
        slash = style.language == "fa" or style.decimal_mark == "/" or has_persian_slash(typed)
        return Notation(style.decimal_mark == ",", slash)


def numeral_readings(numeral: str, notation: Notation) -> list[Written]:
    """Every honest reading, the likeliest first. `1,314` has two, and `1,2,3` has none."""
    if sum(map(str.isdigit, numeral)) > MOST_DIGITS:
        raise Unreadable("too_large")
    # None stands for no decimal mark: every sign in the numeral then groups its digits.
    marks = [",", ".", None] if notation.decimal_comma else [".", None, ","]
    marks += ["٫", "ر", *(["/"] if notation.decimal_slash else [])]
    readings = [reading for mark in marks if (reading := _with_mark(numeral, mark))]
    if not readings:
        raise Unreadable("no_number")
    return readings


def plain_reading(numeral: str) -> Written:
    """Of a match of PLAIN, with or without a minus."""
    whole, _, decimals = numeral.partition(".")
    return Written(Compiled(int(whole + decimals), 10 ** len(decimals)), len(decimals))


def scaled(number: Written, exponent: int) -> Written:
    if abs(exponent) > LARGEST_EXPONENT:
        raise Unreadable("too_large")
    return Written(number.value * Fraction(10) ** exponent, max(0, number.places - exponent))


def _with_mark(numeral: str, mark: str | None) -> Written | None:
    whole, found, decimals = numeral.partition(mark) if mark else (numeral, "", "")
    if (mark and not (found and decimals.isdigit())) or not GROUPED.fullmatch(whole):
        return None
    digits = re.sub(r"\D", "", whole) + decimals
    return Written(Fraction(int(digits), 10 ** len(decimals)), len(decimals))
