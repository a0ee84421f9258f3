"""Rows from text whose cells are parted by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from generator.errors import InputError
from generator.files.decoding import LARGEST_FILE
from generator.files.rows import MOST_CELLS, MOST_ROWS, Row, trimmed

DELIMITERS = "\t;,|"
SAMPLE_ROWS, SAMPLE_LENGTH = 40, 200_000
# A cell of more lines than this is a quotation mark that was never closed.
MOST_LINES_IN_ROW = 2000
MOST_BROKEN_ROWS = 500
EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;]*[ \t]*(?=[\r\n])', re.IGNORECASE)


def delimiters(text: str) -> list[str]:
    """Those that the text may use, the likeliest first."""
    if hint := EXCEL_HINT.match(text):
        return [hint[1]]
    csv.field_size_limit(LARGEST_FILE)
    present = [each for each in DELIMITERS if each in text[:SAMPLE_LENGTH]] or [","]
    return sorted(present, key=lambda delimiter: _evenness(text, delimiter), reverse=True)


def delimited_rows(text: str, delimiter: str, file: str) -> Iterator[Row]:
    """The rows that hold something, with their cells trimmed."""
    if max(map(text.count, "\r\n")) > MOST_ROWS or text.count(delimiter) > MOST_CELLS:
        cause = f"it has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
        raise InputError(file, "", cause, "Check that it is the right file, or split it.")
    hint = EXCEL_HINT.match(text)
    lines = list(io.StringIO(text[hint.end() :] if hint else text, newline=""))
    csv.field_size_limit(LARGEST_FILE)
    start = number = broken = widest = 0
    while start < len(lines):
        cells, length = _record(lines, start, delimiter, widest)
        number += 1
        if cells is None:
            broken += 1
            guess = lines[start].replace('"', "").split(delimiter)
            yield Row(number, [trimmed(cell) for cell in guess], is_broken=True)
        elif (row := Row(number, [trimmed(cell) for cell in cells])).width:
            widest = max(widest, len(cells))
            yield row
        if broken > MOST_BROKEN_ROWS:
            cause = f"more than {MOST_BROKEN_ROWS} rows have a quotation mark out of place"
            raise InputError(file, f"row {number}", cause, "Save it again as CSV.")
        start += length


def _record(
    lines: Sequence[str], start: int, delimiter: str, width: int
) -> tuple[list[str] | None, int]:
    """The cells of the row that starts here, or None if it is broken; and its count of lines."""
    source = (lines[k] for k in range(start, min(len(lines), start + MOST_LINES_IN_ROW)))
    reader = csv.reader(source, delimiter=delimiter, strict=True, skipinitialspace=True)
    try:
        cells = next(reader)
    except csv.Error:
        return _padded(lines[start], delimiter), 1
    # Two stray marks can pair up, and hide the students between them in one cell.
    spanned = [line for line in lines[start : start + reader.line_num] if line.strip()]
    whole = (line.count(delimiter) + 1 == width for line in spanned)
    if len(spanned) > 1 and width > 1 and all(whole):
        return None, 1
    return cells, reader.line_num


def _padded(line: str, delimiter: str) -> list[str] | None:
    """Spaces after a closing quotation mark are no fault."""
    tight = re.sub(rf'" +(?={re.escape(delimiter)}|[\r\n]|$)', '"', line)
    try:
        return next(csv.reader([tight], delimiter=delimiter, strict=True, skipinitialspace=True))
    except csv.Error:
        return None


def _evenness(text: str, delimiter: str) -> tuple[int, int]:
    """How many rows this delimiter splits, and how many of them into the same count of cells."""
    sample = csv.reader(io.StringIO(text[:SAMPLE_LENGTH], newline=""), delimiter=delimiter)
    widths = Counter(len(cells) for cells in islice(sample, SAMPLE_ROWS) if len(cells) > 1)
    return widths.total(), max(widths.values(), default=0)
