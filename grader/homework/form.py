"""One student's homework as their page shows it."""

from collections.abc import Iterable
from functools import cached_property
from itertools import count

from markupsafe import Markup

from grader.homework.cautions import BLANKS, Cautions, about_the_attempt
from grader.homework.course import Course
from grader.homework.status import Status
from grader.homework.store import Answers
from grader.homework.tabs import PROGRAM, Tab
from grader.practice.remarks import as_read
from grader.reading.answers import Reading
from templates.views.answers import view_of
from templates.views.question import QuestionView
from templates.web.figures import line_ends


class Form:
    def __init__(
        self, course: Course, student: str, sent: Answers | None = None, tab: Tab = PROGRAM
    ) -> None:
        """`sent` is what `tab` has just sent, where this page is the reply to it."""
        self.course, self.student, sheets = course, student, course.sheets
        self.exam, self.words, self.record = sheets.exam, sheets.words, sheets.records[student]
        self.maximum, self.zone = sheets.assignment.maximum, sheets.exam.hand_in.zone
        self.fields = sheets.fields(student)
        self.questions = [QuestionView(each, self.words) for each in sheets.exercises(student)]
        self.standing = course.standing(student)
        self.status = Status(sheets, self.standing)
        self.differences = tab.differences(sent or {}, self.standing.account.draft)
        self.labels: dict[str, Markup] = {}
        self._options: dict[str, dict[str, Markup]] = {}
        self._heading, self._scratch = Markup(""), count(1)

    def typed(self, name: str) -> str:
        return self._shown.get(name, "")

    def begin_question(self, number: int) -> Markup:
        """Its heading, which goes into the labels of the boxes that follow."""
        self._heading = self.words("sheet.question", number=number)
        return self._heading

    def box(self, name: str, label: Markup, options: Iterable[tuple[str, Markup]] = ()) -> str:
        """A box's text. How the page words the box is kept, to speak of it elsewhere."""
        self.labels[name] = Markup("{}: {}").format(self._heading, label)
        self._options[name] = dict(options)
        return self.typed(name)

    def worded(self, name: str, text: str) -> str:
        return self._options[name].get(text, text) or self.words("homework.elsewhere.blank")

    @property
    def known(self) -> Answers:
        """A box in conflict stays so until the student has chosen."""
        before = {name: box.known for name, box in self.differences.conflicts.items()}
        return {**self.standing.account.draft, **before}

    @property
    def rivals(self) -> Answers:
        return {name: box.saved for name, box in self.differences.conflicts.items()}

    @cached_property
    def cautions(self) -> Cautions:
        return self.course.cautions(self.standing, self._shown)

    def told(self, in_full: bool) -> str:
        """Blank boxes are in plain sight, and are not worth a page of their own."""
        return " ".join([BLANKS, *(self.cautions if in_full else about_the_attempt(self.standing))])

    def next_scratch(self) -> str:
        """The name of the next table cell that is saved with the draft and never marked."""
        return f"work.{next(self._scratch)}"

    @property
    def has_changes(self) -> bool:
        """Whether the draft holds answers other than those last handed in."""
        account = self.standing.account
        return account.draft_answers != (account.attempts[-1].answers if account.attempts else {})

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

    @property
    def marks_when(self) -> str:
        """What the student is told to wait for."""
        if self.standing.marks_wait_for_late_attempts:
            return "after_late_work"
        release = self.standing.rules.marks
        return "after_submission" if release == "shown" else release

    @property
    def solutions_when(self) -> str:
        rules = self.standing.rules
        if rules.holds_keys_for_late_work or rules.solutions == "on_release":
            return "on_release"
        if self.standing.is_open_late:
            return "after_late_work"
        return "after_deadline" if rules.solutions == "shown" else rules.solutions

    @cached_property
    def _shown(self) -> Answers:
        """Once it is closed, the boxes hold what was handed in and no later change."""
        account = self.standing.account
        if not (self.standing.closed and account.attempts):
            own = {name: box.here for name, box in self.differences.conflicts.items()}
            return {**account.draft, **own}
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
