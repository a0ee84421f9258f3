"""The verdicts on one student's answers to one question, taken as worked by one method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from grader.marking.own_work import OwnWork
from grader.reading.answers import Reading
from question_bank.core.routes import AS_TAUGHT, AllRoutes, Departure, Method
from question_bank.core.working import Mistake
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField

Verdict = Literal[
    "blank", "unreadable", "correct", "follow_through", "imprecise", "wrong", "manual"
]
Test = Callable[[Any, AllRoutes], Any]


@dataclass(slots=True)  # Never changed; a frozen class is slower to make.
class Judgement:
    verdict: Verdict
    answer: Any = None
    mistake: str = ""
    trivial: bool = False  # It follows from an earlier answer that left no work to do.
    follows_a_slip: bool = False  # Correct, but worked from an answer that was not.


class Attempt:
    def __init__(
        self,
        exercise: Exercise,
        readings: Mapping[AnyField, Reading],
        method: Method = AS_TAUGHT,
        earlier: Mapping[AnyField, Judgement] | None = None,
    ) -> None:
        """`earlier` holds the verdicts on the questions whose results this one builds on."""
        self.exercise, self.readings, self.method = exercise, readings, method
        self.base = exercise.routes
        if method is not AS_TAUGHT:
            self.base = AllRoutes(exercise.rule, method, exercise.data)
        self.judgements = {field: self._first_look(field) for field in readings}
        self._earlier = earlier or {}
        self._own: OwnWork | None = None
        self._mistaken: dict[Mistake, Departure] = {}
        for field in self._with_verdict("wrong"):
            self._second_look(field)

    def name_mistakes(self) -> None:
        """Explain each wrong answer. A mistake that has cost marks once is then followed."""
        charged: list[tuple[AnyField, Mistake]] = []
        for field in self._with_verdict("wrong"):
            judgement = self.judgements[field]
            if any(self._carries(field, *each) for each in charged) and not judgement.trivial:
                self.judgements[field] = replace(judgement, verdict="follow_through")
            elif field.shows_mistakes and (mistake := self._likeliest_mistake(field)):
                charged.append((field, mistake))
                self.judgements[field] = replace(judgement, mistake=mistake.code)
            elif slip := self._fairly(field.slip, field):
                self.judgements[field] = replace(judgement, mistake=slip)

    def trace_slips(self) -> None:
        if not self.exercise.working.magnified:
            return
        slips = [*self._with_verdict("wrong"), *self._with_verdict("imprecise")]
        for field in self._with_verdict("correct") if slips else ():
            judgement = self.judgements[field]
            if field.cell in self.exercise.working.magnified and any(
                slip.cell in field.key_steps for slip in slips
            ):
                routes = self.own.routes(field)
                follows = any(_holds(field.accepts, judgement.answer, each) for each in routes)
                self.judgements[field] = replace(judgement, follows_a_slip=follows)

    def _with_verdict(self, verdict: Verdict) -> list[AnyField]:
        return [field for field, each in self.judgements.items() if each.verdict == verdict]

    @property
    def own(self) -> OwnWork:
        if self._own is None:
            judged = {**self._earlier, **self.judgements}
            answers = {f: each.answer for f, each in judged.items() if each.answer is not None}
            right = {field for field, each in judged.items() if each.verdict == "correct"}
            self._own = OwnWork(self.base, answers, right)
        return self._own

    def _first_look(self, field: AnyField) -> Judgement:
        reading = self.readings[field]
        if not reading.answers:
            return Judgement("unreadable" if reading.problem else "blank")
        if field.is_manual:
            return Judgement("manual")
        for answer in reading.answers:
            if _holds(field.accepts, answer, self.base):
                return Judgement("correct", answer)
        return Judgement("wrong", reading.answers[0])

    def _second_look(self, field: AnyField) -> None:
        answers, trivial = self.readings[field].answers, False
        for answer in answers:
            for routes in self.own.routes(field):
                if not _holds(field.accepts, answer, routes):
                    continue
                if self.own.is_trivial(field, routes):
                    trivial = True
                    continue
                self.judgements[field] = Judgement("follow_through", answer)
                if answer is not answers[0]:
                    self._own = None
                return
        if self._fairly(field.is_imprecise, field):
            self.judgements[field] = Judgement("imprecise", answers[0])
        elif trivial:
            self.judgements[field] = Judgement("wrong", answers[0], trivial=True)

    def _fairly(self, test: Test, field: AnyField) -> Any:
        """What the test finds on the right routes, or else on from the student's own answers."""
        answer = self.judgements[field].answer
        if found := _holds(test, answer, self.base):
            return found
        for routes in self.own.routes(field):
            if (found := _holds(test, answer, routes)) and not self.own.is_trivial(field, routes):
                return found
        return None

    def _carries(self, field: AnyField, charged: AnyField, mistake: Mistake) -> bool:
        """Whether the field builds on a charged answer, under the same unwritten mistake."""
        builds_on = not field.key_steps.isdisjoint(charged.steps())
        repeats = field.cell is not None and field.cell in mistake.method.replaced
        if mistake.runs_on and field.name.split(".")[0] != charged.name.split(".")[0]:
            repeats = False
        return builds_on and not repeats and self._explains(mistake, field)

    def _fits(self, mistake: Mistake, field: AnyField) -> bool:
        """Whether somebody who made this mistake and no other gives the student's answer."""
        if mistake not in self._mistaken:
            self._mistaken[mistake] = Departure(self.base, mistake.method)
        answer = self.judgements[field].answer
        return answer is not None and bool(_holds(field.accepts, answer, self._mistaken[mistake]))

    def _explains(self, mistake: Mistake, field: AnyField) -> bool:
        answer = self.judgements[field].answer
        if answer is None or field.all_steps.isdisjoint(mistake.method.replaced):
            return False
        routes = self.own.mistaken(field, mistake.method)
        if routes is None:
            return self._fits(mistake, field)
        return bool(_holds(field.accepts, answer, routes)) and not self.own.is_trivial(
            field, routes
        )

    def _likeliest_mistake(self, field: AnyField) -> Mistake | None:
        """Of the mistakes that give this answer, the one that gives most of the others too."""
        fitting = [each for each in self.exercise.working.mistakes if self._explains(each, field)]
        if len(fitting) < 2:
            return next(iter(fitting), None)
        return max(fitting, key=lambda each: sum(self._fits(each, f) for f in self.readings))


def _holds(test: Test, answer: Any, routes: AllRoutes) -> Any:
    """A student's own zero, or a mistake, can leave a later step with no value at all."""
    try:
        return test(answer, routes)
    except ArithmeticError:
        return None
