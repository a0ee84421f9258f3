"""Finds the connected pieces of ink in a box, and tells them from dust and from a neighbour's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.paper.boxes import MARGIN_MM, PIXELS_PER_MM, BoxPicture

MM = PIXELS_PER_MM
MARGIN = round(MARGIN_MM * MM)
# Grey levels below the paper. Under FAINTEST is grain, and under CLEAR may be show-through. Still,
# a box with a stroke over PALE is not called blank.
FAINTEST, PALE, CLEAR = 16, 23, 36
DARKEST_PAPER = 225  # Or a box that is all ink would pass for an empty one.
FAINT_SHARE = 0.33  # Of the darkest stroke.
DUST_AREA = 0.11 * MM**2


@dataclass(frozen=True, eq=False)
class Blot:
    left: int
    top: int
    mask: NDArray[np.bool_]
    strength: float  # Its darkest grey level, below the paper's.

    @property
    def height(self) -> int:
        return int(self.mask.shape[0])

    @property
    def width(self) -> int:
        return int(self.mask.shape[1])

    @property
    def right(self) -> int:
        return self.left + self.width

    @property
    def bottom(self) -> int:
        return self.top + self.height

    @property
    def x(self) -> float:
        return self.left + self.width / 2

    @property
    def y(self) -> float:
        return self.top + self.height / 2

    @property
    def area(self) -> int:
        return int(self.mask.sum())

    @property
    def lean(self) -> float:
        """To the right, in pixels for each pixel up."""
        moments = cv2.moments(self.mask.astype(np.uint8))
        return -moments["mu11"] / max(moments["mu02"], 1)

    @property
    def place(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)


@dataclass(frozen=True)
class Contents:
    dark: NDArray[np.float32]  # Grey levels below the paper.
    own: list[Blot]  # Clear ink that reaches into the frame, from left to right.
    outside: list[Blot]  # Clear ink that lies in the margin.
    traces: list[Blot]  # Faint or tiny: dust or show-through, but perhaps a point or a sign.

    @property
    def is_blank(self) -> bool:
        """No ink in the frame, and none beside it that is not a neighbour's."""
        return not self.own and not any(
            blot.area > 4 * DUST_AREA and blot.strength > PALE and not self.is_cut_off(blot)
            for blot in self.outside + self.traces
        )

    @property
    def is_spotless(self) -> bool:
        """Blank, and with nothing so much as a faint stroke."""
        return self.is_blank and all(blot.area < 4 * DUST_AREA for blot in self.traces)

    def is_cut_off(self, blot: Blot) -> bool:
        """It runs off the picture, so not all of it is seen."""
        height, width = self.dark.shape
        return min(blot.left, blot.top, width - blot.right, height - blot.bottom) <= 0


def contents_of(picture: BoxPicture) -> Contents:
    grey = cv2.GaussianBlur(picture.ink.astype(np.float32), (0, 0), 0.6)
    lower, paper, upper = np.percentile(grey[::2, ::2], (60, 75, 90))
    dark = np.asarray(max(paper, DARKEST_PAPER) - grey, np.float32).clip(0)
    # Each stroke is cut at a share of its own darkness, so a faint one stands beside a dark one.
    nearby = cv2.dilate(dark, np.ones((5, 5), np.uint8))
    grain = np.clip(4 * (upper - lower), FAINTEST, CLEAR)
    blots = _blots((dark > grain) & (dark > 0.45 * nearby), dark)
    inside = np.zeros(dark.shape, bool)
    inside[MARGIN:-MARGIN, MARGIN:-MARGIN] = True
    within = {blot: inside[blot.place][blot.mask].mean() for blot in blots}
    pen = max((b.strength for b in blots if within[b] and b.area > 4 * DUST_AREA), default=0)
    contents = Contents(dark, [], [], [])
    for blot in sorted(blots, key=lambda blot: blot.x):
        if blot.area < DUST_AREA or blot.strength < max(CLEAR, FAINT_SHARE * pen):
            contents.traces.append(blot)
        elif within[blot] > (0.25 if contents.is_cut_off(blot) else 0):
            contents.own.append(blot)
        else:
            contents.outside.append(blot)
    return contents


def cores_of(blot: Blot, contents: Contents) -> list[Blot]:
    """The pieces that it falls into when its paler parts are left out."""
    dark = contents.dark[blot.place]
    cores = _blots(blot.mask & (dark > 0.78 * cv2.dilate(dark, np.ones((7, 7), np.uint8))), dark)
    return [
        replace(core, left=core.left + blot.left, top=core.top + blot.top)
        for core in cores
        if core.strength > 0.7 * blot.strength
    ]


def joined(blots: Sequence[Blot]) -> Blot:
    left, top = min(blot.left for blot in blots), min(blot.top for blot in blots)
    right, bottom = max(blot.right for blot in blots), max(blot.bottom for blot in blots)
    mask = np.zeros((bottom - top, right - left), bool)
    for blot in blots:
        mask[blot.top - top :, blot.left - left :][: blot.height, : blot.width] |= blot.mask
    return Blot(left, top, mask, max(blot.strength for blot in blots))


def _blots(mask: NDArray[np.bool_], dark: NDArray[np.float32]) -> list[Blot]:
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8))
    blots = []
    for label, (left, top, width, height, area) in enumerate(boxes.tolist()):
        if label and area > 2:
            place = slice(top, top + height), slice(left, left + width)
            own = labels[place] == label
            blots.append(Blot(left, top, own, float(dark[place][own].max())))
    return blots
