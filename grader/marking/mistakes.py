"""Naming the known mistake that gives a wrong answer, and charging it once."""

from grader.marking.attempt import Attempt
from grader.marking.judgement import holds
from question_bank.core.formula import Method
from question_bank.core.windows import Windows
from question_bank.core.working import Mistake
from question_bank.fields.base import AnyField


def name_mistakes(attempt: Attempt) -> None:
    """Explain each wrong answer. A mistake that has cost marks once is then followed."""
    suspects = _Suspects(attempt)
    charged: list[tuple[AnyField, Mistake]] = []
    for field in attempt.with_verdict("wrong"):
        is_refused = attempt.judgements[field].refusal
        if not is_refused and any(suspects.carries(field, *each) for each in charged):
            attempt.amend(field, verdict="follow_through", is_explained=True)
        elif field.shows_mistakes and (likeliest := suspects.likeliest(field)):
            charged += [(field, mistake) for mistake in likeliest]
            # No name is better than another mistake's.
            code, *others = {mistake.code for mistake in likeliest}
            attempt.amend(field, mistake="" if others else code, is_explained=True)
        elif slip := attempt.fairly(field.slip, field):
            attempt.amend(field, mistake=slip, is_explained=True)


class _Suspects:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt, self.exercise = attempt, attempt.exercise
        self._alone: dict[Mistake, Windows] = {}
        self._agrees: dict[Mistake, bool] = {}

    def carries(self, field: AnyField, charged: AnyField, mistake: Mistake) -> bool:
        """Whether the field only carries on a mistake that an earlier answer was charged for."""
        is_later_part = field.part != charged.part
        builds_on = not field.key_steps.isdisjoint(charged.steps())
        repeats = field.cell in mistake.method.replaced and not (mistake.runs_on and is_later_part)
        is_paid = is_later_part and self.exercise.question.method_marks
        return (is_paid or (builds_on and not repeats)) and self._explains(mistake, field)

    def likeliest(self, field: AnyField) -> list[Mistake]:
        """Of the mistakes that give this answer, those that give most of the others too."""
        gives = self.attempt.own.gives
        fitting = [
            mistake
            for mistake in self.exercise.working.mistakes
            if gives(field, mistake.method) and self._agrees_with_script(mistake)
        ]
        whole = list(filter(self._is_whole, fitting))
        if len(whole) < len(fitting) and self.attempt.fairly(field.slip, field):
            # Ten times the slope can be the intercept, but half a swap is less likely than a slip.
            fitting = whole
        if len(fitting) < 2:
            return fitting
        merits = [
            (sum(self._fits(each, other) for other in self.attempt.readings), each.throughout)
            for each in fitting
        ]
        return [each for each, merit in zip(fitting, merits, strict=True) if merit == max(merits)]

    def _is_whole(self, mistake: Mistake) -> bool:
        """Whether the single results that it changes all show it, as far as they are handed in."""
        return all(
            self._fits(mistake, field) or self._explains(mistake, field)
            for field, each in self.attempt.judgements.items()
            if each.answer is not None and [field.cell] in mistake.shows_in
        )

    def _explains(self, mistake: Mistake, field: AnyField) -> bool:
        return self.attempt.own.gives(field, mistake.method)

    def _fits(self, mistake: Mistake, field: AnyField) -> bool:
        """Whether somebody who made this mistake and no other gives the student's answer."""
        if mistake not in self._alone:
            base = self.attempt.base
            both = Method({**base.method.replaced, **mistake.method.replaced})
            is_method = mistake.throughout
            self._alone[mistake] = (
                self.exercise.windows_of(both) if is_method else base.changed(mistake.method)
            )
        answer = self.attempt.judgements[field].answer
        return answer is not None and bool(holds(field.accepts, answer, self._alone[mistake]))

    def _agrees_with_script(self, mistake: Mistake) -> bool:
        if mistake.throughout and mistake not in self._agrees:
            self._agrees[mistake] = self._is_throughout(mistake)
        return self._agrees.get(mistake, True)

    def _is_throughout(self, mistake: Mistake) -> bool:
        """No answer may be right only without it. Slips of their own must be the fewer."""
        # Invented totals can follow from each other under any method, so the data must show it.
        if not any(self._fits(mistake, field) for field in self.attempt.with_verdict("wrong")):
            return False
        balance = 0
        for field, judgement in self.attempt.judgements.items():
            if judgement.answer is None:
                continue
            if self._fits(mistake, field) or self._explains(mistake, field):
                balance += 1
            elif not judgement.is_accepted:
                balance -= 1
            elif self.attempt.own.shows(field, mistake.method):
                return False
        return balance > 0
