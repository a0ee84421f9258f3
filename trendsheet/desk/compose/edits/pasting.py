"""Cells that were copied from a spreadsheet, read as a data file would be."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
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
    """A spreadsheet parts cells by tabs, so the comma of 12,5 is no reason to cut."""
    lines = typed.lines_in(text)
    if len(lines) == 1 and "\t" not in text:
        return [Row(1, typed.numbers_in(lines[0]))]
    is_one_column = all(Cell(line, 0, 0).is_number for line in lines[1:])
    signs = (sign for sign in "\t;," if sign in text and (sign == "\t" or not is_one_column))
    return list(delimited_rows(text, next(signs, "\t"), name))


def _headings(rows: Sequence[Row]) -> list[str]:
    cells = [*(cell for row in rows[:3] for cell in row.cells), *(row.cell(0) for row in rows)]
    words = (cell for cell in dict.fromkeys(cells) if cell and not Cell(cell, 0, 0).is_number)
    return list(words)[: 4 * MOST_LISTED]


def _can(read: Any, heading: str) -> bool:
    with suppress(InputError):
        return len(read(heading, [])["data"]) > 1
    return False
