"""Finding one box on a registered page, by its own frame."""

import cv2
import numpy as np

from grader.paper.pile.issued import IssuedPage
from grader.paper.pile.model import Place
from grader.paper.pile.pictures import Grey, cut_out, pixels
from grader.paper.pile.registering import Registered

REACH_MM, AROUND_MM, LINE_MM = 1.5, 2.0, 0.5
# The share of each side's line that has to be there, and how dark it is at the least.
LEAST_OF_A_SIDE, FAINTEST_LINE = 0.85, 25


def grown(place: Place, across: int, down: int) -> Place:
    return place[0] - across, place[1] - down, place[2] + across, place[3] + down


def moved(place: Place, shift: tuple[int, int]) -> Place:
    return place[0] + shift[0], place[1] + shift[1], place[2] + shift[0], place[3] + shift[1]


def shift_of(frame: Place, page: Registered, issued: IssuedPage) -> tuple[int, int] | None:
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
