"""The shape of each key, from the type that its model gives it."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from generator.exam.model import Exam
from generator.exam.pools import is_pool
from question_bank.kinds import is_kind, kind_named, kind_names
from question_bank.methods.comparison.models import METHODS, NO_VALUE, read_models
from question_bank.methods.given.options import UNKNOWN
from question_bank.methods.time.labels.own_labels import label_text
from question_bank.options import Span
from question_bank.own.given import Between
from question_bank.own.places import OTHERS
from question_bank.own.steps import Written
from question_bank.question import Question
from templates.text.language import language_codes
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms import shapes, typed
from trendsheet.desk.compose.forms.shapes import Many, One, Shape, Texts, Ticks, Two

LONG_TEXT = 600
Shapes = Mapping[str, Shape]


@dataclass(frozen=True)
class Group(Shape):
    """A table whose keys are fields of their own."""

    widget = "group"
    model: type[BaseModel]


@dataclass(frozen=True)
class Groups(Group):
    widget = "groups"


class Rivals(One):
    """How many models to draw, until they are listed one by one."""

    widget = "rivals"


class Rival(Shape):
    """Its first box says what it is: `id:q1`, `method:naive`, or `values`, which then follow."""

    widget = "rival"
    numbers = Many(typed.number_or(NO_VALUE))

    def texts(self, value: Any) -> list[str]:
        if isinstance(value, dict):
            return [f"method:{value.get('method', '')}"]
        return [f"id:{value}"] if isinstance(value, str) else ["values", *self.numbers.texts(value)]

    def read(self, texts: Texts, old: Any) -> Any:
        source, _, name = texts[0].partition(":")
        if source == "values":
            return self.numbers.value([*texts[1:], ""][:1]) or []
        return name if source == "id" else {"method": name}

    def faults(self, value: Any) -> Any:
        return self.numbers.faults(value if isinstance(value, list) else None)


# Keys that the file writes otherwise than the model holds them, or whose choices no type lists.
OF_EXAM: Shapes = {
    "logo": One(typed.WORDS),
    "templates": One(typed.WORDS),
    "date": One(typed.DAY),
    "language": shapes.Choice(language_codes()),
    "second_language": shapes.Choice(language_codes()),
    "working_space": shapes.AllOrEach(One(typed.WHOLE)),
}
OF_QUESTION: Shapes = {
    "id": One(typed.NAME),
    "ask": shapes.Asked(),
    "points": shapes.Pairs(One(typed.NUMBER), has_fixed_names=True),
    "wording": shapes.Pairs(One(typed.SENTENCES), has_fixed_names=True),
    "decimals": shapes.AllOrEach(One(typed.WHOLE), rest=OTHERS),
    "multiple_choice": Ticks(),
    "items": Ticks(),
    "series": shapes.Choice(),
    "forecast": Many(typed.PERIOD),
}
OF_TABLES: Shapes = {key: Ticks() for key in ("drop", "give", "bonus")}
# The exam fills these in for each question.
NO_OPTIONS = ("method_marks", "calendar")


@cache
def shapes_of(model: type[BaseModel]) -> Shapes:
    is_question = issubclass(model, Question)
    own = OF_QUESTION if is_question else OF_EXAM if model is Exam else OF_TABLES
    hidden = NO_OPTIONS if is_question else ()
    fields = {key: info for key, info in model.model_fields.items() if key not in hidden}
    found = {
        key: own.get(key) or _shape(info.annotation, info.metadata) for key, info in fields.items()
    }
    if is_question:
        found["kind"] = shapes.Choice(kind_names())
        found |= {"column": One(typed.WORDS)} if "data" in found else {}
    return found


def model_at(raw: dict[str, Any], place: Place) -> type[BaseModel] | None:
    """Of the table at this place."""
    if not place:
        return Exam
    if is_question_at(place):
        return _kind_at(raw, place) if isinstance(at(raw, place), dict) else None
    if isinstance(place[-1], int) and isinstance(shape_at(raw, place[:-1]), Rivals):
        return METHODS.get(str(at(raw, (*place, "method"))))
    is_item = isinstance(place[-1], int)
    shape = shape_at(raw, place[:-1] if is_item else place)
    if not isinstance(shape, Group) or isinstance(shape, Groups) != is_item:
        return None
    return None if is_item and not isinstance(at(raw, place), dict) else shape.model


def shapes_at(raw: dict[str, Any], place: Place) -> Shapes:
    """Of each key that the table at this place may have."""
    model, table = model_at(raw, place), at(raw, place)
    found = dict(shapes_of(model)) if model else {}
    if is_question_at(place) and is_pool(table):
        each = [shapes_at(raw, (*place, "pool", k)) for k in range(len(table["pool"]))]
        found = {key: shape for own in each for key, shape in own.items() if key in table}
        found |= {key: shape for key, shape in each[0].items() if all(key in e for e in each)}
        if not isinstance(table.get("points"), dict):
            found["points"] = One(typed.NUMBER)
    if "data" in found and isinstance(at(table, ("data",)), str):
        found["data"] = One(typed.WORDS)
    return found


def shape_at(raw: dict[str, Any], place: Place) -> Shape | None:
    if not place:
        return None
    if isinstance(place[-1], int):
        is_rival = isinstance(shape_at(raw, place[:-1]), Rivals) and at(raw, place) is not None
        return Rival() if is_rival else None
    return shapes_at(raw, place[:-1]).get(place[-1])


def is_question_at(place: Place) -> bool:
    """Or an alternative."""
    is_numbered = len(place) in (2, 4) and all(isinstance(each, int) for each in place[1::2])
    return is_numbered and place[::2] in (("question",), ("question", "pool"))


def kind_at(raw: dict[str, Any], place: Place) -> str:
    """An alternative may have it from its pool, and a pool stands for its first alternative."""
    places = (place, place[:2], (*place, "pool", 0))
    kinds = (at(raw, (*each, "kind")) for each in places)
    return str(next((kind for kind in kinds if kind not in (None, "pool")), ""))


def _kind_at(raw: dict[str, Any], place: Place) -> type[Question]:
    kind = kind_at(raw, place)
    return kind_named(kind) if is_kind(kind) else Question


def _shape(annotation: Any, marks: list[Any]) -> Shape:
    kind, marks = _bare(annotation, marks)
    origin, members = get_origin(kind), get_args(kind)
    if _has_validator(marks, read_models):
        return Rivals(typed.WHOLE)
    if origin is Literal:
        return shapes.Choice(members)
    if origin in (tuple, list):
        return _sequence(members, is_pair=origin is tuple and members[-1] is not ...)
    if origin in (dict, Mapping):
        is_drawn = Between in get_args(members[1])
        return shapes.Pairs(shapes.Drawn() if is_drawn else _shape(members[1], []))
    if origin in (Union, UnionType) and any(get_origin(each) is tuple for each in members):
        return Two(_atom(members[0], []), is_range=True)
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return Group(kind)
    known: dict[Any, Shape] = {
        bool: shapes.Flag(),
        Span: Two(typed.NUMBER, is_range=True),
        datetime.datetime: shapes.Moment(),
    }
    return known.get(kind) or One(_atom(kind, marks))


def _sequence(members: tuple[Any, ...], is_pair: bool) -> Shape:
    inner = _shape(members[0], [])
    if isinstance(inner, Group):
        return Groups(inner.model)
    if isinstance(inner, shapes.Choice):
        return Ticks(inner.options)
    if isinstance(inner, Many | Two):
        return shapes.Grid(Many(inner.atom))
    if members[0] is str:
        return Many(typed.NAME)
    is_optional = NoneType in get_args(next(iter(get_args(members[0])), None))
    atom = typed.number_or(UNKNOWN, "؟") if is_optional else _atom(members[0], [])
    return Two(atom) if is_pair and len(members) == 2 else Many(atom)


def _atom(annotation: Any, marks: list[Any]) -> typed.Atom:
    kind, marks = _bare(annotation, marks)
    if kind in (int, Fraction, float):
        return typed.WHOLE if kind is int else typed.NUMBER
    if _has_validator(marks, label_text):
        return typed.LABEL
    if get_args(Written)[-1] in marks:
        return typed.FORMULA
    is_long = any(getattr(each, "max_length", 0) >= LONG_TEXT for each in marks)
    return typed.SENTENCES if is_long else typed.WORDS


def _bare(annotation: Any, marks: list[Any]) -> tuple[Any, list[Any]]:
    """The type without `| None`, and all that it is annotated with."""
    members = get_args(annotation)
    if get_origin(annotation) is Annotated:
        own = (each.metadata if isinstance(each, FieldInfo) else [each] for each in members[1:])
        return _bare(members[0], [*marks, *(mark for each in own for mark in each)])
    others = [each for each in members if each is not NoneType]
    if get_origin(annotation) in (Union, UnionType) and len(others) == 1:
        return _bare(others[0], marks)
    return annotation, marks


def _has_validator(marks: list[Any], function: Any) -> bool:
    return any(getattr(each, "func", None) is function for each in marks)
