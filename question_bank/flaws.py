"""Whether an exercise marks cleanly: narrow windows, clear choices, and mistakes that show."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from question_bank.core.compiled import compiled
from question_bank.core.formula import Step
from question_bank.core.rounding import decimal_text, places_of
from question_bank.core.routes import AllRoutes, Departure
from question_bank.core.ways import Roughly
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from question_bank.fields.numbers import EquationField, NumberField

WIDEST_SHARE = Fraction(2, 100)
WIDEST_WINDOW = Fraction(1, 4)
# Under this width no forecast that is off by 0.5 can pass.
NARROW_FORECAST = Fraction(1, 2)


@dataclass(frozen=True)
class Flaw:
    field: str
    cause: str
    fix: str
    size: Fraction = Fraction(1)  # For ranking: a window's width over its limit.


def flaws(exercise: Exercise) -> Iterator[Flaw]:
    """The cheapest checks come first, so that a poor draw is dropped early."""
    yield from _wide_windows(exercise)
    for field in exercise.fields:
        if not field.is_decided(exercise.routes):
            cause = "more than one option is right, depending on the rounding"
            yield Flaw(exercise.full_name(field), cause, "Use values with a clearer difference.")
    yield from _impossible_forecasts(exercise)
    yield from _hidden_mistakes(exercise)


def widest_forecast(exercise: Exercise) -> Fraction:
    boxes = {field.cell for field in exercise.fields}  # Quicker to find than all that is needed.
    asked = (s for s in exercise.working.forecasts if s in boxes or s in exercise.needed)
    return max((_width(exercise, step) for step in asked), default=Fraction(0))


def _width(exercise: Exercise, step: Step) -> Fraction:
    """The width that rounding causes. An instructor's tolerance is their own choice."""
    width, tolerance = exercise.routes.window(step).width, exercise.rule.tolerance
    return width - 2 * tolerance if tolerance else width


def _wide_windows(exercise: Exercise) -> Iterator[Flaw]:
    # The limit of 0.25 is for two decimals; an exam in whole numbers cannot keep to it.
    floor = compiled(WIDEST_WINDOW) * 10 ** max(0, 2 - exercise.rule.decimals)
    for field in reversed(list(exercise.fields)):
        for step in field.steps():
            width = _width(exercise, step)
            if width <= floor or not _is_rounding(field, step):
                continue
            limit = max(floor, abs(exercise.exact.value(step)) * WIDEST_SHARE)
            if width > limit:
                cause = f"honest rounding spreads its answers over {decimal_text(width)}"
                fix = "Raise decimals in [marking] to narrow the window."
                yield Flaw(exercise.full_name(field), cause, fix, width / limit)


def _is_rounding(field: AnyField, step: Step) -> bool:
    """Whether rounding alone sets the window of an answer that is typed as a number."""
    return isinstance(field, NumberField | EquationField) and not isinstance(step.formula, Roughly)


def inexact_field(exercise: Exercise) -> str | None:
    """The first field on the way to which something has to be rounded."""
    exact, seen = exercise.exact, set[Step]()
    for field in exercise.fields:
        if any(
            places_of(exact.value(step)) > exact.places(step) for step in field.key_steps - seen
        ):
            return field.name
        seen |= field.key_steps
    return None


def _impossible_forecasts(exercise: Exercise) -> Iterator[Flaw]:
    """A drawn story is of sales or output, which cannot fall below zero."""
    if not exercise.issued.story or min(exercise.issued.series["y"]) <= 0:
        return
    for field in exercise.fields:
        step = field.cell
        if step and step in exercise.working.forecasts and exercise.routes.window(step).low < 0:
            fix = "Forecast nearer periods, or set level and slope."
            yield Flaw(exercise.full_name(field), "the trend falls below zero", fix)


def _hidden_mistakes(exercise: Exercise) -> Iterator[Flaw]:
    asked = {step: field.name for field in exercise.fields if (step := field.cell)}
    equations = (field for field in exercise.fields if isinstance(field, EquationField))
    asked |= {
        step: field.name for field in equations for step in field.steps() if step not in asked
    }
    for mistake in exercise.working.mistakes:
        watched = [step for step in mistake.shows_in if step in asked]
        routes = Departure(exercise.routes, mistake.method) if watched else exercise.routes
        for step in watched:
            if _passes(exercise, routes, step):
                cause = f"the mistake {mistake.code} can land inside its window"
                fix = "Use a steeper trend or stronger seasons, or a smaller tolerance."
                yield Flaw(f"{exercise.question.id}.{asked[step]}", cause, fix)


def _passes(exercise: Exercise, mistaken: AllRoutes, step: Step) -> bool:
    try:
        answers = mistaken.result(step).written(mistaken.places(step))
    except ArithmeticError:
        return False
    return answers.overlap(exercise.routes.window(step)) is not None
