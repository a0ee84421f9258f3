"""The one rule: a reading is accepted only if it is confident and earns its marks.

It must earn them beside nothing but readings that are accepted too, or that a person confirmed.
So an answer that follows from a slip waits with that slip, and clears when the slip is confirmed.
The key only ever sends a reading to a person. It never chooses between two.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from generator.exam.marking import Marking
from grader.marking.marker import Mark, Marker
from grader.paper.written import Paper, Why
from grader.reading.answers import Typed, read_answer
from question_bank.exercise import Exercise

# The marks of a script in which just these of the unconfirmed readings count.
MarksWith = Callable[[Collection[str]], list[Mark]]


@dataclass(frozen=True)
class Boxes:
    """What became of the boxes that nobody has confirmed, by field and in the sheet's order."""

    accepted: Sequence[str] = ()
    waiting: Mapping[str, Why] = field(default_factory=dict)

    @property
    def has_unread_ink(self) -> bool:
        """Then even a confirmed answer that is wrong today may turn out to follow through."""
        return any(why != "blank" for why in self.waiting.values())


def mark_paper(
    paper: Paper, marker: Marker, exercises: Sequence[Exercise], typed: Mapping[str, Typed]
) -> tuple[list[Mark], Boxes]:
    """`typed` has the paper's cells, and those of any file that completes it."""
    marks_with = _marking_with(marker, exercises, typed)
    unconfirmed = [name for name, why in paper.doubts.items() if why != "blank" and name in typed]
    confident = {name for name in unconfirmed if paper.doubts[name] is None}
    confident -= _with_two_values(confident, marker, exercises, typed)
    marks, accepted = _sifted(confident, marks_with, marker.marking)
    # Only to say why a box waits: whether it would earn if the other readings were true.
    hopes = (confident, unconfirmed) if confident - accepted else ()
    hopeful = {name for each in hopes for name in _earning(marks_with(each), marker.marking)}

    def why(name: str) -> Why | None:
        if name in confident:
            return None if name in accepted else "follows" if name in hopeful else "misses"
        if name in unconfirmed:
            return paper.doubts[name] or "unsure"
        if name in typed or name in paper.confirmed or name in paper.script.missing_fields:
            return None
        return "blank" if name in paper.boxes else "no_box"

    names = [mark.field for mark in marks if not _is_idle(mark.field, marker.marking, exercises)]
    waiting = {name: reason for name in names if (reason := why(name))}
    return marks, Boxes([name for name in names if name in accepted], waiting)


def without_marked(
    boxes: Boxes, by_hand: Collection[str], exercises: Sequence[Exercise], marks: Sequence[Mark]
) -> Boxes:
    """Points by hand end a box's waiting, unless a later answer needs its value to earn marks."""
    if boxes.waiting.keys().isdisjoint(by_hand):
        return boxes
    fields = {e.full_name(f): (f, e) for e in exercises for f in e.fields}
    missed = [
        fields[mark.field][0]
        for mark in marks
        if mark.verdict in ("wrong", "imprecise") or boxes.waiting.get(mark.field) == "follows"
        if mark.field not in by_hand and mark.points < mark.maximum
    ]

    def is_carried(name: str) -> bool:
        own, exercise = fields[name]
        steps = () if own.is_manual else own.supplies(own.answer(exercise.key))
        return any(not later.steps_by_any_method.isdisjoint(steps) for later in missed)

    waiting: dict[str, Why] = {
        name: "carried" if name in by_hand else why
        for name, why in boxes.waiting.items()
        if name not in by_hand or (why != "blank" and is_carried(name))
    }
    return Boxes(boxes.accepted, waiting)


def _marking_with(
    marker: Marker, exercises: Sequence[Exercise], typed: Mapping[str, Typed]
) -> MarksWith:
    """Wrong answers are slow to mark, so no question is marked twice on the same readings."""
    is_linked = any(each.question.builds_on for each in exercises)
    groups = [tuple(exercises)] if is_linked else [(each,) for each in exercises]
    names = [frozenset(e.full_name(f) for e in group for f in e.fields) for group in groups]

    @cache
    def marks_of(index: int, readings: frozenset[str]) -> list[Mark]:
        taken = {name: Typed(typed[name].text) for name in readings}
        return marker.mark(groups[index], {**typed, **taken})

    return lambda readings: [
        mark for index, own in enumerate(names) for mark in marks_of(index, own & set(readings))
    ]


def _sifted(
    confident: set[str], marks_with: MarksWith, marking: Marking
) -> tuple[list[Mark], set[str]]:
    """Taking a reading out takes the ground from under those that follow from it."""
    while True:
        marks = marks_with(confident)
        earning = confident & _earning(marks, marking)
        if earning == confident:
            return marks, earning
        confident = earning


def _earning(marks: Sequence[Mark], marking: Marking) -> set[str]:
    """Too few decimals or a named mistake may be let off, but are as likely a misreading."""
    sound = (m for m in marks if m.verdict in ("correct", "follow_through") and not m.mistake)
    return {mark.field for mark in sound if marking.credit(mark.verdict) == 1}


def _with_two_values(
    names: Collection[str],
    marker: Marker,
    exercises: Sequence[Exercise],
    typed: Mapping[str, Typed],
) -> set[str]:
    """Such as 1,250, of which the marker would take whichever value fits."""
    found = set()
    for exercise in exercises:
        for each in (f for f in exercise.fields if exercise.full_name(f) in names):
            name = exercise.full_name(each)
            answers = read_answer(each, Typed(typed[name].text), marker.words).answers
            if len(answers) > 1 and not each.accepts(answers[0], exercise.routes):
                found.add(name)
    return found


def _is_idle(name: str, marking: Marking, exercises: Sequence[Exercise]) -> bool:
    """A part that is dropped or given still matters where other answers may follow from it."""
    question = name.partition(".")[0]
    if not (marking.drops(question) or marking.gives(question)):
        return False
    return not any(each.question.builds_on for each in exercises)
