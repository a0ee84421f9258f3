"""What changes a script's automatic marks: dropped questions, lateness and overrides."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from generator.exam.marking import Marking, is_within
from generator.output.listings import points_text
from grader.marking.marker import Mark
from grader.overrides import Override
from grader.review import TOTAL, ReviewItem
from question_bank.core.rounding import exact_sum
from question_bank.core.text import Text
from templates.text.words import Words


def covers(name: str, field: str) -> bool:
    return name == TOTAL or is_within(field, name)


def earned(marks: Iterable[Mark]) -> Fraction:
    return exact_sum(mark.points for mark in marks)


def possible(marks: Iterable[Mark]) -> Fraction:
    return exact_sum(mark.maximum for mark in marks)


class Adjuster:
    """Each change leaves a note on the marks that it touches."""

    def __init__(self, marks: Sequence[Mark], words: Words) -> None:
        self.marks, self.words = list(marks), words
        self.review: list[ReviewItem] = []

    def note(self, index: int, note: Text, comment: str = "") -> None:
        notes = self.marks[index].note, self.words.plain(note), comment
        self.marks[index] = replace(self.marks[index], note=" ".join(filter(None, notes)))

    def drop(self, marking: Marking) -> None:
        for index, mark in enumerate(self.marks if marking.drop else ()):
            if marking.drops(mark.field):
                self.marks[index] = replace(mark, points=Fraction(0), maximum=Fraction(0))
                self.note(index, Text("note.dropped"))

    def penalise(self, share: Fraction) -> None:
        for index, mark in enumerate(self.marks):
            if mark.points and share != 1:
                self.marks[index] = replace(mark, points=share * mark.points)
                self.note(index, Text("note.late", percent=100 * share))

    def override(self, overrides: Iterable[Override]) -> None:
        """The widest comes last, so that a question or a total is just what was entered."""
        for each in sorted(overrides, key=lambda o: (o.field == TOTAL, -o.field.count("."))):
            indices = [k for k, mark in enumerate(self.marks) if covers(each.field, mark.field)]
            most = possible(self.marks[k] for k in indices)
            if not indices:
                self._report(each, "Not applied: this student's sheet has no such field.", None)
            elif most and each.out_of and each.out_of != most:
                before, points = (
                    points_text(each.out_of),
                    min(most, each.points * most / each.out_of),
                )
                reason = f"Given out of {before}, and scaled to {points_text(points)}."
                self._report(each, f"{reason} What counts has changed, so give it again.", most)
                self._set(indices, points, each.comment)
            elif most:
                if self._is_outdated(each, self.marks[indices[0]]):
                    reason = (
                        f"Given for “{each.answer}”, but the answer has changed and can be read."
                    )
                    self._report(each, f"{reason} Enter auto for the automatic mark.", most)
                if each.points > most:
                    self._report(each, f"Cut to {points_text(most)}, the most it can earn.", most)
                self._set(indices, min(each.points, most), each.comment)

    def _is_outdated(self, override: Override, mark: Mark) -> bool:
        was_other = override.answer.removeprefix("'") not in ("", mark.given, mark.read)
        is_read = mark.verdict not in ("unreadable", "manual", "blank")
        return override.field == mark.field and was_other and is_read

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

    def _report(self, override: Override, reason: str, most: Fraction | None) -> None:
        about = override.student, override.field, points_text(override.points)
        self.review.append(ReviewItem("override", *about, reason, maximum=most))
