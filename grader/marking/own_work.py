"""The working recomputed from what one student handed in."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from question_bank.core.fields import AnyField
from question_bank.core.formula import Step
from question_bank.core.rounding import half_up
from question_bank.core.routes import AS_TAUGHT, AllRoutes, Departure, Method, Written

Values = dict[Step, Written]


class OwnWork:
    def __init__(self, base: AllRoutes, answers: Mapping[AnyField, Any], right: set[AnyField]):
        """`answers` is in the order of the sheet, and `right` holds those inside their windows."""
        self.base, self.answers = base, answers
        supplied = [(field, field.supplies(answer)) for field, answer in answers.items()]
        # Where a box and an equation disagree, the student may have gone on from either.
        self._written = [_merged(reversed(supplied)), _merged(supplied)]
        # They may also have gone on from a slip, past a later answer that came out right.
        slips = _merged(reversed([pair for pair in supplied if pair[0] not in right]))
        candidates = [*self._written, slips]
        self._sets = [own for k, own in enumerate(candidates) if own and own not in candidates[:k]]
        self._routes: dict[tuple[int, int, Method, AnyField | None], Departure] = {}

    def routes(self, field: AnyField, mistake: Method = AS_TAUGHT) -> Iterator[Departure]:
        """The routes on from the student's answers, if the field rests on any of them."""
        for index, own in enumerate(self._sets):
            rests_on_it = any(step in field.reach and step is not field.cell for step in own)
            for way in range(field.ways) if rests_on_it else ():
                yield self._departure(index, way, mistake, None if field.cell else field)

    def is_trivial(self, field: AnyField, routes: Departure) -> bool:
        """Whether the student's answers leave no work in this field, as a slope of 0 does."""
        own = {**self._written[0], **routes.own}
        earlier = field.lineage.difference([field.cell] if field.cell else ())
        columns = {(step.column or [step])[0] for step in earlier if step.trivial_at}
        return any(
            _is_trivial(first, routes, own) and not _is_trivial(first, self.base, {})
            for first in columns
        )

    def _departure(
        self, index: int, way: int, mistake: Method, field: AnyField | None
    ) -> Departure:
        key = index, way, mistake, field
        if key not in self._routes:
            before = list(self.answers)[: list(self.answers).index(field)] if field else []
            elsewhere = _merged((each, each.supplies(self.answers[each])) for each in before)
            self._routes[key] = Departure(self.base, mistake, self._sets[index], elsewhere, way)
        return self._routes[key]


def _merged(supplied: Iterable[tuple[AnyField, Mapping[Step, Written]]]) -> Values:
    return {step: value for _, values in supplied for step, value in values.items()}


def _is_trivial(first: Step, routes: AllRoutes, own: Values) -> bool:
    cells = first.column or [first]
    values = {own[cell].value for cell in cells if cell in own}
    try:
        values = values or {_nearest(cell, routes) for cell in cells}
    except ArithmeticError:
        return False
    return len(values) == 1 and values.pop() in first.trivial_at


def _nearest(step: Step, routes: AllRoutes) -> Fraction:
    result = routes.result(step)
    return half_up((result.low + result.high) / 2, routes.places(step))
