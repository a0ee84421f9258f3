"""Paper curls, and a scanner's rollers slip, so four corners do not fix the middle of a page.

Patches of the printed page are looked for in the picture, first large and then small, and a
smooth field of shifts is fitted to where they are found.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.paper.pile.issued import IssuedPage
from grader.paper.pile.pictures import Grey, Points, cut_out, grey, mapped, pixels, shrunk, strokes

GRID = 16  # Pixels between the points at which the field is worked out.
LEAST_LIKENESS = 0.4


@dataclass(frozen=True)
class Pass:
    """All but `coarseness` are in millimetres."""

    coarseness: int
    patch: float
    reach: float  # How far off a patch may be.
    smoothness: float  # The distance over which shifts are alike.
    tolerance: float  # A patch that is further from what the others say is a false match.


PASSES = (Pass(4, 32, 9, 70, 2), Pass(2, 20, 2.5, 35, 0.7))


@dataclass(frozen=True)
class Bend:
    # For each point of a grid over the page, how far off it is.
    shifts: NDArray[np.float64]

    @classmethod
    def found(cls, picture: Grey, issued: IssuedPage, homography: Points) -> Self:
        shape = issued.picture.shape
        grid = _grid(shape)
        bend = cls(np.zeros_like(grid))
        for each in PASSES:
            upright, _ = straightened(picture, shape, homography, bend)
            seen = shrunk(strokes(shrunk(upright, 2), pixels(0.5)), each.coarseness / 2)
            printed = shrunk(issued.strokes, each.coarseness)
            matches = np.array(list(_matches(_soft(printed), _soft(seen), each))).reshape(-1, 4)
            field = _field(matches[:, :2], matches[:, 2:], grid.reshape(-1, 2), each)
            bend = cls(bend.shifts + field.reshape(grid.shape))
        return bend


def straightened(
    picture: Grey, shape: tuple[int, ...], homography: Points, bend: Bend
) -> tuple[Grey, Grey]:
    """The picture as the page, and where it has any of the page."""
    grid = _grid(shape)
    coarse = mapped(grid + bend.shifts, homography).reshape(grid.shape).astype(np.float32)
    # The grid has a spare point all round, because enlarging is wrong outside the outermost.
    fine = cv2.resize(coarse, None, fx=GRID, fy=GRID)[GRID:, GRID:][: shape[0], : shape[1]]
    upright = cv2.remap(picture, fine, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)  # type: ignore[call-overload]
    return grey(upright), grey(cv2.inRange(fine, np.zeros(2) - 1, np.array(picture.shape[::-1], float)))


def _grid(shape: tuple[int, ...]) -> NDArray[np.float64]:
    down, across = ((np.arange(-1, side // GRID + 2) + 0.5) * GRID - 0.5 for side in shape)
    return np.stack(np.meshgrid(across, down), axis=-1)


def _soft(picture: Grey) -> Grey:
    return grey(cv2.GaussianBlur(picture, (0, 0), 0.9))


def _matches(printed: Grey, seen: Grey, how: Pass) -> Iterator[tuple[float, float, float, float]]:
    """The middle of each patch's print, and its shift, in the page's pixels."""
    side, reach = (pixels(each) // how.coarseness for each in (how.patch, how.reach))
    for top in _starts(printed.shape[0], side):
        for left in _starts(printed.shape[1], side):
            patch = printed[top : top + side, left : left + side]
            if patch.std() < 3:
                continue
            window = (left - reach, top - reach, left + side + reach, top + side + reach)
            likeness = cv2.matchTemplate(cut_out(seen, window), patch, cv2.TM_CCOEFF_NORMED)
            if peak := _only_peak(np.asarray(likeness, np.float32), pixels(1.2) // how.coarseness):
                mass = cv2.moments(patch)
                x, y = left + mass["m10"] / mass["m00"], top + mass["m01"] / mass["m00"]
                scale = how.coarseness
                yield x * scale, y * scale, (peak[0] - reach) * scale, (peak[1] - reach) * scale


def _starts(length: int, side: int) -> list[int]:
    return np.linspace(0, length - side, round(1.4 * length / side)).astype(int).tolist()  # type: ignore[no-any-return]


def _only_peak(likeness: NDArray[np.float32], apart: int) -> tuple[float, float] | None:
    """None where a patch fits in several places, as a plain line or the rows of a table do."""
    _, best, _, (x, y) = cv2.minMaxLoc(likeness)
    if best < LEAST_LIKENESS or not (0 < x < len(likeness) - 1 and 0 < y < len(likeness) - 1):
        return None
    across, down = likeness[y, x - 1 : x + 2].copy(), likeness[y - 1 : y + 2, x].copy()
    likeness[max(0, y - apart) : y + apart + 1, max(0, x - apart) : x + apart + 1] = 0
    return None if likeness.max() > 0.93 * best else (x + _vertex(across), y + _vertex(down))


def _vertex(three: NDArray[np.float32]) -> float:
    before, at, after = map(float, three)
    return (after - before) / (2 * (2 * at - before - after) + 1e-9)


def _field(places: Points, shifts: Points, wanted: Points, how: Pass) -> Points:
    """Kriging. The match that the others predict worst is dropped, until they all agree."""

    def alike(these: Points, those: Points) -> NDArray[np.float32]:
        a, b = (np.float32(1 / pixels(how.smoothness)) * p.astype(np.float32) for p in (these, those))
        squares = (a**2).sum(axis=1)[:, None] + (b**2).sum(axis=1) - 2 * a @ b.T
        return np.asarray(np.exp(-squares / 2))

    while len(places) > 2:
        inverse = np.linalg.inv(alike(places, places) + 0.01 * np.eye(len(places)))
        weights = inverse @ shifts
        # How far off each is from what the others say, less so where they are far away.
        surprise = np.hypot(*weights.T) / np.sqrt(np.diag(inverse)) * 0.15
        if surprise.max() < pixels(how.tolerance):
            return np.asarray(alike(wanted, places) @ weights)
        places, shifts = (np.delete(each, surprise.argmax(), axis=0) for each in (places, shifts))
    return np.zeros_like(wanted)
