"""One student's homework as their page shows it."""

from functools import cached_property
from itertools import count

from markupsafe import Markup

from generator.exam.homework import Moment
from grader.homework.course import Course
from grader.homework.rules import Release
from grader.homework.store import Answers
from grader.practice.remarks import as_read
from grader.reading.answers import Reading
from grader.reading.characters import is_blank
from templates.views.answers import view_of
from templates.views.question import QuestionView
from templates.web.figures import line_ends


class Form:
    def __init__(self, course: Course, student: str) -> None:
        self.course, self.student, sheets = course, student, course.sheets
        self.exam, self.words, self.record = sheets.exam, sheets.words, sheets.records[student]
        self.maximum, self.zone = sheets.assignment.maximum, sheets.exam.hand_in.zone
        self.fields = sheets.fields(student)
        self.questions = [QuestionView(each, self.words) for each in sheets.exercises(student)]
        self.standing = course.standing(student)
        self._scratch = count(1)

    def typed(self, name: str) -> str:
        return self._shown.get(name, "")

    def next_scratch(self) -> str:
        """The name of the next table cell that is saved with the draft and never marked."""
        return f"work.{next(self._scratch)}"

    @property
    def has_changes(self) -> bool:
        """Whether the draft holds answers other than those last handed in."""
        account = self.standing.account
        draft = {f: text for f, text in account.draft.items() if f in self.fields}
        answers = {field: text for field, text in draft.items() if not is_blank(text)}
        return answers != (account.attempts[-1].answers if account.attempts else {})

    @cached_property
    def draft_notes(self) -> dict[str, dict[str, object]]:
        return self.notes(self._shown)

    def notes(self, typed: Answers) -> dict[str, dict[str, object]]:
        readings = self.course.readings(self.student, typed)
        return {
            name: {
                "html": self._note(name, reading),
                "unreadable": reading.problem is not None,
                "ends": line_ends(self.fields[name], reading.answers[0])
                if reading.answers
                else None,
            }
            for name, reading in readings.items()
        }

    @staticmethod
    def when(release: Release, if_shown: Moment) -> Moment:
        """What a student is told to wait for."""
        return if_shown if release == "shown" else release

    @cached_property
    def _shown(self) -> Answers:
        """Once it is closed, the boxes hold what was handed in and no later change."""
        account = self.standing.account
        if not (self.standing.closed and account.attempts):
            return account.draft
        scratch = {name: text for name, text in account.draft.items() if name not in self.fields}
        return {**scratch, **account.attempts[-1].answers}

    def _note(self, name: str, reading: Reading) -> Markup:
        """The usual reading only: to say which of two would be taken is to say which is right."""
        if not reading.answers:
            return self.words.html(reading.problem or "")
        view = view_of(self.fields[name], self.words)
        read = as_read(view.field, view.ascii(reading.answers[0]), self.words)
        is_typed = read and not view.box().options
        return self.words("remark.read_as", answer=read) if is_typed else Markup("")
