"""Comparing models: measures of accuracy, and Theil's rule."""

from decimal import Decimal

from tests.students.fitting import exact_line
from tests.students.pen import mean, to_places
from tests.students.sheet import Kind


def _models(sheet):
    return range(1, sheet.options["models"] + 1)


def _smallest(values):
    return str(values.index(min(values)) + 1)


def _errors(pen, m, y, fitted):
    sign = -1 if pen.errs("reversed_errors") else 1
    errors = pen.column(f"error.{m}", [sign * (a - f) for a, f in zip(y, fitted, strict=True)])
    return errors, pen.column(f"square.{m}", [e * e for e in errors])


def accuracy(pen, sheet):
    y, by = pen.copy(sheet, "y"), sheet.options.get("by", "mse")
    measures = [_measures(pen, m, y, pen.copy(sheet, f"f{m}")) for m in _models(sheet)]
    pen.say("best", _smallest([abs(each[by]) for each in measures]))


def _measures(pen, m, y, fitted):
    errors, squares = _errors(pen, m, y, fitted)
    bases = fitted if pen.errs("over_forecast") else y
    shares = [_percent(pen, *pair) for pair in zip(errors, bases, strict=True)]
    shares = pen.column(f"percent.{m}", shares)
    size = (lambda value: value) if pen.errs("signed_errors") else abs
    totals = {
        "mae": pen.total(f"sum_abs_e.{m}", map(size, errors)),
        "mse": pen.total(f"sum_ee.{m}", squares),
        "mpe": pen.total(f"sum_p.{m}", shares),
        "mape": pen.total(f"sum_abs_p.{m}", map(size, shares)),
    }
    n = Decimal(len(y) - pen.errs("wrong_divisor"))
    means = {name: total / n for name, total in totals.items()}
    means["mse"] = pen.unless(means["mse"], {"not_divided": lambda: totals["mse"]})
    found = {name: pen.write(f"{name}.{m}", value) for name, value in means.items()}
    methods = {
        "root of MSE": lambda: found["mse"].sqrt(),
        "root of the total over root n": lambda: (
            pen.note("root", totals["mse"].sqrt()) / pen.note("root", n.sqrt())
        ),
    }
    rmse = pen.unless(pen.by("RMSE", methods), {"root_omitted": lambda: found["mse"]})
    return found | {"rmse": pen.write(f"rmse.{m}", rmse)}


def _percent(pen, error, actual):
    methods = {
        "100e/y": lambda: 100 * error / actual,
        "ratio first": lambda: 100 * pen.note("ratio", error / actual, 2),
        "1 less forecast over actual": lambda: (
            100 * (1 - pen.note("ratio", (actual - error) / actual, 2))
        ),
    }
    return pen.by("percentage", methods)


def theil(pen, sheet):
    y, options, grounds = pen.copy(sheet, "y"), sheet.options, []
    n, counts = Decimal(len(y)), _coefficients(sheet)
    sse = []
    for m in _models(sheet):
        fitted = _stated(sheet, m)
        fitted = pen.column(f"fit.{m}", fitted) if options["contest"] else pen.copy(sheet, f"f{m}")
        sse.append(pen.total(f"sse.{m}", _errors(pen, m, y, fitted)[1]))
    by_n = (options["sst_divisor"] == "n") != pen.errs("wrong_divisor: in the variance of y")
    divisor = n if by_n else n - 1
    sst, spread = _spread(pen, y, divisor)
    for m, (total, k) in enumerate(zip(sse, counts, strict=True), 1):
        freedom = n if pen.errs("wrong_divisor: SSE over n") else n - k
        variance = pen.write(f"variance.{m}", total / freedom)
        others = sheet.series.get(f"sse{m}", [])
        grounds.append(_over_samples(pen, m, variance, [total, *others], freedom))
        share = _adjusted(pen, (total, variance, freedom), (sst, spread, divisor))
        pen.write(f"adjusted_r2.{m}", share)
    pen.say("best", _smallest(grounds))


