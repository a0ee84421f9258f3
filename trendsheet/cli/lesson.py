"""The tutor in a terminal: one exercise, a step at a time."""

import sys
from collections.abc import Sequence
from contextlib import suppress

from rich import box
from rich.console import Console
from rich.table import Table

from grader.practice import progress
from grader.practice.exercises import draw
from grader.practice.plan import Stage, Task
from grader.practice.skills import Skill, skills
from grader.practice.tutor import MISSED, ExerciseScore, Feedback, Note, Notebook, Tutor
from grader.practice.worksheet import GridCell, GridRow, Worksheet
from question_bank.core import charts, layout
from templates.terminal.sketch import sketch
from templates.text.plain import plain
from templates.text.style import Style
from templates.text.words import Words
from templates.views.answers import view_of
from templates.views.tables import TableView
from trendsheet.cli.terminal import CONTROLS

HINT, SOLVE, STOP = ("?", "؟"), ("!",), ("q", "quit", "exit")
COLOURS = {"correct": "green", "follow_through": "blue", "wrong": "red"}


class Lesson:
    def __init__(self, skill: Skill, number: int, language: str) -> None:
        self.skill, self.number, self.words = skill, number, Words(Style.of(language))
        exercise = draw(skill, number, language)
        assert exercise is not None, "no data is taken"
        self.tutor = Tutor(exercise, self.words)
        self.sheet = Worksheet(self.tutor)
        self.notebook: Notebook = {}
        self.console = Console(markup=False, highlight=False, emoji=False)

    def run(self) -> None:
        """Ctrl-C and the end of input stop early, and still lead to the summary."""
        with suppress(KeyboardInterrupt, EOFError):
            self._introduce()
            for section in self.tutor.plan.sections:
                if section.heading:
                    self._say(self.words.html(section.heading), "bold", gap=True)
                for item in section.items:
                    if isinstance(item, Stage):
                        self._work(item)
        self._sum_up(self.tutor.summary(self.notebook, self.tutor.judge(self.notebook)))

    def _introduce(self) -> None:
        words, question, exercise = self.words, self.sheet.question, self.tutor.exercise
        self._say(words.html(self.skill.title), "bold")
        self._say(words("practice.number", number=self.number), "dim")
        self._say(question.story(), gap=True)
        for strip in question.data():
            self._say(strip.caption)
            self._show_data(strip)
        self._show_figure(exercise.working.figure)
        self._say(question.instructions())
        if self.sheet.has_numbers:
            self._say(words("sheet.rule", count=exercise.rule.decimals), "dim")
        self._say(words("drill.keys"), "dim", gap=True)

    def _work(self, stage: Stage) -> None:
        self.console.print()
        for task in stage.tasks:
            self._ask(task)
        stages = self.tutor.plan.stages
        following = stages[stages.index(stage) + 1 :][:1]
        if stage.table and not any(each.table is stage.table for each in following):
            self._show_working(stage.table)

    def _ask(self, task: Task) -> None:
        words, place = self.words, list(self.tutor.tasks).index(task.name) + 1
        self._say(words.html(task.prompt or ""))
        answer_box = view_of(task.field, words).box()
        if prompt := task.field.prompt:
            self._say(words.html(prompt.text))
            self._show_figure(prompt.figure)
        for _, option in answer_box.options:
            self._say(option, indent=2)
        name = f"{self.tutor.title(task)} =" if task.field.cell else answer_box.label or "&gt;"
        lead = plain(f"{words('drill.step', number=place, total=self.sheet.total)} {name}")
        while (text := self._read(f"{lead} ")) and not self._is_settled_by(task, text):
            pass

    def _read(self, prompt: str) -> str:
        try:
            text = input(prompt).strip()
        except (KeyboardInterrupt, EOFError):
            print()
            raise
        if not sys.stdin.isatty():
            print(CONTROLS.sub("\ufffd", text))
        if text.casefold() in STOP:
            raise EOFError
        return text

    def _is_settled_by(self, task: Task, text: str) -> bool:
        if text in HINT + SOLVE:
            return self._help(task, every=text in SOLVE)
        before = self.notebook.get(task.name, Note()).model_copy(deep=True)
        feedback = self.tutor.enter(self.notebook, task, text).get(task.name)
        if feedback is None:
            return True
        self._tell(feedback)
        if feedback.verdict == "unreadable":
            # Going on from here means going on from the last answer that could be read.
            self.notebook[task.name] = before
            return False
        if feedback.verdict in MISSED:
            self._say(self.words("drill.retry"), "dim", indent=2)
        return feedback.verdict not in MISSED

    def _help(self, task: Task, every: bool) -> bool:
        """Returns whether the result is out. The work then goes on from it."""
        given, count = self.tutor.hint(self.notebook, task, every), len(self.tutor.hints(task))
        self._say(f"{self.tutor.hint_label(len(given), count)}: {given[-1]}", "cyan", indent=2)
        if len(given) == count:
            self.tutor.enter(self.notebook, task, self.tutor.key(task))
        return len(given) == count

    def _tell(self, feedback: Feedback) -> None:
        read = f" · {feedback.read_as}" if feedback.read else ""
        self._say(f"{feedback.headline}{read}", COLOURS.get(feedback.verdict, "yellow"), indent=2)
        self._say(feedback.advice, indent=2)

    def _sum_up(self, summary: ExerciseScore) -> None:
        words = self.words
        self._say(words("practice.summary.heading"), "bold", gap=True)
        counts = {name: getattr(summary, name) for name in ("unaided", "helped", "missed")}
        for name, count in (counts | {"open": summary.total - summary.done}).items():
            self._say(f"{words(f'practice.summary.{name}')}: {words.number(count)}", indent=2)
        if summary.advised:
            self._say(words("practice.summary.mistakes"), "bold", gap=True)
        for code in summary.advised:
            self._say(words(f"mistake.{code}"), indent=2)
        history = [progress.Result.of(self.skill, summary)]
        following = progress.suggest(history, list(skills().values())).skill
        again = f"{self._command(self.skill)} --seed {self.number}"
        self._say(words("drill.same_again", command=again), gap=True)
        self._say(f"{words('practice.next.heading')}: {self._command(following)}")

    def _command(self, skill: Skill) -> str:
        code = self.words.style.language
        return f"trendsheet drill {skill.name}" + ("" if code == "en" else f" --language {code}")

    def _show_data(self, view: TableView) -> None:
        """Downwards if it is too wide: a number must never be cut short."""
        rows = [[view.corner, *view.headings]]
        rows += [[row.label, *(cell.html for cell in row.cells)] for row in view.rows]
        width = sum(
            max(len(plain(cell)) for cell in column) + 3 for column in zip(*rows, strict=True)
        )
        turned = [list(column) for column in zip(*rows, strict=True)]
        self._show_table(rows if width < self.console.width else turned)

    def _show_figure(self, figure: charts.Chart | None) -> None:
        for curve in figure.curves if figure else ():
            values = [self.tutor.exercise.key.value(point) for point in curve.points.values()]
            if curve.style != "hidden":
                self.console.print(*sketch(values), sep="\n")

    def _show_working(self, table: layout.Table) -> None:
        grid, judged = self.sheet.grid(table), self.tutor.judge(self.notebook)

        def shown(cell: GridCell) -> str:
            own = judged.get(cell.entry.name if cell.entry else cell.echo)
            return own.read if own else cell.plain.html

        totals = [GridRow(self.words("table.total"), grid.totals)] if grid.totals else []
        rows: list[Sequence[str]] = [[grid.corner, *grid.headings]]
        rows += [[row.label, *map(shown, row.cells)] for row in (*grid.rows, *totals)]
        self._show_table(rows)

    def _show_table(self, rows: Sequence[Sequence[str]]) -> None:
        table = Table(box=box.SIMPLE_HEAD)
        for index, heading in enumerate(rows[0]):
            table.add_column(plain(heading), justify="right" if index else "left", overflow="fold")
        for row in rows[1:]:
            table.add_row(*map(plain, row))
        self.console.print(table)

    def _say(self, html: str, style: str = "", gap: bool = False, indent: int = 0) -> None:
        if text := CONTROLS.sub("\ufffd", plain(html)):
            self.console.print("\n" * gap + " " * indent + text, style=style, soft_wrap=True)
