"""Sheets, keys and the marking grid as HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from question_bank.core.routes import Rule
from question_bank.exercise import Exercise
from templates.fonts import font_rules
from templates.text.style import Style
from templates.text.words import Words
from templates.views.question import QuestionView


@dataclass(frozen=True)
class Masthead:
    """What every page of an exam has in common."""

    title: str
    course: str
    style: Style
    rule: Rule
    fillable: bool = False  # Answer boxes are form fields.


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

    @property
    def points(self) -> Fraction:
        return sum((question.points for question in self.questions), Fraction(0))


def body(template: str, masthead: Masthead, scripts: Sequence[Script]) -> str:
    """The content of `sheet`, `key` or `grid` for these students."""
    words = Words(masthead.style)
    views = [
        ScriptView(s.student, s.name, s.variant, [QuestionView(e, words) for e in s.exercises])
        for s in scripts
    ]
    page = _environment().get_template(f"{template}.html")
    return page.render(_=words, exam=masthead, scripts=views)


def page(masthead: Masthead, content: str, css: str = "") -> str:
    """A whole document around a `body`. PDF printing leaves `css` out and parses it once."""
    template = _environment().get_template("document.html")
    return template.render(exam=masthead, content=content, css=css)


def web_page(masthead: Masthead, content: str, font_folder: str) -> str:
    """A document for a browser, with its styles inside it."""
    fonts = font_rules(lambda path: f"{font_folder}/{path.name}")
    screen = _environment().get_template("screen.css").render()
    return page(masthead, content, fonts + stylesheet(masthead.style) + screen)


def content_of(document: str) -> str:
    """The `body` that a document was made from. Users' text is escaped, and holds no tags."""
    return document.partition("<body>")[2].rpartition("</body>")[0]


def stylesheet(style: Style) -> str:
    return _environment().get_template("print.css").render(style=style)


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader("templates", "pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
