"""The marks of one student's script."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from generator.exam.marking import Marking
from grader.marking.attempt import Attempt, Judgement, Verdict
from grader.reading.answers import Reading, Typed, read_answer
from question_bank.core.routes import AS_TAUGHT, KeyRoute, Route
from question_bank.core.text import Text
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from templates.text.words import Words
from templates.views.answers import view_of

BLANK = Typed()


@dataclass(frozen=True)
class Mark:
    """The verdict on one field. `read` and `expected` are ASCII; `note` is in the exam's words."""

    field: str
    given: str
    read: str
    expected: str
    verdict: Verdict
    mistake: str
    points: Fraction
    maximum: Fraction
    note: str


class Marker:
    def __init__(self, marking: Marking, words: Words) -> None:
        self.marking, self.words = marking, words

    def mark(self, exercises: Sequence[Exercise], typed: Mapping[str, Typed]) -> list[Mark]:
        """`typed` is by full field name, such as `q1.trend.3`."""
        marks: list[Mark] = []
        judged: dict[AnyField, Judgement] = {}
        for exercise in exercises:
            readings = {
                field: read_answer(field, typed.get(exercise.full_name(field), BLANK), self.words)
                for field in exercise.fields
            }
            earlier = _built_on(exercise, judged) if exercise.question.builds_on else {}
            attempt, note = self._best_attempt(exercise, readings, earlier)
            attempt.name_mistakes()
            attempt.trace_slips()
            judged |= attempt.judgements
            marks += self._marks(attempt, note)
        return marks

    def _best_attempt(
        self,
        exercise: Exercise,
        readings: Mapping[AnyField, Reading],
        earlier: Mapping[AnyField, Judgement],
    ) -> tuple[Attempt, Text | None]:
        """Where a question allows several methods, all its answers are judged by the same one."""
        best, note = Attempt(exercise, readings, AS_TAUGHT, earlier), None
        for alternative in exercise.working.alternatives:
            if all(j.verdict == "correct" or j.answer is None for j in best.judgements.values()):
                break
            attempt = Attempt(exercise, readings, alternative.method, earlier)
            if self._merit(attempt) > self._merit(best):
                best, note = attempt, alternative.note
        return best, note

    def _merit(self, attempt: Attempt) -> tuple[Fraction, int]:
        judged = attempt.judgements.items()
        points = (attempt.exercise.points[f] * self.marking.credit(j.verdict) for f, j in judged)
        return sum(points, Fraction(0)), sum(each.verdict == "correct" for _, each in judged)

    def _marks(self, attempt: Attempt, method_note: Text | None) -> Iterator[Mark]:
        exercise = attempt.exercise
        key, routes = exercise.key, exercise.routes
        if method_note is not None:
            key, routes = KeyRoute(exercise.rule, attempt.method, exercise.data), attempt.base
        key.follow(routes)
        for field, judgement in attempt.judgements.items():
            view, maximum = view_of(field, self.words), exercise.points[field]
            reading = attempt.readings[field]
            name = exercise.full_name(field)
            read = "" if judgement.answer is None else view.ascii(judgement.answer)
            expected = view.ascii(field.answer(key))
            verdict = "follow_through" if judgement.follows_a_slip else judgement.verdict
            points = _share(maximum, self.marking.credit(judgement.verdict, judgement.mistake))
            notes = filter(None, (*self._notes(field, reading, judgement, key), method_note))
            answer, note = (reading.typed, read, expected), " ".join(map(self._worded, notes))
            yield Mark(name, *answer, verdict, judgement.mistake, points, maximum, note)

    def _worded(self, note: Text) -> str:
        return self.words.plain(note) if note.arguments else _fixed_note(note.key, self.words)

    def _notes(
        self, field: AnyField, reading: Reading, judgement: Judgement, key: Route
    ) -> Iterator[Text | None]:
        yield reading.problem
        if judgement.verdict == "manual":
            yield Text("note.manual")
        elif reading.answers and judgement.answer is not reading.answers[0]:
            taken, usual = map(
                view_of(field, self.words).ascii, (judgement.answer, reading.answers[0])
            )
            yield Text("note.second_reading", taken=taken, usual=usual)
        if judgement.verdict == "follow_through" or judgement.follows_a_slip:
            yield Text("note.follow_through")
        if judgement.verdict == "imprecise":
            yield field.imprecision(key)
        if judgement.mistake:
            yield Text(f"mistake.{judgement.mistake}")
        if judgement.trivial:
            yield Text("note.trivial")


def _built_on(
    exercise: Exercise, judged: Mapping[AnyField, Judgement]
) -> dict[AnyField, Judgement]:
    return {field: each for field, each in judged.items() if exercise.needed & field.key_steps}


@lru_cache(maxsize=256)
def _fixed_note(key: str, words: Words) -> str:
    return words.plain(Text(key))


def _share(points: Fraction, credit: Fraction) -> Fraction:
    return points if credit == 1 else credit and points * credit
