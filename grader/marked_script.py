"""One student's entries, marked: what counts, what it earns, and what needs a look."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from generator.assignment import Record
from generator.exam.model import Exam
from generator.output.listings import total_text
from generator.workers import Workers
from grader.adjustments import Adjuster, covers, earned, possible
from grader.copying.evidence import Evidence, evidence
from grader.marking.marker import Mark, Marker
from grader.overrides import Override
from grader.review import TOTAL, ReviewItem, ReviewKind
from grader.scripts.attempts import Choice, Outcome, choose, deadline_of
from grader.scripts.entries import Entry
from grader.scripts.fields import by_field
from grader.scripts.matching import Claim, Sitter
from question_bank.core.text import Text
from question_bank.exercise import Exercise
from question_bank.shared_workings import SharedWorkings
from templates.text.words import Words

BATCH = 50
Work = tuple[Sitter, Sequence[Override]]
KINDS: dict[Outcome, ReviewKind] = {"late": "late", "empty": "doubt", "replaced": "duplicate"}


@dataclass(frozen=True)
class MarkedScript:
    student: str
    name: str
    record: Record
    choice: Choice[Claim]
    marks: Sequence[Mark]
    overrides: Sequence[Override]
    review: Sequence[ReviewItem]
    is_late: bool  # And the instructor has not set its total.
    evidence: Evidence


class _Findings(NamedTuple):
    """What a worker sends back. The sheet and the entries need not make the journey twice."""

    choice: Choice[int]
    marks: Sequence[Mark]
    review: Sequence[ReviewItem]
    is_late: bool
    evidence: Evidence


def mark_scripts(exam: Exam, work: Sequence[Work], workers: Workers) -> list[MarkedScript]:
    findings = workers.map("Marking", partial(_findings, exam), work, BATCH)
    return [_joined(*each, found) for each, found in zip(work, findings, strict=True)]


def _findings(exam: Exam, work: Sequence[Work]) -> list[_Findings]:
    words, workings = Words(exam.style), SharedWorkings(exam.question, exam.marking.rule)
    return [_Script(exam, words, workings, *each).marked() for each in work]


def _joined(sitter: Sitter, overrides: Sequence[Override], found: _Findings) -> MarkedScript:
    choice = found.choice.map(sitter.claims.__getitem__)
    return MarkedScript(
        student=sitter.id,
        name=sitter.name,
        record=_record(sitter, choice),
        choice=choice,
        marks=found.marks,
        overrides=overrides,
        review=found.review,
        is_late=found.is_late,
        evidence=found.evidence,
    )


def _record(sitter: Sitter, choice: Choice[Claim]) -> Record:
    return choice.counted[0].record if choice.counted else sitter.record


class _Script:
    def __init__(
        self,
        exam: Exam,
        words: Words,
        workings: SharedWorkings,
        sitter: Sitter,
        overrides: Sequence[Override],
    ) -> None:
        self.exam, self.words, self.sitter, self.overrides = exam, words, sitter, overrides
        self._workings = workings
        self._sheets: dict[str, list[Exercise]] = {}
        self.choice = choose(sitter.claims, exam.hand_in, self._score)
        self.counted = self.choice.counted
        self.record = _record(sitter, self.choice)

    def marked(self) -> _Findings:
        is_present = self.counted or self.overrides
        automatic = self._automatic(self.record, self.counted) if is_present else []
        adjuster = Adjuster(automatic, self.words)
        if self.counted and (by := self.counted[0].by):
            adjuster.note(0, Text("note.matched", given=by, student=self.sitter.id))
        adjuster.override(each for each in self.overrides if each.field != TOTAL)
        totals = [each for each in self.overrides if each.field == TOTAL]
        review = [] if totals else list(self._about_entries(adjuster.marks))
        is_late = self.choice.is_late and not totals
        if is_late:
            adjuster.penalise(self.exam.hand_in.late)
        adjuster.override(totals)
        review += [item for item in self._about_fields(automatic) if not self._is_settled(item)]
        return _Findings(
            choice=self.choice.map(self.sitter.claims.index),
            marks=adjuster.marks,
            review=review + adjuster.review,
            is_late=is_late,
            evidence=evidence(self._exercises(self.record), automatic, self.words),
        )

    def _exercises(self, record: Record) -> list[Exercise]:
        if record.id not in self._sheets:
            self._sheets[record.id] = self._workings.exercises(record.issued)
            for exercise in self._sheets[record.id]:
                exercise.work_out()
        return self._sheets[record.id]

    def _automatic(self, record: Record, claims: Sequence[Claim]) -> list[Mark]:
        exercises = self._exercises(record)
        cells = [cell for claim in claims for cell in claim.entry.cells]
        typed, _ = by_field(cells, exercises, self.exam.style)
        adjuster = Adjuster(
            Marker(self.exam.marking, self.words).mark(exercises, typed), self.words
        )
        adjuster.drop(self.exam.marking)
        return adjuster.marks

    def _score(self, claim: Claim) -> Fraction:
        return earned(self._automatic(claim.record, [claim]))

    def _is_settled(self, item: ReviewItem) -> bool:
        names = (*self.exam.marking.drop, *(each.field for each in self.overrides))
        return any(covers(name, item.field) for name in names)

    def _about_fields(self, marks: Sequence[Mark]) -> Iterator[ReviewItem]:
        student, exercises = self.sitter.id, self._exercises(self.record)
        names = {mark.field for mark in marks if mark.verdict not in ("unreadable", "manual")}
        for claim in (c for c in self.counted if not names.issuperset(dict(c.entry.cells))):
            source = claim.entry.source
            typed, strays = by_field(claim.entry.cells, exercises, self.exam.style)
            for mark in marks:
                if mark.verdict in ("unreadable", "manual") and mark.field in typed:
                    about = mark.field, mark.given, mark.note or "It is marked by hand."
                    yield ReviewItem(mark.verdict, student, *about, source, mark.maximum)
            reason = "Not marked: this student's sheet has no such field."
            yield from (ReviewItem("doubt", student, f, c.text, reason, source) for f, c in strays)

    def _about_entries(self, marks: Sequence[Mark]) -> Iterator[ReviewItem]:
        student, most = self.sitter.id, possible(marks) or None
        for entry in (claim.entry for claim in self.counted):
            if entry.doubt:
                yield ReviewItem("doubt", student, TOTAL, "", entry.doubt, entry.source, most)
        if self.choice.is_late:
            entry, share = self.counted[0].entry, total_text(100 * self.exam.hand_in.late)
            kept = f"it keeps {share}% of the {total_text(earned(marks))} points that it earns"
            reason = f"{self._lateness(entry)}, so {kept}."
            yield ReviewItem("late", student, TOTAL, entry.answers, reason, entry.source, most)
        for claim, outcome in self.choice.others:
            entry = claim.entry
            if entry.origin or outcome != "replaced":
                kind, reason = KINDS[outcome], self._why_not_counted(claim, outcome)
                yield ReviewItem(kind, student, TOTAL, entry.answers, reason, entry.source, most)

    def _why_not_counted(self, claim: Claim, outcome: Outcome) -> str:
        entry = claim.entry
        if outcome == "empty":
            return entry.doubt or "It was handed in blank, and another attempt counts."
        why = self._lateness(entry) if outcome == "late" else "A duplicate of another attempt"
        counts = f"{self.counted[0].entry.source} counts"
        worth = f"this one would earn {total_text(self._score(claim))}"
        return f"{why}: {counts}, and {worth}. {entry.doubt}".strip()

    def _lateness(self, entry: Entry) -> str:
        times = entry.time, deadline_of(entry, self.exam.hand_in)
        came, due = (time_text(time, self.exam) for time in times)
        return f"It is late (handed in {came}, due {due})"


def time_text(time: datetime | None, exam: Exam) -> str:
    return time.astimezone(exam.hand_in.zone).isoformat(" ", "seconds") if time else ""
