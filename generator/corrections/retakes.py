"""New numbers for the students whose roster row asks for a retake."""

import datetime as clock
from collections.abc import Sequence
from pathlib import Path

from generator.assignment import EarlierSheet, Record
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.roster import Student


def due(students: Sequence[Student], records: Sequence[Record]) -> list[Record]:
    """A higher number than before is one more sheet. A first sheet is new already."""
    asked = {student.id: student.retake for student in students}
    return [
        record
        for record in records
        if asked.get(record.id, 0) > max(record.seen_retake or 0, len(record.earlier_sheets or ()))
    ]


def with_new_sheet(record: Record, dealt: Record) -> Record:
    last = EarlierSheet(variant=record.variant, issued=record.issued)
    earlier = (*(record.earlier_sheets or ()), last)
    update = {"variant": dealt.variant, "issued": dealt.issued, "earlier_sheets": earlier}
    return record.model_copy(update=update)


def caution(exam: Exam, records: Sequence[Record], out: Path, warn: Warn) -> None:
    """`records` have just been given their new sheets."""
    if not records:
        return
    ids = ", ".join(record.id for record in records)
    if same := [q.id for q in exam.question if any(_repeats(each, q.id) for each in records)]:
        fix = "Own data and items are the same on every sheet; for others, build a new exam."
        warn(f"The retake of {ids} has no new numbers in {', '.join(same)}. {fix}")
    if exam.hand_in.deadline and exam.hand_in.deadline < clock.datetime.now(clock.UTC):
        command = f"trendsheet decide {out} {'ID' if records[1:] else ids} deadline TIME"
        warn(f"The deadline has passed, so the retake of {ids} would be late. Run `{command}`.")


def _repeats(record: Record, question: str) -> bool:
    series = record.issued[question].series
    return any(sheet.issued[question].series == series for sheet in record.earlier_sheets or ())
