"""Building again into a folder that has been issued: its exam, and its class."""

import os
from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from pathlib import Path

from generator.assignment import Assignment, Record
from generator.corrections.changes import Change, Correction
from generator.corrections.former_ids import COLUMN, FormerIds, renamed
from generator.corrections.same_person import recognised
from generator.errors import InputError
from generator.exam.file import read_exam
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.roster import Student
from question_bank.options import OptionError

# No mark and no page of results depends on these.
UNMARKED = ("homework", "two_sided")
TABLES = {"marking": "[marking]", "hand_in": "[hand_in]"}
# Holds the exam file's path. It is apart from assignment.json, which is the same on any machine.
EXAM_FILE_NOTE = ".exam-file"
# The note, and the files that the exam names, may lead anywhere. The desk keeps to its folder.
FOLLOWS_THE_NOTE = ContextVar("follows_the_note", default=True)


def corrected(
    earlier: Assignment, exam: Exam, file: Path, out: Path
) -> tuple[Assignment, list[Change]]:
    """The issued sheets as sheets of this exam, and what is new in it."""
    try:
        correction = Correction(earlier.exam, exam)
    except OptionError as error:
        raise InputError(
            file, error.key, f"{error.cause} since {out} was built", error.fix
        ) from None
    students = tuple(map(correction.applied_to, earlier.students))
    return earlier.model_copy(update={"exam": exam, "students": students}), correction.changes


def exam_file_note(file: Path, out: Path) -> bytes:
    try:
        return os.fsencode(os.path.relpath(file.resolve(), out.resolve()))
    except ValueError:  # Windows has no relative path from one drive to another.
        return os.fsencode(file.resolve())


def changed_rules(changes: Sequence[Change]) -> str:
    """The changed tables and keys that `grade` would use, such as "[marking] and title"."""
    heads = dict.fromkeys(change.place.partition(",")[0] for change in changes)
    return " and ".join(TABLES.get(head, head) for head in heads if head not in UNMARKED)


def warn_if_rules_changed(folder: Path, assignment: Assignment, warn: Warn) -> None:
    """Editing the exam file changes no mark until it is built again, which is easy to forget."""
    if not FOLLOWS_THE_NOTE.get():
        return
    try:
        file = (folder / os.fsdecode((folder / EXAM_FILE_NOTE).read_bytes())).resolve()
        exam = read_exam(file, lambda warning: None, folder)
    except (OSError, ValueError, InputError):
        return
    try:
        new = changed_rules(Correction(assignment.exam, exam).changes)
    except OptionError as error:
        # With another seed it has become another exam, such as the make-up.
        if exam.seed == assignment.exam.seed:
            why = f"`trendsheet build` would refuse it ({error.key}: {error.cause})"
            warn(f"{file.name} was edited, which this run did not use; {why}.")
        return
    if new:
        fix = f"To mark by it, run the same `trendsheet build` into {folder}, then grade again."
        warn(f"{file.name} has a new {new}, which this run did not use. {fix}")


def with_corrected_ids(
    students: Sequence[Student], issued: Sequence[Record], out: Path, warn: Warn
) -> list[Record]:
    """In the order of `issued`."""
    new_ids = FormerIds(students, issued, out).corrections(warn)
    records = [renamed(record, new_ids) for record in issued]
    _check_spelling(students, records, out)
    new_ids = recognised(students, records, warn)
    records = [renamed(record, new_ids) for record in records]
    known = {id for record in (*issued, *records) for id in (record.id, *(record.former_ids or ()))}
    for student in students if issued else ():
        if student.former_id and not {student.id, student.former_id} & known:
            cause = f"no sheet was issued to its former id {student.former_id}"
            warn(f"{student.id} was given a new sheet: {cause}.")
    return records


def warn_of_new_names(students: Sequence[Student], kept: Mapping[str, Record], warn: Warn) -> None:
    """`kept` are those whose id and sheet stay as they were."""
    renamed = [each for each in students if each.id in kept and kept[each.id].name != each.name]
    holders = {kept[each.id].name: each.id for each in renamed}
    for student in renamed:
        text = f"{student.id} has a new name. Results use it; the issued sheet keeps the old."
        if student.name and (other := holders.get(student.name)):
            text += f" If the id was exchanged with {other}, say so in {COLUMN}."
        warn(text)


def in_roster_order(
    students: Sequence[Student], records: Sequence[Record], out: Path, warn: Warn
) -> list[Record]:
    """Students who left the roster stay at the end: their sheets may be handed in yet."""
    by_id = {record.id: record for record in records}
    listed = [_as_listed(by_id.pop(student.id), student) for student in students]
    if by_id:
        ids = ", ".join(by_id)
        command = f"trendsheet decide {out} {ids if len(by_id) == 1 else 'ID'} status withdrawn"
        fix = f"To leave a student out of the results, run `{command}`."
        warn(f"No longer on the roster, and kept because their sheets exist: {ids}. {fix}")
    return [*listed, *by_id.values()]


def _as_listed(record: Record, student: Student) -> Record:
    update = {key: getattr(student, key) for key in ("name", "email", "canvas_id", "section")}
    update["seen_retake"] = max(record.seen_retake or 0, student.retake) or None
    if student.former_id and student.former_id not in (record.former_ids or ()):
        update["seen_former_id"] = student.former_id
    return record.model_copy(update=update)


def check_same_class(lettered: bool, earlier: Assignment, out: Path) -> None:
    if earlier.versions != lettered:
        cause = f"it was built with {'--variants' if earlier.versions else 'a roster'}"
        raise InputError(out, "", cause, "Build it the same way, or into a new folder.")


def _check_spelling(students: Sequence[Student], records: Sequence[Record], out: Path) -> None:
    issued = {record.id.casefold(): record.id for record in records}
    if len(issued) < len(records):
        twin = next(record.id for record in records if issued[record.id.casefold()] != record.id)
        cause = f"the ids {twin} and {issued[twin.casefold()]} differ only in their letter case"
        raise InputError(out, "", cause, "Spell the corrected id as it was issued.")
    gone = issued.keys() - {student.id.casefold() for student in students}
    # A spreadsheet that saved the roster may have taken 00417 for the number 417.
    unpadded = {name.lstrip("0"): issued[name] for name in gone}
    for student in students:
        name = student.id.casefold()
        before = issued.get(name) or unpadded.get(name.lstrip("0"), student.id)
        if before != student.id:
            cause = f"the id {student.id} was issued as {before}"
            fix = "Spell it the same way in the roster; format the column as text to keep zeros."
            raise InputError(out, "", cause, f"{fix} To correct it, put {before} in {COLUMN}.")
