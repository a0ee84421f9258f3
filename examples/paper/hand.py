"""Made-up handwriting: pen strokes with jitter, as grey pictures at PIXELS_PER_MM."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.paper.boxes import PIXELS_PER_MM

Ink = NDArray[np.uint8]  # 255 is paper.
Stroke = NDArray[np.float64]  # Rows of x and y, in millimetres.
Rng = np.random.Generator
Shapes = Mapping[str, Sequence[str]]

# Each shape is strokes, parted by `|`, through points x,y. A digit is 10 high, and y runs down.
# A point given twice is a corner.
MARKS: Shapes = {
    "-": ["0,5 2,5 4.5,5"],
    ".": ["0,9.5 .3,9.8 0,9.9"],
    ",": ["1,9 .8,10.5 0,12"],
    "/": ["4,-1 2,5 0,11"],
    "+": ["0,5 5,5|2.5,2.5 2.5,7.5"],
    "=": ["0,4 5,4|0,7 5,7"],
    "x": ["0,4 5,10|5,4 0,10"],
    "y": ["0,4 2.5,9|5,4 3,9 1,13"],
    "t": ["2,1 2,8 3,10 4.5,9|0,4 4,4"],
}
WESTERN: Shapes = {
    **MARKS,
    "0": ["3,0 .7,2 0,6 1.5,9.6 4,9.5 5.5,5.5 5,1.5 2.7,.2"],
    "1": ["0,0 0,5 0,10", "0,2.5 2.5,0 2.5,0 2.5,10", "0,2 2,0 2,0 2,10|0,10 4,10"],
    "2": [
        "0,2.3 2,0 4.7,1 4.7,4 0,10 0,10 5.8,9.8",
        "0,2 2.5,0 5,2 3.5,7 1,10 0,8.8 2,8 6,10",
    ],
    "3": ["0,1.3 2.5,0 4.7,1.8 2,4.6 2,4.6 5,6.3 4,9.3 1.8,10 0,8.8"],
    "4": ["1,0 0,6 0,6 6,6|4.5,1 4.5,10", "4.5,0 0,6.8 0,6.8 6.3,6.8|4.5,0 4.5,10"],
    "5": ["5,0 .8,0 .8,0 .4,4.5 .4,4.5 3,3.9 5.2,6.5 3.4,9.7 0,9"],
    "6": ["4.3,0 1.3,2.5 0,7 2,10 4.8,8.4 4.2,5.4 2,5.3 .2,7"],
    "7": ["0,0 5.5,0 5.5,0 2,10", "0,0 5.5,0 5.5,0 2,10|1.3,5 6,5"],
    "8": ["4.7,1.3 2.6,0 .4,2 2.6,4.8 5,7.7 2.6,10 0,7.8 2.6,4.7 4.7,1.3"],
    "9": [
        "5,1.3 2.5,0 0,2.6 2,5 5,2.5 5,1 5,1 4.5,10",
        "5,1.3 2.5,0 0,2.6 2,5 5,3 5,1.3 5,1.3 5,7 3,10 .4,9",
    ],
}
ARABIC_INDIC: Shapes = {
    **MARKS,
    "0": ["0,5 .6,5.4 .2,6 0,5.3"],
    "1": ["0,0 .7,5 1,10"],
    "2": ["5,0 2.5,1.3 0,.3 0,.3 1.3,5 1.7,10", "4.5,.6 0,.6 0,.6 1.3,5 1.7,10"],
    "3": ["6,0 5,2.3 3.3,1.5 3.2,0 3.2,0 2,2.3 0,0 0,0 1.3,5 1.7,10"],
    "4": ["4,0 .7,2.3 3.6,4.4 3.6,4.4 0,8 2,10 5,9.2"],
    "5": ["2.3,2 0,6 1.5,8.8 4.6,8 4.7,4.5 2.3,2"],
    "6": ["0,.3 2.5,1 4.6,.3 4.6,.3 4.8,5 5.5,10"],
    "7": ["0,0 3,10 3,10 6,0"],
    "8": ["0,10 3,0 3,0 6,10"],
    "9": ["4.3,4.2 1.3,4.5 0,2.3 2.3,0 4.2,2 4.4,6 5,10"],
}
PERSIAN: Shapes = {
    **ARABIC_INDIC,
    "0": ["1.2,4 0,5.3 1.2,6.6 2.4,5.3 1.2,4"],
    "2": ["5,0 4,2.7 1.8,2.7 0,0 0,0 1.3,5 1.7,10"],
    "4": ["5,.3 3,0 2.3,2 4,3.3 6,2.8 6,2.8 3,4 0,1 0,1 1.3,5.5 1.7,10"],
    "5": ["2.5,0 0,7 1.3,10 3,8 3,8 4.7,10 6,7 2.5,0"],
    "6": ["4.3,.6 2,0 .4,2.3 2.4,4.3 5,3.6 5,3.6 2,6.5 0,10"],
}
# In a square that is 10 wide.
TICKS: Shapes = {
    "tick": ["1,5 4,8.5 4,8.5 10,0", "1.5,6 3.5,8.5 3.5,8.5 7,3 12,-2"],
    "cross": ["1,1 9,9|9,1 1,9", "0,0 5,5.5 10,10|9,0 4.5,5 1,10"],
}
STRIKES = ("line", "two lines", "diagonal", "cross", "scribble")
FINER = 4  # Strokes are drawn this much larger and then shrunk, for smooth edges.


@dataclass(frozen=True)
class PenHand:
    """Each call is another writer, with their own size, slant, spacing and pen."""

    shapes: Shapes = field(default_factory=lambda: WESTERN)
    height_mm: tuple[float, float] = (4.0, 5.5)

    def write(self, text: str, rng: Rng) -> Ink:
        unit = rng.uniform(*self.height_mm) / 10
        slant, width, gap = rng.uniform(-0.05, 0.25), rng.uniform(0.85, 1.1), rng.uniform(1.7, 2.8)
        strokes, left = [], 0.0
        for character in text:
            if character == " ":
                left += 9
                continue
            size, drop = rng.uniform(0.94, 1.06), rng.normal(0, 0.3)
            shape = _shape(self.shapes[character], rng, 0.05 if character == "." else 0.2)
            placed = [each * (width * size, size) + (left, drop) for each in shape]
            left = max(each[:, 0].max() for each in placed) + gap * rng.uniform(0.85, 1.2)
            strokes += placed
        return drawn([each @ [[1, 0], [-slant, 1]] * unit for each in strokes], _pen(rng))


def tick(rng: Rng, way: str = "tick", box_mm: float = 4.0) -> Ink:
    """A `tick`, a `cross`, or a box `blacked` out."""
    if way == "blacked":
        strokes = [_zigzag(box_mm, box_mm, 16, rng)]
    else:
        unit = box_mm / 10 * rng.uniform(0.8, 1.2)
        strokes = [each * unit for each in _shape(TICKS[way], rng, 0.5)]
    return drawn(strokes, _pen(rng))


def struck(ink: Ink, rng: Rng, way: str) -> Ink:
    """The same writing, struck through in one of the STRIKES."""
    height, width = np.array(ink.shape) / PIXELS_PER_MM + (0, rng.uniform(0.5, 3))

    def line(start: float, end: float) -> Stroke:
        levels = np.array([start, (start + end) / 2, end]) + rng.normal(0, (0.07, 0.04, 0.07))
        return _curve(np.column_stack([np.linspace(0, width, 3), levels * height]))

    strokes = {
        "line": [line(0.5, 0.5)],
        "two lines": [line(0.35, 0.35), line(0.65, 0.65)],
        "diagonal": [line(0.95, 0.05)],
        "cross": [line(0.95, 0.05), line(0.05, 0.95)],
        "scribble": [_zigzag(width, height, int(width * rng.uniform(0.6, 1.5)) + 3, rng)],
    }[way]
    return overlaid(ink, drawn(strokes, _pen(rng)))


def overlaid(*inks: Ink) -> Ink:
    """One on top of another, with their centres together."""
    height, width = np.max([ink.shape for ink in inks], axis=0)
    paper = np.full((height, width), 255, np.uint8)
    for ink in inks:
        put(paper, ink, (width - ink.shape[1]) // 2, (height - ink.shape[0]) // 2)
    return paper


def beside(left: Ink, right: Ink, gap_mm: float) -> Ink:
    start = left.shape[1] + round(gap_mm * PIXELS_PER_MM)
    height = max(len(left), len(right))
    paper = np.full((height, start + right.shape[1]), 255, np.uint8)
    put(paper, left, 0, (height - len(left)) // 2)
    put(paper, right, start, (height - len(right)) // 2)
    return paper


def fitted(ink: Ink, width_mm: float, height_mm: float) -> Ink:
    """Smaller if it must be: people squeeze a long number into its box."""
    across = min(1.0, width_mm * PIXELS_PER_MM / ink.shape[1])
    down = min(1.0, height_mm * PIXELS_PER_MM / ink.shape[0], across**0.5)
    size = max(1, round(ink.shape[1] * min(across, down))), max(1, round(ink.shape[0] * down))
    return np.asarray(cv2.resize(ink, size, interpolation=cv2.INTER_AREA), np.uint8)


def put(paper: Ink, ink: Ink, left: int, top: int) -> None:
    """Writes on the paper. What falls off its edge is lost."""
    ink = ink[max(0, -top) :, max(0, -left) :]
    place = paper[max(0, top) :, max(0, left) :][: ink.shape[0], : ink.shape[1]]
    np.minimum(place, ink[: place.shape[0], : place.shape[1]], out=place)


def drawn(strokes: Sequence[Stroke], pen_mm: float, grey: int = 35) -> Ink:
    if not strokes:
        return np.full((1, 1), 255, np.uint8)
    points = np.concatenate(strokes)
    corner = points.min(axis=0) - pen_mm
    width, height = np.ceil((points.max(axis=0) + pen_mm - corner) * PIXELS_PER_MM).astype(int)
    fine = np.full((height * FINER, width * FINER), 255, np.uint8)
    scale = PIXELS_PER_MM * FINER
    lines = [np.round((each - corner) * scale).astype(np.int32) for each in strokes]
    cv2.polylines(fine, lines, False, (grey,), max(1, round(pen_mm * scale)))
    return np.asarray(cv2.resize(fine, (width, height), interpolation=cv2.INTER_AREA), np.uint8)


def _pen(rng: Rng) -> float:
    return rng.uniform(0.3, 0.5)


def _shape(choices: Sequence[str], rng: Rng, jitter: float) -> list[Stroke]:
    strokes = []
    for stroke in choices[int(rng.integers(len(choices)))].split("|"):
        points = stroke.split()
        moved = {
            point: np.array(point.split(","), float) + rng.normal(0, jitter, 2) for point in points
        }
        strokes.append(_curve(np.array([moved[point] for point in points])))
    return strokes


def _curve(points: Stroke) -> Stroke:
    """A Catmull-Rom spline through the points."""
    padded = np.concatenate([points[:1], points, points[-1:]])
    basis = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2
    weights = np.vander(np.linspace(0, 1, 8), 4, increasing=True) @ basis
    spans = [padded[start : start + 4] for start in range(len(points) - 1)]
    return np.concatenate([weights @ span for span in spans if (span[1] != span[2]).any()])


def _zigzag(width: float, height: float, turns: int, rng: Rng) -> Stroke:
    levels = np.resize([0.1, 0.9], turns) + rng.normal(0, 0.08, turns)
    return np.column_stack([np.linspace(0, width, turns), levels * height])
