"""Decisions in the order that they were made. None is ever removed: a later one replaces it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal

from generator.assignment import Assignment
from grader.decisions.decision import AUTO, ON_PAGE, Action, Decision
from grader.paper.pile.model import Placement
from grader.review import TOTAL
from grader.scripts.identities import as_number

State = Literal["in force", "replaced", "undone"]
# The student, the action, the field, and the row of review or the scanned page. A later decision
# on it replaces another.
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
        self._on_pages = defaultdict[Action, list[Decision]](list)
        for (owner, action, *_), each in self.latest.items():
            if each.value != AUTO:
                own = self._on_pages[action] if action in ON_PAGE else self._in_force[owner]
                own.append(each)

    @cached_property
    def placements(self) -> dict[str, Placement]:
        """By the id of the page, as are the next two."""
        return {each.page: each.placement for each in self._on_pages["page"]}

    @cached_property
    def never_handed_in(self) -> dict[str, list[int]]:
        """The numbers of the other pages of its script."""
        return {each.page: each.page_numbers for each in self._on_pages["missing"]}

    @cached_property
    def readings(self) -> dict[str, dict[str, Decision]]:
        """Then by field."""
        found: dict[str, dict[str, Decision]] = {}
        for each in self._on_pages["reading"]:
            found.setdefault(each.page, {})[each.field] = each
        return found

    @cached_property
    def readings_of(self) -> dict[tuple[str, str], list[Decision]]:
        """On any scan, by the student's key and the sheet's variant code. The newest is last."""
        found: dict[tuple[str, str], list[Decision]] = {}
        for each in sorted(self._on_pages["reading"], key=lambda decision: decision.number):
            found.setdefault((self.owner(each), each.sheet), []).append(each)
        return found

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
        if decision.action in ON_PAGE:
            return "", decision.action, decision.field, decision.page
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
