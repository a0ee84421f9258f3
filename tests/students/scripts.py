"""Working a sheet by a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import localcontext

from tests.students.kinds import KINDS
from tests.students.pen import DIGITS, Habit, Pen
from tests.students.sheet import Sheet

MOST_PLACES = 8


@dataclass(frozen=True)
class Script:
    sheet: Sheet
    label: str  # What it is counted under.
    answers: Mapping[str, str]
    pen: Pen | None = None
    detail: str = ""
    is_stuck: bool = False  # It ends at a division by zero, or at the root of a negative number.


def worked(sheet, plan, label="", detail=""):
    pen, is_stuck = Pen(plan), False
    with localcontext(prec=DIGITS):
        try:
            KINDS[sheet.options["kind"]].solve(pen, sheet)
        except ArithmeticError:
            is_stuck = True
    answers = {name: pen.answers[name] for name in sheet.fields if name in pen.answers}
    return Script(sheet, label, answers, pen, detail, is_stuck)


def finished(sheet, plan, label=""):
    """A student whose rounding leads to a dead end starts again with more digits."""
    script, places = worked(sheet, plan, label), plan.habit.places
    if not script.is_stuck or places is None:
        return script
    habit = replace(plan.habit, places=places + 1) if places < MOST_PLACES else Habit()
    return finished(sheet, replace(plan, habit=habit), label)
