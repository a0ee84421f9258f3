"""One number, perhaps with a label or working before it and a unit after it."""

import re
from dataclasses import dataclass
from fractions import Fraction

from grader.reading.characters import Unreadable, cleaned
from grader.reading.numerals import NUMERAL, Notation, numeral_readings, scaled
from question_bank.core.rounding import cut, half_up
from question_bank.core.routes import Written
from templates.text.language import words_in_any_language
from templates.text.style import Style

CURRENCY = "[$€£¥﷼]"
LETTER = r"[^\W\d_²³¹⁰⁴-⁹]"
QUANTITY = re.compile(
    rf"""
    (?P<percent_first>%)?\ ?{CURRENCY}?\ ?(?P<sign>[-+])?\ ?{CURRENCY}?\ ?
    (?:(?P<whole>\d{{1,9}})\ +(?=\d{{1,2}}[/÷]\d{{1,2}}(?!\d)))?
    (?P<numeral>{NUMERAL})
    (?:[eE](?P<exponent>[-+]?\d+)|(?P<over>\ ?[/÷]\ ?)(?P<below>{NUMERAL}))?
    (?:\ ?(?P<minus_last>-)(?![^ %]))?
    \ ?(?P<percent>%)?\.*
    (?P<unit>\ ?\(?(?:{LETTER}|{CURRENCY})
        (?:{LETTER}|{CURRENCY}|[ /.'()\u064b-\u0652]|(?<=m)[²³])*)?
    """,
    re.VERBOSE,
)
# A colon ends a label, but between two digits it is a time or a ratio.
EQUALS = re.compile(r"\s*(?:[=≈]+>?|(?<!\d):|:(?!\d))\s*")
SEVERAL = re.compile(rf"\d.*(?:[;\n]|,\s|,{LETTER})")
CALCULATION = re.compile(r"[\d)]\s*[-+*/÷^x(]\s*[-(\d]")


@dataclass(frozen=True)
class Quantity:
    readings: list[Written]
    percent: bool
    has_slash: bool


def read_number(typed: str, style: Style, percent_base: int | None = None) -> list[Written]:
    """The honest readings, the likeliest first. Raises Unreadable if there is none."""
    notation = Notation.of(typed, style)
    stages = [stage for stage in EQUALS.split(cleaned(typed)) if re.search(r"\d", stage)]
    if not stages:
        raise Unreadable("no_number")
    if any(SEVERAL.search(stage) for stage in stages):
        raise Unreadable("several")
    quantity = _result(stages, notation)
    if not quantity.percent:
        return quantity.readings
    if percent_base is None:
        raise Unreadable("percent")
    return [scaled(reading, 0 if percent_base == 100 else -2) for reading in quantity.readings]


def _result(stages: list[str], notation: Notation) -> Quantity:
    """The last stage, or an earlier and more precise form of it."""
    parsed = [_quantity(stage, notation) for stage in stages]
    if parsed[-1] is None and len(stages) > 1 and not _hedges(stages[-1]):
        # Right to left, the result comes first and its working after it.
        parsed.reverse()
    *earlier, result = parsed
    if result is None or any(map(_hedges, stages)):
        raise Unreadable(_fault(stages[-1]))
    for other in reversed([quantity for quantity in earlier if quantity]):
        result = _better(other, result, notation)
    return result


def _better(earlier: Quantity, later: Quantity, notation: Notation) -> Quantity:
    """Of two forms of one value, a decimal before a fraction, and then the more precise."""
    first, second = earlier.readings[0], later.readings[0]
    if later.has_slash and not earlier.has_slash and _rounds_to(second, first):
        return earlier
    is_fraction = earlier.has_slash and not notation.decimal_slash
    if _rounds_to(first, second) and first.places > second.places and not is_fraction:
        return earlier
    if _rounds_to(second, first) or earlier.has_slash:
        return later
    raise Unreadable("several")


def _rounds_to(precise: Written, rough: Written) -> bool:
    return rough.value in (half_up(precise.value, rough.places), cut(precise.value, rough.places))


def _hedges(stage: str) -> bool:
    return not words_in_any_language("reading.or").isdisjoint(_words(stage))


def _words(text: str) -> list[str]:
    return re.findall(rf"{LETTER}+", text.casefold())


def _fault(stage: str) -> str:
    if CALCULATION.search(stage):
        return "unfinished"
    return "several" if len(re.findall(NUMERAL, stage)) > 1 or _hedges(stage) else "no_number"


def _quantity(stage: str, notation: Notation) -> Quantity | None:
    first, _, rest = stage.partition(" ")
    if first.casefold().rstrip(".") in words_in_any_language("reading.about"):
        stage = rest
    # Brackets are needed around a negative number; around a positive one they may mean a loss.
    match = QUANTITY.fullmatch(re.sub(r"^\((-[^()]*)\)$", r"\1", stage))
    if not match or (match["sign"] and match["minus_last"]) or not _is_unit(match["unit"] or ""):
        return None
    if match["whole"] and notation.decimal_slash and "/" in match["over"]:
        return None
    sign = -1 if "-" in (match["sign"], match["minus_last"]) else 1
    readings = [Written(sign * size.value, size.places) for size in _sizes(match, notation)]
    return Quantity(readings, bool(match["percent"] or match["percent_first"]), bool(match["over"]))


def _is_unit(text: str) -> bool:
    """Words that change a number, a month from a spreadsheet's date, and 1O for 10 are no units."""
    if re.match(r"[oOlI]+\b", text):
        return False
    return words_in_any_language("reading.not_units").isdisjoint(_words(text))


def _sizes(match: re.Match[str], notation: Notation) -> list[Written]:
    readings = numeral_readings(match["numeral"], notation)
    if match["exponent"]:
        return [scaled(reading, int(match["exponent"])) for reading in readings]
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
