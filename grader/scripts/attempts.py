"""Which of a student's entries count."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import Generic, Literal, TypeVar

from generator.exam.hand_in import HandIn
from generator.exam.marking import is_within
from grader.scripts.entries import Entry
from grader.scripts.matching import Claim

Outcome = Literal["counted", "late", "replaced", "empty"]
# A claim, or its place among the claims of its student.
Held = TypeVar("Held")
Other = TypeVar("Other")


@dataclass(frozen=True)
class Choice(Generic[Held]):
    """The first claim that counts is the attempt; any others answer what it leaves out."""

    counted: Sequence[Held]
    others: Sequence[tuple[Held, Outcome]]
    is_late: bool

    def map(self, change: Callable[[Held], Other]) -> "Choice[Other]":
        others = [(change(claim), outcome) for claim, outcome in self.others]
        return Choice(list(map(change, self.counted)), others, self.is_late)


def deadline_of(entry: Entry, hand_in: HandIn) -> datetime | None:
    return entry.deadline or hand_in.deadline


def is_late(entry: Entry, hand_in: HandIn) -> bool:
    deadline = deadline_of(entry, hand_in)
    return bool(entry.time and deadline and entry.time > deadline)


def choose(
    claims: Sequence[Claim], hand_in: HandIn, score: Callable[[Claim], Fraction]
) -> Choice[Claim]:
    answered = [claim for claim in claims if claim.entry.cells]
    answered = answered or [claim for claim in claims if claim.entry.is_submitted]
    on_time = [claim for claim in answered if not is_late(claim.entry, hand_in)]
    chosen = [claim for claim in claims if claim.is_chosen][-1:]
    counted = list(chosen)
    for claim in _ranked(on_time or answered, hand_in, score):
        if all(_completes(claim, other) for other in counted):
            counted.append(claim)
    others = [(c, _outcome(c.entry, hand_in)) for c in claims if not any(c is k for k in counted)]
    return Choice(counted, others, any(is_late(claim.entry, hand_in) for claim in counted))


def _outcome(entry: Entry, hand_in: HandIn) -> Outcome:
    if not entry.cells:
        return "empty"
    return "late" if is_late(entry, hand_in) else "replaced"


def _ranked(
    claims: Sequence[Claim], hand_in: HandIn, score: Callable[[Claim], Fraction]
) -> list[Claim]:
    ranked = _in_time_order(claims)
    if hand_in.counts != "first":
        ranked.reverse()
    # What somebody typed goes before what a machine read.
    ranked.sort(key=lambda claim: claim.entry.paper is not None)
    if hand_in.counts == "best" and len(ranked) > 1:
        ranked.sort(key=score, reverse=True)
    else:
        ranked.sort(key=lambda claim: claim.is_retaken)
    # An entry that may be somebody else's, or unfinished, never displaces a sound one.
    return sorted(ranked, key=lambda claim: bool(claim.entry.doubt))


def _in_time_order(claims: Sequence[Claim]) -> list[Claim]:
    """Entries with no time keep their places in the order of the files."""
    times = [(claim.entry.time, k) for k, claim in enumerate(claims) if claim.entry.time]
    timed = (claims[k] for _, k in sorted(times))
    return [next(timed) if claim.entry.time else claim for claim in claims]


def _completes(claim: Claim, other: Claim) -> bool:
    """One form per question, or a second file for the last question, is still one attempt."""
    if claim.entry.origin == other.entry.origin or claim.record.variant != other.record.variant:
        return False
    if claim.is_retaken != other.is_retaken:
        return False
    pairs = ((mine, theirs) for mine, _ in claim.entry.cells for theirs, _ in other.entry.cells)
    return not any(is_within(a, b) or is_within(b, a) for a, b in pairs)
