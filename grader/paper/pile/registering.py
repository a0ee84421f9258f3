"""Laying a picture over the page that was printed, and checking that it is that page."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

import cv2
import numpy as np

from grader.paper.pile.bending import Bend, straightened
from grader.paper.pile.issued import IssuedPage
from grader.paper.pile.pictures import (
    Grey,
    Points,
    corners_of,
    flattened,
    grey,
    mapped,
    pixels,
    shrunk,
    shrunk_to,
    square,
    strokes,
)
from templates.pdf.marks import CODE, CODE_FROM_END, MARK, MARK_FROM_SIDE

# The share of the print that has to be in its place: where a code says which page this is, and
# where only its looks do.
WITH_CODE, WITHOUT_CODE = 0.7, 0.9
WELL = 0.92
BLACK = 175  # A black and white scan loses what is printed in grey.
LEAST_IN_VIEW = 0.5
FEATURE_SIDE, MOST_FEATURES, FEWEST_MATCHES = 1400, 4000, 25


@dataclass(frozen=True)
class Registered:
    picture: Grey  # Upright and flat, with white paper, and as large as the issued page's.
    strokes: Grey
    in_view: Grey  # 0 where the page was outside the picture.

    @classmethod
    def as_stored(cls, picture: Grey) -> Self:
        return cls(picture, strokes(picture), np.ones_like(picture))


def registered(
    picture: Grey, issued: IssuedPage, homographies: Iterable[Points], least: float
) -> Registered | None:
    """By the first homography that fits well, or else by the best that fits well enough."""
    best = None
    for homography in filter(lambda each: _is_plausible(each, issued), homographies):
        bend = Bend.found(picture, issued, homography)
        if not bend.is_possible:
            continue
        upright, in_view = straightened(picture, issued.picture.shape, homography, bend)
        flat = flattened(upright)
        flat[in_view == 0] = 255
        page = Registered(flat, strokes(flat), in_view)
        if (share := print_found(issued.strokes, page.strokes, in_view)) >= least:
            best, least = page, share
        if share >= WELL:
            break
    return best


def print_found(printed: Grey, seen: Grey, in_view: Grey) -> float:
    """The share of the printed strokes that have a stroke within a third of a millimetre."""
    wanted = printed[::2, ::2] > BLACK
    # The marks are on every page alike, and a page may have lost them.
    body = np.zeros_like(wanted)
    down, across = (
        pixels(each) // 2 for each in (CODE_FROM_END + CODE + 1, MARK_FROM_SIDE + MARK + 1)
    )
    body[down:-down, across:-across] = True
    wanted &= body
    visible = wanted & (in_view[::2, ::2] > 0)
    if visible.sum() <= LEAST_IN_VIEW * wanted.sum():
        return 0
    near = cv2.dilate(seen, square(5))[::2, ::2] > 30
    # On a picture that is strokes all over, everything would be found.
    return float(near[visible].mean()) if near[~wanted].mean() < 0.5 else 0


def by_features(picture: Grey, issued: IssuedPage) -> Iterator[Points]:
    """For a page with too few marks. It can be far out, so it needs the strict check."""
    sift = cv2.SIFT.create(MOST_FEATURES)
    smalls = shrunk(issued.picture, 2), shrunk_to(picture, FEATURE_SIDE)
    (ours, our_looks), (theirs, their_looks) = (
        sift.detectAndCompute(flattened(small, 4), None) for small in smalls
    )
    if min(len(ours), len(theirs)) < FEWEST_MATCHES:
        return
    pairs = cv2.BFMatcher().knnMatch(our_looks, their_looks, k=2)
    matches = [best for best, second in pairs if best.distance < 0.75 * second.distance]
    if len(matches) < FEWEST_MATCHES:
        return
    scale = max(picture.shape) / max(smalls[1].shape)
    page = (np.array([ours[each.queryIdx].pt for each in matches]) + 0.5) * 2 - 0.5
    seen = (np.array([theirs[each.trainIdx].pt for each in matches]) + 0.5) * scale - 0.5
    homography, agreeing = cv2.findHomography(page, seen, cv2.RANSAC, 8 * scale)
    if homography is not None and grey(agreeing).sum() >= FEWEST_MATCHES:
        yield np.asarray(homography, np.float64)


def _is_plausible(homography: Points, issued: IssuedPage) -> bool:
    """Not mirrored, folded or shrunk to a stamp."""
    outline = mapped(corners_of((0, 0, *issued.size)), homography).astype(np.float32)
    return bool(cv2.isContourConvex(outline) and 300**2 < cv2.contourArea(outline, True) < 10**8)
