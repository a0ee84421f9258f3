"""The working of one exercise: its steps, what is asked, and the known ways to go wrong."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypedDict, Unpack, get_args

from question_bank.core.column import Column, Labels
from question_bank.core.formula import Formula, Given, Step
from question_bank.core.layout import (
    Block,
    Chart,
    Conclusion,
    Estimate,
    Heading,
    Statement,
    Table,
)
from question_bank.core.routes import Method
from question_bank.core.text import Text
from question_bank.core.ways import Unmistaken
from question_bank.fields.base import AnyField
from question_bank.fields.numbers import NumberField

MistakeCode = Literal[
    "other_coding",
    "skipped_zero",
    "shortcut_uncentred",
    "swapped_coefficients",
    "sign",
    "decimal_point",
    "wrong_period",
    "calendar_year",
    "wrong_distance",
    "middle_kept",
    "not_centred",
    "unweighted",
    "season_omitted",
    "wrong_season",
    "wrong_model",
    "not_normalised",
    "wrong_component",
    "swapped_weights",
    "signed_errors",
    "reversed_errors",
    "wrong_divisor",
    "root_omitted",
    "logarithm_kept",
    "mean_interval",
]
MISTAKE_CODES: tuple[str, ...] = get_args(MistakeCode)
# A key writes out every cell of a column as short as this.
FEW = 4
Worked = Literal["none", "first", "ends", "few"]


class StepOptions(TypedDict, total=False):
    extra_places: int
    never_rounded: bool
    trivial_at: tuple[int, ...]


@dataclass(eq=False)  # Never changed; a frozen class is slower to make.
class Mistake:
    code: MistakeCode
    method: Method
    # A drawn variant is used only if the mistake moves these steps out of their windows.
    shows_in: Sequence[Step] = ()
    # Making it again in a later part only carries on the first slip, and costs no more.
    runs_on: bool = False


@dataclass(frozen=True, eq=False)
class Alternative:
    """Another method that earns full marks."""

    method: Method
    note: Text | None = None


@dataclass  # Never changed; a frozen class is slower to make.
class Part:
    """One numbered part of a question: a single field, or a column of them."""

    name: str
    prompt: Text
    fields: Sequence[AnyField]


@dataclass(frozen=True)
class Fit:
    """A model's values for the observed periods, for a later question to compare."""

    values: Column[Formula]
    parameters: int | None = None  # How many coefficients were estimated, if any were.


@dataclass
class Working:
    # The workings of the questions before this one, by id and in order.
    earlier: Mapping[str, Working] = field(default_factory=dict)
    story: list[Text | str] = field(default_factory=list)
    # The issued series by name, and the tables that the sheet prints them in.
    series: dict[str, Column[Given]] = field(default_factory=dict)
    given: list[Table] = field(default_factory=list)
    instructions: list[Text] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    mistakes: list[Mistake] = field(default_factory=list)
    alternatives: list[Alternative] = field(default_factory=list)
    estimates: list[Estimate] = field(default_factory=list)
    figure: Chart | None = None  # On the sheet.
    chart: Chart | None = None  # In the key.
    fit: Fit | None = None
    # Results whose windows the generator keeps narrower than the general limit, where it can.
    forecasts: list[Step] = field(default_factory=list)
    # Results that raise a rounded value to a power. Their windows also catch answers that were
    # plainly worked from an earlier slip, and those are reported as following from it.
    magnified: set[Formula] = field(default_factory=set)

    def heading(self, text: Text) -> None:
        self.blocks.append(Heading(text))

    def table(
        self, corner: Text, rows: Iterable[int], label: Labels, caption: Text | None = None
    ) -> Table:
        table = Table(corner, list(rows), label, caption=caption)
        self.blocks.append(table)
        return table

    def number_of(self, question: str) -> int:
        return list(self.earlier).index(question) + 1

    def state(
        self, *sides: Formula | str, label: Text | None = None, leads_to: Sequence[Step] = ()
    ) -> None:
        self.blocks.append(Statement(sides, label, leads_to))

    def step(
        self,
        symbol: str,
        formula: Formula,
        label: Text | None = None,
        **options: Unpack[StepOptions],
    ) -> Step:
        """A step with a worked line of its own. A bare `Step` is one that only a table shows."""
        step = Step(symbol, formula, label, **options)
        self.blocks.append(step)
        return step

    def column(
        self,
        symbol: str,
        formulas: Column[Formula],
        worked: Worked = "none",
        *,
        extra_places: int = 0,
        never_rounded: bool = False,
        trivial_at: tuple[int, ...] = (),
    ) -> Column[Step]:
        """A step for each cell. `worked` says which of them the key writes out."""
        steps: list[Step] = []
        for position, cell in formulas.cells.items():
            label = formulas.label(position)
            steps.append(Step(symbol, cell, label, extra_places, never_rounded, trivial_at, steps))
        self.blocks += _written_out(steps, worked)
        return Column(dict(zip(formulas.cells, steps, strict=True)), formulas.label, symbol)

    def offer(
        self, name: str, prompt: Text, what: Step | Column[Step], percent_base: int | None = None
    ) -> None:
        """Make a step or a column askable under this name."""
        if isinstance(what, Step):
            fields = [NumberField(name, what, percent_base)]
        else:
            fields = [NumberField(f"{name}.{i}", s, percent_base) for i, s in what.cells.items()]
        self.parts.append(Part(name, prompt, fields))

    def conclude(self, prompt: Text, answer: AnyField) -> None:
        """Make a choice askable, and state it here in the key."""
        self.blocks.append(Conclusion(answer))
        self.offer_field(prompt, answer)

    def offer_field(self, prompt: Text, answer: AnyField) -> None:
        self.parts.append(Part(answer.name, prompt, [answer]))

    def offer_fields(self, name: str, prompt: Text, fields: Sequence[AnyField]) -> None:
        self.parts.append(Part(name, prompt, fields))

    def mistake(
        self,
        code: MistakeCode,
        replaced: Mapping[Step, Formula],
        shows_in: Iterable[Step] = (),
        runs_on: bool = False,
    ) -> None:
        self.mistakes.append(Mistake(code, Method(replaced), list(shows_in), runs_on))

    def alternative(self, replaced: Mapping[Step, Formula], note: Text | None = None) -> None:
        self.alternatives.append(Alternative(Method(replaced), note))


def _written_out(steps: Sequence[Step], worked: Worked) -> Sequence[Step]:
    if worked == "none":
        return ()
    if worked == "first":
        return steps[:1]
    return steps if len(steps) <= (FEW if worked == "few" else 2) else (steps[0], steps[-1])


def replacing(steps: Column[Step], formulas: Column[Formula]) -> dict[Step, Formula]:
    """The cells of a column, each done another way."""
    return {steps[i]: formula for i, formula in formulas.cells.items() if i in steps.cells}


def unmistaken(steps: Column[Step]) -> Column[Formula]:
    return Column({i: Unmistaken(step) for i, step in steps.cells.items()}, steps.label)
