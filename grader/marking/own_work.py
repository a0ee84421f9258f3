"""The working recomputed from what one student handed in."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import takewhile
from typing import Any

from question_bank.core.formula import Step
from question_bank.core.rounding import half_up
from question_bank.core.routes import AS_TAUGHT, AllRoutes, Departure, Method, Written
from question_bank.fields.base import AnyField

Values = dict[Step, Written]
Supplied = Iterable[tuple[AnyField, Mapping[Step, Written]]]


class OwnWork:
    def __init__(self, base: AllRoutes, answers: Mapping[AnyField, Any], right: set[AnyField]):
        """`answers` is in the order of the sheet, and `right` holds those inside their windows."""
        self.base = base
        self._supplied = [(field, field.supplies(answer)) for field, answer in answers.items()]
        self._written = _merged(reversed(self._supplied))
        slips = _merged(reversed([pair for pair in self._supplied if pair[0] not in right]))
        # Where a box and an equation disagree, the student may have gone on from either. They
        # may also have gone on from a slip, past a later answer that came out right.
        self._sets = [self._written, _merged(self._supplied), slips]
        self._worked: dict[AnyField, set[Step]] = {}
        self._relevant: dict[AnyField, list[int]] = {}
        self._routes: dict[tuple[int, int, Method], Departure] = {}
        self._trivial: dict[tuple[Step, Departure], bool] = {}

    def routes(self, field: AnyField) -> list[Departure]:
        """The routes on from the student's answers, if the field rests on any of them."""
        ways = range(field.ways)
        return [self._departure(field, k, way) for k in self._sets_for(field) for way in ways]

    def mistaken(self, field: AnyField, mistake: Method) -> Departure | None:
        """The routes on from the student's answers with a mistake besides, unless they hide it."""
        sets = self._sets_for(field)
        if not sets or self._worked_for(field).isdisjoint(mistake.replaced):
            return None
        return self._departure(field, sets[0], 0, mistake)

    def _worked_for(self, field: AnyField) -> set[Step]:
        """The steps from the student's earlier answers to this one."""
        if field not in self._worked:
            found, waiting = set(field.steps()), list(field.steps())
            while waiting:
                earlier = set(waiting.pop().ancestry.takes).difference(found, self._written)
                found |= earlier
                waiting += earlier
            self._worked[field] = found
        return self._worked[field]

    def is_trivial(self, field: AnyField, routes: Departure) -> bool:
        """Whether the student's answers leave no work in this field, as a slope of 0 does."""
        earlier = (step for step in field.all_steps if step.trivial_at and step is not field.cell)
        columns = {(step.column or [step])[0] for step in earlier}
        return any(self._is_made_trivial(first, routes) for first in columns)

    def _sets_for(self, field: AnyField) -> list[int]:
        """The sets of answers that differ in something that this field rests on."""
        if field not in self._relevant:
            steps = [
                step for step in self._written if step in field.all_steps and step is not field.cell
            ]
            values = [[own.get(step) for step in steps] for own in self._sets]
            self._relevant[field] = [
                k for k, each in enumerate(values) if any(each) and each not in values[:k]
            ]
        return self._relevant[field]

    def _departure(
        self, field: AnyField, index: int, way: int, mistake: Method = AS_TAUGHT
    ) -> Departure:
        key = index, way, mistake
        if key not in self._routes:
            self._routes[key] = Departure(self.base, mistake, self._sets[index], way)
        # Only a field of several steps can repeat what an earlier box holds.
        return self._routes[key] if field.cell else self._routes[key].beside(self._before(field))

    def _before(self, field: AnyField) -> Values:
        return _merged(takewhile(lambda pair: pair[0] is not field, self._supplied))

    def _is_made_trivial(self, first: Step, routes: Departure) -> bool:
        if (first, routes) not in self._trivial:
            is_now = _is_trivial(first, routes, {**self._written, **routes.own})
            self._trivial[first, routes] = is_now and not _is_trivial(first, self.base, {})
        return self._trivial[first, routes]


def _merged(supplied: Supplied) -> Values:
    return {step: value for _, values in supplied for step, value in values.items()}


def _is_trivial(first: Step, routes: AllRoutes, own: Values) -> bool:
    cells = first.column or [first]
    values = iter([own[cell].value for cell in cells if cell in own] or _nearest(cells, routes))
    try:
        value = next(values)
        return value in first.trivial_at and all(other == value for other in values)
    except ArithmeticError:
        return False


def _nearest(steps: Iterable[Step], routes: AllRoutes) -> Iterable[Fraction]:
    for step in steps:
        result = routes.result(step)
        yield half_up((result.low + result.high) / 2, routes.places(step))
