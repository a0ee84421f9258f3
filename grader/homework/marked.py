"""One student's submissions, marked as `grade` marks them, and laid out for a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from generator.workers import Workers
from grader.grade import ClassResult, grade_entries
from grader.homework.class_sheets import ClassSheets
from grader.homework.entries import entries_of
from grader.homework.store import Account
from grader.marking.marker import Mark
from grader.overrides import BLANK, Override
from grader.practice.remarks import advice, as_read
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


class Marked:
    def __init__(
        self, sheets: ClassSheets, account: Account, overrides: Sequence[Override]
    ) -> None:
        self.sheets, self.student, self.overrides = sheets, account.student, overrides
        alone = sheets.assignment.model_copy(update={"students": (sheets.records[self.student],)})
        self.result: ClassResult = grade_entries(alone, entries_of(account), overrides, Workers())
        self.total: Fraction = self.result.students[0].total
        self.marks = {mark.field: mark for mark in self.result.students[0].marks}

    @property
    def is_provisional(self) -> bool:
        return bool(self.result.review)

    def given(self, field: str) -> str:
        """As an override records it. Empty for a name that stands for more than one field."""
        return (self.marks[field].given or BLANK) if field in self.marks else ""

    @property
    def questions(self) -> list[list[MarkRow]]:
        return [
            [self._row(exercise, part, field) for part in exercise.parts for field in part.fields]
            for exercise in self.sheets.exercises(self.student)
        ]

    def _row(self, exercise: Exercise, part: Part, field: AnyField) -> MarkRow:
        words, mark = self.sheets.words, self.marks[exercise.full_name(field)]
        view = view_of(field, words)
        title = words.html(field.prompt.text if field.prompt else view.label() or part.prompt)
        if (step := field.cell) and step.column and step.label and step.symbol:
            title = words("practice.cell", name=words.math(words.symbol(step.symbol)), place=title)
        comments = {each.field: each.comment for each in self.overrides}
        # The marker's own note also tells of lateness, a dropped part, or a total set by hand.
        due = exercise.points[field] * self.sheets.exam.marking.credit(mark.verdict, mark.mistake)
        said = advice(field, mark, exercise, words) if mark.points == due else words.html(mark.note)
        read = as_read(field, mark.read, words)
        read = Markup("") if read.striptags() == mark.given.replace("-", "−") else read
        return MarkRow(mark, title, read, said, view.answer(exercise.key), comments.get(mark.field))
