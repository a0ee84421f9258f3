"""What one student may do and see at one moment."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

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


@dataclass(frozen=True)
class Standing:
    rules: Rules
    account: Account
    now: datetime

    @property
    def deadline(self) -> datetime | None:
        """An extension never shortens the class's time."""
        usual, extension = self.rules.deadline, self.account.extension
        return max(usual, extension) if usual and extension else usual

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
    def closed(self) -> Closed | None:
        """Why no more can be handed in."""
        if self.is_overdue:
            return "past_deadline"
        if not self.attempts_left:
            return "no_attempts"
        return "closed" if self.rules.solutions == "shown" and not self.is_extended else None

    @property
    def shows_marks(self) -> bool:
        return bool(self.account.attempts) and self._has_come(self.rules.marks)

    @property
    def shows_solutions(self) -> bool:
        """Never while the student could still hand them in."""
        release, held = self.rules.solutions, self.rules.keys_held_until
        if release == "after_deadline" and held and self.now <= held:
            return False
        return self.closed is not None and self._has_come(release)

    def _has_come(self, release: Release) -> bool:
        if release == "after_submission":
            return bool(self.account.attempts) or self.is_overdue
        return release == "shown" or (release == "after_deadline" and self.is_overdue)
