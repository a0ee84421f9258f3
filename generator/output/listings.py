"""key.csv, data.csv and answers-template.csv."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from generator.assignment import Assignment, Record
from generator.exam.model import Exam
from generator.files.writing import csv_bytes
from generator.workers import Workers
from question_bank.core.rounding import decimal_text, half_up
from question_bank.exercise import Exercise
from templates.text.words import Words
from templates.views.answers import view_of

KEY_COLUMNS = ("student", "variant", "field", "answer", "exact", "low", "high", "points")
DATA_COLUMNS = ("student", "question", "series", "position", "label", "value")
BATCH = 100
Rows = list[Sequence[str]]


def points_text(points: Fraction) -> str:
    return decimal_text(half_up(points, 6))


def total_text(points: Fraction) -> str:
    return decimal_text(half_up(points, 2))


def listings(assignment: Assignment, workers: Workers) -> dict[str, bytes]:
    work = partial(_rows, assignment.exam)
    per_student = workers.map("Listing", work, assignment.students, BATCH)
    key = [row for rows, _ in per_student for row in rows]
    data = [row for _, rows in per_student for row in rows]
    return {
        "key.csv": csv_bytes(KEY_COLUMNS, key),
        "data.csv": csv_bytes(DATA_COLUMNS, data),
        "answers-template.csv": _template(assignment, [row[2] for row in key]),
    }


def _template(assignment: Assignment, fields: Sequence[str]) -> bytes:
    columns = _in_sheet_order(list(dict.fromkeys(fields)))
    blanks = [""] * len(columns)
    if assignment.versions:
        return csv_bytes(["student", "version", *columns], [])
    return csv_bytes(["student", *columns], ([each.id, *blanks] for each in assignment.students))


def _in_sheet_order(fields: Sequence[str]) -> list[str]:
    """A longer series adds cells to a column, and they belong beside the others."""

    def part(field: str) -> tuple[str, ...]:
        return tuple(field.split(".")[:2])

    parts = list(dict.fromkeys(map(part, fields)))
    return sorted(fields, key=lambda field: parts.index(part(field)))


def _rows(exam: Exam, records: Sequence[Record]) -> list[tuple[Rows, Rows]]:
    words = Words(exam.style)
    rows: list[tuple[Rows, Rows]] = []
    for record in records:
        exercises = record.exercises(exam)
        key: Rows = [(record.id, record.variant, *r) for e in exercises for r in _key(e, words)]
        rows.append((key, [(record.id, *row) for e in exercises for row in _data(e, words)]))
    return rows


def _key(exercise: Exercise, words: Words) -> Iterator[Sequence[str]]:
    for field, points in exercise.points.items():
        view = view_of(field, words)
        low, high = [view.ascii(end) for end in view.limits(exercise.routes)] or ("", "")
        answer, exact = view.ascii(field.answer(exercise.key)), view.exact(exercise.exact)
        yield exercise.full_name(field), answer, exact, low, high, points_text(points)


def _data(exercise: Exercise, words: Words) -> Iterator[Sequence[str]]:
    for name, column in exercise.working.series.items():
        for position, cell in column.cells.items():
            label = words.plain(column.label(position))
            yield exercise.question.id, name, str(position), label, decimal_text(cell.value)
