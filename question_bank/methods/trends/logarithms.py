"""Exponential and logarithmic trends: a straight line through logarithms."""

from dataclasses import dataclass

from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Step, Sum
from question_bank.core.functions import Call, Function, Raised
from question_bank.core.layout import Table
from question_bank.core.text import Text
from question_bank.core.ways import Either, Regrouped
from question_bank.core.working import Working, replacing
from question_bank.methods.time import coding as codings
from question_bank.methods.time.time_axis import TimeAxis
from question_bank.methods.trends.line import add_other_codings

EXTRA = 2  # Logarithms, and whatever is summed from them, keep two more places.


@dataclass(frozen=True)
class Exponential:
    coefficients: list[Step]

    def at(self, w: Working, t: Column[Step]) -> Column[Formula]:
        start, growth = self.coefficients
        return t.map(lambda each: start * Raised(growth, each))


@dataclass(frozen=True)
class Logarithmic:
    coefficients: list[Step]
    logs: Column[Step]

    def at(self, w: Working, t: Column[Step]) -> Column[Formula]:
        known = self.logs.label is t.label
        logs = self.logs if known else _logs(w, "ln", t, "ln [t]")
        constant, slope = self.coefficients
        return logs.map(lambda log: constant + slope * log)


def _logs(w: Working, function: Function, of: Column[Formula], symbol: str) -> Column[Step]:
    return w.column(symbol, of.map(lambda cell: Call(function, cell)), extra_places=EXTRA)


def _total(table: Table, column: Column[Formula], exact: bool = False) -> Step:
    step = column.total_step(never_rounded=exact, extra_places=EXTRA)
    table.add(column, step)
    return step


def fit_exponential(w: Working, axis: TimeAxis, y: Column[Formula], table: Table) -> Exponential:
    """log ŷ = log c0 + t log c1."""
    n, logs = Given(len(y), "n"), _logs(w, "log", y, "log y")
    table.add(y)
    sum_t, sum_log = _total(table, axis.t, exact=True), _total(table, logs, exact=True)
    sum_t_log = _total(table, w.column("[t] log y", axis.t * logs, never_rounded=True), exact=True)
    sum_tt = _total(table, w.column("[t]^2", axis.t**2, never_rounded=True), exact=True)
    spread = n * sum_tt - sum_t**2
    once_each = Sum(list(axis.t.map(lambda t: n * t - sum_t) * logs)) / spread
    general = Regrouped((n * sum_t_log - sum_t * sum_log) / spread, once_each)
    centred = codings.is_centred(axis.coding)
    w.heading(Text("key.coefficients"))
    slope = w.step("log c_1", sum_t_log / sum_tt if centred else general, extra_places=EXTRA)
    mean = Step("", sum_log / n, extra_places=EXTRA)
    from_slope = Either((sum_log - slope * sum_t) / n, mean - slope * sum_t / n)
    level = w.step("log c_0", sum_log / n if centred else from_slope, extra_places=EXTRA)
    growth = Step("c_1", Call("antilog", slope), trivial_at=(1,))
    from_growth = [] if centred else [Call("antilog", (sum_log - Call("log", growth) * sum_t) / n)]
    c = [Step("c_0", Either(Call("antilog", level), followed=from_growth)), growth]
    w.blocks += c
    natural = replacing(logs, y.map(lambda cell: Call("ln", cell)))
    natural |= {c[0]: Call("exp", level), c[1]: Call("exp", slope)}
    recodings = len(w.alternatives)
    add_other_codings(w, axis, {slope: general, level: from_slope})
    for other in w.alternatives[recodings:]:
        w.alternative({**other.method.replaced, **natural}, other.note)
    w.alternative(natural)
    w.mistake("logarithm_kept", {c[0]: level, c[1]: slope})
    w.mistake("logarithm_kept", {**natural, c[0]: level, c[1]: slope})
    return Exponential(c)


def fit_logarithmic(w: Working, axis: TimeAxis, y: Column[Formula], table: Table) -> Logarithmic:
    n, logs = Given(len(y), "n"), _logs(w, "ln", axis.t, "ln [t]")
    sum_y = _total(table, y, exact=True)
    table.add(axis.t)
    sum_log = _total(table, logs)
    products = _total(table, w.column("y ln [t]", y * logs, extra_places=EXTRA))
    squares = _total(table, w.column("(ln [t])^2", logs**2, extra_places=EXTRA))
    w.heading(Text("key.coefficients"))
    formula = (n * products - sum_log * sum_y) / (n * squares - sum_log**2)
    slope = w.step("c_1", formula, trivial_at=(0,))
    by_means = Step("", sum_y / n) - slope * Step("", sum_log / n, extra_places=EXTRA)
    constant = w.step("c_0", Either((sum_y - slope * sum_log) / n, by_means))
    w.mistake("shortcut_uncentred", {constant: sum_y / n, slope: products / squares})
    return Logarithmic([constant, slope], logs)
