"""The geometry of a chart, in millimetres.

Curves differ by dash and marker, not colour, to survive a copier. Labels are laid over the
drawing as HTML, because WeasyPrint neither joins nor orders Arabic letters in SVG text.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from markupsafe import Markup

from question_bank.core.column import Labels
from question_bank.core.layout import Chart, Curve
from question_bank.core.routes import Route
from question_bank.core.scale import SQUARES, grid_levels
from templates.text.words import Words

SIZE, SQUARED_SIZE = (104.0, 40.0), (150.0, 72.0)
MARGIN = 4.0
LETTER_WIDTH = 1.6


@dataclass(frozen=True)
class Tick:
    at: float
    label: Markup
    value: Fraction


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
    width: float
    height: float
    direction: str  # Of the words in its labels. Time runs to the right on any page.
    # Where the lines of graph paper run.
    columns: Sequence[float] = ()
    rows: Sequence[float] = ()


@dataclass(frozen=True)
class _Axis:
    first: Fraction
    last: Fraction
    start: float
    end: float

    def at(self, value: Fraction | int) -> float:
        share = float((value - self.first) / (self.last - self.first))
        return round(self.start + (self.end - self.start) * share, 2)

    def ticks(self, levels: Sequence[Fraction], words: Words) -> list[Tick]:
        return [Tick(self.at(level), words.math(words.number(level)), level) for level in levels]

    def squares(self, count: int) -> list[float]:
        return [
            self.at(self.first + (self.last - self.first) * k / count) for k in range(count + 1)
        ]


def chart_view(chart: Chart, route: Route, words: Words) -> ChartView:
    width, height = SQUARED_SIZE if chart.squared else SIZE
    curves = [(curve, _points(curve, route)) for curve in chart.curves if curve.points]
    xs, ys = zip(*(point for _, points in curves for point in points), strict=True)
    levels = grid_levels(ys)
    y = _Axis(levels[0], levels[-1], height - 1, 1)
    if chart.label:
        x = _Axis(min(xs), max(xs), MARGIN, width - MARGIN)
        across, columns = _periods(x, chart.label, words, chart.squared), int(x.last - x.first)
    else:
        marks = grid_levels(xs)
        x = _Axis(marks[0], marks[-1], MARGIN, width - MARGIN)
        across, columns = (
            x.ticks(marks, words),
            (len(marks) - 1) * (2 if marks[1] - marks[0] == 2 else SQUARES),
        )
    drawn = [
        CurveView(words.html(curve.name), curve.style, [(x.at(a), y.at(b)) for a, b in points])
        for curve, points in curves
        if curve.style != "hidden"
    ]
    view = ChartView(drawn, across, y.ticks(levels, words), width, height, words.style.direction)
    if not chart.squared:
        return view
    return replace(view, columns=x.squares(columns), rows=y.squares((len(levels) - 1) * SQUARES))


def _points(curve: Curve, route: Route) -> list[tuple[Fraction, Fraction]]:
    across = curve.across or {position: Fraction(position) for position in curve.points}
    return sorted((across[key], route.value(point)) for key, point in curve.points.items())


def _periods(x: _Axis, label: Labels, words: Words, with_codes: bool) -> list[Tick]:
    """On graph paper each label has its t under it, for the student to give points by."""
    first, last = int(x.first), int(x.last)
    room = LETTER_WIDTH * (max(len(words.plain(label(i))) for i in range(first, last + 1)) + 1.5)

    def text(i: int) -> Markup:
        code = words.math(words.symbol(f"[t] = {i}"))
        return words.html(label(i)) + (Markup("<br>") + code if with_codes else "")

    every = label_gap(room / (x.at(first + 1) - x.at(first)))
    return [Tick(x.at(i), text(i), Fraction(i)) for i in range(first, last + 1, every)]


def label_gap(least: float) -> int:
    """A gap that divides a year, or is whole years, so that labels fall on the same seasons."""
    return next((gap for gap in (1, 2, 4, 6, 12) if gap >= least), 12 * math.ceil(least / 12))
