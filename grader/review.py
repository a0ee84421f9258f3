"""What needs the instructor's eye."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReviewItem:
    student: str
    field: str
    given: str
    reason: str
    source: str = ""  # The file and row that it came from.
