"""roster.csv as the desk keeps it, beside the sheets that have been issued."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal

from generator.assignment import Assignment, Record, read_assignment
from generator.corrections import retakes
from generator.files.decoding import read_bytes
from generator.files.headings import name_key
from generator.files.rows import Row
from generator.files.tables import Table, tables_in
from generator.files.writing import csv_bytes, reporting_failure
from generator.roster import Columns, Student, header_score, roster_table, students_in
from trendsheet.desk.notes import Notes
from trendsheet.desk.workspace import ROSTER, Workspace

BEFORE = ".roster-before.csv"
HEADINGS = {
    "id": "id",
    "name": "name",
    "email": "email",
    "section": "section",
    "former_id": "former id",
    "retake": "retake",
}
# Canvas's own number is told from the student's id by these two headings.
WITH_CANVAS = {**HEADINGS, "id": "SIS User ID", "canvas_id": "ID"}
State = Literal["new", "printed", "corrected", "retake"]


class ClassList:
    def __init__(self, space: Workspace) -> None:
        self.space, self.warnings = space, list[str]()

    @cached_property
    def assignment(self) -> Assignment | None:
        return read_assignment(self.space.built) if self.space.is_built else None

    @cached_property
    def versions(self) -> int | None:
        """How many lettered versions there are to be, in place of a list of students."""
        wanted = Notes.of(self.space).versions
        if not self.assignment:
            return wanted
        return max(wanted or 0, len(self.assignment.students)) if self.assignment.versions else None

    @cached_property
    def records(self) -> Mapping[str, Record]:
        if not self.assignment or self.assignment.versions:
            return {}
        return {record.id: record for record in self.assignment.students}

    @cached_property
    def students(self) -> Sequence[Student]:
        """The command line may have built the exam from a roster that is kept elsewhere."""
        if self._table:
            return students_in(self._table, self._columns, self.warnings.append)
        return [_as_student(record) for record in self.records.values()]

    @property
    def ever_listed(self) -> list[Student]:
        return [*self.students, *map(_as_student, self.gone)]

    @property
    def gone(self) -> list[Record]:
        """Those who have a sheet, and are no longer on the list."""
        listed = {record.id for record in map(self.record_of, self.students) if record}
        return [record for record in self.records.values() if record.id not in listed]

    def record_of(self, student: Student) -> Record | None:
        """The student's sheet, which stays under the former id until the next print."""
        own = self.records.get(student.id)
        is_done = own and student.former_id in (*(own.former_ids or ()), own.seen_former_id)
        return own if is_done else self.records.get(student.former_id or "", own)

    def state_of(self, student: Student) -> State:
        if not (record := self.record_of(student)):
            return "new"
        if retakes.due([replace(student, id=record.id)], [record]):
            return "retake"
        return "printed" if record.id == student.id else "corrected"

    def under_id(self, student: Student, id: str) -> Student:
        """With the former id that keeps their sheet theirs."""
        if id == student.id:
            return student
        record = self.record_of(student)
        return replace(student, id=id, former_id=record.id if record and record.id != id else None)

    def namesakes(self, given: Sequence[Student]) -> dict[Student, str]:
        """Those whom `given` has by name but not by id, each with the new id that it has there."""
        known, ids = {each.id for each in self.ever_listed}, {each.id for each in given}
        left = _by_sole_name([each for each in self.students if each.id not in ids])
        new = _by_sole_name([each for each in given if each.id not in known])
        return {left[name]: new[name].id for name in left if name in new}

    def with_retake(self, student: Student, is_wanted: bool) -> Student:
        record = self.record_of(student)
        had = max(record.seen_retake or 0, len(record.earlier_sheets or ())) if record else 0
        return replace(student, retake=had + is_wanted)

    def save(self, students: Sequence[Student], keeps_columns: bool = True) -> None:
        """Raises InputError for a list that `build` would refuse. The one before is kept."""
        content = _as_csv(students, {})
        read = _read_back(content) if students else []
        if keeps_columns and students and (others := self._other_columns()):
            fuller = _as_csv(students, others)
            # One of their headings may outrank ours.
            content = fuller if _read_back(fuller) == read else content
        self._replace(content if students else b"")

    @property
    def can_go_back(self) -> bool:
        return self.space.inside(BEFORE).is_file()

    def go_back(self) -> None:
        self._replace(read_bytes(self.space.inside(BEFORE)))

    def _replace(self, content: bytes) -> None:
        """No content is no file."""
        path = self.space.roster
        self.space.write(self.space.inside(BEFORE), read_bytes(path) if path.is_file() else b"")
        if content:
            self.space.write(path, content)
        else:
            with reporting_failure(path):
                path.unlink(missing_ok=True)

    @cached_property
    def _table(self) -> Table | None:
        path = self.space.roster
        return roster_table(path, self.warnings.append) if path.is_file() else None

    @property
    def _columns(self) -> Columns:
        return Columns.under(self._table.header.cells if self._table else ())

    def _other_columns(self) -> dict[str, dict[str, str]]:
        """What the instructor keeps in the file besides, by heading and by id."""
        if not self._table:
            return {}
        found, header = self._columns, self._table.header
        used = {*found.people.columns, found.section, found.former_id, found.retake}
        rows: dict[str, Row] = {row.first(found.people.ids): row for row in self._table.rows}
        return {
            heading: {id: row.cell(column) for id, row in rows.items()}
            for column, heading in enumerate(header.cells)
            if column not in used
        }


def merged(students: Sequence[Student], more: Sequence[Student]) -> list[Student]:
    """Whatever the new list says of a student replaces what the old one said."""
    by_id = {student.id: student for student in students}
    for student in more:
        said = {key: value for key, value in vars(student).items() if value}
        by_id[student.id] = replace(by_id.get(student.id, student), **said)
    return list(by_id.values())


def _by_sole_name(students: Sequence[Student]) -> dict[str, Student]:
    keys = [name_key(each.name) for each in students]
    counts = Counter(keys)
    return {key: each for key, each in zip(keys, students, strict=True) if key and counts[key] == 1}


def _as_student(record: Record) -> Student:
    return Student(record.id, record.name, record.email, record.canvas_id, record.section)


def _as_csv(students: Sequence[Student], others: Mapping[str, Mapping[str, str]]) -> bytes:
    headings = WITH_CANVAS if any(student.canvas_id for student in students) else HEADINGS
    keys = [k for k in headings if k in ("id", "name") or any(getattr(s, k) for s in students)]

    def row(student: Student) -> list[str]:
        own = (c.get(student.id) or c.get(student.former_id or "", "") for c in others.values())
        return [*(str(getattr(student, key) or "") for key in keys), *own]

    return csv_bytes([*(headings[key] for key in keys), *others], map(row, students))


def _read_back(content: bytes) -> list[Student]:
    table = tables_in(content, ROSTER, header_score, "", _quiet)[0]
    return students_in(table, Columns.under(table.header.cells), _quiet)


def _quiet(warning: str) -> None:
    """The page reads the file again, and shows them."""
