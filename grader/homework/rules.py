"""What one student may do and see at one moment."""

from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import Literal

from generator.exam.hand_in import extended
from generator.exam.homework import Moment
from grader.homework.store import Account

# The instructor's word on marks or solutions, which outranks the exam file.
Release = Literal["shown"] | Moment
Closed = Literal["past_deadline", "no_attempts", "closed"]


@dataclass(frozen=True)
class Rules:
    attempts: int
    deadline: datetime | None
    marks: Release
    solutions: Release
    # Where students have answers in common, one student's key is everybody's until this time.
    keys_held_until: datetime | None = None
    late: Fraction = Fraction(0)  # The share of its marks that late work keeps.
    has_common_answers: bool = False

    @property
    def takes_late_work(self) -> bool:
        """It has no last day, and ends when the instructor shows the solutions."""
        return self.late > 0 and self.deadline is not None and self.solutions != "shown"

    @property
    def holds_keys_for_late_work(self) -> bool:
        return self.takes_late_work and self.has_common_answers


@dataclass(frozen=True)
class Standing:
    rules: Rules
    account: Account
    now: datetime
    extension: datetime | None = None
    is_reopened: bool = False  # By a further attempt, or by a retake.
    is_retake: bool = False
    has_accepted_draft: bool = False

    @property
    def deadline(self) -> datetime | None:
        return extended(self.rules.deadline, self.extension)

    @property
    def is_extended(self) -> bool:
        return self.deadline != self.rules.deadline

    @property
    def is_overdue(self) -> bool:
        return self.deadline is not None and self.now > self.deadline

    @property
    def attempts_left(self) -> int:
        return max(0, self.rules.attempts - len(self.account.attempts))

    @property
    def may_be_late(self) -> bool:
        """Late work counts only where nothing came on time, and never after seeing the key."""
        due, account = self.deadline, self.account
        came_on_time = due is not None and any(each.time <= due for each in account.attempts)
        return self.rules.takes_late_work and not came_on_time and not account.saw_solutions

    @property
    def is_open_late(self) -> bool:
        return self.is_overdue and not self.closed

    @property
    def closed(self) -> Closed | None:
        """Why no more can be handed in."""
        if self.is_overdue and not self.may_be_late:
            return "past_deadline"
        if not self.attempts_left:
            return "no_attempts"
        is_exempt = self.is_extended or self.is_reopened
        return "closed" if self.rules.solutions == "shown" and not is_exempt else None

    @property
    def has_work(self) -> bool:
        return bool(self.account.attempts) or self.has_accepted_draft

    @property
    def shows_marks(self) -> bool:
        if self.marks_wait_for_late_attempts:
            return False
        return self.has_work and self._has_come(self.rules.marks)

    @property
    def marks_wait_for_late_attempts(self) -> bool:
        """Those who were on time saw no marks between their attempts."""
        return self.rules.marks == "after_deadline" and self.is_open_late

    @property
    def shows_solutions(self) -> bool:
        """Never while the student could still hand them in."""
        release, held = self.rules.solutions, self.rules.keys_held_until
        if release == "after_deadline" and held and self.now <= held:
            return False
        # A retake may be built before its own deadline is decided.
        if self.rules.holds_keys_for_late_work or (self.is_retake and not self.has_work):
            return False
        return self.closed is not None and self._has_come(release)

    def _has_come(self, release: Release) -> bool:
        if release == "after_submission":
            return self.has_work or self.is_overdue
        return release == "shown" or (release == "after_deadline" and self.is_overdue)
