"""Draws ink afresh for the recogniser: clean, evenly dark, and at its size."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from grader.paper.handwriting.blots import Blot, Contents, joined
from grader.paper.handwriting.recogniser import HEIGHT

Picture = NDArray[np.float32]  # 0 is paper, and 1 is ink.
WIDEST = 10 * HEIGHT


def as_written(contents: Contents, blots: Sequence[Blot]) -> Picture:
    return _framed(_resized(_cut_out(contents, joined(blots)), 28, 1.1))


def set_apart(contents: Contents, glyphs: Sequence[Blot]) -> Picture:
    """The glyphs alone: upright, at one height, nearer one width, and with room between them."""
    inks = []
    for glyph in glyphs:
        ink = _upright(_cut_out(contents, glyph), 0.7 * np.clip(glyph.lean, -0.6, 0.6))
        aspect = ink.shape[1] / len(ink)
        stretch = (0.6 / aspect) ** 0.6 if 0.35 < aspect < 1.2 else 1
        inks.append(np.pad(_resized(ink, 32, stretch), ((0, 0), (2, 2))))
    return _framed(np.hstack(inks))


def _upright(ink: Picture, lean: float) -> Picture:
    height, width = ink.shape
    shear = np.array([[1, lean, (1 - lean) * height / 2], [0, 1, 0]])
    ink = np.asarray(cv2.warpAffine(ink, shear, (width + height, height)), np.float32)
    columns = np.flatnonzero(ink.max(axis=0) > 0.2)
    return ink[:, columns[0] : columns[-1] + 1]


def _cut_out(contents: Contents, blot: Blot) -> Picture:
    dark = np.pad(contents.dark, 1)[blot.top : blot.bottom + 2, blot.left : blot.right + 2]
    mask = np.pad(blot.mask, 1)
    with_edges = cv2.dilate(mask.astype(np.uint8), np.ones((3, 3), np.uint8))
    return np.asarray(dark * with_edges / np.percentile(dark[mask], 80), np.float32).clip(0, 1)


def _resized(ink: Picture, high: int, stretch: float) -> Picture:
    wide = max(1, round(ink.shape[1] * stretch * high / len(ink)))
    way = cv2.INTER_AREA if high < len(ink) else cv2.INTER_LINEAR
    return np.asarray(cv2.resize(ink, (wide, high), interpolation=way), np.float32)


def _framed(ink: Picture) -> Picture:
    if ink.shape[1] > WIDEST:
        ink = _resized(ink, len(ink), WIDEST / ink.shape[1])
    spare = HEIGHT - len(ink)
    return np.pad(ink, ((spare // 2, spare - spare // 2), (8, 8 + -ink.shape[1] % 8)))
