"""The least-squares line through two columns, in the ways that books teach it."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

from tests.students.pen import mean


class Names(NamedTuple):
    x: str = "sum_t"
    y: str = "sum_y"
    xy: str = "sum_ty"
    xx: str = "sum_tt"
    intercept: str = "intercept"
    slope: str = "slope"


USUAL_NAMES = Names()


@dataclass(frozen=True)
class Line:
    a: Decimal
    b: Decimal
    # Points that the line is known to pass through, by the name of the method that uses them.
    points: dict[str, tuple[Decimal, Decimal]]


def exact_line(x, y):
    centre = mean(x)
    slope = sum((u - centre) * v for u, v in zip(x, y, strict=True))
    slope /= sum((u - centre) ** 2 for u in x)
    return mean(y) - slope * centre, slope


class Table:
    """`extra` places are kept in the table and along the way, and `y_extra` in ȳ, a and b."""

    def __init__(self, pen, x, y, names=USUAL_NAMES, extra=0, y_extra=0):
        self.pen, self.x, self.y, self.names = pen, x, y, names
        self.extra, self.y_extra, self.n = extra, y_extra, Decimal(len(y))
        factors = pen.unless(x, {"signs_dropped": min(x) < 0 and (lambda: list(map(abs, x)))})
        products = pen.column("product", [u * v for u, v in zip(factors, y, strict=True)], extra)
        squares = pen.column("square", [u * u for u in x], extra)
        self.sum_x, self.sum_y = pen.total(names.x, x, extra), pen.total(names.y, y, y_extra)
        self.sum_xy = pen.total(names.xy, products, extra)
        self.sum_xx = pen.total(names.xx, squares, extra)

    def note(self, name, value):
        return self.pen.note(name, value, self.extra)

    @cached_property
    def mean_x(self):
        return self.note("mean x", self.sum_x / self.n)

    @cached_property
    def mean_y(self):
        return self.pen.note("mean y", self.sum_y / self.n, self.y_extra)

    @cached_property
    def sum_yy(self):
        return sum(v * v for v in self.y)

    def corrected(self, pair):
        """Sxy, Sxx or Syy, as British books have them."""
        first, second = (getattr(self, f"sum_{letter}") for letter in pair)
        correction = self.note("correction", first * second / self.n)
        return self.note(f"S{pair}", getattr(self, f"sum_{pair}") - correction)

    def from_means(self, pair):
        first, second = (getattr(self, f"mean_{letter}") for letter in pair)
        return self.note(f"S{pair}", getattr(self, f"sum_{pair}") - self.n * first * second)

    def from_deviations(self, pair):
        first, second = (self._deviations(letter) for letter in pair)
        return sum(self.note("products", u * v) for u, v in zip(first, second, strict=True))

    def moment(self, pair):
        """A covariance or variance as French books have it: a mean less a product of means."""
        first, second = (getattr(self, f"mean_{letter}") for letter in pair)
        of_products = self.note("mean product", getattr(self, f"sum_{pair}") / self.n)
        return self.note(f"moment {pair}", of_products - self.note("means", first * second))

    def deviation(self, letter, divisor):
        variance = self.note("variance", self.corrected(letter * 2) / divisor)
        return self.note("standard deviation", variance.sqrt())

    def _deviations(self, letter):
        centre = getattr(self, f"mean_{letter}")
        return [self.note("deviations", value - centre) for value in getattr(self, letter)]

    @property
    def determinant(self):
        return self.n * self.sum_xx - self.sum_x**2

    def whole_slope(self):
        return (self.n * self.sum_xy - self.sum_x * self.sum_y) / self.determinant

    def whole_intercept(self):
        return (self.sum_y * self.sum_xx - self.sum_x * self.sum_xy) / self.determinant


def fit(table):
    """Writes the slope and the intercept."""
    pen, names, extra = table.pen, table.names, table.y_extra
    if table.sum_x and pen.way("first found", "slope", "intercept") == "intercept":
        a = pen.write(names.intercept, table.whole_intercept(), extra)
        b = pen.write(names.slope, _slope_after(table, a), extra)
    else:
        b = pen.write(names.slope, pen.unless(_slope(table), _wrong_slopes(table)), extra)
        a = pen.unless(_intercept(table, b), _wrong_intercepts(table, b))
        a = pen.write(names.intercept, a, extra)
    return perhaps_swapped(pen, Line(a, b, {"from the mean point": (table.mean_x, table.mean_y)}))


def perhaps_swapped(pen, line):
    if pen.errs("swapped_coefficients"):
        return Line(pen.write("intercept", line.b), pen.write("slope", line.a), line.points)
    return line


def _slope(s):
    steps = {later - earlier for earlier, later in pairwise(s.x)}
    is_even = len(s.x) % 2 == 0

    def ratio(of):
        return lambda: of("xy") / of("xx")

    def averaged(divisor):
        return ratio(lambda pair: s.note("covariance", s.from_deviations(pair) / divisor))

    methods = {
        "sums": s.whole_slope,
        "Sxy over Sxx": ratio(s.corrected),
        "covariance over variance": ratio(s.moment),
        "sums less n times the means": ratio(s.from_means),
        "columns of deviations": ratio(s.from_deviations),
        "covariance of deviations": averaged(s.n),
        "sample covariance": averaged(s.n - 1),
        # Only a regression has r in its working.
        "r times sy over sx": s.names.x == "sum_x" and (lambda: _slope_from_r(s)),
        "substitution": s.sum_x and (lambda: _eliminated(s, s.mean_y * s.sum_x)),
        "elimination by multiplying": s.sum_x and (lambda: _eliminated(s, s.mean_x * s.sum_y)),
        "elimination by dividing": s.sum_x and (lambda: _divided(s)),
        "per half period, doubled": is_even and steps == {1} and (lambda: _rescaled(s, 2)),
        "per period, halved": steps == {2} and (lambda: _rescaled(s, Decimal("0.5"))),
    }
    return s.pen.by("slope", methods)


def _slope_from_r(s):
    r = s.note("r", s.corrected("xy") / (s.corrected("xx") * s.corrected("yy")).sqrt())
    return r * s.deviation("y", s.n - 1) / s.deviation("x", s.n - 1)


def _eliminated(s, taken):
    left = s.sum_xy - s.note("multiplied", taken)
    return left / (s.sum_xx - s.note("multiplied", s.mean_x * s.sum_x))


def _divided(s):
    """Each normal equation is divided by its coefficient of a, and one is taken from the other."""
    left, right = (s.note("divided", total / s.sum_x) for total in (s.sum_xy, s.sum_xx))
    return (left - s.mean_y) / (right - s.mean_x)


def _rescaled(s, factor):
    return s.pen.note("other slope", s.whole_slope() / factor, s.y_extra) * factor


def _slope_after(s, a):
    methods = {
        "first normal equation": lambda: (s.sum_y - s.n * a) / s.sum_x,
        "second normal equation": lambda: (s.sum_xy - a * s.sum_x) / s.sum_xx,
    }
    return s.pen.by("slope from the intercept", methods)


def _intercept(s, b):
    if not s.sum_x:
        return s.sum_y / s.n
    methods = {
        "means": lambda: s.mean_y - s.pen.note("b times mean", b * s.mean_x, s.y_extra),
        "first normal equation": lambda: (s.sum_y - s.note("b times sum", b * s.sum_x)) / s.n,
        "second normal equation": lambda: (s.sum_xy - b * s.sum_xx) / s.sum_x,
        "determinants": s.whole_intercept,
    }
    return s.pen.by("intercept", methods)


def _wrong_slopes(s):
    return {
        "shortcut_uncentred": s.sum_x and (lambda: s.sum_xy / s.sum_xx),
        "end_points": lambda: (s.y[-1] - s.y[0]) / (s.x[-1] - s.x[0]),
        "upside_down": lambda: 1 / s.whole_slope(),
        "slope_over_n": not s.sum_x and (lambda: s.sum_xy / s.n),
        "x_on_y": lambda: s.corrected("xy") / s.corrected("yy"),
        "sign": lambda: -s.whole_slope(),
        "decimal_point": lambda: 10 * s.whole_slope(),
    }


def _wrong_intercepts(s, b):
    return {
        "shortcut_uncentred": s.sum_x and (lambda: s.mean_y),
        "mean_as_intercept": s.sum_x and (lambda: s.mean_y),
        "intercept_added": s.sum_x and (lambda: s.mean_y + b * s.mean_x),
        "x_on_y": lambda: s.mean_x - b * s.mean_y,
    }


def value_at(pen, step, line, x, others=None):
    def through(point):
        return lambda: point[1] + pen.note("rise", line.b * (x - point[0]))

    methods = {"equation": through((0, line.a))}
    methods |= {name: through(point) for name, point in line.points.items()}
    return pen.by(step, methods | (others or {}))


def trend_values(pen, line, t):
    values = []

    def added(i, first, slope):
        return lambda: values[-1] + slope * (t[i] - t[i - 1]) if i else first

    def changed(i):
        change = pen.note("change", pen.unrounded["slope"] * (t[1] - t[0]))
        return values[-1] + change if i else line.a + line.b * t[0]

    is_in_twos = {later - earlier for earlier, later in pairwise(t)} == {2}
    exact = pen.unrounded["intercept"] + pen.unrounded["slope"] * t[0]
    for i, each in enumerate(t):
        others = {
            "adding the slope": added(i, line.a + line.b * t[0], line.b),
            "first exact, then adding the slope": added(i, exact, pen.rounded(line.b)),
            "adding twice the slope in full": is_in_twos and partial(changed, i),
        }
        value = value_at(pen, "trend", line, each, others)
        values.append(pen.write(f"trend.{i + 1}", value, role="cell"))
    return values


def extended(pen, line, times, trend):
    """The trend in each period that is to be forecast."""

    def at(t):
        onward = {"from the last trend value": lambda: trend[-1] + line.b * (t - times.t[-1])}
        return value_at(pen, "forecast", line, t, onward)

    return {k: at(t) for k, t in times.ahead.items()}
