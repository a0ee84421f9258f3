"""The least-squares line through a column, as the textbooks work it."""

from collections.abc import Mapping
from dataclasses import dataclass

from question_bank.core.caching import cached_property
from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Polynomial, Step, Sum
from question_bank.core.layout import Conclusion, Estimate, Table
from question_bank.core.text import Text
from question_bank.core.ways import Regrouped, Unmistaken
from question_bank.core.working import Working
from question_bank.fields.numbers import EquationField
from question_bank.methods.time import coding as codings
from question_bank.methods.time.time_axis import TimeAxis


@dataclass(frozen=True)
class Line:
    intercept: Step
    slope: Step

    @cached_property
    def equation(self) -> EquationField:
        return EquationField("equation", [self.intercept, self.slope])

    def at(self, t: Formula) -> Formula:
        return Polynomial([self.intercept, self.slope], t)

    def add_estimates(self, w: Working, axis: TimeAxis) -> None:
        w.estimates.append(Estimate("level", Text("truth.level"), self.at(axis.t[1])))
        w.estimates.append(Estimate("slope", Text("truth.slope"), self.slope * axis.stride))

    def add_swap(self, w: Working) -> None:
        swapped = {self.intercept: Unmistaken(self.slope), self.slope: Unmistaken(self.intercept)}
        w.mistake("swapped_coefficients", swapped, swapped)


class Sums:
    """The table of t, ty and t² with its totals, and the formulas that use them."""

    def __init__(
        self, w: Working, axis: TimeAxis, y: Column[Formula], table: Table, exact: bool = False
    ) -> None:
        self.time, self.values = axis.t, y
        # Sums of a worked column are kept whole, so that the fit rounds each cell only once.
        self.of_worked_column = isinstance(y[1], Step)
        whole = exact or self.of_worked_column
        products = w.column(f"[t]{y.symbol}", axis.t * y, never_rounded=whole)
        squares = w.column("[t]^2", axis.t**2, never_rounded=True)
        self.n = Given(len(y), "n")
        self.y = y.total_step(never_rounded=whole)
        self.t = axis.t.total_step(never_rounded=True)
        self.ty = products.total_step(never_rounded=whole)
        self.tt = squares.total_step(never_rounded=True)
        table.add(y, self.y)
        table.add(axis.t, self.t)
        table.add(products, self.ty)
        table.add(squares, self.tt)
        self.mean_y = Step(f"~{y.symbol}", self.y / self.n)
        self.mean_t = Step("~[t]", self.t / self.n, never_rounded=True)

    def shortcut(self) -> tuple[Formula, Formula]:
        """The intercept and the slope where ∑t is 0."""
        return self.y / self.n, self.ty / self.tt

    def general_slope(self) -> Formula:
        spread = self.n * self.tt - self.t**2
        printed = (self.n * self.ty - self.t * self.y) / spread
        if not self.of_worked_column:
            return printed
        weighted = self.time.map(lambda t: self.n * t - self.t) * self.values
        return Regrouped(printed, Sum(list(weighted)) / spread)

    def general_intercept(self, slope: Step) -> Formula:
        return self.mean_y - slope * self.mean_t


def fit_line(w: Working, axis: TimeAxis, sums: Sums, own_times: bool = False) -> Line:
    """`own_times` says that the student hands in their t column."""
    if codings.is_centred(axis.coding):
        intercept, slope = sums.shortcut()
        line = Line(
            w.step("[a]", intercept, trivial_at=(0,)), w.step("[b]", slope, trivial_at=(0,))
        )
    else:
        b = w.step("[b]", sums.general_slope(), trivial_at=(0,))
        w.blocks += [sums.mean_t, sums.mean_y]
        line = Line(w.step("[a]", sums.general_intercept(b), trivial_at=(0,)), b)
    w.blocks.append(Conclusion(line.equation, always=True))
    general = {line.slope: sums.general_slope(), line.intercept: sums.general_intercept(line.slope)}
    add_other_codings(w, axis, general)
    if own_times and codings.is_centred(axis.coding):
        # Somebody whose own t column does not sum to 0 is right to leave the shortcut.
        w.alternative(general)
    _add_mistakes(w, axis, sums, line)
    line.add_estimates(w, axis)
    return line


def offer_coefficients(w: Working, line: Line) -> None:
    """Ask for the intercept and the slope in the order they are found."""
    parts = [("intercept", line.intercept), ("slope", line.slope)]
    for name, step in parts[::-1] if line.slope in line.intercept.key_steps else parts:
        w.offer(name, Text(f"ask.{name}"), step)


def add_other_codings(w: Working, axis: TimeAxis, general: Mapping[Step, Formula]) -> None:
    """`general` holds the formulas that do not count on ∑t being 0."""
    n = axis.timeline.length
    for coding in codings.other_codings(axis.coding, n):
        replaced = {**axis.recoded(coding), **general}
        if axis.coding == "any":
            w.alternative(replaced, codings.description(coding, n))
        else:
            w.mistake("other_coding", replaced)


def _add_mistakes(w: Working, axis: TimeAxis, sums: Sums, line: Line) -> None:
    intercept, slope = sums.shortcut()
    shortcut = {line.intercept: intercept, line.slope: slope}
    if axis.timeline.length % 2 == 0 and axis.coding != "skip_zero":
        centred = codings.is_centred(axis.coding)
        replaced = axis.recoded("skip_zero") | ({} if centred else shortcut)
        w.mistake("skipped_zero", replaced, [line.slope] if centred else [])
    if not codings.is_centred(axis.coding):
        w.mistake("shortcut_uncentred", shortcut, shortcut)
    elif axis.coding == "any":
        for coding in ("from_one", "from_zero"):
            w.mistake("shortcut_uncentred", axis.recoded(coding) | shortcut)
    line.add_swap(w)
