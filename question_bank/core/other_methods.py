"""Textbook methods that magnify rounding, such as F from a rounded R².

The span between such a method's results would let wrong answers in. So it is accepted at the very
values that it gives to a student who keeps to one habit, and the working goes on from each of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Self

from question_bank.core.all_routes import AllRoutes
from question_bank.core.compiled import compiled
from question_bank.core.formula import AS_TAUGHT, Method, Step
from question_bank.core.interval import Interval
from question_bank.core.rounding import cut, half_up
from question_bank.core.routes import Route
from question_bank.core.ways import Among

# Students who keep up to this many more places than asked are tried one by one.
MOST_MORE_PLACES = 3


class Habit(NamedTuple):
    rounding: Callable[[Fraction, int], Fraction]
    more_places: int


HABITS = [Habit(each, more) for more in range(MOST_MORE_PLACES + 1) for each in (half_up, cut)]
Outcome = Mapping[Step, Interval]  # The results of the steps that methods replace.


class HabitRoute(Route):
    """Every step and every noted result is rounded by one habit."""

    habit = HABITS[0]

    def noted(self, value: Fraction, extra_places: int, like: object) -> Fraction:
        return self._rounded(value, extra_places)

    def _rounded(self, value: Fraction, extra_places: int) -> Fraction:
        rounding, more_places = self.habit
        return rounding(value, self.rule.decimals + extra_places + more_places)

    def _alike(self, method: Method) -> Self:
        other = super()._alike(method)
        other.habit = self.habit
        return other


class OtherMethods:
    """Where the other methods lead, from one set of routes."""

    def __init__(self, routes: AllRoutes) -> None:
        self.routes = routes
        self._found: dict[tuple[Method, ...], list[tuple[Habit, _Branch]]] = {}
        self._branches: dict[object, _Branch] = {(): _Branch(routes, {})}

    def towards(self, step: Step) -> list[AllRoutes]:
        """The routes on from each result that the window's own routes do not reach."""
        if not step.has_other_methods:
            return []
        found = self._by(tuple(self._methods_for(step)))
        return [branch.routes for branch in dict.fromkeys(branch for _, branch in found)]

    def _methods_for(self, step: Step) -> list[Method]:
        """In the order of the working."""
        own = self.routes.own
        behind = self.routes.method.behind([step], own) if own else step.all_steps
        worked = [
            each for each in behind if each.other_methods and (each is step or each not in own)
        ]
        methods = {method for each in worked for method in each.other_methods}
        # An answer that was itself worked from this step cannot vouch for it.
        fair = [m for m in methods if not any(step in s.all_steps for s in m.inputs if s in own)]
        return sorted(fair, key=_turn)

    def _by(self, methods: tuple[Method, ...]) -> list[tuple[Habit, _Branch]]:
        """A student may use several of them, each on the results of the ones before."""
        if not methods:
            return []
        if methods not in self._found:
            last, earlier = methods[-1], self._by(methods[:-1])
            feeding = frozenset[Step]().union(*(step.key_steps for step in last.inputs))
            starts = [(habit, self._branches[()]) for habit in HABITS]
            starts += [
                (habit, branch)
                for habit, branch in earlier
                if not feeding.isdisjoint(branch.outcome)
                and branch.outcome.keys().isdisjoint(last.replaced)
            ]
            self._found[methods] = earlier + [
                (habit, self._branch({**start.outcome, **outcome}))
                for habit, start in starts
                for outcome in start.outcomes(last, habit)
            ]
        return self._found[methods]

    def _branch(self, outcome: Outcome) -> _Branch:
        key = tuple([(step, values.low, values.high) for step, values in outcome.items()])
        if key not in self._branches:
            given = Method({step: Among(values) for step, values in outcome.items()})
            self._branches[key] = _Branch(self.routes.changed(given), outcome)
        return self._branches[key]


def _turn(method: Method) -> tuple[int, int]:
    first = next(iter(method.replaced))
    return first.depth, first.other_methods.index(method)


