"""Hands that fill in boxes, for the tests and the benchmarks.

The hand that needs no data, strike-throughs and ticks are in examples/paper/hand.py.
Pictures in a folder are dark on white. No such folder is in the repository.
"""

from pathlib import Path
from typing import Protocol

import cv2
import numpy as np

from examples.paper.hand import Ink, PenHand, Rng, fitted, put
from grader.paper.boxes import MARGIN_MM, PIXELS_PER_MM, BoxPicture

MARGIN = round(MARGIN_MM * PIXELS_PER_MM)
HEIGHT_MM = (4.0, 6.0)
# Where a mark's middle is, down the height of a digit.
MARK_LEVELS = {"-": 0.5, ".": 0.93, ",": 1.02, "/": 0.5}


class Hand(Protocol):
    def write(self, text: str, rng: Rng) -> Ink:
        """A grey picture of the text, at PIXELS_PER_MM, with little paper around it."""


class DigitHand:
    """Composes numbers from FOLDER/0/*.png to FOLDER/9/*.png, with signs and points by pen.

    A picture is as high as the line, so a small digit, such as an Arabic zero, has paper around it.
    """

    def __init__(self, folder: Path) -> None:
        self.files = {digit: sorted((folder / digit).glob("*.png")) for digit in "0123456789"}
        if not all(self.files.values()):
            raise FileNotFoundError(f"{folder} needs pictures in each of the folders 0 to 9")

    def write(self, text: str, rng: Rng) -> Ink:
        height_mm, gap_mm = rng.uniform(*HEIGHT_MM), rng.uniform(0.3, 1.2)
        height = height_mm * PIXELS_PER_MM
        paper = np.full((round(2 * height), round(2 * height * (len(text) + 1))), 255, np.uint8)
        left = 0
        for character in text:
            if character == " ":
                left += round(height)
                continue
            ink = self._character(character, height_mm * rng.uniform(0.92, 1.08), rng)
            middle = height * (0.5 + MARK_LEVELS.get(character, 0.5) + rng.normal(0, 0.035))
            put(paper, ink, left, round(middle - len(ink) / 2))
            left += ink.shape[1] + round(rng.normal(gap_mm, 0.2) * PIXELS_PER_MM)
        return _trimmed(paper)

    def _character(self, character: str, height_mm: float, rng: Rng) -> Ink:
        if character not in self.files:
            return PenHand(height_mm=(height_mm, height_mm)).write(character, rng)
        files = self.files[character]
        ink = _loaded(files[rng.integers(len(files))], height_mm)
        columns = np.flatnonzero(ink.min(axis=0) < 200)
        return ink[:, columns[0] : columns[-1] + 1] if len(columns) else ink


class NumberHand:
    """Whole numbers as people wrote them, in files such as FOLDER/-12.5_anything.png."""

    def __init__(self, folder: Path) -> None:
        self.files: dict[str, list[Path]] = {}
        for file in sorted(folder.glob("*.png")):
            self.files.setdefault(file.stem.partition("_")[0], []).append(file)
        if not self.files:
            raise FileNotFoundError(f"{folder} has no pictures")
        # All that it can write, once for each picture.
        self.texts = [text for text, files in self.files.items() for _ in files]

    def write(self, text: str, rng: Rng) -> Ink:
        files = self.files[text]
        return _loaded(files[rng.integers(len(files))], rng.uniform(*HEIGHT_MM) + 0.5)


def in_box(ink: Ink, rng: Rng, width_mm: float = 30, height_mm: float = 9) -> BoxPicture:
    """Somewhere inside a box's frame, on clean paper."""
    ink = fitted(ink, width_mm, height_mm)
    size = np.round(np.array([height_mm, width_mm]) * PIXELS_PER_MM).astype(int)
    paper = np.full(size + 2 * MARGIN, 255, np.uint8)
    top, left = MARGIN + np.round((size - ink.shape) * rng.uniform(0.1, 0.9, 2)).astype(int)
    put(paper, ink, left, top)
    return BoxPicture(paper)


def scanned(picture: BoxPicture, rng: Rng, strength: float = 1.0) -> BoxPicture:
    """With a scanner's blur, grain and compression. A strength of 0.35 is pencil."""
    dark = cv2.GaussianBlur((255.0 - picture.ink) * strength, (0, 0), rng.uniform(0.4, 0.9))
    grey = 253 - dark + rng.normal(0, rng.uniform(1, 4), dark.shape)
    quality = [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(60, 90))]
    _, jpeg = cv2.imencode(".jpg", grey.clip(0, 255).astype(np.uint8), quality)
    return BoxPicture(np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE), np.uint8))


def _loaded(file: Path, height_mm: float) -> Ink:
    ink = np.asarray(cv2.imdecode(np.fromfile(file, np.uint8), cv2.IMREAD_GRAYSCALE), np.uint8)
    scale = height_mm * PIXELS_PER_MM / len(ink)
    size = max(1, round(ink.shape[1] * scale)), round(len(ink) * scale)
    way = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    return np.asarray(cv2.resize(ink, size, interpolation=way), np.uint8)


def _trimmed(ink: Ink) -> Ink:
    left, top, width, height = cv2.boundingRect((ink < 240).astype(np.uint8))
    return ink[top : top + max(1, height), left : left + max(1, width)]
