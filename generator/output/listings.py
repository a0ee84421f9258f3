"""key.csv, data.csv and the empty answer files."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import NamedTuple

from generator.assignment import Assignment, Record
from generator.exam.model import Exam
from generator.files.writing import csv_text, joined_csv
from generator.output.answer_templates import answer_templates
from generator.workers import Workers
from question_bank.core.rounding import decimal_text, half_up
from question_bank.core.text import Text
from question_bank.exercise import Exercise
from question_bank.shared_workings import SharedWorkings
from templates.text.words import Words
from templates.views.answers import view_of

KEY_COLUMNS = ("student", "variant", "field", "answer", "exact", "low", "high", "points")
DATA_COLUMNS = ("student", "question", "series", "position", "label", "value")
BATCH = 100


class _Listed(NamedTuple):
    """A batch of students, as the text that each file gets and the fields of each sheet."""

    key: str
    data: str
    fields: list[list[str]]


def points_text(points: Fraction) -> str:
    return _rounded_text(*points.as_integer_ratio(), 6)


def total_text(points: Fraction) -> str:
    return _rounded_text(*points.as_integer_ratio(), 2)


@lru_cache(maxsize=4096)
def _rounded_text(top: int, bottom: int, places: int) -> str:
    return decimal_text(half_up(Fraction(top, bottom), places))


def listings(assignment: Assignment, workers: Workers) -> dict[str, bytes]:
    batches = workers.map("Listing", partial(_listed, assignment.exam), assignment.students, BATCH)
    return {
        "key.csv": joined_csv(KEY_COLUMNS, [batch.key for batch in batches]),
        "data.csv": joined_csv(DATA_COLUMNS, [batch.data for batch in batches]),
        **answer_templates(assignment, [own for batch in batches for own in batch.fields]),
    }


def _listed(exam: Exam, records: Sequence[Record]) -> list[_Listed]:
    words, workings = Words(exam.style), SharedWorkings(exam.question, exam.marking.rule)
    worded = cache(words.plain)  # Students with the same periods share their labels.
    key, data, fields = list[Sequence[str]](), list[Sequence[str]](), []
    for record in records:
        exercises = workings.exercises(record.issued)
        key += [(record.id, record.variant, *row) for e in exercises for row in _key(e, words)]
        data += [(record.id, *row) for e in exercises for row in _data(e, worded)]
        fields.append([e.full_name(field) for e in exercises for field in e.fields])
    return [_Listed(csv_text(key), csv_text(data), fields)]


def _key(exercise: Exercise, words: Words) -> Iterator[Sequence[str]]:
    views = [view_of(field, words) for field in exercise.points]
    limits = [view.limits(exercise.routes) for view in views]
    exercise.key.follow(exercise.routes)
    exercise.exact.follow(exercise.routes)
    for (field, points), view, ends in zip(exercise.points.items(), views, limits, strict=True):
        low, high = [view.ascii(end) for end in ends] or ("", "")
        answer, exact = view.ascii(field.answer(exercise.key)), view.exact(exercise.exact)
        yield exercise.full_name(field), answer, exact, low, high, points_text(points)


def _data(exercise: Exercise, worded: Callable[[Text], str]) -> Iterator[Sequence[str]]:
    for name, column in exercise.working.series.items():
        for position, cell in column.cells.items():
            label, value = worded(column.label(position)), cell.evaluate(exercise.exact).low
            yield exercise.question.id, name, str(position), label, decimal_text(value)
