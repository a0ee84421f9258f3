"""The results as tables: marks, details, review and attempts."""

import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial

from generator.assignment import Assignment
from generator.files.writing import csv_bytes
from generator.output.listings import points_text, total_text
from grader.doubts.in_script import time_text
from grader.grade import ClassResult, StudentResult
from grader.marked_script import MarkedScript
from grader.review import ON_PAPER, TOTAL
from question_bank.pool import Pool, number_in

DETAIL_COLUMNS = (
    *("student", "field", "given", "read", "expected"),
    *("verdict", "mistake", "points", "maximum", "note"),
)
# The last two are the instructor's to fill in, and make it an overrides file.
REVIEW_COLUMNS = (
    *("student", "field", "given", "reason", "source"),
    *("kind", "maximum", "points", "comment"),
)
# With rows about scans. What is typed under `reading` is what the student wrote.
PAPER_COLUMNS = ("reading", "picture")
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
    return {
        "marks": _marks(assignment, result),
        "details": Listing(DETAIL_COLUMNS, list(_details(result)), NUMERIC),
        "review": _review(result),
        "attempts": Listing(ATTEMPT_COLUMNS, list(_attempts(assignment, result))),
    }


def _marks(assignment: Assignment, result: ClassResult) -> Listing:
    questions, maximum = [q.id for q in assignment.exam.question], assignment.maximum
    more = _further_columns(assignment, result)
    # A question may have the id `bonus`.
    named = [f"{TOTAL}.{name}" if name in questions else name for name in more]
    header = ["student", "name", *questions, TOTAL, "maximum", "status", *named]
    rows = []
    for each in result.students:
        points = map(total_text, [*map(each.points_for, questions), each.total, maximum])
        further = (cell(each) for cell in more.values())
        rows.append((each.student, each.name, *points, each.status, *further))
    return Listing(header, rows, {*header[2:]} - {"status", "section"} | {*questions})


def _further_columns(
    assignment: Assignment, result: ClassResult
) -> dict[str, Callable[[StudentResult], str]]:
    """Each is there only for a course that uses it."""
    marking, columns = assignment.exam.marking, dict[str, Callable[[StudentResult], str]]()
    if any(each.bonus for each in result.students):
        columns["bonus"] = lambda each: total_text(each.bonus)
    if marking.out_of or marking.round_to:
        out_of = points_text(assignment.out_of)
        columns["scaled"] = lambda each: points_text(each.scaled or Fraction(0))
        columns["out_of"] = lambda each: out_of
    if any(each.section for each in result.students):
        columns["section"] = lambda each: each.section
    scripts = {script.student: script for script in result.scripts}
    for pool in (each.id for each in assignment.exam.question if isinstance(each, Pool)):
        columns[f"{pool}.alternative"] = partial(_alternative, assignment, scripts, pool)
    return columns


def _alternative(
    assignment: Assignment, scripts: Mapping[str, MarkedScript], pool: str, result: StudentResult
) -> str:
    script = scripts[result.student]
    is_known = not assignment.versions or script.choice.counted or script.case.decided.get("sheet")
    return str(number_in(script.record.issued[pool])) if is_known else ""


def _details(result: ClassResult) -> Iterator[Cells]:
    for each in result.students:
        for mark in each.marks:
            answer = mark.field, mark.given, mark.read, mark.expected
            points = points_text(mark.points), points_text(mark.maximum)
            yield each.student, *answer, mark.verdict, mark.mistake, *points, mark.note


def _review(result: ClassResult) -> Listing:
    rows, has_scans = [], any(item.kind in ON_PAPER for item in result.review)
    for item in result.review:
        maximum = "" if item.maximum is None else points_text(item.maximum)
        about = item.student, item.field, item.given, item.reason, item.source
        further = ("", item.picture) if has_scans else ()
        rows.append((*about, item.kind, maximum, "", item.comment, *further))
    return Listing((*REVIEW_COLUMNS, *(PAPER_COLUMNS if has_scans else ())), rows, NUMERIC)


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
