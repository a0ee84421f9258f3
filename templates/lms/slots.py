"""The boxes that an LMS can offer for an exercise. Each takes one number or one choice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from question_bank.core.working import Part
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from question_bank.fields.choices import ChoiceField
from question_bank.fields.drawn_line import LineField
from question_bank.fields.numbers import EquationField, NumberField
from templates.text.style import Style


@dataclass(frozen=True, eq=False)
class Slot:
    exercise: Exercise
    part: Part
    field: AnyField
    # The field itself, or one coefficient of an equation.
    takes: NumberField | ChoiceField
    points: Fraction

    @property
    def part_name(self) -> str:
        return f"{self.exercise.question.id}.{self.part.name}"


def obstacle(exercise: Exercise, part: Part) -> str | None:
    """Why no LMS can mark this part fairly."""
    drawn = {s for each in exercise.fields if isinstance(each, LineField) for s in each.steps()}
    for field in part.fields:
        if field.is_manual:
            return "it is marked by hand"
        if not field.key_steps.isdisjoint(drawn):
            return "it is judged from the student's own line"
        if not isinstance(field, NumberField | EquationField | ChoiceField):
            return "an LMS cannot tell whether two formulas are equivalent"
    return None


def slots_of(exercises: Sequence[Exercise], style: Style) -> list[Slot]:
    """In the order of the page, by which Moodle numbers its responses."""
    return [
        slot
        for exercise in exercises
        for part in exercise.parts
        if not obstacle(exercise, part)
        for slot in _of_part(exercise, part, style)
    ]


def _of_part(exercise: Exercise, part: Part, style: Style) -> Iterator[Slot]:
    for field in part.fields:
        points = exercise.points[field]
        if isinstance(field, EquationField):
            is_turned = style.highest_power_first and field.shape != "exponential"
            for number in field.coefficients[:: -1 if is_turned else 1]:
                yield Slot(exercise, part, field, number, points / len(field.coefficients))
        elif isinstance(field, NumberField | ChoiceField):
            yield Slot(exercise, part, field, field, points)
