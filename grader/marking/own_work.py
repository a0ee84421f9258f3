"""The working recomputed from what one student handed in."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from itertools import takewhile
from typing import Any

from grader.marking.judgement import holds
from question_bank.core.formula import Method, Step
from question_bank.core.rounding import Written, half_up
from question_bank.core.routes import Route
from question_bank.core.windows import Windows
from question_bank.fields.base import AnyField
from question_bank.fields.choices import PickedNumber

Values = dict[Step, Written]
Supplied = Iterable[tuple[AnyField, Mapping[Step, Written]]]


class OwnWork:
    def __init__(
        self,
        base: Windows,
        exact: Route,
        answers: Mapping[AnyField, Any],
        right: set[AnyField],
        method_marks: bool,
    ) -> None:
        """`answers` is in the order of the sheet, and `right` holds those inside their windows."""
        self.base, self.exact, self.method_marks = base, exact, method_marks
        self._answers = answers
        self._supplied = [(field, field.supplies(answer)) for field, answer in answers.items()]
        self.written = _merged(reversed(self._supplied))
        slips = _merged(reversed([pair for pair in self._supplied if pair[0] not in right]))
        # Where a box and an equation disagree, the student may have gone on from either. They
        # may also have gone on from a slip, past a later answer that came out right.
        self._sets = [self.written, _merged(self._supplied), slips]
        self._worked: dict[AnyField, set[Step]] = {}
        self._numbers: dict[AnyField, list[tuple[Step, Written]]] = {}
        self._routes_for: dict[AnyField, list[Windows]] = {}
        self._following: dict[tuple[int, int], Windows] = {}
        self._by_method: dict[Method, Windows] = {}
        self._unrounded: dict[Method, Route] = {}
        self._trivial: dict[tuple[Step, Windows], bool] = {}

    def routes(self, field: AnyField) -> list[Windows]:
        """The routes on from the student's answers, if the field rests on any of them."""
        if field not in self._routes_for:
            keys = [(k, way) for k in self._sets_for(field) for way in range(field.ways)]
            for k, way in keys:
                if (k, way) not in self._following:
                    self._following[k, way] = self.base.following(self._sets[k], way)
            self._routes_for[field] = [self._for(field, self._following[key]) for key in keys]
        return self._routes_for[field]

    def shows(self, field: AnyField, mistake: Method) -> bool:
        """Whether the mistake lies between the student's earlier answers and this one."""
        return not self._worked_for(field).isdisjoint(mistake.replaced)

    def gives(self, field: AnyField, method: Method) -> bool:
        """Whether a mistake or another method gives this answer, from the earlier ones."""
        answer = self._answers.get(field)
        if answer is None or not self.shows(field, method) or self._is_far(field, method):
            return False
        if method not in self._by_method:
            self._by_method[method] = self.base.changed(method, self.written)
        routes = self._for(field, self._by_method[method])
        return bool(holds(field.accepts, answer, routes)) and not self.is_trivial(field, routes)

    def _is_far(self, field: AnyField, method: Method) -> bool:
        if method not in self._unrounded:
            self._unrounded[method] = self.exact.changed(method, self.written)
        route = self._unrounded[method]
        return any(self.base.is_far(*each, route) for each in self._worked_numbers(field))

    def _worked_numbers(self, field: AnyField) -> list[tuple[Step, Written]]:
        """Those of the answer that one way alone gives, and that repeat no earlier box."""
        if field not in self._numbers:
            numbers = field.numbers(self._answers[field])
            restates = self._for(field, self.base).restates
            self._numbers[field] = [
                (step, value)
                for step, value in numbers.items()
                if step.ways == 1 and not restates(step, value)
            ]
        return self._numbers[field]

    def behind(self, field: AnyField) -> list[AnyField]:
        """The other answers that this one can rest on, however far back."""
        return self._supplying(self._rests_on(field), field)

    def nearest(self, field: AnyField) -> list[AnyField]:
        """The answers that it is worked from directly, by the key's way."""
        return self._supplying(self.key_way(field), field)

    def key_way(self, field: AnyField) -> set[Step]:
        """The steps from the student's nearest answers, which are among them, to this one."""
        return self.base.method.behind(field.steps(), self.written, key_way=True)

    def is_trivial(self, field: AnyField, routes: Windows) -> bool:
        """Whether the student's answers leave no work in this field, as a slope of 0 does."""
        earlier = (step for step in field.all_steps if step.trivial_at and step is not field.cell)
        columns = {(step.column or [step])[0] for step in earlier}
        return any(self._is_made_trivial(first, routes) for first in columns)

    def _supplying(self, steps: Set[Step], field: AnyField) -> list[AnyField]:
        """An equation repeats the boxes before it, but a box never repeats an equation."""
        others = steps - set(field.steps())
        found, is_before = [], True
        for each, values in self._supplied:
            if each is field:
                is_before = False
            elif not (steps if is_before and not field.cell else others).isdisjoint(values):
                found.append(each)
        return found

    def _worked_for(self, field: AnyField) -> set[Step]:
        """The steps between the student's earlier answers and this one, by any way."""
        if field not in self._worked:
            behind = self.base.method.behind(field.steps(), self.written)
            self._worked[field] = behind.difference(self.written).union(field.steps())
        return self._worked[field]

    def _rests_on(self, field: AnyField) -> Set[Step]:
        earlier, method = field.steps_by_any_method, self.base.method
        return earlier | method.behind(field.steps(), {}) if method.replaced else earlier

    def _sets_for(self, field: AnyField) -> list[int]:
        """The sets of answers that differ in something that this field rests on."""
        number = field.number if isinstance(field, PickedNumber) else field
        earlier, cell = self._rests_on(field), number.cell
        steps = [step for step in self.written if step in earlier and step is not cell]
        values = [[own.get(step) for step in steps] for own in self._sets]
        found = [k for k, each in enumerate(values) if any(each) and each not in values[:k]]
        return [k for k in found if not (cell and self.base.covers(cell, self._sets[k]))]

    def _for(self, field: AnyField, routes: Windows) -> Windows:
        """Only a field of several steps can repeat what an earlier box holds."""
        if field.cell:
            return routes
        return routes.restating(_merged(takewhile(lambda p: p[0] is not field, self._supplied)))

    def _is_made_trivial(self, first: Step, routes: Windows) -> bool:
        if (first, routes) not in self._trivial:
            is_now = _is_trivial(first, routes, {**self.written, **routes.own})
            # With method marks, a zero that follows from a slip is no way of dodging the work.
            due = routes if self.method_marks and first in routes.own else self.base
            self._trivial[first, routes] = is_now and not _is_trivial(first, due, {})
        return self._trivial[first, routes]


def _merged(supplied: Supplied) -> Values:
    return {step: value for _, values in supplied for step, value in values.items()}


def _is_trivial(first: Step, routes: Windows, own: Values) -> bool:
    cells = first.column or [first]
    values = iter([own[cell].value for cell in cells if cell in own] or _nearest(cells, routes))
    try:
        value = next(values)
        return value in first.trivial_at and all(other == value for other in values)
    except ArithmeticError:
        return False


def _nearest(steps: Iterable[Step], routes: Windows) -> Iterable[Fraction]:
    for step in steps:
        result = routes.result(step)
        yield half_up((result.low + result.high) / 2, routes.places(step))
