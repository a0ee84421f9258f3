"""The class as the instructor sees it: who has handed in, their marks, and what to review."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from generator.assignment import Record
from generator.workers import Workers
from grader.decisions.between_runs import KnownWork
from grader.decisions.instructions import Instruction
from grader.grade import ClassResult, class_result
from grader.homework.course import Course
from grader.homework.entries import online_work
from grader.homework.marked import Marked, MarkRow
from grader.homework.rules import Standing
from grader.homework.store import Account
from grader.homework.watched import Watched
from grader.marked_script import MarkedScript, mark_scripts
from grader.results.listings import listings
from grader.review import ReviewItem
from grader.roll import Case, Roll
from grader.scripts import last_files

SOURCE = "the instructor's page"


@dataclass(frozen=True)
class StudentRow:
    record: Record
    standing: Standing
    result: Marked | None

    @property
    def account(self) -> Account:
        return self.standing.account

    @property
    def state(self) -> Literal["new", "draft", "handed_in", "review", "withdrawn"]:
        if self.result and (self.result.review or self.result.student.is_held):
            return "review"
        if self.result and self.result.script.is_withdrawn:
            return "withdrawn"
        if self.result and self.result.script.choice.counted:
            return "handed_in"
        return "draft" if self.account.draft else "new"


@dataclass(frozen=True)
class ClassOverview:
    rows: Sequence[StudentRow]
    # An item about a whole script has no row of its own.
    queue: Sequence[tuple[Marked, ReviewItem, MarkRow | None]]
    about_class: Sequence[ReviewItem]

    @property
    def handed_in(self) -> list[Marked]:
        results = (row.result for row in self.rows if row.result)
        return [each for each in results if each.script.choice.counted]

    @property
    def mean(self) -> Fraction:
        totals = [each.total for each in self.handed_in if not each.script.is_withdrawn]
        return sum(totals, Fraction(0)) / max(len(totals), 1)


class Gradebook:
    """It marks as `grade` does, on the online work and on the files that `grade` last read."""

    def __init__(self, course: Course) -> None:
        self.course, folder = course, course.folder
        self._files = Watched(folder / last_files.FILE_NAME, lambda: last_files.last_files(folder))
        # Each student's marks, with the exam that they were worked out from.
        self._kept: dict[str, tuple[object, MarkedScript]] = {}

    def marked(self, account: Account) -> Marked | None:
        roll = self._roll([account.student])
        case = roll.case_of(account.student)
        return self._marked(roll, self._result(roll, [case]))[0] if case else None

    def summary(self) -> ClassOverview:
        course, records = self.course, self.course.sheets.records
        roll = self._roll(records)
        result = self._result(roll, roll.cases)
        marked = {each.script.student: each for each in self._marked(roll, result)}
        rows = [StudentRow(r, course.standing(r.id), marked.get(r.id)) for r in records.values()]
        queue = [
            (row.result, item, row.result.row(item.field))
            for row in rows
            if row.result
            for item in row.result.review
        ]
        return ClassOverview(rows, queue, [i for i in result.review if i.kind == "class"])

    def listing(self) -> bytes:
        """marks.csv, as `grade` writes it."""
        roll = self._roll(self.course.sheets.records)
        return listings(roll.assignment, self._result(roll, roll.cases))["marks"].as_csv()

    def decide(self, given: Instruction) -> list[str]:
        """Returns the warnings."""
        records, warnings = self.course.sheets.records, list[str]()
        work = self._work([given.student] if given.student in records else records)
        work.decide(given, self.course.clock(), warnings.append)
        return warnings

    def undo(self, number: int) -> None:
        self._work([]).undo(number, SOURCE, self.course.clock())

    def _work(self, students: Iterable[str]) -> KnownWork:
        sheets, store = self.course.sheets, self.course.store
        records = [sheets.records[each] for each in students]
        accounts = (store.account_for(sheet.variant) for r in records for sheet in r.sheets)
        online = online_work(filter(None, accounts), records)
        return KnownWork(self.course.folder, sheets.assignment, online, self._files(), sheets.find)

    def _roll(self, students: Iterable[str]) -> Roll:
        return self._work(students).roll(self.course.decisions())

    def _result(self, roll: Roll, cases: Sequence[Case]) -> ClassResult:
        exam, kept = roll.assignment.exam, self._kept
        new = [c for c in cases if c.sitter.id not in kept or kept[c.sitter.id][0] != (exam, c)]
        for script in mark_scripts(exam, new, Workers()):
            kept[script.student] = (exam, script.case), script
        return class_result(roll, [kept[case.sitter.id][1] for case in cases])

    def _marked(self, roll: Roll, result: ClassResult) -> list[Marked]:
        sheets, known = self.course.sheets, len(roll.history.decisions)
        review: dict[str, list[ReviewItem]] = {}
        for item in result.review:
            review.setdefault(item.student, []).append(item)
        return [
            Marked(sheets, script, student, review.get(script.student, []), known)
            for script, student in zip(result.scripts, result.students, strict=True)
        ]
