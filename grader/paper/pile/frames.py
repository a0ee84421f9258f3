"""Finding one box on a registered page, by its own frame."""

import cv2
import numpy as np

from grader.paper.pile.issued import IssuedPage
from grader.paper.pile.model import Place
from grader.paper.pile.pictures import Grey, cut_out, grown, moved, pixels
from grader.paper.pile.registering import Registered

REACH_MM, AROUND_MM, LINE_MM = 1.5, 2.0, 0.5
SHARED_LINE_MM = 0.9
# The share of each side's line that has to be there, and how dark it is at the least.
LEAST_OF_A_SIDE, FAINTEST_LINE = 0.85, 25


def shifts_of_frames(page: Registered, issued: IssuedPage) -> dict[Place, tuple[int, int]]:
    """Of those that are found. A table's rows are alike, so only a whole column shows that none
    of them has been taken for the next."""
    shifts = {frame: _shift_of(frame, page, issued) for frame in issued.frames}
    lost = [frame for frame, shift in shifts.items() if shift is None]
    while lost:
        frame = lost.pop()
        del shifts[frame]
        lost += [each for each in shifts if each not in lost and _are_stacked(frame, each)]
    return {frame: shift for frame, shift in shifts.items() if shift}


def _are_stacked(one: Place, other: Place) -> bool:
    gap = max(one[1] - other[3], other[1] - one[3])
    return gap < pixels(SHARED_LINE_MM) and max(abs(one[0] - other[0]), abs(one[2] - other[2])) < 4


def _shift_of(frame: Place, page: Registered, issued: IssuedPage) -> tuple[int, int] | None:
    """How far it is from where it was printed. None if it is hidden, cut off or not there."""
    around, reach = pixels(AROUND_MM), pixels(REACH_MM)
    patch = grown(frame, around, around)
    printed = cut_out(issued.strokes, patch)
    seen = cut_out(page.strokes, grown(patch, reach, reach))
    if not printed.any():
        return None
    _, _, _, (x, y) = cv2.minMaxLoc(cv2.matchTemplate(seen, printed, cv2.TM_CCORR))
    shift = x - reach, y - reach
    if max(map(abs, shift)) == reach or not cut_out(page.in_view, moved(frame, shift)).all():
        return None
    seen = cut_out(page.strokes, moved(patch, shift))
    # Ink that blacks a box out merges with its frame, which is then no thin line.
    solid = cut_out(page.picture, moved(patch, shift), 255) < 128
    seen[solid] = 255
    sides = [_share_of_top(np.rot90(printed, k), np.rot90(seen, k)) for k in range(4)]
    shares = [share for share in sides if share is not None]
    return shift if shares and min(shares) >= LEAST_OF_A_SIDE else None


def _share_of_top(printed: Grey, seen: Grey) -> float | None:
    """None where no line was printed, as in an own template's box that is only underlined."""
    around, line = pixels(AROUND_MM), pixels(LINE_MM)
    band = np.s_[around - line - 2 : around + line, around:-around]
    wanted = printed[band].max(axis=0) > 100
    if not wanted.any():
        return None
    return float((seen[band].max(axis=0)[wanted] > FAINTEST_LINE).mean())
