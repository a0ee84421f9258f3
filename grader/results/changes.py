"""Whose marks moved since the run before."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from generator.assignment import Assignment
from generator.errors import InputError
from generator.files.decoding import Warn, read_bytes
from generator.output.listings import points_text, total_text
from grader.grade import StudentResult
from grader.results.listings import Listing

# Not marks.csv itself, which the instructor may have edited or saved in another form.
FILE_NAME = ".last-marks.json"
COLUMNS = ("student", "name", "before", "after", "change", "fields")
LARGEST = 2**30
# By student: the total, and the points of each field.
Record = Mapping[str, tuple[str, Mapping[str, str]]]


@dataclass(frozen=True)
class Change:
    student: StudentResult
    before: Decimal
    after: Decimal
    fields: Sequence[str]


def record_of(students: Iterable[StudentResult]) -> Record:
    return {each.student: (total_text(each.total), _points(each)) for each in students}


def _points(student: StudentResult) -> dict[str, str]:
    points = {mark.field: points_text(mark.points) for mark in student.marks}
    return points | {"bonus": points_text(student.bonus)} if student.bonus else points


def as_bytes(record: Record) -> bytes:
    return json.dumps(record).encode()


def last_record(folders: Iterable[Path], warn: Warn) -> Record | None:
    """From the first of these folders that has one."""
    path = next((f / FILE_NAME for f in folders if (f / FILE_NAME).is_file()), None)
    if path is None:
        return None
    try:
        stored = json.loads(read_bytes(path, LARGEST)).items()
        return {student: (str(Decimal(total)), dict(fields)) for student, (total, fields) in stored}
    except (InputError, ValueError, TypeError, AttributeError, ArithmeticError, RecursionError):
        warn(f"{path} is damaged, so this run cannot list whose marks moved.")
        return None


def renamed(before: Record, assignment: Assignment) -> Record:
    """A corrected id moves no mark."""
    now = {record.id for record in assignment.students}
    ids = {old: r.id for r in assignment.students for old in r.former_ids or () if old not in now}
    return {ids.get(student, student): marks for student, marks in before.items()}


def changes(
    before: Record | None, after: Record, students: Sequence[StudentResult]
) -> list[Change]:
    if before is None:
        return []
    # With lettered versions there is no roster, and a student can vanish with their file.
    gone = [StudentResult(student, "", "absent", ()) for student in before if student not in after]
    found = []
    for each in (*students, *gone):
        (old_total, old), (new_total, new) = (
            r.get(each.student, ("0", {})) for r in (before, after)
        )
        if old == new:
            continue
        pairs = ((field, old.get(field, "0"), new.get(field, "0")) for field in {**old, **new})
        if moved := [f"{field}: {was} to {now}" for field, was, now in pairs if was != now]:
            found.append(Change(each, Decimal(old_total), Decimal(new_total), moved))
    return found


def listing(found: Iterable[Change]) -> Listing:
    rows = [
        (
            c.student.student,
            c.student.name,
            *map(str, (c.before, c.after, c.after - c.before)),
            "; ".join(c.fields),
        )
        for c in found
    ]
    return Listing(COLUMNS, rows, COLUMNS[2:5])
