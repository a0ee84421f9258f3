"""The chart of an exercise, with the student's own results in place of the key's."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from grader.practice.tutor import Tutor
from grader.reading.answers import Typed, read_answer
from question_bank.core.charts import Curve
from question_bank.core.formula import Formula, Given, Method, Step
from question_bank.core.routes import Route
from templates.views.axes import Points, points_on
from templates.web.chart import Plot, given_points, plot


class OwnChart:
    """Nothing is drawn that the student has not worked out."""

    def __init__(self, tutor: Tutor) -> None:
        self.tutor, working = tutor, tutor.exercise.working
        # Where the sheet has a figure to read or draw on, it is the only one.
        has_figure = working.figure is not None and working.figure.label is not None
        self.chart = None if has_figure else working.chart
        curves = self.chart.curves if self.chart else []
        self._coefficients = [self._coefficients_of(curve) for curve in curves]
        self._drawn = {
            step
            for curve, coefficients in zip(curves, self._coefficients, strict=True)
            for step in coefficients or curve.points.values()
        }

    @property
    def sources(self) -> list[str]:
        """The tasks whose answers can move something on the chart."""
        key = self.tutor.exercise.key
        return [
            name
            for name, task in self.tutor.tasks.items()
            if not self._drawn.isdisjoint(task.field.supplies(task.field.answer(key)))
        ]

    def plot(self, answers: Mapping[str, str]) -> Plot | None:
        if self.chart is None:
            return None
        typed, curves = self._read(answers), self.chart.curves

        def shown(curve: Curve) -> Points:
            if coefficients := self._coefficients[curves.index(curve)]:
                return self._from_coefficients(curve, coefficients, typed)
            own = {at: typed[point] for at, point in curve.points.items() if point in typed}
            return {**given_points(curve), **own}

        return plot(self.chart, self.tutor.exercise.key, self.tutor.words, shown)

    def _read(self, answers: Mapping[str, str]) -> dict[Formula, Fraction]:
        """A box comes before an equation that restates it."""
        typed: dict[Formula, Fraction] = {}
        for name in reversed(self.sources):
            field = self.tutor.tasks[name].field
            reading = read_answer(field, Typed(answers.get(name, "")), self.tutor.words)
            supplied = field.supplies(reading.answers[0]) if reading.answers else {}
            typed.update((step, written.value) for step, written in supplied.items())
        return typed

    def _from_coefficients(
        self, curve: Curve, coefficients: set[Step], typed: Mapping[Formula, Fraction]
    ) -> Points:
        if not coefficients.issubset(typed):
            return {}
        own = Method({step: Given(typed[step]) for step in coefficients})
        route = Route(self.tutor.exercise.rule, own)
        try:
            return points_on(curve, route)
        except ArithmeticError:
            return {}

    def _coefficients_of(self, curve: Curve) -> set[Step]:
        """The last single lines of the working that every point of a fitted curve rests on."""
        lines = {task.field.cell for task in self.tutor.tasks.values() if task.column is None}

        def nearest(formula: Formula) -> Iterator[Step]:
            for step in formula.inputs().usual:
                yield from [step] if step in lines else nearest(step.formula)

        steps = [point for point in curve.points.values() if isinstance(point, Step)]
        if curve.style != "fitted" or not steps:
            return set()
        shared = frozenset.intersection(*(step.key_steps for step in steps))
        return set(nearest(steps[0].formula)) & shared
