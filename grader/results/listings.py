"""marks.csv, details.csv and review.csv."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from generator.exam.model import Exam
from generator.files.writing import csv_bytes
from generator.output.listings import points_text
from grader.grade import ClassResult
from question_bank.core.rounding import decimal_text, half_up

DETAIL_COLUMNS = (
    *("student", "field", "given", "read", "expected"),
    *("verdict", "mistake", "points", "maximum", "note"),
)
REVIEW_COLUMNS = ("student", "field", "given", "reason", "source")


def total_text(points: Fraction) -> str:
    return decimal_text(half_up(points, 2))


def listings(exam: Exam, result: ClassResult) -> dict[str, bytes]:
    questions = [question.id for question in exam.question]
    header = ["student", "name", *questions, "total", "maximum", "status"]
    review = ([getattr(item, column) for column in REVIEW_COLUMNS] for item in result.review)
    return {
        "marks.csv": csv_bytes(header, _marks(exam, result)),
        "details.csv": csv_bytes(DETAIL_COLUMNS, _details(result)),
        "review.csv": csv_bytes(REVIEW_COLUMNS, review),
    }


def _marks(exam: Exam, result: ClassResult) -> Iterator[Sequence[str]]:
    for each in result.students:
        points = [*(each.points_for(q.id) for q in exam.question), each.total, exam.maximum]
        yield each.student, each.name, *map(total_text, points), each.status


def _details(result: ClassResult) -> Iterator[Sequence[str]]:
    for each in result.students:
        for mark in each.marks:
            answer = mark.field, mark.given, mark.read, mark.expected
            points = points_text(mark.points), points_text(mark.maximum)
            yield each.student, *answer, mark.verdict, mark.mistake, *points, mark.note
