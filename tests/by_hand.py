"""Students who work by hand, in `decimal` arithmetic. Nothing here comes from the product."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal, getcontext
from itertools import pairwise

getcontext().prec = 50
NOISE_FREE = Decimal("1e-35")


def to_places(value, places, mode=ROUND_HALF_UP):
    # 1/3 × 3 is 1 to a student, and must not be cut to 0.99 here.
    return value.quantize(NOISE_FREE).quantize(Decimal(1).scaleb(-places), mode)


def decimals(values):
    return [Decimal(value.numerator) / value.denominator for value in values]


class Student:
    """Each use of a result is exact, rounded or cut, at two places or more, as the dice fall."""

    def __init__(self, random):
        self.random = random
        habits = [None, (2, ROUND_HALF_UP), (2, ROUND_DOWN), (3, ROUND_HALF_UP), (4, ROUND_DOWN)]
        self.habits = random.sample(habits, random.randint(1, 3))

    def use(self, value, extra=0):
        habit = self.random.choice(self.habits)
        return value if habit is None else to_places(value, habit[0] + extra, habit[1])

    def hand_in(self, results, extra=lambda name: 0):
        def written(name, value):
            places, mode = self.random.choice(self.habits) or (2, ROUND_HALF_UP)
            return f"{to_places(value, places + extra(name), mode):f}"

        return {name: written(name, value) for name, value in results.items()}


def times(coding, n, count):
    """The first `count` values of t, for a series of n."""
    if coding in ("from_one", "from_zero"):
        return [Decimal(i + (coding == "from_one")) for i in range(count)]
    if coding == "skip_zero" and n % 2 == 0:
        return [Decimal(t) for t in range(-n // 2, count) if t][:count]
    step = 2 if coding == "centred" and n % 2 == 0 else 1
    return [(i - Decimal(n - 1) / 2) * step for i in range(count)]


def numbered(name, values, first=1):
    return {f"{name}.{i}": value for i, value in enumerate(values, first)}


def fit(student, y, t, slope=None):
    """The intercept and the slope; with `slope`, the intercept that follows from it."""
    n, sum_t = len(y), sum(t[: len(y)])
    sum_ty = sum(a * b for a, b in zip(t, y, strict=False))
    sum_tt = sum(a * a for a in t[:n])
    if slope is None:
        slope = (n * sum_ty - sum_t * sum(y)) / (n * sum_tt - sum_t**2)
    mean = sum(y) / n
    return (student.use(mean) - student.use(slope) * sum_t / n if sum_t else mean), slope


def least_squares(student, y, coding, ahead, slope=None):
    t = times(coding, len(y), len(y) + max(ahead))
    a, b = fit(student, y, t, slope)
    line = [student.use(a) + student.use(b) * each for each in t]
    forecasts = {f"forecast.{k}": line[len(y) + k - 1] for k in ahead}
    return {"intercept": a, "slope": b, **numbered("trend", line[: len(y)]), **forecasts}


def centred_averages(student, y, window):
    """By position from 0. Half of the students average first and centre afterwards."""
    totals = [sum(y[i : i + window]) for i in range(len(y) - window + 1)]
    if window % 2:
        return {i + window // 2: total / window for i, total in enumerate(totals)}
    pairs = list(pairwise(totals))
    if student.random.random() < 0.5:
        averages = [(first + second) / (2 * window) for first, second in pairs]
    else:
        averages = [(student.use(a / window) + student.use(b / window)) / 2 for a, b in pairs]
    return dict(enumerate(averages, window // 2))


def seasonal(student, y, options, slope=None):
    use, n, period, base = student.use, len(y), options["period"], options["base"]
    additive = options["model"] == "additive"

    def strip(value, part):
        return value - part if additive else value / part * base

    t, results = times(options["coding"], n, n + max(options["forecast"])), {}
    if options["baseline"] == "line":
        a, b = fit(student, y, t, slope)
        baseline = dict(enumerate(trend := [use(a) + use(b) * each for each in t[:n]]))
    elif options["baseline"] == "moving_average":
        baseline = centred_averages(student, y, period)
        results |= {f"average.{i + 1}": value for i, value in baseline.items()}
    else:
        baseline = dict.fromkeys(range(n), sum(y) / n)
    detrended = {i: strip(y[i], use(value)) for i, value in baseline.items()}
    by_season = [[use(d) for i, d in detrended.items() if i % period == s] for s in range(period)]
    effects = [sum(values) / len(values) for values in by_season]
    if options["normalise"]:
        total = sum(map(use, effects))
        if additive:
            effects = [use(m) - use(total / period) for m in effects]
        else:
            effects = [use(m) * use(base * period / total, extra=2) for m in effects]
    adjusted = [strip(y[i], use(effects[i % period])) for i in range(n)]
    if options["baseline"] != "line":
        a, b = fit(student, [use(value) for value in adjusted], t, slope)
        trend = [use(a) + use(b) * each for each in t[:n]]
    for k in options["forecast"]:
        level, effect = use(use(a) + use(b) * t[n + k - 1]), use(effects[(k - 1) % period])
        results[f"forecast.{k}"] = level + effect if additive else level * effect / base
    results |= {f"detrended.{i + 1}": value for i, value in detrended.items()}
    results |= numbered("trend", trend) | numbered("seasonal", effects)
    return results | numbered("adjusted", adjusted) | {"intercept": a, "slope": b}
