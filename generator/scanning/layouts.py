"""Every scannable sheet that was ever printed into a folder, with the places of its boxes.

A corrected exam is printed again while the old sheets may be written on already, so nothing here
is ever replaced. Each build that prints sheets adds NUMBER.pdf, and NUMBER.json to describe it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from generator.errors import InputError

FORMAT = 1
FOLDER = "layouts"
# The boxes of a lettered version that say who sat it. No answer field can have these names.
ID_BOX, NAME_BOX = "student", "name"
# Left, top, right and bottom.
Rectangle = tuple[float, float, float, float]
BoxKind = Literal["number", "ticks", "writing"]


class Frozen(BaseModel, frozen=True):
    pass


class PrintedBox(Frozen, frozen=True):
    name: str  # Of its field, as the student's sheet has it.
    kind: BoxKind
    frames: tuple[Rectangle, ...]  # Their insides, in millimetres. Ticks have one for each option.
    options: tuple[str, ...] = ()


class PrintedPage(Frozen, frozen=True):
    size: tuple[float, float]  # In millimetres.
    boxes: tuple[PrintedBox, ...]


class PrintedSheet(Frozen, frozen=True):
    variant: str
    key: str
    pages: tuple[PrintedPage, ...]
    lost: tuple[str, ...] = ()  # The fields that should have a box, and have none.


@dataclass(frozen=True)
class Layout:
    """One sheet as it was printed once."""

    variant: str
    key: str  # In the code on its pages. Empty for a sheet with no marks.
    pages: tuple[PrintedPage, ...]
    file: Path  # A PDF that holds it,
    first: int = 0  # from this page on.


class _Printing(Frozen, frozen=True):
    format: int = FORMAT
    # Most of a class have their boxes in the same places, so each page is stored once.
    pages: tuple[PrintedPage, ...]
    # In the PDF's order: the variant, the key, and which of `pages` it has.
    sheets: tuple[tuple[str, str, tuple[int, ...]], ...]


def read_layouts(folder: Path) -> dict[str, list[Layout]]:
    """By variant code, newest first."""
    found: dict[str, list[Layout]] = {}
    for file in filter(lambda file: file.with_suffix(".pdf").is_file(), _files(folder)):
        for layout in _layouts_in(file):
            found.setdefault(layout.variant, []).insert(0, layout)
    return found


def next_place(folder: Path) -> Path:
    """For the description of one more printing."""
    number = max((int(file.stem) for file in _files(folder)), default=0) + 1
    return folder / FOLDER / f"{number}.json"


def described(printed: Sequence[PrintedSheet]) -> bytes:
    """For a PDF that holds these sheets one after another."""
    numbers: dict[PrintedPage, int] = {}
    sheets = tuple(
        (each.variant, each.key, tuple(numbers.setdefault(p, len(numbers)) for p in each.pages))
        for each in printed
    )
    return _Printing(pages=tuple(numbers), sheets=sheets).model_dump_json().encode()


def damaged(file: Path) -> InputError:
    cause = "this record of the printed sheets is missing or damaged"
    return InputError(file, "", cause, "Restore it from a backup, or delete it and build again.")


def _files(folder: Path) -> list[Path]:
    files = (file for file in (folder / FOLDER).glob("*.json") if file.stem.isdecimal())
    return sorted(files, key=lambda file: int(file.stem))


def _layouts_in(file: Path) -> Iterator[Layout]:
    try:
        printing = _Printing.model_validate_json(file.read_bytes())
        sheets = [(v, key, [printing.pages[k] for k in own]) for v, key, own in printing.sheets]
    except (OSError, ValidationError, IndexError):
        raise damaged(file) from None
    if printing.format > FORMAT:
        raise InputError(file, "", "a newer Trendsheet wrote it", "Upgrade Trendsheet.")
    first = 0
    for variant, key, pages in sheets:
        yield Layout(variant, key, tuple(pages), file.with_suffix(".pdf"), first)
        first += len(pages)
