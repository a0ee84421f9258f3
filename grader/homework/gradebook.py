"""The class as the instructor sees it: who has handed in, their marks, and what to review."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from generator.assignment import Assignment
from generator.exam.model import Exam
from generator.files.decoding import Warn
from grader.decisions.between_runs import KnownWork, mark_afresh
from grader.decisions.decision import Decision
from grader.decisions.instructions import Instruction
from grader.doubts.in_class import copying
from grader.grade import ClassResult, class_result
from grader.homework.course import Course
from grader.homework.entries import online_work
from grader.homework.marked import Marked
from grader.homework.queue import QueueRow, queue_of
from grader.homework.rules import Standing
from grader.homework.store import Account
from grader.homework.watched import Watched
from grader.marked_script import MarkedScript
from grader.paper.confirming import Confirming
from grader.paper.scans import Scans
from grader.results import last_run
from grader.results.last_run import LastRun
from grader.results.listings import listings
from grader.review import ReviewItem
from grader.roll import Case, Roll
from grader.scripts import last_files

SOURCE = "the instructor's page"


@dataclass(frozen=True)
class StudentRow:
    id: str
    name: str
    standing: Standing | None  # None for somebody whom only their answers name.
    result: Marked | None

    @property
    def state(self) -> Literal["new", "draft", "handed_in", "by_hand", "review", "withdrawn"]:
        if self.result and (self.result.review or self.result.student.is_held):
            return "review"
        if self.result and self.result.script.is_withdrawn:
            return "withdrawn"
        if self.result and self.result.script.marks:
            return "handed_in" if self.result.script.choice.counted else "by_hand"
        return "draft" if self.standing and self.standing.account.draft else "new"


@dataclass(frozen=True)
class ClassOverview:
    rows: Sequence[StudentRow]
    queue: Sequence[QueueRow]  # Every row of review.csv.

    @cached_property
    def handed_in(self) -> list[Marked]:
        return [row.result for row in self.rows if row.result and row.result.script.marks]

    @property
    def mean(self) -> Fraction:
        totals = [each.total for each in self.handed_in if not each.script.is_withdrawn]
        return sum(totals, Fraction(0)) / max(len(totals), 1)

    @property
    def held(self) -> int:
        return sum(each.student.is_held for each in self.handed_in)


class Gradebook:
    """It marks as `grade` does, on the online work and on the files that `grade` last read."""

    def __init__(self, course: Course) -> None:
        self.course, folder = course, course.folder
        self.files = Watched(folder / last_files.FILE_NAME, lambda: last_files.last_files(folder))
        # Every run that reads a page writes that note too.
        self._scans = Watched(folder / last_files.FILE_NAME, lambda: Scans(folder))
        results = folder / "results"
        self.last_run = Watched(results / last_run.FILE_NAME, lambda: LastRun.read(results))
        # Each student's marks, with the exam that they were worked out from.
        self._kept: dict[str, tuple[object, MarkedScript]] = {}
        self._copying: tuple[object, list[ReviewItem]] = None, []

    def marked(self, account: Account) -> Marked | None:
        return self.marked_alone(account.student)

    def marked_alone(self, student: str) -> Marked | None:
        """Without what shows only when the class is seen together."""
        roll = self._work(student).roll(self.course.decisions())
        if (case := roll.case_of(student)) is None:
            return None
        return self._marked(roll, class_result(roll, self._mark(roll.assignment.exam, [case])))[0]

    def summary(self) -> ClassOverview:
        course, records = self.course, self.course.sheets.records
        roll, result = self._whole_class()
        marked = {each.script.student: each for each in self._marked(roll, result)}
        rows = [
            StudentRow(r.id, r.name, course.standing(r.id), marked.get(r.id))
            for r in records.values()
        ]
        others = (each for student, each in marked.items() if student not in records)
        rows += [StudentRow(each.script.student, each.script.name, None, each) for each in others]
        return ClassOverview(rows, queue_of(result.review, marked, roll.entries))

    def listing(self) -> bytes:
        """marks.csv, as `grade` writes it."""
        roll, result = self._whole_class()
        return listings(roll.assignment, result)["marks"].as_csv()

    def confirming(self) -> Confirming:
        """The pile of the last run, as the decisions have it now."""
        return Confirming(self._work(), self.course.decisions(), self.course.clock)

    def decide(self, given: Instruction, warn: Warn) -> list[Decision]:
        return self._work(given.student).decide(given, self.course.clock(), warn)

    def undo(self, number: int) -> None:
        self._work_of([]).undo(number, SOURCE, self.course.clock())

    def remember(self, exam: Exam, scripts: Iterable[MarkedScript]) -> None:
        """Marks that a run has worked out. Each is used while its student's case is the same."""
        own = self.course.sheets.exam
        if exam == own:
            self._kept |= {each.student: ((own, each.case), each) for each in scripts}

    def _work(self, student: str = "") -> KnownWork:
        records = self.course.sheets.records
        return self._work_of([student] if student in records else records)

    def _work_of(self, students: Iterable[str]) -> KnownWork:
        sheets, store = self.course.sheets, self.course.store
        records = [sheets.records[each] for each in students]
        accounts = (store.account_for(sheet.variant) for r in records for sheet in r.sheets)
        known = online_work(filter(None, accounts), records), self.files(), sheets.find
        return KnownWork(self.course.folder, sheets.assignment, *known, self._mark, self._scans())

    def _whole_class(self) -> tuple[Roll, ClassResult]:
        roll, before = self._work().roll(self.course.decisions()), self.last_run()
        scripts = self._mark(roll.assignment.exam, roll.cases)
        more = [*before.about_files, *self._copied(roll.assignment, scripts)]
        return roll, class_result(roll, scripts, more, list(before.missing(roll)))

    def _mark(self, exam: Exam, cases: Sequence[Case]) -> list[MarkedScript]:
        kept = ((case, self._kept.get(case.sitter.id)) for case in cases)
        found = {case.sitter.id: own[1] for case, own in kept if own and own[0] == (exam, case)}
        new = mark_afresh(exam, [case for case in cases if case.sitter.id not in found])
        found |= {script.student: script for script in new}
        # Today's objects are kept, since comparing an object with itself takes no time.
        self._kept |= {c.sitter.id: ((exam, c), found[c.sitter.id]) for c in cases}
        return [found[case.sitter.id] for case in cases]

    def _copied(self, assignment: Assignment, scripts: Sequence[MarkedScript]) -> list[ReviewItem]:
        """The search is slow, and most decisions change nothing that it looks at."""
        looked_at = [
            (s.student, s.record.id, s.is_withdrawn, s.evidence, s.choice.counted[:1])
            for s in scripts
        ]
        before, found = self._copying
        if before != (assignment, looked_at):
            found = list(copying(assignment, scripts))
        self._copying = (assignment, looked_at), found
        return found

    def _marked(self, roll: Roll, result: ClassResult) -> list[Marked]:
        sheets, known = self.course.sheets, len(roll.history.decisions)
        review: dict[str, list[ReviewItem]] = {}
        for item in result.review:
            review.setdefault(item.student, []).append(item)
        return [
            Marked(sheets, script, student, review.get(script.student, []), known)
            for script, student in zip(result.scripts, result.students, strict=True)
        ]
