"""Marking a class."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Literal

from generator.assignment import Assignment
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.workers import Workers
from grader.marking.marker import Mark, Marker
from grader.review import ReviewItem
from grader.scripts.answer_files import read_answer_file
from grader.scripts.fields import by_field
from grader.scripts.matching import Sitter, match
from templates.text.words import Words

BATCH = 50
Status = Literal["marked", "review", "absent"]


@dataclass(frozen=True)
class StudentResult:
    student: str
    name: str
    status: Status
    marks: Sequence[Mark]

    @property
    def total(self) -> Fraction:
        return sum((mark.points for mark in self.marks), Fraction(0))

    def points_for(self, question: str) -> Fraction:
        marks = (mark for mark in self.marks if mark.field.startswith(f"{question}."))
        return sum((mark.points for mark in marks), Fraction(0))


@dataclass(frozen=True)
class ClassResult:
    students: Sequence[StudentResult]
    review: Sequence[ReviewItem]


def grade(
    assignment: Assignment, files: Sequence[Path], workers: Workers, warn: Warn
) -> ClassResult:
    read = [read_answer_file(path, assignment.exam, warn) for path in files]
    sitters, set_aside = match(assignment, [entry for entries, _ in read for entry in entries])
    marked = workers.map("Marking", partial(_mark_batch, assignment.exam), sitters, BATCH)
    review = [item for _, items in read for item in items] + set_aside
    review += [item for _, items in marked for item in items]
    in_review = {item.student for item in review}
    students = [
        StudentResult(sitter.id, sitter.record.name, _status(sitter, in_review), marks)
        for sitter, (marks, _) in zip(sitters, marked, strict=True)
    ]
    return ClassResult(students, review)


def _status(sitter: Sitter, in_review: set[str]) -> Status:
    if sitter.id in in_review:
        return "review"
    return "marked" if sitter.entry else "absent"


def _mark_batch(exam: Exam, sitters: Sequence[Sitter]) -> list[tuple[list[Mark], list[ReviewItem]]]:
    marker = Marker(exam.marking, Words(exam.style))
    return [_mark(exam, marker, sitter) for sitter in sitters]


def _mark(exam: Exam, marker: Marker, sitter: Sitter) -> tuple[list[Mark], list[ReviewItem]]:
    if sitter.entry is None:
        return [], []
    exercises, source = sitter.record.exercises(exam), sitter.entry.source
    typed, strays = by_field(sitter.entry.cells, exercises, exam.style)
    marks = marker.mark(exercises, typed)
    review = [
        ReviewItem(sitter.id, mark.field, mark.given, mark.note, source)
        for mark in marks
        if mark.verdict in ("unreadable", "manual")
    ]
    reason = "Not marked: this student's sheet has no such field."
    return marks, review + [
        ReviewItem(sitter.id, f, cell.text, reason, source) for f, cell in strays
    ]
