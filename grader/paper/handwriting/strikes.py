"""Finds writing that is struck through. The recogniser reads through a strike all too well."""

import numpy as np

from grader.paper.handwriting import strokes
from grader.paper.handwriting.blots import Blot
from grader.paper.handwriting.layout import Layout

SLOPES = np.linspace(-0.9, 0.9, 37)
# In the glyph's heights. No digit has so long a straight stroke through its middle.
LONGEST_RUN = 1.4
# The loose ends and loops of a plain digit, at most. A stroke across it adds two or more.
PLAIN = dict(zip("0123456789", (2, 4, 3, 3, 4, 3, 3, 4, 3, 3), strict=True))


def is_struck(layout: Layout) -> bool:
    """By a line longer than any digit's own."""
    return any(
        strokes.longest_run(glyph.mask, SLOPES) > LONGEST_RUN * glyph.height
        for glyph in layout.glyphs
        if glyph.width > 1.25 * glyph.height
    )


def is_overwritten(glyphs: list[tuple[Blot, str]]) -> bool:
    """A glyph has more strokes than the digits read in it: a short strike, or a scribble."""
    if len(glyphs) == 1:
        glyph, digits = glyphs[0]
        # A strike joins a whole number into one blot, so that gets no benefit of the doubt.
        is_wide = digits in "47" and glyph.width > 1.05 * glyph.height
        return len(digits) > 1 or is_wide or _features(glyph, 2) > PLAIN[digits]
    return any(_is_crowded(glyph, digits, at == 0) for at, (glyph, digits) in enumerate(glyphs))


def _is_crowded(glyph: Blot, digits: str, is_first: bool) -> bool:
    """One glyph among several. The first may be a false start, with its correction after it."""
    if len(digits) > 3:
        return True
    if len(digits) > 1 and strokes.longest_run(glyph.mask, SLOPES) > 0.85 * glyph.width:
        return True
    most = sum(PLAIN[digit] for digit in digits)
    # These are often written in several strokes, or left open.
    if not is_first or set(digits) & set("0147"):
        return _features(glyph, 3) > most + 1
    return _features(glyph, 2) > most


def _features(glyph: Blot, spur: int) -> int:
    return strokes.loose_ends(strokes.skeleton(glyph.mask), spur) + strokes.loops(glyph.mask)
