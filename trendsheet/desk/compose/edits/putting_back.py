"""The way back to what was printed."""

from contextlib import suppress
from typing import Any

from pydantic import BaseModel

from generator.assignment import Assignment
from generator.errors import InputError
from generator.exam.model import Exam
from question_bank.pool import Pool
from question_bank.question import Question
from trendsheet.desk.compose.checks.places import ids_of
from trendsheet.desk.compose.checks.printed import QUESTIONS, part_at, refusals
from trendsheet.desk.compose.edits.references import renumber
from trendsheet.desk.compose.edits.setting import set_source
from trendsheet.desk.compose.file.document import Document
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.forms.schema import kind_at, shapes_of
from trendsheet.desk.compose.forms.shapes import Many, One, Pairs, Two
from trendsheet.desk.compose.reading import Table, exam_within, tables_under
from trendsheet.desk.workspace import Workspace

SOURCES = ("data", "series")


def put_back(document: Document, place: Place, earlier: Assignment, space: Workspace) -> None:
    if place == QUESTIONS:
        return _put_back_questions(document, earlier.exam)
    value = printed_value(earlier.exam, place)
    if place[0] == "question" and place[-1] in SOURCES:
        return set_source(document, place[:-1], str(place[-1]) if value else "drawn", value)
    is_usual = value is None or _is_right_without(document, place, earlier, space)
    document.put(place, None if is_usual else value)
    return None


def printed_value(exam: Exam, place: Place) -> Any:
    holder = part_at(exam, place[:-1])
    holder = holder.pool[0] if isinstance(holder, Pool) else holder
    return _written(holder).get(str(place[-1]))


def _is_right_without(
    document: Document, place: Place, earlier: Assignment, space: Workspace
) -> bool:
    """The stored exam spells out every default, which the file need not."""
    trial = Document(document.text)
    trial.put(place, None)
    with suppress(InputError):
        exam = exam_within(space, trial.raw, lambda warning: None)
        is_stated = place[0] != "question" and part_at(exam, place) != part_at(earlier.exam, place)
        left = (each.place for each in refusals(earlier, exam, trial.raw))
        return not is_stated and place not in left and document.get(place) is not None
    return False


def _put_back_questions(document: Document, exam: Exam) -> None:
    """Those that are still there keep their text. The others are written from what was stored."""
    was = ids_of(document.raw)
    for index, question in enumerate(exam.question):
        found = _index_of(question, document, was, index, [each.id for each in exam.question])
        if found is None:
            found, was = document.append(QUESTIONS, _written(question)), [*was, question.id]
        if found != index:
            document.swap(QUESTIONS, index, found)
            was[index], was[found] = was[found], was[index]
        _put_back_pool(document, (*QUESTIONS, index), question)
    count = len(exam.question)
    for index in reversed(range(count, len(was))):
        document.put((*QUESTIONS, index), None)
    for index, question in enumerate(exam.question):
        document.put(
            (*QUESTIONS, index, "id"), None if question.id == f"q{index + 1}" else question.id
        )
    gone = [name for name in was[count:] if name not in was[:count]]
    renumber(document, was[:count], gone, pin=False)


def _index_of(
    question: Question, document: Document, ids: list[str], start: int, printed: list[str]
) -> int | None:
    """By its id, or by its position if it was given a new one."""
    if question.id in ids[start:]:
        return ids.index(question.id, start)
    is_renamed = start < len(ids) and ids[start] not in printed
    is_alike = is_renamed and kind_at(document.raw, (*QUESTIONS, start)) == question.kind
    return start if is_alike else None


def _put_back_pool(document: Document, place: Place, question: Question) -> None:
    table = document.get(place)
    if isinstance(question, Pool) and question.builds_on and "pool" not in table:
        return
    if isinstance(question, Pool) or "pool" in table or table.get("kind") != question.kind:
        kinds = [
            kind_at(document.raw, (*place, "pool", k))
            for k in range(len(tables_under(table, "pool")))
        ]
        if not kinds or kinds != [each.kind for each in getattr(question, "pool", ())]:
            document.put(place, _written(question))


def _written(model: BaseModel) -> Table:
    """As the exam file would have it."""
    if isinstance(model, Pool):
        return {"pool": [_without(_written(each), "id") for each in model.pool]}
    shapes = shapes_of(type(model))
    stored = model.model_dump(mode="json", exclude={"question", "logo", "templates"})
    table = {key: _pruned(each) for key, each in stored.items() if key in shapes}
    for key, shape in shapes.items():
        if isinstance(shape, One | Many | Two | Pairs) and table.get(key) and key != "models":
            is_one = isinstance(shape, Two) and shape.is_range and table[key][:1] == table[key][1:]
            table[key] = shape.value(shape.texts(table[key][0] if is_one else table[key]))
    return {key: each for key, each in table.items() if each not in (None, [], {})}


def _pruned(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _pruned(each) for key, each in value.items() if each is not None}
    return list(map(_pruned, value)) if isinstance(value, list) else value


def _without(table: Table, key: str) -> Table:
    return {name: each for name, each in table.items() if name != key}
