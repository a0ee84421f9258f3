"""A column of answers typed in one cell."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from grader.reading.characters import Unreadable, cleaned, has_persian_slash, is_blank, unwrapped
from grader.reading.numerals import Notation
from grader.reading.vocabulary import LETTER, known
from templates.text.style import Style

LONGEST_LIST = 10_000
PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
BRACKETED = re.compile(
    r"(?:[^=:\d\n]{0,30}[=:] ?|c)?[\[({]([^][(){}]*)[\])}]\.?|\|(.*)\|", re.DOTALL
)
# What starts a line and is no part of its value: a bullet, a number in order, a year, a quarter.
PERIOD = rf"(?:[12]\d{{3}}(?: {LETTER}\d)?|{LETTER}{{1,2}}\d{{1,2}})"
LINE_LABEL = re.compile(rf"(?:[•*]|\(?(\d{{1,2}})[.)]|({PERIOD}))[ \t](?=[-+]?\d)")
ITEM_LABEL = re.compile(r"([^=:]*)[=:]")
SEPARATORS = (
    r"[;|]\s*|,? ?\n\s*|\t",
    r" ?, | ,|,$",
    r"(?<=\d) / (?=-?\d*[.,٫]\d)",
    # A space, but not one inside a label or before the unit of the last value.
    rf"(?<![=:])(?!(?<=\d) {LETTER}{{2}}[^\d=:]*$) (?![=:%])",
)


def split_list(typed: str, count: int, style: Style) -> list[str]:
    """The text of each of `count` values. The surest separator that is present decides."""
    text = cleaned(typed, LONGEST_LIST)
    text = unwrapped(text) if text[:1] in '"«“' else text
    if inside := BRACKETED.fullmatch(text):
        text = (inside[1] or inside[2] or "").strip()
    text = _without_and(_with_labels(text))
    separator = next(_separators(text, Notation.of(typed, style)), None)
    items = [item.strip() for item in re.split(separator, text)] if separator else [text]
    if len(items) > count and not items[-1]:
        items.pop()
    # Dashes may hold the places of the periods that a moving average leaves out.
    while len(items) >= count + 2 and is_blank(items[0]) and is_blank(items[-1]):
        items = items[1:-1]
    if len(items) != count:
        raise Unreadable("list_length", expected=count, found=len(items))
    _check_order(items)
    # Each value is read on its own, and its digits tell how to read its slash.
    return [item.translate(PERSIAN_DIGITS) for item in items] if has_persian_slash(typed) else items


def _with_labels(text: str) -> str:
    """Where every line starts with a label, each gets the colon that says so."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and all(line.startswith("- ") for line in lines):
        raise Unreadable("dashes")
    labels = [LINE_LABEL.match(line) for line in lines]
    if len(lines) < 2 or not all(labels):
        return text
    pairs = ((label, line) for label, line in zip(labels, lines, strict=True) if label)
    return "\n".join(f"#{each[1] or each[2] or ''}: {line[each.end() :]}" for each, line in pairs)


def _without_and(text: str) -> str:
    words = "|".join(map(re.escape, sorted(known("and"))))
    mark = next((each for each in (";", "\n", ", ") if each in text), " ")
    return re.sub(rf"(?i) ?[,;]? (?:{words}) ?(?=[-+.\d])", mark, text)


def _separators(text: str, notation: Notation) -> Iterator[str]:
    yield from (separator for separator in SEPARATORS if re.search(separator, text))
    if not notation.decimal_comma or "." in text:
        yield ","


def _check_order(items: Sequence[str]) -> None:
    """Values are taken in the order of the sheet, which labels must not contradict."""
    labels = [match[1] if (match := ITEM_LABEL.match(item)) else "" for item in items]
    shapes = {re.sub(r"\d+", "0", label) for label in labels}
    numbers = [[int(each[:9]) for each in re.findall(r"\d+", label)] for label in labels]
    is_numbered = len(shapes) == 1 and not re.search(r"[-+*/(]", shapes.pop())
    if is_numbered and any(a > b and a[::-1] > b[::-1] for a, b in pairwise(numbers)):
        raise Unreadable("list_order")
