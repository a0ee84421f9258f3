"""The automatic marks of one student's answers, on any sheet that may be theirs."""

from collections.abc import Sequence
from fractions import Fraction

from generator.assignment import Record
from generator.exam.model import Exam
from grader.adjustments import Adjuster, earned
from grader.marking.marker import Mark, Marker
from grader.paper.accepting import Boxes, mark_paper
from grader.paper.written import Paper
from grader.scripts.fields import by_field
from grader.scripts.matching import Claim
from question_bank.exercise import Exercise
from question_bank.fields.choices import ChoiceField
from question_bank.shared_workings import SharedWorkings
from templates.text.words import Words


class ScriptMarker:
    def __init__(self, exam: Exam, words: Words, workings: SharedWorkings) -> None:
        self.exam, self.words, self._workings = exam, words, workings
        self._sheets: dict[str, list[Exercise]] = {}

    def exercises(self, record: Record) -> list[Exercise]:
        if record.variant not in self._sheets:
            self._sheets[record.variant] = self._workings.exercises(record.issued)
            for exercise in self._sheets[record.variant]:
                exercise.work_out()
        return self._sheets[record.variant]

    def marks(self, record: Record, claims: Sequence[Claim]) -> list[Mark]:
        return self.marks_and_boxes(record, claims)[0]

    def marks_and_boxes(self, record: Record, claims: Sequence[Claim]) -> tuple[list[Mark], Boxes]:
        exercises, marking = self.exercises(record), record.marking(self.exam)
        cells = [cell for claim in claims for cell in claim.entry.cells]
        typed, _ = by_field(cells, exercises, self.exam.style)
        marker = Marker(marking, self.words)
        if paper := paper_among(claims):
            marks, boxes = mark_paper(paper, marker, exercises, typed)
        else:
            marks, boxes = marker.mark(exercises, typed), Boxes()
        adjuster = Adjuster(marks, self.words)
        adjuster.follow(marking, _choices(exercises) if marking.wrong_choice else ())
        return adjuster.marks, boxes

    def score(self, claim: Claim) -> Fraction:
        return earned(self.marks(claim.record, [claim]))


def paper_among(claims: Sequence[Claim]) -> Paper | None:
    """Those that make up one attempt have at most one."""
    return next((claim.entry.paper for claim in claims if claim.entry.paper), None)


def _choices(exercises: Sequence[Exercise]) -> set[str]:
    return {e.full_name(f) for e in exercises for f in e.fields if isinstance(f, ChoiceField)}
