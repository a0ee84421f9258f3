"""Sheets, keys and the marking grid as HTML."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from markupsafe import Markup

from question_bank.core.routes import Rule
from question_bank.exercise import Exercise
from templates.environment import OwnTemplates, rendered
from templates.fonts import font_rules
from templates.text.dates import date_in_words
from templates.text.style import Style
from templates.text.words import Words
from templates.views.formula_sheet import FormulaGroup, formula_groups
from templates.views.pictures import QrCode, qr_code, small_logo
from templates.views.question import QuestionView


@dataclass(frozen=True)
class Masthead:
    """What every page of an exam has in common. The seed is no part of it."""

    title: str
    course: str
    style: Style
    rule: Rule
    method_marks: bool = False
    fillable: bool = False  # Answer boxes are form fields.
    second_language: str | None = None
    institution: str = ""
    logo: str = ""  # A data address.
    date: datetime.date | str = ""
    duration: int | None = None
    instructions: str = ""
    formula_sheet: bool = False
    working_space: Mapping[str, int] = field(default_factory=dict, hash=False)  # Millimetres.
    templates: OwnTemplates = ()
    bonus: Mapping[str, Fraction] = field(default_factory=dict, hash=False)  # Points, by part.
    wrong_choice: Fraction | None = None  # The share of its points that one takes off.

    @property
    def printed_logo(self) -> str:
        return self.logo and small_logo(self.logo)

    def stakes(self, words: Words) -> Markup:
        """What a student should know of the marking before choosing what to answer."""
        said = []
        if self.wrong_choice:
            said.append(words("sheet.wrong_choice", percent=100 * self.wrong_choice))
        if self.bonus:
            names = Markup('<bdi dir="ltr">{}</bdi>').format(", ".join(self.bonus))
            said.append(words("sheet.bonus", parts=names))
        return Markup(" ").join(said)

    def particulars(self, words: Words) -> list[Markup]:
        """The date and the time allowed, in one language."""
        date = self.date and words("sheet.date", date=date_in_words(self.date, words))
        duration = self.duration and words("sheet.duration", count=self.duration)
        return [each for each in (date, duration) if each]


@dataclass(frozen=True)
class Script:
    """One student's exam. A version with no student has empty `student` and `name`."""

    student: str
    name: str
    variant: str
    exercises: Sequence[Exercise]


@dataclass(frozen=True)
class ScriptView:
    student: str
    name: str
    variant: str
    questions: Sequence[QuestionView]
    bonus: Fraction = Fraction(0)

    @property
    def points(self) -> Fraction:
        return sum((question.points for question in self.questions), -self.bonus)

    def qr_code(self) -> QrCode:
        return qr_code(self.variant)

    def formulas(self) -> list[FormulaGroup]:
        exercises = [question.exercise for question in self.questions]
        return formula_groups(exercises, self.questions[0].words)


def body(template: str, masthead: Masthead, scripts: Sequence[Script]) -> str:
    """The content of `sheet`, `key` or `grid` for these students."""
    # The grid is for the marker's eye alone, and has no room for two languages.
    words = Words(masthead.style, None if template == "grid" else masthead.second_language)
    bonus = sum(masthead.bonus.values(), Fraction(0))
    views = [
        ScriptView(
            s.student, s.name, s.variant, [QuestionView(e, words) for e in s.exercises], bonus
        )
        for s in scripts
    ]
    return rendered(f"{template}.html", masthead.templates, _=words, exam=masthead, scripts=views)


def page(masthead: Masthead, content: str, css: str = "") -> str:
    """A whole document around a `body`. PDF printing leaves `css` out and parses it once."""
    return rendered("document.html", (), exam=masthead, content=content, css=css)


def web_page(masthead: Masthead, content: str, font_folder: str) -> str:
    """A document for a browser, with its styles inside it."""
    fonts = font_rules(lambda path: f"{font_folder}/{path.name}")
    css = stylesheet(masthead.style, masthead.templates) + rendered("screen.css", ())
    return page(masthead, content, fonts + css)


def content_of(document: str) -> str:
    """The `body` that a document was made from. Users' text is escaped, and holds no tags."""
    return document.partition("<body>")[2].rpartition("</body>")[0]


def stylesheet(style: Style, own: OwnTemplates = ()) -> str:
    return rendered("print.css", own, style=style)
