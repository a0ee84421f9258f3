"""One slip in the working table, carried on correctly."""

from dataclasses import replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from tests.students.pen import Habit, Plan
from tests.students.scripts import finished, worked


def _digits(value):
    text = f"{value.normalize():f}"
    return text, [i for i, character in enumerate(text) if character.isdigit()]


def _one_digit_off(value, dice, steps=(-3, -2, -1, 1, 2, 3)):
    """The first digit stays, where there are more: such a slip is seen at a glance."""
    text, places = _digits(value)
    i = dice.choice(places[1:] or places)
    digit = dice.choice([int(text[i]) + step for step in steps if 0 <= int(text[i]) + step <= 9])
    return Decimal(f"{text[:i]}{digit}{text[i + 1 :]}")


def _swapped(value, dice):
    text, places = _digits(value)
    pairs = [i for i in places if i + 1 in places and text[i] != text[i + 1]]
    if not pairs:
        return value
    i = dice.choice(pairs)
    return Decimal(text[:i] + text[i + 1] + text[i] + text[i + 2 :])


ODD_POWERS = ("sum_t", "sum_t3", "sum_t5")
# The roles of the entries that each sort of slip befalls, and what it makes of one.
SORTS = {
    "miscopied value": (("copy",), _one_digit_off),
    "digits swapped": (("copy", "cell"), _swapped),
    "lost sign": (("copy", "cell"), lambda value, _: abs(value)),
    "wrong cell": (("cell",), _one_digit_off),
    "wrong addition": (("total",), lambda value, dice: _one_digit_off(value, dice, (-1, 1))),
}


def slipped(clean, sort, dice):
    """`clean` with one slip of this sort, or None if its table has no place for one."""
    roles, spoil = SORTS[sort]
    options = [(e, spoil(e.value, dice)) for e in clean.pen.table if e.role in roles]
    # Where the sheet itself says that ∑t is 0, the odd powers are not added up.
    stated = [e.name for e in clean.pen.table if e.name in ODD_POWERS and e.value == 0]
    options = [
        (e, v) for e, v in options if e.name.removeprefix("for_").split(".")[0] not in stated
    ]
    options = [(entry, wrong) for entry, wrong in options if wrong != entry.value]
    if not options:
        return None
    entry, wrong = dice.choice(options)
    plan = replace(clean.pen.plan, slips={entry.name: wrong})
    return worked(clean.sheet, plan, sort, f"{entry.name} is {wrong:f} for {entry.value:f}")


def reach_of_rounding(sheet):
    """For each asked number, bounds on what the usual method gives under any habit.

    They are those of a sample of habits, widened by half their distance and a last place.
    """
    sorts = ["all", "answers", *["some"] * 5]
    plans = [Plan()] + [
        Plan(str(i), Habit(2, mode, writes))
        for mode in (ROUND_HALF_UP, ROUND_DOWN)
        for i, writes in enumerate(sorts)
    ]
    samples, bounds = [finished(sheet, plan).pen.numbers for plan in plans], {}
    for name in set(sheet.fields) & set(samples[0]):
        low, high = (pick(sample[name] for sample in samples) for pick in (min, max))
        slack = (high - low) / 2 + Decimal(1).scaleb(low.as_tuple().exponent)
        bounds[name] = low - slack, high + slack
    return bounds


def shows(script, bounds):
    numbers = script.pen.numbers
    return any(not low <= numbers[name] <= high for name, (low, high) in bounds.items())
