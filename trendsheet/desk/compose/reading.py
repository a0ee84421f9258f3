"""Reading the exam as `build` does, once the files that it names are known to be the desk's."""

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from generator.exam.file import exam_of, tables_of
from generator.exam.model import Exam
from generator.files.decoding import Warn, read_text
from trendsheet.desk.workspace import Workspace

Table = dict[str, Any]


def checked_exam(space: Workspace, warn: Warn) -> Exam:
    """Raises InputError, and `Outside` for a path or a link that leaves the desk's folder."""
    file = space.exam_file
    return exam_within(space, tables_of(read_text(file, warn), file, warn), warn)


def exam_within(space: Workspace, raw: Table, warn: Warn) -> Exam:
    for table, key in named_files(raw):
        path = space.inside(table[key])
        if key == "templates":
            space.check_links(path)
    built = space.built if space.is_built else None
    return exam_of(deepcopy(raw), space.exam_file, warn, built)


def named_files(raw: Table) -> Iterator[tuple[Table, str]]:
    """Each key that holds a path, with its table."""
    places = [(raw, "logo"), (raw, "templates"), *((table, "data") for table in questions_in(raw))]
    return ((table, key) for table, key in places if isinstance(table.get(key), str))


def questions_in(raw: Table) -> Iterator[Table]:
    """Every question, and after a pool its alternatives."""
    for question in tables_under(raw, "question"):
        yield question
        yield from tables_under(question, "pool")


def tables_under(table: Table, key: str) -> list[Table]:
    listed = table.get(key)
    return [each for each in listed if isinstance(each, dict)] if isinstance(listed, list) else []
