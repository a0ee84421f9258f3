"""The working of a simple regression, from its sums to its tests and intervals."""

from collections.abc import Sequence
from fractions import Fraction

from question_bank.core.column import Column, given
from question_bank.core.formula import Formula, Given, Noted, Step
from question_bank.core.functions import Absolute, sqrt
from question_bank.core.interval import Interval
from question_bank.core.layout import Statement, Table
from question_bank.core.rounding import Written, decimal_text
from question_bank.core.text import Argument, Text
from question_bank.core.ways import Either
from question_bank.core.working import Working, replacing
from question_bank.fields.choices import ChoiceField
from question_bank.methods.comparison.critical_values import critical_f, critical_t, critical_z
from question_bank.methods.trends.line import Line, offer_coefficients
from question_bank.methods.trends.line_methods import (
    Totals,
    add_line_methods,
    sum_of_products,
    sum_of_squares,
)

DECISIONS = {name: Text(f"choice.{name}") for name in ("yes", "no")}
TOTALS = ("sum_x", "sum_y", "sum_xy", "sum_xx", "sum_yy")
ONE = Given(1)
NOT_NEGATIVE = (0, None)


class Inference:
    def __init__(self, w: Working, x: Column[Formula], y: Column[Formula], table: Table) -> None:
        self.w, self.x, self.y, self.n = w, x, y, Given(len(y), "n")
        self.freedom = len(y) - 2
        self._add_sums(table)
        self._add_line()
        self._add_fit()
        self._add_correlation_methods()

    def _add_sums(self, table: Table) -> None:
        w, x, y, n = self.w, self.x, self.y, self.n
        products = {"xy": x * y, "x^2": x**2, "y^2": y**2}
        columns = [x, y, *(w.column(*each, never_rounded=True) for each in products.items())]
        totals = [each.total_step(never_rounded=True) for each in columns]
        for column, total in zip(columns, totals, strict=True):
            table.add(column, total)
        w.offer_totals(**dict(zip(TOTALS, totals, strict=True)))
        sum_x, sum_y, sum_xy, sum_xx, self.sum_yy = totals
        self.sums = Totals(n, sum_x, sum_y, sum_xy, sum_xx)
        w.heading(Text("key.sums"))
        self.mean_x, self.mean_y = mean_x, mean_y = w.step("~x", sum_x / n), w.step("~y", sum_y / n)
        self.sxx = w.step("S_xx", sum_xx - Noted(sum_x**2 / n), bounds=NOT_NEGATIVE)
        self.sxy = w.step("S_xy", sum_xy - Noted(sum_x * sum_y / n))
        self.syy = w.step("S_yy", self.sum_yy - Noted(sum_y**2 / n), bounds=NOT_NEGATIVE)
        pairs = {self.sxx: (x, mean_x, x, mean_x), self.sxy: (x, mean_x, y, mean_y)}
        pairs[self.syy] = y, mean_y, y, mean_y
        raw = {self.sxx: sum_xx, self.sxy: sum_xy, self.syy: self.sum_yy}
        w.also(
            {s: raw[s] - n * Noted(pair[1] * pair[3], like="means") for s, pair in pairs.items()}
        )
        w.also({step: sum_of_products(*pair) for step, pair in pairs.items()})

    def _add_line(self) -> None:
        w, mean_x, mean_y, sums = self.w, self.mean_x, self.mean_y, self.sums
        w.heading(Text("key.regression"))
        slope = w.step("[b]", self.sxy / self.sxx, trivial_at=(0,))
        intercept = w.step("[a]", mean_y - Noted(slope * mean_x))
        self.line = line = Line(intercept, slope)
        offer_coefficients(w, line)
        self.fitted = w.column("ŷ", self.x.map(line.at))
        add_line_methods(w, intercept, slope, sums)
        line.add_swap(w)
        line.add_intercept_mistakes(w, mean_y, mean_x)
        w.mistake("shortcut_uncentred", {intercept: sums.y / sums.n, slope: sums.xy / sums.xx})
        w.mistake("upside_down", {slope: self.sxx / self.sxy}, [slope])
        turned = {slope: self.sxy / self.syy, intercept: mean_x - slope * mean_y}
        w.mistake("x_on_y", turned, [slope], runs_on=True)

    def _add_fit(self) -> None:
        w, sxx, sxy, syy, sums = self.w, self.sxx, self.sxy, self.syy, self.sums
        w.heading(Text("key.fit"))
        a, b = self.line.intercept, self.line.slope
        self.ssr = w.step("SSR", sxy**2 / sxx)
        ways = Either(syy - self.ssr, syy - Noted(b * sxy), positive=True)
        self.sse = w.step("SSE", ways, bounds=NOT_NEGATIVE, trivial_at=(0,))
        roots = Either(Noted(sqrt(sxx * syy)), Noted(Noted(sqrt(sxx)) * Noted(sqrt(syy))))
        self.r = r = w.step("r", sxy / roots, bounds=(-1, 1), trivial_at=(0, 1))
        ways = Either(self.ssr / syy, ONE - Noted(self.sse / syy), r**2)
        self.r2 = w.step("R^2", ways, bounds=(0, 1), trivial_at=(0, 1))
        self.variance = w.step("s^2", self.sse / Given(self.freedom, "n − 2"))
        self.s = w.step("s", sqrt(self.variance), trivial_at=(0,))
        w.offer("r", Text("ask.r"), r)
        w.offer("r2", Text("ask.r2"), self.r2, percent_base=1)
        w.offer("s", Text("ask.s"), self.s)
        w.also({self.ssr: b * sxy})
        w.also({self.ssr: Noted(b**2) * sxx})
        w.also({self.ssr: sum_of_products(self.fitted, self.mean_y, self.fitted, self.mean_y)})
        w.also({self.ssr: a * sums.y + b * sums.xy - sums.y**2 / sums.n})
        w.also({self.sse: sum_of_squares(self.y - self.fitted)})
        w.also({self.sse: self.sum_yy - a * sums.y - b * sums.xy})
        for divisor in (self.freedom + 2, self.freedom + 1):
            w.mistake("wrong_divisor", {self.variance: self.sse / divisor}, [self.s])
        w.mistake("root_omitted", {self.s: self.variance})
        w.mistake("root_omitted", {r: sxy**2 / (sxx * syy)})
        w.mistake("not_squared", {self.r2: r}, [self.r2])

    def _add_correlation_methods(self) -> None:
        """Books that start from r, the covariance and the standard deviations."""
        w, r, r2, sxx, sxy, syy = self.w, self.r, self.r2, self.sxx, self.sxy, self.syy
        for divisor in (self.n, self.n - 1):
            sd_x, sd_y = (
                Noted(sqrt(Noted(each / divisor, like="variance"))) for each in (sxx, syy)
            )
            w.also({r: Noted(sxy / divisor, like="variance") / (sd_x * sd_y)})
            w.also({self.line.slope: r * Noted(sd_y / sd_x)})
            w.also({r: Noted(sxy / sxx) * Noted(sd_x / sd_y)})
        both_slopes = Noted(sxy / sxx) * Noted(sxy / syy)
        w.also({r2: both_slopes})
        for square in (self.ssr / syy, ONE - Noted(self.sse / syy), both_slopes):
            w.also({r: self._signed_root(square)})
        for explained in (r2, Noted(r**2)):
            w.also({self.sse: (ONE - explained) * syy})

    def _signed_root(self, square: Formula) -> Formula:
        return sqrt(Noted(square)) * self.sxy / Absolute(self.sxy)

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
        share = Noted(Noted(ONE / self.n) + Noted(self.mean_x**2 / self.sxx))
        of_a = w.step("s_[a]", s * Noted(sqrt(share)))
        by_variance = sqrt(Noted(self.variance / self.sxx, extra_places=2))
        of_b = w.step("s_[b]", Either(s / Noted(sqrt(self.sxx)), by_variance))
        t_a, t_b = w.step("t_[a]", line.intercept / of_a), w.step("t_[b]", line.slope / of_b)
        fisher = w.step("F", Either(self.ssr, self.syy - self.sse) / self.variance)
        names = ("se_intercept", "se_slope", "t_intercept", "t_slope", "f")
        for name, step in zip(names, (of_a, of_b, t_a, t_b, fisher), strict=True):
            w.offer(name, Text(f"ask.{name}"), step)
        for variance in (self.variance, s**2):
            w.also({of_b: sqrt(Noted(variance / self.sxx))})
        w.also({of_a: sqrt(Noted(self.variance * share))})
        w.also({of_a: of_b * Noted(sqrt(Noted(self.sums.xx / self.n)))})
        self._add_test_methods(t_b, fisher)
        w.mistake("freedom_omitted", {fisher: self.ssr / self.sse}, [fisher])
        # Either test decides, and the student may have gone by the one that they handed in.
        margin = Either(Absolute(t_b) - t, fisher - f)
        w.blocks.append(Statement(["t_c", decimal_text(t, 3)], Text("key.critical"), [t_b]))
        w.conclude(
            Text("ask.significant"), ChoiceField("significant", DECISIONS, [margin], _decided)
        )

    def _add_test_methods(self, t: Step, fisher: Step) -> None:
        w, r, r2, freedom = self.w, self.r, self.r2, Given(self.freedom)
        left = Noted(ONE - Noted(r**2))

        def last(formula: Formula) -> Formula:
            return Noted(formula, like="last")

        w.also({t: last(r * last(sqrt(freedom))) / Noted(sqrt(left))})
        w.also({t: r * last(sqrt(last(freedom / left)))})
        w.also({t: r / Noted(sqrt(Noted(left / freedom)))})
        for by_r2 in (Noted(r2 / (ONE - r2)) * freedom, r2 / Noted((ONE - r2) / freedom)):
            w.also({fisher: by_r2})
            w.also({t: self._signed_root(by_r2)})
        w.also({fisher: Noted(self.ssr / self.sse) * freedom})
        w.also({fisher: t**2})
        w.also({fisher: self.ssr / Noted(self.s**2)})

    def add_predictions(self, confidence: Fraction, at: Sequence[Fraction]) -> Column[Step]:
        w = self.w
        x = given(at, "x", lambda j: Text("parabola.at", x=at[j - 1]))
        t = Noted(Given(critical_t(confidence, self.freedom), "t_c"))
        w.heading(Text("key.prediction"))
        predicted = w.column("ŷ", x.map(self.line.at), "few")
        distances = x.map(
            lambda at: Noted(ONE / self.n) + Noted((at - self.mean_x) ** 2 / self.sxx)
        )

        def margin(share: Formula, critical: Formula = t) -> Formula:
            root = Noted(sqrt(share))
            return Either(Noted(critical * self.s) * root, critical * Noted(self.s * root))

        shares = distances.map(lambda each: ONE + each)
        margins = w.column("E", shares.map(margin), "few")
        lower = w.column("L", predicted - margins, "few")
        upper = w.column("U", predicted + margins, "few")
        places = tuple(map(x.label, x.cells))
        w.offer("prediction", Text("ask.prediction", places=places), predicted)
        w.offer("lower", Text("ask.lower"), lower)
        w.offer("upper", Text("ask.upper"), upper)
        by_variance = shares.map(lambda share: t * Noted(sqrt(Noted(self.variance * share))))
        w.also(replacing(margins, by_variance))
        w.also(replacing(upper, predicted * 2 - lower))
        w.mistake("mean_interval", replacing(margins, distances.map(margin)))
        z = Given(critical_z(confidence))
        normal = replacing(margins, shares.map(lambda share: margin(share, Noted(z))))
        w.mistake("normal_for_t", normal, [lower] if self.freedom < 30 else [])
        return predicted


def _decided(grounds: Sequence[Interval]) -> list[str]:
    (margin,) = grounds
    return [
        name for name, reached in (("yes", margin.high > 0), ("no", margin.low <= 0)) if reached
    ]
