"""What the instructor asks for, in the same words in a command, a file, a call or a form."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import PurePath

from generator.errors import InputError
from grader.decisions.grounds import Grounds
from grader.reading.characters import Unreadable, cleaned
from grader.reading.numerals import Notation, numeral_readings
from grader.review import ReviewItem


@dataclass(frozen=True)
class Instruction:
    student: str
    what: str  # A field, a part, a question, `total`, or a matter such as `deadline`.
    value: str
    comment: str = ""
    file: str = ""  # Or the command or page that it was given to.
    place: str = ""
    listed: ReviewItem | None = None  # The row of review that it answers.
    seen: Grounds = Grounds()  # noqa: RUF009
    digests: tuple[str, str] = ("", "")  # Of a file's path, and of this row in it.
    is_fresh: bool = False  # It cannot be a row that an earlier run has taken.
    known: int | None = None  # How many decisions there were when its form was shown.
    page: str = ""  # The id of the scanned page that its row or form showed.

    @property
    def source(self) -> str:
        return PurePath(self.file).name

    def error(self, cause: str, fix: str) -> InputError:
        return InputError(self.file, self.place, cause, fix)


def read_points(text: str) -> Fraction:
    """Raises ValueError for anything but a number of 0 or more."""
    try:
        # Points never run to thousands, so the smaller reading of 0,125 or 1,250 is meant.
        return min(each.value for each in numeral_readings(cleaned(text), Notation(False, False)))
    except Unreadable:
        raise ValueError(text) from None
