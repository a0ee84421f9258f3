"""An entry's cells laid out over the fields of one student's sheet."""

from collections.abc import Sequence

from grader.reading.answers import Typed
from grader.reading.characters import Unreadable, is_blank
from grader.reading.lists import split_list
from grader.scripts.entries import Cells
from question_bank.core.text import Text
from question_bank.exercise import Exercise
from templates.text.style import Style


def by_field(
    cells: Cells, exercises: Sequence[Exercise], style: Style
) -> tuple[dict[str, Typed], Cells]:
    """Each field's answer, and the cells that name nothing on this sheet."""
    targets: dict[str, list[str]] = {}
    for exercise in exercises:
        for part in exercise.parts:
            names = [exercise.full_name(field) for field in part.fields]
            targets[f"{exercise.question.id}.{part.name}"] = names
            for name in names:
                targets[name] = [name]
    typed: dict[str, Typed] = {}
    for name, cell in cells:
        fields = targets.get(name, [])
        for field, answer in zip(fields, _spread(cell, len(fields), style), strict=True):
            if answer.problem or not is_blank(answer.text):
                typed[field] = _reconciled(typed[field], answer) if field in typed else answer
    return typed, [(name, cell) for name, cell in cells if name not in targets]


def _spread(cell: Typed, count: int, style: Style) -> list[Typed]:
    if count <= 1 or cell.problem or is_blank(cell.text):
        return [cell] * count
    try:
        return [Typed(text) for text in split_list(cell.text, count, style)]
    except Unreadable as error:
        return [Typed(cell.text, error.reason)] * count


def _reconciled(first: Typed, second: Typed) -> Typed:
    if first.text == second.text:
        return first
    problem = Text("unreadable.conflict", first=first.text, second=second.text)
    return Typed(f"{first.text} | {second.text}", problem)
