"""Textbook methods that magnify rounding, such as F from a rounded R².

The span between such a method's results would let wrong answers in. So it is accepted at the very
values that it gives to a student who keeps to one habit, and the working goes on from each of them.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from question_bank.core.all_routes import AllRoutes
from question_bank.core.formula import Method, Step
from question_bank.core.habits import Habit, Results, Students, habits_at
from question_bank.core.interval import Interval
from question_bank.core.ways import Among, Either

# Students who keep up to this many more places than asked are tried one by one.
MOST_MORE_PLACES = 4
NEAR = Fraction(1, 2)  # At two decimals or more.
Outcome = Mapping[Step, Interval]  # What the steps that methods replace come to.
# Results that differ only after the asked places are taken as one range.
Groups = dict[Hashable, Outcome]
Methods = tuple[Method, ...]


class OtherMethods:
    """Where the other methods lead, from one set of routes."""

    def __init__(self, routes: AllRoutes) -> None:
        self.routes, self._students = routes, Students(routes)
        self._methods: dict[Step, Methods] = {}
        self._alone: dict[Method, dict[Habit, Groups]] = {}
        self._pairs: dict[tuple[Method, Method], Groups] = {}
        self._outcomes: dict[Methods, list[Outcome]] = {}
        self._branches: dict[Hashable, Students] = {}
        self._towards: dict[Step, list[AllRoutes]] = {}
        self._around: dict[Methods, AllRoutes | None] = {}
        self._spans: dict[Method, Outcome | None] = {}

    def towards(self, step: Step) -> list[AllRoutes]:
        """The routes on from each result that the window's own routes do not reach."""
        if step not in self._towards:
            outcomes = self._outcomes_of(self._methods_for(step))
            near = (each for each in outcomes if not self._strays(step, each))
            branches = (self._branch(outcome).routes for outcome in near)
            limited = [each for each in step.key_steps if each.is_limited and each.data]
            self._towards[step] = [b for b in branches if _stays_possible(b, limited)]
        return self._towards[step]

    def around(self, step: Step) -> AllRoutes | None:
        """One set of routes that holds all of those, to rule out a far answer quickly."""
        methods = self._methods_for(step)
        if methods not in self._around:
            has_pairs = any(_feeds(first, second) for first, second in combinations(methods, 2))
            outcomes = self._outcomes_of(methods) if has_pairs else self._rough_outcomes(methods)
            spans: dict[Step, Interval] = {}
            for each, values in (pair for outcome in outcomes for pair in outcome.items()):
                spans[each] = values.hull(spans.get(each) or self.routes.result(each))
            usual = self.routes.method.replaced
            wide = {s: Either(usual.get(s, s.formula), Among(span)) for s, span in spans.items()}
            around = self._around[methods] = self.routes.changed(Method(wide)) if wide else None
            if around:
                around.narrows = False
        return self._around[methods]

    def _strays(self, step: Step, outcome: Outcome) -> bool:
        if not step.keeps_near or step in outcome or self.routes.own:
            return False
        places = self.routes.places(step)
        window, other = (
            routes.written(step, places) for routes in (self.routes, self._branch(outcome).routes)
        )
        return bool(window.hull(other).width >= NEAR * 10 ** max(0, 2 - places))

    def _rough_outcomes(self, methods: Methods) -> Iterator[Outcome]:
        for method in methods:
            if (span := self._span(method)) is None:
                yield from self._outcomes_of((method,))
            elif not self._is_covered(method):
                yield span

    def _span(self, method: Method) -> Outcome | None:
        """From the least to the most that it gives. None where some rounding divides by zero."""
        if method not in self._spans:
            self._spans[method] = None
            (step, formula), *others = method.replaced.items()
            with suppress(ArithmeticError):
                if not others:
                    self._spans[method] = {step: formula.evaluate(self.routes)}
                elif self.routes.own.keys().isdisjoint(method.replaced):
                    routes = self.routes.changed(method)
                    self._spans[method] = {each: routes.result(each) for each in method.replaced}
        return self._spans[method]

    def _methods_for(self, step: Step) -> Methods:
        own = self.routes.own
        if not own:
            return _methods_of(step.with_other_methods, step)
        if step not in self._methods:
            behind = self.routes.method.behind([step], own)
            worked = (s for s in behind if s.other_methods and (s is step or s not in own))
            self._methods[step] = _methods_of(frozenset(worked), step)
        return self._methods[step]

    def _outcomes_of(self, methods: Methods) -> list[Outcome]:
        if methods not in self._outcomes:
            alone = [groups for method in methods for groups in self._by_habit(method).values()]
            pairs = [self._after(*pair) for pair in combinations(methods, 2) if _feeds(*pair)]
            slipped = map(self._after_a_slip, methods) if self.routes.own else ()
            found = (each for groups in (*alone, *pairs, *slipped) for each in groups.items())
            self._outcomes[methods] = list(_joined(found).values())
        return self._outcomes[methods]

    def _by_habit(self, method: Method) -> dict[Habit, Groups]:
        """With more and more places, until the method only gives what the window holds."""
        if method not in self._alone:
            found = self._alone[method] = {}
            for more in () if self._is_covered(method) else range(MOST_MORE_PLACES + 1):
                habits = habits_at(self.routes.rule.decimals + more)
                found |= {h: self._grouped(_new(self._students, method, h)) for h in habits}
                if more and not any(found[habit] for habit in habits):
                    break
        return self._alone[method]

    def _after_a_slip(self, method: Method) -> Groups:
        with suppress(ArithmeticError):
            return _joined((method, _points(each)) for each in self._students.extremes(method))
        return {}

    def _is_covered(self, method: Method) -> bool:
        span = self._span(method)
        return span is not None and all(_covers(self.routes, *each) for each in span.items())

    def _after(self, first: Method, second: Method) -> Groups:
        """One method after another. Where an answer comes between them, it is followed instead."""
        if (first, second) not in self._pairs:
            found: list[Results] = []
            for habit in habits_at(self.routes.rule.decimals):
                for outcome in self._by_habit(first).get(habit, {}).values():
                    start = {step: values.low for step, values in outcome.items()}
                    found += [start | each for each in _new(self._branch(outcome), second, habit)]
            self._pairs[first, second] = self._grouped(found)
        return self._pairs[first, second]

    def _grouped(self, found: Iterable[Results]) -> Groups:
        def group(results: Results) -> Hashable:
            return tuple(
                [(s, _units(value, self.routes.places(s))) for s, value in results.items()]
            )

        return _joined((group(each), _points(each)) for each in found)

    def _branch(self, outcome: Outcome) -> Students:
        key = tuple([(step, *values.ratios()) for step, values in outcome.items()])
        if key not in self._branches:
            given = Method({step: Among(values) for step, values in outcome.items()})
            self._branches[key] = Students(self.routes.changed(given))
        return self._branches[key]


