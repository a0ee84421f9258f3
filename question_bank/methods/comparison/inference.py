"""The working of a simple regression, from its sums to its tests and intervals."""

from collections.abc import Sequence
from fractions import Fraction

from question_bank.core.column import Column, given
from question_bank.core.formula import Formula, Given, Step, Sum
from question_bank.core.functions import Absolute, sqrt
from question_bank.core.interval import Interval
from question_bank.core.layout import Statement, Table
from question_bank.core.rounding import Written, decimal_text
from question_bank.core.text import Argument, Text
from question_bank.core.ways import Either
from question_bank.core.working import Working, replacing
from question_bank.fields.choices import ChoiceField
from question_bank.methods.comparison.critical_values import critical_f, critical_t
from question_bank.methods.trends.line import Line, offer_coefficients

DECISIONS = {name: Text(f"choice.{name}") for name in ("yes", "no")}
ONE = Given(1)


def squares_about(column: Column[Formula], mean: Formula) -> Formula:
    """∑(y − ȳ)² by a column of deviations, each square written down."""
    return Sum([Step("", (cell - mean) ** 2) for cell in column])


class Inference:
    def __init__(self, w: Working, x: Column[Formula], y: Column[Formula], table: Table) -> None:
        self.w, self.x, self.y, self.n = w, x, y, Given(len(y), "n")
        self.freedom = len(y) - 2
        self._add_sums(table)
        self._add_line()
        self._add_fit()

    def _add_sums(self, table: Table) -> None:
        w, x, y, n = self.w, self.x, self.y, self.n
        products = {"xy": x * y, "x^2": x**2, "y^2": y**2}
        columns = [x, y, *(w.column(*each, never_rounded=True) for each in products.items())]
        totals = [each.total_step(never_rounded=True) for each in columns]
        for column, total in zip(columns, totals, strict=True):
            table.add(column, total)
        sum_x, sum_y, sum_xy, self.sum_xx, sum_yy = totals
        w.heading(Text("key.sums"))
        self.mean_x, self.mean_y = w.step("~x", sum_x / n), w.step("~y", sum_y / n)
        self.sxx = w.step("S_xx", self.sum_xx - sum_x**2 / n)
        self.sxy = w.step("S_xy", sum_xy - sum_x * sum_y / n)
        self.syy = w.step("S_yy", sum_yy - sum_y**2 / n)
        # Rounded means can spoil these sums, so that way is a method of its own.
        mean_x, mean_y = self.mean_x, self.mean_y
        from_means = {self.sxx: self.sum_xx - n * mean_x**2, self.syy: sum_yy - n * mean_y**2}
        w.alternative(from_means | {self.sxy: sum_xy - n * mean_x * mean_y})
        self.raw = sum_yy, sum_y, sum_xy
        self.shortcut = sum_y / n, sum_xy / self.sum_xx

    def _add_line(self) -> None:
        w = self.w
        w.heading(Text("key.regression"))
        slope = w.step("[b]", self.sxy / self.sxx, trivial_at=(0,))
        self.line = line = Line(w.step("[a]", self.mean_y - slope * self.mean_x), slope)
        offer_coefficients(w, line)
        self.fitted = w.column("ŷ", self.x.map(line.at))
        line.add_swap(w)
        w.mistake(
            "shortcut_uncentred", dict(zip((line.intercept, slope), self.shortcut, strict=True))
        )

    def _add_fit(self) -> None:
        w, sxx, sxy, syy = self.w, self.sxx, self.sxy, self.syy
        w.heading(Text("key.fit"))
        errors = w.column("", self.y - self.fitted)
        a, b, (sum_yy, sum_y, sum_xy) = self.line.intercept, self.line.slope, self.raw
        self.ssr = w.step("SSR", Either(sxy**2 / sxx, followed=[b * sxy, b**2 * sxx]))
        residuals = w.column("", errors**2).total()
        ways = syy - self.ssr, Step("", syy - b * sxy), residuals
        from_line = sum_yy - a * sum_y - b * sum_xy
        self.sse = w.step(
            "SSE", Either(*ways, followed=[from_line], positive=True), trivial_at=(0,)
        )
        roots = Step("", sqrt(sxx)) * Step("", sqrt(syy))
        self.r = r = w.step("r", Either(sxy / sqrt(sxx * syy), sxy / roots), trivial_at=(0, 1))
        self.r2 = w.step(
            "R^2", Either(self.ssr / syy, ONE - self.sse / syy, r**2), trivial_at=(0, 1)
        )
        self.variance = w.step("s^2", self.sse / Given(self.freedom, "n − 2"))
        self.s = w.step("s", sqrt(self.variance), trivial_at=(0,))
        w.offer("r", Text("ask.r"), r)
        w.offer("r2", Text("ask.r2"), self.r2, percent_base=1)
        w.offer("s", Text("ask.s"), self.s)
        for divisor in (self.freedom + 2, self.freedom + 1):
            w.mistake("wrong_divisor", {self.variance: self.sse / divisor}, [self.s])
        w.mistake("root_omitted", {self.s: self.variance})

    def add_tests(self, confidence: Fraction, asked: Sequence[str]) -> None:
        w, line, s = self.w, self.line, self.s
        t, f = critical_t(confidence, self.freedom), critical_f(confidence, self.freedom)
        if not {"significant", "lower", "upper"}.isdisjoint(asked):
            values: dict[str, Argument] = {
                "t": Written(t, 3),
                "f": Written(f, 2),
                "freedom": self.freedom,
            }
            w.instructions.append(Text("regression.critical", level=100 * confidence, **values))
        w.heading(Text("key.tests"))
        by_root, by_square = s / Step("", sqrt(self.sxx)), self.variance / self.sxx
        ways = s / sqrt(self.sxx), by_root, sqrt(Step("", by_square, extra_places=2))
        of_b = Step("s_[b]", Either(*ways))
        share = ONE / self.n + self.mean_x**2 / self.sxx
        by_share, by_slope = s * Step("", sqrt(Step("", share))), of_b * sqrt(self.sum_xx / self.n)
        of_a = w.step("s_[a]", Either(s * sqrt(share), by_share, followed=[by_slope]))
        w.blocks.append(of_b)
        by_r = self.r * sqrt(Given(self.freedom)) / sqrt(ONE - self.r**2)
        t_a = w.step("t_[a]", line.intercept / of_a)
        t_b = w.step("t_[b]", Either(line.slope / of_b, followed=[by_r]))
        by_r2 = self.r2 * self.freedom / (ONE - self.r2)
        fisher = w.step(
            "F", Either(self.ssr / self.variance, followed=[t_b**2, by_r2, self.ssr / s**2])
        )
        names = ("se_intercept", "se_slope", "t_intercept", "t_slope", "f")
        for name, step in zip(names, (of_a, of_b, t_a, t_b, fisher), strict=True):
            w.offer(name, Text(f"ask.{name}"), step)
        # Either test decides, and the student may have gone by the one that they handed in.
        margin = Either(Absolute(t_b) - t, followed=[fisher - f])
        w.blocks.append(Statement(["t_c", decimal_text(t, 3)], Text("key.critical"), [t_b]))
        w.conclude(
            Text("ask.significant"), ChoiceField("significant", DECISIONS, [margin], _decided)
        )

    def add_predictions(self, confidence: Fraction, at: Sequence[Fraction]) -> Column[Step]:
        w = self.w
        x = given(at, "x", lambda j: Text("parabola.at", x=at[j - 1]))
        printed = Given(critical_t(confidence, self.freedom), "t_c")
        t = Either(printed, Step("", printed))
        w.heading(Text("key.prediction"))
        predicted = w.column("ŷ", x.map(self.line.at), "few")

        def margin(share: Formula) -> Formula:
            root = Step("", sqrt(Step("", share)))
            return Either(t * self.s * sqrt(share), t * Step("", self.s * root))

        distances = x.map(lambda each: ONE / self.n + (each - self.mean_x) ** 2 / self.sxx)
        margins = w.column("E", distances.map(lambda each: margin(ONE + each)), "few")
        lower = w.column("L", predicted - margins, "few")
        mirrored = predicted * 2 - lower
        ways = (predicted + margins).combine(
            mirrored, lambda usual, other: Either(usual, followed=[other])
        )
        places = tuple(map(x.label, x.cells))
        w.offer("prediction", Text("ask.prediction", places=places), predicted)
        w.offer("lower", Text("ask.lower"), lower)
        w.offer("upper", Text("ask.upper"), w.column("U", ways, "few"))
        w.mistake("mean_interval", replacing(margins, distances.map(margin)))
        return predicted


def _decided(grounds: Sequence[Interval]) -> list[str]:
    (margin,) = grounds
    return [
        name for name, reached in (("yes", margin.high > 0), ("no", margin.low <= 0)) if reached
    ]
