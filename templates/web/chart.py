"""The geometry of a chart on screen, in the units of its SVG."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from question_bank.core.formula import Given
from question_bank.core.layout import Chart, Curve
from question_bank.core.routes import Route
from question_bank.core.scale import grid_levels
from templates.text.words import Words
from templates.views.chart import label_gap

WIDTH, HEIGHT = 380, 250
TOP, RIGHT, BOTTOM = 12, 8, 26
INSET = 18
LETTER_WIDTH = 7
# A wild answer is drawn far outside the frame, and no further than a browser can draw.
FURTHEST = Fraction(10**5)
Points = Mapping[int, Fraction]


@dataclass(frozen=True)
class Scale:
    low: Fraction
    high: Fraction
    start: int
    end: int

    def __call__(self, value: Fraction | int) -> float:
        share = (Fraction(value) - self.low) / (self.high - self.low)
        at = share * (self.end - self.start) + self.start
        return round(float(min(max(at, -FURTHEST), FURTHEST)), 1)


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
    x: Scale
    y: Scale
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

    def by_key(curve: Curve) -> Points:
        return {at: key.value(point) for at, point in curve.points.items()}

    levels = grid_levels([value for curve in chart.curves for value in by_key(curve).values()])
    y = Scale(levels[0], levels[-1], HEIGHT - BOTTOM, TOP)
    up = [(y(level), words.style.number(level)) for level in levels]
    left = LETTER_WIDTH * max(len(label) for _, label in up) + 10
    x, across = _across(chart, words, left)
    traces = []
    for curve in chart.curves:
        points = (shown or by_key)(curve) if curve.style != "hidden" else {}
        placed = sorted((x(_place(curve, at)), y(value)) for at, value in points.items())
        is_own = shown is not None and not given_points(curve)
        if placed:
            traces.append(Trace(words.html(curve.name), curve.style, placed, is_own))
    return Plot(traces, across, up, x, y, left)


def _place(curve: Curve, at: int) -> Fraction:
    return curve.across[at] if curve.across else Fraction(at)


def _across(chart: Chart, words: Words, left: int) -> tuple[Scale, list[tuple[float, str]]]:
    places = [_place(curve, at) for curve in chart.curves for at in curve.points]
    ends = left + INSET, WIDTH - RIGHT - INSET
    if chart.label is None:
        levels = grid_levels(places)
        x = Scale(levels[0], levels[-1], *ends)
        return x, [(x(level), words.style.number(level)) for level in levels]
    x = Scale(min(places), max(places), *ends)
    labels = {i: words.html(chart.label(i)).striptags() for i in range(int(x.low), int(x.high) + 1)}
    room = LETTER_WIDTH * (max(map(len, labels.values())) + 1) / (x(x.low + 1) - x(x.low))
    every = label_gap(room)
    return x, [(x(i), label) for i, label in list(labels.items())[::every]]
