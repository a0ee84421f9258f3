"""What a working shows, as neutral records: tables, worked lines and a chart."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from question_bank.core.column import Column, Labels
from question_bank.core.fields import AnyField
from question_bank.core.formula import Formula, Step
from question_bank.core.text import Text


@dataclass(frozen=True)
class TableColumn:
    column: Column[Formula]
    total: Step | None = None
    heading: Text | None = None  # In place of the column's symbol.
    between_rows: bool = False  # Each cell belongs half a row further down.


@dataclass(frozen=True)
class Table:
    corner: Text
    rows: Sequence[int]
    label: Labels
    columns: list[TableColumn] = field(default_factory=list)

    def add(
        self,
        column: Column[Formula],
        total: Step | None = None,
        heading: Text | None = None,
        between_rows: bool = False,
    ) -> None:
        self.columns.append(TableColumn(column, total, heading, between_rows))


@dataclass(frozen=True)
class Heading:
    text: Text


@dataclass(frozen=True)
class Conclusion:
    """An answer that is no single step: an equation, or a choice."""

    field: AnyField
    always: bool = False  # Stated even where it is not asked for.


# A step stands for its worked line: symbols, then numbers, then the result.
Block: TypeAlias = Heading | Table | Step | Conclusion


@dataclass(frozen=True)
class Curve:
    name: Text
    style: Literal["observed", "fitted", "second", "forecast"]
    points: Mapping[int, Formula]


@dataclass(frozen=True)
class Chart:
    label: Labels
    curves: list[Curve] = field(default_factory=list)


@dataclass(frozen=True)
class Estimate:
    """The working's estimate of a value that the series was drawn from."""

    truth: str
    name: Text
    formula: Formula
    scale: int = 1  # The true value times this is in the estimate's units.
