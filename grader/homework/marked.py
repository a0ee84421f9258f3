"""One student's work, marked as `grade` marks them, and laid out for a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from markupsafe import Markup

from grader.decisions.grounds import answers_text
from grader.decisions.history import InForce
from grader.decisions.holding import answers_under
from grader.grade import StudentResult
from grader.homework.class_sheets import ClassSheets
from grader.marked_script import MarkedScript
from grader.marking.marker import Mark
from grader.practice.remarks import advice, as_read
from grader.review import ReviewItem
from question_bank.core.working import Part
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from templates.views.answers import view_of


@dataclass(frozen=True)
class MarkRow:
    mark: Mark
    title: Markup
    read: Markup
    advice: Markup
    key: Markup
    comment: str | None  # None unless the instructor has set this field's mark.


@dataclass(frozen=True)
class Marked:
    sheets: ClassSheets
    script: MarkedScript
    student: StudentResult
    review: Sequence[ReviewItem]
    known: int  # How many decisions the record held.

    @property
    def total(self) -> Fraction:
        return self.student.total

    @property
    def decided(self) -> InForce:
        return self.script.case.decided

    @property
    def is_provisional(self) -> bool:
        return bool(self.review)

    def given(self, field: str) -> str:
        """What a mark for it would be a mark for."""
        return answers_text(answers_under(field, self.script.marks), field)

    def row(self, field: str) -> MarkRow | None:
        for exercise in self._exercises if field in self._marks else ():
            for part in exercise.parts:
                for each in (f for f in part.fields if exercise.full_name(f) == field):
                    return self._row(exercise, part, each)
        return None

    @cached_property
    def questions(self) -> list[list[MarkRow]]:
        return [
            [self._row(exercise, part, field) for part in exercise.parts for field in part.fields]
            for exercise in (self._exercises if self.script.marks else ())
        ]

    @cached_property
    def _exercises(self) -> Sequence[Exercise]:
        return self.sheets.exercises_on(self.script.record)

    @cached_property
    def _marks(self) -> dict[str, Mark]:
        return {mark.field: mark for mark in self.script.marks}

    def _row(self, exercise: Exercise, part: Part, field: AnyField) -> MarkRow:
        words, mark = self.sheets.words, self._marks[exercise.full_name(field)]
        view = view_of(field, words)
        title = words.html(field.prompt.text if field.prompt else view.label() or part.prompt)
        if (step := field.cell) and step.column and step.label and step.symbol:
            title = words("practice.cell", name=words.math(words.symbol(step.symbol)), place=title)
        comments = {each.field: each.comment for each in self.decided.every("points")}
        # The marker's own note also tells of lateness, a dropped part, or a total set by hand.
        due = exercise.points[field] * self.sheets.exam.marking.credit(mark.verdict, mark.mistake)
        is_plain = mark.points == due and not any(d.field == mark.field for d in self.decided)
        said = advice(field, mark, exercise, words) if is_plain else words.html(mark.note)
        read = as_read(field, mark.read, words)
        read = Markup("") if read.striptags() == mark.given.replace("-", "−") else read
        return MarkRow(mark, title, read, said, view.answer(exercise.key), comments.get(mark.field))
