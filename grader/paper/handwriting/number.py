"""Reads one number, and says whether it can be trusted."""

import re
from collections.abc import Iterator

from grader.paper.boxes import Seen
from grader.paper.handwriting import eastern, strikes
from grader.paper.handwriting.blots import Contents
from grader.paper.handwriting.doubts import doubts_in
from grader.paper.handwriting.layout import layout_of
from grader.paper.handwriting.reading import Reading, reading_of
from grader.paper.handwriting.recogniser import MINUS, POINT, Recogniser

# The mean chance of the digits over both looks at them.
SURE = 0.6
# For a lone digit, or digits that Eastern ones resemble: nothing else vouches for those.
VERY_SURE = 0.88
# The recogniser's chance of a sign or a point: the least that confirms one in the ink, and the
# most that is allowed where the ink has none.
CONFIRMED, GLIMPSED = 0.1, 0.03
# A leading zero, or a leading point, may be what is left of something else.
WELL_FORMED = re.compile(r"-?(0|[1-9]\d*)([.,]\d+)?")


def number_in(contents: Contents, recogniser: Recogniser, expects_eastern: bool) -> Seen:
    layout = layout_of(contents)
    if layout is None:
        return Seen("other")
    reading = reading_of(contents, layout, recogniser)
    if strikes.is_struck(layout):
        return Seen("struck", reading.text)
    if reading.digits and not any(doubts_of(reading, contents, expects_eastern)):
        return Seen("number", reading.text, True)
    if eastern.looks_eastern(reading.whole.text, layout):
        return Seen("eastern")
    if not reading.digits or re.search(r"\d ?[/:+%]|=", reading.whole.text):
        return Seen("other", reading.whole.plain_text)
    return Seen("number", reading.text)


def doubts_of(reading: Reading, contents: Contents, expects_eastern: bool) -> Iterator[str]:
    is_western = eastern.is_plainly_western(reading.digits)
    if expects_eastern and not is_western:
        yield "perhaps Eastern"
    chances = reading.chances(1) if expects_eastern else reading.chances()
    is_vouched_for = len(reading.digits) > 1 and set(reading.digits) & set(eastern.EVIDENCE)
    if sum(chances) / len(chances) < (SURE if is_vouched_for else VERY_SURE):
        yield "unsure"
    if not WELL_FORMED.fullmatch(reading.text) or _has_slash(reading):
        yield "not one number"
    if not _marks_agree(reading):
        yield "sign or point"
    yield from doubts_in(contents, reading.layout)
    if not _digits_fit(reading):
        yield "digit lost or invented"
    elif strikes.is_overwritten(reading.glyphs):
        yield "overwritten"


def _marks_agree(reading: Reading) -> bool:
    """The ink and the recogniser have the same sign, and the same point in the same place."""
    layout, odds = reading.layout, reading.whole.odds
    for marks, column in ((layout.signs, MINUS), (layout.points, POINT)):
        chance = odds[:, column].max()
        if chance < CONFIRMED if marks else chance > GLIMPSED:
            return False
    if reading.point_read is None and len(reading.digits) == len(layout.glyphs):
        return True
    return reading.point_read == reading.point_inked


def _has_slash(reading: Reading) -> bool:
    """A fraction's stroke is read as a 1, but it is longer than its neighbours and leans more."""
    if "/" in reading.whole.text:
        return True
    glyphs = reading.glyphs
    for (left, _), (glyph, digits), (right, _) in zip(glyphs, glyphs[1:], glyphs[2:], strict=False):
        is_long = glyph.height > 1.08 * max(left.height, right.height)
        if digits == "1" and is_long and glyph.lean > (left.lean + right.lean) / 2 + 0.1:
            return True
    return False


def _digits_fit(reading: Reading) -> bool:
    for glyph, digits in reading.glyphs:
        widest = (0.6 + len(digits)) * reading.layout.height
        narrowest = 0.35 * (len(digits) - 1) * reading.layout.height
        if not digits or not narrowest < glyph.width < widest:
            return False
    return True
