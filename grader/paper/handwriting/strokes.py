"""Measures the pen's path in a blot: its ends, its loops and its straight runs."""

import cv2
import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
# A pixel's eight neighbours as the bits of one byte, clockwise from the one above it.
BITS = np.array([[128, 1, 2], [64, 0, 4], [32, 16, 8]], np.float32)
_AROUND = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(bool)
_BRANCHES = (~_AROUND & np.roll(_AROUND, -1, axis=1)).sum(axis=1)


def skeleton(mask: Mask) -> Mask:
    """Strokes thinned to one pixel, by Guo and Hall's method."""
    thin, area = mask.copy(), 0
    while area != (area := int(thin.sum())):
        for removable in _REMOVABLE:
            thin &= ~removable[_neighbours(thin)]
    return thin


def loose_ends(thin: Mask, shortest: int) -> int:
    """Ends of strokes, but for spurs under `shortest` pixels."""
    thin = thin.copy()
    for _ in range(shortest):
        thin &= _BRANCHES[_neighbours(thin)] != 1
    return int((thin & (_BRANCHES[_neighbours(thin)] == 1)).sum())


def loops(mask: Mask) -> int:
    count, _, boxes, _ = cv2.connectedComponentsWithStats(
        (~np.pad(mask, 1)).astype(np.uint8), connectivity=4
    )
    return int((boxes[2:count, cv2.CC_STAT_AREA] > 3).sum())


def longest_run(mask: Mask, slopes: NDArray[np.float64]) -> float:
    """The length of the longest straight stroke through the middle. It may waver a little."""
    rows, columns = np.nonzero(cv2.dilate(mask.astype(np.uint8), np.ones((2, 1), np.uint8)))
    height, width = mask.shape
    longest = 0.0
    for slope in slopes:
        # Sheared until that slope is level, and then numbered row by row.
        levels = rows - np.round((columns - width / 2) * slope).astype(int)
        places = np.sort((levels * (width + 1) + columns)[abs(levels / height - 0.5) < 0.25])
        breaks = np.flatnonzero(np.diff(places) != 1)
        across = np.diff(breaks, prepend=-1, append=len(places) - 1).max()
        longest = max(longest, float(across * np.hypot(1, slope)))
    return longest


def _neighbours(mask: Mask) -> NDArray[np.uint8]:
    codes = cv2.filter2D(mask.astype(np.uint8), -1, BITS, borderType=cv2.BORDER_CONSTANT)
    return np.asarray(codes, np.uint8)


def _removable(turn: int) -> Mask:
    n, ne, e, se, s, sw, w, nw = np.roll(_AROUND, turn, axis=1).T
    pieces = np.sum([~n & (ne | e), ~e & (se | s), ~s & (sw | w), ~w & (nw | n)], axis=0)
    pairs = np.minimum(
        np.sum([nw | n, ne | e, se | s, sw | w], axis=0),
        np.sum([n | ne, e | se, s | sw, w | nw], axis=0),
    )
    return np.asarray((pieces == 1) & (pairs >= 2) & (pairs <= 3) & ~((s | sw | ~nw) & w))


_REMOVABLE = _removable(0), _removable(4)
