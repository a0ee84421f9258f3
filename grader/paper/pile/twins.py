"""Telling one paper that was scanned twice from two papers with the same code."""

from pathlib import Path
from typing import TYPE_CHECKING

from grader.paper.pile.model import Page, Place

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# The picture of a page's handwriting has one pixel for this many of the page's, each way.
INK_SCALE = 2
# Of a box's ink, the share that the other picture may lack, and the pixels that it always may.
MOST_UNMATCHED, SPECK = 0.12, 8


def written_on(page: Page) -> int:
    return sum(box.seen.kind != "blank" and box.doubt != "not_found" for box in page.boxes)


def is_same_paper(folder: Path, one: Page, other: Page) -> bool:
    """Whether the same strokes are in every box. Where that cannot be told, they are not."""
    if (one.layout, one.number, one.size) != (other.layout, other.number, other.size):
        return False
    if not (one.is_registered and other.is_registered) or _read_differently(one, other):
        return False
    try:
        inks = _ink(folder, one), _ink(folder, other)
    except OSError:
        return False
    pairs = [
        pair
        for a, b in zip(one.boxes, other.boxes, strict=True)
        if "not_found" not in (a.doubt, b.doubt)
        for pair in zip(a.frames, b.frames, strict=True)
    ]
    if one.boxes and not pairs:
        return False
    return all(_alike(_within(inks[0], a), _within(inks[1], b)) for a, b in pairs)


def _read_differently(one: Page, other: Page) -> bool:
    return len(one.boxes) != len(other.boxes) or any(
        a.seen.is_confident and b.seen.is_confident and a.seen != b.seen
        for a, b in zip(one.boxes, other.boxes, strict=True)
    )


def _ink(folder: Path, page: Page) -> "NDArray[np.bool_]":
    import numpy as np
    from PIL import Image

    with Image.open((folder / page.picture).with_suffix(".png")) as picture:
        return np.array(picture, dtype=bool)


def _within(ink: "NDArray[np.bool_]", frame: Place) -> "NDArray[np.bool_]":
    left, top, right, bottom = (max(0, each // INK_SCALE) for each in frame)
    return ink[top:bottom, left:right]


def _alike(one: "NDArray[np.bool_]", other: "NDArray[np.bool_]") -> bool:
    height, width = map(min, one.shape, other.shape)
    one, other = one[:height, :width], other[:height, :width]
    return all(
        (a & ~_thickened(b)).sum() <= max(SPECK, MOST_UNMATCHED * a.sum())
        for a, b in ((one, other), (other, one))
    )


def _thickened(ink: "NDArray[np.bool_]") -> "NDArray[np.bool_]":
    import numpy as np

    padded = np.pad(ink, 1)
    rows = padded[:-2] | padded[1:-1] | padded[2:]
    return rows[:, :-2] | rows[:, 1:-1] | rows[:, 2:]
