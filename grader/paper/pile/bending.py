"""Paper curls, and a scanner's rollers slip, so four corners do not fix the middle of a page.

Patches of the printed page are looked for in the picture, first large and then small, and a
smooth field of shifts is fitted to where they are found.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.paper.pile.issued import IssuedPage
from grader.paper.pile.pictures import (
    Grey,
    Points,
    cut_out,
    grey,
    grown,
    mapped,
    pixels,
    shrunk,
    strokes,
)

MARGIN_MM = 22
SMALL_ENOUGH = 2000  # Pixels. A longer picture is searched at half its size.
GRID = 16  # Pixels between the points at which the field is worked out.
LEAST_LIKENESS = 0.4
# Paper does not stretch. It only looks so, by this share at the most, where it slopes away.
MOST_STRETCH = 0.15


@dataclass(frozen=True)
class Pass:
    """Lengths are in millimetres."""

    coarseness: int
    patch: float
    reach: float  # How far off a patch may be.
    smoothness: float  # The distance over which shifts are alike.
    tolerance: float  # A patch that is further from what the others say is a false match.
    # How like itself a patch may be elsewhere. Half a table's row is out of a short reach.
    most_self_likeness: float


PASSES = (Pass(4, 32, 9, 80, 1.5, 0.8), Pass(4, 24, 3, 50, 1, 0.9), Pass(2, 20, 1.5, 35, 0.6, 0.9))


@dataclass(frozen=True)
class Bend:
    # For each point of a grid over the page, how far off it is.
    shifts: NDArray[np.float64]

    @classmethod
    def found(cls, picture: Grey, issued: IssuedPage, homography: Points) -> Self:
        grid = _grid(issued.picture.shape)
        bend = cls(np.zeros_like(grid))
        small = grey(cv2.pyrDown(picture)) if max(picture.shape) > SMALL_ENOUGH else picture
        scale = 1 if small is picture else 0.5
        for each in PASSES:
            places = scale * mapped(grid + bend.shifts, homography).reshape(grid.shape)
            half = _sampled(small, _enlarged(places, issued.picture.shape, 2))
            seen = shrunk(strokes(half, pixels(0.5)), each.coarseness / 2)
            printed = shrunk(issued.strokes, each.coarseness)
            matches = np.array(list(_matches(_soft(printed), _soft(seen), each))).reshape(-1, 4)
            field = _field(matches[:, :2], matches[:, 2:], grid.reshape(-1, 2), each)
            bend = cls(bend.shifts + field.reshape(grid.shape))
        return bend

    @property
    def is_possible(self) -> bool:
        """Within the margins. A field that slips by a table's row has to squeeze other rows."""
        edge = pixels(MARGIN_MM) // GRID
        within = self.shifts[edge:-edge, edge:-edge]
        slopes = (np.diff(within[..., 1 - axis], axis=axis) / GRID for axis in (0, 1))
        return all(np.abs(each).max() < MOST_STRETCH for each in slopes)


def straightened(
    picture: Grey, shape: tuple[int, ...], homography: Points, bend: Bend
) -> tuple[Grey, Grey]:
    """The picture as the page, and where it has any of the page."""
    grid = _grid(shape)
    places = _enlarged(mapped(grid + bend.shifts, homography).reshape(grid.shape), shape, 1)
    in_view = cv2.inRange(places, np.full(2, -1.0), np.array(picture.shape[::-1], float))
    return _sampled(picture, places), grey(in_view)


def _enlarged(places: Points, shape: tuple[int, ...], coarseness: int) -> Any:
    """The grid has a spare point all round, because enlarging is wrong outside the outermost."""
    step, rows, columns = (each // coarseness for each in (GRID, *shape))
    fine = cv2.resize(places.astype(np.float32), None, fx=step, fy=step)
    return fine[step:, step:][:rows, :columns]


def _sampled(picture: Grey, places: Any) -> Grey:
    nothing: Any = None
    return grey(
        cv2.remap(picture, places, nothing, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    )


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
            peak = _peak(_likeness(cut_out(seen, window), patch))
            around = cut_out(printed, grown(window, reach, reach))
            if peak and _is_unique(patch, around, how):
                mass = cv2.moments(patch)
                x, y = left + mass["m10"] / mass["m00"], top + mass["m01"] / mass["m00"]
                scale = how.coarseness
                yield x * scale, y * scale, (peak[0] - reach) * scale, (peak[1] - reach) * scale


def _starts(length: int, side: int) -> list[int]:
    return list(map(int, np.linspace(0, length - side, round(1.4 * length / side))))


def _likeness(window: Grey, patch: Grey) -> NDArray[np.float32]:
    return np.asarray(cv2.matchTemplate(window, patch, cv2.TM_CCOEFF_NORMED), np.float32)


def _is_unique(patch: Grey, around: Grey, how: Pass) -> bool:
    """Judged on the printed page. In a scan, handwriting makes one row of a table fit best."""
    likeness, apart = _likeness(around, patch), pixels(max(1.5, how.reach / 3)) // how.coarseness
    itself = np.s_[len(likeness) // 2 - apart : len(likeness) // 2 + apart + 1]
    likeness[itself, itself] = 0
    return bool(likeness.max() < how.most_self_likeness)


def _peak(likeness: NDArray[np.float32]) -> tuple[float, float] | None:
    _, best, _, (x, y) = cv2.minMaxLoc(likeness)
    if best < LEAST_LIKENESS or not (0 < x < len(likeness) - 1 and 0 < y < len(likeness) - 1):
        return None
    return x + _vertex(likeness[y, x - 1 : x + 2]), y + _vertex(likeness[y - 1 : y + 2, x])


def _vertex(three: NDArray[np.float32]) -> float:
    before, at, after = map(float, three)
    return (after - before) / (2 * (2 * at - before - after) + 1e-9)


def _field(places: Points, shifts: Points, wanted: Points, how: Pass) -> Points:
    """Kriging. The match that the others predict worst is dropped, until they all agree."""

    def alike(these: Points, those: Points) -> NDArray[np.float32]:
        a, b = (
            np.float32(1 / pixels(how.smoothness)) * p.astype(np.float32) for p in (these, those)
        )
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
