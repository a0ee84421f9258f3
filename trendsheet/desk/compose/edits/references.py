"""Keeping the names of questions right, wherever the exam file uses one."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from generator.exam.marking import LISTS
from trendsheet.desk.compose.checks.places import ids_of
from trendsheet.desk.compose.file.document import Document
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms.shapes import listed
from trendsheet.desk.compose.reading import Table, tables_under

# The new name of each question (q1), alternative (q1/2) or part (q1.slope). None if it is gone.
Renaming = Mapping[str, str | None]


def question_places(raw: Table) -> Iterator[Place]:
    """Every question, and after a pool its alternatives."""
    for index, table in enumerate(tables_under(raw, "question")):
        yield "question", index
        yield from (("question", index, "pool", k) for k in range(len(tables_under(table, "pool"))))


def sources_of(table: Table, key: str) -> list[str]:
    """The ids that a question or its alternatives name as their `series`, or as `models`."""
    named = (
        name for each in (table, *tables_under(table, "pool")) for name in listed(each.get(key))
    )
    return [name for name in named if isinstance(name, str)]


def renumber(document: Document, was: Sequence[str | None], gone: Sequence[str], pin: bool) -> None:
    """`was` holds the earlier id of each question, or None for a new one.

    An id that the file does not give goes with the position, unless `pin` says to keep it.
    """
    tables = tables_under(document.raw, "question")
    kept = [name if pin else table.get("id") for name, table in zip(was, tables, strict=True)]
    taken = {str(name).casefold() for name in (*kept, *(gone if pin else ())) if name}
    for index, own in enumerate(kept):
        name = own or next(f"q{k}" for k in count(index + 1) if f"q{k}" not in taken)
        taken.add(str(name).casefold())
        if name != ids_of(document.raw)[index]:
            document.put(("question", index, "id"), name)
    pairs = zip(was, ids_of(document.raw), strict=True)
    rename(document, {**dict.fromkeys(gone), **{old: new for old, new in pairs if old}})


def rename(document: Document, names: Renaming) -> None:
    def renamed(name: str) -> str | None:
        heads = (name, name.partition(".")[0], re.split("[./]", name)[0])
        head = next((each for each in heads if each in names), None)
        return name if head is None else (new := names[head]) and new + name[len(head) :]

    for place in question_places(document.raw):
        for key in ("series", "models"):
            _follow(document, (*place, key), renamed)
    for place in (("working_space",), *(("marking", key) for key in LISTS)):
        _follow(document, place, renamed)
    _follow(document, ("marking", "mistakes"), lambda code: _renamed_code(code, names))


def _renamed_code(code: str, names: Renaming) -> str | None:
    """An own mistake without a code goes by its question, its step and its number."""
    fitting = (name for name in names if re.fullmatch(rf"{re.escape(name)}_\w+_\d", code))
    old = max(fitting, key=len, default=None)
    return code if old is None else (new := names[old]) and new + code[len(old) :]


def _follow(document: Document, place: Place, renamed: Callable[[str], str | None]) -> None:
    old = at(document.raw, place)
    new: Any = renamed(old) if isinstance(old, str) else old
    if isinstance(old, list):
        names = (renamed(each) if isinstance(each, str) else each for each in old)
        new = [each for each in names if each is not None]
    if isinstance(old, dict):
        new = {name: each for key, each in old.items() if (name := renamed(key))}
    if new != old:
        document.put(place, new or None)
