"""Curved trends, and the parabola."""

from decimal import Decimal
from math import comb

from tests.students import fitting
from tests.students.fitting import Names, Table
from tests.students.pen import mean
from tests.students.sheet import Kind
from tests.students.timing import coded

POWER_TOTALS = ("sum_t", "sum_tt", "sum_t3", "sum_t4", "sum_t5", "sum_t6")
PRODUCT_TOTALS = ("sum_ty", "sum_t2y", "sum_t3y")
LOG_Y = Names(y="sum_log_y", xy="sum_t_log_y", intercept="log_start", slope="log_growth")
LN_T = Names("sum_ln_t", "sum_y", "sum_y_ln_t", "sum_ln_t2", "c.0", "c.1")


def curve(pen, sheet):
    times, y, shape = coded(pen, sheet), pen.copy(sheet, "y"), sheet.options["shape"]
    if shape in ("quadratic", "cubic"):
        at = _polynomial(pen, times.t, y, 2 if shape == "quadratic" else 3)
    else:
        at = (_exponential if shape == "exponential" else _logarithmic)(pen, times.t, y)
    last = None
    for i, t in enumerate(times.t, 1):
        last = t, pen.write(f"trend.{i}", at(t, last), role="cell")
    for k, t in times.ahead.items():
        pen.write(f"forecast.{k}", at(t, last))


def _power(t, k):
    return t**k if k else Decimal(1)


def _polynomial(pen, t, y, degree):
    extra = 2 * (degree == 3)

    def total(name, cells):
        return pen.total(name, pen.column(f"for_{name}", cells))

    powers, products = [Decimal(len(y)), pen.total("sum_t", t)], [pen.total("sum_y", y)]
    for k in range(2, 2 * degree + 1):
        powers.append(total(POWER_TOTALS[k - 1], [each**k for each in t]))
    for k in range(1, degree + 1):
        products.append(total(PRODUCT_TOTALS[k - 1], [u**k * v for u, v in zip(t, y, strict=True)]))

    def written(k, value):
        wrong = {"mean_as_intercept": k == 0 and (lambda: products[0] / len(y))}
        return pen.write(f"c.{k}", pen.unless(value, wrong), extra)

    if sum(t) and pen.way("origin", "as asked", "middle, then shifted") != "as asked":
        c = [written(k, value) for k, value in enumerate(_shifted(pen, t, y, degree, extra))]
    else:
        c = _Equations(pen, extra, written).solved(powers, products)
    suffixes = ("", "t", "t^2", "t^3")
    pen.say("equation", "y = " + pen.sum_text({f"c.{k}": suffixes[k] for k in range(degree + 1)}))
    return lambda t, _: _evaluated(pen, c, t)


def _shifted(pen, t, y, degree, extra):
    middle, orders = mean(t), range(degree + 1)
    powers = [sum(_power(each - middle, k) for each in t) for k in range(2 * degree + 1)]
    products = [sum(_power(u - middle, k) * v for u, v in zip(t, y, strict=True)) for k in orders]
    equations = _Equations(pen, extra, lambda _, value: pen.note("centred", value, extra))
    c = equations.solved(powers, products)
    return [sum(c[j] * comb(j, k) * _power(-middle, j - k) for j in orders[k:]) for k in orders]


