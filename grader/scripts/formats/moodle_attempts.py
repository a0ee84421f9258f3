"""A row of Moodle's Responses report is an attempt, which may not have been handed in."""

from dataclasses import replace
from datetime import datetime
from functools import cached_property

from generator.errors import quoted
from generator.files.decoding import Warn
from generator.files.rows import Row
from grader.scripts.entries import Entry
from grader.scripts.formats.moodle_words import FINISHED, UNFINISHED
from grader.scripts.formats.table_files import AnswerTable

NOT_YET = "-"
NO_TIMES = (
    "Its report has no column with the time of finishing, so it may be late; it counts as on time. "
    'Name that column with --map "HEADING=time".'
)
EARLIER_TRY = (
    "Its state is empty, as it is for a try that was not the last. "
    "Download the report again with only the last try."
)


class MoodleAttempts(AnswerTable):
    def entries(self, warn: Warn) -> list[Entry]:
        """An unfinished attempt is marked only for a student who has finished none."""
        entries = super().entries(warn)
        finished = {_who(entry) for entry in entries if entry.is_submitted}
        return [
            _set_aside(entry) if not entry.is_submitted and _who(entry) in finished else entry
            for entry in entries
        ]

    @property
    def is_row_per_answer(self) -> bool:
        return False

    def _entry(self, row: Row, time: datetime | None) -> Entry:
        entry = super()._entry(row, time)
        if self._is_unfinished(row):
            state = f" ({quoted(row.cell(self._state))})" if row.cell(self._state) else ""
            doubt = f"The attempt was not submitted{state}, and Moodle gives it no grade."
            return replace(entry, doubt=doubt if entry.cells else "")
        is_submitted = bool(entry.cells or time or FINISHED.names_it(row.cell(self._state)))
        doubt = entry.doubt or (self._doubt(row) if entry.cells else "")
        return replace(entry, is_submitted=is_submitted, doubt=doubt)

    def _is_unfinished(self, row: Row) -> bool:
        state = row.cell(self._state)
        has_no_end = self._time_text(row).removeprefix("'") == NOT_YET
        return UNFINISHED.names_it(state) or (has_no_end and not FINISHED.names_it(state))

    def _doubt(self, row: Row) -> str:
        if self.hand_in.deadline and not self.layout.time:
            return NO_TIMES
        return EARLIER_TRY if self._state is not None and not row.cell(self._state) else ""

    @cached_property
    def _state(self) -> int | None:
        """The column is known by what it holds, since a site may reword any heading."""
        first_question = min(naming[0] for naming, _ in self.layout.pairs)
        for column in range(first_question):
            texts = {row.cell(column) for row in self.table.rows}
            is_state = (FINISHED.names_it(text) or UNFINISHED.names_it(text) for text in texts)
            if column not in self.layout.people.columns and any(is_state):
                return column
        return None


def _who(entry: Entry) -> str:
    return entry.student or entry.email or entry.name


def _set_aside(entry: Entry) -> Entry:
    """With no time, it would pass for work on time and displace a late attempt."""
    doubt = f"{entry.doubt} It was not marked: {entry.answers}" if entry.cells else ""
    return replace(entry, cells=(), doubt=doubt)
