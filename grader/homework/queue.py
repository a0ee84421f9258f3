"""The rows of review, each with what a page needs to settle it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.decisions.decision import MATTERS, Decision
from grader.homework.marked import Marked, MarkRow
from grader.review import TOTAL, ReviewItem, digest
from grader.scripts.entries import Entry

# Mending one of these may settle or add rows of any student, so they come first.
FIRST = ("file", "unknown", "class")


@dataclass(frozen=True)
class QueueRow:
    item: ReviewItem
    result: Marked | None  # None for a row about a file, the class or nobody.
    entry: Entry | None  # The one in a file that it is about.

    @property
    def name(self) -> str:
        """With what it says, so that a page left open cannot settle another row in its place."""
        return digest(self.item.name, self.item.given, self.item.reason)

    @cached_property
    def answer(self) -> MarkRow | None:
        return self.result.row(self.item.field) if self.result else None

    @property
    def is_matter(self) -> bool:
        field = self.item.field
        return field in MATTERS and any(d.action == field for d in self._decided)

    @property
    def other_attempt(self) -> int | None:
        """The number of the attempt that it is about, if that does not count."""
        if self.result is None or self.item.field != TOTAL:
            return None
        script = self.result.script
        for number, claim in enumerate(script.case.attempts, 1):
            is_it = (claim.entry.source, claim.entry.answers) == (self.item.source, self.item.given)
            if is_it and claim not in script.choice.counted:
                return number
        return None

    @property
    def is_unmatched(self) -> bool:
        unmatched = self.result.script.case.unmatched if self.result else ()
        return self.item.kind == "unknown" or any(e.source == self.item.source for e in unmatched)

    @property
    def settled_with_it(self) -> list[ReviewItem]:
        """One `ok` for a whole script answers all of its rows."""
        own = self.result.review if self.result and self.item.field == TOTAL else ()
        return [i for i in own if i.field == TOTAL and i is not self.item and i.kind != "override"]

    @property
    def _decided(self) -> Sequence[Decision]:
        return self.result.decided.decisions if self.result else ()


def queue_of(
    review: Sequence[ReviewItem], marked: Mapping[str, Marked], entries: Sequence[Entry]
) -> list[QueueRow]:
    """Student by student. But open answers are marked most evenly a question at a time."""
    places = {student: place for place, student in enumerate(marked)}
    fields = list(dict.fromkeys(item.field for item in review if item.kind == "manual"))
    by_source = defaultdict[str, list[Entry]](list)
    for entry in entries:
        by_source[entry.source] += [entry] if entry.origin else []

    def order(item: ReviewItem) -> tuple[int, int]:
        if item.kind in FIRST:
            return -2, FIRST.index(item.kind)
        group = fields.index(item.field) if item.kind == "manual" else -1
        return group, places.get(item.student, -1)

    def row(item: ReviewItem) -> QueueRow:
        found = by_source[item.source]
        entry = max(found, key=lambda each: each.answers == item.given, default=None)
        return QueueRow(item, None if item.kind in FIRST else marked.get(item.student), entry)

    return [row(item) for item in sorted(review, key=order)]
