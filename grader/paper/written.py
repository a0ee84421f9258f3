"""A paper script, with what a person has confirmed of it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath
from typing import Literal

from generator.files.names import file_stem
from grader.paper.pile.model import Box, Page, PaperScript
from grader.reading.answers import Typed
from question_bank.core.text import Text

# Why a box waits for a person.
Why = Literal[
    "blank",  # Plainly empty. These are confirmed in bulk.
    "unsure",
    "misses",  # The reading is confident, and does not earn its marks.
    "follows",  # It would, if an earlier reading were confirmed.
    "struck",
    "eastern",
    "writing",  # An equation or an open answer.
    "not_found",
    "ink_beside",
    "whole_page",
    "no_box",  # Such as a drawing.
    "rescanned",  # Something else was confirmed on another scan of it.
    "carried",  # It has points by hand, but an answer that misses may follow from what it says.
]
UNCONFIRMED = Text("paper.unconfirmed")
PICTURES = "pictures"


@dataclass(frozen=True)
class Paper:
    script: PaperScript
    confirmed: Mapping[str, str]  # By field. That of a blank box is empty.
    elsewhere: Mapping[str, str]  # What was confirmed on scans that are no longer part of it.
    missing: Sequence[int]  # Without the pages that a person has said were never handed in.
    is_named: bool  # False while a written id on any of its pages is unconfirmed.

    @cached_property
    def boxes(self) -> dict[str, tuple[Page, Box]]:
        return self.script.answers

    @cached_property
    def doubts(self) -> dict[str, Why | None]:
        """Of each unconfirmed box, with no look at the key. None for a confident reading."""
        boxes = (box for _, box in self.boxes.values() if box.name not in self.confirmed)
        return {box.name: self._doubt(box) for box in boxes}

    def best_reading(self, field: str) -> str:
        return self.boxes[field][1].seen.text if field in self.boxes else ""

    def cells(self) -> Iterator[tuple[str, Typed]]:
        """An unconfirmed reading earns nothing, and nothing follows from it, until accepted."""
        for field in {**self.boxes, **self.confirmed}:
            if text := self.confirmed.get(field):
                yield field, Typed(text)
            elif self.doubts.get(field, "blank") != "blank":
                yield field, Typed(self.best_reading(field), UNCONFIRMED)

    def place_of(self, field: str, fields: Sequence[str] = ()) -> tuple[Page, Box | None]:
        """A field with no box is likely on the page of the one before it among `fields`."""
        if field in self.boxes:
            return self.boxes[field]
        before = fields[: fields.index(field)] if field in fields else ()
        pages = (self.boxes[name][0] for name in reversed(before) if name in self.boxes)
        return next(pages, self.script.pages[0]), None

    def _doubt(self, box: Box) -> Why | None:
        seen = box.seen
        if self.elsewhere.get(box.name, seen.text) != seen.text:
            return "rescanned"
        if box.doubt:
            return box.doubt
        if seen.kind == "struck" or seen.kind == "eastern":
            return seen.kind
        if seen.kind == "blank":
            return "blank" if seen.is_confident else "unsure"
        if box.kind == "writing":
            return "writing"
        return None if seen.is_confident and seen.text and seen.kind != "other" else "unsure"


def page_name(page: Page) -> str:
    return f"{page.file}, page {page.number_in_file}"


def page_source(page: Page) -> str:
    """For a row of review. Its id says which scan the row showed, whatever has that name now."""
    return f"{page_name(page)} [{page.id}]"


def page_in(source: str) -> str:
    """The id in one of those, or nothing."""
    return "".join(re.findall(r"\[([0-9a-f]{20}-\d+)]$", source))


def picture_name(page: Page, box: Box | None = None) -> str:
    """Its path within the results. A refused page has none."""
    if not page.picture:
        return ""
    path = PurePosixPath(page.picture)
    field = f"-{file_stem(box.name)}" if box and box.frames else ""
    return f"{PICTURES}/{path.parent.name}-{path.stem}{field}.jpg"
