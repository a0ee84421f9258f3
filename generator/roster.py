"""Who sits the exam: the students of a roster, or lettered versions."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from string import ascii_uppercase

from generator.errors import InputError, quoted
from generator.files.decoding import Warn
from generator.files.headings import Heading, People, folded, people_columns
from generator.files.rows import Row
from generator.files.tables import Table, read_table

LONGEST_ID, LONGEST_NAME = 100, 200
ROUNDED_ID = re.compile(r"\d[.,]\d+e\+\d+", re.IGNORECASE)
# Canvas's test student has no student number, and a long hash to log in with.
TEST_LOGIN = re.compile(r"[0-9a-f]{32,}")
TEST_NAMES = ("Student, Test", "Test Student")
SECTION = Heading(
    "section, sections, group, groups, groupe, groupes, الشعبة, شعبة, المجموعة, مجموعة, المجموعات,"
    "الفوج, گروه, گروه‌ها, بخش"
)
FORMER_ID = Heading(
    "former id, old id, previous id, former student id, old student id, previous student id,"
    "ancien id, ancien identifiant, ancien numéro, ancien numéro d'étudiant, ancien matricule,"
    "المعرف السابق, الرقم السابق, الرقم الجامعي السابق, رقم الطالب السابق,"
    "شناسه قبلی, شناسه پیشین, شماره قبلی, شماره دانشجویی قبلی"
)
RETAKE = Heading(
    "retake, resit, rattrapage, reprise, إعادة, الإعادة, إعادة الاختبار, إعادة الامتحان,"
    "آزمون مجدد, امتحان مجدد, بازآزمون"
)
YES = {folded(word) for word in ("yes", "y", "true", "x", "oui", "vrai", "نعم", "بله", "آری")}
NO = {folded(word) for word in ("", "-", "no", "n", "false", "non", "faux", "لا", "نه", "خیر")}
RETAKE_NUMBER = re.compile(r"(\d\d?)(?:[.,]0+)?")


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    email: str | None = None
    canvas_id: str | None = None
    section: str | None = None
    former_id: str | None = None
    retake: int = 0


@dataclass(frozen=True)
class Columns:
    people: People
    section: int | None
    former_id: int | None
    retake: int | None

    @staticmethod
    def under(headings: Sequence[str]) -> "Columns":
        people = _people(headings)
        others = (
            next((k for k in heading.columns(headings) if k not in people.columns), None)
            for heading in (SECTION, FORMER_ID, RETAKE)
        )
        return Columns(people, *others)


def read_roster(path: Path, warn: Warn) -> list[Student]:
    table = roster_table(path, warn)
    return students_in(table, Columns.under(table.header.cells), warn)


def roster_table(path: Path, warn: Warn) -> Table:
    return read_table(path, header_score, "the columns id and name", warn)


def students_in(table: Table, columns: Columns, warn: Warn) -> list[Student]:
    path, people = table.file, columns.people
    rows = [row for row in table.rows if not _is_canvas_extra(row, people)]
    if not rows:
        raise InputError(path, "", "it lists no students", "Add a row for each student.")
    if not people.names:
        warn(f"{path} has no column called name, so the sheets leave the name blank.")
    students, first_rows = [], dict[str, int]()
    for row in rows:
        student = _student(row, people)
        _check(table, row, student, people)
        # Windows and macOS would give ab1 and AB1 the same file.
        first = first_rows.setdefault(student.id.casefold(), row.number)
        if first != row.number:
            cause = f"the id {quoted(student.id)} is also on row {first}"
            raise InputError(path, table.place(row), cause, "Give each student one row.")
        students.append(student)
    if without := [
        each.id for each, row in zip(students, rows, strict=True) if not row.first(people.ids)
    ]:
        warn(f"{path}: {len(without)} students have no id, and go by another: {without[0]}, ...")
    return _with_other_columns(table, rows, students, columns, warn)


def versions(count: int) -> list[Student]:
    """A, B, ..., Z, AA, AB, ..."""
    return [Student(_letters(number)) for number in range(count)]


def _letters(number: int) -> str:
    rest, last = divmod(number, 26)
    return (_letters(rest - 1) if rest else "") + ascii_uppercase[last]


def header_score(cells: Sequence[str]) -> int:
    # An address such as s1@mail.example has the word "mail" in it, and is no heading.
    people = people_columns(["" if "@" in cell else cell for cell in cells])
    return len(people.columns) + bool(people.ids) if people.identifies else 0


def _people(headings: Sequence[str]) -> People:
    """A "former student id" is the student's id only if no other column is."""
    former = FORMER_ID.columns(headings)
    people = people_columns(["" if k in former else cell for k, cell in enumerate(headings)])
    return people if people.ids else people_columns(headings)


