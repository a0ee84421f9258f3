"""One thing that the instructor decided."""

from collections.abc import Mapping
from datetime import datetime
from fractions import Fraction
from typing import Literal, Self, get_args

from pydantic import AwareDatetime, StrictInt, model_validator

from generator.output.listings import points_text
from grader.decisions.grounds import ROUNDING, Answers, Aspect, Grounds, as_fraction
from grader.paper.pile.model import Placement
from grader.review import TOTAL
from question_bank.options import Settings

# These are about a student's work as a whole, and are named where a field would be.
Matter = Literal[
    "bonus", "late", "deadline", "extra_attempts", "attempt", "sheet", "script", "status"
]
MATTERS: tuple[Matter, ...] = get_args(Matter)
# These are about one scanned page, whoever's it turns out to be.
OnPage = Literal["reading", "page", "missing"]
ON_PAGE: tuple[OnPage, ...] = get_args(OnPage)
Action = Literal["points", "ok", "comment", "undo"] | Matter | OnPage
# As a value, this leaves the matter to the grader again.
AUTO = "auto"
OK, EXCUSED, WITHDRAWN, DRAFT = "ok", "excused", "withdrawn", "draft"
READING, BLANK, ASIDE = "reading", "blank", "aside"
# In place of a student, for what concerns a whole file or class.
CLASS = "class"

_MARK: tuple[Aspect, ...] = ("answers", "automatic", "maximum")
# What must stay as it was for a decision to hold. An extension or another attempt is given so
# that work will come, and an excuse is as good under a corrected key.
RESTS_ON: Mapping[Action, tuple[Aspect, ...]] = {
    "points": (*_MARK, "by_hand"),
    "ok": _MARK,
    "bonus": (*_MARK, "by_hand"),
    "late": ("work",),
    "attempt": ("work",),
    "sheet": ("work",),
    "status": ("work",),
}


class Draft(Settings):
    """An online draft as it stood when it was accepted. The student can go on typing."""

    variant: str
    saved: AwareDatetime | None = None
    answers: Answers


class Decision(Settings):
    number: StrictInt
    time: AwareDatetime | None = None  # Format 1 kept none.
    source: str  # The file, command or page that it came from.
    student: str = ""  # The id as it then was. Empty for the class, or for a row of review.
    variant: str = ""  # Of the student's first sheet, which finds them under a corrected id.
    action: Action
    field: str = TOTAL
    value: str = ""
    comment: str = ""
    review_row: str = ""  # The name of the one row that it is about.
    attempt: str = ""  # The fingerprint of the chosen one, or the identity of each `script`.
    draft: Draft | None = None
    # The id of the scanned page that it is about. A mark has those of all the boxes under it.
    page: str = ""
    sheet: str = ""  # The variant code of the page that a reading is on.
    # Digests of the path of the file that it was read from, and of its row there.
    file: str = ""
    file_row: str = ""
    unseen: str = ""  # The decision that it replaced, if whoever made it may not have known of it.
    grounds: Grounds = Grounds()

    @property
    def label(self) -> str:
        """As the source of a row of review."""
        return f"decision {self.number}"

    @property
    def what(self) -> str:
        """As the instructor names it."""
        if self.action == READING:
            return f"{self.field}.{READING}"
        return self.action if self.action in (*MATTERS, *ON_PAGE, "undo") else self.field

    @property
    def reading(self) -> str:
        return "" if self.value == BLANK else self.value

    @property
    def placement(self) -> Placement:
        if self.value == ASIDE:
            return Placement()
        variant, number, *student = self.value.split(" ", 2)
        return Placement(variant, int(number), "".join(student))

    @property
    def page_numbers(self) -> list[int]:
        return list(map(int, self.value.split()))

    @property
    def points(self) -> Fraction:
        return as_fraction(self.value)

    @property
    def until(self) -> datetime:
        return datetime.fromisoformat(self.value).astimezone()

    @property
    def value_text(self) -> str:
        is_points = self.action in ("points", "bonus") and self.value != AUTO
        return points_text(self.points) if is_points else self.value

    @property
    def is_public(self) -> bool:
        """A comment on a row about a whole script, such as one on copying, is a private note."""
        return bool(self.comment) and not self.review_row and self.field != TOTAL

    @property
    def rests_on(self) -> tuple[Aspect, ...]:
        is_whole = self.action in ("points", "ok") and self.field == TOTAL
        return (*RESTS_ON.get(self.action, ()), *(("work", "late_share") if is_whole else ()))

    def points_out_of(self, most: Fraction) -> Fraction:
        """Until it is given again, a mark keeps its share of a maximum that has changed."""
        then = self.grounds.maximum
        if not most:
            return self.points
        if then and abs(then - most) >= ROUNDING:
            return min(most, self.points * most / then)
        return min(most, self.points)

    @model_validator(mode="after")
    def _check_value(self) -> Self:
        if self.value != AUTO and self.action in ("points", "bonus", "extra_attempts", "undo"):
            as_fraction(self.value)
        if self.value != AUTO and self.action == "deadline":
            datetime.fromisoformat(self.value)
        if self.value != AUTO and self.action in ("page", "missing"):
            _ = self.placement if self.action == "page" else self.page_numbers
        return self
