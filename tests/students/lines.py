"""Straight trends: least squares, its derivation, semi-averages and the line drawn by eye."""

from decimal import Decimal

from tests.students import fitting
from tests.students.fitting import Line, Table
from tests.students.pen import mean, to_places
from tests.students.sheet import Kind
from tests.students.timing import coded

TIME_ERRORS = ("other_coding", "skipped_zero", "wrong_period", "calendar_year")


def least_squares(pen, sheet):
    times = coded(pen, sheet)
    line = fitting.fit(Table(pen, times.t, pen.copy(sheet, "y")))
    pen.say("direction", "rising" if line.b > 0 else "falling" if line.b else "flat")
    _use(pen, line, times)


def _use(pen, line, times):
    pen.say("equation", "y = " + pen.sum_text({"intercept": "", "slope": "t"}))
    trend = fitting.trend_values(pen, line, times.t)
    for k, value in fitting.extended(pen, line, times, trend).items():
        pen.write(f"forecast.{k}", value)


def derivation(pen, sheet):
    s = Table(pen, coded(pen, sheet).t, pen.copy(sheet, "y"))
    _equation(pen, 1, s.n, s.sum_x, s.sum_y)
    _equation(pen, 2, s.sum_x, s.sum_xx, s.sum_xy)
    fitting.fit(s)


def _equation(pen, number, of_a, of_b, total):
    derivatives = {
        "factored": lambda: f"-2({total:f} {-of_a:+f}a {-of_b:+f}b)",
        "expanded": lambda: f"{2 * of_a:f}a {2 * of_b:+f}b {-2 * total:+f}",
    }
    equations = {
        "total on the right": lambda: f"{of_a:f}a {of_b:+f}b = {total:f}",
        "total on the left": lambda: f"{total:f} = {of_a:f}a {of_b:+f}b",
    }
    pen.say(f"derivative.{number}", pen.by("derivative", derivatives))
    pen.say(f"normal.{number}", pen.by("normal equation", equations))


def semi_averages(pen, sheet):
    times, y = coded(pen, sheet), pen.copy(sheet, "y")
    halves = _halves(pen, len(y), sheet.options["middle"])
    totals = [pen.total(f"sum_half.{k}", y[half]) for k, half in enumerate(halves, 1)]
    sizes = [len(y[half]) for half in halves]
    means = [total / size for total, size in zip(totals, sizes, strict=True)]
    y1, y2 = pen.column("mean", means, role=None)
    t1, t2 = (mean(times.t[half]) for half in halves)
    stride, gap = times.stride, t2 - t1
    methods = {
        "means": lambda: (y2 - y1) / gap,
        "totals": sizes[0] == sizes[1] and (lambda: (totals[1] - totals[0]) / sizes[0] / gap),
        "per period, halved": stride == 2 and (lambda: pen.note("step", 2 * (y2 - y1) / gap) / 2),
    }
    errors = {
        "wrong_distance: n": lambda: (y2 - y1) / (len(y) * stride),
        "wrong_distance: one short": lambda: (y2 - y1) / (gap - stride),
        "upside_down": lambda: gap / (y2 - y1),
        "sign": lambda: (y1 - y2) / gap,
    }
    b = pen.write("slope", pen.unless(pen.by("slope", methods), errors))
    errors = {"half_mean_as_intercept": lambda: y1, "intercept_added": lambda: y1 + b * t1}
    a = pen.write("intercept", pen.unless(_intercept(pen, b, (t1, y1), (t2, y2)), errors))
    points = {"from the first mean": (t1, y1), "from the second mean": (t2, y2)}
    _use(pen, fitting.perhaps_swapped(pen, Line(a, b, points)), times)


def _halves(pen, n, middle):
    if n % 2 and pen.errs("middle_kept"):
        middle = "share" if middle == "drop" else "drop"
    end = n // 2 + (n % 2 and middle != "drop")
    start = n // 2 + (n % 2 and middle != "share")
    return slice(end), slice(start, n)


def _intercept(pen, b, first, second):
    (t1, y1), (t2, y2) = first, second
    methods = {
        "first point": lambda: y1 - pen.note("rise", b * t1),
        "second point": lambda: y2 - pen.note("rise", b * t2),
        "midpoint": lambda: pen.note("middle", (y1 + y2) / 2) - pen.note("rise", b * (t1 + t2) / 2),
        "determinants": lambda: (y1 * t2 - y2 * t1) / (t2 - t1),
    }
    return pen.by("intercept", methods)


