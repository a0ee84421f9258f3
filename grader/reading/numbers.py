"""One number, perhaps with a label or working before it and a unit after it."""

import re
from dataclasses import replace

from grader.reading.characters import Unreadable, cleaned, unwrapped
from grader.reading.numerals import NUMERAL, PLAIN, Notation, plain_reading, scaled
from grader.reading.quantities import Quantity, read_quantity
from grader.reading.vocabulary import LETTER, has_word
from question_bank.core.rounding import Written, cut, half_up
from templates.text.style import Style

PLAIN_NUMBER = re.compile(f"-?{PLAIN}")
# A colon ends a label, but between two digits it is a time or a ratio.
EQUALS = re.compile(r"\s*(?:[=≈]+>?|->|(?<!\d):|:(?!\d))\s*")
SEVERAL = re.compile(rf"\d.*(?:[;\n]|,\s|,{LETTER})")
CALCULATION = re.compile(r"[\d)]\s*[-+*/÷^x(]\s*[-(\d]")
# An inequality, or the value of -b, is not the answer itself.
NOT_EQUAL = re.compile(rf"[!<>]=|=<|[≠≤≥]|^- ?{LETTER}\w* ?=")
YEAR = re.compile(r"(?:1[3-49]|2[01])\d\d")
REMARK = re.compile(
    rf"(?i)(?<=[\d%]) \(?(?:(?:to |correct to )?\d ?(?:d\.?p\.?|decimals?(?: places?)?)"
    rf"|(?:in|for|en|pour|في|در) {YEAR.pattern})\)?$"
)
IN_BRACKETS = re.compile(r"(?<=[\d%]) \(≈? ?(-?[\d.,٫]+%?)\)$")
REPEATED_LABEL = re.compile(r"([^=\n]+?) ?=")


def read_number(typed: str, style: Style, percent_base: int | None = None) -> list[Written]:
    """The honest readings, the likeliest first. Raises Unreadable if there is none."""
    if PLAIN_NUMBER.fullmatch(typed):
        return [plain_reading(typed)]
    notation, text = Notation.of(typed, style), _tidied(cleaned(typed))
    stages = [stage for stage in EQUALS.split(text) if re.search(r"\d", stage)]
    if not stages or NOT_EQUAL.search(text):
        raise Unreadable("no_number")
    if any(SEVERAL.search(stage) or has_word(stage, "or") for stage in stages):
        raise Unreadable("several")
    parsed = [_in_base(read_quantity(stage, notation), percent_base) for stage in stages]
    if len(stages) > 1 and YEAR.fullmatch(stages[0]) and not _restates(parsed[0], parsed[1]):
        parsed[0] = None  # The sheet's own label: 2026 = 18.84.
    if parsed[-1] is None and text.startswith(stages[0]):
        # Right to left, the result comes first and its working after it.
        parsed.reverse()
    *earlier, result = parsed
    if result is None:
        raise Unreadable(_fault(stages[-1]))
    for other in reversed([quantity for quantity in earlier if quantity]):
        result = _better(other, result, notation)
    if result.percent and percent_base is None:
        raise Unreadable("percent")
    return result.readings


def _tidied(text: str) -> str:
    text = IN_BRACKETS.sub(r" ≈ \1", REMARK.sub("", unwrapped(text)))
    if label := REPEATED_LABEL.match(text):
        # b = 78/28 on one line, and b = 2.79 on the next.
        text = re.sub(rf"\n ?{re.escape(label[1])} ?=", " =", text)
    return re.sub(r"^\[([^][]*)]$", r"\1", text)


def _in_base(quantity: Quantity | None, percent_base: int | None) -> Quantity | None:
    if quantity and quantity.percent and percent_base == 1:
        return replace(quantity, readings=[scaled(each, -2) for each in quantity.readings])
    return quantity


def _restates(first: Quantity | None, second: Quantity | None) -> bool:
    return bool(first and second and _rounds_to(second.readings[0], first.readings[0]))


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


def _fault(stage: str) -> str:
    if CALCULATION.search(stage):
        return "unfinished"
    is_mistyped = re.fullmatch(r"[-\d.,oOlI]+", stage)
    return "several" if len(re.findall(NUMERAL, stage)) > 1 and not is_mistyped else "no_number"
