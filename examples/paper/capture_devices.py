"""A made-up scanner and a made-up phone, with the faults of real ones. All is drawn from `rng`."""

import io
from collections.abc import Iterable

import cv2
import numpy as np
from PIL import Image

from examples.paper.hand import Ink, Rng
from grader.paper.boxes import PIXELS_PER_MM

LETTER_MM = (215.9, 279.4)
UNPRINTABLE_MM = 5


def scan(paper: Ink, rng: Rng, dpi: int = 200, on_letter: bool = False) -> Ink:
    """Shrunk by the printer, shifted, skewed and any way up. `on_letter` cuts A4's foot off."""
    per_mm = dpi / 25.4
    size_mm = np.array(LETTER_MM if on_letter else np.array(paper.shape[::-1]) / PIXELS_PER_MM)
    scale = per_mm / PIXELS_PER_MM * rng.choice([1, 1, 0.97, 0.94, 0.9])
    middle = np.array(paper.shape[::-1]) / 2
    move = cv2.getRotationMatrix2D(middle.tolist(), rng.normal(0, 1), scale)
    move[:, 2] += middle * (per_mm / PIXELS_PER_MM - 1) + rng.normal(0, 1.5, 2) * per_mm
    size = np.round(size_mm * per_mm).astype(int).tolist()
    picture = cv2.warpAffine(_printed(paper), move, size, borderValue=255)
    picture = cv2.GaussianBlur(picture, (0, 0), rng.uniform(0.4, 0.8))
    picture = _grainy(picture * np.float32(rng.uniform(0.8, 0.92)) + rng.uniform(5, 25), rng, 3)
    return np.ascontiguousarray(np.rot90(picture, rng.choice([0, 0, 2, 2, 1, 3])))


def photo(paper: Ink, rng: Rng, longest: int = 2600) -> Ink:
    """On a table, at a slant, curled by up to 5 mm, unevenly lit and with a shadow across it."""
    size = np.array([longest * 3 // 4, longest])
    outline = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * np.array(paper.shape[::-1]) / 2
    angle, scale = rng.normal(0, 0.05), longest / len(paper) * rng.uniform(0.72, 0.88)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    seen = outline @ turn * scale + size / 2 + rng.uniform(-0.04, 0.04, (4, 2)) * longest
    to_paper = cv2.getPerspectiveTransform(np.float32(seen), np.float32(outline - outline[0]))
    coarse = np.stack(np.meshgrid(*((np.arange(n // 10) + 0.5) * 10 for n in size)), axis=-1)
    places = _curled(cv2.perspectiveTransform(coarse, to_paper), paper.shape, rng)
    fine = cv2.resize(np.float32(places), size.tolist())
    picture = cv2.remap(
        _printed(paper), fine, None, cv2.INTER_LINEAR, borderValue=rng.uniform(40, 190)
    )
    light = cv2.resize(_light(coarse / longest, rng), size.tolist())
    picture = cv2.GaussianBlur(picture, (0, 0), rng.uniform(0.6, 1.5) * longest / 2600)
    picture = _grainy((picture * np.float32(0.85) + 30) * light, rng, 5)
    return np.ascontiguousarray(np.rot90(picture, rng.integers(4)))


def saved(picture: Ink, format: str = "jpeg", **options: object) -> bytes:
    Image.fromarray(picture).save(buffer := io.BytesIO(), format, **options)
    return buffer.getvalue()


def in_one_file(pictures: Iterable[Ink], format: str = "pdf", is_bilevel: bool = False) -> bytes:
    """As a scanner writes them, in a PDF or a TIFF: JPEG inside, or CCITT for black and white."""
    first, *others = (Image.fromarray(each > 150 if is_bilevel else each) for each in pictures)
    options = {"compression": "group4" if is_bilevel else "jpeg"} if format == "tiff" else {}
    buffer = io.BytesIO()
    first.save(buffer, format, save_all=True, append_images=others, resolution=200, **options)
    return buffer.getvalue()


def _printed(paper: Ink) -> Ink:
    edge = UNPRINTABLE_MM * PIXELS_PER_MM
    return np.pad(paper[edge:-edge, edge:-edge], edge, constant_values=255)


def _curled(places: np.ndarray, shape: tuple[int, ...], rng: Rng) -> np.ndarray:
    across, down = (
        np.clip(places[..., 0] / shape[1], -1, 2),
        np.clip(places[..., 1] / shape[0], -1, 2),
    )
    bow, sag, wave = rng.uniform(-1, 1, 3) * (4, 4, 1) * PIXELS_PER_MM
    ripple = wave * np.sin(2 * np.pi * (across + down) + rng.uniform(0, 6))
    shifts = sag * np.sin(np.pi * down) + ripple, bow * np.sin(np.pi * across) * (1 - down) + ripple
    return places + np.stack(shifts, axis=-1)


def _light(places: np.ndarray, rng: Rng) -> np.ndarray:
    lamp = 1 - rng.uniform(0.1, 0.5) * ((places - rng.uniform(0, 1, 2)) ** 2).sum(axis=-1)
    angle = rng.uniform(0, 2 * np.pi)
    from_edge = (places - rng.uniform(0.2, 0.7, 2)) @ (np.cos(angle), np.sin(angle))
    shadow = 1 - rng.uniform(0, 0.4) * np.clip(from_edge / 0.02, 0, 1)
    return np.float32(lamp * shadow * rng.uniform(0.75, 1))


def _grainy(picture: np.ndarray, rng: Rng, most: float) -> Ink:
    grain = rng.standard_normal(picture.shape, np.float32) * np.float32(rng.uniform(1, most))
    return np.clip(picture + grain, 0, 255).astype(np.uint8)
