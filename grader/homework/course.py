"""An assignment folder run as homework: its students' links, drafts and submissions."""

import logging
import threading
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal, cast, get_args

from generator import assignment
from generator.errors import InputError
from generator.exam.homework import Moment
from grader.homework.cautions import Cautions, before_handing_in
from grader.homework.class_sheets import ClassSheets
from grader.homework.rules import Release, Rules, Standing
from grader.homework.store import Answers, Store, Submission
from grader.homework.tabs import PROGRAM, Tab
from grader.reading.answers import Reading, Typed, read_answer
from grader.reading.characters import is_blank

Refusal = Literal["empty", "unreadable", "closed", "other_sheet", "changed", "caution"]
Shown = Literal["marks", "solutions"]
RELEASES = ("shown", *get_args(Moment))
FAR_FUTURE = datetime(3000, 1, 1, tzinfo=UTC)


def _now() -> datetime:
    return datetime.now(UTC)


class Course:
    def __init__(self, folder: Path, clock: Callable[[], datetime] = _now) -> None:
        self.folder, self.clock = folder, clock
        self._lock = threading.Lock()
        self._stamp = self._file_stamp()
        first = assignment.read_assignment(folder)
        self.store = Store(folder)
        try:
            self._sheets = self._enrolled(first)
            self.store.keep_in_one_file()
        except InputError:
            self.store.close()
            raise

    @property
    def sheets(self) -> ClassSheets:
        """Building again, for a late student or a new deadline, needs no restart."""
        with self._lock:
            if (stamp := self._file_stamp()) != self._stamp:
                self._stamp = stamp
                try:
                    self._sheets = self._enrolled(assignment.read_assignment(self.folder))
                except InputError as error:
                    logging.getLogger(__name__).warning("Kept the assignment as it was. %s", error)
            return self._sheets

    def student_with(self, token: str) -> str | None:
        records, student = self.sheets.records, self.store.student_with(token)
        return student if student in records else None

    def rules(self) -> Rules:
        sheets = self.sheets
        homework, deadline = sheets.exam.homework, sheets.exam.hand_in.deadline
        marks = cast(Release, self.store.setting("marks") or homework.marks)
        solutions = cast(Release, self.store.setting("solutions") or homework.solutions)
        held = self.store.last_extension() if sheets.has_common_answers else None
        late, common = sheets.exam.hand_in.late, sheets.has_common_answers
        return Rules(homework.attempts, deadline, marks, solutions, held, late, common)

    def release(self, what: Shown, release: str) -> None:
        """Choosing what the exam file says leaves the matter to the exam file again."""
        usual = getattr(self.sheets.exam.homework, what)
        self.store.set(what, "" if release == usual else release)

    def standing(self, student: str) -> Standing:
        return Standing(self.rules(), self.store.account(student), self.clock())

    def readings(self, student: str, answers: Answers) -> dict[str, Reading]:
        """How each answer reads. It says nothing of whether it is right."""
        sheets = self.sheets
        return {
            name: read_answer(field, Typed(answers[name]), sheets.words)
            for name, field in sheets.fields(student).items()
            if name in answers
        }

    def cautions(self, standing: Standing, typed: Answers) -> Cautions:
        fields = self.sheets.fields(standing.account.student)
        answered = sum(not is_blank(typed.get(name, "")) for name in fields)
        return before_handing_in(standing, answered, len(fields))

    def save_draft(self, student: str, typed: Answers, tab: Tab = PROGRAM) -> Refusal | None:
        """Boxes that have changed since `tab` last heard of them stay as they are."""
        with self.store.transaction():
            account = self.store.account(student)
            if not tab.is_for(account.variant):
                return "other_sheet"
            differences = tab.differences(typed, account.draft)
            self.store.update_draft(student, differences.without(typed), self.clock())
        return None

    def submit(
        self, student: str, typed: Answers, insist: bool = False, tab: Tab = PROGRAM
    ) -> Refusal | None:
        """Taken or not, `typed` is saved as a draft would be. None means that it is on the disk."""
        now, rules = self.clock(), self.rules()
        readings = self.readings(student, typed).items()
        answers = {name: each.typed for name, each in readings if each.answers or each.problem}
        is_unreadable = not insist and any(each.problem for _, each in readings)
        asked = len(self.sheets.fields(student))
        with self.store.transaction():
            account = self.store.account(student)
            if not tab.is_for(account.variant):
                return "other_sheet"
            differences = tab.differences(typed, account.draft)
            self.store.update_draft(student, differences.without(typed), now)
            standing, attempts = Standing(rules, account, now), account.attempts
            # A second click, or a form that is sent again after a lost reply, is no new attempt.
            if attempts and attempts[-1].answers == answers and not differences:
                return None
            obstacles: dict[Refusal, object] = {
                "closed": standing.closed,
                "changed": differences,
                "empty": not answers,
                "unreadable": is_unreadable,
                "caution": not tab.has_told(before_handing_in(standing, len(answers), asked)),
            }
            refusal = next((name for name, holds in obstacles.items() if holds), None)
            if refusal is None:
                self.store.add_attempt(student, Submission(len(attempts) + 1, now, answers))
        return refusal

    def extend(self, student: str, until: str | None) -> bool:
        """`until` is a local time in the exam's zone, and None withdraws the extension."""
        hand_in = self.sheets.exam.hand_in
        if until is None:
            self.store.extend(student, None)
            return True
        try:
            time = datetime.fromisoformat(until)
            time = time.replace(tzinfo=time.tzinfo or hand_in.zone).astimezone(UTC)
        except (ValueError, OverflowError):
            return False
        if hand_in.deadline is None or not hand_in.deadline < time < FAR_FUTURE:
            return False
        self.store.extend(student, time)
        return True

    def is_over(self) -> bool:
        """Whether the time has come for the whole class to see the solutions."""
        rules, now = self.rules(), self.clock()
        extension = self.store.last_extension()
        if rules.takes_late_work:
            return False
        if rules.solutions == "on_release" or (extension and now <= extension):
            return False
        return rules.solutions == "shown" or (rules.deadline is not None and now > rules.deadline)

    def _enrolled(self, stored: assignment.Assignment) -> ClassSheets:
        self.store.enrol({record.id: record.variant for record in stored.students})
        self.store.drop_extensions_before(stored.exam.hand_in.deadline or FAR_FUTURE)
        return ClassSheets(stored)

    def _file_stamp(self) -> tuple[int, int] | None:
        try:
            status = (self.folder / assignment.FILE_NAME).stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size
