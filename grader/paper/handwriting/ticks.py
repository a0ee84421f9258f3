"""Which option was ticked or crossed."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.paper.boxes import Seen
from grader.paper.handwriting import strokes
from grader.paper.handwriting.blots import MARGIN, MM, Blot, Contents, joined

SMALLEST_MARK = 1.8 * MM
FULLEST = 0.85  # A mark that fills more of its own outline is blacked out.
WAVER = 0.09  # How far a stroke may stray from straight, as a share of the mark's size.
UNEVEN = 1.17  # How much more ink one stretch of a single stroke may have than another.
ANGLES = np.linspace(0, np.pi, 36, endpoint=False)


def chosen(options: Sequence[Contents]) -> Seen:
    inked = [at for at, option in enumerate(options) if not option.is_blank]
    if not inked:
        return Seen("blank", "", all(option.is_spotless for option in options))
    clean = [at for at in inked if _is_clean(options[at])]
    if len(inked) == 1 and clean:
        return Seen("tick", str(clean[0] + 1), True)
    # A student who changes their mind blacks one box out, and ticks another.
    if len(clean) == 1:
        return Seen("tick", str(clean[0] + 1))
    return Seen("other", str(inked[0] + 1) if len(inked) == 1 else "")


def _is_clean(option: Contents) -> bool:
    """Two fairly straight strokes at an angle, and nothing else, in this box."""
    if not option.own:
        return False
    mark = joined(option.own)
    size = max(mark.width, mark.height)
    if size < SMALLEST_MARK or not _is_centred(mark, option):
        return False
    outline = cv2.convexHull(np.argwhere(mark.mask).astype(np.int32))
    if mark.area > FULLEST * cv2.contourArea(outline) or strokes.loops(mark.mask):
        return False
    path = np.argwhere(strokes.skeleton(mark.mask))
    if len(path) > 3 * size or _is_gone_over(mark, path) or _has_third_stroke(mark, option):
        return False
    rest, first = _without_line(path, WAVER * size)
    if len(rest) < 2:
        return False
    left_over, second = _without_line(rest, WAVER * size)
    # Neither a tick nor a cross has a long level stroke: that strikes one through.
    lines = (first, len(path) - len(rest)), (second, len(rest))
    if any(abs(np.sin(angle)) < 0.35 and length > 0.4 * size for angle, length in lines):
        return False
    return bool(len(left_over) <= 0.04 * len(path) and abs(np.sin(first - second)) > 0.3)


def _is_gone_over(mark: Blot, path: NDArray[np.intp]) -> bool:
    """A tick that was crossed out looks like a cross, but with one stroke doubled."""
    ink = cv2.GaussianBlur(np.pad(mark.mask, 4).astype(np.float32), (0, 0), 2.5)
    thin, thick = np.percentile(ink[path[:, 0] + 4, path[:, 1] + 4], (25, 65))
    return bool(thick > 1.4 * thin)


def _has_third_stroke(mark: Blot, option: Contents) -> bool:
    """One that runs close to another shows as a loose end more, or as a heavier stretch of ink."""
    thin = strokes.skeleton(mark.mask)
    if strokes.loose_ends(thin, 2) > 4:
        return True
    path, ink = np.argwhere(thin), cv2.GaussianBlur(option.dark, (0, 0), 2)[mark.place][thin]
    # Any mark is heaviest where its two strokes meet.
    arms = ink[np.hypot(*(path - path[ink.argmax()]).T) > 0.22 * max(mark.width, mark.height)]
    return not arms.size or bool(np.percentile(arms, 90) > UNEVEN * np.percentile(arms, 30))


def _without_line(path: NDArray[np.intp], waver: float) -> tuple[NDArray[np.intp], float]:
    """What is left of the pen's path without its longest straight stroke, and that one's angle."""
    across = (path @ np.array([np.cos(ANGLES), np.sin(ANGLES)])).T
    apart = abs(across[:, :, None] - across[:, None, :])
    # Nearer points count for more, so that the line follows one stroke and does not cut two.
    scores = (1 - (apart / (waver + 1)) ** 2).clip(0).sum(axis=2)
    angle, through = np.unravel_index(scores.argmax(), scores.shape)
    return path[apart[angle, through] > waver], float(ANGLES[angle])


def _is_centred(mark: Blot, option: Contents) -> bool:
    """Not the tail of a tick in the next box."""
    rows, columns = np.nonzero(mark.mask)
    height, width = option.dark.shape
    down = abs(rows + mark.top - height / 2) < height / 2 - MARGIN
    across = abs(columns + mark.left - width / 2) < width / 2 - MARGIN
    return bool((down & across).mean() > 0.4)
