"""The geometry of a chart, in millimetres.

Curves differ by dash and marker, not colour, to survive a copier. Labels are laid over the
drawing as HTML, because WeasyPrint neither joins nor orders Arabic letters in SVG text.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from question_bank.core.layout import Chart
from question_bank.core.routes import Route
from templates.text.words import Words

WIDTH, HEIGHT = 104.0, 50.0
MARGIN = 4.0
LETTER_WIDTH = 1.6
MOST_GRID_LINES = 6


@dataclass(frozen=True)
class Tick:
    at: float
    label: Markup


@dataclass(frozen=True)
class CurveView:
    name: Markup
    style: str
    points: Sequence[tuple[float, float]]


@dataclass(frozen=True)
class ChartView:
    curves: Sequence[CurveView]
    across: Sequence[Tick]
    up: Sequence[Tick]
    width: float = WIDTH
    height: float = HEIGHT


def chart_view(chart: Chart, route: Route, words: Words) -> ChartView:
    curves = [curve for curve in chart.curves if curve.points]
    values = [{i: route.value(point) for i, point in c.points.items()} for c in curves]
    levels = _grid_levels([value for curve in values for value in curve.values()])
    first, last = min(map(min, values)), max(map(max, values))

    def x(position: int) -> float:
        return round(MARGIN + (WIDTH - 2 * MARGIN) * (position - first) / (last - first), 2)

    def y(value: Fraction) -> float:
        return round(1 + (HEIGHT - 2) * float((levels[-1] - value) / (levels[-1] - levels[0])), 2)

    drawn = [
        CurveView(words.html(curve.name), curve.style, [(x(i), y(v)) for i, v in points.items()])
        for curve, points in zip(curves, values, strict=True)
    ]
    room = LETTER_WIDTH * (len(words.plain(chart.label(last))) + 1.5)
    every = _label_gap(room / (x(first + 1) - x(first)))
    across = [Tick(x(i), words.html(chart.label(i))) for i in range(first, last + 1, every)]
    return ChartView(drawn, across, [Tick(y(level), words.number(level)) for level in levels])


def _label_gap(least: float) -> int:
    """A gap that divides a year, or is whole years, so that labels fall on the same seasons."""
    return next((gap for gap in (1, 2, 4, 6, 12) if gap >= least), 12 * math.ceil(least / 12))


def _grid_levels(values: Sequence[Fraction]) -> list[Fraction]:
    """Round numbers, 1, 2 or 5 times a power of ten apart, that enclose the values."""
    low, high = min(values), max(values)
    if low == high:
        low, high = low - 1, high + 1
    least = (high - low) / MOST_GRID_LINES
    power = Fraction(10) ** math.floor(math.log10(least))
    gap = next(power * size for size in (1, 2, 5, 10) if power * size >= least)
    return [gap * k for k in range(math.floor(low / gap), math.ceil(high / gap) + 1)]
