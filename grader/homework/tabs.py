"""What an open page last knew of the draft, so that it cannot overwrite newer work unseen."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.homework.store import Answers


class Versions(NamedTuple):
    """One box's text."""

    known: str  # In the draft, when the page last heard of it.
    here: str  # On the page.
    saved: str  # In the draft now.


@dataclass(frozen=True)
class Differences:
    """The boxes that were changed elsewhere."""

    newer: Mapping[str, Versions] = field(default_factory=dict)  # The page left these alone.
    conflicts: Mapping[str, Versions] = field(default_factory=dict)  # It changed these too.

    def __bool__(self) -> bool:
        return bool(self.newer or self.conflicts)

    def without(self, typed: Answers) -> Answers:
        held = {*self.newer, *self.conflicts}
        return {name: text for name, text in typed.items() if name not in held}


@dataclass(frozen=True)
class Tab:
    """A program may say none of this, and its answers are then taken as they come."""

    variant: str | None = None
    known: Answers | None = None
    told: frozenset[str] | None = None  # The codes of the cautions that the student was shown.

    def is_for(self, variant: str) -> bool:
        return self.variant in (None, variant)

    def has_told(self, codes: Iterable[str]) -> bool:
        return self.told is None or self.told.issuperset(codes)

    def differences(self, typed: Answers, draft: Answers) -> Differences:
        if self.known is None:
            return Differences()
        newer: dict[str, Versions] = {}
        conflicts: dict[str, Versions] = {}
        for name in {**typed, **self.known, **draft}:
            known = self.known.get(name, "")
            box = Versions(known, typed.get(name, known), draft.get(name, ""))
            if box.saved not in (box.known, box.here):
                (newer if box.here == box.known else conflicts)[name] = box
        return Differences(newer, conflicts)


PROGRAM = Tab()
