"""What the sheet, the key and the marking grid each show of one question."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from markupsafe import Markup

from question_bank.core.fields import AnyField
from question_bank.core.formula import Formula, Step
from question_bank.core.layout import Block, Conclusion, Heading, Table
from question_bank.core.rounding import half_up
from question_bank.core.working import Part
from question_bank.exercise import Exercise
from templates.text.words import Words
from templates.views.answers import Box, view_of
from templates.views.chart import ChartView, chart_view
from templates.views.formulas import worked
from templates.views.tables import TableView, TableWriter, needed_columns


@dataclass(frozen=True)
class AnswerView:
    name: str
    box: Box
    label: Markup
    answer: Markup
    window: Markup


@dataclass(frozen=True)
class PartView:
    name: str
    prompt: Markup
    points: Fraction
    column: Markup  # The heading of the table column that holds its boxes, if one does.
    boxes: Sequence[tuple[str, Box]]


@dataclass(frozen=True)
class WorkedLine:
    label: Markup
    stages: Sequence[Markup]


@dataclass(frozen=True)
class Section:
    """A heading of the key with what stands under it."""

    heading: Markup
    tables: list[TableView]
    lines: list[WorkedLine]


@dataclass(frozen=True)
class TruthRow:
    name: Markup
    true: Markup
    estimate: Markup


class QuestionView:
    def __init__(self, exercise: Exercise, words: Words) -> None:
        self.exercise, self.words = exercise, words
        self.working = exercise.working
        self.id = exercise.question.id
        self.points = exercise.question.maximum

    def story(self) -> Markup:
        return Markup(" ").join(map(self.words.html, self.working.story))

    def instructions(self) -> Markup:
        return Markup(" ").join(map(self.words.html, self.working.instructions))

    def data(self) -> list[TableView]:
        writer = TableWriter(self.exercise, self.words)
        return [strip for table in self.working.given for strip in writer.data(table)]

    def parts(self) -> list[PartView]:
        return [self._part(part) for part in self.exercise.parts]

    def blank_tables(self) -> list[TableView]:
        views, boxes = [], self._answered_in_tables
        for table in self._tables:
            views.append(TableWriter(self.exercise, self.words, boxes).working(table))
            # A column that two tables share is answered in the first.
            done = {cell for entry in table.columns for cell in entry.column}
            boxes = {cell: name for cell, name in boxes.items() if cell not in done}
        return [view for view in views if view]

    def sections(self) -> list[Section]:
        sections = [Section(Markup(""), [], [])]
        for block in self.working.blocks:
            if isinstance(block, Heading):
                sections.append(Section(self.words.html(block.text), [], []))
            elif isinstance(block, Table):
                view = TableWriter(self.exercise, self.words).working(block)
                sections[-1].tables.extend([view] if view else [])
            else:
                sections[-1].lines.extend(self._lines(block))
        return [section for section in sections if section.tables or section.lines]

    def answers(self) -> list[tuple[PartView, list[AnswerView]]]:
        parts = self.exercise.parts
        return [(self._part(part), [self._answer(f) for f in part.fields]) for part in parts]

    def chart(self) -> ChartView | None:
        chart = self.working.chart
        return chart_view(chart, self.exercise.key, self.words) if chart else None

    def truth(self) -> list[TruthRow]:
        true, places = self.exercise.issued.truth, self.exercise.rule.decimals

        def number(value: Fraction) -> Markup:
            return self.words.number(value, max(places, 2))

        return [
            TruthRow(
                self.words.html(estimate.name),
                number(true[estimate.truth] * estimate.scale),
                number(self.exercise.key.value(estimate.formula)),
            )
            for estimate in self.working.estimates
            if estimate.truth in true
        ]

    def disturbances(self) -> list[Markup]:
        true = self.exercise.issued.truth
        names = [name for name in ("cycle", "noise") if name in true]
        return [self.words(f"truth.{name}", size=half_up(true[name], 2)) for name in names]

    @cached_property
    def _tables(self) -> list[Table]:
        return [block for block in self.working.blocks if isinstance(block, Table)]

    @cached_property
    def _answered_in_tables(self) -> dict[Formula, str]:
        """A column that is asked for is marked where it is worked, and not copied out."""
        tabled = {
            cell
            for table in self._tables
            for entry in needed_columns(table, self.exercise)
            for cell in entry.column
        }
        return {
            field.cell: self.exercise.full_name(field)
            for field in self.exercise.fields
            if field.cell is not None and field.cell in tabled
        }

    def _part(self, part: Part) -> PartView:
        name = f"{self.id}.{part.name}"
        prompt, points = self.words.html(part.prompt), self.exercise.question.points_of(part.name)
        cell = part.fields[0].cell
        if cell is not None and cell in self._answered_in_tables:
            column = self.words.math(self.words.symbol(cell.symbol))
            return PartView(name, prompt, points, column, ())
        boxes = [(self.exercise.full_name(f), view_of(f, self.words).box()) for f in part.fields]
        return PartView(name, prompt, points, Markup(""), boxes)

    def _answer(self, field: AnyField) -> AnswerView:
        view, exercise = view_of(field, self.words), self.exercise
        answer, window = view.answer(exercise.key), view.window(exercise.routes)
        return AnswerView(exercise.full_name(field), view.box(), view.label(), answer, window)

    def _lines(self, block: Block) -> Iterator[WorkedLine]:
        exercise = self.exercise
        if isinstance(block, Step) and block in exercise.needed:
            label = self.words.html(block.label) if block.label else Markup("")
            yield WorkedLine(label, worked(block, exercise.key, self.words))
        elif isinstance(block, Conclusion) and self._is_reached(block):
            view = view_of(block.field, self.words)
            yield WorkedLine(view.label(), [view.answer(exercise.key)])

    def _is_reached(self, conclusion: Conclusion) -> bool:
        if conclusion.field in self.exercise.points:
            return True
        return conclusion.always and self.exercise.needed.issuperset(conclusion.field.steps())
