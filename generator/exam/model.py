"""An exam: its heading, style, marking scheme and questions."""

from fractions import Fraction
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    SerializeAsAny,
    StrictBool,
    StrictInt,
    field_validator,
    model_validator,
)

from generator.errors import quoted, suggestion
from generator.exam.conventions import Textbook, with_conventions
from generator.exam.hand_in import HandIn
from generator.exam.homework import Homework
from generator.exam.marking import Marking, Positive
from generator.exam.pools import is_pool, pool_of, sheet_by_sheet, sheets_of, spread
from generator.exam.print_room import Day, Logo, Minutes, Templates, WorkingSpace
from generator.exam.sharing import check_sharing, with_shared_keys
from question_bank.kinds import is_kind, kind_named, kind_names
from question_bank.options import OptionError, Settings
from question_bank.pool import Pool, alternatives
from question_bank.question import Question
from question_bank.series import Calendar
from templates.documents import Masthead
from templates.text.language import language_codes
from templates.text.style import DecimalMark, Digits, Letters, Paper, Style


def _of_its_kind(table: object) -> Question:
    if isinstance(table, Question):
        return table
    if not isinstance(table, dict):
        raise ValueError("should be a [[question]] table")
    if is_pool(table):
        listed = _PoolTable.model_validate(table)
        return pool_of(listed.id, listed.pool, listed.points)
    kind = str(table.get("kind", ""))
    if not is_kind(kind):
        cause = f"{quoted(kind)} is not a kind of question" if kind else "it is missing"
        raise OptionError("kind", cause, suggestion(kind, kind_names()))
    return kind_named(kind).model_validate(table).in_full()


AnyQuestion = Annotated[SerializeAsAny[Question], BeforeValidator(_of_its_kind)]


class _PoolTable(Settings):
    id: str
    points: Positive | None = None
    pool: Annotated[tuple[AnyQuestion, ...], Field(max_length=100)]


class Exam(Settings):
    title: Annotated[str, Field(max_length=300)] = ""
    course: Annotated[str, Field(max_length=600)] = ""
    institution: Annotated[str, Field(max_length=600)] = ""
    logo: Logo | None = None
    date: Day | None = None
    duration: Minutes | None = None
    instructions: Annotated[str, Field(max_length=4000)] = ""
    seed: StrictInt = 0
    language: str = "en"
    second_language: str | None = None
    textbook: Textbook | None = None
    friendly: StrictBool = False
    letters: Letters | None = None
    irregular: Literal["R", "I"] | None = None
    digits: Digits | None = None
    decimal_mark: DecimalMark | None = None
    calendar: Calendar | None = None
    paper: Paper | None = None
    fillable: StrictBool = False
    # True is the default, and is not stored.
    field_names: Annotated[StrictBool | None, AfterValidator(lambda on: None if on else on)] = None
    formula_sheet: StrictBool = False
    working_space: WorkingSpace | None = None
    two_sided: StrictBool = False
    # False is the default, and is not stored.
    scannable: Annotated[StrictBool | None, AfterValidator(lambda on: on or None)] = None
    templates: Templates | None = None
    marking: Marking = Marking()
    hand_in: HandIn = HandIn()
    homework: Homework = Homework()
    question: Annotated[tuple[AnyQuestion, ...], Field(min_length=1, max_length=100)]

    @property
    def style(self) -> Style:
        return Style.of(
            self.language,
            letters=self.letters,
            calendar=self.calendar,
            irregular=self.irregular,
            digits=self.digits,
            decimal_mark=self.decimal_mark,
            paper=self.paper,
        )

    @property
    def masthead(self) -> Masthead:
        space = self.working_space
        if isinstance(space, int):
            space = {question.id: space for question in self.question}
        return Masthead(
            self.title,
            self.course,
            self.style,
            self.marking.rule,
            method_marks=self.marking.scheme == "method",
            fillable=self.fillable,
            scannable=bool(self.scannable),
            field_names=self.field_names is not False,
            second_language=self.second_language,
            institution=self.institution,
            logo=self.logo or "",
            date=self.date or "",
            duration=self.duration,
            instructions=self.instructions,
            formula_sheet=self.formula_sheet,
            working_space=space or {},
            templates=tuple((self.templates or {}).items()),
            bonus={
                f"{name}.{part}": question.points_of(part)
                for name, question in self.alternatives.items()
                for part in question.asked
                if self.marking.for_sheet([name]).is_bonus(f"{question.id}.{part}")
            },
            wrong_choice=self.marking.wrong_choice,
        )

    @property
    def alternatives(self) -> dict[str, Question]:
        """Each question, with the alternatives of a pool in its place: q1, q2/1, q2/2."""
        return alternatives(self.question)

    @property
    def maximum(self) -> Fraction:
        return sum((question.maximum for question in self.question), Fraction(0))

    @field_validator("language", "second_language")
    @classmethod
    def _check_language(cls, code: str | None) -> str | None:
        if code is not None and code not in language_codes():
            raise ValueError(f"should be one of {', '.join(language_codes())}")
        return code

    @field_validator("question", mode="before")
    @classmethod
    def _share_series(cls, tables: Any) -> Any:
        if not isinstance(tables, list):
            raise OptionError("", "questions form a list", "Start each one with [[question]].")
        return sheet_by_sheet(tables, lambda sheet: with_shared_keys(sheet, _of_its_kind))

    @model_validator(mode="before")
    @classmethod
    def _fill_in(cls, exam: Any) -> Any:
        if not isinstance(exam, dict) or not isinstance(exam.get("question"), list):
            return exam
        numbered = [
            {"id": f"q{number}", **table} if isinstance(table, dict) else table
            for number, table in enumerate(exam["question"], 1)
        ]
        tables = sheet_by_sheet(
            spread(numbered),
            lambda sheet: with_conventions({**exam, "question": sheet})["question"],
        )
        return {**with_conventions({**exam, "question": []}), "question": tables}

    @model_validator(mode="after")
    def _check_sharing(self) -> Self:
        choices = [each.pool if isinstance(each, Pool) else [each] for each in self.question]
        for turn, sheet in enumerate(sheets_of(choices), 1):
            for number, question in enumerate(sheet):
                try:
                    check_sharing(question, sheet[:number])
                except OptionError as error:
                    within = f"pool {turn}, " if turn <= len(choices[number]) > 1 else ""
                    place = f"question {number + 1} ({question.id}), {within}{error.key}"
                    raise OptionError(place, error.cause, error.fix) from None
        return self

    @model_validator(mode="after")
    def _check_mistakes(self) -> Self:
        self.marking.check_mistakes(self.alternatives.values())
        return self

    @model_validator(mode="after")
    def _check_printing(self) -> Self:
        if self.second_language == self.language:
            fix = "Name another language, or leave it out."
            raise OptionError("second_language", "it is the same as the first", fix)
        ids = [question.id for question in self.question]
        for name in () if isinstance(self.working_space, int) else self.working_space or ():
            if name not in ids:
                cause = f"{quoted(name)} is not a question"
                raise OptionError("working_space", cause, suggestion(name, ids))
        return self

    @model_validator(mode="after")
    def _check_ids(self) -> Self:
        # Ids become column names, which answer files may hold in any letter case.
        taken = {"student", "name", "total", "maximum", "status"}
        for number, question in enumerate(self.question, 1):
            if question.id.casefold() in taken:
                cause = f"the id {quoted(question.id)} is taken"
                raise OptionError(f"question {number}, id", cause, "Give it an id of its own.")
            taken.add(question.id.casefold())
        return self
