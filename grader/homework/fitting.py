"""Which sheet a script that fits nobody seems to answer. It is a hint, and changes no mark."""

from collections.abc import Iterable, Sequence

from generator.assignment import Record
from grader.homework.class_sheets import ClassSheets
from grader.marking.marker import Mark, Marker
from grader.scripts.entries import Entry
from grader.scripts.fields import by_field


def marks_on(sheets: ClassSheets, sheet: Record, entry: Entry) -> list[Mark]:
    exercises = sheets.exercises_on(sheet)
    typed, _ = by_field(entry.cells, exercises, sheets.exam.style)
    return Marker(sheet.marking(sheets.exam), sheets.words).mark(exercises, typed)


def best_fit(sheets: ClassSheets, among: Iterable[Record], entry: Entry) -> Record | None:
    """None unless one sheet has most of its answers right, and more than any other sheet."""
    shares = [(_share_right(marks_on(sheets, each, entry)), each) for each in among]
    best = max((share for share, _ in shares), default=0)
    fitting = [each for share, each in shares if share == best]
    return fitting[0] if len(fitting) == 1 and best >= 0.5 else None


def _share_right(marks: Sequence[Mark]) -> float:
    verdicts = [mark.verdict for mark in marks if mark.verdict not in ("blank", "manual")]
    return verdicts.count("correct") / max(len(verdicts), 1)
