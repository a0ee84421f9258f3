"""What changes a script's automatic marks: the exam's own rules, lateness and marks by hand."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from generator.exam.marking import Marking
from grader.decisions.decision import Decision
from grader.marking.marker import Mark
from grader.review import TOTAL, covers
from question_bank.core.rounding import exact_sum
from question_bank.core.text import Text
from templates.text.words import Words


def earned(marks: Iterable[Mark]) -> Fraction:
    return exact_sum(mark.points for mark in marks)


def possible(marks: Iterable[Mark]) -> Fraction:
    return exact_sum(mark.maximum for mark in marks)


class Adjuster:
    """Each change leaves a note on the marks that it touches."""

    def __init__(self, marks: Sequence[Mark], words: Words) -> None:
        self.marks, self.words = list(marks), words

    def note(self, index: int, note: Text | None, comment: str = "") -> None:
        notes = self.marks[index].note, self.words.plain(note) if note else "", comment
        self.marks[index] = replace(self.marks[index], note=" ".join(filter(None, notes)))

    def follow(self, marking: Marking, choices: Container[str]) -> None:
        """`choices` are the fields that are answered by picking an option."""
        has_rules = marking.drop or marking.give or marking.wrong_choice
        for index, mark in enumerate(self.marks if has_rules else ()):
            is_wrong_choice = mark.field in choices and mark.verdict == "wrong" and not mark.points
            if marking.drops(mark.field):
                self.marks[index] = replace(mark, points=Fraction(0), maximum=Fraction(0))
                self.note(index, Text("note.dropped"))
            elif marking.gives(mark.field):
                self._change(index, mark.maximum, Text("note.given"))
            elif marking.wrong_choice and is_wrong_choice:
                self._change(index, -marking.wrong_choice * mark.maximum, Text("note.wrong_choice"))

    def stop_at_zero(self) -> None:
        """Wrong choices take off no more than the rest has earned."""
        if (total := earned(self.marks)) < 0:
            lost = earned(mark for mark in self.marks if mark.points < 0)
            for index, mark in enumerate(self.marks):
                if mark.points < 0:
                    self.marks[index] = replace(mark, points=mark.points * (lost - total) / lost)

    def penalise(self, share: Fraction) -> None:
        for index, mark in enumerate(self.marks):
            if mark.points and share != 1:
                self._change(index, share * mark.points, Text("note.late", percent=100 * share))

    def set_by_hand(self, decisions: Iterable[Decision]) -> None:
        """The widest comes last, so that a question or a total is just what was entered."""
        for each in sorted(decisions, key=lambda d: (d.field == TOTAL, -d.field.count("."))):
            indices = self._under(each.field)
            if most := possible(self.marks[k] for k in indices):
                self._set(indices, each.points_out_of(most), each.comment)

    def comment(self, decisions: Iterable[Decision]) -> None:
        for each in decisions:
            for index in self._under(each.field)[:1]:
                if each.comment not in self.marks[index].note:
                    self.note(index, None, each.comment)

    def _under(self, name: str) -> list[int]:
        return [index for index, mark in enumerate(self.marks) if covers(name, mark.field)]

    def _change(self, index: int, points: Fraction, note: Text) -> None:
        self.marks[index] = replace(self.marks[index], points=points)
        self.note(index, note)

    def _set(self, indices: Sequence[int], points: Fraction, comment: str) -> None:
        """Points are taken from what each field earned, or added to what each field lost."""
        marks = [self.marks[k] for k in indices]
        have, most = earned(marks), possible(marks)
        for index, mark in zip(indices, marks, strict=True):
            if points > have:
                new = mark.points + (mark.maximum - mark.points) * (points - have) / (most - have)
            else:
                new = mark.points * points / have if have else mark.points
            self.marks[index] = replace(mark, points=new)
            if new != mark.points or index == indices[0]:
                self.note(index, Text("note.by_hand"), comment if index == indices[0] else "")
