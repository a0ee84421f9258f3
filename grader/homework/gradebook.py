"""The class as the instructor sees it: who has handed in, their marks, and what to review."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from generator.assignment import Record
from generator.errors import InputError
from generator.workers import Workers
from grader.grade import grade_entries
from grader.homework.course import Course
from grader.homework.entries import entries_of
from grader.homework.marked import Marked, MarkRow
from grader.homework.store import Account
from grader.overrides import BLANK, Override, OverrideChecker, store_overrides, stored_overrides
from grader.reading.characters import Unreadable
from grader.reading.numbers import read_number
from grader.results.listings import listings
from grader.review import ReviewItem
from question_bank.core.text import Text


@dataclass(frozen=True)
class StudentRow:
    record: Record
    account: Account
    result: Marked | None
    review: Sequence[ReviewItem]

    @property
    def state(self) -> Literal["new", "draft", "handed_in", "review"]:
        if self.review:
            return "review"
        if self.account.attempts:
            return "handed_in"
        return "draft" if self.account.draft else "new"


@dataclass(frozen=True)
class ClassOverview:
    rows: Sequence[StudentRow]
    # An item about a whole script has no row of its own.
    queue: Sequence[tuple[Record, ReviewItem, MarkRow | None]]

    @property
    def handed_in(self) -> list[StudentRow]:
        return [row for row in self.rows if row.account.attempts]

    @property
    def mean(self) -> Fraction:
        totals = [row.result.total for row in self.handed_in if row.result]
        return sum(totals, Fraction(0)) / max(len(totals), 1)


class Gradebook:
    def __init__(self, course: Course) -> None:
        self.course = course
        # Each student's marks, with all that they were worked out from.
        self._kept: dict[str, tuple[object, Marked]] = {}

    def marked(self, account: Account) -> Marked | None:
        return self._marked(account, stored_overrides(self.course.folder))

    def summary(self) -> ClassOverview:
        course, overrides = self.course, stored_overrides(self.course.folder)
        accounts = ((r, course.store.account(r.id)) for r in course.sheets.records.values())
        rows = [self._row(record, each, overrides) for record, each in accounts]
        queue = []
        for row in rows:
            if row.result and row.review:
                marks = {each.mark.field: each for part in row.result.questions for each in part}
                queue += [(row.record, i, marks.get(i.field)) for i in row.review]
        return ClassOverview(rows, queue)

    def listing(self) -> bytes:
        """marks.csv, as `grade` writes it when it is given no files."""
        course, sheets = self.course, self.course.sheets
        entries = [e for each in sheets.records for e in entries_of(course.store.account(each))]
        overrides = stored_overrides(course.folder)
        result = grade_entries(sheets.assignment, entries, overrides, Workers())
        return listings(sheets.assignment, result)["marks"].as_csv()

    def override(self, student: str, field: str, points: str | None, comment: str) -> Text | None:
        """No points withdraws the override. Returns what is wrong with the points, if anything."""
        folder, sheets = self.course.folder, self.course.sheets
        if points is None:
            store_overrides(folder, sheets.assignment, [], [Override(student, field, Fraction(0))])
            return None
        try:
            value = read_number(points, sheets.exam.style, None)[0].value
            given = Override(student, field, value, comment.strip())
            OverrideChecker(sheets.assignment).checked(given, folder, "")
        except (Unreadable, InputError):
            return Text("instructor.review.bad_points", given=points)
        marked = self.marked(self.course.store.account(student))
        answer = marked.given(field) if marked else ""
        store_overrides(folder, sheets.assignment, [replace(given, answer=answer)])
        return None

    def _row(self, record: Record, account: Account, overrides: Sequence[Override]) -> StudentRow:
        marked = self._marked(account, overrides)
        if marked is None:
            return StudentRow(record, account, None, [])
        outdated = list(self._outdated(marked)) if account.attempts else []
        # `grade` lists some of these too, in English.
        told = {(item.kind, item.field) for item in outdated}
        others = [item for item in marked.result.review if (item.kind, item.field) not in told]
        return StudentRow(record, account, marked, others + outdated)

    def _outdated(self, marked: Marked) -> Iterator[ReviewItem]:
        """An override stays with its field when a later attempt answers it differently."""
        student, store = marked.student, self.course.store
        reason = marked.sheets.words.shown(Text("instructor.review.stale"))
        for each in marked.overrides:
            before = each.answer or store.overridden(student, each.field)
            mark = marked.marks.get(each.field)
            if mark and before is not None and (before or BLANK) != marked.given(each.field):
                yield ReviewItem(
                    "override", student, mark.field, mark.given, reason, "", mark.maximum
                )

    def _marked(self, account: Account, overrides: Sequence[Override]) -> Marked | None:
        sheets, own = self.course.sheets, [o for o in overrides if o.student == account.student]
        if not (account.attempts or own):
            return None
        grounds = sheets, len(account.attempts), account.extension, own
        kept = self._kept.get(account.student)
        if kept is None or kept[0] != grounds:
            kept = self._kept[account.student] = grounds, Marked(sheets, account, own)
        return kept[1]
