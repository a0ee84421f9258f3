"""Small steps on grey pictures, which the others share."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.paper.boxes import PIXELS_PER_MM
from grader.paper.pile.model import Place

Grey = NDArray[np.uint8]
Points = NDArray[np.float64]  # A row for each: across, then down.
# The width of the widest ink, such as a box that is blacked out. Anything wider is a shadow.
WIDEST_INK_MM = 13
WIDEST_LINE_MM = 1.4
FAINTEST = 45  # How much darker than paper ink is. What shows through from the back is less.
SPECK_MM2, BLANK_MM2 = 0.5, 4
A4_LONG_MM = 297


def grey(picture: Any) -> Grey:
    """For what OpenCV returns."""
    return np.asarray(picture, np.uint8)


def pixels(millimetres: float) -> int:
    return round(millimetres * PIXELS_PER_MM)


def square(side: int) -> Grey:
    return np.ones((side | 1, side | 1), np.uint8)


def shrunk(picture: Grey, times: float) -> Grey:
    size = max(1, round(picture.shape[1] / times)), max(1, round(picture.shape[0] / times))
    return grey(cv2.resize(picture, size, interpolation=cv2.INTER_AREA))


def shrunk_to(picture: Grey, longest: int) -> Grey:
    return (
        shrunk(picture, max(picture.shape) / longest) if max(picture.shape) > longest else picture
    )


def flattened(picture: Grey, per_mm: float = PIXELS_PER_MM) -> Grey:
    """With white paper, whatever the light was."""
    small = shrunk(picture, max(1, per_mm / 2))
    paper = cv2.morphologyEx(cv2.blur(small, (3, 3)), cv2.MORPH_CLOSE, square(2 * WIDEST_INK_MM))
    paper = cv2.resize(paper, picture.shape[::-1], interpolation=cv2.INTER_LINEAR)
    # Nothing that dark is paper. A little over 255 takes the grain off.
    return grey(cv2.divide(picture, np.maximum(paper, 50), scale=263))


def strokes(picture: Grey, per_mm: float = PIXELS_PER_MM) -> Grey:
    """How much darker than its surroundings each thin line is. A thumb or a table has none."""
    kernel = square(max(3, round(WIDEST_LINE_MM * per_mm)))
    return grey(cv2.morphologyEx(picture, cv2.MORPH_BLACKHAT, kernel))


def is_blank(picture: Grey) -> bool:
    """Whether it is white paper with no more than dust, holes and a scanner's edges on it."""
    picture = shrunk_to(picture, 6 * A4_LONG_MM)
    per_mm = max(picture.shape) / A4_LONG_MM
    edge = round(6 * per_mm)
    if min(picture.shape) <= 2 * edge or per_mm < 2 or np.median(picture[::8, ::8]) < 110:
        return False
    flat = flattened(picture, per_mm)
    ink = strokes(grey(cv2.blur(flat, (2, 2))), per_mm)[edge:-edge, edge:-edge] > FAINTEST
    areas = cv2.connectedComponentsWithStats(grey(ink))[2][1:, cv2.CC_STAT_AREA] / per_mm**2
    return bool(areas[areas > SPECK_MM2].sum() < BLANK_MM2 and (flat < 128).mean() < 0.03)


def grown(place: Place, across: int, down: int) -> Place:
    return place[0] - across, place[1] - down, place[2] + across, place[3] + down


def moved(place: Place, shift: tuple[int, int]) -> Place:
    return place[0] + shift[0], place[1] + shift[1], place[2] + shift[0], place[3] + shift[1]


def cut_out(picture: NDArray[Any], place: tuple[int, ...], outside: int = 0) -> NDArray[Any]:
    """A copy, which may reach past the picture's edges."""
    left, top, right, bottom = place
    part = np.full((bottom - top, right - left), outside, picture.dtype)
    within = picture[max(0, top) : max(0, bottom), max(0, left) : max(0, right)]
    part[max(0, -top) :, max(0, -left) :][: within.shape[0], : within.shape[1]] = within
    return part


def mapped(points: Points, homography: Points) -> Points:
    moved = cv2.perspectiveTransform(points.reshape(-1, 1, 2), homography)
    return np.asarray(moved, np.float64).reshape(-1, 2)


def corners_of(rectangle: tuple[float, ...]) -> Points:
    """Clockwise from the top left, from millimetres to the pixels of a page."""
    left, top, right, bottom = rectangle
    corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)], np.float64)
    return corners * PIXELS_PER_MM - 0.5
