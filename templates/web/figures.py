"""What surrounds the answer boxes on screen: labels, figures, and the line that is dragged."""

from dataclasses import dataclass

from markupsafe import Markup

from question_bank.core.charts import Chart
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from question_bank.fields.drawn_line import LineField, Points, height_at
from templates.text.words import Words
from templates.views.answers import Box, view_of
from templates.web.chart import Plot, plot


@dataclass(frozen=True)
class Canvas:
    """The data, to draw a line through. Its handles stand at the first and the last period."""

    plot: Plot
    last: int


@dataclass(frozen=True)
class Extras:
    """One field's box, with what stands over it and before it."""

    box: Box
    place: Markup
    text: Markup
    figure: Plot | None
    canvas: Canvas | None


def sheet_figure(exercise: Exercise, words: Words) -> Plot | None:
    """Empty graph paper is left out: on screen there is no pencil."""
    figure = exercise.working.figure
    view = plot(figure, exercise.key, words) if figure else None
    return view if view and view.traces else None


def extras(field: AnyField, exercise: Exercise, words: Words) -> Extras:
    prompt = field.prompt
    figure = plot(prompt.figure, exercise.key, words) if prompt and prompt.figure else None
    text = words.html(prompt.text if prompt else "")
    box, place = view_of(field, words).box(), Markup("")
    # Words follow the page's direction, but `b =` and its box always read from the left.
    if step := field.cell:
        box = Box(words.math(words.symbol(f"{step.symbol} =")) if step.symbol else Markup(""))
        place = words.html(step.label or "")
    elif box.options and not prompt:
        place = box.label
    return Extras(box, place, text, figure, _canvas(field, exercise, words))


def line_ends(field: AnyField, answer: Points) -> list[float] | None:
    """Where a line that was typed meets the two handles."""
    if not isinstance(field, LineField):
        return None
    points = [each.value for each in answer]
    return [float(height_at(points, t)) for t in (1, field.length)]


def _canvas(field: AnyField, exercise: Exercise, words: Words) -> Canvas | None:
    paper, chart = exercise.working.figure, exercise.working.chart
    if not (isinstance(field, LineField) and paper and chart):
        return None
    data = [curve for curve in chart.curves if curve.style in ("observed", "points")]
    return Canvas(
        plot(Chart(paper.label, [*paper.curves, *data]), exercise.key, words), field.length
    )
