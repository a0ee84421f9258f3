"""Cells that were copied from a spreadsheet, read as a data file would be."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from generator.errors import InputError
from generator.exam.own_data.cells import Cell
from generator.exam.own_data.choosing import MOST_LISTED
from generator.exam.own_data.loading import keys_from
from generator.files.delimited import delimited_rows
from generator.files.rows import Row
from templates.text.language import language_codes
from trendsheet.desk.compose.edits.setting import set_source
from trendsheet.desk.compose.file.document import Document
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms import typed
from trendsheet.desk.compose.forms.schema import kind_at
from trendsheet.desk.compose.reading import Table

# Pasted labels take the place of these.
TIMING = ("labels", "start", "first_season", "even_steps")
YEAR = re.compile(r"(1[349]|20|۱[۳۴۹]|۲۰|١[٣٤٩]|٢٠)\d\d")


@dataclass
class Pasted:
    keys: dict[str, Any] = field(default_factory=dict)  # What the question gets.
    series: Sequence[str] = ()  # The headings to choose from.
    warnings: list[str] = field(default_factory=list)
    error: InputError | None = None

    @property
    def labels(self) -> Sequence[str]:
        count, start = len(self.keys.get("data", ())), self.keys.get("start")
        years = [str(start + k) for k in range(count)] if start else [""] * count
        return list(map(str, self.keys.get("labels") or years))


def read_pasted(text: str, column: str, raw: Table, question: Place, name: str) -> Pasted:
    """`name` stands for the file in what the readers say."""
    own = {**at(raw, question[:2]), **at(raw, question), "kind": kind_at(raw, question)}
    table = {key: each for key, each in own.items() if key not in (*TIMING, "column")}
    language = raw["language"] if raw.get("language") in language_codes() else "en"
    pasted = Pasted()

    def read(heading: str, warnings: list[str]) -> dict[str, Any]:
        chosen = {**table, "column": heading or None}
        return keys_from(Path(name), chosen, [], language, warnings.append, rows)

    try:
        rows = _rows(text, name)
        pasted.series = [each for each in _headings(rows) if _can(read, each)]
        keys = read(column if column in pasted.series else "", pasted.warnings)
        pasted.keys = keys | {"data": list(map(typed.number, keys["data"]))}
    except InputError as error:
        pasted.error = error
    return pasted


def use_pasted(document: Document, question: Place, pasted: Pasted) -> None:
    keys = dict(pasted.keys)
    set_source(document, question, "data", keys.pop("data"))
    if "labels" in keys:
        keys["labels"] = list(map(typed.label, keys["labels"]))
    for key, value in ({**dict.fromkeys(TIMING), **keys} if keys else {}).items():
        document.put((*question, key), value)


def _rows(text: str, name: str) -> list[Row]:
    return [replace(row, cells=list(map(_with_point, row.cells))) for row in _cut(text, name)]


def _with_point(cell: str) -> str:
    """۱۲/۵ is a decimal, but ۱۴۰۰/۲ names a season."""
    return cell if YEAR.fullmatch(cell.partition("/")[0]) else typed.with_point(cell)


def _cut(text: str, name: str) -> list[Row]:
    """A spreadsheet parts cells by tabs, so the comma of 12,5 is no reason to cut."""
    lines = typed.lines_in(text)
    if "\t" in text:
        return list(delimited_rows(text, "\t", name))
    if len(lines) == 1:
        return [Row(1, typed.numbers_in(lines[0]))]
    if _is_parted_by_spaces(lines):
        return _cut_at_spaces(lines)
    is_one_column = all(map(_is_number, lines[1:]))
    signs = (sign for sign in ";," if sign in text and not is_one_column)
    return list(delimited_rows(text, next(signs, "\t"), name))


def _is_parted_by_spaces(lines: Sequence[str]) -> bool:
    """As a table is that was copied from a PDF. Its first line may be a heading."""
    rows = [line.split(" ") for line in lines[1:]]
    values = lines if lines and _is_number(lines[0]) else lines[1:]
    if not any(row[1:] for row in rows) or typed.has_spaced_thousands(values):
        return False
    if any(sign in line for line in lines[1:] for sign in ";,"):
        return all(_is_number(cell) for row in rows for cell in row if cell)
    return all(_is_number(row[-1]) for row in rows)


def _cut_at_spaces(lines: Sequence[str]) -> list[Row]:
    """Numbers with no labels among them are one series that runs on from line to line."""
    heads, _, rests = zip(*(line.partition(" ") for line in lines), strict=True)
    rows = [typed.numbers_in(line) for line in lines]
    is_labelled = all(map(YEAR.fullmatch, heads)) or heads[:2] == ("1", "2")
    if not is_labelled and all(_is_number(cell) for row in rows for cell in row):
        is_dated_above = all(map(YEAR.fullmatch, rows[0])) and len(rows) == 2
        rows = rows if is_dated_above else [[cell for row in rows for cell in row]]
    elif typed.has_spaced_thousands(rests[1:]):
        rows = [list(pair) for pair in zip(heads, rests, strict=True)]
    return [Row(number, cells) for number, cells in enumerate(rows, 1)]


def _is_number(text: str) -> bool:
    return Cell(typed.with_point(text), 0, 0).is_number


def _headings(rows: Sequence[Row]) -> list[str]:
    cells = [*(cell for row in rows[:3] for cell in row.cells), *(row.cell(0) for row in rows)]
    words = (cell for cell in dict.fromkeys(cells) if cell and not Cell(cell, 0, 0).is_number)
    return list(words)[: 4 * MOST_LISTED]


def _can(read: Any, heading: str) -> bool:
    with suppress(InputError):
        return len(read(heading, [])["data"]) > 1
    return False
