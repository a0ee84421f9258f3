"""A student's habits, and the pen that applies them to each step of a working."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal, localcontext
from random import Random
from typing import NamedTuple

ASKED_PLACES = 2
DIGITS = 50
NOISE_FREE = Decimal("1e-25")


def to_places(value, places, mode=ROUND_HALF_UP):
    # 1/3 × 3 is 1 to a student, and must not be cut to 0.99 here.
    with localcontext(prec=DIGITS):
        return Decimal(value).quantize(NOISE_FREE).quantize(Decimal(1).scaleb(-places), mode) + 0


def mean(values):
    return sum(values) / Decimal(len(values))


@dataclass(frozen=True)
class Habit:
    places: int | None = None  # None keeps every digit.
    mode: str = ROUND_HALF_UP
    # Which results are carried on as written: "all", "answers" or "some". The calculator
    # holds the others.
    writes: str = "all"
    # Hands in all the places that were written, and not only those asked for.
    in_full: bool = False

    def __str__(self):
        if self.places is None:
            return "keeps every digit"
        verb = "cuts" if self.mode == ROUND_DOWN else "rounds"
        return f"{verb} {self.writes} at {self.places}" + ", hands in all places" * self.in_full

    @classmethod
    def drawn(cls, dice):
        places = dice.choice((None, 2, 2, 2, 2, 2, 3, 4))
        if places is None:
            return cls()
        writes = dice.choice(("all", "all", "answers", "some", "some"))
        in_full = places > ASKED_PLACES and dice.random() < 0.3
        return cls(places, dice.choice((ROUND_HALF_UP, ROUND_DOWN)), writes, in_full)


class Entry(NamedTuple):
    """A number in the working table. Its role is "copy", "cell" or "total"."""

    name: str
    role: str
    value: Decimal


@dataclass(frozen=True)
class Plan:
    """All that decides a script. The same plan on the same sheet gives the same script."""

    seed: str = ""
    habit: Habit = Habit()
    # The method for each step. Other steps take the usual one, or any if `free`.
    ways: Mapping[str, str] = field(default_factory=dict)
    free: bool = False
    error: str = ""
    # Wrong values, by the name of their entry.
    slips: Mapping[str, Decimal] = field(default_factory=dict)
    # Given a result's name and value, the number to write in its place.
    invent: Callable[[str, Decimal], Decimal] | None = None


class Pen:
    """`extra` is always the further places that the sheet asks for in a result."""

    def __init__(self, plan):
        self.plan, self.habit = plan, plan.habit
        self.answers = {}  # As handed in, by field.
        self.numbers = {}  # The numeric ones.
        self.unrounded = {}
        self.table = []
        self.ways = {}  # The method taken at each step.
        self.known_ways = {}
        self.known_errors = {}
        self._written = {}

    def dice(self, purpose):
        return Random(f"{self.plan.seed} {purpose}")

    def way(self, step, *names):
        """One of a step's methods, of which the first is the usual one."""
        self.known_ways[step] = names
        if self.ways.get(step) not in names:
            otherwise = self.dice(step).choice(names) if self.plan.free else names[0]
            planned = self.plan.ways.get(step)
            self.ways[step] = planned if planned in names else otherwise
        return self.ways[step]

    def by(self, step, methods):
        """The result of one of `methods`. Those that do not apply are given as False."""
        return methods[self.way(step, *(name for name, work in methods.items() if work))]()

    def errs(self, error):
        """An error is named by the code that it should get, and perhaps `: a detail`."""
        self.known_errors[error] = None
        return error == self.plan.error

    def unless(self, right, errors):
        """`right`, or the result of the one of `errors` that this student makes."""
        made = [work for error, work in errors.items() if work and self.errs(error)]
        return made[0]() if made else right

    def rounded(self, value, extra=0):
        if self.habit.places is None:
            return value
        return to_places(value, self.habit.places + extra, self.habit.mode)

    def note(self, name, value, extra=0):
        """A result along the way, as it is carried on."""
        return self.rounded(value, extra) if self._is_written(name, False) else value

    def write(self, name, value, extra=0, role=None):
        """A result that may be asked for, as it is carried on."""
        if self.plan.invent and role != "copy":
            value = self.plan.invent(name, value)
        self.unrounded[name] = value = self.plan.slips.get(name, Decimal(value))
        if role != "copy" and self._is_written(name.split(".")[0], True):
            value = self.rounded(value, extra)
        places = self.habit.places if self.habit.in_full else ASKED_PLACES
        self.numbers[name] = to_places(value, places + extra, self.habit.mode)
        self.answers[name] = f"{self.numbers[name]:f}"
        if role:
            self.table.append(Entry(name, role, value if role == "copy" else self.numbers[name]))
        return value

    def column(self, name, values, extra=0, first=1, role="cell"):
        cells = enumerate(values, first)
        return [self.write(f"{name}.{i}", value, extra, role) for i, value in cells]

    def copy(self, sheet, series):
        return self.column(f"given_{series}", sheet.series[series], role="copy")

    def total(self, name, values, extra=0):
        return self.write(name, sum(values), extra, "total")

    def say(self, name, text):
        self.answers[name] = text

    def sum_text(self, terms):
        """The written results in a sum, such as `12.57 - 2.79t`, from their names and suffixes."""
        text = " + ".join(self.answers[name] + suffix for name, suffix in terms.items())
        return text.replace("+ -", "- ")

    def _is_written(self, name, is_answer):
        if self.habit.writes != "some":
            return is_answer or self.habit.writes == "all"
        if name not in self._written:
            self._written[name] = self.dice(f"writes {name}").random() < 0.6
        return self._written[name]
