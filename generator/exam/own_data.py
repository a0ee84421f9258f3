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
YEAR = re.compile(r"[12]\d{3}")


def read_series(path: Path, warn: Warn) -> tuple[list[str], int | None]:
    """The column `y` or `value`, or else the last; and the first year, if years come first."""
    rows = read_rows(path, warn)
    start = next((k for k, row in enumerate(rows) if any(map(_is_number, row.cells))), None)
    if start is None:
        raise InputError(path, "", "it holds no numbers", "Put one value on each row.")
    names = [folded(cell) for cell in rows[start - 1].cells] if start else []
    rows = rows[start:]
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
    return [_value(path, row, column) for row in rows], _first_year(path, rows) if column else None


def _cleaned(cell: str) -> str:
    return cell.replace("−", "-").replace("٫", ".")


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


def _first_year(path: Path, rows: Sequence[Row]) -> int | None:
    if not all(YEAR.fullmatch(row.cell(0)) for row in rows):
        return None
    for before, row in pairwise(rows):
        if int(row.cell(0)) - int(before.cell(0)) not in (0, 1):
            cause = f"the year {row.cell(0)} follows {before.cell(0)}"
            fix = "List every period, from the earliest to the latest."
            raise InputError(path, f"row {row.number}", cause, fix)
    return int(rows[0].cell(0))
