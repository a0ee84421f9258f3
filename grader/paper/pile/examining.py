"""One picture, to the page that is stored for it."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np
from PIL import Image

from generator.scanning.codes import PageCode
from generator.scanning.layouts import Layout
from grader.paper.handwriting.reader import Reader
from grader.paper.pile import store
from grader.paper.pile.answers import boxes_on, unseen
from grader.paper.pile.cutting import handwriting
from grader.paper.pile.issued import IssuedPage
from grader.paper.pile.landmarks import Landmarks, landmarks
from grader.paper.pile.model import UNKNOWN_PRINTING, Doubt, Page, Placement
from grader.paper.pile.pictures import Grey, is_blank, shrunk_to
from grader.paper.pile.registering import (
    WITH_CODE,
    WITHOUT_CODE,
    Registered,
    by_features,
    registered,
)

NO_CODE = "no code could be read on it"
TWO_PAGES = "it shows more than one page"
NO_MATCH = "too little of it matches the page that its code names"
OTHER_EXAM = "it has another exam's code"
# Pixels. A page that is not placed may be placed by hand, and is then read from its picture.
UNPLACED_SIDE, BLANK_SIDE = 2800, 1200
QUALITY = 70


@dataclass(frozen=True)
class Sheets:
    """What a page is looked up in."""

    folder: Path
    exam_tag: str
    variants: frozenset[str]
    is_lettered: bool
    layouts: Mapping[str, Sequence[Layout]]

    def layout_of(self, variant: str, key: str, number: int) -> Layout | None:
        layouts = (each for each in self.layouts.get(variant, ()) if each.key == key)
        return next((each for each in layouts if 0 < number <= len(each.pages)), None)

    def is_ours(self, code: PageCode) -> bool:
        """Every exam has a version A, but a student's variant code is theirs alone."""
        return code.variant in self.variants and (
            code.exam == self.exam_tag or not self.is_lettered
        )


