"""Printed sheets, written on by made-up hands.

Boxes are taken from the form fields of a `fillable` PDF, and never from the places that `build`
stores, so that a test of those is not a test against themselves.
"""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from pypdf import PdfReader

from examples.paper.hand import Ink, Rng, fitted, put
from grader.paper.boxes import PIXELS_PER_MM

PIXELS_PER_POINT = PIXELS_PER_MM * 25.4 / 72
# Left, top, right and bottom, in pixels.
Frame = tuple[int, int, int, int]


@dataclass
class Paper:
    """One page, at PIXELS_PER_MM."""

    picture: Ink
    frames: Mapping[str, Frame]  # By field. That of an option is named as in q1.model=additive.

    def write(self, name: str, ink: Ink, rng: Rng) -> None:
        """Somewhere in the box, and now and then over its frame."""
        left, top, right, bottom = self.frames[name]
        width, height = right - left, bottom - top
        if "=" in name:
            across, down = rng.normal(0.5, 0.1, 2)
        else:
            ink = fitted(ink, width / PIXELS_PER_MM - 2, height / PIXELS_PER_MM - 0.5)
            across, down = rng.uniform(0.08, 0.92), rng.normal(0.5, 0.2)
        x, y = left + across * (width - ink.shape[1]), top + down * (height - ink.shape[0])
        put(self.picture, ink, round(x), round(y))

    def copy(self) -> "Paper":
        return Paper(self.picture.copy(), self.frames)


def papers(sheet: Path, form: Path | None = None) -> list[Paper]:
    """Its pages. If it is not fillable, `form` is the same sheet from a build that is."""
    with closing(pdfium.PdfDocument(sheet)) as pdf:
        pictures = [np.array(p.render(PIXELS_PER_POINT, grayscale=True).to_numpy()) for p in pdf]
    return list(map(Paper, pictures, _frames(form or sheet)))


def _frames(form: Path) -> list[dict[str, Frame]]:
    pages = []
    for page in PdfReader(form).pages:
        frames, height = {}, float(page.mediabox.height)
        for widget in (each.get_object() for each in page.get("/Annots", ())):
            left, bottom, right, top = map(float, widget["/Rect"])
            corners = np.array([left, height - top, right, height - bottom]) * PIXELS_PER_POINT
            if right > left:
                frames[_name(widget)] = tuple(corners.round().astype(int).tolist())
        pages.append(frames)
    return pages


def _name(field: dict) -> str:
    if "/T" not in field:
        (option,) = set(field["/AP"]["/N"]) - {"/Off"}
        return f"{_name(field['/Parent'])}={option[1:]}"
    return f"{_name(field['/Parent'])}.{field['/T']}" if "/Parent" in field else field["/T"]
