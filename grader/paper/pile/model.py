"""What a pile holds: pages, their boxes, and the scripts that they make up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from generator.scanning.layouts import ID_BOX, NAME_BOX, BoxKind, Frozen
from grader.paper.boxes import Seen

State = Literal[
    "placed",  # It is part of a script.
    "blank",
    "doubled",  # Its place in a script is taken, by `twin`.
    "foreign",  # It has another exam's code.
    "unplaceable",
    "refused",  # Too large or damaged. It has no picture, and may stand for a whole file.
    "set_aside",  # By hand.
]
Doubt = Literal[
    "",
    "not_found",  # Its frame is hidden, cut off or not where it should be.
    "ink_beside",  # A correction may stand just outside it.
    "whole_page",  # The page could not be matched with the printed one, so it has no place.
]
# The one reason for not being placed that can go away.
UNKNOWN_PRINTING = "this folder has no record of the printing that it is from"
# Left, top, right and bottom, in pixels of the page's picture.
Place = tuple[int, int, int, int]


class Box(Frozen, frozen=True):
    """One field's answer on a page. A box with a `doubt` is never blank, and never confident."""

    name: str  # The field, such as q1.slope. A lettered version also has ID_BOX and NAME_BOX.
    kind: BoxKind
    seen: Seen  # The text of a tick is one of `options`.
    doubt: Doubt = ""
    frames: tuple[Place, ...] = ()  # One, or one for each of `options`.
    options: tuple[str, ...] = ()  # What each tick hands in.

    @property
    def place(self) -> Place | None:
        """Around all its frames."""
        if not self.frames:
            return None
        lefts, tops, rights, bottoms = zip(*self.frames, strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)


class Page(Frozen, frozen=True):
    id: str  # Its file's digest and its number there. It outlasts a new name for the file.
    file: str = ""  # The name that its file last came in under.
    number_in_file: int = 1
    state: State
    reason: str = ""  # Why it is foreign, unplaceable or refused, in English.
    # Which page of whose sheet it is. Of an unplaceable page, these are at most a suggestion.
    variant: str = ""
    number: int = 0
    layout: str = ""
    # The fields on each page of its sheet, if that has no marks and so no stored layout.
    sheet_fields: tuple[tuple[str, ...], ...] = ()
    by_hand: bool = False
    boxes: tuple[Box, ...] = ()
    picture: str = ""  # A grey JPEG file, by its path in the assignment folder.
    size: tuple[int, int] = (0, 0)  # Of the picture.
    # Whether the picture is the printed page's own, upright and with PIXELS_PER_MM.
    is_registered: bool = False
    reader: str = ""  # The name of what read its boxes.
    twin: str = ""
    is_same_paper: bool = False  # As its twin. If not, a person has to choose between the two.


@dataclass(frozen=True)
class Placement:
    """Where a person says that a page belongs. With no variant, it is set aside."""

    variant: str = ""
    number: int = 0  # From 1. With 0 it is a further page of the script, such as rough work.
    student: str = ""  # Only for lettered versions: pages with the same one make one script.

    @property
    def sheet_page(self) -> tuple[str, int]:
        return self.variant, self.number


# By the id of the page.
Placements = Mapping[str, Placement]


@dataclass(frozen=True)
class PaperScript:
    """The pages of one sheet, or of one student's copy of a lettered version."""

    variant: str
    student: str  # Their id. For a lettered version it is only as read, or as placed by hand.
    pages: Sequence[Page]  # In order, with any further pages last.
    missing: Sequence[int] = ()  # Page numbers.
    missing_fields: Sequence[str] = ()  # Those with their boxes on these pages.
    rivals: Sequence[Page] = ()  # Doubled pages that are not the same paper as their twins.
    # False for a version's pages that are held together by less than a clear id on each.
    is_held_together: bool = True

    @property
    def answers(self) -> dict[str, tuple[Page, Box]]:
        """By field. One that is neither here nor missing has no box: a drawing, for example."""
        boxes = ((page, box) for page in self.pages for box in page.boxes)
        return {box.name: (page, box) for page, box in boxes if box.name not in (ID_BOX, NAME_BOX)}

    @property
    def identity(self) -> list[tuple[Page, Box]]:
        """The boxes of a lettered version that say who sat it: the name, and each page's id."""
        boxes = ((page, box) for page in self.pages for box in page.boxes)
        return [(page, box) for page, box in boxes if box.name in (ID_BOX, NAME_BOX)]


@dataclass(frozen=True)
class Pile:
    pages: Sequence[Page]  # Every one that came in, in the order of the scan.
    scripts: Sequence[PaperScript]
    absent: Sequence[str] = ()  # The students on the roster who have no page at all.

    def in_state(self, state: State) -> list[Page]:
        return [page for page in self.pages if page.state == state]