class Examiner:
    def __init__(self, sheets: Sheets, reader: Reader) -> None:
        self.sheets, self.reader = sheets, reader
        layouts = chain.from_iterable(sheets.layouts.values())
        self._sizes = list(dict.fromkeys(page.size for each in layouts for page in each.pages))

    def by_code(self, page_id: str, picture: Grey) -> Page:
        page, stem = Page(id=page_id, state="unplaceable"), store.stem_of(page_id)
        found = landmarks(picture, self._sizes)
        if found.shows_two_pages:
            return self._kept(page, stem, picture, reason=TWO_PAGES)
        if not found.codes:
            if not found.marks and not found.qr_codes and is_blank(picture):
                return self._kept(page, stem, shrunk_to(picture, BLANK_SIDE), state="blank")
            return self._kept(self._with_suggestion(page, found), stem, picture, reason=NO_CODE)
        (code,) = found.codes
        layout = self.sheets.layout_of(code.variant, code.layout, code.number)
        if not layout and not self.sheets.is_ours(code):
            return self._kept(page, stem, picture, state="foreign", reason=OTHER_EXAM)
        named = {"variant": code.variant, "number": code.number, "layout": code.layout}
        page = page.model_copy(update=named)
        if not layout:
            return self._kept(page, stem, picture, reason=UNKNOWN_PRINTING)
        issued = IssuedPage(layout, code.number)
        tries = chain(found.homographies(issued.size), by_features(picture, issued))
        # A code elsewhere in the picture is that of another paper, lying under this one.
        own = (each for each in tries if found.has_code_in_place(each, issued.size))
        if upright := registered(picture, issued, own, WITH_CODE):
            return self._read(page, stem, upright, issued, {})
        return self._kept(page, stem, picture, reason=NO_MATCH)

    def by_hand(self, was: Page, placement: Placement) -> Page:
        """If it matches no printing of that page, it is the student's all the same."""
        variant, number = placement.sheet_page
        page = Page(id=was.id, state="placed", variant=variant, number=number, by_hand=True)
        stem, picture = store.stem_of(was.id, placement), self._picture_of(was)
        layouts = [e for e in self.sheets.layouts.get(variant, ()) if 0 < number <= len(e.pages)]
        found = landmarks(picture, ()) if layouts else Landmarks((), ())
        likely = () if _names_another_sheet(was, variant) else layouts
        for layout in sorted(likely, key=lambda each: not each.key or each.key != was.layout):
            issued = IssuedPage(layout, number)
            marked = found.homographies(issued.size) if layout.key else ()
            tries = chain(marked, by_features(picture, issued))
            if upright := registered(picture, issued, tries, WITHOUT_CODE):
                return self._read(_of_layout(page, layout), stem, upright, issued, _doubts(was))
        if not layouts:
            return page.model_copy(update={"picture": was.picture, "size": was.size})
        # Marks show which kind of sheet it is, even where nothing else can be made out.
        layout = min(layouts, key=lambda each: bool(each.key) != bool(found.marks))
        whole = {"picture": was.picture, "size": was.size}
        boxes = unseen(layout.pages[number - 1].boxes)
        return _of_layout(page, layout).model_copy(update={**whole, "boxes": boxes})

    def again(self, was: Page) -> Page:
        """From its stored picture: for a new reader, or once its printing is known."""
        if not was.is_registered:
            return self.by_code(was.id, self._picture_of(was))
        layout = self.sheets.layout_of(was.variant, was.layout, was.number)
        if layout:
            issued = IssuedPage(layout, was.number)
            upright = Registered.as_stored(self._picture_of(was))
            boxes = boxes_on(upright, issued, self.reader, _doubts(was))
            return was.model_copy(update={"boxes": boxes, "reader": self.reader.name})
        return was

    def _with_suggestion(self, page: Page, found: Landmarks) -> Page:
        """The first page of a sheet with no marks has a QR code of its variant."""
        known = [each.text for each in found.qr_codes if each.text in self.sheets.variants]
        return page.model_copy(update={"variant": known[0], "number": 1}) if known else page

    def _read(
        self,
        page: Page,
        stem: str,
        upright: Registered,
        issued: IssuedPage,
        doubts: Mapping[str, Doubt],
    ) -> Page:
        self._save(f"{stem}.png", Image.fromarray(handwriting(upright, issued)))
        boxes = boxes_on(upright, issued, self.reader, doubts)
        read = {"boxes": boxes, "reader": self.reader.name, "is_registered": True}
        return self._kept(page, stem, upright.picture, state="placed", **read)

    def _kept(self, page: Page, stem: str, picture: Grey, **update: object) -> Page:
        image = Image.fromarray(picture if "boxes" in update else shrunk_to(picture, UNPLACED_SIDE))
        self._save(f"{stem}.jpg", image, quality=QUALITY, optimize=True)
        return page.model_copy(update={**update, "picture": f"{stem}.jpg", "size": image.size})

    def _save(self, name: str, image: Image.Image, **options: object) -> None:
        image.save(buffer := io.BytesIO(), "png" if name.endswith("png") else "jpeg", **options)
        store.write(self.sheets.folder / name, buffer.getvalue())

    def _picture_of(self, page: Page) -> Grey:
        with Image.open(self.sheets.folder / page.picture) as picture:
            return np.asarray(picture)


def _names_another_sheet(page: Page, variant: str) -> bool:
    """All sheets look alike, so after a slip in an id only the whole page shows whose it is."""
    is_own_code = page.state == "placed" or page.reason == NO_CODE
    return is_own_code and page.variant not in ("", variant)


def _of_layout(page: Page, layout: Layout) -> Page:
    fields = () if layout.key else tuple(tuple(b.name for b in p.boxes) for p in layout.pages)
    return page.model_copy(update={"layout": layout.key, "sheet_fields": fields})


def _doubts(page: Page) -> dict[str, Doubt]:
    return {box.name: box.doubt for box in page.boxes if box.doubt == "not_found"}
