"""Finds writing that is struck through. The recogniser reads through a strike all too well."""

import numpy as np

from grader.paper.handwriting import strokes
from grader.paper.handwriting.blots import Blot
from grader.paper.handwriting.layout import Layout

SLOPES = np.linspace(-1, 1, 41)
# In heights of a digit. No digit has so wide a straight stroke.
LONGEST_RUN = 1.3
# The most that a plain digit has: length of the pen's path in heights, loose ends, and loops.
PLAIN = {digit: (9, 9, 9) for digit in "0123456789"}


def is_struck(layout: Layout) -> bool:
    return any(
        strokes.longest_run(glyph.mask, SLOPES) > LONGEST_RUN * glyph.height
        for glyph in layout.glyphs
        if glyph.width > LONGEST_RUN * glyph.height
    )


def is_overwritten(glyph: Blot, digits: str) -> bool:
    return False
