"""The options of a number that is asked as multiple choice."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate

from question_bank.core.rounding import half_up, places_of
from question_bank.core.routes import KeyRoute
from question_bank.dice import Dice
from question_bank.exercise import Exercise
from question_bank.fields.numbers import NumberField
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
    """The key's answer, then wrong ones that no honest rounding comes near.

    How many lie below it is drawn, or the second smallest would nearly always be right.
    """
    right, window = exercise.key.value(field.step), exercise.routes.window(field.step)
    unit = Fraction(1, 10 ** exercise.key.places(field.step))
    gap = window.width + 2 * unit
    limit = PLAUSIBLE * (abs(right) + 4 * gap + 1)
    named = [v for v in _mistaken(exercise, field, dice) if v not in window and abs(v) <= limit]
    near = _near_misses(exercise, field, dice, gap + unit)
    below = dice.whole(0, OPTIONS - 1)
    room = {True: below, False: OPTIONS - 1 - below}
    chosen = [right]
    for wrong in [*named, *near]:
        # The first named mistake gets in on either side.
        is_first = len(chosen) == 1 and wrong in named
        if (room[wrong < right] > 0 or is_first) and all(abs(wrong - v) > gap for v in chosen):
            room[wrong < right] -= 1
            chosen.append(wrong)
    chosen += [wrong for wrong in near if all(abs(wrong - other) > gap for other in chosen)]
    return chosen[:OPTIONS]


def _mistaken(exercise: Exercise, field: NumberField, dice: Dice) -> Iterator[Fraction]:
    """One of each named mistake first, so that the options tell different mistakes apart."""
    by_code: dict[str, list[Fraction]] = {}
    right = exercise.key.value(field.step)
    for mistake in dice.shuffled(exercise.working.mistakes):
        if not field.key_steps.isdisjoint(mistake.method.replaced):
            with suppress(ArithmeticError):
                wrong = KeyRoute(exercise.rule, mistake.method).value(field.step)
                if wrong not in exercise.routes.window(field.step):
                    by_code.setdefault(mistake.code, []).append(wrong)
    yield from (values[0] for values in by_code.values())
    yield from (value for values in by_code.values() for value in values[1:])
    if right < 0:
        yield -right


def _near_misses(
    exercise: Exercise, field: NumberField, dice: Dice, least: Fraction
) -> list[Fraction]:
    """On both sides, unevenly spaced. They keep the answer's sign, and a share stays under 1."""
    right = exercise.key.value(field.step)
    places = exercise.key.places(field.step) if field.step.endless else places_of(right)
    stride = half_up(max(least, abs(right) / 16), places) + Fraction(1, 10**places)
    misses = []
    for side in (1, -1):
        steps = accumulate(dice.whole(10, 20) for _ in range(2 * OPTIONS))
        misses += [right + side * half_up(stride * tenths / 10, places) for tenths in steps]

    def is_odd(value: Fraction) -> bool:
        return value * right < 0 or (field.percent_base == 1 and right <= 1 < value)

    sensible = [value for value in misses if not is_odd(value)]
    return sensible if len(sensible) >= 2 * OPTIONS else misses
