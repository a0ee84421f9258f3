"""The one reader for rosters, answer files and data: a table with a header somewhere."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from generator.errors import InputError, quoted
from generator.files.decoding import Warn, decoded, read_bytes
from generator.files.delimited import SAMPLE_ROWS, delimited_rows, delimiters
from generator.files.headings import folded
from generator.files.rows import Row, Sheet
from generator.files.workbook_reading import SAVE_AGAIN, workbook_sheets

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MOST_COLUMNS = 16_384  # As in a spreadsheet.
LONGEST_HEADING = 32_767
# How well a row's cells would do as the header. 0 is not at all.
HeaderTest = Callable[[Sequence[str]], int]


@dataclass(frozen=True)
class Table:
    file: str
    sheet: str
    header: Row
    rows: Sequence[Row]
    delimiter: str

    def column(self, names: Iterable[str]) -> int | None:
        """The column with the earliest of these names."""
        headings = [folded(cell) for cell in self.header.cells]
        return next((headings.index(n) for n in map(folded, names) if n in headings), None)

    def place(self, row: Row) -> str:
        return f"sheet {self.sheet}, row {row.number}" if self.sheet else f"row {row.number}"


def read_table(path: Path, test: HeaderTest, wanted: str, warn: Warn) -> Table:
    """The first table of a file that must have no broken row."""
    table, *others = tables_in(read_bytes(path), str(path), test, wanted, warn)
    if others:
        warn(f"{path} has several sheets, and only {quoted(table.sheet)} was read.")
    check_whole(path, table.rows)
    return table


def read_rows(path: Path, warn: Warn) -> Sequence[Row]:
    """The rows of a file that need not have a header."""
    sheets = sheets_in(read_bytes(path), str(path), lambda cells: 0, warn)
    if len(sheets) > 1:
        warn(f"{path} has several sheets, and only {quoted(sheets[0].name)} was read.")
    rows = sheets[0].rows if sheets else []
    check_whole(path, rows)
    return rows


def tables_in(content: bytes, file: str, test: HeaderTest, wanted: str, warn: Warn) -> list[Table]:
    """The table of each sheet that has a header. Titles may stand above it."""
    sheets, tables, skipped = sheets_in(content, file, test, warn), [], []
    for sheet in sheets:
        score, index = best_header(sheet.rows, test)
        if not score:
            skipped.append(quoted(sheet.name))
            continue
        header = sheet.rows[index]
        below = [row for row in sheet.rows[index + 1 :] if row.cells != header.cells]
        tables.append(Table(file, sheet.name, header, below, sheet.delimiter))
    if not tables:
        cause = "no header row was found" if sheets else "it is empty"
        raise InputError(file, "row 1" if sheets else "", cause, f"Start it with {wanted}.")
    if skipped:
        warn(f"{file}: no header row was found in the sheet {', '.join(skipped)}; it was not read.")
    return tables


def best_header(rows: Iterable[Row], test: HeaderTest) -> tuple[int, int]:
    """The best score among the first rows, and the first row that has it."""
    scores = [test(r.cells) if _is_short(r.cells) else 0 for r in islice(rows, SAMPLE_ROWS)] or [0]
    return max(scores), scores.index(max(scores))


def _is_short(cells: Sequence[str]) -> bool:
    return len(cells) <= MOST_COLUMNS and max(map(len, cells), default=0) <= LONGEST_HEADING


def sheets_in(content: bytes, file: str, test: HeaderTest, warn: Warn) -> list[Sheet]:
    if content.startswith(OLD_OFFICE):
        raise InputError(file, "", "it is an old .xls file, or has a password", SAVE_AGAIN)
    if content.startswith(ZIP):
        return workbook_sheets(content, file)
    text = decoded(content, file, warn)

    def header_score(delimiter: str) -> int:
        # Decimal commas can outnumber the semicolons; only the true delimiter splits the header.
        try:
            return best_header(delimited_rows(text, delimiter, file), test)[0]
        except InputError:
            return 0

    delimiter = max(delimiters(text), key=header_score)
    rows = list(delimited_rows(text, delimiter, file))
    return [Sheet("", rows, delimiter)] if rows else []


def check_whole(path: Path | str, rows: Iterable[Row]) -> None:
    for row in rows:
        if row.is_broken:
            cause, fix = "a quotation mark is not closed", "Close it, or remove it."
            raise InputError(path, f"row {row.number}", cause, fix)
