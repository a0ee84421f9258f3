"""What may change when an exam is built again into a folder that has been issued."""

import os
from collections.abc import Sequence
from pathlib import Path

from generator.assignment import Assignment, Record
from generator.errors import InputError
from generator.exam.file import read_exam
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.roster import Student

UNPRINTED = ("marking", "hand_in", "homework", "two_sided")
NEW_FOLDER = "Undo the change, or build into a new folder."
# Holds the exam file's path. It is apart from assignment.json, which is the same on any machine.
EXAM_FILE_NOTE = ".exam-file"


def check_unchanged(exam: Exam, file: Path, earlier: Assignment, out: Path) -> None:
    """Only the rules of marking may change: all else is printed on sheets that are handed out."""
    if place := _first_change(earlier.exam, exam):
        what = "the questions have" if place.startswith("question") else "it has"
        raise InputError(file, place, f"{what} changed since {out} was built", NEW_FOLDER)


def exam_file_note(file: Path, out: Path) -> bytes:
    try:
        return os.fsencode(os.path.relpath(file.resolve(), out.resolve()))
    except ValueError:  # Windows has no relative path from one drive to another.
        return os.fsencode(file.resolve())


def changed_rules(old: Exam, new: Exam) -> str:
    names = (name for name in ("marking", "hand_in") if getattr(old, name) != getattr(new, name))
    return " and ".join(f"[{name}]" for name in names)


def warn_if_rules_changed(folder: Path, assignment: Assignment, warn: Warn) -> None:
    """Editing the exam file changes no mark until it is built again, which is easy to forget."""
    try:
        file = (folder / os.fsdecode((folder / EXAM_FILE_NOTE).read_bytes())).resolve()
        exam = read_exam(file, lambda warning: None)
    except (OSError, ValueError, InputError):
        return
    if (tables := changed_rules(assignment.exam, exam)) and not _first_change(
        assignment.exam, exam
    ):
        fix = f"To mark by it, run the same `trendsheet build` into {folder}, then grade again."
        warn(f"{file.name} has a new {tables}, which this run did not use. {fix}")


def _first_change(old: Exam, new: Exam) -> str | None:
    if old.marking.scheme != new.marking.scheme:
        return "marking, scheme"
    if len(old.question) != len(new.question):
        return "questions"
    for number, pair in enumerate(zip(old.question, new.question, strict=True), 1):
        before, after = (question.model_dump() for question in pair)
        for key, value in before.items():
            if after.get(key) != value:
                return f"question {number} ({pair[0].id}), {key}"
    if old.marking.decimals != new.marking.decimals:
        return "marking, decimals"
    others = (key for key in Exam.model_fields if key not in ("question", *UNPRINTED))
    return next((key for key in others if getattr(old, key) != getattr(new, key)), None)


def in_roster_order(
    students: Sequence[Student], records: Sequence[Record], warn: Warn
) -> list[Record]:
    """Students who left the roster stay at the end: their sheets may be handed in yet."""
    by_id = {record.id: record for record in records}
    listed = []
    for student in students:
        record = by_id.pop(student.id)
        if record.name != student.name:
            warn(f"{student.id} has a new name. Results use it; the issued sheet keeps the old.")
        listed.append(record.model_copy(update=vars(student)))
    if by_id:
        warn(f"No longer on the roster, and kept because their sheets exist: {', '.join(by_id)}.")
    return [*listed, *by_id.values()]


def check_same_class(
    students: Sequence[Student], lettered: bool, earlier: Assignment, out: Path
) -> None:
    if earlier.versions != lettered:
        cause = f"it was built with {'--variants' if earlier.versions else 'a roster'}"
        raise InputError(out, "", cause, "Build it the same way, or into a new folder.")
    issued = {record.id.casefold(): record.id for record in earlier.students}
    gone = issued.keys() - {student.id.casefold() for student in students}
    # A spreadsheet that saved the roster may have taken 00417 for the number 417.
    unpadded = {name.lstrip("0"): issued[name] for name in gone}
    for student in students:
        name = student.id.casefold()
        before = issued.get(name) or unpadded.get(name.lstrip("0"), student.id)
        if before != student.id:
            cause = f"the id {student.id} was issued as {before}"
            fix = "Spell it the same way in the roster; format the column as text to keep zeros."
            raise InputError(out, "", cause, fix)
