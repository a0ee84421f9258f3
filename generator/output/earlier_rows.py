"""The rows of key.csv and data.csv that a build for late students need not work out again."""

import csv
import hashlib
import io
from collections.abc import Mapping, Sequence
from pathlib import Path

from generator.assignment import FILE_NAME, Assignment
from generator.files.writing import inert

# Holds a digest of the sealed files as `build` wrote them, to tell if anyone has edited them.
SEAL = ".listed"
KEY, DATA = "key.csv", "data.csv"
SEALED = (FILE_NAME, KEY, DATA)
RULES = b"2"  # Raise it when the columns or the windows change, and no older row is kept.
Rows = list[Sequence[str]]


def seal(contents: Mapping[str, bytes]) -> bytes:
    sealed = [RULES, *(contents[name] for name in SEALED)]
    return hashlib.sha256(b"\0".join(sealed)).hexdigest().encode()


def earlier_rows(
    out: Path, earlier: Assignment, assignment: Assignment
) -> dict[str, tuple[Rows, Rows]]:
    """Of both files, by student. A build that adds nobody keeps none, and so renews them all."""
    if not earlier.students or earlier.exam != assignment.exam:
        return {}
    try:
        contents = {name: (out / name).read_bytes() for name in (SEAL, *SEALED)}
    except OSError:
        return {}
    if len(earlier.students) == len(assignment.students) or contents[SEAL] != seal(contents):
        return {}
    key, data = _by_student(contents[KEY]), _by_student(contents[DATA])
    cells = {record.id: inert(record.id) for record in earlier.students}
    # `=1` and `'=1` are two students, and one cell.
    if len(set(cells.values())) < len(cells):
        return {}
    # A retake or a corrected id gives an id another sheet.
    kept = _sheets(earlier) & _sheets(assignment)
    return {
        student: (key.get(cells[student], []), data.get(cells[student], [])) for student, _ in kept
    }


def _sheets(assignment: Assignment) -> set[tuple[str, str]]:
    return {(record.id, record.variant) for record in assignment.students}


def _by_student(content: bytes) -> dict[str, Rows]:
    _, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    grouped: dict[str, Rows] = {}
    for row in rows:
        grouped.setdefault(row[0], []).append(row)
    return grouped
