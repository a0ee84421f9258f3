"""The one reader for rosters, answer files and data: delimited text with a header somewhere."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from generator.errors import InputError
from generator.files.decoding import LARGEST_FILE, Warn, read_text

DELIMITERS = "\t;,|"
SAMPLE_ROWS = 40
EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;]*[ \t]*(?=[\r\n])', re.IGNORECASE)
EDGES = re.compile(r"^[\s\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\u061c\ufeff]*")


@dataclass(frozen=True)
class Row:
    number: int
    cells: Sequence[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """The count of cells up to the last one that holds something."""
        return max((k for k, cell in enumerate(self.cells, 1) if cell), default=0)


@dataclass(frozen=True)
class Table:
    file: str
    header: Row
    rows: Sequence[Row]

    def column(self, names: Iterable[str]) -> int | None:
        """The column with the earliest of these names."""
        headings = [folded(cell) for cell in self.header.cells]
        return next((headings.index(n) for n in map(folded, names) if n in headings), None)


def folded(heading: str) -> str:
    """A heading without its letter case, spacing or invisible marks."""
    visible = (c for c in unicodedata.normalize("NFKC", heading) if unicodedata.category(c) != "Cf")
    return " ".join("".join(visible).casefold().replace("_", " ").split())


def read_table(
    path: Path, is_header: Callable[[Sequence[str]], bool], wanted: str, warn: Warn
) -> Table:
    """The rows under the first row that `is_header` accepts. Titles may stand above it."""
    rows = read_rows(path, warn)
    for index, row in enumerate(rows[:SAMPLE_ROWS]):
        if is_header([folded(cell) for cell in row.cells]):
            below = [other for other in rows[index + 1 :] if other.cells != row.cells]
            return Table(str(path), row, below)
    cause = "no header row was found" if rows else "it is empty"
    raise InputError(path, "row 1" if rows else "", cause, f"Start it with {wanted}.")


def read_rows(path: Path, warn: Warn) -> list[Row]:
    """The rows that hold something, with their cells trimmed."""
    text = read_text(path, warn)
    if hint := EXCEL_HINT.match(text):
        text, delimiter = text[hint.end() :], hint[1]
    else:
        delimiter = max(DELIMITERS, key=lambda delimiter: _evenness(text, delimiter))
    csv.field_size_limit(LARGEST_FILE)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    rows: list[Row] = []
    try:
        for number, cells in enumerate(reader, 1):
            rows.append(Row(number, [_trimmed(cell) for cell in cells]))
    except csv.Error:
        cause, fix = "a quotation mark is not closed", "Close it, or remove it."
        raise InputError(path, f"row {len(rows) + 1}", cause, fix) from None
    return [row for row in rows if row.width]


def _trimmed(cell: str) -> str:
    return EDGES.sub("", EDGES.sub("", cell)[::-1])[::-1]


def _evenness(text: str, delimiter: str) -> tuple[int, int]:
    """How many rows this delimiter splits as it does the first, which is likely the header."""
    sample = csv.reader(io.StringIO(text[:200_000], newline=""), delimiter=delimiter)
    widths = [len(cells) for cells in islice(sample, SAMPLE_ROWS) if len(cells) > 1]
    commonest = max(widths, key=lambda width: (widths.count(width), width), default=0)
    return len(widths), widths.count(commonest)
