"""Sorts a box's ink by size and place into digits, a sign and a point.

A recogniser drops and invents small marks, so they are found here, and it only has to agree.
"""

from dataclasses import dataclass, field

import numpy as np

from grader.paper.handwriting.blots import MM, Blot, Contents, joined

SMALLEST_DIGIT = 1.8 * MM
MOST_BLOTS = 40


@dataclass
class Layout:
    height: float  # Of a usual digit.
    glyphs: list[Blot]  # From left to right. Each is one digit, or several that touch.
    signs: list[Blot] = field(default_factory=list)
    points: list[Blot] = field(default_factory=list)
    strays: list[Blot] = field(default_factory=list)

    def level(self, x: float, y: float) -> float:
        """0 at the top of the digits nearest to x, and 1 at their foot."""
        nearest = sorted(self.glyphs, key=lambda glyph: max(glyph.left - x, x - glyph.right))[:2]
        top = sum(glyph.top for glyph in nearest) / len(nearest)
        bottom = sum(glyph.bottom for glyph in nearest) / len(nearest)
        return (y - top) / (bottom - top)

    def before(self, blot: Blot) -> int:
        """How many glyphs stand to the left of it."""
        return sum(_foot(glyph) < blot.x for glyph in self.glyphs)

    def is_sign(self, blot: Blot) -> bool:
        first = self.glyphs[0]
        is_flat = blot.width >= max(1.5 * blot.height, 0.2 * self.height)
        is_ahead = blot.x < first.left and blot.right < first.x
        return is_flat and is_ahead and 0.15 < self.level(blot.x, blot.y) < 0.9

    def is_point(self, blot: Blot) -> bool:
        is_low = 0.66 < self.level(blot.x, blot.y) < 1.4
        is_small = blot.width < 0.5 * self.height and blot.width < 2.5 * blot.height
        return is_low and is_small and self.before(blot) < len(self.glyphs)

    def is_in_line(self, blot: Blot) -> bool:
        return -0.05 < self.level(blot.x, blot.y) < 1.25


def layout_of(contents: Contents) -> Layout | None:
    """None where nothing is as tall as a digit, or there is too much for a number."""
    tallest = max((blot.height for blot in contents.own), default=0)
    if tallest < SMALLEST_DIGIT or len(contents.own) > MOST_BLOTS:
        return None
    height = float(np.median([b.height for b in contents.own if b.height > 0.6 * tallest]))
    tall = [blot for blot in contents.own if blot.height > 0.5 * height]
    commas = [blot for blot in tall if _hangs_low(blot, tall, height)]
    layout = Layout(height, _stacked([blot for blot in tall if blot not in commas]))
    for blot in contents.own:
        if blot in commas or blot not in tall:
            _place(blot, layout)
    # A sign is often written ahead of the frame, and a comma under it.
    for blot in contents.outside:
        if not contents.is_cut_off(blot) and _is_near(blot, layout):
            _place(blot, layout)
    return layout


def _place(blot: Blot, layout: Layout) -> None:
    owner = min(layout.glyphs, key=lambda glyph: _distance(blot, glyph))
    if layout.is_sign(blot):
        layout.signs.append(blot)
    elif layout.is_point(blot):
        layout.points.append(blot)
    elif _is_part(blot, owner, layout):
        layout.glyphs[layout.glyphs.index(owner)] = joined([owner, blot])
    else:
        layout.strays.append(blot)


def _is_part(blot: Blot, glyph: Blot, layout: Layout) -> bool:
    """The bar of a 5, the foot of a 1, or the rest of a stroke where the pen skipped."""
    is_over = glyph.left <= blot.x <= glyph.right
    is_bar = blot.width > 1.5 * blot.height and blot.x > glyph.left and blot.y < glyph.y
    is_close = _distance(blot, glyph) < 0.25 * layout.height
    return is_close and (is_over or is_bar) and blot.width < 1.2 * layout.height


def _is_near(blot: Blot, layout: Layout) -> bool:
    return layout.is_in_line(blot) and blot.x < layout.glyphs[-1].right + layout.height


def _hangs_low(blot: Blot, tall: list[Blot], height: float) -> bool:
    """A comma can be nearly as long as a 1, but it starts low and ends under the line."""
    others = sorted((each for each in tall if each is not blot), key=lambda b: abs(b.x - blot.x))
    if len(others) < 2 or blot.width > 0.5 * height:
        return False
    return all(blot.top > each.y and blot.bottom > each.bottom for each in others[:2])


def _stacked(blots: list[Blot]) -> list[Blot]:
    """Joins the strokes of one digit, such as the two of an open 4."""
    glyphs = blots[:1]
    for blot in blots[1:]:
        last = glyphs[-1]
        shared = min(last.right, blot.right) - max(last.left, blot.left)
        if shared > 0.7 * min(last.width, blot.width):
            glyphs[-1] = joined([last, blot])
        else:
            glyphs.append(blot)
    return glyphs


def _foot(glyph: Blot) -> float:
    """Where its lower half stands, which in slanted writing is not under its middle."""
    return glyph.left + float(np.nonzero(glyph.mask[glyph.height // 2 :])[1].mean())


def _distance(blot: Blot, other: Blot) -> float:
    one, two = (
        np.argwhere(each.mask)[::2] + np.array([each.top, each.left]) for each in (blot, other)
    )
    return float(np.sqrt(((one[:, None] - two[None]) ** 2).sum(axis=2).min()))
