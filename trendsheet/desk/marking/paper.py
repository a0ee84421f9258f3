"""One paper script as it is being typed in."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from generator.assignment import Record
from generator.output.listings import points_text
from grader.homework.gradebook import Gradebook
from grader.marking.marker import Marker
from grader.practice.remarks import as_read
from grader.reading.answers import Typed, read_answer
from question_bank.fields.base import AnyField
from templates.text.words import Words
from trendsheet.desk.marking.shelf import TYPED


@dataclass(frozen=True)
class Paper:
    book: Gradebook
    student: str
    issued: Record  # The sheet that they were given, or their version.

    @cached_property
    def sheet(self) -> Record:
        """The one that their files are marked against."""
        decided = self.book.course.history().in_force(self.student).get("sheet")
        swapped = self.book.course.sheets.find.sheet(decided.value) if decided else []
        return next(iter(swapped), self.issued)

    @cached_property
    def fields(self) -> dict[str, AnyField]:
        exercises = self.book.course.sheets.exercises_on(self.sheet)
        return {each.full_name(field): field for each in exercises for field in each.fields}

    @property
    def other_work(self) -> list[str]:
        """Where their answers came from, other than this script."""
        result = self.book.marked_alone(self.student)
        entries = (claim.entry for claim in result.script.case.attempts) if result else ()
        own = (each for each in entries if each.origin != TYPED)
        return [each.source for each in own if each.cells]

    def points(self) -> dict[str, str]:
        """Those that were given by hand, by field."""
        given = self.book.course.history().in_force(self.student).every("points")
        return {each.field: points_text(each.points) for each in given}

    def notes(self, answers: dict[str, str], words: Words) -> dict[str, dict[str, str]]:
        """How each box was read, and its verdict, which is how a slip of the finger shows."""
        sheets = self.book.course.sheets
        typed = {name: Typed(text) for name, text in answers.items() if name in self.fields}
        marker = Marker(self.sheet.marking(sheets.exam), sheets.words)
        notes: dict[str, dict[str, str]] = {}
        for mark in marker.mark(sheets.exercises_on(self.sheet), typed):
            field = self.fields[mark.field]
            if mark.verdict == "unreadable":
                problem = read_answer(field, typed[mark.field], sheets.words).problem
                note = words.html(problem or mark.note)
            else:
                read = as_read(field, mark.read, sheets.words)
                note = words("remark.read_as", answer=read) if read else Markup("")
            if mark.field in typed:
                verdict = words(f"feedback.verdicts.{mark.verdict}")
                notes[mark.field] = {"verdict": mark.verdict, "name": verdict, "html": note}
        return notes
