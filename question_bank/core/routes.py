"""The ways to evaluate a working: exactly, as the key does, and over every legitimate route."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from question_bank.core.blanks import Data
from question_bank.core.caching import cached_property
from question_bank.core.compiled import compiled, standard
from question_bank.core.formula import Formula, Step
from question_bank.core.interval import Interval
from question_bank.core.rounding import MOST_PLACES, half_up, places_of
from question_bank.core.rounding import Written as Written

if TYPE_CHECKING:
    from question_bank.core.common import Common


@dataclass(frozen=True)
class Rule:
    """How precisely answers are asked for."""

    decimals: int = 2
    tolerance: Fraction = Fraction(0)


@dataclass(eq=False, slots=True)  # Never changed; a frozen class is slower to make.
class Method:
    """The working with some steps done another way."""

    replaced: Mapping[Step, Formula] = field(default_factory=dict)


AS_TAUGHT = Method()
NO_DATA: Data = {}


class Route:
    """Evaluation with no rounding. Subclasses say what a step is worth when it is used."""

    follows_every_route = False
    way = 0

    def __init__(self, rule: Rule, method: Method = AS_TAUGHT, data: Data = NO_DATA) -> None:
        """`data` is needed only by a working with blanks."""
        self.rule, self.method, self.data = rule, method, data
        self._results: dict[Step, Interval] = {}
        self._carried: dict[Step, Interval] = {}
        self._windows: dict[Step, Interval] = {}

    def result(self, step: Step) -> Interval:
        """What the step's own formula gives, before it is rounded."""
        known = self._results.get(step)
        if known is None:
            known = self._results[step] = self._work(step)
        return known

    def carried(self, step: Step) -> Interval:
        known = self._carried.get(step)
        if known is None:
            known = self._carried[step] = self._carry(step)
        return known

    def value(self, formula: Formula) -> Fraction:
        """The one value of a formula, on a route that has only one."""
        return standard(formula.evaluate(self).low)

    def places(self, step: Step) -> int:
        if step.never_rounded:
            return max(self.rule.decimals, places_of(self.result(step).low))
        return self.rule.decimals + step.extra_places

    def follow(self, routes: AllRoutes) -> None:
        """Take over every step that all routes agree on, as they do on sums of whole numbers."""
        self._carried |= {step: at for step, at in routes._carried.items() if at.low is at.high}

    def without_mistake(self) -> Route:
        return self._unmistaken

    def was_handed_in(self, step: Step) -> bool:
        return False

    @cached_property
    def _unmistaken(self) -> Route:
        return type(self)(self.rule, data=self.data)

    def _work(self, step: Step) -> Interval:
        return self.method.replaced.get(step, step.formula).evaluate(self)

    def _carry(self, step: Step) -> Interval:
        return self.result(step)


class KeyRoute(Route):
    """The textbook's route: each written step is rounded half up and carried on."""

    def _carry(self, step: Step) -> Interval:
        result = self.result(step)
        if step.never_rounded:
            return result
        rounded = half_up(result.low, self.places(step))
        return Interval(rounded, rounded)


class AllRoutes(Route):
    """The lowest and highest values over every legitimate route.

    Each use of a result is rounded on its own, so interval arithmetic gives the true extremes.
    """

    follows_every_route = True
    common: Common | None = None

    def start_from(self, common: Common) -> None:
        self.common = common
        self._take_over(common.routes[AS_TAUGHT])

    @property
    def used(self) -> Iterable[Step]:
        return self._carried.keys()

    def _take_over(self, other: AllRoutes) -> None:
        self._results, self._carried = dict(other._results), dict(other._carried)

    def window(self, step: Step) -> Interval:
        known = self._windows.get(step)
        if known is None:
            written = self.result(step).written(self.places(step))
            known = self._windows[step] = written.widened(self.rule.tolerance)
        return known

    def accepts(self, step: Step, answer: Written) -> bool:
        places, window = self.places(step), self.window(step)
        if window.low <= half_up(compiled(answer.value), places) <= window.high:
            return True
        # 2.785 is an honest 2.7846, although rounding it a second time gives 2.79.
        return answer.places > places and answer.value in self.result(step).written(answer.places)

    def restates(self, step: Step, answer: Written) -> bool:
        """Whether the answer repeats what the student gave for this step elsewhere."""
        return False

    def _carry(self, step: Step) -> Interval:
        result = self.result(step)
        return result if step.never_rounded else result.carried(self.places(step))


class Departure(AllRoutes):
    """Every route after a departure from `base`: a mistake, the student's own answers, or both."""

    def __init__(
        self,
        base: AllRoutes,
        mistake: Method = AS_TAUGHT,
        own: Mapping[Step, Written] | None = None,
        way: int = 0,
    ) -> None:
        earlier = base.method.replaced
        method = Method({**earlier, **mistake.replaced}) if earlier else mistake
        super().__init__(base.rule, method, base.data)
        self.base, self.way, self._mistake = base, way, mistake
        self.own = own or {}
        self.elsewhere: Mapping[Step, Written] = {}
        self._changed = {*self.method.replaced, *self.own}
        common = base.common
        if common and not way and mistake in common.routes and common.steps.isdisjoint(self.own):
            self._take_over(common.routes[mistake])

    def beside(self, elsewhere: Mapping[Step, Written]) -> Departure:
        """These routes for a field that may repeat what the student gave `elsewhere`.

        That changes no result, so whatever either of the two works out serves both.
        """
        twin = Departure(self.base, self._mistake, self.own, self.way)
        twin._results, twin._carried, twin._windows = self._results, self._carried, self._windows
        twin.elsewhere = elsewhere
        return twin

    def without_mistake(self) -> Route:
        return self.base

    def was_handed_in(self, step: Step) -> bool:
        return step in self.own

    def restates(self, step: Step, answer: Written) -> bool:
        if step not in self.elsewhere:
            return False
        places = self.places(step)
        own = Interval.point(self.elsewhere[step].value).written(places)
        return half_up(answer.value, places) in own

    def _work(self, step: Step) -> Interval:
        if step not in self._changed and self._changed.isdisjoint(step.ancestry.every):
            return self.base.result(step)
        return self.method.replaced.get(step, step.formula).evaluate(self)

    def _carry(self, step: Step) -> Interval:
        if step in self.own:
            held = self._held(step, self.own[step])
        elif step not in self._changed and self._changed.isdisjoint(step.ancestry.every):
            return self.base.carried(step)
        else:
            held = self.result(step)
        return held if step.never_rounded else held.carried(self.places(step))

    def _held(self, step: Step, answer: Written) -> Interval:
        """What the student's calculator can have held when they wrote this answer."""
        written = Interval.point(answer.value)
        if not step.endless:
            return written
        places = max(answer.places, self.base.places(step))
        nearby = written + _unwritten(places, written.low.numerator < 0)
        # Where the working explains the answer, its unwritten digits are known.
        for route in (self, self.base) if self._mistake is AS_TAUGHT else (self.base, self):
            try:
                if explained := nearby.overlap(route.result(step)):
                    return explained.hull(written)
            except ArithmeticError:
                continue
        return nearby


@cache
def _unwritten(places: int, is_negative: bool) -> Interval:
    """What rounding or cutting at these places can have taken from a value."""
    unit = Interval.point(Fraction(1, 10**places)).low
    lost = Interval(-unit / 2, unit - unit / 10**MOST_PLACES)
    return -lost if is_negative else lost
