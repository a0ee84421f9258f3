"""What is printed, and what the next print would change."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from generator import rebuilding
from generator.assignment import Record
from generator.corrections.changes import Change
from generator.errors import InputError
from generator.exam.model import Exam
from generator.output.places import name_of, section_files
from generator.output.print_log import read_log
from generator.output.upkeep import FORMATS
from generator.roster import Student
from trendsheet.desk.classes.class_list import ClassList
from trendsheet.desk.compose.reading import checked_exam
from trendsheet.desk.running import exam
from trendsheet.desk.workspace import Workspace


class PrintState:
    def __init__(self, space: Workspace) -> None:
        self.space, self.listed = space, ClassList(space)
        self.assignment = self.listed.assignment
        self.exam: Exam | None = None
        self.changes: Sequence[Change] = ()
        self.students: Sequence[Student] = ()
        self.exam_fault: InputError | None = None
        self.class_fault: InputError | None = None
        try:
            self._read_exam()
        except InputError as error:
            self.exam_fault = error
        try:
            self.students = () if self.listed.versions else self.listed.students
        except InputError as error:
            self.class_fault = error

    @property
    def size(self) -> int:
        return self.listed.versions or len(self.students)

    @property
    def can_print(self) -> bool:
        return bool(self.exam and self.size and not self.exam_fault)

    @property
    def records(self) -> Sequence[Record]:
        return self.assignment.students if self.assignment else ()

    @cached_property
    def waiting(self) -> dict[str, list[str]]:
        """The ids whose sheets are not as the class list has them, by the reason."""
        found: dict[str, list[str]] = {}
        for student in self.students if self.assignment else ():
            state, record = self.listed.state_of(student), self.listed.record_of(student)
            if state != "printed" or (record and _details(record) != _details(student)):
                found.setdefault("changed" if state == "printed" else state, []).append(student.id)
        return found

    @property
    def more_versions(self) -> int:
        return (self.listed.versions or len(self.records)) - len(self.records)

    @cached_property
    def format(self) -> str | None:
        """Of the class's sheets, unless the command line has left them out of date."""
        built = self.space.built
        present = [each for each in FORMATS if self.space.inside(built, f"sheets.{each}").is_file()]
        current = (each for each in present if not read_log(built, each).stale)
        return next(iter(sorted(current, key=lambda each: each != "pdf")), None)

    @property
    def is_up_to_date(self) -> bool:
        is_behind = self.changes or self.waiting or self.more_versions
        return bool(self.assignment) and not (is_behind or self.exam_fault or self.class_fault)

    @property
    def sections(self) -> dict[str, str]:
        return {name: f"{file}.{self.format}" for name, file in section_files(self.records).items()}

    def file_of(self, template: str, record: Record) -> str:
        return f"{name_of(template, record.id)}.{self.format}"

    def paths_of(self, template: str, ids: Sequence[str] | None = None) -> list[Path]:
        records = (each for each in self.records if ids is None or each.id in ids)
        paths = (self.space.inside(self.space.built, self.file_of(template, r)) for r in records)
        return [path for path in paths if path.is_file()]

    def _read_exam(self) -> None:
        space = self.space
        if not space.exam_file.is_file():
            return
        self.exam = checked_exam(space, lambda warning: None)
        if self.assignment:
            _, self.changes = rebuilding.corrected(
                self.assignment, self.exam, space.exam_file, space.built
            )


def has_unprinted_changes() -> bool:
    """Marks and homework go by the last print, and not by the exam and the class as they stand."""
    if exam().is_busy:
        return False
    try:
        state = PrintState(exam().workspace)
    except InputError:  # The page itself reports a damaged print.
        return False
    return bool(state.assignment) and not state.is_up_to_date


def _details(person: Record | Student) -> tuple[str | None, ...]:
    return person.name, person.email, person.canvas_id, person.section
