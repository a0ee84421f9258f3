"""Which option was ticked or crossed."""

from collections.abc import Sequence

import cv2
import numpy as np

from grader.paper.boxes import Seen
from grader.paper.handwriting import strokes
from grader.paper.handwriting.blots import MARGIN, MM, Blot, Contents, joined

SMALLEST_MARK = 1.8 * MM
# Ink that is not blacked out, but that fills more of its own outline than this, is a scribble.
FULLEST = 0.8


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
    """One or two plain strokes that bend or cross, and that belong to this box."""
    if not option.own:
        return False
    mark = joined(option.own)
    size = max(mark.width, mark.height)
    if min(mark.width, mark.height) < 0.7 * SMALLEST_MARK or size < SMALLEST_MARK:
        return False
    thin = strokes.skeleton(mark.mask)
    outline = cv2.convexHull(np.argwhere(mark.mask).astype(np.int32))
    is_plain = thin.sum() < 2.3 * size and not strokes.loops(mark.mask)
    is_open = mark.area < FULLEST * cv2.contourArea(outline)
    ends = strokes.loose_ends(thin, 2)
    return bool(is_plain and is_open and ends >= 2 and _is_centred(mark, option))


def _is_centred(mark: Blot, option: Contents) -> bool:
    """Not the tail of a tick in the next box."""
    rows, columns = np.nonzero(mark.mask)
    height, width = option.dark.shape
    down = abs(rows + mark.top - height / 2) < height / 2 - MARGIN
    across = abs(columns + mark.left - width / 2) < width / 2 - MARGIN
    return bool((down & across).mean() > 0.4)
