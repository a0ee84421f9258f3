"""An overrides file, or a review file that has been filled in."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from generator.assignment import Assignment
from generator.errors import InputError, quoted
from generator.files.decoding import Warn
from generator.files.headings import folded
from generator.files.rows import Row
from generator.files.tables import Table, read_table
from grader.overrides import COLUMNS, Override, OverrideChecker
from grader.reading.characters import Unreadable, cleaned
from grader.reading.numerals import Notation, numeral_readings

# In place of points, this gives the mark back to the grader.
WITHDRAW = "auto"


@dataclass(frozen=True)
class OverrideFile:
    given: list[Override] = field(default_factory=list)
    withdrawn: list[Override] = field(default_factory=list)


def read_overrides(path: Path, assignment: Assignment, warn: Warn) -> OverrideFile:
    """Rows with no points are still open, and change nothing."""
    table = read_table(path, _header_score, f"the columns {','.join(COLUMNS)}", warn)
    checker, found = OverrideChecker(assignment), OverrideFile()
    earlier: dict[tuple[str, str], tuple[Fraction | None, Row]] = {}
    columns = [table.column([name]) for name in COLUMNS]
    for row in table.rows:
        student, name, text, comment = map(row.cell, columns)
        if not text:
            if comment:
                warn(f"{path}, {table.place(row)}: a comment with no points is not kept.")
            continue
        points = _points(table, row, text, columns[2] in row.dates)
        is_unread = row.cell(table.column(["kind"])) == "unreadable"
        answer = row.cell(table.column(["given"])) if is_unread else ""
        typed = Override(student, name, points or Fraction(0), comment, answer)
        override = checker.checked(typed, path, table.place(row))
        before, first = earlier.setdefault((override.student, override.field), (points, row))
        if before != points:
            cause = f"row {first.number} gives this student other points for {override.field}"
            raise InputError(path, table.place(row), cause, "Keep one of the two.")
        (found.withdrawn if points is None else found.given).append(override)
    return found


def _header_score(cells: Sequence[str]) -> int:
    """details.csv has the same columns, and would turn every automatic mark into an override."""
    headings = set(map(folded, cells))
    return {"student", "field", "points"} <= headings and "verdict" not in headings


def _points(table: Table, row: Row, text: str, is_date: bool) -> Fraction | None:
    if table.delimiter and row.width > len(table.header.cells):
        fix = "Write decimals with a point, and put a comment with a comma in quotation marks."
        raise InputError(table.file, table.place(row), "it has more cells than the header", fix)
    if text.casefold() == WITHDRAW:
        return None
    try:
        # Points never run to thousands, so the smaller reading of 0,125 or 1,250 is meant.
        readings = numeral_readings(cleaned(text), Notation(False, False))
        if not is_date:
            return min(reading.value for reading in readings)
    except (Unreadable, ValueError):
        pass
    fix = f"Give a number such as 1.5, or {WITHDRAW} for the automatic mark."
    raise InputError(table.file, table.place(row), f"{quoted(text)} is not a number of points", fix)
