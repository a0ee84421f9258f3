"""One box's handwriting, without what was printed and without its neighbours' ink."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.paper.boxes import MARGIN_MM, BoxPicture
from grader.paper.pile.issued import IssuedPage
from grader.paper.pile.model import Place
from grader.paper.pile.pictures import (
    FAINTEST,
    Grey,
    cut_out,
    grey,
    grown,
    moved,
    pixels,
    shrunk,
    square,
)
from grader.paper.pile.registering import Registered
from grader.paper.pile.twins import INK_SCALE

Mask = NDArray[np.bool_]
# How far from a box a correction is looked for.
BESIDE_MM, ABOVE_MM = 22, 6
# Square millimetres of ink. A small digit has about 2.
NOTABLE, INTRUDING = 1.2, 0.3
OVERHANG_MM, EDGE_MM = 1.2, 4
PRINT = 60  # Anything lighter is shading, which can be written on.
WIDEST_LINE = 13  # Pixels, with its blur.


@dataclass(frozen=True)
class Cutting:
    picture: BoxPicture
    has_ink_beside: bool


def cut(frame: Place, shift: tuple[int, int], page: Registered, issued: IssuedPage) -> Cutting:
    across, down, margin = pixels(BESIDE_MM), pixels(ABOVE_MM), pixels(MARGIN_MM)
    window = grown(frame, across, down)
    printed = 255 - cut_out(issued.picture, window, 255)
    inside = np.zeros(printed.shape, bool)
    inside[down:-down, across:-across] = True
    ink = _without_print(255 - cut_out(page.picture, moved(window, shift), 255), printed, inside)
    # Further out the page is aligned less exactly, and a sliver of print would pass for ink.
    unprinted = cv2.dilate(printed, square(pixels(1.2))) < 20
    # Nor is the paper's edge, a shadow or a punched hole.
    across_page = np.arange(window[0], window[2])
    on_paper = np.minimum(across_page, issued.picture.shape[1] - across_page) > pixels(EDGE_MM)
    by_pen = unprinted & on_paper & (cut_out(page.strokes, moved(window, shift)) > FAINTEST)
    others, beside = _others(ink, inside, cut_out(issued.cells, window) & ~inside, by_pen)
    ink[others] = 0
    own = ink[down - margin : margin - down, across - margin : margin - across]
    return Cutting(BoxPicture(grey(255 - own)), beside > NOTABLE * pixels(1) ** 2)


def handwriting(page: Registered, issued: IssuedPage) -> Mask:
    """Of the whole page, and small. It tells two papers apart."""
    seen, printed = (shrunk(each, INK_SCALE) for each in (page.picture, issued.picture))
    return np.asarray((seen < 255 - FAINTEST) & (cv2.erode(printed, square(5)) > 255 - PRINT))


def _without_print(seen: Grey, printed: Grey, inside: Mask) -> Grey:
    """All three are darkness. A stroke that crosses a printed line is joined up again."""
    lines = grey((printed > PRINT) | ((printed > 10) & ~inside))
    covered = cv2.dilate(lines, square(5)) > 0
    # A camera smears print over more than that.
    halo = cv2.GaussianBlur(cv2.dilate(printed, square(3)), (0, 0), 2)
    ink = grey(cv2.subtract(seen, halo))
    ink[covered] = 0
    upright = np.ones((WIDEST_LINE, 1), np.uint8)
    down, across = (cv2.morphologyEx(ink, cv2.MORPH_CLOSE, each) for each in (upright, upright.T))
    near = cv2.dilate(lines, square(9)) > 0
    return grey(np.where(near, np.minimum(seen, np.maximum(down, across)), ink))


def _others(ink: Grey, inside: Mask, in_cells: Mask, by_pen: Mask) -> tuple[Mask, int]:
    """The ink of neighbouring cells, and how many pixels of ink are nobody's."""
    dark = cv2.blur(ink, (2, 2)) > FAINTEST
    count, numbered = cv2.connectedComponents(cv2.dilate(grey(dark), square(3)))
    labels = np.asarray(numbered, np.int32)

    def sizes(where: Mask) -> NDArray[np.intp]:
        return np.bincount(labels[dark & where], minlength=count)

    own, neighbours, free = sizes(inside), sizes(in_cells), sizes(~inside & ~in_cells & by_pen)
    whole = sizes(dark)
    # A neighbour's stroke that reaches well into the box stays, and the reader will doubt it.
    deep = sizes(cv2.erode(grey(inside), square(2 * pixels(OVERHANG_MM))) > 0)
    is_neighbours = (3 * neighbours > 2 * whole) & (deep < INTRUDING * pixels(1) ** 2)
    is_stray = ~is_neighbours & (4 * own < whole) & (whole > pixels(0.6) ** 2)
    # Of the box's own strokes, the reader sees only what is within its margin.
    seen_by_reader = cv2.dilate(grey(inside), square(2 * pixels(MARGIN_MM))) > 0
    unseen = sizes(~seen_by_reader & by_pen)[~is_neighbours & ~is_stray & (own > 0)].sum()
    others = cv2.dilate(grey(is_neighbours[labels]), square(3)) > 0
    return others, int(free[is_stray].sum() + unseen)
