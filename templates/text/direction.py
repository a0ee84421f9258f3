"""Keeping numbers, formulas and users' text in order on a page that runs the other way.

WeasyPrint ignores <bdi>, dir="auto" and unicode-bidi, so each direction is spelled out.
"""

import re
import unicodedata

from markupsafe import Markup, escape

LEFT_TO_RIGHT = "\N{LEFT-TO-RIGHT MARK}"
ARABIC_INDIC_NUMBER = re.compile(r"[٠-٩]+(?:[.,٫/][٠-٩]+)?")
# A signed number, or a range such as 2019-2024. A dash that follows a word is no minus.
SIGNED = re.compile(r"((?<!\w)(?:[−+-]\d+(?:[.,٫/]\d+)?|\d+[–-]\d+))")
STRONG = {"L": "ltr", "R": "rtl", "AL": "rtl"}


def direction_of(text: str) -> str:
    """That of its first letter. An id of digits and dashes runs from the left."""
    kinds = map(unicodedata.bidirectional, text)
    return next((STRONG[kind] for kind in kinds if kind in STRONG), "ltr")


def running(direction: str, html: str) -> Markup:
    return Markup('<span dir="{}">{}</span>').format(direction, html)


def anchored(text: str) -> str:
    """Arabic-Indic digits count as right-to-left, and would swap the operands between them."""
    return ARABIC_INDIC_NUMBER.sub(rf"{LEFT_TO_RIGHT}\g<0>{LEFT_TO_RIGHT}", text)


def in_order(text: str, direction: str) -> Markup:
    """Prose of this direction, with each minus to the left of its digits."""
    if direction == "ltr":
        return escape(anchored(text))
    pieces = enumerate(SIGNED.split(text))
    return Markup("").join(unbroken(anchored(piece)) if k % 2 else piece for k, piece in pieces)


def unbroken(html: str) -> Markup:
    return Markup('<span class="math" dir="ltr">{}</span>').format(html)


def own_text(text: str, around: str) -> Markup:
    """A user's text, which runs its own way whatever is around it."""
    direction = direction_of(text)
    html = in_order(text, direction) if direction == "rtl" else escape(text)
    return html if direction == around or not text else running(direction, html)
