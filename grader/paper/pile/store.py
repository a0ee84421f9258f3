"""The pile on disk: a folder for each file that came in, named by the digest of its content.

    pile/DIGEST/file.json       its name, and how many pages it has
    pile/DIGEST/original        the file itself, until every page is read
    pile/DIGEST/7.json, 7.jpg   page 7 and its picture; 7.png is its handwriting alone
    pile/DIGEST/7-K3F9-2.json   the same page, placed by hand as page 2 of variant K3F9

A page's JSON is written last and whole, so a killed run loses at most the pages in hand.
"""

import io
import os
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from generator.errors import InputError
from generator.files.names import file_stem
from generator.scanning.layouts import Frozen
from grader.paper.boxes import PIXELS_PER_MM
from grader.paper.pile.model import Box, Page, Placement

FORMAT = 1
FOLDER = "pile"
# Millimetres that are shown around a box. A tick means nothing without its option's words.
AROUND, AROUND_DOUBT, BESIDE_TICKS = (3, 3), (28, 10), 45


class PileFile(Frozen, frozen=True):
    format: int = FORMAT
    digest: str
    name: str
    count: int  # Of its pages.

    @property
    def page_ids(self) -> list[str]:
        return [f"{self.digest}-{number}" for number in range(1, self.count + 1)]


Stored = TypeVar("Stored", Page, PileFile)


def stored_files(folder: Path) -> list[PileFile]:
    """All that ever came in."""
    found = (
        stored_file(folder, path.parent.name) for path in (folder / FOLDER).glob("*/file.json")
    )
    return [file for file in found if file]


def stored_file(folder: Path, digest: str) -> PileFile | None:
    path = folder / FOLDER / digest / "file.json"
    file = _read(PileFile, path)
    if file and file.format > FORMAT:
        raise InputError(path, "", "a newer Trendsheet wrote it", "Upgrade Trendsheet.")
    return file


def store_file(folder: Path, file: PileFile) -> None:
    write(folder / FOLDER / file.digest / "file.json", file.model_dump_json().encode())


def original(folder: Path, digest: str) -> Path:
    return folder / FOLDER / digest / "original"


def stem_of(page_id: str, placement: Placement | None = None) -> str:
    """The path of a page's files in the assignment folder, without their endings."""
    digest, _, number = page_id.partition("-")
    by_hand = f"-{file_stem(placement.variant)}-{placement.number}" if placement else ""
    return f"{FOLDER}/{digest}/{number}{by_hand}"


def stored_page(folder: Path, page_id: str, placement: Placement | None = None) -> Page | None:
    page = _read(Page, folder / f"{stem_of(page_id, placement)}.json")
    picture = folder / page.picture if page and page.picture else None
    return None if picture and not (picture.is_file() and picture.stat().st_size) else page


def store_page(folder: Path, page: Page, placement: Placement | None = None) -> None:
    content = page.model_dump_json(exclude_defaults=True).encode()
    write(folder / f"{stem_of(page.id, placement)}.json", content)


def page_picture(folder: Path, page: Page) -> bytes:
    """As JPEG. A refused page has none."""
    return (folder / page.picture).read_bytes()


def box_picture(folder: Path, page: Page, box: Box) -> bytes:
    """As JPEG: the box as the student wrote it, or the whole page if the box has no place."""
    from PIL import Image

    if not (place := box.place):
        return page_picture(folder, page)
    # An answer that was struck through has its correction somewhere near.
    is_plain = not box.doubt and box.seen.kind not in ("struck", "other")
    across, down = (PIXELS_PER_MM * each for each in (AROUND if is_plain else AROUND_DOUBT))
    across = PIXELS_PER_MM * BESIDE_TICKS if box.options else across
    left, top = max(0, place[0] - across), max(0, place[1] - down)
    right, bottom = min(page.size[0], place[2] + across), min(page.size[1], place[3] + down)
    with Image.open(folder / page.picture) as whole:
        whole.crop((left, top, right, bottom)).save(buffer := io.BytesIO(), "jpeg", quality=85)
    return buffer.getvalue()


def write(path: Path, content: bytes) -> None:
    """Whole or not at all. It is not synced: what a power cut damages is read again."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    draft.write_bytes(content)
    draft.replace(path)


def _read(kind: type[Stored], path: Path) -> Stored | None:
    try:
        return kind.model_validate_json(path.read_bytes())
    except (OSError, ValidationError):
        return None
