"""Marking a class."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from generator.assignment import Assignment
from generator.output.listings import points_text
from generator.workers import Workers
from grader.adjustments import earned
from grader.copying.evidence import evidence
from grader.copying.search import Fit, fits
from grader.marked_script import MarkedScript, mark_scripts
from grader.marking.marker import Mark
from grader.overrides import Override
from grader.review import TOTAL, ReviewItem
from grader.scripts.entries import Entry
from grader.scripts.identities import as_number
from grader.scripts.matching import Unmatched, match
from templates.text.words import Words

# Unused versions join the search for copying, up to this many.
MOST_SPARE_SHEETS = 200
RAREST = 1e-6
Status = Literal["marked", "review", "late", "absent"]


@dataclass(frozen=True)
class StudentResult:
    student: str
    name: str
    status: Status
    marks: Sequence[Mark]

    @cached_property
    def total(self) -> Fraction:
        return earned(self.marks)

    def points_for(self, question: str) -> Fraction:
        start = f"{question}."
        return earned([mark for mark in self.marks if mark.field.startswith(start)])


@dataclass(frozen=True)
class ClassResult:
    students: Sequence[StudentResult]
    review: Sequence[ReviewItem]
    scripts: Sequence[MarkedScript]  # How each of `students` came by their marks.
    unmatched: Sequence[tuple[Entry, Unmatched]]


def grade_entries(
    assignment: Assignment,
    entries: Sequence[Entry],
    overrides: Iterable[Override],
    workers: Workers,
) -> ClassResult:
    """Match, mark and adjust. Nothing is read from a file or written to one."""
    matches = match(assignment, entries)
    key = as_number if assignment.versions else str
    by_student = defaultdict[str, list[Override]](list)
    for override in overrides:
        by_student[key(override.student)].append(override)
    work = [(sitter, by_student.pop(key(sitter.id), [])) for sitter in matches.sitters]
    scripts = mark_scripts(assignment.exam, work, workers)
    settled = {s.student for s in scripts if any(each.field == TOTAL for each in s.overrides)}
    about_scripts = (*matches.review(), *_copying(assignment, scripts))
    review = [item for item in about_scripts if item.student not in settled]
    review += [item for script in scripts for item in script.review]
    review += [_unused(override) for rest in by_student.values() for override in rest]
    in_review = {item.student for item in review}
    students = [StudentResult(s.student, s.name, _status(s, in_review), s.marks) for s in scripts]
    return ClassResult(students, review, scripts, matches.unmatched)


def _status(script: MarkedScript, in_review: set[str]) -> Status:
    if script.is_late:
        return "late"
    if script.student in in_review:
        return "review"
    return "marked" if script.marks else "absent"


def _unused(override: Override) -> ReviewItem:
    reason = "Not applied: no answers of this student were given to this run."
    given = points_text(override.points)
    return ReviewItem("override", override.student, override.field, given, reason)


def _copying(assignment: Assignment, scripts: Sequence[MarkedScript]) -> Iterator[ReviewItem]:
    exam, by_student = assignment.exam, {script.student: script for script in scripts}
    sheets = {script.record.id: script.evidence for script in scripts}
    spare = [record for record in assignment.students if record.id not in sheets]
    for record in spare[:MOST_SPARE_SHEETS]:
        sheets[record.id] = evidence(record.exercises(exam), (), Words(exam.style))
    for fit in fits({script.student: script.evidence.misses for script in scripts}, sheets):
        answers = dict.fromkeys(f"{miss.slot[0]} = {miss.given}" for miss in fit.answers)
        source = by_student[fit.student].choice.counted[0].entry.source
        about = "; ".join(answers), _copying_reason(fit, len(answers), assignment.versions)
        yield ReviewItem("copying", fit.student, TOTAL, *about, source, assignment.maximum)


def _copying_reason(fit: Fit, count: int, lettered: bool) -> str:
    sheet = f"version {fit.sheet}" if lettered else f"the sheet of {fit.sheet}"
    classes = float(f"{1 / max(fit.by_chance, RAREST):.0e}")
    return (
        f"Of {fit.wrong} answers that miss this student's own sheet, {count} fit {sheet}. "
        f"Chance gives such a fit in roughly 1 class in {classes:,.0f}"
        f"{' or fewer' if fit.by_chance < RAREST else ''}. It may be copying, or a swapped sheet. "
        "No mark was changed."
    )
