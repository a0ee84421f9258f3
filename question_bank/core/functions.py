"""Roots, logarithms and powers in formulas, to far more digits than any answer has."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from question_bank.core.formula import Calculator, Formula
from question_bank.core.interval import Interval

Function = Literal["sqrt", "ln", "log", "exp", "antilog"]
# Results keep fewer digits than are worked with, so that exp(ln 2) is 2 and never cut to 1.99.
WORKING, KEPT = Context(prec=44, Emax=200, Emin=-200), Context(prec=32)
FUNCTIONS: dict[str, Callable[[Decimal], Decimal]] = {
    "sqrt": WORKING.sqrt,
    "ln": WORKING.ln,
    "log": WORKING.log10,
    "exp": lambda value: KEPT.plus(WORKING.exp(value)),
    "antilog": lambda value: KEPT.plus(WORKING.power(10, value)),
}


@lru_cache(maxsize=4096)
def apply(function: Function, value: Fraction) -> Fraction:
    if value < 0 and function == "sqrt":
        raise ArithmeticError("a negative number has no square root")
    if value <= 0 and function in ("ln", "log"):
        raise ArithmeticError("only a positive number has a logarithm")
    return Fraction(FUNCTIONS[function](WORKING.divide(value.numerator, value.denominator)))


@dataclass(eq=False)
class Call(Formula):
    function: Function
    argument: Formula

    def evaluate(self, calculator: Calculator) -> Interval:
        values = self.argument.evaluate(calculator)
        if self.function == "sqrt" and values.low < 0 <= values.high:
            values = Interval(Fraction(0), values.high)
        return values.through(lambda value: apply(self.function, value))

    def operands(self) -> Sequence[Formula]:
        return (self.argument,)

    def can_be_endless(self) -> bool:
        return True


def sqrt(formula: Formula) -> Formula:
    return Call("sqrt", formula)


@dataclass(eq=False)
class Absolute(Formula):
    argument: Formula

    def evaluate(self, calculator: Calculator) -> Interval:
        return abs(self.argument.evaluate(calculator))

    def operands(self) -> Sequence[Formula]:
        return (self.argument,)


@dataclass(eq=False)
class Raised(Formula):
    """A positive base to a power that is itself worked out."""

    base: Formula
    power: Formula

    def evaluate(self, calculator: Calculator) -> Interval:
        logarithm = self.base.evaluate(calculator).through(lambda value: apply("ln", value))
        exponent = logarithm * self.power.evaluate(calculator)
        return exponent.through(lambda value: apply("exp", value))

    def operands(self) -> Sequence[Formula]:
        return (self.base, self.power)

    def can_be_endless(self) -> bool:
        return True
