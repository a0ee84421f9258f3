"""Formulas over data and earlier steps. One tree is both evaluated and printed.

A symbol is written in a small notation: `[a]`, `[b]` and `[t]` are the intercept, the slope and
time in the exam's own letters and `[r]` its irregular component, `~y` has a bar, `_1` and `^2` are
a subscript and a power, and `⟨top/bottom⟩` is a fraction.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol, TypeAlias

from question_bank.core.blanks import Blank, Data
from question_bank.core.caching import cached_property
from question_bank.core.compiled import standard
from question_bank.core.interval import Interval
from question_bank.core.text import Text

Operand: TypeAlias = "Formula | Fraction | int"
OPERATIONS: dict[str, Callable[[Interval, Interval], Interval]] = {
    "+": Interval.__add__,
    "-": Interval.__sub__,
    "*": Interval.__mul__,
    "/": Interval.__truediv__,
}


class Calculator(Protocol):
    """Says what an earlier step is worth where a formula uses it."""

    follows_every_route: bool
    way: int  # Which way of an Either to follow where the ways part.
    data: Data

    def carried(self, step: Step) -> Interval: ...

    def without_mistake(self) -> Calculator: ...

    def was_handed_in(self, step: Step) -> bool: ...


@dataclass(slots=True)
class Inputs:
    """The steps that a formula takes directly."""

    usual: list[Step]
    other: list[Step]  # Those of the ways that the key does not take.
    ways: int  # The most ways that any Either in it has.

    @property
    def every(self) -> list[Step]:
        return self.usual + self.other


@dataclass(slots=True)
class Ancestry:
    """The steps that a step rests on, however far back. It is not among them itself."""

    takes: list[Step]  # Directly, by any way.
    usual: Set[Step]
    every: Set[Step]  # By any of the honest ways.
    ways: int


NO_ANCESTRY = Ancestry([], frozenset(), frozenset(), 1)


class Formula:
    def evaluate(self, calculator: Calculator) -> Interval:
        raise NotImplementedError

    def operands(self) -> Sequence[Formula]:
        return ()

    def inputs(self) -> Inputs:
        found = Inputs([], [], 1)
        self.add_inputs(found)
        return found

    def add_inputs(self, found: Inputs) -> None:
        for operand in self.operands():
            operand.add_inputs(found)

    def can_be_endless(self) -> bool:
        """Whether a calculator may hold more digits of it than anyone writes down."""
        return any(operand.can_be_endless() for operand in self.operands())

    def __add__(self, other: Operand) -> Formula:
        return Operation("+", self, formula_of(other))

    def __sub__(self, other: Operand) -> Formula:
        return Operation("-", self, formula_of(other))

    def __mul__(self, other: Operand) -> Formula:
        return Operation("*", self, formula_of(other))

    def __truediv__(self, other: Operand) -> Formula:
        return Operation("/", self, formula_of(other))

    def __pow__(self, power: int) -> Formula:
        return Power(self, power)


def formula_of(operand: Operand) -> Formula:
    return operand if isinstance(operand, Formula) else Given(operand)


class Given(Formula):
    """A number that nobody rounds: a datum, a count or a constant."""

    def __init__(self, value: Fraction | int, symbol: str = "") -> None:
        self.symbol = symbol
        self._interval = Interval.point(value)

    @property
    def value(self) -> Fraction:
        return standard(self._interval.low)

    def evaluate(self, calculator: Calculator) -> Interval:
        return self._interval

    def add_inputs(self, found: Inputs) -> None:
        pass


class Datum(Given):
    """A given that is left blank. It has no `value`: each route brings its own student's."""

    def __init__(self, blank: Blank, symbol: str) -> None:
        self.symbol, self.series, self.index = symbol, blank.series, blank.index

    def evaluate(self, calculator: Calculator) -> Interval:
        return calculator.data[self.series][self.index]


@dataclass(eq=False, repr=False)
class Step(Formula):
    """A result that is written down, and so may be rounded wherever it is used."""

    symbol: str
    formula: Formula
    label: Text | None = None
    extra_places: int = 0
    never_rounded: bool = False
    # Values that leave no work in later steps, when every cell of `column` has one of them.
    trivial_at: tuple[int, ...] = ()
    column: Sequence[Step] = ()

    def evaluate(self, calculator: Calculator) -> Interval:
        return calculator.carried(self)

    def add_inputs(self, found: Inputs) -> None:
        found.usual.append(self)

    def can_be_endless(self) -> bool:
        return self.endless

    @cached_property
    def endless(self) -> bool:
        return not self.never_rounded and self.formula.can_be_endless()

    @cached_property
    def ancestry(self) -> Ancestry:
        inputs = self.formula.inputs()
        takes, ways = inputs.every, inputs.ways
        if not takes and ways == 1:
            return NO_ANCESTRY
        every = set(takes)
        for step in takes:
            earlier = step.ancestry
            every |= earlier.every
            if earlier.ways > ways:
                ways = earlier.ways
        if ways == 1:
            return Ancestry(takes, every, every, ways)
        usual = set(inputs.usual).union(*[step.ancestry.usual for step in inputs.usual])
        return Ancestry(takes, usual, every, ways)

    @property
    def key_steps(self) -> frozenset[Step]:
        """This step and every step it rests on."""
        return frozenset((self, *self.ancestry.usual))

    @property
    def all_steps(self) -> frozenset[Step]:
        """The key_steps by any of the honest ways."""
        return frozenset((self, *self.ancestry.every))


@dataclass(eq=False)
class Operation(Formula):
    sign: str
    left: Formula
    right: Formula

    def evaluate(self, calculator: Calculator) -> Interval:
        left, right = self.left.evaluate(calculator), self.right.evaluate(calculator)
        return OPERATIONS[self.sign](left, right)

    def operands(self) -> Sequence[Formula]:
        return (self.left, self.right)

    def add_inputs(self, found: Inputs) -> None:
        self.left.add_inputs(found)
        self.right.add_inputs(found)

    def can_be_endless(self) -> bool:
        return self.sign == "/" or super().can_be_endless()


@dataclass(eq=False)
class Power(Formula):
    base: Formula
    power: int

    def evaluate(self, calculator: Calculator) -> Interval:
        return self.base.evaluate(calculator) ** self.power

    def operands(self) -> Sequence[Formula]:
        return (self.base,)


@dataclass(eq=False)
class Sum(Formula):
    terms: Sequence[Formula]
    symbol: str = ""

    def evaluate(self, calculator: Calculator) -> Interval:
        return Interval.total([term.evaluate(calculator) for term in self.terms])

    def operands(self) -> Sequence[Formula]:
        return self.terms


class Polynomial(Sum):
    """Terms from the lowest power up. The exam's letters decide the order they print in."""

    def __init__(self, coefficients: Sequence[Formula], time: Formula) -> None:
        terms = [coefficients[0], Operation("*", coefficients[1], time)]
        for power in range(2, len(coefficients)):
            terms.append(coefficients[power] * time**power)
        self.terms, self.symbol = terms, ""


@dataclass(eq=False)
class Unknown(Formula):
    """A letter in an equation that the key states. It has no value."""

    symbol: str
