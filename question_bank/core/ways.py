"""Formulas that evaluate differently from how they print: other ways, margins and regroupings."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from question_bank.core.formula import Calculator, Formula, Inputs, Step
from question_bank.core.interval import Interval


class Either(Formula):
    """Honest ways to one result. The key takes the first; the window covers them all.

    A way in `followed` magnifies the rounding of an earlier answer so much that it would
    let wrong answers in. It counts only from that answer as the student handed it in.
    A `positive` result leaves out a way whose rounding can take it to zero, where no one goes on.
    """

    def __init__(
        self,
        usual: Formula,
        *others: Formula,
        followed: Sequence[Formula] = (),
        positive: bool = False,
    ) -> None:
        self.usual, self.others, self.followed, self.positive = usual, others, followed, positive
        self.branches = (usual, *others, *followed)

    def evaluate(self, calculator: Calculator) -> Interval:
        if not calculator.follows_every_route:
            return self.usual.evaluate(calculator)
        ways = self.branches
        taken = ways[calculator.way if calculator.way < len(ways) else 0]
        if taken in self.followed and not self._is_followed(taken, calculator):
            taken = self.usual
        values = taken.evaluate(calculator)
        for way in (self.usual, *self.others):
            # Ways part after a slip that only one carries; the gap between is nobody's answer.
            other = values if way is taken else _if_possible(way, calculator)
            if other and values.overlap(other) and not (self.positive and other.low <= 0):
                values = values.hull(other)
        return values

    def _is_followed(self, way: Formula, calculator: Calculator) -> bool:
        usual = set(self.usual.inputs().usual)
        return any(
            calculator.was_handed_in(step) for step in way.inputs().usual if step not in usual
        )

    def operands(self) -> Sequence[Formula]:
        return (self.usual,)

    def add_inputs(self, found: Inputs) -> None:
        self.usual.add_inputs(found)
        for other in (way.inputs() for way in self.branches[1:]):
            found.other += other.every
            found.ways = max(found.ways, other.ways, len(self.branches))


def _if_possible(formula: Formula, calculator: Calculator) -> Interval | None:
    try:
        return formula.evaluate(calculator)
    except ArithmeticError:
        return None


@dataclass(eq=False)
class Roughly(Formula):
    """A value that may be read off a graph, to within a margin."""

    formula: Formula
    margin: Fraction

    def evaluate(self, calculator: Calculator) -> Interval:
        values = self.formula.evaluate(calculator)
        return values.widened(self.margin) if calculator.follows_every_route else values

    def operands(self) -> Sequence[Formula]:
        return (self.formula,)


@dataclass(eq=False)
class Regrouped(Formula):
    """A formula that repeats its inputs, with an equal one that takes each of them once.

    A column is written down once and then summed twice. Bounding the two sums apart would
    let one cell be high in the first and low in the second, and widen the window for nobody.
    """

    printed: Formula
    once_each: Formula

    def evaluate(self, calculator: Calculator) -> Interval:
        formula = self.once_each if calculator.follows_every_route else self.printed
        return formula.evaluate(calculator)

    def operands(self) -> Sequence[Formula]:
        return (self.printed,)


@dataclass(eq=False)
class Unmistaken(Formula):
    """Inside a mistake: a step as it would have been without that mistake."""

    step: Step

    def evaluate(self, calculator: Calculator) -> Interval:
        return calculator.without_mistake().carried(self.step)