def _with_other_columns(
    table: Table, rows: Sequence[Row], students: Sequence[Student], columns: Columns, warn: Warn
) -> list[Student]:
    """A column with such a heading may mean something else, so no value in it stops a build."""
    section, former, retake = columns.section, columns.former_id, columns.retake
    if unread := [row for row in rows if _retake(row.cell(retake)) is None]:
        cell = f"{table.file}, {table.place(unread[0])}: {quoted(unread[0].cell(retake))}"
        others = f", like {len(unread) - 1} more" if unread[1:] else ""
        warn(f"{cell} gives no retake{others}. For one, write 1, 2, ... or yes.")
    return [
        replace(
            student,
            section=_one_line(row.cell(section)) or None,
            former_id=_one_line(row.cell(former)) or None,
            retake=_retake(row.cell(retake)) or 0,
        )
        for student, row in zip(students, rows, strict=True)
    ]


def _retake(cell: str) -> int | None:
    word = folded(_one_line(cell))
    if number := RETAKE_NUMBER.fullmatch(word):
        return int(number[1])
    return 1 if word in YES else 0 if word in NO else None


def _is_canvas_extra(row: Row, people: People) -> bool:
    """The rows of points possible and of posting policy, and the test student."""
    if people.canvas_id is None or row.first(people.ids):
        return False
    is_test = TEST_LOGIN.fullmatch(row.first(people.logins)) or row.cell(0) in TEST_NAMES
    return bool(is_test) or not (row.cell(people.canvas_id) or row.first(people.logins))


def _student(row: Row, people: People) -> Student:
    addresses = (row.cell(column) for column in (*people.emails, *people.logins))
    email = next((_one_line(each) for each in addresses if "@" in each), "")
    canvas_id = row.cell(people.canvas_id)
    student = row.first(people.ids) or row.first(people.logins) or email or canvas_id
    name = " ".join(map(row.cell, people.names))
    return Student(_one_line(student), _one_line(name), email or None, canvas_id or None)


def _one_line(cell: str) -> str:
    """Also without the apostrophe, or the ="...", with which an export keeps a cell text."""
    text = re.sub(r"""^'(?=[-=+@\d])|^="(.*)"$""", r"\1", cell)
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _check(table: Table, row: Row, student: Student, people: People) -> None:
    if row.width > len(table.header.cells):
        fault = "it has more cells than the header", "Put a name with a comma in quotation marks."
    elif not student.id:
        fault = "the id is empty", "Give the student an id, or remove the row."
    elif ROUNDED_ID.fullmatch(student.id) or row.dates.intersection(people.ids):
        fix = "Format the column as text, and enter the ids again."
        fault = f"a spreadsheet has turned the id into {student.id}", fix
    elif (
        len(student.id) > LONGEST_ID
        or max(len(student.name), len(student.email or "")) > LONGEST_NAME
    ):
        fault = "it is too long", f"Keep ids to {LONGEST_ID} letters and names to {LONGEST_NAME}."
    else:
        return
    raise InputError(table.file, table.place(row), *fault)
