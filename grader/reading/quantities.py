"""One stage of an answer: a signed number or a fraction, perhaps with a unit."""

import re
from dataclasses import dataclass
from fractions import Fraction

from grader.reading.characters import Unreadable
from grader.reading.numerals import NUMERAL, Notation, numeral_readings, scaled
from grader.reading.vocabulary import LETTER, has_word, known, words_of
from question_bank.core.rounding import Written

CURRENCY = "[$€£¥﷼₹]"
QUANTITY = re.compile(
    rf"""
    (?P<percent_first>%)?\ ?{CURRENCY}?\ ?(?P<sign>[-+])?\ ?{CURRENCY}?\ ?
    (?:(?P<whole>\d{{1,9}})\ +(?=\d{{1,2}}[/÷]\d{{1,2}}(?!\d)))?
    (?P<numeral>{NUMERAL})
    (?:[eE](?P<exponent>[-+]?\d+)|(?P<over>\ ?[/÷]\ ?)(?P<below>{NUMERAL}))?
    (?:\ ?(?P<minus_last>-)(?![^ %]))?
    \ ?(?P<percent>%)?\.*
    (?P<unit>\ ?[(/]?\ ?(?:{LETTER}|{CURRENCY})
        (?:{LETTER}|{CURRENCY}|[ /.'()\u064b-\u0652]|(?<=m)[²³])*)?
    """,
    re.VERBOSE,
)
RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
POWER_OF_TEN = re.compile(
    r"(?<=\d) ?[*xX] ?10(?:\^(?:\(([-+]?\d+)\)|([-+]?\d+))|([⁻⁺]?[⁰¹²³⁴-⁹]+))"
)
# Other spellings of what QUANTITY reads. Brackets around a positive number may mean a loss.
RESPELLINGS = (
    (re.compile(r"^\((-[^()]*)\)(?=$| ?/)"), r"\1"),
    (re.compile(r"^(-?) ?\(([\d.,]+/[\d.,]+)\)$"), r"\1\2"),
    (re.compile(r"^([\d.,]+) ?/ ?(?:-([\d.,]+)|\(-([\d.,]+)\))$"), r"-\1÷\2\3"),
    (re.compile(r"(?<=\d) ?%-$"), "-%"),
    (re.compile(r"(?i)\b(?:per|pour) cent\b|في الم[ئا]ئ?ة"), "%"),
)
LEADING_WORDS = re.compile(rf"(?:{LETTER}|[ .'\u064b-\u0652])+(?: |(?={CURRENCY}))(?!- )")


@dataclass(frozen=True)
class Quantity:
    readings: list[Written]
    percent: bool
    has_slash: bool


def read_quantity(stage: str, notation: Notation) -> Quantity | None:
    match = QUANTITY.fullmatch(_respelt(stage))
    if not match or (match["sign"] and match["minus_last"]) or not _is_unit(match):
        return None
    if match["whole"] and notation.decimal_slash and "/" in match["over"]:
        return None
    sign = -1 if "-" in (match["sign"], match["minus_last"]) else 1
    readings = [Written(sign * size.value, size.places) for size in _sizes(match, notation)]
    percent = match["percent"] or match["percent_first"] or has_word(match["unit"] or "", "percent")
    return Quantity(readings, bool(percent), bool(match["over"]))


def _respelt(stage: str) -> str:
    if (label := LEADING_WORDS.match(stage)) and _is_label(label[0]):
        stage = stage[label.end() :]
    stage = POWER_OF_TEN.sub(lambda m: f"e{(m[1] or m[2] or m[3]).translate(RAISED)}", stage)
    for pattern, replacement in RESPELLINGS:
        stage = pattern.sub(replacement, stage)
    return stage


def _is_label(text: str) -> bool:
    last = words_of(text)[-1:]
    is_known = last and last[0] in known("labels") | known("about")
    return bool(is_known) and not has_word(text, "not_units")


def _is_unit(match: re.Match[str]) -> bool:
    """Words that change a number, a date's month, and letters typed for digits are no units."""
    unit = match["unit"] or ""
    after_point = match.string[: match.start("unit")].endswith(".") and unit[:1].isalpha()
    divides = re.fullmatch(r" ?/ ?[a-zA-Z]", unit)
    return not (
        re.match(r"[oOlI]+\b", unit) or after_point or divides or has_word(unit, "not_units")
    )


def _sizes(match: re.Match[str], notation: Notation) -> list[Written]:
    readings = numeral_readings(match["numeral"], notation)
    if match["exponent"]:
        # Nobody groups the digits before a power of ten.
        return [scaled(min(readings, key=lambda each: each.value), int(match["exponent"]))]
    if not match["over"]:
        return readings
    below = numeral_readings(match["below"], notation)[0].value
    whole = Fraction(match["whole"] or 0)
    sizes = [Written.of(whole + readings[0].value / below)] if below else []
    if notation.decimal_slash and match["over"] == "/" and match["below"].isdigit():
        numeral = f"{match['numeral']}/{match['below']}"
        if not re.search(r"[.٫]", numeral):
            sizes[:0] = numeral_readings(numeral, notation)
    if not sizes:
        raise Unreadable("no_number")
    return sizes
