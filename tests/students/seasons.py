"""Seasonal effects and indices, and the four components."""

from decimal import Decimal
from functools import reduce
from math import prod

from tests.students import fitting
from tests.students.averages import averages
from tests.students.fitting import Names, Table
from tests.students.pen import mean
from tests.students.sheet import Kind
from tests.students.timing import coded

ADJUSTED = Names(y="sum_z", xy="sum_tz")
COMPONENTS = ("trend", "seasonal", "cycle", "irregular")


class Seasons:
    """Columns are by position from 1, and effects by season from 0."""

    def __init__(self, pen, sheet):
        self.pen, self.options, self.y = pen, sheet.options, pen.copy(sheet, "y")
        self.period, self.base = sheet.options["period"], sheet.options["base"]
        self.additive = sheet.options["model"] == "additive"

    def strip(self, value, part):
        if self.additive:
            return value - part
        return self.pen.note("ratio", value / part, 2 * (self.base == 100)) * self.base

    def by_season(self, column):
        seasons = range(self.period)
        return [[v for i, v in column.items() if (i - 1) % self.period == s] for s in seasons]

    def means(self, name, column):
        groups = self.by_season(column)
        totals = [self.pen.total(f"{name}.{s}", group) for s, group in enumerate(groups, 1)]
        return [total / self._count(group) for total, group in zip(totals, groups, strict=True)]

    def _count(self, group):
        years = len(self.y) // self.period
        errors = {
            "wrong_count: the seasons": len(group) != self.period and (lambda: self.period),
            "wrong_count: all the years": len(group) != years and (lambda: years),
        }
        return self.pen.unless(len(group), errors)

    def detrended(self, baseline):
        pen, y = self.pen, self.y
        if self.options["baseline"] != "mean" and pen.errs("grand_mean"):
            baseline = dict.fromkeys(range(1, len(y) + 1), pen.note("mean", mean(y)))
        return {
            i: pen.write(f"detrended.{i}", self.strip(y[i - 1], level), role="cell")
            for i, level in baseline.items()
        }

    def against(self, baseline, line=None, times=None):
        """The uncorrected effects against a trend line or moving averages."""
        detrended = self.detrended(baseline)
        methods = {
            "mean of the deviations": lambda: self.means("season_total", detrended),
            "season's mean less its trend's": self.additive and (lambda: self._apart(baseline)),
            "Buys-Ballot table": self.additive and line and (lambda: self._tabled(line, times)),
        }
        return self.pen.by("effect", methods)

    def _noted_means(self, column):
        return [self.pen.note("season mean", mean(group)) for group in self.by_season(column)]

    def _apart(self, baseline):
        values = self._noted_means({i: self.y[i - 1] for i in baseline})
        return [a - b for a, b in zip(values, self._noted_means(baseline), strict=True)]

    def _tabled(self, line, times):
        overall, middle = self.pen.note("mean", mean(self.y)), Decimal(self.period - 1) / 2
        return [
            value - overall - self.pen.note("drift", line.b * times.stride * (s - middle))
            for s, value in enumerate(self._noted_means(dict(enumerate(self.y, 1))))
        ]

    def against_the_mean(self):
        pen, column = self.pen, dict(enumerate(self.y, 1))
        total = pen.total("sum_y", self.y)
        means = [pen.note("season mean", value) for value in self.means("season_sum", column)]
        years = [self.y[i : i + self.period] for i in range(0, len(self.y), self.period)]
        methods = {
            "total over n": lambda: total / len(self.y),
            "mean of the seasons' means": lambda: mean(means),
            "mean of the years' means": lambda: mean([pen.note("year", mean(y)) for y in years]),
        }
        overall = pen.note("mean", pen.by("overall mean", methods))
        detrended = self.detrended(dict.fromkeys(column, overall))
        usual = pen.note("mean total", total / self.period)
        methods = {
            "season's mean against it": lambda: [self.strip(value, overall) for value in means],
            "mean of the deviations": lambda: self.means("season_total", detrended),
            "season's total against the mean total": not self.additive
            and (lambda: [self.strip(sum(group), usual) for group in self.by_season(column)]),
        }
        return pen.by("effect", methods)

    def corrected(self, raw):
        pen = self.pen
        if self.options["normalise"]:
            raw = pen.column("raw_effect", raw)
            total = pen.total("sum_m", raw)
            if not pen.errs("not_normalised: " + self.options["model"]):
                raw = self._normalised(raw, total)
        return pen.column("seasonal", raw, role=None)

    def _normalised(self, raw, total):
        pen, target = self.pen, 0 if self.additive else self.base * self.period
        if self.additive:
            effects = [m - pen.note("correction", total / self.period) for m in raw]
        else:
            average = pen.note("mean index", total / self.period, 2 * (self.base == 1))
            methods = {
                "times a factor": lambda: [m * pen.note("factor", target / total, 2) for m in raw],
                "over their mean": lambda: [m / average * self.base for m in raw],
                "rule of three": lambda: [m * target / total for m in raw],
            }
            effects = pen.by("correction", methods)
        if pen.way("last effect", "like the others", "by difference") == "by difference":
            others = [pen.rounded(effect) for effect in effects[:-1]]
            return [*others, target - sum(others)]
        return effects

    def adjusted(self, effects):
        values = [self.strip(y, effects[i % self.period]) for i, y in enumerate(self.y)]
        return self.pen.column("adjusted", values)

    def forecast(self, level, effects, k):
        pen = self.pen
        effect = effects[(k - 1 + pen.errs("wrong_season")) % self.period]
        added, scaled = level + effect, level * effect / self.base
        errors = {
            "season_omitted": lambda: level,
            "wrong_model": lambda: level * effect if self.additive else added,
            "effect_reversed": self.additive and (lambda: level - effect),
        }
        return pen.unless(added if self.additive else scaled, errors)


