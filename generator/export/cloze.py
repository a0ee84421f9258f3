"""Moodle's notation for a box: {2:NUMERICAL:=2.79:0.005~%50%2.8:0#feedback}."""

import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from markupsafe import escape

from generator.export.credit import FULL, Band, Credit, Credits
from question_bank.core.rounding import decimal_text, half_up
from question_bank.fields.choices import ChoiceField
from question_bank.fields.numbers import NumberField
from templates.lms.moodle_html import unfiltered
from templates.lms.portable import portable
from templates.lms.question import menu_text
from templates.lms.slots import Slot
from templates.text.words import Words

# A question's mark is the sum of its weights, and Moodle stores five digits of it.
MOST_WEIGHT = 50_000


def weights(points: Sequence[Fraction]) -> list[int]:
    """Whole numbers in the proportions of the points."""
    scale = Fraction(math.lcm(*(each.denominator for each in points)))
    scale = min(scale, MOST_WEIGHT / sum(points, Fraction(0)))
    return [math.ceil(each * scale) for each in points]


def inert(html: str) -> str:
    """So that Moodle finds neither a box nor the address of a file in a user's text."""
    return re.sub(r'\{|(?<!src=")@(?=@PLUGINFILE)', lambda sign: f"&#{ord(sign[0])};", html)


def box(slot: Slot, weight: int, credits: Credits, words: Words) -> str:
    if isinstance(slot.takes, ChoiceField):
        kind, answers = "MULTICHOICE", _options(slot.takes, credits, words)
    else:
        kind, answers = "NUMERICAL", _numbers(slot.takes, credits, words)
    return f"{{{weight}:{kind}:{'~'.join(answers)}}}"


def _options(field: ChoiceField, credits: Credits, words: Words) -> Iterator[str]:
    for name in field.options:
        text = _quoted(str(escape(menu_text(field, name, words))))
        yield _alternative(text, credits.of_option(field, name), words)


def _numbers(field: NumberField, credits: Credits, words: Words) -> Iterator[str]:
    bands, key = credits.bands(field), field.answer(credits.exercise.key)
    # Moodle shows the first answer as the right one, so that is the key's and not a midpoint.
    below, above = key.value - bands[0].values.low, bands[0].values.high - key.value
    yield f"={decimal_text(key.value, key.places)}:{decimal_text(min(below, above))}"
    for band in bands[below == above :]:
        yield _alternative(_tolerance(band), band.credit, words)
    if credits.marking.wrong:
        yield _alternative("*", Credit(credits.marking.wrong), words)


def _tolerance(band: Band) -> str:
    half = band.values.width / 2
    return f"{decimal_text(band.values.low + half)}:{decimal_text(half)}"


def _alternative(answer: str, credit: Credit, words: Words) -> str:
    # Older versions of Moodle take only a whole percentage.
    share = "=" if credit.share == FULL.share else f"%{half_up(100 * credit.share, 0)}%"
    if credit.feedback is None:
        return share + answer
    # The feedback stands inside the box's own left-to-right span.
    html = f'<span dir="{words.style.direction}">{words.html(credit.feedback)}</span>'
    return f"{share}{answer}#{_quoted(unfiltered(portable(html)))}"


def _quoted(html: str) -> str:
    """Moodle decodes the entities here once before it shows them, and has no escape for ~."""
    return re.sub(r"[#}]", r"\\\g<0>", html.replace("&", "&amp;")).replace("~", "∼")
