"""An assignment folder run as homework: its students' links, drafts and submissions."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Literal, cast, get_args

from generator import assignment
from generator.errors import InputError
from generator.exam.homework import Moment
from grader.decisions import storage
from grader.decisions.history import History
from grader.homework.cautions import Cautions, before_handing_in
from grader.homework.class_sheets import ClassSheets
from grader.homework.rules import Release, Rules, Standing
from grader.homework.store import Account, Answers, Store, Submission
from grader.homework.tabs import PROGRAM, Tab
from grader.homework.watched import Watched, stamp_of
from grader.reading.answers import Reading, Typed, read_answer
from grader.reading.characters import is_blank

Refusal = Literal["empty", "unreadable", "closed", "other_sheet", "changed", "caution"]
Shown = Literal["marks", "solutions"]
RELEASES = ("shown", *get_args(Moment))


def _now() -> datetime:
    return datetime.now(UTC)


class Course:
    def __init__(self, folder: Path, clock: Callable[[], datetime] = _now) -> None:
        self.folder, self.clock = folder, clock
        path = folder / assignment.FILE_NAME
        stamp, self._sheets = stamp_of(path), ClassSheets(assignment.read_assignment(folder))
        self.store = Store(folder)
        try:
            self._enrol(self._sheets)
            self.store.keep_in_one_file()
        except InputError:
            self.store.close()
            raise
        self._assignment = Watched(path, self._rebuilt, (stamp, self._sheets))
        self.decisions = Watched(folder / storage.FILE_NAME, lambda: storage.read_decisions(folder))
        self._history = self._sheets, History(self._sheets.assignment, ())

    @property
    def sheets(self) -> ClassSheets:
        """Building again, for a late student or a new deadline, needs no restart."""
        return self._assignment()

    def history(self) -> History:
        """A damaged record stops no submission: the last one that could be read stays."""
        sheets, (built_on, history) = self.sheets, self._history
        decisions = history.decisions
        with suppress(InputError):
            decisions = self.decisions()
        if built_on is not sheets or decisions is not history.decisions:
            history = History(sheets.assignment, decisions)
            self._history = sheets, history
        return history

    def student_with(self, token: str) -> str | None:
        records, student = self.sheets.records, self.store.student_with(token)
        return student if student in records else None

    def rules(self) -> Rules:
        sheets = self.sheets
        homework, deadline = sheets.exam.homework, sheets.exam.hand_in.deadline
        marks = cast(Release, self.store.setting("marks") or homework.marks)
        solutions = cast(Release, self.store.setting("solutions") or homework.solutions)
        held = self.history().last_extension if sheets.has_common_answers else None
        late, common = sheets.exam.hand_in.late, sheets.has_common_answers
        return Rules(homework.attempts, deadline, marks, solutions, held, late, common)

    def release(self, what: Shown, release: str) -> None:
        """Choosing what the exam file says leaves the matter to the exam file again."""
        usual = getattr(self.sheets.exam.homework, what)
        self.store.set(what, "" if release == usual else release)

    def standing(self, student: str) -> Standing:
        return self._standing_of(student)(self.store.account(student), self.clock())

    def _standing_of(self, student: str) -> Callable[[Account, datetime], Standing]:
        """All but the account, which a submission reads within its transaction."""
        rules, decided = self.rules(), self.history().in_force(student)
        more = decided.get("extra_attempts")
        record = self.sheets.records[student]
        is_retake = bool(record.earlier_sheets)
        return partial(
            Standing,
            replace(rules, attempts=rules.attempts + int(more.value if more else 0)),
            extension=decided.extension,
            is_reopened=is_retake or more is not None,
            is_retake=is_retake,
            has_accepted_draft=any(d.draft and d.draft.variant == record.variant for d in decided),
        )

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
        now, standing_of = self.clock(), self._standing_of(student)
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
            standing, attempts = standing_of(account, now), account.attempts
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

    def is_over(self) -> bool:
        """Whether the time has come for the whole class to see the solutions."""
        rules, now = self.rules(), self.clock()
        extension = self.history().last_extension
        if rules.takes_late_work:
            return False
        if rules.solutions == "on_release" or (extension and now <= extension):
            return False
        return rules.solutions == "shown" or (rules.deadline is not None and now > rules.deadline)

    def _rebuilt(self) -> ClassSheets:
        try:
            sheets = ClassSheets(assignment.read_assignment(self.folder))
            self._enrol(sheets)
            self._sheets = sheets
        except InputError as error:
            logging.getLogger(__name__).warning("Kept the assignment as it was. %s", error)
        return self._sheets

    def _enrol(self, sheets: ClassSheets) -> None:
        records = sheets.records.values()
        self.store.enrol({r.id: [sheet.variant for sheet in r.sheets] for r in records})
