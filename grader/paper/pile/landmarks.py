"""The corner marks and the codes in a picture."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import cv2
import numpy as np
import zxingcpp

from generator.scanning.codes import PageCode, parsed
from grader.paper.pile.pictures import (
    Grey,
    Points,
    corners_of,
    flattened,
    grey,
    mapped,
    pixels,
    shrunk_to,
)
from templates.pdf.marks import CODE, PATTERNS, Size, code_places, mark_places

SEARCH_SIDES = (1500, 2600)  # Pixels: the quick search for marks, and the thorough one.
AROUND_CODE_MM = 12


@dataclass(frozen=True)
class Found:
    text: str
    corners: Points  # Clockwise from its own top left.

    @property
    def code(self) -> PageCode | None:
        return parsed(self.text)


@dataclass(frozen=True)
class Landmarks:
    marks: Sequence[tuple[int, Points]]  # Which corner each is, and where.
    qr_codes: Sequence[Found]

    @property
    def codes(self) -> set[PageCode]:
        return {each.code for each in self.qr_codes if each.code}

    @property
    def shows_two_pages(self) -> bool:
        return len(self.codes) > 1 or len(dict(self.marks)) < len(self.marks)

    def has_code_in_place(self, homography: Points, size: Size) -> bool:
        seen = [each.corners.mean(axis=0) for each in self.qr_codes if each.code]
        on_page = mapped(np.array(seen), np.linalg.pinv(homography).astype(np.float64))
        places = [corners_of(place).mean(axis=0) for place in code_places(size)]
        return any(math.dist(a, b) < pixels(AROUND_CODE_MM) for a in on_page for b in places)

    def homographies(self, size: Size) -> Iterator[Points]:
        """From the page's pixels to the picture's, likeliest first."""
        marks = [(corners_of(mark_places(size)[k]), corners) for k, corners in self.marks]
        codes = [each.corners for each in self.qr_codes if each.code]
        head, foot = map(corners_of, code_places(size))
        if len(marks) == 4 or (len(marks) == 3 and not codes):
            yield from _fitted(marks)
            return
        # The two codes are alike, so the fit has to tell which is which.
        ways = [[*marks, *zip(ends, codes, strict=False)] for ends in ((head, foot), (foot, head))]
        fits = [(_error(way, fit), fit) for way in ways if len(way) > 2 for fit in _fitted(way)]
        yield from (fit for _, fit in sorted(fits, key=lambda each: each[0])[:1])


def landmarks(picture: Grey, sizes: Sequence[Size]) -> Landmarks:
    """`sizes` are those that the page may have."""
    found = Landmarks(_marks(picture), _qr_codes(picture))
    if found.codes or len(found.marks) < 2 or found.shows_two_pages:
        return found
    # A code that is small, blurred or seen at a slant is easier once it is set straight.
    marks = dict(found.marks)
    for size in sizes:
        for fit in _fitted([(corners_of(mark_places(size)[k]), marks[k]) for k in marks]):
            if codes := [each for at in code_places(size) for each in _closely(picture, fit, at)]:
                return Landmarks(found.marks, codes)
    return found


def _fitted(pairs: Sequence[tuple[Points, Points]]) -> Iterator[Points]:
    page, seen = (np.concatenate(side) for side in zip(*pairs, strict=True))
    homography, _ = cv2.findHomography(page, seen)
    if homography is not None:
        yield np.asarray(homography, np.float64)


def _error(pairs: Sequence[tuple[Points, Points]], homography: Points) -> float:
    return float(sum(np.abs(mapped(page, homography) - seen).sum() for page, seen in pairs))


@cache
def _detector() -> Any:
    cells = (np.array([list(map(int, row)) for row in each], np.uint8) for each in PATTERNS)
    patterns = np.concatenate([cv2.aruco.Dictionary.getByteListFromBits(each) for each in cells])
    settings = cv2.aruco.DetectorParameters()
    settings.minMarkerPerimeterRate, settings.maxMarkerPerimeterRate = 0.035, 0.25
    settings.adaptiveThreshWinSizeMin, settings.adaptiveThreshWinSizeMax = 15, 35
    settings.adaptiveThreshWinSizeStep = 20
    settings.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_CONTOUR
    # With no cell forgiven, a letter or a part of a QR code is seldom taken for a mark.
    settings.maxErroneousBitsInBorderRate = 0.1
    settings.perspectiveRemoveIgnoredMarginPerCell = 0.25
    settings.perspectiveRemovePixelPerCell = 8
    return cv2.aruco.ArucoDetector(cv2.aruco.Dictionary(patterns, 4, 0), settings)


def _marks(picture: Grey) -> list[tuple[int, Points]]:
    best: list[tuple[int, Points]] = []
    for side in SEARCH_SIDES:
        small = shrunk_to(picture, side)
        places, numbers, _ = _detector().detectMarkers(small)
        scale = max(picture.shape) / max(small.shape)
        found = [
            (int(number), (place.reshape(4, 2).astype(np.float64) + 0.5) * scale - 0.5)
            for number, place in zip(np.ravel(numbers) if places else (), places, strict=True)
        ]
        best = max(best, found, key=len)
        if len(best) >= 4 or small is picture:
            break
    return best


def _qr_codes(picture: Grey) -> list[Found]:
    found = []
    only: Any = zxingcpp.BarcodeFormat.QRCode
    for each in zxingcpp.read_barcodes(picture, formats=only):
        at = each.position
        corners = (at.top_left, at.top_right, at.bottom_right, at.bottom_left)
        found.append(Found(each.text, np.array([(c.x, c.y) for c in corners], np.float64)))
    return found


def _closely(picture: Grey, homography: Points, place: tuple[float, ...]) -> list[Found]:
    """The code at this place on the page, enlarged and then sharpened more and more."""
    left, top = (pixels(each - AROUND_CODE_MM) for each in place[:2])
    to_picture = homography @ np.array([[0.5, 0, left], [0, 0.5, top], [0, 0, 1]])
    side = 2 * pixels(CODE + 2 * AROUND_CODE_MM)
    flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
    near = cv2.warpPerspective(picture, to_picture, (side, side), flags=flags, borderValue=(255,))
    near = cv2.GaussianBlur(flattened(grey(near), 2 * pixels(1)), (0, 0), 1)
    blurred = cv2.GaussianBlur(near, (0, 0), 6)
    for amount in (0, 1, 2.5, 5):
        sharp = grey(cv2.addWeighted(near, 1 + amount, blurred, -amount, 0))
        if found := [each for each in _qr_codes(sharp) if each.code]:
            return [Found(each.text, mapped(each.corners, to_picture)) for each in found]
    return []
