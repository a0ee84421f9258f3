"""The rows of an answer file, as entries that nobody has matched or read yet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from generator.errors import InputError, quoted, suggestion
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.files.tables import Row, Table, folded, read_table
from grader.reading.answers import Typed
from grader.reading.characters import is_blank
from grader.review import ReviewItem
from question_bank.core.text import Text

STUDENT_HEADINGS = ("student", "id", "student id")
VERSION_HEADINGS = ("version", "variant")


@dataclass(frozen=True)
class Entry:
    source: str
    student: str
    version: str
    # Each heading with its cell. A heading may name a field, or a whole column of them.
    cells: Sequence[tuple[str, Typed]]


def read_answer_file(path: Path, exam: Exam, warn: Warn) -> tuple[list[Entry], list[ReviewItem]]:
    table = read_table(path, _is_header, "the column student, then a column per field", warn)
    parts = {folded(f"{q.id}.{part}"): f"{q.id}.{part}" for q in exam.question for part in q.asked}
    headings = dict(enumerate(table.header.cells))
    fields = {k: name for k, heading in headings.items() if (name := _field(heading, parts))}
    if not fields:
        fix = f"Name them as in answers-template.csv: {', '.join(list(parts.values())[:3])}, ..."
        raise InputError(path, f"row {table.header.number}", "no column names a field", fix)
    student, version = table.column(STUDENT_HEADINGS), table.column(VERSION_HEADINGS)
    entries = [
        Entry(_source(table, row), row.cell(student), row.cell(version), _cells(table, row, fields))
        for row in table.rows
    ]
    unused = set(headings) - {*fields, student, version, table.column(["name"])}
    return entries, [item for k in sorted(unused) if (item := _unused(table, k, parts))]


def _is_header(headings: Sequence[str]) -> bool:
    return any(heading in STUDENT_HEADINGS for heading in headings)


def _field(heading: str, parts: Mapping[str, str]) -> str | None:
    question, _, rest = folded(heading).partition(".")
    part, dot, index = rest.partition(".")
    name = parts.get(f"{question}.{part}")
    return f"{name}{dot}{index}" if name else None


def _source(table: Table, row: Row) -> str:
    return f"{Path(table.file).name}, row {row.number}"


def _cells(table: Table, row: Row, fields: Mapping[int, str]) -> list[tuple[str, Typed]]:
    # One unquoted decimal comma moves every later answer into the wrong column.
    problem = Text("unreadable.shifted") if row.width > len(table.header.cells) else None
    cells = [(name, row.cell(column)) for column, name in fields.items()]
    return [(name, Typed(text, problem)) for name, text in cells if not is_blank(text)]


def _unused(table: Table, column: int, parts: Mapping[str, str]) -> ReviewItem | None:
    filled = [row.cell(column) for row in table.rows if row.cell(column)]
    if not filled:
        return None
    heading = table.header.cell(column)
    reason = f"The column {quoted(heading)} names no field, and was not marked."
    source = f"{Path(table.file).name}, column {column + 1}"
    return ReviewItem(
        "", heading, filled[0], f"{reason} {suggestion(heading, parts.values())}", source
    )
