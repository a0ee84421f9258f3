"""A trend fitted under another coding of time than the key's."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import NamedTuple

from question_bank.core.formula import Formula, Method, Step
from question_bank.core.layout import Remark
from question_bank.core.text import Text
from question_bank.core.working import Alternative, Working
from question_bank.methods.time import coding as codings
from question_bank.methods.time.time_axis import TimeAxis

Replaced = Mapping[Step, Formula]
STRIDES = (*map(Fraction, range(1, 13)), *(Fraction(1, parts) for parts in (2, 4, 10, 12)))
LIKELY_STRIDES = 2


class Times(NamedTuple):
    first: Fraction
    stride: Fraction

    def at(self, position: int) -> Fraction:
        return self.first + self.stride * (position - 1)


def add_other_codings(
    w: Working, axis: TimeAxis, general: Replaced, shortcut: Replaced | None = None
) -> None:
    """`general` holds the formulas that do not need ∑t to be 0, and `shortcut` those that do."""
    n = axis.timeline.length
    for coding in codings.other_codings(axis.coding, n):
        replaced = {**axis.recoded(coding), **general}
        if axis.coding == "any":
            w.alternative(replaced, codings.description(coding, n))
        else:
            w.mistake("other_coding", replaced, throughout=True)
    if axis.coding == "any":
        w.blocks.append(Remark(Text("coding.any_is_right")))
        w.search = partial(_nearest_coding, axis, general, shortcut)
        if shortcut:
            w.mistake("shortcut_uncentred", shortcut, runs_on=True)


def _nearest_coding(
    axis: TimeAxis,
    general: Replaced,
    shortcut: Replaced | None,
    distance: Callable[[Method], float],
) -> Alternative:
    """Any origin and any step are valid. The step is found first, since a slope needs no origin."""
    n = axis.timeline.length
    middle = Fraction(1 - n, 2)

    def gap(times: Times, formulas: Replaced = general) -> float:
        return distance(Method({**axis.timed(times.at), **formulas}))

    strides = dict.fromkeys([*STRIDES, Fraction(1, axis.timeline.period)])
    usual = [Times(stride * first, stride) for stride in strides for first in (1, 0, middle)]
    ranked = dict.fromkeys(times.stride for times in sorted(usual, key=gap))
    likely = dict.fromkeys([Fraction(1), Fraction(2), *islice(ranked, LIKELY_STRIDES)])
    tried = dict.fromkeys(times for stride in likely for times in _origins(axis, stride))
    gaps = {times: gap(times) for times in tried}
    # The short formulas tempt only somebody whose zero is near the middle.
    for zero in range(2, n) if shortcut else ():
        times = Times(Fraction(1 - zero), Fraction(1))
        gaps[times] = min(gaps[times], gap(times, shortcut or {}))
    best = min(gaps, key=gaps.__getitem__)
    note = Text("coding.used.other", first=best.first, stride=best.stride)
    return Alternative(Method({**axis.timed(best.at), **general}), note)


def _origins(axis: TimeAxis, stride: Fraction) -> Iterator[Times]:
    """With t = 0 at or between periods, up to a series' length away, or from a count or year."""
    n, start = axis.timeline.length, axis.timeline.start
    for halves in sorted(range(-4 * n, 2 * n + 3), key=abs):
        yield Times(stride * Fraction(halves, 2), stride)
    yield from (Times(Fraction(first), stride) for first in (*range(13), start, start % 100))
