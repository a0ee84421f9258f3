"""A sample variant. Questions on one series are drawn together, and again only when they change."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from generator.assignment import Record
from generator.drawing.candidates import group_of
from generator.drawing.variants import Dealer
from generator.errors import InputError, placed
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.roster import Student
from generator.workers import Workers
from question_bank.exercise import Exercise, exercises_of
from question_bank.pool import Pool, alternatives, names_in
from question_bank.sheet_data import SheetData

# The form and the preview ask at the same time. The second then finds the first one's draw.
DRAWING = threading.Lock()


class Sample(NamedTuple):
    variant: int = 0
    alternative: str = ""  # One that it must have, such as q1/2.


@dataclass(frozen=True)
class Order:
    """Two are equal if they draw the same."""

    settings: str
    variant: int
    file: Path
    exam: Exam = field(compare=False)


def drawn(exam: Exam, file: Path, sample: Sample, warn: Warn) -> list[Exercise]:
    issued: dict[str, SheetData] = {}
    for first in (question for question in exam.question if not question.builds_on):
        part = exam.model_copy(update={"question": tuple(group_of(exam, first))})
        with DRAWING:
            records, warnings = _dealt(Order(_settings(part), sample.variant, file, part))
        if isinstance(records, InputError):
            raise records
        fitting = (each for each in records if sample.alternative in names_in(each.issued))
        issued |= next(fitting, records[0]).issued
        for warning in warnings:
            warn(warning)
    with placed(file):
        return exercises_of(exam.question, issued, exam.marking.rule)


def _settings(exam: Exam) -> str:
    questions = alternatives(exam.question).items()
    own = [
        (name, each.model_dump(exclude={"points"}), each.method_marks) for name, each in questions
    ]
    precedents = [getattr(each, "precedent", None) for _, each in questions]
    return repr((exam.seed, exam.marking.rule, own, precedents))


@lru_cache(maxsize=512)
def _dealt(order: Order) -> tuple[Sequence[Record] | InputError, list[str]]:
    """To as many as it takes for each alternative to be dealt. No real id has a line break."""
    count = max(len(each.pool) if isinstance(each, Pool) else 1 for each in order.exam.question)
    students = [Student(f"sample\n{order.variant} {k}") for k in range(count)]
    warnings: list[str] = []
    try:
        dealer = Dealer(order.exam, order.file, [], warnings.append)
        return dealer.deal(students, False, Workers()), warnings
    except InputError as error:
        return error.with_traceback(None), []
