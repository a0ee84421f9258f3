"""What a working shows, as neutral records: tables and worked lines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from question_bank.core.column import Column, Labels
from question_bank.core.formula import Formula, Step
from question_bank.core.text import Text
from question_bank.fields.base import AnyField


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
    caption: Text | None = None  # On the sheet, where a question has several tables alike.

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


@dataclass(frozen=True)
class Statement:
    """A line of the key with no result of its own: sides joined by equals signs."""

    sides: Sequence[Formula | str]
    label: Text | None = None
    # It is shown where one of these steps leads to an answer.
    leads_to: Sequence[Step] = ()


@dataclass(frozen=True)
class Remark:
    """A sentence of the key."""

    text: Text


# A step stands for its worked line: symbols, then numbers, then the result.
Block: TypeAlias = Heading | Table | Step | Statement | Remark | Conclusion


@dataclass(frozen=True)
class Estimate:
    """The working's estimate of a value that the series was drawn from."""

    truth: str
    name: Text
    formula: Formula
    scale: int = 1  # The true value times this is in the estimate's units.
