"""An instructor's own series, from a table file."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from generator.errors import InputError, quoted
from generator.files.decoding import Warn
from generator.files.headings import folded
from generator.files.rows import Row
from generator.files.tables import read_rows

NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d{1,2})?")
MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}"
    r"(?:([ ٬])\d{3}(?:\1\d{3})*(?:[.,]\d+)?"
    r"|([.,])\d{3}(?:\2\d{3})*(?!\2)[.,]\d+)"
)
YEAR = re.compile(r"[12]\d{3}([.,]0+)?")
YEAR_HEADINGS = ("year", "annee", "السنه", "سال")
SUMMARIES = ("total", "sum", "mean", "average", "somme", "moyenne", "المجموع", "جمع", "مجموع")


def read_series(path: Path, warn: Warn) -> tuple[list[str], int | None]:
    """The column `y` or `value`, or else the last; and the first year, if years come first."""
    rows = read_rows(path, warn)
    start = next((k for k, row in enumerate(rows) if any(map(_is_number, row.cells))), None)
    if start is None:
        raise InputError(path, "", "it holds no numbers", "Put one value on each row.")
    names = [folded(cell) for cell in rows[start - 1].cells] if start else []
    rows = rows[start:]
    if folded(rows[-1].cell(0)).rstrip(":") in SUMMARIES:
        warn(f"{path}: row {rows[-1].number} sums up the others, and was left out.")
        rows = rows[:-1] or rows
    width = max(row.width for row in rows)
    if len(rows) == 1:
        return [_value(path, rows[0], column) for column in range(width)], None
    if 0 < len(names) < width:
        wide = next(row for row in rows if row.width == width)
        fix = "Name every column, and write decimals with a point."
        raise InputError(path, f"row {wide.number}", "it has more cells than the header", fix)
    column = next((names.index(name) for name in ("y", "value") if name in names), width - 1)
    if width > 2 and names[column : column + 1] not in (["y"], ["value"]):
        warn(f"{path} has {width} columns, and the last was taken. Name one y to choose it.")
    years = next((names.index(name) for name in YEAR_HEADINGS if name in names), 0)
    values = [_value(path, row, column) for row in rows]
    return values, None if years == column else _first_year(path, rows, years)


def _cleaned(cell: str) -> str:
    """Without its grouping, where the decimal mark leaves no doubt of it."""
    text = re.sub(r"\s", " ", cell).replace("−", "-").replace("٫", ".")
    grouped = GROUPED.fullmatch(text)
    return text.replace(grouped[1] or grouped[2], "") if grouped else text


def _is_number(cell: str) -> bool:
    return NUMBER.fullmatch(_cleaned(cell)) is not None


def _value(path: Path, row: Row, column: int) -> str:
    cell, place = row.cell(column), f"row {row.number}, column {column + 1}"
    if MAYBE_THOUSANDS.fullmatch(_cleaned(cell)):
        fix = f"Write {cell.replace(',', '')} or {cell.replace(',', '.')}."
        raise InputError(path, place, f"{quoted(cell)} has two readings", fix)
    if not _is_number(cell):
        cause = f"{quoted(cell)} is not a number" if cell else "a value is missing"
        raise InputError(path, place, cause, "Give a plain number, such as 1204.5.")
    return _cleaned(cell).replace(",", ".")


def _first_year(path: Path, rows: Sequence[Row], column: int) -> int | None:
    dated = [row for row in rows if YEAR.fullmatch(row.cell(column))]
    if len(dated) > 1 and dated == rows[:-1]:
        fix = "Give it its year, or remove it if it is a total."
        raise InputError(path, f"row {rows[-1].number}", "it is the only row with no year", fix)
    if len(dated) < len(rows):
        return None
    years = [int(row.cell(column)[:4]) for row in rows]
    for row, (before, year) in zip(rows[1:], pairwise(years), strict=True):
        if year - before not in (0, 1):
            fix = "List every period, from the earliest to the latest."
            raise InputError(path, f"row {row.number}", f"the year {year} follows {before}", fix)
    return years[0]
