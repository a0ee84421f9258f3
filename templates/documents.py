"""Sheets, keys and the marking grid as HTML."""

import datetime
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from markupsafe import Markup

from question_bank.core.routes import Rule
from question_bank.core.text import Text
from question_bank.exercise import Exercise
from question_bank.pool import in_pool, on_sheet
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
    field_names: bool = True  # A sheet prints them beside its parts.
    second_language: str | None = None
    institution: str = ""
    logo: str = ""  # A data address.
    date: datetime.date | str = ""
    duration: int | None = None
    instructions: str = ""
    formula_sheet: bool = False
    working_space: Mapping[str, int] = field(default_factory=dict, hash=False)  # Millimetres.
    templates: OwnTemplates = ()
    # Points, by part. Those of a pool go by their alternative, as q1/2.slope.
    bonus: Mapping[str, Fraction] = field(default_factory=dict, hash=False)
    wrong_choice: Fraction | None = None  # The share of its points that one takes off.
    scannable: bool = False  # A sheet has room for handwriting, and for marks in its margins.
    finds_boxes: bool = False  # Each box holds an input, to find it by in the PDF.

    @property
    def printed_logo(self) -> str:
        return self.logo and small_logo(self.logo)

    def decimals_on(self, questions: Sequence[QuestionView]) -> int:
        """What the head of a page asks for: the exam's places, unless no question keeps them."""
        return stated_decimals([each.exercise for each in questions], self.rule)

    def bonus_on(self, exercises: Sequence[Exercise]) -> dict[str, Fraction]:
        """The bonus parts of one sheet, by the names that it has for them."""
        own = {in_pool(each.question.id, each.issued) for each in exercises}
        return {on_sheet(n): p for n, p in self.bonus.items() if n.partition(".")[0] in own}

    def stakes(self, words: Words, questions: Sequence[QuestionView] = ()) -> Markup:
        """What a student should know of the marking before choosing what to answer."""
        said = []
        if self.wrong_choice:
            said.append(words("sheet.wrong_choice", percent=100 * self.wrong_choice))
        exercises = [question.exercise for question in questions]
        # An instructor's own template may not say whose sheet it is.
        bonus = self.bonus_on(exercises) if exercises else dict.fromkeys(map(on_sheet, self.bonus))
        if bonus and exercises and not self.field_names:
            places = map(words.html, _numbered(bonus, exercises))
            said.append(words("sheet.bonus", parts=words("list.semicolon").join(places)))
        elif bonus:
            names = Markup('<bdi dir="ltr">{}</bdi>').format(", ".join(bonus))
            said.append(words("sheet.bonus", parts=names))
        return Markup(" ").join(said)

    def particulars(self, words: Words) -> list[Markup]:
        """The date and the time allowed, in one language."""
        date = self.date and words("sheet.date", date=date_in_words(self.date, words))
        duration = self.duration and words("sheet.duration", count=self.duration)
        return [each for each in (date, duration) if each]


def stated_decimals(exercises: Sequence[Exercise], usual: Rule) -> int:
    """A question with other places than the exam's says so itself."""
    places = {each.rule.decimals for each in exercises if each.needed}
    return places.pop() if len(places) == 1 else usual.decimals


def _numbered(parts: Container[str], exercises: Sequence[Exercise]) -> Iterator[Text]:
    """Parts by the numbers that a sheet prints."""
    for number, exercise in enumerate(exercises, 1):
        names = [f"{exercise.question.id}.{part.name}" for part in exercise.parts]
        numbers = tuple(k for k, name in enumerate(names, 1) if name in parts)
        if len(numbers) == len(names):
            yield Text("sheet.question", number=number)
        else:
            yield from (Text("sheet.part_of", question=number, part=k) for k in numbers)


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
    scannable: bool = False

    @property
    def points(self) -> Fraction:
        return sum((question.points for question in self.questions), -self.bonus)

    @staticmethod
    def alternative(question: QuestionView) -> str:
        """Its name, if it is from a pool. That is for the instructor, and not for a sheet."""
        name = in_pool(question.id, question.exercise.issued)
        return "" if name == question.id else name

    def qr_code(self) -> QrCode:
        return qr_code(self.variant)

    def formulas(self) -> list[FormulaGroup]:
        exercises = [question.exercise for question in self.questions]
        return formula_groups(exercises, self.questions[0].words)


def body(template: str, masthead: Masthead, scripts: Sequence[Script]) -> str:
    """The content of `sheet`, `key` or `grid` for these students."""
    # The grid is for the marker's eye alone, and has no room for two languages.
    words = Words(masthead.style, None if template == "grid" else masthead.second_language)
    views = [
        ScriptView(
            s.student,
            s.name,
            s.variant,
            [QuestionView(e, words) for e in s.exercises],
            sum(masthead.bonus_on(s.exercises).values(), Fraction(0)),
            masthead.scannable,
        )
        for s in scripts
    ]
    # Own templates know of no other reason for an input.
    masthead = replace(masthead, fillable=masthead.fillable or masthead.finds_boxes)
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


def styles_of(template: str, masthead: Masthead) -> str:
    """Those that a scanner needs come last, so that an own stylesheet does not lose them."""
    wanted = {"inputs.css": masthead.finds_boxes, "scannable.css": masthead.scannable}
    added = (name for name, is_wanted in wanted.items() if is_wanted and template == "sheet")
    css = stylesheet(masthead.style, masthead.templates)
    return css + "".join(rendered(name, (), style=masthead.style) for name in added)


def stylesheet(style: Style, own: OwnTemplates = ()) -> str:
    return rendered("print.css", own, style=style)
