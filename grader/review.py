"""What needs the instructor's eye."""

import hashlib
import json
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from generator.exam.marking import is_within
from grader.scripts.identities import as_number

# The field of an item, or of a decision, that is about a whole script.
TOTAL = "total"
ReviewKind = Literal[
    "class",
    "file",
    "unknown",
    "doubt",
    "duplicate",
    "late",
    "unreadable",
    "manual",
    "copying",
    "solutions",
    "override",
    # Those about a pile of scans.
    "reading",
    "blank",
    "missing",
    "id",
    "rival",
    "page",
]
ON_PAPER: tuple[ReviewKind, ...] = ("reading", "blank", "missing", "id", "rival", "page")


@dataclass(frozen=True)
class ReviewItem:
    kind: ReviewKind
    student: str
    field: str
    given: str
    reason: str
    source: str = ""  # The file and row that it came from.
    maximum: Fraction | None = None  # The most that an override of `field` can give.
    comment: str = ""  # The instructor's.
    picture: str = ""  # Of a scanned box or page, by its path within the results.

    @property
    def name(self) -> str:
        """The same from run to run, and after a spreadsheet has saved the row."""
        texts = (as_number(self.student), self.source, self.field)
        return digest(self.kind, *("".join(text.removeprefix("'").split()) for text in texts))


def digest(*texts: str) -> str:
    """A short name for a row. overrides.json holds these, so it must not change."""
    return hashlib.sha256(json.dumps(texts).encode()).hexdigest()[:12]


def covers(name: str, field: str) -> bool:
    """Whether `name` is this field, its part, its question or the total."""
    return name == TOTAL or is_within(field, name)
