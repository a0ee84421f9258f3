"""A distinct variant for each student of a class."""

import hashlib
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from generator.assignment import Record
from generator.drawing.candidates import Candidate, best_candidate, fingerprint
from generator.errors import InputError
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.roster import Student
from generator.workers import Workers
from question_bank.options import OptionError
from question_bank.question import Issued, Question

# No 0, 1, I, L or O to misread, and no E for a spreadsheet to take for an exponent.
LETTERS = "ABCDFGHJKMNPQRSTUVWXYZ"
SIGNS = f"{LETTERS}23456789"
CODE_LENGTH = 6
BATCH = 40
WIDEN = "Widen the ranges of level and slope, or add noise."


class Dealer:
    """Hands out variants. Only a clash makes one depend on who else is in the class."""

    def __init__(self, exam: Exam, file: Path, earlier: Sequence[Record], warn: Warn) -> None:
        self.exam, self.file, self.warn = exam, file, warn
        self.drawn = [question for question in exam.question if question.is_drawn]
        self.taken = {q.id: {fingerprint(r.issued[q.id]) for r in earlier} for q in self.drawn}
        self.sheets = {self._whole(record.issued) for record in earlier}
        self.codes = {record.variant for record in earlier}
        self.repeats = Counter[str]()
        self.flawed: dict[str, list[Candidate]] = {}

    def deal(self, students: Sequence[Student], lettered: bool, workers: Workers) -> list[Record]:
        # In the order of their ids, so that the order of the roster decides no clash.
        students = sorted(students, key=lambda student: (len(student.id), student.id))
        own = {q.id: _first(self.exam, self.file, q, "") for q in self._own_data()}
        work = partial(_first_choices, self.exam, self.file, self.drawn)
        choices = workers.map("Drawing", work, [student.id for student in students], BATCH)
        class_size = len(self.codes) + len(students)
        records = []
        for student, first in zip(students, choices, strict=True):
            issued = self._distinct(student.id, first | own, class_size)
            variant = student.id if lettered else self._code(student.id, issued)
            records.append(Record(id=student.id, name=student.name, variant=variant, issued=issued))
        self._report()
        return records

    def _own_data(self) -> list[Question]:
        return [question for question in self.exam.question if not question.is_drawn]

    def _whole(self, issued: Mapping[str, Issued]) -> tuple[str, ...]:
        return tuple(fingerprint(issued[question.id]) for question in self.drawn)

    def _distinct(
        self, student: str, first: Mapping[str, Candidate], class_size: int
    ) -> dict[str, Issued]:
        chosen = {**first, **{q.id: self._untaken(q, student, first[q.id]) for q in self.drawn}}
        issued = {question.id: chosen[question.id].issued for question in self.exam.question}
        if self.drawn and self._whole(issued) in self.sheets:
            cause = f"the settings gave only {len(self.sheets)} different series"
            place = f"question {', '.join(question.id for question in self.drawn)}"
            raise InputError(self.file, place, f"{cause} for {class_size} students", WIDEN)
        self.sheets.add(self._whole(issued))
        for name, candidate in chosen.items():
            if candidate.flaw:
                self.flawed.setdefault(name, []).append(candidate)
        return issued

    def _untaken(self, question: Question, student: str, first: Candidate) -> Candidate:
        taken, chosen = self.taken[question.id], first
        if fingerprint(first.issued) in taken:
            # Once a question's series have run out, searching again for each student is futile.
            search = not self.repeats[question.id]
            other = best_candidate(self.exam, question, student, taken) if search else None
            self.repeats[question.id] += other is None
            chosen = other or first
        taken.add(fingerprint(chosen.issued))
        return chosen

    def _code(self, student: str, issued: Mapping[str, Issued]) -> str:
        """From what the sheet shows anyway, so that it gives away nothing of the seed."""
        digest = json.dumps([student, *map(fingerprint, issued.values())]).encode()
        while True:
            digest = hashlib.sha256(digest).digest()
            rest = "".join(SIGNS[byte % len(SIGNS)] for byte in digest[1:CODE_LENGTH])
            code = LETTERS[digest[0] % len(LETTERS)] + rest
            if code not in self.codes:
                self.codes.add(code)
                return code

    def _report(self) -> None:
        for name, count in (+self.repeats).items():
            cause = f"the settings gave only {len(self.taken[name])} different series"
            self.warn(f"{name}: {cause}, so {count} students share one with another. {WIDEN}")
        for name, candidates in self.flawed.items():
            flaw = max(candidates, key=lambda candidate: candidate.badness).flaw
            where = f"in {len(candidates)} variants" if name in self.taken else "on your data"
            if flaw:
                self.warn(f"{name}.{flaw.field}: {where}, {flaw.cause}. {flaw.fix}")


def _first_choices(
    exam: Exam, file: Path, questions: Sequence[Question], students: Sequence[str]
) -> list[dict[str, Candidate]]:
    return [{q.id: _first(exam, file, q, student) for q in questions} for student in students]


def _first(exam: Exam, file: Path, question: Question, student: str) -> Candidate:
    try:
        candidate = best_candidate(exam, question, student)
    except OptionError as error:
        place = f"question {exam.question.index(question) + 1} ({question.id}), {error.key}"
        raise InputError(file, place, error.cause, error.fix) from None
    assert candidate is not None, "nothing is taken yet"
    return candidate
