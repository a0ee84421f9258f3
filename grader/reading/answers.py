"""The reader of each type of field."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, singledispatch
from typing import Any

from grader.reading.algebra.equations import read_equation
from grader.reading.algebra.sums import read_algebra
from grader.reading.characters import Unreadable, is_blank
from grader.reading.choices import read_choice
from grader.reading.numbers import read_number
from grader.reading.points import read_points
from question_bank.core.text import Text
from question_bank.fields.base import AnyField
from question_bank.fields.choices import ChoiceField, OpenField
from question_bank.fields.drawn_line import LineField
from question_bank.fields.linear_forms import AlgebraField
from question_bank.fields.numbers import EquationField, NumberField
from templates.text.words import Words


@dataclass(frozen=True)
class Typed:
    """An answer as it was handed in. A `problem` was found before anyone tried to read it."""

    text: str = ""
    problem: Text | None = None


@dataclass(frozen=True, slots=True)
class Reading:
    typed: str
    # The honest readings, the likeliest first. A blank or unreadable answer has none.
    answers: Sequence[Any] = ()
    problem: Text | None = None


def read_answer(field: AnyField, typed: Typed, words: Words) -> Reading:
    if typed.problem or is_blank(typed.text):
        return Reading(typed.text, problem=typed.problem)
    kind: type = type(field)
    try:
        return Reading(typed.text, _reader(kind)(field, typed.text, words))
    except Unreadable as error:
        return Reading(typed.text, problem=error.reason)


@cache
def _reader(kind: type) -> Callable[[AnyField, str, Words], Sequence[Any]]:
    """Dispatching anew for each answer takes longer than reading a plain number."""
    return _readings.dispatch(kind)


@singledispatch
def _readings(field: object, typed: str, words: Words) -> Sequence[Any]:
    raise TypeError(f"no reader for {type(field).__name__}")


@_readings.register
def _number(field: NumberField, typed: str, words: Words) -> Sequence[Any]:
    return read_number(typed, words.style, field.percent_base)


@_readings.register
def _equation(field: EquationField, typed: str, words: Words) -> Sequence[Any]:
    return read_equation(typed, words.style, field.shape, len(field.coefficients))


@_readings.register
def _choice(field: ChoiceField, typed: str, words: Words) -> Sequence[Any]:
    return read_choice(typed, field, words)


@_readings.register
def _points(field: LineField, typed: str, words: Words) -> Sequence[Any]:
    return read_points(typed, words.style, field)


@_readings.register
def _algebra(field: AlgebraField, typed: str, words: Words) -> Sequence[Any]:
    return read_algebra(typed, words.style, field)


@_readings.register
def _prose(field: OpenField, typed: str, words: Words) -> Sequence[Any]:
    return [typed]
