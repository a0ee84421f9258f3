"""The numbers of a piece, taken out so that one layout serves whatever digits they have.

In our fonts all the digits of a set are equally wide, and none is kerned.
"""

import re
from collections import Counter
from collections.abc import Sequence

DIGIT_SETS = ("0123456789", "٠١٢٣٤٥٦٧٨٩", "۰۱۲۳۴۵۶۷۸۹")
# A lone digit stays in the layout, since only ten of them could be told apart.
NUMBER = re.compile("|".join(rf"[{each}](?:[.,٫/]?[{each}])+" for each in DIGIT_SETS))
# Passes over what is not printed just once: a table's head comes again on each of its pages.
PRINTED_NUMBER = re.compile(
    rf"(?:<title>[^<]*|<thead>.*?</thead>|<[^>]*>|&#\d+;)+|({NUMBER.pattern})", re.DOTALL
)
ZEROS = {ord(digit): digits[0] for digits in DIGIT_SETS for digit in digits}


def without_numbers(html: str) -> tuple[tuple[str, ...], list[str]]:
    """The shape, in which text takes turns with numbers of zeros, and the numbers themselves."""
    shape: list[str] = []
    numbers, done = [], 0
    for match in PRINTED_NUMBER.finditer(html):
        if number := match[1]:
            shape += [html[done : match.start()], number.translate(ZEROS)]
            numbers.append(number)
            done = match.end()
    return (*shape, html[done:]), numbers


def with_labels(shape: Sequence[str]) -> tuple[str, list[str]]:
    """HTML whose numbers count down from 99, 999 and so on, to be found again on the page.

    Downwards, to keep clear of page numbers.
    """
    parts, seen = list(shape), Counter[str]()
    for at in range(1, len(parts), 2):
        parts[at] = _label(seen[shape[at]], shape[at])
        seen[shape[at]] += 1
    return "".join(parts), parts[1::2]


def digit_set(number: str) -> str:
    return next(digits for digits in DIGIT_SETS if number[0] in digits)


def _label(count: int, zeros: str) -> str:
    digits = digit_set(zeros)
    figures = reversed(f"{(-1 - count) % 10 ** len(zeros):0{len(zeros)}}")
    backwards = (digits[int(next(figures))] if char == digits[0] else char for char in zeros[::-1])
    return "".join(backwards)[::-1]
