"""Workbooks in which text stays text, and which are the same bytes for the same content."""

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

TEXT_FORMAT = "@"
LONGEST_CELL = 32_767
# XML cannot hold these.
FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
EPOCH = datetime(2000, 1, 1)


class Unused:
    """A cell that is greyed out."""


Cell = str | Decimal | int | Unused | None


@dataclass(frozen=True)
class Tab:
    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    widths: Sequence[int] = ()  # Of the first columns, in characters.
    frozen_columns: int = 1
    # Whatever is typed into it later stays as typed: 12.5 is no date, and 3.20 keeps its zero.
    for_typing: bool = False


def workbook_bytes(tabs: Iterable[Tab]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook(write_only=True)
    book.properties.creator = "Trendsheet"
    book.properties.created = book.properties.modified = EPOCH
    for tab in tabs:
        _TabWriter(book.create_sheet(tab.name), tab).write()
    buffer = io.BytesIO()
    # Workbook.save would stamp the time.
    ExcelWriter(book, zipfile.ZipFile(buffer, "w")).save()
    return _undated(buffer)


class _TabWriter:
    def __init__(self, sheet: Any, tab: Tab) -> None:
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Font, PatternFill

        self.sheet, self.tab, self.new_cell = sheet, tab, WriteOnlyCell
        self.bold, self.grey = Font(bold=True), PatternFill("solid", fgColor="DDDDDD")

    def write(self) -> None:
        from openpyxl.utils import get_column_letter

        sheet, tab = self.sheet, self.tab
        for index, heading in enumerate(tab.header):
            column = sheet.column_dimensions[get_column_letter(index + 1)]
            column.width = (
                tab.widths[index] if index < len(tab.widths) else max(9, len(heading) + 3)
            )
            if tab.for_typing:
                column.number_format = TEXT_FORMAT
        sheet.freeze_panes = f"{get_column_letter(tab.frozen_columns + 1)}2"
        header = [self._text(heading) for heading in tab.header]
        for cell in header:
            cell.font, cell.fill = self.bold, self.grey
        sheet.append(header)
        for row in tab.rows:
            sheet.append([self._cell(value) for value in row])

    def _cell(self, value: Cell) -> Any:
        if isinstance(value, Unused):
            cell = self._text("")
            cell.fill = self.grey
            return cell
        if isinstance(value, Decimal) and (decimals := str(value).partition(".")[2]).endswith("0"):
            cell = self.new_cell(self.sheet, float(value))
            cell.number_format = f"0.{'0' * len(decimals)}"
            return cell
        if not isinstance(value, str):
            return value
        is_plain = value.isalnum() and len(value) < 100 and not self.tab.for_typing
        return value if is_plain else self._text(value) if value else None

    def _text(self, text: str) -> Any:
        cell = self.new_cell(self.sheet, FORBIDDEN.sub("\ufffd", text)[:LONGEST_CELL] or None)
        # openpyxl takes text that starts with = for a formula.
        cell.data_type = "s"
        if self.tab.for_typing or text.startswith(tuple("=+-@")):
            cell.number_format = TEXT_FORMAT
        return cell


def _undated(buffer: io.BytesIO) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(buffer) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            new.writestr(zipfile.ZipInfo(name), old.read(name), zipfile.ZIP_DEFLATED)
    return packed.getvalue()
