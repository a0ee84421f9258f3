"""The table, intercept, roots and vertex of a given quadratic."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Annotated, ClassVar

from pydantic import Field

from question_bank.core.charts import Chart, Curve
from question_bank.core.column import Column, given
from question_bank.core.formula import Datum, Formula, Given, Noted, Step, Sum
from question_bank.core.functions import Absolute, sqrt
from question_bank.core.interval import Interval
from question_bank.core.text import Symbols, Text, signed_terms
from question_bank.core.ways import Either
from question_bank.core.working import Working, replacing, unmistaken
from question_bank.dice import Dice
from question_bank.fields.choices import ChoiceField
from question_bank.fields.numbers import NumberField
from question_bank.options import Number, OptionError
from question_bank.question import Question
from question_bank.sheet_data import SheetData

COUNTS = {name: Text(f"choice.{name}") for name in ("no_root", "one_root", "two_roots")}
TURNS = {name: Text(f"choice.{name}") for name in ("minimum", "maximum")}
SMOOTH = 6  # Points of the key's curve from one x to the next.


class Parabola(Question):
    """A given quadratic: its table of values, intercept, roots and vertex."""

    FIELDS: ClassVar[Mapping[str, str]] = {
        "value": "value.i",
        "intercept": "intercept",
        "discriminant": "discriminant",
        "root_count": "root_count",
        "root": "root.1 root.2",
        "vertex": "vertex.1 (x) vertex.2 (y)",
        "turn": "turn",
    }
    USUAL = ("value", "intercept", "root", "vertex")
    POINTS: ClassVar[Mapping[str, float]] = {
        "value": 2,
        "intercept": 0.5,
        "root_count": 0.5,
        "root": 2,
        "vertex": 1.5,
        "turn": 0.5,
    }

    coefficients: Annotated[tuple[Number, ...], Field(min_length=3, max_length=3)] | None = None
    """Your own a, b and c of y = ax² + bx + c, the same for everyone."""
    x: Annotated[tuple[Number, ...], Field(min_length=2, max_length=25)] | None = None
    """The values of x in the table. Default: seven whole numbers around the vertex."""
    story: Annotated[str, Field(max_length=2000)] | None = None
    """Your own words above the equation."""

    @property
    def is_drawn(self) -> bool:
        return self.coefficients is None

    def possible_parts(self) -> Sequence[str]:
        a, b, c = self.coefficients or (1, 0, -1)
        return [part for part in self.FIELDS if part != "root" or b * b >= 4 * a * c]

    def usual_parts(self) -> Sequence[str]:
        usual = super().usual_parts()
        return usual if "root" in usual else [*usual, "root_count"]

    def check_options(self) -> None:
        if self.coefficients and self.coefficients[0] == 0:
            raise OptionError("coefficients", "with a = 0 it is no parabola", "Change the first.")
        if self.x and len(set(self.x)) < len(self.x):
            raise OptionError("x", "a value comes twice", "List each once.")

    def check_issued(self, issued: SheetData) -> None:
        issued.require(["x", "coefficients"])
        if len(issued.series["coefficients"]) != 3 or not issued.series["coefficients"][0]:
            raise OptionError("coefficients", "they are not those of a parabola", "Give three.")

    def draw(self, dice: Dice) -> SheetData:
        a, b, c = self.coefficients or self._draw_coefficients(dice)
        first = math.floor(-b / (2 * a)) - 3
        x = self.x or [Fraction(first + i) for i in range(7)]
        return SheetData().with_series({"coefficients": (a, b, c), "x": x})

    def _draw_coefficients(self, dice: Dice) -> Sequence[Fraction]:
        """Whole roots, unless their count is the question."""
        a, first = Fraction(dice.pick((1, 2, 3, -1, -2, -3))), dice.whole(-4, 6)
        second = first + dice.whole(1, 6)
        if 0 in (first, second, first + second):
            return self._draw_coefficients(dice)  # Zero is the first thing that anybody guesses.
        b, c = -a * (first + second), a * first * second
        if "root_count" in self.asked and "root" not in self.asked:
            b, c = -2 * a * first, a * first**2 + dice.steady().pick((0, 1, -1)) * dice.whole(1, 6)
        return a, b, c

    def work(self, w: Working, issued: SheetData) -> None:
        values, xs = issued.series["coefficients"], issued.series["x"]
        a, b, c = (
            Datum(value, name, None, None) for value, name in zip(values, "abc", strict=True)
        )
        equation = Symbols(f"y = {signed_terms(list(zip(values, ('x^2', 'x', ''), strict=True)))}")
        w.story += [self.story or Text("parabola.story"), Text("parabola.given", equation=equation)]
        w.series["coefficients"] = given(
            values, "", lambda i: Text("choice.own", text="abc"[i - 1])
        )
        w.series["x"] = x = given(xs, "x", lambda i: Text("parabola.at", x=xs[i - 1]))

        def at(where: Formula) -> Formula:
            return Noted(a * Noted(where**2)) + Noted(b * where) + c

        table = w.table(Text("parabola.x"), x.cells, lambda i: Text("choice.own", text=xs[i - 1]))
        w.heading(Text("key.values"))
        table.add(y := w.column("y", x.map(at), "ends"))
        w.offer("value", Text("ask.value"), y)
        w.heading(Text("key.intercept"))
        w.offer("intercept", Text("ask.y_intercept"), w.step("y", c))
        minus_b = Step("−b", Given(0) - b, never_rounded=True)
        roots = self._roots(w, a, b, c, minus_b)
        w.heading(Text("key.vertex"))
        across = w.step("x", minus_b / (Given(2) * a))
        top = w.step("y", Either(at(across), c - Noted(b**2 / (Given(4) * a))))
        if roots:
            w.also({across: Sum(roots) / len(roots)})
            w.also({top: a * (across - roots[0]) * (across - roots[-1])})
        vertex = [NumberField("vertex.1", across), NumberField("vertex.2", top)]
        w.offer_fields("vertex", Text("ask.vertex"), vertex)
        turn = "minimum" if a.value > 0 else "maximum"
        w.conclude(Text("ask.turn"), ChoiceField("turn", TURNS, (), lambda _: [turn]))

        low, count = min(xs), SMOOTH * len(xs)
        fine = {i: low + (max(xs) - low) * i / count for i in range(count + 1)}
        curve = {i: at(Given(value)) for i, value in fine.items()}
        points = Curve(Text("chart.table"), "points", y.cells, dict(enumerate(xs, 1)))
        w.chart = Chart(None, [Curve(Text("chart.parabola"), "fitted", curve, fine), points])
        if "value" in self.asked:
            w.figure = Chart(None, [Curve(points.name, "hidden", y.cells, points.across)], True)

    def _roots(self, w: Working, a: Given, b: Given, c: Given, minus_b: Step) -> list[Step]:
        w.heading(Text("key.roots"))
        d = w.step("D", b**2 - Given(4) * a * c, trivial_at=(0,))
        w.offer("discriminant", Text("ask.discriminant"), d)
        w.conclude(Text("ask.root_count"), ChoiceField("root_count", COUNTS, [d], _counts))
        exactly = b.value**2 - 4 * a.value * c.value
        if exactly < 0:
            return []
        root, twice = w.step("√D", sqrt(d)), Given(2) * a
        middle, half = Noted(minus_b / twice), Noted(root / twice)
        both = [
            Either((minus_b - root) / twice, middle - half),
            Either((minus_b + root) / twice, middle + half),
        ][:: 1 if a.value > 0 else -1]
        cells = dict(enumerate(both if exactly else both[:1], 1))
        roots = w.column(
            "x", Column(cells, lambda k: Text(f"parabola.root.{k}")), "few", trivial_at=(0,)
        )
        w.offer("root", Text("ask.root"), roots)
        if exactly:
            # 1 where the smaller root comes first, and −1 for whoever starts with the larger.
            order = Step("", Given(1), never_rounded=True)
            _add_root_methods(w, roots, order, minus_b / twice, root / Absolute(twice), c / a)
            w.alternative({roots[1]: both[1], roots[2]: both[0], order: Given(-1)}, reorders=True)
            flipped = {3 - k: Given(0) - cell for k, cell in unmistaken(roots).cells.items()}
            w.mistake("sign", replacing(roots, Column(flipped, roots.label)))
        return list(roots)


def _add_root_methods(
    w: Working, roots: Column[Step], order: Step, middle: Formula, half: Formula, product: Formula
) -> None:
    """By completing the square, or one root from the other by their sum or their product."""
    centre = Noted(middle)
    reach = order * Noted(sqrt(Noted(Noted(centre**2) - Noted(product))))
    w.also({roots[1]: centre - reach, roots[2]: centre + reach})
    for step, other in zip(roots, (middle + order * half, middle - order * half), strict=True):
        w.also({step: Noted(middle * 2) - Noted(other)})
        w.also({step: Noted(product) / Noted(other)})


def _counts(grounds: Sequence[Interval]) -> list[str]:
    (d,) = grounds
    possible = {"no_root": d.low < 0, "one_root": 0 in d, "two_roots": d.high > 0}
    return [name for name, reached in possible.items() if reached]
