"""What is measured. Each function takes a `Sitting` and returns its scripts, marked."""

from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random

from tests.students import inventing, slipping
from tests.students.pen import Habit, Plan
from tests.students.scripts import Script, finished, worked
from tests.students.sitting import Marked

USUAL, COMBINED, NEIGHBOUR = "the usual methods", "freely combined", "a neighbour's script"


def _dice(sitting, row):
    return Random(f"{sitting.seed} {sitting} {row}")


def _plan(dice, habit=None, **settings):
    return Plan(str(dice.random()), habit or Habit.drawn(dice), **settings)


def methods(sheet):
    """For each method, by `step: method`, the fewest departures from the usual that reach it."""
    found, seen, queue = {USUAL: {}}, set(), [{}]
    for ways in queue:
        for step, names in worked(sheet, Plan(ways=ways)).pen.known_ways.items():
            if step not in seen:
                seen.add(step)
                others = {f"{step}: {name}": ways | {step: name} for name in names[1:]}
                found |= others
                queue += others.values()
    return found


def honest(sitting, combined=4, habit=None):
    """Each sheet by each method alone, and `combined` times by any method at every step.

    Each script has a habit of its own, unless `habit` is given: `Habit()` keeps every digit.
    """
    dice, scripts = _dice(sitting, "honest"), []
    for sheet in sitting.sheets:
        for label, ways in methods(sheet).items():
            scripts.append(finished(sheet, _plan(dice, habit, ways=ways), label))
        for _ in range(combined):
            scripts.append(finished(sheet, _plan(dice, habit, free=True), COMBINED))
    return sitting.mark(scripts)


def moved_forecasts(sitting, by=Decimal("0.5")):
    """Honest scripts with one forecast moved up, and down. Only its mark is kept."""
    dice, scripts = _dice(sitting, "forecast"), []
    for sheet in sitting.sheets:
        fields = [name for name in sheet.fields if name.startswith(("forecast.", "prediction."))]
        for shift in (by, -by) if fields else ():
            script, name = finished(sheet, _plan(dice), f"{shift:+}"), dice.choice(fields)
            moved = {name: f"{Decimal(script.answers[name]) + shift:f}"}
            scripts.append(replace(script, answers=script.answers | moved, detail=name))
    return [each.only([each.script.detail]) for each in sitting.mark(scripts)]


def no_work(sitting):
    dice, sheets, scripts = _dice(sitting, "no work"), sitting.sheets, []
    for sheet, neighbour in zip(sheets, sheets[1:] + sheets[:1], strict=True):
        scripts += inventing.invented_scripts(sitting.kind, sheet, dice)
        if neighbour is not sheet:
            scripts.append(replace(finished(neighbour, _plan(dice), NEIGHBOUR), sheet=sheet))
    return sitting.mark(scripts)


@dataclass(frozen=True)
class Slips:
    marked: list[Marked]
    stuck: list[Script]  # The student cannot go on.
    unseen: list[Script]  # No asked answer moves by more than rounding could move it.


def slips(sitting, each=1):
    """`each` slips of every sort on every sheet, worked by the usual methods."""
    dice, seen, stuck, unseen = _dice(sitting, "slips"), [], [], []
    for sheet in sitting.sheets:
        bounds = slipping.reach_of_rounding(sheet)
        for sort in list(slipping.SORTS) * each:
            script = slipping.slipped(finished(sheet, _plan(dice)), sort, dice)
            if script and script.is_stuck:
                stuck.append(script)
            elif script:
                (seen if slipping.shows(script, bounds) else unseen).append(script)
    return Slips(sitting.mark(seen), stuck, unseen)


def code_of(label):
    """The name that an error should get."""
    return label.split(":")[0]


def errors(sitting):
    """Each classic error on each sheet, unless this setting hides it even from exact work."""
    dice, sheets, scripts = _dice(sitting, "errors"), sitting.sheets, []
    right = [worked(sheet, Plan()) for sheet in sheets]
    for error in right[0].pen.known_errors:
        if code_of(error) in sitting.kind.errors and any(_alters(error, each) for each in right):
            scripts += [finished(sheet, _plan(dice, error=error), error) for sheet in sheets]
    return sitting.mark(script for script in scripts if script.answers)


def _alters(error, right):
    return worked(right.sheet, Plan(error=error)).answers != right.answers


def guesses(sitting):
    """Each fixed rule on each sheet. Only the marks of the guessed fields are kept."""
    rules = sitting.kind.guesses.items()
    scripts = [Script(s, label, rule(s)) for s in sitting.sheets for label, rule in rules]
    return [each.only(each.script.answers) for each in sitting.mark(scripts)]