class _Branch:
    """The routes on from one outcome of the methods so far."""

    def __init__(self, routes: AllRoutes, outcome: Outcome) -> None:
        self.routes, self.outcome = routes, outcome
        self._habitual: dict[Habit, Route] = {}
        self._outcomes: dict[tuple[Method, Habit], list[Outcome]] = {}

    def outcomes(self, method: Method, habit: Habit) -> list[Outcome]:
        """Those that are new. Results that would be written alike are taken as one range."""
        if (method, habit) not in self._outcomes:
            alike: dict[object, Outcome] = {}
            for results in _Student(self, method, habit).every_result():
                if self._is_new(results):
                    key = tuple([cut(value, self.routes.places(s)) for s, value in results.items()])
                    new = {step: Interval.point(value) for step, value in results.items()}
                    alike[key] = {s: new[s].hull(old) for s, old in alike.get(key, new).items()}
            self._outcomes[method, habit] = list(alike.values())
        return self._outcomes[method, habit]

    def values_of(self, step: Step, habit: Habit) -> list[Fraction]:
        """What a student may put in for an earlier step: as they wrote it down, or in full."""
        carried = self.routes.carried(step)
        if carried.low is carried.high:
            return [carried.low]
        if habit not in self._habitual:
            route = HabitRoute(self.routes.rule, self.routes.method, self.routes.data)
            route.habit = habit
            self._habitual[habit] = route.changed(AS_TAUGHT, self.routes.own)
        values = [self._habitual[habit].carried(step)]
        exact = self.exact.result(step)
        if step not in self.routes.own or exact in self.routes.unrounded(step):
            values += [exact, habit.rounding(exact, self.routes.places(step) + habit.more_places)]
        # The cells of a column are all taken alike, so their options must line up.
        return values if step.column else list(dict.fromkeys(values))

    @cached_property
    def exact(self) -> Route:
        routes = self.routes
        return Route(routes.rule, routes.method, routes.data).changed(AS_TAUGHT, routes.own)

    def _is_new(self, results: Mapping[Step, Fraction]) -> bool:
        """Whoever's rounding leaves them with nothing, or with nonsense, keeps more digits."""
        is_new = False
        for step, value in results.items():
            try:
                usual = self.routes.result(step)
            except ArithmeticError:
                return False
            if not step.can_be(value) or (value == 0 and 0 not in usual and step.never_negative):
                return False
            if not is_new and value not in usual:
                places = self.routes.places(step)
                is_new = not usual.carried(places).covers(Interval.point(value).carried(places))
        return is_new


class _Student(Route):
    """Works one method again and again, with each choice of what to round on the way."""

    def __init__(self, start: _Branch, method: Method, habit: Habit) -> None:
        super().__init__(start.routes.rule, start.routes.method, start.routes.data)
        self.start, self.taken, self.habit = start, method, habit
        self._inputs: dict[Step, list[Fraction]] = {}
        self._plan: list[int] = []  # Which option to take at each choice, in the order they come.
        self._counts: list[int] = []
        self._chosen: dict[object, int] = {}

    def every_result(self) -> Iterator[dict[Step, Fraction]]:
        while True:
            self._results, self._counts, self._chosen = {}, [], {}
            with suppress(ArithmeticError):
                for step, formula in self.taken.replaced.items():
                    self._results[step] = compiled(formula.evaluate(self))
                yield self._results
            if not self._next_plan():
                return

    def carried(self, step: Step) -> Fraction:
        like = step.column[0] if step.column else step
        if step in self._results:
            return self._perhaps_rounded(self._results[step], step.extra_places, like)
        if step not in self._inputs:
            self._inputs[step] = self.start.values_of(step, self.habit)
        values = self._inputs[step]
        return values[self._choose(like, len(values))] if len(values) > 1 else values[0]

    def unrounded(self, step: Step) -> Fraction:
        return self.start.exact.unrounded(step)

    def noted(self, value: Fraction, extra_places: int, like: object) -> Fraction:
        # With more places than asked, the mixtures lie close to all and to none.
        return self._perhaps_rounded(value, extra_places, "all" if self.habit.more_places else like)

    def _perhaps_rounded(self, value: Fraction, extra_places: int, like: object) -> Fraction:
        rounding, more_places = self.habit
        rounded = rounding(value, self.rule.decimals + extra_places + more_places)
        return rounded if rounded != value and self._choose(like, 2) else value

    def _choose(self, choice: object, count: int) -> int:
        if choice not in self._chosen:
            turn = len(self._counts)
            self._counts.append(count)
            self._chosen[choice] = self._plan[turn] if turn < len(self._plan) else 0
        return self._chosen[choice]

    def _next_plan(self) -> bool:
        """Counts on like an odometer, through the choices that the last run met."""
        plan: list[int] = list(self._chosen.values())
        while plan and plan[-1] + 1 == self._counts[len(plan) - 1]:
            plan.pop()
        self._plan = [*plan[:-1], plan[-1] + 1] if plan else []
        return bool(plan)
