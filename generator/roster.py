"""Who sits the exam: the students of a roster, or lettered versions."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from string import ascii_uppercase

from generator.errors import InputError, quoted
from generator.files.decoding import Warn
from generator.files.tables import Row, Table, read_table

ID_HEADINGS = ("id", "student id", "student")
LONGEST_ID, LONGEST_NAME = 100, 200


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""


def read_roster(path: Path, warn: Warn) -> list[Student]:
    table = read_table(path, _is_header, "the columns id and name", warn)
    if not table.rows:
        raise InputError(path, "", "it lists no students", "Add a row for each student.")
    id_column, name_column = table.column(ID_HEADINGS), table.column(["name"])
    if name_column is None:
        warn(f"{path} has no column called name, so the sheets leave the name blank.")
    students, first_rows = [], dict[str, int]()
    for row in table.rows:
        student = Student(_one_line(row.cell(id_column)), _one_line(row.cell(name_column)))
        _check(table, row, student)
        # Windows and macOS would give ab1 and AB1 the same file.
        first = first_rows.setdefault(student.id.casefold(), row.number)
        if first != row.number:
            cause = f"the id {quoted(student.id)} is also on row {first}"
            raise InputError(path, f"row {row.number}", cause, "Give each student one row.")
        students.append(student)
    return students


def versions(count: int) -> list[Student]:
    """A, B, ..., Z, AA, AB, ..."""
    return [Student(_letters(number)) for number in range(count)]


def _letters(number: int) -> str:
    rest, last = divmod(number, 26)
    return (_letters(rest - 1) if rest else "") + ascii_uppercase[last]


def _is_header(headings: Sequence[str]) -> bool:
    return any(heading in ID_HEADINGS for heading in headings)


def _one_line(cell: str) -> str:
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def _check(table: Table, row: Row, student: Student) -> None:
    if row.width > len(table.header.cells):
        fault = "it has more cells than the header", "Put a name with a comma in quotation marks."
    elif not student.id:
        fault = "the id is empty", "Give the student an id, or remove the row."
    elif len(student.id) > LONGEST_ID or len(student.name) > LONGEST_NAME:
        fault = "it is too long", f"Keep ids to {LONGEST_ID} letters and names to {LONGEST_NAME}."
    else:
        return
    raise InputError(table.file, f"row {row.number}", *fault)
