"""A TOML text, cut into statements that each know their place in the tables.

tomlkit gives a comment to the table above it, and gathers tables that stand apart. So it is
given one statement at a time, and the order of the statements is kept here.
"""

import io
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any, Literal

Place = tuple[str | int, ...]  # Such as ("question", 0, "points", "slope").
KEY = re.compile(r"""(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^="'])+""")


@dataclass(frozen=True)
class Statement:
    text: str
    role: Literal["header", "value", "comment", "blank"]
    place: Place = ()
    table: Place = ()  # Of the header that it stands under.

    def is_under(self, place: Place) -> bool:
        return self.place[: len(place)] == place


def statements_of(text: str) -> list[Statement]:
    """Of valid TOML that ends with a line break."""
    found: list[Statement] = []
    table: Place = ()
    counts = Counter[Place]()
    for piece in _pieces(text):
        start = piece.strip()[:1]
        if start == "[":
            table = _table_of(piece, counts)
            found.append(Statement(piece, "header", table, table))
        elif start in ("", "#"):
            found.append(Statement(piece, "comment" if start else "blank"))
        else:
            key = KEY.findall(piece)[0]
            found.append(Statement(piece, "value", (*table, *_keys(f"{key} = 0")), table))
    return [each if each.place else _owned(found, k) for k, each in enumerate(found)]


def plain_lines(text: str) -> str:
    return re.sub(r"\r\n?", "\n", text)


def _pieces(text: str) -> Iterator[str]:
    """A value ends at the first line with which it can be read."""
    piece = ""
    for line in io.StringIO(text, newline=""):
        can_end = not piece or any(sign in line for sign in "]}\"'")
        piece += line
        if can_end and _is_whole(piece):
            yield piece
            piece = ""


def _is_whole(piece: str) -> bool:
    try:
        tomllib.loads(plain_lines(piece))
    except tomllib.TOMLDecodeError:
        return False
    return True


def _keys(statement: str) -> list[str]:
    keys: list[str] = []
    table: Any = tomllib.loads(plain_lines(statement))
    while table and isinstance(table, dict):
        ((key, table),) = table.items()
        keys.append(key)
    return keys


def _table_of(header: str, counts: Counter[Place]) -> Place:
    keys, place = _keys(header), Place()
    for depth, key in enumerate(keys, 1):
        place = (*place, key)
        counts[place] += depth == len(keys) and header.lstrip().startswith("[[")
        if counts[place]:
            place = (*place, counts[place] - 1)
    return place


def _owned(statements: Sequence[Statement], index: int) -> Statement:
    """A comment belongs to the header that it touches, or else to the table that it touches."""
    sides = statements[index:], statements[index::-1]
    below, above = (next((s for s in side if s.role != "comment"), None) for side in sides)
    if below and below.role == "header":
        return replace(statements[index], place=below.place)
    if above and above.role != "blank":
        return replace(statements[index], place=above.table)
    after, before = (next((s.table for s in side if s.place), ()) for side in sides)
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(before, after, strict=False))
    return replace(statements[index], place=tuple(key for key, _ in shared))
