"""Overrides files, and review files that have been filled in, as instructions."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from generator.errors import InputError, quoted
from generator.files.decoding import Warn
from generator.files.headings import folded
from generator.files.rows import Row
from generator.files.tables import Table, read_table, tables_in
from generator.rebuilding import exam_file_note
from grader.decisions.decision import READING
from grader.decisions.grounds import Grounds
from grader.decisions.instructions import Instruction, read_points
from grader.paper.written import page_in
from grader.review import ReviewItem, ReviewKind, digest
from grader.scripts.formats.layout import ANSWER
from grader.scripts.identities import as_number

COLUMNS = ("student", "field", "points", "comment")
# What review.csv showed to whoever filled it in.
SHOWN = ("kind", "source", "given", "maximum", "reason")
# In these rows, `given` is just what a mark for the row's field is a mark for.
QUOTING: tuple[ReviewKind, ...] = ("unreadable", "manual", "override")


def read_instructions(path: Path, assignment: Path, warn: Warn) -> Iterator[Instruction]:
    """A row with no points, reading or comment is still open."""
    table = read_table(path, _header_score, f"the columns {','.join(COLUMNS)}", warn)
    columns, shown = ([table.column([name]) for name in names] for names in (COLUMNS, SHOWN))
    place = digest(os.fsdecode(exam_file_note(path, assignment)))
    written = table.column([READING])
    for row in table.rows:
        student, field, value, comment = map(row.cell, columns)
        if not ((reading := row.cell(written)) or value or comment):
            continue
        _check(table, row, field, value, columns[2] in row.dates)
        if written in row.dates:
            cause = "a spreadsheet has turned its reading into a date"
            raise InputError(table.file, table.place(row), cause, "Format the column as text.")
        kind, source, given, maximum, reason = map(row.cell, shown)
        said = as_number(student), field.casefold(), _plain(value), "".join(reason.split())
        page = list(filter(None, [page_in(source)]))
        instruction = Instruction(
            *(student, field, value, comment.removeprefix("'")),
            file=str(path),
            place=table.place(row),
            listed=ReviewItem(kind, student, field, given, reason, source) if kind else None,  # type: ignore[arg-type]
            seen=seen(field, given, maximum)
            if kind in QUOTING and shown[2]
            else Grounds(maximum=_most(maximum)),
            digests=(place, digest(*said, *page)),
            page="".join(page),
        )
        if reading:
            what = field if kind in ("id", "page", "rival") else f"{field}.{READING}"
            row_digest = digest(*said, *page, _plain(reading))
            yield replace(instruction, what=what, value=reading, digests=(place, row_digest))
        if value or not reading:
            # Beside a reading, points are for what was typed, and not for what the row showed.
            yield replace(instruction, listed=None, seen=Grounds()) if reading else instruction


def holds_decisions(content: bytes, file: str) -> bool:
    """A table with a row per answer may have a column of points too."""
    try:
        table, *_ = tables_in(content, file, _header_score, "", lambda warning: None)
    except InputError:
        return False
    answers = ANSWER.columns(table.header.cells)
    return not answers or table.column(["kind"]) is not None


def seen(field: str, given: str, maximum: str) -> Grounds:
    """The work may have changed between showing a row and getting it back."""
    return Grounds(answers={field: given} if given else {}, maximum=_most(maximum))


def _most(text: str) -> Fraction | None:
    with suppress(ValueError):
        return read_points(text)
    return None


def _plain(value: str) -> str:
    """The same after a spreadsheet has saved it."""
    return value.casefold() if (points := _most(value)) is None else str(points)


def _header_score(cells: Sequence[str]) -> int:
    """details.csv has the same columns, and would turn every automatic mark into an override."""
    headings = set(map(folded, cells))
    return {"student", "field", "points"} <= headings and "verdict" not in headings


def _check(table: Table, row: Row, field: str, value: str, is_date: bool) -> None:
    if table.delimiter and row.width > len(table.header.cells):
        fix = "Write decimals with a point, and put a comment with a comma in quotation marks."
        raise InputError(table.file, table.place(row), "it has more cells than the header", fix)
    if is_date and not field.casefold().endswith("deadline"):
        cause, fix = f"{quoted(value)} is not a number of points", "Format the column as text."
        raise InputError(table.file, table.place(row), cause, fix)
