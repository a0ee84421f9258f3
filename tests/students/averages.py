"""Moving averages and exponential smoothing."""

from decimal import Decimal
from itertools import pairwise

from tests.students.sheet import Kind


def moving_average(pen, sheet):
    options = sheet.options
    weights = options.get("weights") or [1] * options.get("window", 3)
    averages(pen, pen.copy(sheet, "y"), [Decimal(weight) for weight in weights])


def averages(pen, y, weights):
    """Writes the totals and the centred averages, and returns these by position from 1."""
    is_weighted = len(set(weights)) > 1
    if is_weighted and pen.errs("unweighted"):
        weights = [Decimal(1)] * len(weights)
    size, divisor = len(weights), sum(weights)
    windows = [y[i : i + size] for i in range(len(y) - size + 1)]
    totals = [sum(_weighted(window, weights)) for window in windows]
    if size % 2 == 0:
        return _centred(pen, y, size, pen.column("uncentred", totals, first=size // 2))
    first = size if pen.errs("not_centred: at the window's end") else size // 2 + 1
    if is_weighted and pen.errs("wrong_divisor: the count"):
        divisor = size
    result = {}
    for i, total in enumerate(pen.column("total", totals, first=first, role="total")):
        value = _average(pen, y, i, weights, total / divisor, result.get(first + i - 1))
        result[first + i] = pen.write(f"average.{first + i}", value)
    return result


def _weighted(values, weights):
    return [value * weight for value, weight in zip(values, weights, strict=True)]


def _average(pen, y, start, weights, plain, last):
    size, divisor = len(weights), sum(weights)
    window = y[start : start + size]

    def from_last():
        return last + pen.note("change", (window[-1] - y[start - 1]) / size) if start else plain

    methods = {
        "total over the divisor": lambda: plain,
        "from the last average": len(set(weights)) == 1 and from_last,
        "each term divided first": lambda: sum(
            pen.note("term", term / divisor) for term in _weighted(window, weights)
        ),
        "weights as decimals": lambda: sum(
            _weighted(window, [pen.note("weight", weight / divisor, 2) for weight in weights])
        ),
    }
    return pen.by("average", methods)


def _centred(pen, y, size, uncentred):
    first, pairs, result = size // 2 + 1, list(pairwise(uncentred)), {}
    totals = pen.column("total", map(sum, pairs), first=first, role="total")
    for i, (pair, total) in enumerate(zip(pairs, totals, strict=True)):
        value = _centred_average(pen, y, i, size, pair, total, result.get(first + i - 1))
        result[first + i] = pen.write(f"average.{first + i}", value)
    return result


def _centred_average(pen, y, start, size, pair, total, last):
    plain, window = total / (2 * size), y[start : start + size + 1]
    terms = [window[0] / 2, *window[1:-1], window[-1] / 2]

    def from_last():
        change = sum(window[-2:]) - y[start - 1] - y[start]
        return last + pen.note("change", change / (2 * size)) if start else plain

    methods = {
        "centred total": lambda: plain,
        "mean of two averages": lambda: sum(pen.note("uncentred", t / size) for t in pair) / 2,
        "half weights at the ends": lambda: sum(terms) / size,
        "each term divided first": lambda: sum(pen.note("term", term / size) for term in terms),
        "from the last average": from_last,
    }
    errors = {
        "not_centred: one total": lambda: pair[0] / size,
        "wrong_divisor: the window": lambda: total / size,
    }
    return pen.unless(pen.by("centred average", methods), errors)


def smoothing(pen, sheet):
    y, alpha = pen.copy(sheet, "y"), Decimal(sheet.options["alpha"])
    if alpha != Decimal("0.5") and pen.errs("swapped_weights"):
        alpha = 1 - alpha
    n, lead = len(y), int(pen.errs("same_period"))
    level = _smoothed(pen, alpha, y[: 1 + lead], y[0])
    fitted = [pen.write("fitted.2", level)]
    for i in range(3, n + 1):
        level = _smoothed(pen, alpha, y[: i - 1 + lead], fitted[-1])
        fitted.append(pen.write(f"fitted.{i}", level, role="cell"))
    errors = pen.column("error", [a - f for a, f in zip(y[1:], fitted, strict=True)], first=2)
    total = pen.total("sum_ee", pen.column("square", [e * e for e in errors], first=2))
    wrong = {"wrong_divisor": lambda: total / n, "not_divided": lambda: total}
    pen.write("mse", pen.unless(total / (n - 1), wrong))
    forecast = fitted[-1] if lead else _smoothed(pen, alpha, y, fitted[-1])
    for k in sheet.indices("forecast"):
        pen.write(f"forecast.{k}", pen.unless(forecast, {"wrong_period": lambda: fitted[-1]}))


def _smoothed(pen, alpha, past, last):
    value, rest = past[-1], 1 - alpha

    def written_out():
        terms = [alpha * rest**age * each for age, each in enumerate(past[:0:-1])]
        return sum(pen.note("term", term) for term in [*terms, rest ** (len(past) - 1) * past[0]])

    methods = {
        "weighted mean": lambda: alpha * value + rest * last,
        "each product written": lambda: sum(
            pen.note("product", product) for product in (alpha * value, rest * last)
        ),
        "forecast plus a share of the error": lambda: last + pen.note("e", alpha * (value - last)),
        "value less a share of the error": lambda: value - pen.note("e", rest * (value - last)),
        "all past values, weighted": written_out,
    }
    return pen.by("smoothing", methods)


def _last_values(sheet):
    y = sheet.series["y"]
    fitted = {f"fitted.{i}": value for i, value in enumerate(y, 2)}
    return fitted | {f"forecast.{k}": y[-1] for k in sheet.indices("forecast")}


MOVING_AVERAGE = Kind(
    moving_average,
    settings=[
        {"window": 3},
        {"window": 7},
        {"window": 4},
        {"window": 6},
        {"weights": [1, 2, 1]},
        {"weights": [1, 2, 3, 2, 1]},
        {"window": 4, "ask": ["uncentred", "total", "average"]},
    ],
    first=("uncentred", "total"),
    errors=("not_centred", "unweighted", "wrong_divisor"),
)
SMOOTHING = Kind(
    smoothing,
    settings=[{}, {"alpha": 0.15, "n": 9}, {"alpha": 0.8, "n": 7, "forecast": [1, 2]}],
    first=("fitted",),
    errors=("swapped_weights", "same_period", "wrong_period", "wrong_divisor", "not_divided"),
    lazy_scripts={"each forecast is the last value": _last_values},
)
