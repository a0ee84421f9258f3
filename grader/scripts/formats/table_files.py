"""Entries from a table with a row per student, per attempt or per answer."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from generator.errors import InputError, quoted
from generator.exam.hand_in import HandIn
from generator.files.decoding import Warn
from generator.files.rows import Row
from generator.files.tables import LONGEST_HEADING, Table
from generator.roster import LONGEST_NAME
from grader.reading.answers import Typed
from grader.reading.characters import is_blank
from grader.review import ReviewItem
from grader.scripts.entries import Cells, Entry
from grader.scripts.formats.layout import Columns
from grader.scripts.formats.times import read_times
from question_bank.core.text import Text

MAP_IT = 'Name what it holds with --map "HEADING=FIELD".'
SPLIT_NUMBER = re.compile(r"[-+−]?\d+,\d+")


class AnswerTable:
    def __init__(self, table: Table, label: str, columns: Columns, hand_in: HandIn) -> None:
        """`label` is the file's name as the results give it."""
        self.table, self.label, self.hand_in = table, label, hand_in
        self.names, self.layout = columns.names, columns.layout(table.header.cells)
        if self._counts_responses():
            self.layout = replace(self.layout, people=replace(self.layout.people, ids=[]))
        self.origin = f"{label}, sheet {table.sheet}" if table.sheet else label

    def _counts_responses(self) -> bool:
        """Microsoft Forms in a language whose headings are unknown: ID, a start and an end."""
        is_first = self.table.header.cell(0) == "ID" and self.layout.people.ids == [0]
        return is_first and all(row.dates >= {1, 2} for row in self.table.rows)

    def check(self) -> None:
        if not (self.layout.fields or self.layout.pairs):
            names = ", ".join(self.names.parts[:3])
            fix = f"Put each field's name in its heading ({names}, ...), or use --map."
            place = self.table.place(self.table.header)
            raise InputError(self.table.file, place, "no column names a field", fix)

    def entries(self, warn: Warn) -> list[Entry]:
        rows, times = self.table.rows, self._times(warn)
        entries = [self._entry(row, time) for row, time in zip(rows, times, strict=True)]
        if not any(entry.cells for entry in entries):
            warn(f"{self.origin} holds no answers.")
        return _gathered(entries) if self.is_row_per_answer else entries

    @property
    def is_row_per_answer(self) -> bool:
        return not self.layout.fields and len(self.layout.pairs) == 1

    def unused(self, is_complete: bool, warn: Warn) -> Iterator[ReviewItem]:
        """Extra columns are common, and go to review only where they may hold answers."""
        extra = []
        widest = max((row.width for row in self.table.rows), default=0)
        unheaded = () if self.table.delimiter else range(len(self.table.header.cells), widest)
        for column in (*self.layout.unused, *unheaded):
            heading = self.table.header.cell(column)
            first = next((row.cell(column) for row in self.table.rows if row.cell(column)), "")
            if first and (not (is_complete and heading) or self.names.names_a_question(heading)):
                source = f"{self.origin}, column {column + 1}"
                yield ReviewItem("file", "", heading, first, self._why_unused(heading), source)
            elif first:
                extra.append(quoted(heading))
        if extra:
            warn(f"{self.origin}: these columns name no field, and were left: {', '.join(extra)}.")

    def _why_unused(self, heading: str) -> str:
        if self.names.within(heading):
            return (
                f"The column {quoted(heading)} names several fields, and was not marked. {MAP_IT}"
            )
        reason = f"The column {quoted(heading)} names no field, and was not marked."
        return f"{reason} {self.names.suggestion(heading)} {MAP_IT}"

    def _time_text(self, row: Row) -> str:
        day, *hour = [row.cell(column) for column in self.layout.time] or [""]
        return " ".join([day.removesuffix(" 00:00:00"), *hour]).strip()

    def _times(self, warn: Warn) -> Sequence[datetime | None]:
        times, order = read_times(list(map(self._time_text, self.table.rows)), self.hand_in)
        if order:
            fix = 'Say which with dates = "day/month" or "month/day" in [hand_in].'
            warn(f"{self.origin}: its dates have two readings, and were read as {order}. {fix}")
        return times

    def _entry(self, row: Row, time: datetime | None) -> Entry:
        people, cells = self.layout.people, self._cells(row)
        # No id, name or address is longer, and comparing an endless one would take long.
        row = replace(row, cells=[cell[:LONGEST_NAME] for cell in row.cells])
        addresses = map(row.cell, (*people.emails, *people.logins))
        email = next((each for each in addresses if "@" in each), "")
        is_timed = self.layout.time and self.hand_in.deadline
        doubt = f"Its time, {quoted(self._time_text(row))}, cannot be read; it counts as on time."
        return Entry(
            source=f"{self.label}, {self.table.place(row)}",
            student=row.first(people.ids) or ("" if email else row.first(people.logins)),
            version=row.cell(self.layout.version),
            cells=cells,
            time=time,
            email=email,
            name=" ".join(map(row.cell, people.names)).strip(),
            canvas_id=row.cell(people.canvas_id),
            origin=self.origin,
            doubt=doubt if cells and is_timed and time is None else "",
        )

    def _cells(self, row: Row) -> Cells:
        paired = ((answer, self._field(row, naming)) for naming, answer in self.layout.pairs)
        problem, date = self._problem(row), Text("unreadable.date")
        return [
            (name, Typed(text, problem or (date if column in row.dates else None)))
            for column, name in (*self.layout.fields.items(), *paired)
            if not is_blank(text := row.cell(column))
        ]

    def _field(self, row: Row, naming: Sequence[int]) -> str:
        """What names no single field is kept as it is, and goes to review with its answer."""
        texts = [row.cell(column)[:LONGEST_HEADING] for column in naming if row.cell(column)]
        for text in (".".join(texts), *texts):
            if len(names := self.names.within(text)) == 1:
                return names[0]
        return quoted(" ".join(texts))

    def _problem(self, row: Row) -> Text | None:
        """One unquoted decimal comma moves every later answer into the wrong column."""
        if row.is_broken:
            return Text("unreadable.broken_row")
        length = len(self.table.header.cells)
        if self.table.delimiter and row.width > length:
            return Text("unreadable.shifted")
        if self.table.delimiter != "," or len(row.cells) <= length:
            return None
        # When the last answer is blank, all that shows is an empty cell too many.
        cells = row.cells[min(self.layout.fields, default=1) :]
        is_split = any(SPLIT_NUMBER.fullmatch(f"{a},{b}") for a, b in pairwise(cells))
        return Text("unreadable.shifted") if is_split else None


def _gathered(entries: Sequence[Entry]) -> list[Entry]:
    """The rows of one student and one time are one entry."""
    groups: dict[Entry, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(replace(entry, source="", cells=(), name=""), []).append(entry)
    return [
        replace(
            rows[0],
            source=rows[0].source + (f" and {len(rows) - 1} more" if len(rows) > 1 else ""),
            cells=[cell for row in rows for cell in row.cells],
            # Answers given at different times complete each other.
            origin=f"{rows[0].origin}, {rows[0].time}" if rows[0].time else rows[0].origin,
        )
        for rows in groups.values()
    ]
