"""One student's sheet with its key, part by part as the paper has them."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from generator.assignment import Record
from grader.homework.class_sheets import ClassSheets
from grader.homework.marked import Marked
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from question_bank.pool import names_in
from templates.text.words import Words
from templates.views.answers import view_of
from templates.views.question import AnswerView, PartView, QuestionView
from templates.web.figures import Extras, extras
from trendsheet.web.site import course


@dataclass(frozen=True)
class SheetBox:
    name: str
    view: AnswerView
    extras: Extras
    key: Markup
    worth: Fraction
    is_open: bool  # Only a person can mark it.


@dataclass(frozen=True)
class SheetPart:
    number: int
    view: PartView
    boxes: Sequence[SheetBox]


@dataclass(frozen=True)
class SheetQuestion:
    number: int
    view: QuestionView
    parts: Sequence[SheetPart]


def sheet_of(student: str, result: Marked | None) -> Record:
    """The one that they are marked against."""
    if result:
        return result.script.record
    return course().sheets.records.get(student) or sheet_with("")


def sheet_with(alternative: str) -> Record:
    """The first that has this question, or this alternative of a pool. Or else any."""
    records = course().sheets.assignment.students
    return next((each for each in records if alternative in names_in(each.issued)), records[0])


def questions_of(sheets: ClassSheets, record: Record, only: str = "") -> list[SheetQuestion]:
    """`only` is the id of the one question that is wanted."""
    views = (QuestionView(each, sheets.words) for each in sheets.exercises_on(record))
    return [
        SheetQuestion(number, view, _parts(view))
        for number, view in enumerate(views, 1)
        if only in ("", view.id)
    ]


def _parts(question: QuestionView) -> list[SheetPart]:
    """The working tables stand under the parts, so the columns that are marked there come last."""
    exercise, parts = question.exercise, []
    for number, (part, (view, answers)) in enumerate(
        zip(exercise.parts, question.answers(), strict=True), 1
    ):
        pairs = zip(part.fields, answers, strict=True)
        boxes = [_box(field, answer, exercise, question.words) for field, answer in pairs]
        parts.append(SheetPart(number, view, boxes))
    places = {
        cell.field: (table, column)
        for table, view in enumerate(question.blank_tables())
        for row in view.rows
        for column, cell in enumerate(row.cells)
    }
    return sorted(parts, key=lambda part: places.get(part.boxes[0].name, (-1, 0)))


def _box(field: AnyField, answer: AnswerView, exercise: Exercise, words: Words) -> SheetBox:
    key = view_of(field, words).answer(exercise.key)
    about = answer.name, answer, extras(field, exercise, words), key, exercise.points[field]
    return SheetBox(*about, is_open=field.is_manual or answer.box.is_drawing)
