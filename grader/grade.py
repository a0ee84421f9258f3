"""Marking a class."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from generator.assignment import Assignment
from generator.workers import Workers
from grader.adjustments import earned
from grader.decisions.decision import Decision
from grader.decisions.grounds import Grounds
from grader.doubts.in_class import Missing, as_answered, class_doubts, copying
from grader.doubts.on_paper import about_pages
from grader.marked_script import MarkedScript, mark_scripts
from grader.marking.marker import Mark
from grader.paper.pile.model import Pile
from grader.review import ReviewItem
from grader.roll import Roll
from grader.scripts.entries import Entry
from grader.scripts.matching import Unmatched

Status = Literal["marked", "review", "late", "absent", "withdrawn"]
# With one of these the mark itself may be far off, so it goes to no gradebook.
HOLDING = ("override", "solutions", "reading", "blank", "missing", "id", "rival")


@dataclass(frozen=True)
class StudentResult:
    student: str
    name: str
    status: Status
    marks: Sequence[Mark]
    bonus: Fraction = Fraction(0)  # Given by hand. It is part of the total, and of no question.
    scaled: Fraction | None = None  # The total by `out_of` and `round_to`, if either is set.
    section: str = ""
    is_held: bool = False  # It waits for review before it is exported.

    @cached_property
    def total(self) -> Fraction:
        return earned(self.marks) + self.bonus

    @property
    def is_exported(self) -> bool:
        """A 0 for an absence would replace a mark that is in the gradebook already."""
        return bool(self.marks) and not self.is_held and self.status != "withdrawn"

    def points_for(self, question: str) -> Fraction:
        start = f"{question}."
        return earned([mark for mark in self.marks if mark.field.startswith(start)])


@dataclass(frozen=True)
class ClassResult:
    students: Sequence[StudentResult]
    review: Sequence[ReviewItem]
    scripts: Sequence[MarkedScript]  # How each of `students` came by their marks.
    unmatched: Sequence[tuple[Entry, Unmatched]]
    grounds: Mapping[int, Grounds]  # As they are today, by the number of each decision in force.
    pile: Pile


def grade_entries(
    assignment: Assignment,
    entries: Sequence[Entry],
    decisions: Sequence[Decision],
    workers: Workers,
) -> ClassResult:
    return grade_roll(Roll(assignment, entries, decisions), workers)


def grade_roll(
    roll: Roll,
    workers: Workers,
    about_files: Iterable[ReviewItem] = (),
    missing: Sequence[Missing] = (),
) -> ClassResult:
    """Mark and adjust. Nothing is read from a file or written to one."""
    scripts = mark_scripts(roll.assignment.exam, roll.cases, workers)
    return class_result(roll, scripts, [*about_files, *copying(roll.assignment, scripts)], missing)


def class_result(
    roll: Roll,
    scripts: Sequence[MarkedScript],
    more: Iterable[ReviewItem] = (),
    missing: Sequence[Missing] = (),
) -> ClassResult:
    doubts = class_doubts(scripts, roll.history.in_force(""), missing)
    settled = {script.student for script in scripts if script.is_settled or script.is_withdrawn}
    # Where a whole file is off, its answers fit other sheets for that reason.
    others = [i for i in more if not (i.kind == "copying" and i.student in doubts.held)]
    items = [*(i for i in others if not i.student), *roll.matches.review()]
    items += [item for item in others if item.student]
    items = [*doubts.review, *(item for item in items if item.student not in settled)]
    withdrawn = {script.student for script in scripts if script.is_withdrawn}
    items += [item for item in about_pages(roll) if item.student not in withdrawn]
    items += [item for script in scripts for item in script.review]
    review = as_answered([*items, *map(_unused, roll.unused)], roll.history)
    held = doubts.held | {item.student for item in review if item.kind in HOLDING}
    in_review = held | {item.student for item in review}
    students = [
        _result(roll.assignment, s, s.student in in_review, s.student in held) for s in scripts
    ]
    grounds = {number: each for script in scripts for number, each in script.grounds.items()}
    unmatched, pile = roll.matches.unmatched, roll.scanned.pile
    return ClassResult(students, review, scripts, unmatched, grounds | doubts.grounds, pile)


def _result(
    assignment: Assignment, script: MarkedScript, in_review: bool, is_held: bool
) -> StudentResult:
    status: Status = "review" if in_review else "marked" if script.marks else "absent"
    if script.is_withdrawn:
        status = "withdrawn"
    elif script.is_late and not is_held:
        status = "late"
    marking, section = assignment.exam.marking, script.case.sitter.record.section or ""
    # Points that are taken off stop at 0.
    bonus = script.bonus and max(script.bonus, -earned(script.marks))
    scaled = None
    if marking.out_of or marking.round_to:
        scaled = marking.scaled(earned(script.marks) + bonus, assignment.maximum)
    about = script.student, script.name, status, script.marks
    return StudentResult(*about, bonus, scaled, section, is_held)


def _unused(decision: Decision) -> ReviewItem:
    reason = "Not applied: no answers of this student were given to this run."
    source = decision.label
    return ReviewItem("override", decision.student, decision.field, "", reason, source)
