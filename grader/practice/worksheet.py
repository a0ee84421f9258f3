"""A tutor's plan as a page shows it: tables to fill in, lines, and remarks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup

from grader.practice.plan import Item, Stage, Task
from grader.practice.tutor import MISSED, Feedback, Notebook, Tutor
from question_bank.core.formula import Formula
from question_bank.core.layout import Table, TableColumn
from question_bank.fields.choices import ChoiceField
from templates.views.question import QuestionView
from templates.views.tables import Cell, TableWriter, needed_columns
from templates.web.figures import Extras, extras, line_ends


@dataclass(frozen=True)
class Entry:
    """The box of one task."""

    name: str
    order: int
    title: Markup
    is_number: bool


@dataclass(frozen=True)
class GridCell:
    plain: Cell
    entry: Entry | None = None
    echo: str = ""  # The task whose answer this cell repeats from an earlier table.


@dataclass(frozen=True)
class GridRow:
    label: Markup
    cells: Sequence[GridCell]


@dataclass(frozen=True)
class Grid:
    corner: Markup
    headings: Sequence[Markup]
    rows: Sequence[GridRow]
    totals: Sequence[GridCell]
    sort: Literal["grid"] = "grid"


@dataclass(frozen=True)
class LineEntry:
    prompt: Markup
    entry: Entry
    extras: Extras
    sort: Literal["line"] = "line"


@dataclass(frozen=True)
class Pointer:
    """A column of a table further up, whose turn has come."""

    prompt: Markup
    column: Markup
    first: str
    sort: Literal["pointer"] = "pointer"


class Worksheet:
    def __init__(self, tutor: Tutor) -> None:
        self.tutor, self.words, self.exercise = tutor, tutor.words, tutor.exercise
        self.question = QuestionView(tutor.exercise, tutor.words)
        self.has_numbers = any(task.field.cell for task in tutor.tasks.values())
        self.total = len(tutor.tasks)
        self._tables = TableWriter(tutor.exercise, tutor.words, boxes={})
        self._order = {name: order for order, name in enumerate(tutor.tasks)}

    def sections(self) -> list[tuple[Markup, list[Grid | LineEntry | Pointer]]]:
        return [
            (self.words.html(section.heading or ""), self._items(section.items))
            for section in self.tutor.plan.sections
        ]

    def remark(self, name: str, feedback: Feedback) -> dict[str, object]:
        """Its texts are HTML."""
        field = self.tutor.tasks[name].field
        retry = self.words("practice.try_again") if feedback.verdict in MISSED else ""
        return {
            "verdict": feedback.verdict,
            "headline": feedback.headline,
            "value": feedback.read,
            "read": "" if isinstance(field, ChoiceField) else feedback.read_as,
            "advice": feedback.advice or retry,
            "ends": line_ends(field, feedback.answer) if feedback.answer else None,
        }

    def hints_given(self, notebook: Notebook) -> dict[str, dict[str, object]]:
        """The latest hint of each task. It holds all that the earlier ones said."""
        given: dict[str, dict[str, object]] = {}
        for name, note in notebook.items():
            if note.hints:
                hints = self.tutor.hints(self.tutor.tasks[name])
                count = min(note.hints, len(hints))
                label = self.tutor.hint_label(count, len(hints))
                given[name] = {
                    "label": label,
                    "html": hints[count - 1],
                    "last": count == len(hints),
                }
        return given

    def _items(self, items: Sequence[Item]) -> list[Grid | LineEntry | Pointer]:
        views: list[Grid | LineEntry | Pointer] = []
        just_shown = None
        for item in items:
            if isinstance(item, Table):
                views.append(self.grid(item))
                just_shown = item
            elif item.table is None:
                views.append(self._line(item.tasks[0]))
                just_shown = None
            elif item.table is not just_shown or item.tasks[0].prompt:
                views.append(self._pointer(item))
        return views

    def _entry(self, task: Task) -> Entry:
        is_number = task.field.cell is not None
        return Entry(task.name, self._order[task.name], self.tutor.title(task), is_number)

    def _line(self, task: Task) -> LineEntry:
        around = extras(task.field, self.exercise, self.words)
        return LineEntry(self.words.html(task.prompt or ""), self._entry(task), around)

    def _pointer(self, stage: Stage) -> Pointer:
        first = stage.tasks[0]
        assert first.column is not None, "a stage in a table is a column"
        column = self._tables.heading(first.column)
        return Pointer(self.words.html(first.prompt or ""), column, first.name)

    def grid(self, table: Table) -> Grid:
        view = self._tables.working(table)
        assert view is not None, "the plan holds only tables with work in them"
        columns = needed_columns(table, self.exercise)

        def cells(plain: Sequence[Cell], formulas: Sequence[Formula | None]) -> list[GridCell]:
            return list(map(self._cell, plain, formulas, columns))

        rows = [
            GridRow(row.label, cells(row.cells, [each.column.cells.get(i) for each in columns]))
            for i, row in zip(table.rows, view.rows, strict=True)
        ]
        totals = cells(view.totals, [each.total for each in columns])
        return Grid(view.corner, view.headings, rows, totals)

    def _cell(self, plain: Cell, formula: Formula | None, column: TableColumn) -> GridCell:
        task = self.tutor.plan.task_of(formula) if formula else None
        if task is None:
            return GridCell(plain)
        if task.column is column:
            return GridCell(Cell(between_rows=column.between_rows), self._entry(task))
        return GridCell(plain, echo=task.name)
