"""assignment.json as it stands, with what the site looks up in it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

from generator.assignment import Assignment, Record
from grader.scripts.identities import Identities
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from templates.text.words import Words

SHEETS_KEPT = 500


class ClassSheets:
    def __init__(self, assignment: Assignment) -> None:
        self.assignment, self.exam = assignment, assignment.exam
        self.records = {record.id: record for record in assignment.students}
        self.words = Words(self.exam.style)
        self.exercises = lru_cache(SHEETS_KEPT)(self._exercises)

    def fields(self, student: str) -> Mapping[str, AnyField]:
        """By full name, such as `q1.trend.3`."""
        exercises = self.exercises(student)
        return {each.full_name(field): field for each in exercises for field in each.fields}

    def exercises_on(self, sheet: Record) -> Sequence[Exercise]:
        """It may be from before a retake, or put together by a quiz."""
        own = self.records.get(sheet.id)
        is_own = own is not None and own.variant == sheet.variant
        return self.exercises(sheet.id) if is_own else sheet.exercises(self.exam)

    @cached_property
    def find(self) -> Identities:
        return Identities(self.assignment.students)

    @cached_property
    def given_data(self) -> frozenset[tuple[Fraction, ...]]:
        """Every series that any student was given."""
        sheets = (sheet for record in self.assignment.students for sheet in record.sheets)
        issued = (each for sheet in sheets for each in sheet.issued.values())
        return frozenset(series for each in issued for series in each.series.values())

    @cached_property
    def recited_kinds(self) -> frozenset[str]:
        """Kinds with answers that rest on no drawn numbers, and so come up again elsewhere."""
        return frozenset(
            each.question.kind
            for each in self.assignment.sample_exercises()
            if not (each.question.MUST_DIFFER and each.issued.series)
        )

    @cached_property
    def has_common_answers(self) -> bool:
        questions = self.exam.alternatives.values()
        return bool(self.recited_kinds) or not all(question.is_drawn for question in questions)

    def _exercises(self, student: str) -> Sequence[Exercise]:
        return self.records[student].exercises(self.exam)
