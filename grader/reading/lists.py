"""A column of answers typed in one cell."""

import re
from collections.abc import Iterator

from grader.reading.characters import Unreadable, cleaned, has_persian_slash, is_blank
from grader.reading.numerals import Notation
from templates.text.style import Style

LONGEST_LIST = 10_000
PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


def split_list(typed: str, count: int, style: Style) -> list[str]:
    """The text of each of `count` values. The surest separator that is present decides."""
    text = re.sub(r"^[\[({](.*)[\])}]\.?$", r"\1", cleaned(typed, LONGEST_LIST), flags=re.DOTALL)
    separator = next(_separators(text, Notation.of(typed, style)), None)
    items = [item.strip() for item in re.split(separator, text)] if separator else [text]
    if len(items) > count and not items[-1]:
        items.pop()
    # Dashes may hold the places of the periods that a moving average leaves out.
    while len(items) >= count + 2 and is_blank(items[0]) and is_blank(items[-1]):
        items = items[1:-1]
    if len(items) != count:
        raise Unreadable("list_length", expected=count, found=len(items))
    # Each value is read on its own, and its digits tell how to read its slash.
    return [item.translate(PERSIAN_DIGITS) for item in items] if has_persian_slash(typed) else items


def _separators(text: str, notation: Notation) -> Iterator[str]:
    for separator in (r"[;|]\s*|\s*,?\s*\n\s*|\t", r"\s*,\s+|\s+,|,$", r"(?<![=:]) (?![=:%])"):
        if re.search(separator, text):
            yield separator
    if not notation.decimal_comma or "." in text:
        yield ","
