"""Simple regression, with its tests and its prediction interval."""

from decimal import Decimal
from functools import cached_property

from tests.students import fitting
from tests.students.fitting import Names, Table
from tests.students.sheet import Kind

NAMES = Names(x="sum_x", xy="sum_xy", xx="sum_xx")
# The two-sided t and the F at 95%, by degrees of freedom, as tables print them.
CRITICAL = {5: ("2.571", "6.61"), 6: ("2.447", "5.99"), 8: ("2.306", "5.32")}


class Regression:
    """Each result is worked when it is first needed, since methods differ in their order."""

    def __init__(self, pen, sheet):
        self.pen, self.note = pen, pen.note
        self.table = table = Table(pen, pen.copy(sheet, "x"), pen.copy(sheet, "y"), NAMES)
        table.sum_yy = pen.total("sum_yy", pen.column("y_squared", [y * y for y in table.y]))
        self.n, self.freedom = table.n, table.n - 2
        self.critical_t, self.critical_f = map(Decimal, CRITICAL[int(self.freedom)])
        self.line = fitting.fit(table)
        self.sxx, self.sxy, self.syy = map(self._about_the_means, ("xx", "xy", "yy"))

    def _about_the_means(self, pair):
        table = self.table
        methods = {
            "sums": lambda: table.corrected(pair),
            "less n times the means": lambda: table.from_means(pair),
            "columns of deviations": lambda: table.from_deviations(pair),
            "n times the variance": lambda: self.n * table.moment(pair),
        }
        return self.pen.by("Sxx, Sxy, Syy", methods)

    def root(self, name, value):
        return self.note(f"root {name}", self.note(f"under {name}", value).sqrt())

    def _unless_taken(self, step, way, work):
        """A method that would go round in a circle after that way at that step is left out."""
        return self.pen.ways.get(step) != way and work

    def _share(self, name, value):
        value = self.pen.write(name, value)
        if abs(value) > 1 and not self.pen.plan.invent:
            raise ArithmeticError(f"{name} is beyond 1")
        return value

    def _fitted(self):
        return [self.note("fitted", self.line.a + self.line.b * x) for x in self.table.x]

    @cached_property
    def r(self):
        sxx, sxy, syy, n, b = self.sxx, self.sxy, self.syy, self.n, self.line.b

        def deviation(squares):
            return self.root("variance", squares / n)

        methods = {
            "one root": lambda: sxy / self.root("product", sxx * syy),
            "two roots": lambda: sxy / (self.root("S", sxx) * self.root("S", syy)),
            "covariance over deviations": lambda: (
                self.note("covariance", sxy / n) / (deviation(sxx) * deviation(syy))
            ),
            "from the slope": self._unless_taken(
                "slope", "r times sy over sx", lambda: b * deviation(sxx) / deviation(syy)
            ),
            "root of R²": lambda: self.r2.sqrt().copy_sign(b),
        }
        return self._share("r", self.pen.by("r", methods))

    @cached_property
    def r2(self):
        methods = {
            "SSR over SST": lambda: self.ssr / self.syy,
            "1 - SSE/SST": lambda: 1 - self.note("unexplained", self.sse / self.syy),
            "r squared": self._unless_taken("r", "root of R²", lambda: self.r**2),
            "product of both slopes": lambda: self.line.b * self.note("b'", self.sxy / self.syy),
        }
        value = self.pen.unless(self.pen.by("R²", methods), {"not_squared": lambda: self.r})
        return self._share("r2", value)

    @cached_property
    def ssr(self):
        table, a, b = self.table, self.line.a, self.line.b
        methods = {
            "Sxy²/Sxx": lambda: self.sxy**2 / self.sxx,
            "b Sxy": lambda: b * self.sxy,
            "b² Sxx": lambda: self.note("b²", b * b) * self.sxx,
            "column of fitted values": lambda: sum(
                self.note("squares", (value - table.mean_y) ** 2) for value in self._fitted()
            ),
            "a∑y + b∑xy - nȳ²": lambda: (
                a * table.sum_y + b * table.sum_xy - self.n * table.mean_y**2
            ),
        }
        return self.note("SSR", self.pen.by("SSR", methods))

    @cached_property
    def sse(self):
        table, a, b = self.table, self.line.a, self.line.b
        methods = {
            "SST - SSR": lambda: self.syy - self.ssr,
            "column of residuals": lambda: sum(
                self.note("squares", (y - fitted) ** 2)
                for y, fitted in zip(table.y, self._fitted(), strict=True)
            ),
            "∑y² - a∑y - b∑xy": lambda: table.sum_yy - a * table.sum_y - b * table.sum_xy,
            "(1 - R²) Syy": self._unless_taken(
                "R²", "1 - SSE/SST", lambda: (1 - self.r2) * self.syy
            ),
        }
        return self.note("SSE", self.pen.by("SSE", methods))

    @cached_property
    def variance(self):
        divisor = self.n if self.pen.errs("wrong_divisor") else self.freedom
        return self.note("s²", self.sse / divisor)

    @cached_property
    def s(self):
        variance = self.variance
        return self.pen.write("s", variance if self.pen.errs("root_omitted") else variance.sqrt())

    @cached_property
    def se_slope(self):
        methods = {
            "s over root Sxx": lambda: self.s / self.root("S", self.sxx),
            "root of s²/Sxx": lambda: self.note("variance of b", self.variance / self.sxx).sqrt(),
            "s over sx root n": lambda: (
                self.s / (self.root("variance", self.sxx / self.n) * self.root("n", self.n))
            ),
        }
        return self.pen.write("se_slope", self.pen.by("error of the slope", methods))

    @cached_property
    def se_intercept(self):
        mean_square = self.table.sum_xx / self.n
        methods = {
            "from the mean of x": lambda: self.s * self.root("share", self._leverage(0)),
            "from ∑x²": lambda: self.note("of a", self.variance * mean_square / self.sxx).sqrt(),
            "from that of the slope": lambda: self.se_slope * self.root("square", mean_square),
        }
        return self.pen.write("se_intercept", self.pen.by("error of the intercept", methods))

    def _leverage(self, x):
        distance = self.note("distance", (x - self.table.mean_x) ** 2)
        return self.note("1/n", 1 / self.n) + self.note("leverage", distance / self.sxx)

    @cached_property
    def t(self):
        b = self.line.b
        methods = {
            "b over its error": lambda: b / self.se_slope,
            "b root Sxx over s": lambda: b * self.root("S", self.sxx) / self.s,
            "from r": lambda: (
                self.r * self.root("freedom", self.freedom) / self.root("rest", 1 - self.r**2)
            ),
            "r over its error": lambda: self.r / self.root("r", (1 - self.r**2) / self.freedom),
            "root of F": lambda: self.f.sqrt().copy_sign(b),
        }
        return self.pen.write("t_slope", self.pen.by("t", methods))

    @cached_property
    def f(self):
        methods = {
            "MSR over MSE": lambda: self.ssr / self.variance,
            "SSR over s squared": lambda: self.ssr / self.note("s squared", self.s**2),
            "SSR/SSE times the freedom": lambda: (
                self.note("odds", self.ssr / self.sse) * self.freedom
            ),
            "t squared": self._unless_taken("t", "root of F", lambda: self.t**2),
            "from R² at once": lambda: self.r2 * self.freedom / (1 - self.r2),
            "from R² by steps": lambda: self.r2 / self.note("rest", (1 - self.r2) / self.freedom),
        }
        errors = {"freedom_omitted": lambda: self.ssr / self.sse}
        return self.pen.write("f", self.pen.unless(self.pen.by("F", methods), errors))

    def decide(self):
        methods = {
            "by t": lambda: abs(self.t) > self.critical_t,
            "by F": lambda: self.f > self.critical_f,
        }
        self.pen.say("significant", "yes" if self.pen.by("decision", methods) else "no")

    def predict(self, j, x):
        pen, own = self.pen, 0 if self.pen.errs("mean_interval") else 1
        value = pen.write(f"prediction.{j}", fitting.value_at(pen, "prediction", self.line, x))
        share, distance = own + self._leverage(x), x - self.table.mean_x
        methods = {
            "s times a root": lambda: self.s * self.root("share", share),
            "root of the variance": lambda: self.note("of y", self.variance * share).sqrt(),
            "from the slope's error": lambda: self.note(
                "of y", self.variance * (own + 1 / self.n) + (distance * self.se_slope) ** 2
            ).sqrt(),
        }
        error = self.note("error of prediction", pen.by("error of prediction", methods))
        t = Decimal("1.96") if pen.errs("normal_for_t") else self.note("t", self.critical_t)
        margin = self.note("margin", t * error)
        pen.write(f"lower.{j}", value - margin)
        pen.write(f"upper.{j}", value + margin)


