"""Two points of a line: (1, 12); (7, 30)."""

import re
from collections.abc import Sequence

from grader.reading.characters import Unreadable, cleaned, has_persian_slash
from grader.reading.lists import PERSIAN_DIGITS, split_list
from grader.reading.numbers import read_number
from question_bank.core.rounding import Written
from question_bank.fields.drawn_line import LineField, Points
from templates.text.style import Style

PAIR = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def read_points(typed: str, style: Style, field: LineField) -> list[Points]:
    try:
        texts = _four_numbers(cleaned(typed), style)
    except Unreadable:
        raise Unreadable("not_points") from None
    if has_persian_slash(typed):
        texts = [text.translate(PERSIAN_DIGITS) for text in texts]
    t1, y1, t2, y2 = (read_number(text, style)[0] for text in texts)
    if field.first_year and min(t1.value, t2.value) >= field.first_year - 1:
        t1, t2 = (Written(year.value - field.first_year + 1, year.places) for year in (t1, t2))
    if t1.value == t2.value:
        raise Unreadable("same_time")
    return [(t1, y1, t2, y2)]


def _four_numbers(text: str, style: Style) -> Sequence[str]:
    pairs = PAIR.findall(text) or re.split(r"[;\n]", text)
    if len(pairs) != 2 or re.search(r"\d", PAIR.sub("", text) if PAIR.search(text) else ""):
        return split_list(text, 4, style)
    return [number for pair in pairs for number in _two_numbers(pair.strip(), style)]


def _two_numbers(pair: str, style: Style) -> Sequence[str]:
    """A pair holds two numbers, so its only comma parts them in any language."""
    if pair.count(",") == 1 and not re.search(r"[; ]", pair):
        return pair.split(",")
    return split_list(pair, 2, style)
