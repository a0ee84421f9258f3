"""A polynomial trend from its normal equations."""

import math
from collections.abc import Sequence
from fractions import Fraction

from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Step, Sum, Unknown
from question_bank.core.layout import Table
from question_bank.core.routes import Route, Rule
from question_bank.core.text import Text
from question_bank.core.ways import Either
from question_bank.core.working import Working
from question_bank.methods.time import coding as codings
from question_bank.methods.time.time_axis import TimeAxis
from question_bank.methods.trends.line import add_other_codings

# An equation: the factors of c0, c1, ..., and last the side without them.
Equation = list[Formula]


def fit_polynomial(
    w: Working, axis: TimeAxis, y: Column[Formula], degree: int, table: Table
) -> list[Step]:
    """The coefficients from c0 up. A cubic's get two more places."""
    extra = 2 if degree == 3 else 0
    of_t, of_y = _sums(w, axis, y, degree, table)
    rows = [[*of_t[k : k + degree + 1], of_y[k]] for k in range(degree + 1)]
    c = [Step(f"c_{k}", Given(0), extra_places=extra) for k in range(degree + 1)]
    c[-1].trivial_at = (0,)
    triangle = _eliminated(rows)
    general = {step: _solved(triangle[k], k, c) for k, step in enumerate(c)}
    centred = codings.is_centred(axis.coding)
    formulas = _centred(of_t, of_y, c) if centred else general
    for step, formula in formulas.items():
        step.formula = formula
    w.heading(Text("key.normal_equations"))
    for row in rows:
        w.state(_left_side(row), row[-1], leads_to=c)
    for row in () if centred else triangle[1:]:
        w.state(_left_side(row), row[-1], label=Text("key.eliminated"), leads_to=c)
    w.heading(Text("key.coefficients"))
    w.blocks += c[::-1]
    add_other_codings(w, axis, general)
    if len(y) % 2 == 0 and centred and axis.coding != "skip_zero":
        w.mistake("skipped_zero", axis.recoded("skip_zero"), [c[1]])
    if not centred:
        w.mistake("shortcut_uncentred", _centred(of_t, of_y, c))
    return c


def _sums(
    w: Working, axis: TimeAxis, y: Column[Formula], degree: int, table: Table
) -> tuple[list[Formula], list[Formula]]:
    """∑t^k up to twice the degree, and ∑t^k y up to the degree."""

    def total(column: Column[Formula], shown: bool = True) -> Step:
        step = column.total_step(never_rounded=True)
        if shown:
            table.add(column, step)
        return step

    def name(power: int) -> str:
        return f"[t]^{power}" if power > 1 else "[t]"

    centred = codings.is_centred(axis.coding)
    of_y: list[Formula] = [total(y)]
    of_t: list[Formula] = [Given(len(y), "n"), total(axis.t)]
    for k in range(2, 2 * degree + 1):
        column = w.column(name(k), axis.t**k, never_rounded=True)
        of_t.append(total(column, shown=k % 2 == 0 or not centred))
    for k in range(1, degree + 1):
        of_y.append(total(w.column(f"{name(k)} y", axis.t**k * y, never_rounded=True)))
    return of_t, of_y


def _centred(t: Sequence[Formula], y: Sequence[Formula], c: Sequence[Step]) -> dict[Step, Formula]:
    """Odd powers of t sum to 0, so the even and the odd coefficients part into two pairs."""

    def pair(low: int) -> dict[Step, Formula]:
        first, middle, last = t[2 * low], t[2 * low + 2], t[2 * low + 4]
        higher, spread = c[low + 2], first * last - middle**2
        from_first = (y[low] - higher * middle) / first
        from_second = (y[low + 2] - higher * last) / middle
        return {
            higher: (first * y[low + 2] - middle * y[low]) / spread,
            c[low]: Either(from_first, from_second),
        }

    return pair(0) | (pair(1) if len(c) == 4 else {c[1]: y[1] / t[2]})


def _eliminated(rows: Sequence[Equation]) -> list[Equation]:
    """Equation k is without c0 to c(k − 1). Rows stay in whole numbers, so nothing is rounded."""
    first, *rest = rows
    if not rest:
        return [first]
    pivot = len(first) - 1 - len(rows)
    return [first, *_eliminated([_combined(first, row, pivot) for row in rest])]


def _combined(first: Equation, row: Equation, pivot: int) -> Equation:
    cells = [first[pivot] * b - row[pivot] * a for a, b in zip(first, row, strict=True)]
    values = [_exactly(cell) for cell in cells]
    common = math.gcd(*(value.numerator for value in values)) or 1
    return [Step("", cell / common, never_rounded=True) for cell in cells]


def _solved(row: Equation, k: int, c: Sequence[Step]) -> Formula:
    rest = row[-1]
    for later in range(k + 1, len(c)):
        rest = rest - c[later] * row[later]
    return rest / row[k]


def _left_side(row: Equation) -> Formula:
    return Sum([cell * Unknown(f"c_{k}") for k, cell in enumerate(row[:-1]) if _exactly(cell)])


def _exactly(formula: Formula) -> Fraction:
    return Route(Rule()).value(formula)
