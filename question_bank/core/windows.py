"""The answers that are accepted for each step."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Self

from question_bank.core.all_routes import AllRoutes
from question_bank.core.compiled import compiled
from question_bank.core.formula import AS_TAUGHT, Method, Step
from question_bank.core.interval import Interval, merged
from question_bank.core.other_methods import OtherMethods
from question_bank.core.rounding import Written, half_up
from question_bank.core.routes import NO_ANSWERS, NO_DATA, Answers, Data, Route, Rule

# Another working has other windows, which are larger where its result is.
FAR_WINDOWS, FAR_SHARE = 3, 0.02


class Windows(AllRoutes):
    """A step's window is what all routes give. Other methods may add a few ranges beside it."""

    def __init__(self, rule: Rule, method: Method = AS_TAUGHT, data: Data = NO_DATA) -> None:
        super().__init__(rule, method, data)
        self.tries_other_methods = True
        self._restated = NO_ANSWERS
        self._windows: dict[Step, Interval] = {}
        self._ranges: dict[Step, list[Interval]] = {}

    def following(self, own: Answers, way: int = 0) -> Self:
        """On from a student's own answers."""
        other = self.changed(AS_TAUGHT, own)
        other.way, other.tries_other_methods = way, way == 0
        return other

    def changed(self, method: Method = AS_TAUGHT, own: Answers = NO_ANSWERS) -> Self:
        other = super().changed(method, own)
        other.tries_other_methods = False
        return other

    def restating(self, earlier: Answers) -> Self:
        """The same windows, for an equation that may also repeat the student's `earlier` boxes."""
        twin = copy.copy(self)
        twin._restated = earlier
        return twin

    def window(self, step: Step) -> Interval:
        known = self._windows.get(step)
        if known is None:
            known = self._windows[step] = self._window(step, self)
        return known

    def ranges(self, step: Step) -> Sequence[Interval]:
        """All that is accepted, in rising order. One of the ranges holds the window."""
        if step not in self._ranges:
            found = [self.window(step)]
            for routes in self.other_methods(step):
                with suppress(ArithmeticError):
                    found.append(self._window(step, routes))
            unit = compiled(Fraction(1, 10 ** self.places(step)))
            self._ranges[step] = merged(found, unit) if len(found) > 1 else found
        return self._ranges[step]

    def accepts(self, step: Step, answer: Written) -> bool:
        places, window = self.places(step), self.window(step)
        value = half_up(compiled(answer.value), places)
        if window.low <= value <= window.high or self._is_longer(step, answer, self):
            return True
        if not self._has_other_methods(step) or value not in self.span(step):
            return False
        return any(value in each for each in self.ranges(step)) or (
            answer.places > places
            and any(self._is_longer(step, answer, routes) for routes in self.other_methods(step))
        )

    def covers(self, step: Step, own: Answers) -> bool:
        """Whether going on from these answers can give nothing but what the window holds."""
        if step.ways > 1 or self.method.replaced or _has_other_methods(step, own):
            return False
        earlier = (each for each in own if each in step.all_steps and each is not step)
        return all(self._is_carried(each, own[each]) for each in earlier)

    def is_far(self, step: Step, answer: Written, route: Route) -> bool:
        """Whether no rounding could take this route to the answer. It is quicker than a window."""
        window = self.window(step)
        try:
            # The margin is generous, so floats will do.
            value, result = float(answer.value), float(route.result(step))
            rounding = float(window.high) - float(window.low) + 0.1 ** self.places(step)
        except ArithmeticError:
            return True
        return abs(result - value) > FAR_WINDOWS * rounding + abs(value) * FAR_SHARE

    def accepts_any(self, step: Step, values: Interval) -> bool:
        if values.overlap(self.window(step)):
            return True
        return bool(values.overlap(self.span(step))) and any(map(values.overlap, self.ranges(step)))

    def other_methods(self, step: Step) -> Sequence[AllRoutes]:
        """The routes to this step by the methods that magnify rounding."""
        return self._other_methods.towards(step) if self._has_other_methods(step) else ()

    def span(self, step: Step) -> Interval:
        """An interval that holds all the ranges, and is much quicker to find."""
        window = self.window(step)
        if not self._has_other_methods(step):
            return window
        try:
            around = self._other_methods.around(step)
            return window.hull(self._window(step, around)) if around else window
        except ArithmeticError:
            return self.ranges(step)[0].hull(self.ranges(step)[-1])

    def restates(self, step: Step, answer: Written) -> bool:
        if step not in self._restated:
            return False
        places = self.places(step)
        own = Interval.point(self._restated[step].value).written(places)
        return half_up(answer.value, places) in own

    def _has_other_methods(self, step: Step) -> bool:
        return self.tries_other_methods and _has_other_methods(step, self.own)

    def _is_carried(self, step: Step, answer: Written) -> bool:
        return answer.places <= self.places(step) and compiled(answer.value) in self.carried(step)

    def _window(self, step: Step, routes: AllRoutes) -> Interval:
        return routes.written(step, self.places(step)).widened(self.rule.tolerance)

    def _is_longer(self, step: Step, answer: Written, routes: AllRoutes) -> bool:
        """2.785 is an honest 2.7846, although rounding it a second time gives 2.79."""
        with suppress(ArithmeticError):
            is_longer = answer.places > self.places(step)
            return is_longer and answer.value in routes.written(step, answer.places)
        return False

    @cached_property
    def _other_methods(self) -> OtherMethods:
        return OtherMethods(self)


def _has_other_methods(step: Step, own: Answers) -> bool:
    """An earlier result that the student handed in is taken as it is, however it was found."""
    return step in step.with_other_methods or not own.keys() >= step.with_other_methods
