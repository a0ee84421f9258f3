"""A page as it was printed, to lay a scan over."""

from contextlib import closing
from functools import cached_property
from pathlib import Path

import cv2
import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from generator.scanning.layouts import Layout, damaged
from grader.paper.boxes import PIXELS_PER_MM
from grader.paper.pile.model import Place
from grader.paper.pile.pictures import Grey, cut_out, grey, pixels, strokes

# Millimetres. White that is closed in and no larger than this is a table's cell.
CELL_HEIGHT, CELL_WIDTH = 16, 120


def rendered(file: Path, index: int) -> Grey:
    try:
        with closing(pdfium.PdfDocument(file)) as pdf:
            page = pdf[index].render(scale=PIXELS_PER_MM * 25.4 / 72, grayscale=True)
            return np.array(page.to_numpy())
    except (OSError, pdfium.PdfiumError):
        raise damaged(file) from None


class IssuedPage:
    def __init__(self, layout: Layout, number: int) -> None:
        self.layout, self.number = layout, number
        self.size, self.boxes = layout.pages[number - 1].size, layout.pages[number - 1].boxes
        whole = (0, 0, *map(pixels, self.size))
        self.picture: Grey = cut_out(rendered(layout.file, layout.first + number - 1), whole, 255)

    @cached_property
    def strokes(self) -> Grey:
        return strokes(self.picture)

    @cached_property
    def frames(self) -> list[Place]:
        return [in_pixels(frame) for box in self.boxes for frame in box.frames]

    @cached_property
    def cells(self) -> NDArray[np.bool_]:
        """Where ink has a purpose of its own: in any box, and in any cell of a working table."""
        white = grey(cv2.erode(self.picture, np.ones((2, 2), np.uint8))[::2, ::2] > 245)
        _, labels, sizes, _ = cv2.connectedComponentsWithStats(white, connectivity=4)
        is_cell = (sizes[:, cv2.CC_STAT_HEIGHT] < pixels(CELL_HEIGHT) / 2) & (
            sizes[:, cv2.CC_STAT_WIDTH] < pixels(CELL_WIDTH) / 2
        )
        cells = is_cell.take(np.asarray(labels, np.int32)).repeat(2, axis=0).repeat(2, axis=1)
        for left, top, right, bottom in self.frames:
            cells[top:bottom, left:right] = True
        return np.asarray(cells)


def in_pixels(frame: tuple[float, ...]) -> Place:
    left, top, right, bottom = map(pixels, frame)
    return left, top, right, bottom
