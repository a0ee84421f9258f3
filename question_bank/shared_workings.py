"""Workings that are built once for a class, with blanks for the values.

Most kinds write the same formulas whatever the values are, and building them takes as long as
evaluating them. A kind that looks at a value fails on the blanks, and is built for each student.
"""

from collections.abc import Hashable, Mapping, Sequence

from question_bank.core.blanks import Blank
from question_bank.core.common import Common
from question_bank.core.routes import Rule
from question_bank.core.working import Working
from question_bank.exercise import Exercise, Shared
from question_bank.question import Question
from question_bank.sheet_data import SheetData


class SharedWorkings:
    """Its exercises give every value as usual, but are not for printing."""

    def __init__(self, questions: Sequence[Question], rule: Rule) -> None:
        self.questions, self.rule = questions, rule
        # A question that builds on another takes its steps, and may look at their values.
        self._unshared = {name for q in questions if q.builds_on for name in (q.id, *q.builds_on)}
        self._seen: set[tuple[str, Hashable]] = set()
        self._workings: dict[tuple[str, Hashable], Shared] = {}

    def exercises(self, issued: Mapping[str, SheetData]) -> list[Exercise]:
        exercises: list[Exercise] = []
        for question in self.questions:
            exercises.append(self.exercise(question, issued[question.id], exercises))
        return exercises

    def exercise(
        self, question: Question, issued: SheetData, earlier: Sequence[Exercise]
    ) -> Exercise:
        return Exercise(question, issued, self.rule, earlier, self._shared(question, issued))

    def _shared(self, question: Question, issued: SheetData) -> Shared | None:
        # What is picked, such as an order of options, is seldom the same for two students.
        if question.id in self._unshared or issued.picks:
            return None
        key = question.id, _outline(issued)
        if key not in self._seen:
            # Sharing costs more than one student saves, and homework is marked one at a time.
            self._seen.add(key)
            return None
        if key not in self._workings:
            working = Working()
            try:
                question.work(working, _blanked(issued))
            except (TypeError, AttributeError, KeyError):
                # If the fault is not the blanks', it comes up again with the student's own values.
                self._unshared.add(question.id)
                return None
            self._workings[key] = Shared(working, self._common(question, working))
        return self._workings[key]

    def _common(self, question: Question, working: Working) -> Common:
        asked = [part for part in working.parts if part.name in question.asked]
        steps = {step for part in asked for field in part.fields for step in field.all_steps}
        return Common(self.rule, steps, [mistake.method for mistake in working.mistakes])


def _outline(issued: SheetData) -> Hashable:
    """All that `_blanked` leaves to see."""
    lengths = tuple([(name, len(values)) for name, values in issued.series.items()])
    return lengths, issued.start, issued.story


def _blanked(issued: SheetData) -> SheetData:
    series = {name: _blanks(name, len(values)) for name, values in issued.series.items()}
    hidden = {name: Blank(name, 0) for name in ("truth", "options")}
    return issued.model_copy(update={"series": series, **hidden})


def _blanks(name: str, length: int) -> tuple[Blank, ...]:
    return tuple(Blank(name, index) for index in range(length))
