"""The table of a question's parts: which are asked, for how many points, and how."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from question_bank.core.rounding import decimal_text
from question_bank.core.working import Part
from question_bank.fields.numbers import NumberField
from trendsheet.desk.compose.checks.checking import Checked
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms.choices import exam_words
from trendsheet.desk.compose.forms.shapes import listed
from trendsheet.desk.compose.forms.typed import shown
from trendsheet.desk.compose.reading import tables_under


class PartRow(NamedTuple):
    name: str
    wording: Markup
    is_asked: bool
    is_own: bool  # An own step, which is asked as long as it has words to ask it in.
    is_listed: bool  # In `ask`.
    cells: str | None  # The ones to which it is limited, if it has any.
    points: str
    usual_points: str
    is_choice: bool | None  # None if it cannot be one.


def part_rows(checked: Checked, place: Place) -> list[PartRow]:
    table = {**at(checked.raw, place[:2]), **at(checked.raw, place)}
    question, worked, said = checked.question(place), _worked(checked, place), exam_words(checked)
    named = [shown(each).partition(".") for each in listed(table.get("ask"))]
    own = [shown(step.get("name")) for step in tables_under(table, "step") if step.get("ask")]
    usual = question.asked if question and "ask" not in table else ()
    asked = [*(part for part, _, _ in named), *usual, *own]
    points = at(checked.raw, (*place, "points"))
    points = points if isinstance(points, dict) else {}
    chosen = list(map(shown, listed(table.get("multiple_choice"))))
    possible = question.possible_parts() if question else ()
    offered = [name for name in worked if name in (*possible, *own)]

    def row(name: str) -> PartRow:
        fields = worked[name].fields if name in worked else ()
        cells = ", ".join(cell for part, _, cell in named if part == name and cell)
        is_numeric = bool(fields) and all(isinstance(each, NumberField) for each in fields)
        return PartRow(
            name,
            said.html(worked[name].prompt) if name in worked else escape(name),
            name in asked,
            name in own,
            any(part == name for part, _, _ in named),
            cells if cells or (len(fields) > 1 and name in asked) else None,
            shown(points.get(name)),
            decimal_text(question.points_of(name)) if question else "",
            name in chosen if is_numeric or name in chosen else None,
        )

    return list(map(row, dict.fromkeys((*offered, *possible, *asked, *points, *chosen))))


def asked_parts(checked: Checked, place: Place) -> Mapping[str, Markup]:
    return {row.name: row.wording for row in part_rows(checked, place) if row.is_asked}


def _worked(checked: Checked, place: Place) -> Mapping[str, Part]:
    exercise = checked.exercise(place)
    parts: Sequence[Part] = exercise.working.parts if exercise else ()
    return {part.name: part for part in parts}