class _Equations:
    """Normal equations. A row holds the coefficients of the unknowns, and then its total."""

    def __init__(self, pen, extra, written):
        self.pen, self.extra, self.written = pen, extra, written

    def solved(self, powers, products):
        orders, found = list(range(len(products))), {}
        # Where the odd powers sum to 0, even and odd coefficients have equations of their own.
        for unknowns in [orders] if any(powers[1::2]) else [orders[::2], orders[1::2]]:
            if self.pen.way("first eliminated", "constant", "highest power") != "constant":
                unknowns = unknowns[::-1]
            rows = [[*(powers[i + j] for j in unknowns), products[i]] for i in unknowns]
            found |= zip(unknowns, self._solved(rows, unknowns), strict=True)
        return [found[k] for k in orders]

    def _solved(self, rows, unknowns):
        if len(rows) == 1:
            return [self.written(unknowns[0], rows[0][1] / rows[0][0])]
        later = self._solved([self._reduced(rows[0], row) for row in rows[1:]], unknowns[1:])

        def from_row(row):
            known = sum(self._note(a * b) for a, b in zip(row[1:], later, strict=False))
            return (row[-1] - known) / row[0]

        methods = {
            "into the first equation": lambda: from_row(rows[0]),
            "into the last equation": lambda: from_row(rows[-1]),
            "into the first, divided through": self.pen.ways["first eliminated"] == "constant"
            and (lambda: from_row(self._divided(rows[0]))),
            "none: determinants": lambda: _first_unknown(rows),
        }
        return [self.written(unknowns[0], self.pen.by("substitution", methods)), *later]

    def _reduced(self, top, row):
        def less(first, second, times=1, by=1):
            return [self._note(b * times - a * by) for a, b in zip(first, second, strict=True)][1:]

        methods = {
            "cross-multiplying": lambda: _crossed(top, row),
            "dividing each equation": self.pen.ways["first eliminated"] == "constant"
            and (lambda: less(self._divided(top), self._divided(row))),
            # Nobody multiplies by 0.14 where the other equation can be multiplied by 7.
            "a multiple of the first": abs(row[0]) >= abs(top[0])
            and (lambda: less(top, row, by=self._note(row[0] / top[0]))),
        }
        return self.pen.by("elimination", methods)

    def _divided(self, row):
        return [self._note(value / row[0]) for value in row]

    def _note(self, value):
        return self.pen.note("equations", value, self.extra)


def _crossed(top, row):
    return [b * top[0] - a * row[0] for a, b in zip(top[1:], row[1:], strict=True)]


def _determinant(rows):
    if len(rows) == 1:
        return rows[0][0]
    minors = ([other[1:] for other in rows[:i] + rows[i + 1 :]] for i in range(len(rows)))
    return sum((-1) ** i * rows[i][0] * _determinant(minor) for i, minor in enumerate(minors))


def _first_unknown(rows):
    replaced = [[row[-1], *row[1:-1]] for row in rows]
    return _determinant(replaced) / _determinant([row[:-1] for row in rows])


def _evaluated(pen, c, t):
    def nested():
        value = c[-1]
        for each in c[-2::-1]:
            value = each + pen.note("nested", value * t)
        return value

    methods = {
        "at once": lambda: sum(each * _power(t, k) for k, each in enumerate(c)),
        "term by term": lambda: sum(pen.note("term", a * _power(t, k)) for k, a in enumerate(c)),
        "nested": nested,
    }
    return pen.by("polynomial", methods)


def _exponential(pen, t, y):
    natural = pen.way("logarithms", "common", "natural") == "natural"
    logs = pen.column("log", [value.ln() if natural else value.log10() for value in y], 2)
    line = fitting.fit(Table(pen, t, logs, LOG_Y, extra=2, y_extra=2))

    def antilog(value):
        return value.exp() if natural else 10**value

    kept = pen.errs("logarithm_kept")
    start = line.a if kept else antilog(line.a)
    start = pen.write("c.0", pen.unless(start, {"mean_as_intercept: of y": lambda: mean(y)}))
    growth = pen.write("c.1", line.b if kept else antilog(line.b))
    pen.say("equation", f"y = {pen.answers['c.0']} * ({pen.answers['c.1']})^t")

    def at(t, last):
        def from_logs():
            return antilog(pen.note("log trend", line.a + line.b * t, 2))

        def by_size():
            power = pen.note("power", _power(growth, abs(t)))
            return start / power if t < 0 else start * power

        def by_exponent():
            return start * pen.note("power", antilog(pen.note("exponent", line.b * t, 2)))

        methods = {
            "at once": lambda: start * _power(growth, t),
            "power written first": lambda: start * pen.note("power", _power(growth, t)),
            "dividing by the power before the origin": by_size,
            "from the logarithms": from_logs,
            "the power from its logarithm": by_exponent,
            "from the last value": lambda: (
                last[1] * _power(growth, t - last[0]) if last else start * _power(growth, t)
            ),
        }
        return from_logs() if kept else pen.by("exponential", methods)

    return at


