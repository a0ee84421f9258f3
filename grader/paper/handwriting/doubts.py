"""Reasons in the ink itself not to trust a reading, however sure the recogniser is."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from grader.paper.handwriting.blots import DUST_AREA, MARGIN, Blot, Contents, cores_of, joined
from grader.paper.handwriting.layout import Layout

LEGIBLE = 48  # Grey levels below the paper. A light pencil reaches about 60.


def doubts_in(contents: Contents, layout: Layout) -> Iterator[str]:
    if layout.strays or len(layout.points) > 1 or len(layout.signs) > 1:
        yield "other marks"
    if any(contents.is_cut_off(blot) for blot in contents.own):
        yield "runs off the picture"
    if _has_ink_beside(contents, layout):
        yield "ink in the margin"
    if max(glyph.strength for glyph in layout.glyphs) < LEGIBLE:
        yield "rubbed out, or showing through"
    if _has_gap(layout):
        yield "gap"
    if _has_faint_strike(contents, layout):
        yield "faint strike"
    if _is_uneven(layout):
        yield "uneven"
    yield from _doubts_of_marks(contents, layout)


def _doubts_of_marks(contents: Contents, layout: Layout) -> Iterator[str]:
    if any(_may_matter(trace, layout) for trace in contents.traces):
        yield "faint ink"
    if any(_is_weak(mark, layout) for mark in layout.points + layout.signs):
        yield "weak mark"
    if not layout.signs and _starts_with_bar(layout):
        yield "joined sign"
    if not layout.points and _has_joined_point(contents, layout):
        yield "joined point"


def _has_ink_beside(contents: Contents, layout: Layout) -> bool:
    """A correction, or more of this number. A neighbour's ink comes in from the picture's edge."""
    left, right = layout.glyphs[0].left, layout.glyphs[-1].right
    for blot in contents.outside:
        if contents.is_cut_off(blot):
            gap = max(left - blot.right, blot.left - right)
            if layout.is_in_line(blot) and gap < 0.7 * layout.height:
                return True
        elif blot in layout.signs or (blot.area > 4 * DUST_AREA and blot not in layout.points):
            return True
    width = contents.dark.shape[1]
    return any(not MARGIN < glyph.x < width - MARGIN for glyph in layout.glyphs)


def _may_matter(trace: Blot, layout: Layout) -> bool:
    """It stands where a point, a sign, a strike or one more digit would."""
    first, last = layout.glyphs[0], layout.glyphs[-1]
    reach = max(first.left - trace.right, trace.left - last.right)
    if reach > layout.height or not layout.is_in_line(trace):
        return False
    if max(trace.height, trace.width / 2) > 0.5 * layout.height:
        return trace.strength > 0.2 * first.strength or (not layout.signs and trace.x < first.left)
    if not layout.signs and trace.x < first.left and trace.width > max(3, trace.height):
        return True
    is_between = 0 < layout.before(trace) < len(layout.glyphs)
    return not layout.points and is_between and layout.is_point(trace)


def _has_faint_strike(contents: Contents, layout: Layout) -> bool:
    """Pencil through ink shows only in pieces, between the darker strokes."""
    ink = joined(layout.glyphs)
    pieces = [
        trace.width
        for trace in contents.traces
        if trace.strength > 0.17 * ink.strength
        and 0.1 < layout.level(trace.x, trace.y) < 0.9
        and max(ink.left - trace.right, trace.left - ink.right) < 0.2 * layout.height
    ]
    return len(pieces) > 1 and sum(pieces) > 0.4 * layout.height


def _is_weak(mark: Blot, layout: Layout) -> bool:
    """Dust that fell where a point or a sign would stand, or a rule's end."""
    pen = np.median([glyph.strength for glyph in layout.glyphs])
    is_far = layout.glyphs[0].left - mark.right > 1.2 * layout.height
    return bool(mark.strength < 0.45 * pen or is_far or mark.width > 1.6 * layout.height)


def _starts_with_bar(layout: Layout) -> bool:
    """A minus that runs into the first digit: a thin level stroke, out in front at mid-height."""
    first = layout.glyphs[0]
    rows, columns = np.nonzero(first.mask[:, : round(0.3 * layout.height)])
    top, bottom = rows.min() / first.height, rows.max() / first.height
    if top < 0.22 or bottom > 0.8 or bottom - top > 0.2:
        return False
    # The upstroke of a 1 stands there too, but it climbs.
    return bool(abs(np.polyfit(columns, rows, 1)[0]) < 0.2)


def _has_joined_point(contents: Contents, layout: Layout) -> bool:
    """A point that blur has joined to a digit. Their darkest parts still stand apart."""
    for glyph in layout.glyphs:
        for core in cores_of(glyph, contents):
            is_dot = max(core.width, core.height) < 0.25 * layout.height
            is_at_side = min(core.left - glyph.left, glyph.right - core.right) <= 2
            if is_dot and is_at_side and layout.is_point(core) and layout.before(core):
                return True
    return False


def _has_gap(layout: Layout) -> bool:
    """Two numbers, or the room of a point that did not come out."""
    marked = {layout.before(point) - 1 for point in layout.points}
    gaps = [(two.left - one.right) / layout.height for one, two in pairwise(layout.glyphs)]
    if any(gaps[at] > 1.6 for at in marked if at >= 0):
        return True
    plain = sorted(gap for at, gap in enumerate(gaps) if at not in marked)
    usual = float(np.median(plain[:-1])) if len(plain) > 1 else 0.3
    return bool(plain) and plain[-1] > min(0.9, max(0.5, usual + 0.42))


def _is_uneven(layout: Layout) -> bool:
    """Not on one line: a power, a fraction, or a correction above."""
    for one, two in pairwise(layout.glyphs):
        shared = min(one.bottom, two.bottom) - max(one.top, two.top)
        if shared < 0.6 * min(one.height, two.height) or two.bottom < one.y + 0.1 * one.height:
            return True
    return joined(layout.glyphs).height > 1.9 * layout.height