def seasonal(pen, sheet):
    seasons, times, baseline = Seasons(pen, sheet), coded(pen, sheet), sheet.options["baseline"]
    if baseline == "line":
        line = fitting.fit(Table(pen, times.t, seasons.y))
        trend = fitting.trend_values(pen, line, times.t)
        raw = seasons.against(dict(enumerate(trend, 1)), line, times)
    elif baseline == "moving_average":
        raw = seasons.against(averages(pen, seasons.y, [Decimal(1)] * seasons.period))
    else:
        raw = seasons.against_the_mean()
    effects = seasons.corrected(raw)
    adjusted = seasons.adjusted(effects)
    if baseline != "line":
        values = seasons.y if pen.errs("not_adjusted") else adjusted
        line = fitting.fit(Table(pen, times.t, values, ADJUSTED))
        trend = fitting.trend_values(pen, line, times.t)
    for k, level in fitting.extended(pen, line, times, trend).items():
        pen.write(f"forecast.{k}", seasons.forecast(pen.note("level", level), effects, k))


def components(pen, sheet):
    known = {name: pen.copy(sheet, name) for name in sheet.series}
    for i in range(len(next(iter(known.values())))):
        _period(pen, sheet, i + 1, {name: column[i] for name, column in known.items()})


def _period(pen, sheet, i, row):
    additive = (sheet.options["model"] == "additive") != pen.errs("wrong_model")
    parts = [row[name] for name in COMPONENTS if name in row]
    if "y" not in row:
        value = sum(parts) if additive else _product(pen, parts)
        row["y"] = pen.write(f"value.{i}", value, role="cell")
    elif len(parts) == len(COMPONENTS) - 1:
        value = row["y"] - sum(parts) if additive else _quotient(pen, row["y"], parts)
        row[sheet.options["missing"]] = pen.write(f"missing.{i}", value, role="cell")
    name = sheet.options["strip"]
    if len(parts) > 1 and pen.errs("wrong_component"):
        name = "seasonal" if name == "trend" else "trend"
    others = [row[other] for other in COMPONENTS if other != name and other in row]
    methods = {
        "from the value": lambda: row["y"] - row[name] if additive else row["y"] / row[name],
        "from the other three": len(parts) == len(COMPONENTS)
        and (lambda: sum(others) if additive else prod(others)),
    }
    pen.write(f"stripped.{i}", pen.by("stripped", methods), role="cell")


def _product(pen, parts):
    """The sheet asks for two more places in a product of factors, which are all near 1."""

    def times(left, right):
        return pen.note("product", left * right, 2 * (max(left, right) < 5))

    methods = {
        "at once": lambda: prod(parts),
        "in turn": lambda: reduce(times, parts),
        "factors first": lambda: parts[0] * reduce(times, parts[1:]),
        "in pairs": lambda: times(*parts[:2]) * reduce(times, parts[2:]),
    }
    return pen.by("product", methods)


def _quotient(pen, y, parts):
    methods = {
        "over the product": lambda: y / pen.note("whole product", _product(pen, parts)),
        "dividing in turn": lambda: reduce(lambda a, b: pen.note("quotient", a / b), parts, y),
    }
    return pen.by("missing", methods)


ALL_PARTS = ["intercept", "slope", "trend", "detrended", "seasonal", "adjusted", "forecast"]
SEASONAL = Kind(
    seasonal,
    settings=[
        {},
        {"model": "multiplicative"},
        *(
            {"model": model, "baseline": baseline, "normalise": normalise}
            for model, baseline, normalise in (
                ("multiplicative", "line", True),
                ("additive", "moving_average", False),
                ("additive", "moving_average", True),
                ("multiplicative", "moving_average", True),
                ("additive", "mean", False),
                ("multiplicative", "mean", False),
            )
        ),
        {"period": 3, "coding": "centred", "normalise": True, "forecast": [1, 2]},
        {"model": "multiplicative", "base": 1, "normalise": True, "coding": "from_one"},
        {"model": "multiplicative", "baseline": "mean", "coding": "centred", "ask": ALL_PARTS},
    ],
    first=("intercept", "slope", "average", "seasonal"),
    errors=(
        *("season_omitted", "wrong_season", "not_normalised", "wrong_model", "effect_reversed"),
        *("wrong_count", "grand_mean", "not_adjusted", "wrong_period", "not_centred"),
        *("intercept_added", "shortcut_uncentred"),
    ),
)
COMPONENTS_KIND = Kind(
    components,
    settings=[
        {},
        {"missing": "irregular"},
        {"model": "multiplicative"},
        {"model": "multiplicative", "strip": "seasonal"},
        {"model": "multiplicative", "missing": "irregular"},
        {"model": "multiplicative", "missing": "trend"},
    ],
    first=("value", "missing"),
    errors=("wrong_model", "wrong_component"),
)
