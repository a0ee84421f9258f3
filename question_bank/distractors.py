"""The options of a number that is asked as multiple choice."""

from collections.abc import Iterator
from fractions import Fraction

from question_bank.core.fields import NumberField
from question_bank.core.rounding import half_up, places_of
from question_bank.core.routes import KeyRoute
from question_bank.dice import Dice
from question_bank.exercise import Exercise
from question_bank.options import OptionError

OPTIONS = 4
# An option this many times larger than the answer fools nobody.
PLAUSIBLE = 12


def draw_options(exercise: Exercise, dice: Dice) -> dict[str, tuple[Fraction, ...]]:
    options = {}
    for part in exercise.parts:
        for field in part.fields if part.name in exercise.question.multiple_choice else ():
            if not isinstance(field, NumberField):
                cause = f"the part {part.name!r} is not answered with numbers"
                raise OptionError(
                    f"question {exercise.question.id}, multiple_choice",
                    cause,
                    "Remove it from this list.",
                )
            options[field.name] = tuple(dice.shuffled(_options(exercise, field, dice)))
    return options


def _options(exercise: Exercise, field: NumberField, dice: Dice) -> list[Fraction]:
    """The key's answer, then wrong ones that no honest rounding comes near."""
    right, window = exercise.key.value(field.step), exercise.routes.window(field.step)
    unit = Fraction(1, 10 ** exercise.key.places(field.step))
    gap = window.width + 2 * unit
    chosen = [right]
    for wrong in _wrong_answers(exercise, field, dice, max(gap + unit, abs(right) / 12)):
        plausible = abs(wrong) <= PLAUSIBLE * (abs(right) + 4 * gap + 1)
        if plausible and all(abs(wrong - other) > gap for other in chosen):
            chosen.append(wrong)
        if len(chosen) == OPTIONS:
            break
    return chosen


def _wrong_answers(
    exercise: Exercise, field: NumberField, dice: Dice, stride: Fraction
) -> Iterator[Fraction]:
    """One of each named mistake first, so that the options tell different mistakes apart."""
    by_code: dict[str, list[Fraction]] = {}
    right = exercise.key.value(field.step)
    for mistake in dice.shuffled(exercise.working.mistakes):
        if not field.lineage.isdisjoint(mistake.method.replaced):
            try:
                wrong = KeyRoute(exercise.rule, mistake.method).value(field.step)
            except ArithmeticError:
                continue
            if wrong not in exercise.routes.window(field.step):
                by_code.setdefault(mistake.code, []).append(wrong)
    yield from (values[0] for values in by_code.values())
    yield from (value for values in by_code.values() for value in values[1:])
    if right < 0 or field.step.trivial_at == (0,):
        yield -right
    # Near misses on either side, so that the right option is not always in the middle.
    places = exercise.key.places(field.step) if field.step.endless else places_of(right)
    stride = half_up(stride, places) + Fraction(1, 10**places)
    yield from (right + stride * k for k in dice.shuffled((-3, -2, -1, 1, 2, 3)))
    yield from (right + stride * k for k in range(4, 4 + 3 * OPTIONS))
