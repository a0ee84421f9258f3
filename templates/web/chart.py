"""The geometry of a chart on screen, in the units of its SVG."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from question_bank.core.charts import Chart, Curve
from question_bank.core.formula import Given
from question_bank.core.routes import Route
from question_bank.core.scale import grid_levels
from templates.text.words import Words
from templates.views.axes import Axis, Points, placed, points_on, values_across

WIDTH, HEIGHT = 380, 250
TOP, RIGHT, BOTTOM = 12, 8, 26
INSET = 18
LETTER_WIDTH = 7
PLACES = 1


@dataclass(frozen=True)
class Trace:
    name: Markup
    style: str
    points: Sequence[tuple[float, float]]
    is_own: bool


@dataclass(frozen=True)
class Plot:
    traces: Sequence[Trace]
    across: Sequence[tuple[float, str]]
    up: Sequence[tuple[float, str]]
    x: Axis
    y: Axis
    left: int
    width: int = WIDTH
    height: int = HEIGHT

    @property
    def fine_step(self) -> float:
        """A power of ten that moves a point by a pixel or a few."""
        return float(10 ** math.floor(math.log10((self.y.high - self.y.low) / 50)))


def given_points(curve: Curve) -> Points:
    return {at: point.value for at, point in curve.points.items() if isinstance(point, Given)}


def plot(
    chart: Chart, key: Route, words: Words, shown: Callable[[Curve], Points] | None = None
) -> Plot:
    """The key sets the axes, so that they hold still. `shown` says what is drawn between them."""
    keyed = [points_on(curve, key) for curve in chart.curves]
    levels = grid_levels([value for points in keyed for value in points.values()])
    y = Axis.over(levels, HEIGHT - BOTTOM, TOP, PLACES)
    up = _ticks(y, levels, words)
    left = LETTER_WIDTH * max(len(label) for _, label in up) + 10
    x, across = _across(chart, words, left)
    traces = []
    for curve, by_key in zip(chart.curves, keyed, strict=True):
        if curve.style != "hidden" and (points := shown(curve) if shown else by_key):
            name, is_own = words.html(curve.name), shown is not None and not given_points(curve)
            traces.append(Trace(name, curve.style, placed(curve, points, x, y), is_own))
    return Plot(traces, across, up, x, y, left)


def _across(chart: Chart, words: Words, left: int) -> tuple[Axis, list[tuple[float, str]]]:
    xs = values_across(chart)
    x = Axis.over(xs, left + INSET, WIDTH - RIGHT - INSET, PLACES)
    if chart.label is None:
        return x, _ticks(x, xs, words)
    labels = {i: words.shown(chart.label(i)) for i in x.periods}
    room = LETTER_WIDTH * (max(map(len, labels.values())) + 1)
    return x, [(x.at(i), labels[i]) for i in x.labelled_periods(room)]


def _ticks(axis: Axis, levels: Sequence[Fraction], words: Words) -> list[tuple[float, str]]:
    return [(axis.at(level), words.style.number(level)) for level in levels]
