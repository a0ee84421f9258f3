"""The results as tables: marks, details, review and attempts."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from generator.assignment import Assignment
from generator.files.writing import csv_bytes
from generator.output.listings import points_text, total_text
from grader.grade import ClassResult
from grader.marked_script import time_text

DETAIL_COLUMNS = (
    *("student", "field", "given", "read", "expected"),
    *("verdict", "mistake", "points", "maximum", "note"),
)
# The last two are the instructor's to fill in, and make it an overrides file.
REVIEW_COLUMNS = (
    *("student", "field", "given", "reason", "source"),
    *("kind", "maximum", "points", "comment"),
)
ATTEMPT_COLUMNS = ("student", "given", "time", "outcome", "source")
# Only what a Decimal writes back unchanged.
PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{1,6})?")
NUMERIC = ("given", "read", "expected", "points", "maximum")
Cells = Sequence[str]


@dataclass(frozen=True)
class Listing:
    header: Sequence[str]
    rows: Sequence[Cells]
    numeric: Container[str] = ()  # The columns whose plain numbers are numbers in a workbook.

    def as_csv(self) -> bytes:
        return csv_bytes(self.header, self.rows)

    def typed_rows(self) -> Iterator[list[str | Decimal]]:
        numeric = [heading in self.numeric for heading in self.header]
        for row in self.rows:
            cells = zip(row, numeric, strict=True)
            yield [Decimal(c) if wanted and PLAIN_NUMBER.fullmatch(c) else c for c, wanted in cells]


def listings(assignment: Assignment, result: ClassResult) -> dict[str, Listing]:
    questions = [question.id for question in assignment.exam.question]
    header = ["student", "name", *questions, "total", "maximum", "status"]
    return {
        "marks": Listing(header, list(_marks(assignment, result)), header[2:-1]),
        "details": Listing(DETAIL_COLUMNS, list(_details(result)), NUMERIC),
        "review": Listing(REVIEW_COLUMNS, list(_review(result)), NUMERIC),
        "attempts": Listing(ATTEMPT_COLUMNS, list(_attempts(assignment, result))),
    }


def _marks(assignment: Assignment, result: ClassResult) -> Iterator[Cells]:
    maximum = assignment.maximum
    for each in result.students:
        points = [*(each.points_for(q.id) for q in assignment.exam.question), each.total, maximum]
        yield each.student, each.name, *map(total_text, points), each.status


def _details(result: ClassResult) -> Iterator[Cells]:
    for each in result.students:
        for mark in each.marks:
            answer = mark.field, mark.given, mark.read, mark.expected
            points = points_text(mark.points), points_text(mark.maximum)
            yield each.student, *answer, mark.verdict, mark.mistake, *points, mark.note


def _review(result: ClassResult) -> Iterator[Cells]:
    for item in result.review:
        maximum = "" if item.maximum is None else points_text(item.maximum)
        about = item.student, item.field, item.given, item.reason, item.source
        yield *about, item.kind, maximum, "", ""


def _attempts(assignment: Assignment, result: ClassResult) -> Iterator[Cells]:
    """Every entry that came in, and what became of it."""
    exam = assignment.exam
    for script in result.scripts:
        counted = "counted late" if script.choice.is_late else "counted"
        outcomes = [*((claim, counted) for claim in script.choice.counted), *script.choice.others]
        for claim, outcome in outcomes:
            given, entry = claim.by or claim.entry.student, claim.entry
            yield script.student, given, time_text(entry.time, exam), outcome, entry.source
    for entry, _ in result.unmatched:
        given = entry.student or entry.email or entry.version
        yield "", given, time_text(entry.time, exam), "unmatched", entry.source
