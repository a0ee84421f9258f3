"""The instructor's decisions: making them, listing them and undoing them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Literal

from generator.messages import reporting_missing_messages
from grader.decisions import decision as stored
from grader.decisions.between_runs import KnownWork, marked
from grader.decisions.checking import Checker
from grader.decisions.instructions import Instruction
from grader.decisions.storage import read_decisions
from grader.grade import ClassResult, StudentResult
from grader.paper.written import page_name
from grader.review import ReviewItem
from grader.roll import Roll


@dataclass(frozen=True)
class Decision:
    number: int
    time: datetime | None  # None for one that an earlier release stored.
    source: str  # The file, command or page that it came from.
    student: str  # Empty for one about a file or the class.
    what: str
    value: str  # Empty for a comment alone.
    comment: str
    state: Literal["in force", "in review", "replaced", "undone"]
    # What it was made on, as far as that is known.
    answers: Mapping[str, str] | None
    automatic: Fraction | None
    maximum: Fraction | None
    page: str = ""  # The scanned page that a reading or a placement is about.


@dataclass(frozen=True)
class Decided:
    decisions: Sequence[Decision]
    # For one student: their mark on the files of the last `grade` and on their online work.
    result: StudentResult | None
    attempts: Sequence[str]  # Where each came from, and whether it counts. The first is number 1.
    review: Sequence[ReviewItem]
    warnings: Sequence[str]


@reporting_missing_messages()
def decide(
    assignment: str | PathLike[str],
    student: str,
    what: str,
    value: str | int | float | datetime = "",
    *,
    comment: str = "",
) -> Decided:
    """Set a mark by hand, or settle a matter such as `deadline`. `auto` takes either back.

    It holds from the next `grade` on, and returns to review if what it was made on changes.
    """
    work, warnings = KnownWork.read(Path(assignment)), list[str]()
    given = Instruction(student, what, str(value).strip(), comment.strip(), file="decide")
    new = work.decide(given, datetime.now(UTC), warnings.append)
    roll = work.roll(read_decisions(work.folder))
    students = {each.student for each in new}
    return _decided(roll, new, students.pop() if len(students) == 1 else "", warnings)


@reporting_missing_messages()
def history(assignment: str | PathLike[str], student: str | None = None) -> Decided:
    """Every decision that was ever made, or one student's with their attempts and their mark."""
    work = KnownWork.read(Path(assignment))
    roll = work.roll(read_decisions(work.folder))
    if student is None:
        return _decided(roll, roll.history.decisions, "", [])
    student = Checker(roll).student(Instruction(student, "", "", file="history"))
    return _decided(roll, roll.history.of(student), student, [])


@reporting_missing_messages()
def undo(assignment: str | PathLike[str], number: int) -> Decided:
    """Take a decision back, so that whatever it replaced holds again. It stays in the history."""
    work = KnownWork.read(Path(assignment))
    new = work.undo(number, "undo", datetime.now(UTC))
    roll = work.roll(read_decisions(work.folder))
    return _decided(roll, [new], roll.history.owner(new), [])


def _decided(
    roll: Roll, decisions: Sequence[stored.Decision], student: str, warnings: Sequence[str]
) -> Decided:
    owners = [student, *map(roll.history.owner, decisions)]
    result = marked(roll, [owner for owner in owners if owner])
    listed = [_public(roll, roll.history.decisions[each.number - 1], result) for each in decisions]
    if not (student and result.scripts):
        return Decided(listed, None, (), (), warnings)
    script = result.scripts[0]
    attempts = [
        f"{claim.entry.source}{' (counts)' if claim in script.choice.counted else ''}"
        for claim in script.case.attempts
    ]
    review = [item for item in result.review if item.student == script.student]
    return Decided(listed, result.students[0], attempts, review, warnings)


def _public(roll: Roll, each: stored.Decision, result: ClassResult) -> Decision:
    case, grounds = roll.case_of(roll.history.owner(each)), each.grounds
    page = roll.scanned.pages.get(each.page)
    is_listed = any(item.source == each.label for item in result.review)
    return Decision(
        *(each.number, each.time, each.source, case.sitter.id if case else each.student),
        *(each.what, each.value_text, each.comment),
        state="in review" if is_listed else roll.history.state(each),
        answers=grounds.answers,
        automatic=grounds.automatic,
        maximum=grounds.maximum,
        page=page_name(page) if page and each.action in stored.ON_PAGE else "",
    )
