"""What needs the instructor's eye."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

# The field of an item, or of an override, that is about a whole script.
TOTAL = "total"
ReviewKind = Literal[
    "file", "unknown", "doubt", "duplicate", "late", "unreadable", "manual", "copying", "override"
]


@dataclass(frozen=True)
class ReviewItem:
    kind: ReviewKind
    student: str
    field: str
    given: str
    reason: str
    source: str = ""  # The file and row that it came from.
    maximum: Fraction | None = None  # The most that an override of `field` can give.
