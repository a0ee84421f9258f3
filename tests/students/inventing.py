"""Scripts without work: made-up first numbers, carried on correctly."""

from dataclasses import replace
from decimal import Decimal

from tests.students.pen import Habit, Plan, to_places
from tests.students.scripts import Script, worked

ROUNDS = Habit(2)


def _of_the_right_size(true, dice):
    return to_places(true * (100 + dice.choice((-1, 1)) * dice.randint(15, 50)) / 100, 2)


SORTS = {
    "ones": lambda _, dice: Decimal(1),
    "small whole numbers": lambda _, dice: Decimal(dice.randint(2, 20)),
    "decimals": lambda _, dice: Decimal(dice.randint(100, 6000)) / 100,
    "the right size": _of_the_right_size,
}


def is_total(name):
    return name.startswith("sum_")


def invented_scripts(kind, sheet, dice):
    yield Script(sheet, "zeros", dict.fromkeys(sheet.fields, "0"))
    for sort, make in SORTS.items():
        yield from _made_up(kind, sheet, sort, make, dice)
    for label, numbers in kind.lazy_scripts.items():
        plan = Plan(habit=ROUNDS, ways=kind.lazy_ways, invent=numbers(sheet).get)
        yield _without_totals(worked(sheet, plan, label))


def _made_up(kind, sheet, sort, make, dice):
    true = worked(sheet, Plan()).pen.unrounded

    def is_first(name):
        return name.split(".")[0] in kind.first

    def script(label, is_made_up):
        numbers = {name: make(value, dice) for name, value in true.items() if is_made_up(name)}
        plan = Plan(habit=ROUNDS, ways=kind.lazy_ways, invent=numbers.get)
        return worked(sheet, plan, f"{sort}, {label}")

    yield _without_totals(script("totals blank", is_first if kind.first else is_total))
    if any(map(is_total, sheet.fields)):
        yield script("totals invented too", lambda name: is_first(name) or is_total(name))
    # A total that comes last leaves all the work before it to be done.
    if any(map(is_total, sheet.fields)) and not sheet.fields[0].startswith("fitted"):
        yield script("from invented totals", lambda name: is_total(name) or name.startswith("sse"))


def _without_totals(script):
    kept = {name: text for name, text in script.answers.items() if not is_total(name)}
    return replace(script, answers=kept)