def _coefficients(sheet):
    usual = [2, 2] if sheet.options["contest"] else [m + 1 for m in _models(sheet)]
    return sheet.options.get("parameters", usual)


def _stated(sheet, m):
    """A model's values. In a contest the sheet prints its line, to two places."""
    if not sheet.options["contest"]:
        return sheet.series[f"f{m}"]
    y = sheet.series["y"]
    x = sheet.series["x"] if m == 1 else range(1, len(y) + 1)
    a, b = (to_places(value, 2) for value in exact_line(x, y))
    return [a + b * each for each in x]


def _spread(pen, y, divisor):
    """SST, and the variance of y."""
    n, total = len(y), pen.total("sum_y", y)
    squares = pen.total("sum_yy", pen.column("y_squared", [value**2 for value in y]))
    centre = pen.note("mean", total / n)
    methods = {
        "sums": lambda: squares - pen.note("correction", total**2 / n),
        "less n times the squared mean": lambda: squares - n * pen.note("mean²", centre**2),
        "column of deviations": lambda: sum(pen.note("squares", (v - centre) ** 2) for v in y),
        "mean square less squared mean": lambda: (
            n * (pen.note("mean square", squares / n) - pen.note("mean²", centre**2))
        ),
    }
    sst = pen.note("SST", pen.by("SST", methods))
    methods = {
        "SST over its divisor": lambda: sst / divisor,
        "standard deviation squared": lambda: pen.note("deviation", (sst / divisor).sqrt()) ** 2,
    }
    return sst, pen.note("V", pen.by("variance of y", methods))


def _over_samples(pen, m, variance, sse, freedom):
    if len(sse) == 1:
        return variance
    methods = {
        "mean of the variances": lambda: mean(
            [variance, *(pen.note("variances", each / freedom) for each in sse[1:])]
        ),
        "mean SSE first": lambda: pen.note("mean SSE", mean(sse)) / freedom,
    }
    return pen.write(f"mean_variance.{m}", pen.by("mean variance", methods))


def _adjusted(pen, residual, whole):
    (sse, variance, freedom), (sst, spread, divisor) = residual, whole
    r2 = pen.note("R²", 1 - sse / sst)
    methods = {
        "1 - S²/V": lambda: 1 - pen.note("share", variance / spread),
        "(V - S²)/V": lambda: (spread - variance) / spread,
        "from R²": lambda: 1 - (1 - r2) * pen.note("freedoms", divisor / freedom),
        "R² less a penalty": lambda: r2 - pen.note("penalty", (1 - r2) * (divisor / freedom - 1)),
    }
    return pen.by("adjusted R²", methods)


def _smaller_sse(sheet):
    def sse(m):
        return sum((a - f) ** 2 for a, f in zip(sheet.series["y"], _stated(sheet, m), strict=True))

    return {"best": _smallest([sse(m) for m in _models(sheet)])}


ALWAYS = {"always 1": lambda _: {"best": "1"}, "always 2": lambda _: {"best": "2"}}
ACCURACY = Kind(
    accuracy,
    settings=[{}, {"n": 6, "by": "mape"}, {"n": 7, "by": "mae"}],
    first=("mae", "mse", "mpe", "mape"),
    errors=(
        *("signed_errors", "reversed_errors", "wrong_divisor", "root_omitted"),
        *("not_divided", "over_forecast"),
    ),
    guesses=ALWAYS,
)
THEIL = Kind(
    theil,
    settings=[{}, {"sst_divisor": "n", "n": 8}, {"samples": 3}, {"contest": True}],
    first=("sse",),
    errors=("wrong_divisor",),
    lazy_scripts={"SSE of -5 and -8": lambda _: {"sse.1": Decimal(-5), "sse.2": Decimal(-8)}},
    guesses=ALWAYS | {"the smaller SSE": _smaller_sse},
)
