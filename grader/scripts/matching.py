"""Whose entry is whose."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.assignment import Assignment, Record
from generator.errors import quoted
from grader.review import ReviewItem
from grader.scripts.answer_files import Entry


@dataclass(frozen=True)
class Sitter:
    """A student, the sheet that they were given, and what they handed in."""

    id: str
    record: Record
    entry: Entry | None


def match(
    assignment: Assignment, entries: Sequence[Entry]
) -> tuple[list[Sitter], list[ReviewItem]]:
    records = {record.id.casefold(): record for record in assignment.students}
    named_versions = assignment.versions and any(entry.version for entry in entries)
    sitters = {} if named_versions else {k: Sitter(r.id, r, None) for k, r in records.items()}
    review: list[ReviewItem] = []
    for entry in entries:
        student = entry.student.removeprefix("'").casefold()
        record = records.get(entry.version.casefold() if named_versions else student)
        if not entry.cells:
            continue
        if record is None or not student:
            review.append(_set_aside(entry, _unknown(entry, named_versions)))
            continue
        name = entry.student if named_versions else record.id
        if student in sitters and (before := sitters[student].entry):
            reason = f"Not marked: the same student comes again in {entry.source}, which counts."
            review.append(_set_aside(before, reason, name))
        sitters[student] = Sitter(name, record, entry)
    return list(sitters.values()), review


def _unknown(entry: Entry, named_versions: bool) -> str:
    if not entry.student:
        return "Not marked: the row names no student."
    if named_versions:
        return f"Not marked: there is no version {quoted(entry.version)}."
    return f"Not marked: {quoted(entry.student)} is not on the roster."


def _set_aside(entry: Entry, reason: str, student: str = "") -> ReviewItem:
    given = "; ".join(f"{name} = {typed.text}" for name, typed in entry.cells)
    return ReviewItem(student or entry.student, "", given, reason, entry.source)
