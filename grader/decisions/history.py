"""Decisions in the order that they were made. None is ever removed: a later one replaces it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal

from generator.assignment import Assignment
from grader.decisions.decision import AUTO, Action, Decision
from grader.review import TOTAL
from grader.scripts.identities import as_number

State = Literal["in force", "replaced", "undone"]
# The student, the action, the field and the row of review. A later decision on it replaces another.
Topic = tuple[str, Action, str, str]


class History:
    def __init__(self, assignment: Assignment, decisions: Sequence[Decision]) -> None:
        self.decisions, records = decisions, () if assignment.versions else assignment.students
        self._ids = {record.id for record in records}
        self._by_variant = {record.first_variant: record.id for record in records}
        self._by_first_id = {r.former_ids[0]: r.id for r in records if r.former_ids}
        self._undone: set[int] = set()
        for each in reversed(decisions):
            if each.action == "undo" and each.number not in self._undone:
                self._undone.add(int(each.value))
        standing = (d for d in decisions if d.action != "undo" and d.number not in self._undone)
        self.latest = {self.topic(each): each for each in standing}
        self._in_force = defaultdict[str, list[Decision]](list)
        for (owner, *_), each in self.latest.items():
            if each.value != AUTO:
                self._in_force[owner].append(each)

    @cached_property
    def last_extension(self) -> datetime | None:
        given = (d for own in self._in_force.values() for d in own if d.action == "deadline")
        return max((each.until for each in given), default=None)

    def key(self, student: str) -> str:
        """Somebody who is on no roster is whoever the answers say, in any spelling."""
        return student if student in self._ids else as_number(student)

    def owner(self, decision: Decision) -> str:
        """The key of its student today."""
        if decision.variant:
            return self._by_variant.get(decision.variant) or self.key(decision.student)
        return self._by_first_id.get(decision.student) or self.key(decision.student)

    def topic(self, decision: Decision) -> Topic:
        return self.owner(decision), decision.action, decision.field, decision.review_row

    def state(self, decision: Decision) -> State:
        if decision.number in self._undone:
            return "undone"
        is_latest = decision.action == "undo" or self.latest[self.topic(decision)] is decision
        return "in force" if is_latest else "replaced"

    def of(self, student: str) -> list[Decision]:
        """With those that were replaced or undone."""
        return self._by_owner.get(self.key(student), [])

    @cached_property
    def _by_owner(self) -> dict[str, list[Decision]]:
        found = defaultdict[str, list[Decision]](list)
        for each in self.decisions:
            found[self.owner(each)].append(each)
        return found

    def in_force(self, student: str) -> "InForce":
        return InForce(tuple(self._in_force.get(self.key(student), ())))

    def by_student(self) -> dict[str, "InForce"]:
        """By their keys."""
        return {owner: InForce(tuple(own)) for owner, own in self._in_force.items() if owner}


@dataclass(frozen=True)
class InForce:
    """The decisions that hold for one student, or for the class."""

    decisions: tuple[Decision, ...]

    def __iter__(self) -> Iterator[Decision]:
        return iter(self.decisions)

    def __bool__(self) -> bool:
        return bool(self.decisions)

    @property
    def extension(self) -> datetime | None:
        return given.until if (given := self.get("deadline")) else None

    def every(self, action: Action) -> list[Decision]:
        return [each for each in self.decisions if each.action == action]

    def get(self, action: Action, field: str = TOTAL) -> Decision | None:
        return next((d for d in self.every(action) if d.field == field and not d.review_row), None)