def freehand(pen, sheet):
    n = len(sheet.series["y"])
    drawn = _by_eye(pen, sheet.series["y"])
    spans = {"ends": (1, n), "inside": (2, n - 1), "from the axis": (0, n)}
    t1, t2 = spans[pen.way("points", *spans)]
    y1, y2 = pen.column("height", [to_places(drawn(t), 1) for t in (t1, t2)], role=None)
    pen.say("line", f"({t1}; {y1:.2f}) ({t2}; {y2:.2f})")
    b = pen.write("slope", (y2 - y1) / (t2 - t1))
    a = pen.write("intercept", _intercept(pen, b, (t1, y1), (t2, y2)))
    pen.say("equation", "y = " + pen.sum_text({"intercept": "", "slope": "t"}))
    line = Line(a, b, {"from the second point": (t2, y2)})
    for k in sheet.indices("forecast"):
        read = {"read from the grid": lambda t=n + k: to_places(drawn(t), 1)}
        pen.write(f"forecast.{k}", fitting.value_at(pen, "forecast", line, n + k, read))


def _by_eye(pen, y):
    """Each end misses the best line by up to a third of the points' own scatter."""
    n, dice = len(y), pen.dice("eye")
    a, b = fitting.exact_line(range(1, n + 1), y)
    scatter = mean([(value - a - b * t) ** 2 for t, value in enumerate(y, 1)]).sqrt()
    left, right = (scatter * dice.randint(-33, 33) / 100 for _ in range(2))
    return lambda t: a + b * t + left + (right - left) * (t - 1) / (n - 1)


def _diagonal(sheet):
    return {"height.1": Decimal(1), "height.2": Decimal(len(sheet.series["y"]))}


LINE_PARTS = ["intercept", "slope", "equation", "trend", "forecast"]
LEAST_SQUARES = Kind(
    least_squares,
    settings=[
        *({"coding": coding, "n": n} for coding in ("centred", "from_one") for n in (7, 8)),
        {"coding": "from_zero", "n": 9, "forecast": [1, 3]},
        {"coding": "halves", "n": 6},
        {"coding": "any", "n": 7},
        {"coding": "any", "n": 6},
        {"coding": "skip_zero", "n": 6},
        {"coding": "from_one", "n": 6, "ask": ["t", "sum_y", "sum_ty", "sum_tt", *LINE_PARTS]},
    ],
    first=("intercept", "slope"),
    errors=(
        *TIME_ERRORS,
        *("shortcut_uncentred", "swapped_coefficients", "sign", "decimal_point", "end_points"),
        *("intercept_added", "upside_down", "slope_over_n", "signs_dropped", "mean_as_intercept"),
    ),
)
DERIVATION = Kind(
    derivation,
    settings=[
        {"numbers": True},
        {"numbers": True, "coding": "from_zero", "n": 6},
        {"numbers": True, "coding": "centred", "n": 7},
    ],
    first=(),
)
SEMI_AVERAGES = Kind(
    semi_averages,
    settings=[
        {},
        {"n": 6, "coding": "centred"},
        {"n": 7, "middle": "drop"},
        {"n": 11, "middle": "share", "coding": "from_zero"},
        {"n": 7, "middle": "first", "forecast": [2]},
        {"n": 6, "ask": ["mean", *LINE_PARTS]},
    ],
    first=("mean",),
    errors=(
        *("other_coding", "wrong_period", "calendar_year", "wrong_distance", "middle_kept"),
        *("swapped_coefficients", "sign", "upside_down"),
        *("half_mean_as_intercept", "intercept_added"),
    ),
    lazy_scripts={"means 10 and 18": lambda _: {"mean.1": Decimal(10), "mean.2": Decimal(18)}},
)
FREEHAND = Kind(
    freehand,
    settings=[{}, {"n": 8, "ask": ["line", "intercept", "slope", "equation", "forecast"]}],
    first=("height",),
    lazy_scripts={"the line (1; 1) (9; 9)": _diagonal},
)