def _points(results: Results) -> Outcome:
    return {step: Interval(value, value) for step, value in results.items()}


def _joined(found: Iterable[tuple[Hashable, Outcome]]) -> Groups:
    groups: Groups = {}
    for key, new in found:
        old = groups.get(key)
        groups[key] = {step: at.hull(new[step]) for step, at in old.items()} if old else new
    return groups


def _units(value: Fraction, places: int) -> int:
    top, bottom = value.as_integer_ratio()
    scale: int = 10**places
    return top * scale // bottom


@lru_cache(maxsize=4096)
def _methods_of(worked: frozenset[Step], goal: Step) -> Methods:
    """In the order of the working. None of them starts from a result of the goal itself."""
    methods = {method for step in worked for method in step.other_methods}
    fair = (m for m in methods if not any(goal in each.all_steps for each in m.inputs))
    return tuple(sorted(fair, key=_turn))


def _turn(method: Method) -> tuple[int, int]:
    first = next(iter(method.replaced))
    return first.depth, first.other_methods.index(method)


@lru_cache(maxsize=4096)
def _feeds(first: Method, second: Method) -> bool:
    """Whether the second starts from the first's results, with nothing between that is askable."""
    reached: set[Step] = set()
    waiting: Sequence[Step] = second.inputs
    while waiting := [step for step in waiting if not step.is_askable and step not in reached]:
        reached.update(waiting)
        waiting = [each for step in waiting for each in step.takes.usual]
    replaced = first.replaced.keys()
    return not reached.isdisjoint(replaced) and replaced.isdisjoint(second.replaced)


def _new(students: Students, method: Method, habit: Habit) -> Iterator[Results]:
    routes = students.routes
    with suppress(ArithmeticError):
        for results in students.results(method, habit):
            points = _points(results)
            is_old = all(_covers(routes, step, value) for step, value in points.items())
            if not is_old and all(_is_sensible(routes, *each) for each in points.items()):
                yield results


def _covers(routes: AllRoutes, step: Step, values: Interval) -> bool:
    usual, places = routes.result(step), routes.places(step)
    return usual.covers(values) or usual.carried(places).covers(values.carried(places))


def _is_sensible(routes: AllRoutes, step: Step, value: Interval) -> bool:
    """Whoever's rounding leaves nothing of a sum of squares, or nonsense, keeps more digits."""
    can_be_lost = step.never_negative or 0 in step.trivial_at
    is_lost = value.low == 0 and can_be_lost and 0 not in routes.result(step)
    return step.can_be(value.low) and not is_lost


def _stays_possible(branch: AllRoutes, steps: Iterable[Step]) -> bool:
    """The same for later results, such as an R² of 4."""
    with suppress(ArithmeticError):
        return all(s.can_be(branch.result(s).low) or s.can_be(branch.result(s).high) for s in steps)
    return False
