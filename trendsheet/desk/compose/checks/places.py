"""From the place that a message names, such as `question 2 (q2), step 1, each`, to its field."""

import re
from typing import NamedTuple

from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms.schema import is_question_at, shapes_at
from trendsheet.desk.compose.reading import Table, tables_under

LISTS = {"pool": "pool", "step": "step", "mistake": "mistake", "own": "own", "model": "models"}


class Located(NamedTuple):
    place: Place
    detail: str = ""  # What the message says beyond the field, such as "value 3".


def ids_of(raw: Table) -> list[str]:
    tables = enumerate(tables_under(raw, "question"), 1)
    return [str(table.get("id", f"q{number}")) for number, table in tables]


def located(raw: Table, named: str) -> Located:
    place: Place = ()
    rest = named.split(", ") if named else []
    while rest and (further := _step(raw, place, rest[0])) is not None:
        place, rest = (*place, *further), rest[1:]
    return Located(_where_set(raw, place), ", ".join(rest))


def question_named(raw: Table, name: str) -> Place | None:
    """Of `q1`, `q1/2` or `q1.slope`."""
    question, _, number = name.partition(".")[0].partition("/")
    if question not in ids_of(raw):
        return None
    place = ("question", ids_of(raw).index(question))
    inner = (*place, "pool", int(number) - 1) if number.isdecimal() else place
    return inner if at(raw, inner) is not None else place


def place_of(name: str) -> Place:
    """A page names a place as `question.0.n`."""
    keys = name.split(".") if name else []
    return tuple(int(key) if re.fullmatch("[0-9]{1,6}", key) else key for key in keys)


def name_of(place: Place) -> str:
    return ".".join(map(str, place))


def _step(raw: Table, place: Place, token: str) -> Place | None:
    table, shapes = at(raw, place), shapes_at(raw, place)
    if token in shapes or (shapes and isinstance(table, dict) and token in table):
        return (token,)
    if not place:
        return _question(raw, token)
    word, _, name = token.partition(" ")
    if word not in LISTS:
        return None
    if place[-1] == LISTS[word]:
        return _item(table, name)
    inner = _item(at(table, (LISTS[word],)), name)
    # A question on the series of a pool has alternatives that the file does not list.
    return (LISTS[word], *inner) if inner else () if word == "pool" else None


def _question(raw: Table, token: str) -> Place | None:
    if found := question_named(raw, token.removeprefix("question ")):
        return (*found, "ask") if "." in token else found
    number = re.match(r"question (\d+)", token)
    return ("question", int(number[1]) - 1) if number else None


def _item(items: object, name: str) -> Place | None:
    for index, each in enumerate(items if isinstance(items, list) else ()):
        if name in (str(index + 1), at(each, ("name",))):
            return (index,)
    return None


def _where_set(raw: Table, place: Place) -> Place:
    """An alternative may have the key from its pool."""
    is_inherited = len(place) == 5 and is_question_at(place[:4]) and at(raw, place) is None
    shared = (*place[:2], *place[4:])
    return shared if is_inherited and at(raw, shared) is not None else place
