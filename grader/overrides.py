"""Marks given by hand. They are kept beside the assignment, apart from the automatic ones."""

import dataclasses
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from filelock import FileLock, Timeout

from generator.assignment import Assignment, Record
from generator.errors import InputError, quoted, suggestion
from generator.exam.model import Exam
from generator.files.decoding import read_bytes
from generator.files.writing import replace_all, reporting_failure
from generator.output.listings import points_text
from grader.review import TOTAL
from grader.scripts.identities import Identities, as_number
from question_bank.core.rounding import half_up

FORMAT = 1
FILE_NAME = "overrides.json"
COLUMNS = ("student", "field", "points", "comment")
LONGEST_COMMENT = 5000
LOCK_SECONDS = 20
# As an override's `answer`, where an empty one means that the answer is not known.
BLANK = "(blank)"


@dataclass(frozen=True)
class Override:
    student: str
    field: str  # A field, a part, a question, or `total`.
    points: Fraction
    comment: str = ""
    # What it was given for, so that a later run can tell when it no longer fits.
    answer: str = dataclasses.field(default="", compare=False)
    out_of: Fraction | None = dataclasses.field(default=None, compare=False)


def stored_overrides(folder: Path) -> list[Override]:
    path = folder / FILE_NAME
    if not path.exists():
        return []
    try:
        stored = json.loads(read_bytes(path))
        if stored["format"] > FORMAT:
            raise InputError(path, "format", "it is from a newer Trendsheet", "Upgrade Trendsheet.")
        return [_loaded(each) for each in stored["overrides"]]
    except (ValueError, LookupError, TypeError, ArithmeticError, RecursionError):
        fix = "Restore it from a backup, or delete it and give the overrides again."
        raise InputError(path, "", "the file is damaged", fix) from None


def store_overrides(
    folder: Path,
    assignment: Assignment,
    overrides: Iterable[Override],
    withdrawn: Iterable[Override] = (),
) -> None:
    """Add to the stored ones, or replace them. If one is at fault, none is stored."""
    checker, path = OverrideChecker(assignment), folder / FILE_NAME
    checked = [checker.checked(each, path, f"student {each.student}") for each in overrides]
    with reporting_failure(folder):
        try:
            # Not the folder's own lock, which a build holds for minutes.
            with FileLock(folder / f".{FILE_NAME}.lock", timeout=LOCK_SECONDS):
                replace_all({path: _as_bytes(merged(stored_overrides(folder), checked, withdrawn))})
        except Timeout:
            raise InputError(path, "", "another run is writing it", "Try again.") from None


def merged(
    stored: Iterable[Override], new: Iterable[Override], withdrawn: Iterable[Override] = ()
) -> list[Override]:
    kept = {(each.student, each.field): each for each in (*stored, *new)}
    for each in withdrawn:
        kept.pop((each.student, each.field), None)
    return [kept[key] for key in sorted(kept)]


class OverrideChecker:
    def __init__(self, assignment: Assignment) -> None:
        self.assignment, self.find = assignment, Identities(assignment.students)
        self._maxima: dict[str, Mapping[str, Fraction]] = {}

    def checked(self, override: Override, file: str | Path, place: str) -> Override:
        """The override with its student and field spelt as the assignment spells them."""
        student, records = self._student(override.student, file, place)
        sheets = [self._maxima_of(record) for record in records]
        names = {name.casefold(): name for maxima in sheets for name in maxima}
        field = names.get(override.field.casefold())
        if field is None:
            cause = f"{quoted(override.field)} is not a field of this student's sheet"
            raise InputError(file, place, cause, suggestion(override.field, names.values()))
        most = max(maxima.get(field, Fraction(0)) for maxima in sheets)
        # Two sevenths of a point can be typed only as 0.29 or 0.285714.
        is_full = any(override.points == half_up(most, places) for places in range(2, 7))
        points = most if is_full and override.points else override.points
        if not 0 <= points <= most:
            cause = f"{points_text(points)} points cannot be given for {field}"
            raise InputError(file, place, cause, f"Give from 0 to {points_text(most)}.")
        if len(override.comment) > LONGEST_COMMENT:
            fix = f"Keep it to {LONGEST_COMMENT} characters."
            raise InputError(file, place, "the comment is too long", fix)
        exam = self.assignment.exam
        wholes = {q.id: exam.marking.maximum(q) for q in exam.question}
        out_of = (wholes | {TOTAL: self.assignment.maximum}).get(field)
        return replace(override, student=student, field=field, points=points, out_of=out_of)

    def _student(self, given: str, file: str | Path, place: str) -> tuple[str, list[Record]]:
        records = self.find.by_id(given) or self.find.email(given)
        if len(records) == 1:
            return records[0].id, records
        if given and self.assignment.versions:
            # There is no roster, and only the answers tell which version was this student's.
            return as_number(given), list(self.assignment.students)
        if records:
            cause = f"{quoted(given)} fits {' and '.join(record.id for record in records)}"
        else:
            cause = f"{quoted(given)} is not on the roster" if given else "it names no student"
        raise InputError(file, place, cause, "Give the id as the roster has it.")

    def _maxima_of(self, record: Record) -> Mapping[str, Fraction]:
        if record.id not in self._maxima:
            self._maxima[record.id] = _maxima(self.assignment.exam, record)
        return self._maxima[record.id]


def _maxima(exam: Exam, record: Record) -> dict[str, Fraction]:
    maxima = {TOTAL: exam.maximum}
    for exercise in record.exercises(exam):
        question = exercise.question
        maxima[question.id] = question.maximum
        maxima |= {f"{question.id}.{part}": question.points_of(part) for part in question.asked}
        maxima |= {exercise.full_name(field): worth for field, worth in exercise.points.items()}
    return maxima


def _loaded(stored: Mapping[str, str]) -> Override:
    student, field, points, comment = (str(stored[key]) for key in COLUMNS)
    out_of = _fraction(stored["out_of"]) if stored["out_of"] else None
    return Override(student, field, _fraction(points), comment, str(stored["answer"]), out_of)


def _fraction(text: str) -> Fraction:
    top, _, bottom = str(text).partition("/")
    return Fraction(int(top), int(bottom or 1))


def _as_bytes(overrides: Iterable[Override]) -> bytes:
    rows = [{k: "" if v is None else str(v) for k, v in vars(each).items()} for each in overrides]
    return (json.dumps({"format": FORMAT, "overrides": rows}, indent=1) + "\n").encode()
