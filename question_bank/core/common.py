"""The steps that rest on no blank, such as t² and its sum, worked once for all students."""

from collections.abc import Iterable

from question_bank.core.formula import Step
from question_bank.core.routes import AS_TAUGHT, AllRoutes, Departure, Method, Rule


class Common:
    """Those steps as taught and under each mistake, for a student's routes to start from."""

    def __init__(self, rule: Rule, steps: Iterable[Step], mistakes: Iterable[Method]) -> None:
        taught = AllRoutes(rule)
        self.routes: dict[Method, AllRoutes] = {AS_TAUGHT: taught}
        self.routes |= {mistake: Departure(taught, mistake) for mistake in mistakes}
        known = _workable(taught, sorted(steps, key=lambda step: len(step.ancestry.every)))
        for routes in self.routes.values():
            _workable(routes, known)
        # Every step that was used. A student's own answer for one of them may change the others.
        self.steps = {step for routes in self.routes.values() for step in routes.used}


def _workable(routes: AllRoutes, steps: Iterable[Step]) -> list[Step]:
    """Those that have a value without any data. Each must come after the steps it rests on."""
    known, unknown = [], set[Step]()
    for step in steps:
        if unknown.isdisjoint(step.ancestry.every):
            try:
                routes.carried(step)
                known.append(step)
            except (KeyError, ArithmeticError):
                unknown.add(step)
    return known