def _logarithmic(pen, t, y):
    def ln(value):
        methods = {
            "natural": value.ln,
            "2.3026 times the common": lambda: (
                pen.note("ln 10", Decimal(10).ln(), 2) * pen.note("common", value.log10(), 2)
            ),
        }
        return pen.by("logarithms", methods)

    logs = pen.column("log", map(ln, t), 2)
    line = fitting.fit(Table(pen, logs, y, LN_T, extra=2))
    pen.say("equation", "y = " + pen.sum_text({"c.0": "", "c.1": " ln t"}))

    def at(time, _):
        log = logs[t.index(time)] if time in t else pen.note("log", ln(time), 2)
        return fitting.value_at(pen, "trend", line, log)

    return at


def parabola(pen, sheet):
    a, b, c = sheet.series["coefficients"]
    pen.column("value", [_evaluated(pen, [c, b, a], x) for x in sheet.series["x"]])
    pen.write("intercept", c)
    d = pen.write("discriminant", b * b - 4 * a * c)
    pen.say("root_count", "two" if d > 0 else "none" if d else "one")
    pen.say("turn", "minimum" if a > 0 else "maximum")
    roots = _roots(pen, a, b, c, d) if d >= 0 else []
    methods = {"-b/2a": lambda: -b / (2 * a), "between the roots": roots and (lambda: mean(roots))}
    x = pen.write("vertex.1", pen.by("vertex x", methods))
    methods = {
        "substitution": lambda: a * pen.note("square", x * x) + b * x + c,
        "c - b²/4a": lambda: c - pen.note("quotient", b * b / (4 * a)),
        "-D/4a": lambda: -d / (4 * a),
        "from the factors": roots and (lambda: a * (x - roots[0]) * (x - roots[1])),
    }
    pen.write("vertex.2", pen.by("vertex y", methods))


def _roots(pen, a, b, c, d):
    b = -b if pen.errs("sign") else b
    root, centre = pen.note("root of D", d.sqrt()), pen.note("centre", -b / (2 * a))
    first = (-b - root) / (2 * a)

    def around(distance):
        return [centre - pen.note("distance", distance), centre + pen.note("distance", distance)]

    methods = {
        "formula": lambda: [first, (-b + root) / (2 * a)],
        "two fractions": lambda: around(root / (2 * a)),
        "completing the square": lambda: around(pen.note("square", centre**2 - c / a).sqrt()),
        "reduced discriminant": lambda: [
            (-b / 2 + side * pen.note("root of D", (d / 4).sqrt())) / a for side in (-1, 1)
        ],
        "second from their sum": lambda: [first, pen.note("sum", -b / a) - pen.rounded(first)],
        "second from their product": first and (lambda: [first, c / a / pen.rounded(first)]),
    }
    descending = pen.way("order of roots", "ascending", "descending") == "descending"
    return pen.column("root", sorted(pen.by("roots", methods), reverse=descending), role=None)


CURVE = Kind(
    curve,
    settings=[
        {"shape": "quadratic", "n": 7},
        {"shape": "quadratic", "n": 8},
        {"shape": "quadratic", "n": 6, "coding": "from_one"},
        {"shape": "quadratic", "n": 7, "coding": "from_zero"},
        {"shape": "cubic", "n": 7},
        {"shape": "cubic", "n": 8},
        {"shape": "exponential", "n": 7},
        {"shape": "exponential", "n": 6},
        {"shape": "exponential", "n": 7, "coding": "from_one"},
        {"shape": "logarithmic", "n": 7},
        {"shape": "logarithmic", "n": 8},
    ],
    first=("c",),
    errors=("mean_as_intercept", "logarithm_kept", "wrong_period", "shortcut_uncentred"),
)
EVERY_PART = ["value", "intercept", "discriminant", "root_count", "root", "vertex", "turn"]
PARABOLA = Kind(
    parabola,
    settings=[{}, {"ask": EVERY_PART}, {"coefficients": [3, -7, 1]}, {"coefficients": [-7, 9, 4]}],
    first=("value", "intercept", "root"),
    errors=("sign",),
    lazy_ways={"vertex x": "between the roots"},
    guesses={"zeros": lambda sheet: dict.fromkeys(sheet.fields, "0")},
)