def regression(pen, sheet):
    work = Regression(pen, sheet)
    for result in ("r", "r2", "s", "se_slope", "t", "f"):
        getattr(work, result)
    if "se_intercept" in sheet.fields:
        pen.write("t_intercept", work.line.a / work.se_intercept)
    work.decide()
    for j, x in enumerate(sheet.series["at"], 1):
        work.predict(j, x)


EVERY_PART = [
    *("intercept", "slope", "r", "r2", "s", "se_intercept", "se_slope", "t_intercept", "t_slope"),
    *("f", "significant", "prediction", "lower", "upper"),
]
REGRESSION = Kind(
    regression,
    settings=[{"n": 8}, {"n": 7}, {"n": 10, "ask": EVERY_PART}],
    first=("intercept", "slope", "r", "r2", "s", "se_slope"),
    errors=(
        *("x_on_y", "not_squared", "freedom_omitted", "normal_for_t", "mean_interval"),
        *("wrong_divisor", "root_omitted", "shortcut_uncentred", "swapped_coefficients"),
        *("intercept_added", "mean_as_intercept", "upside_down"),
    ),
    lazy_ways={"F": "t squared"},
    guesses={
        "always yes": lambda _: {"significant": "yes"},
        "always no": lambda _: {"significant": "no"},
    },
)
