"""One exercise, worked a task at a time and judged by the marker of the printed exams.

The tutor keeps nothing. The front end holds a `Notebook` and hands it in with each move.
"""

import copy
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Annotated, Any

from markupsafe import Markup
from pydantic import BaseModel, Field

from generator.exam.marking import Marking
from grader.marking.judgement import Verdict
from grader.marking.marker import Mark, Marker
from grader.practice.hints import hints, title
from grader.practice.plan import Plan, Task
from grader.practice.remarks import advice, as_read
from grader.reading.answers import Typed, read_answer
from question_bank.core.rounding import decimal_text
from question_bank.core.text import Text
from question_bank.core.working import Part
from question_bank.exercise import Exercise
from templates.text.language import mistake_codes
from templates.text.words import Words
from templates.views.answers import view_of
from templates.views.formulas import shown_places

ACCEPTED = ("correct", "follow_through")
MISSED = ("wrong", "imprecise")
LONGEST_TEXT = 5000
Count = Annotated[int, Field(ge=0)]


class Note(BaseModel):
    """What the student has done with one task."""

    text: Annotated[str, Field(max_length=LONGEST_TEXT)] = ""
    accepted: bool = False  # When this text was entered. Changing an earlier answer can undo it.
    misses: Count = 0
    hints: Count = 0
    helped: bool = False  # A hint or a miss came before the first accepted answer.
    solved: bool = False
    mistakes: list[str] = []


Notebook = dict[str, Note]


@dataclass(frozen=True)
class Feedback:
    verdict: Verdict
    answer: Any  # As it was read; None if it could not be.
    read: Markup
    read_as: Markup  # The same in a sentence.
    headline: Markup
    advice: Markup


@dataclass(frozen=True)
class ExerciseScore:
    total: int
    unaided: int
    helped: int
    missed: int
    # From 0 to 100. A whole column weighs as much as one line, so that a wrong slope shows.
    score: int
    mistakes: Counter[str]

    @property
    def done(self) -> int:
        return self.unaided + self.helped + self.missed

    @property
    def advised(self) -> list[str]:
        """The mistakes made, the most frequent first. A browser may send any word for one."""
        return [code for code, _ in self.mistakes.most_common() if code in mistake_codes()]


class Tutor:
    def __init__(self, exercise: Exercise, words: Words) -> None:
        self.exercise, self.words = exercise, words
        self.plan = Plan(exercise)
        self.tasks = self.plan.tasks
        self._marker = Marker(Marking(), words)
        # Every answer is judged again at each move, and few verdicts change.
        self._remarks = lru_cache(2 * len(self.tasks))(self._remark)
        self._hints: dict[Task, list[Markup]] = {}

    def title(self, task: Task) -> Markup:
        return title(task, self.words)

    def hints(self, task: Task) -> list[Markup]:
        if task not in self._hints:
            self._hints[task] = hints(task, self.exercise, self.words)
        return self._hints[task]

    def hint_label(self, number: int, count: int) -> Markup:
        is_last = number == count
        return self.words(
            "practice.hint.worked" if is_last else "practice.hint.number", number=number
        )

    def key(self, task: Task) -> str:
        """The key's answer, as it can be typed."""
        if (step := task.field.cell) is not None:
            return decimal_text(
                self.exercise.key.value(step), shown_places(step, self.exercise.key)
            )
        return view_of(task.field, self.words).ascii(task.field.answer(self.exercise.key))

    def enter(self, notebook: Notebook, task: Task, text: str) -> dict[str, Feedback]:
        """Write an answer down, and judge every answer again: later ones may rest on it."""
        note = notebook.setdefault(task.name, Note())
        is_new, note.text = text.strip() != note.text.strip(), text
        marks = self._marks(notebook)
        if is_new:
            _record(note, marks.get(task.name))
        return self._feedback(notebook, marks)

    def judge(self, notebook: Notebook) -> dict[str, Feedback]:
        return self._feedback(notebook, self._marks(notebook))

    def hint(self, notebook: Notebook, task: Task, every: bool = False) -> list[Markup]:
        """Give one more hint, or all of them. Returns those given so far."""
        note, steps = notebook.setdefault(task.name, Note()), self.hints(task)
        note.hints = len(steps) if every else min(note.hints + 1, len(steps))
        note.helped |= not note.solved
        return steps[: note.hints]

    def summary(self, notebook: Notebook, feedback: dict[str, Feedback]) -> ExerciseScore:
        def outcome(task: Task) -> str:
            note = notebook.get(task.name, Note())
            verdict = feedback[task.name].verdict if task.name in feedback else "blank"
            if verdict in MISSED:
                return "missed"
            if verdict in (*ACCEPTED, "manual"):
                return "helped" if note.helped else "unaided"
            return "open"

        stages = [[outcome(task) for task in stage.tasks] for stage in self.plan.stages]
        counts = Counter(each for stage in stages for each in stage)
        share = sum(Fraction(stage.count("unaided"), len(stage)) for stage in stages) / len(stages)
        made = Counter(code for note in notebook.values() for code in note.mistakes)
        outcomes = counts["unaided"], counts["helped"], counts["missed"]
        return ExerciseScore(len(self.tasks), *outcomes, int(100 * share), made)

    def _marks(self, notebook: Notebook) -> dict[str, Mark]:
        """Marked as an exam that asks for just the tasks that have an answer."""
        tasks = [t for name, t in self.tasks.items() if name in notebook and notebook[name].text]
        sheet = copy.copy(self.exercise)
        sheet.parts = [Part("working", Text("sheet.working"), [task.field for task in tasks])]
        sheet.points = {task.field: Fraction(1) for task in tasks}
        typed = {sheet.full_name(task.field): Typed(notebook[task.name].text) for task in tasks}
        marks = {mark.field: mark for mark in self._marker.mark([sheet], typed)}
        return {task.name: marks[sheet.full_name(task.field)] for task in tasks}

    def _feedback(self, notebook: Notebook, marks: dict[str, Mark]) -> dict[str, Feedback]:
        return {
            name: self._remarks(self.tasks[name], mark, notebook[name].accepted)
            for name, mark in marks.items()
            if mark.verdict != "blank"
        }

    def _remark(self, task: Task, mark: Mark, was_accepted: bool) -> Feedback:
        words, read = self.words, as_read(task.field, mark.read, self.words)
        reading = read_answer(task.field, Typed(mark.given), words)
        if reading.problem:
            said = words("practice.unreadable", reason=reading.problem)
        elif mark.verdict == "manual":
            model = view_of(task.field, words).answer(self.exercise.key)
            said = words("practice.model_answer", answer=model)
        elif mark.verdict in MISSED and was_accepted:
            said = words("practice.stale")
        else:
            said = advice(task.field, mark, self.exercise, words)
        ascii_of = view_of(task.field, words).ascii
        answer = next((each for each in reading.answers if ascii_of(each) == mark.read), None)
        read_as = words("remark.read_as", answer=read) if read else read
        headline = words(f"remark.verdict.{mark.verdict}")
        return Feedback(mark.verdict, answer, read, read_as, headline, said)


def _record(note: Note, mark: Mark | None) -> None:
    """A blank or an unreadable entry costs nothing."""
    note.accepted = mark is not None and mark.verdict in ACCEPTED
    if mark is None:
        return
    note.solved |= mark.verdict in (*ACCEPTED, "manual")
    if mark.verdict in MISSED:
        note.misses += 1
        note.helped |= not note.solved
        if mark.mistake and mark.mistake not in note.mistakes:
            note.mistakes.append(mark.mistake)
