"""What a student's past exercises say about each skill, and what to practise next."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from pydantic import BaseModel, Field

from grader.practice.skills import Skill, skills
from grader.practice.tutor import ExerciseScore
from question_bank.core.text import Text
from templates.text.language import mistake_codes

GOOD_SCORE = 90
STREAK_TO_MASTER = 2


class Result(BaseModel):
    """One exercise in a student's history."""

    skill: str
    finished: bool
    score: Annotated[int, Field(ge=0, le=100)]
    mistakes: list[str]

    @staticmethod
    def of(skill: Skill, summary: ExerciseScore) -> "Result":
        finished, mistakes = summary.done == summary.total, list(summary.mistakes)
        return Result(skill=skill.name, finished=finished, score=summary.score, mistakes=mistakes)

    @property
    def is_good(self) -> bool:
        return self.finished and self.score >= GOOD_SCORE and not self.mistakes


@dataclass(frozen=True)
class Standing:
    finished: int
    streak: int  # Good exercises in a row, up to STREAK_TO_MASTER.
    score: int  # Of the last finished exercise.

    @property
    def is_mastered(self) -> bool:
        return self.streak == STREAK_TO_MASTER


@dataclass(frozen=True)
class Suggestion:
    skill: Skill
    reason: Text


def standing(history: Sequence[Result], skill: Skill) -> Standing:
    """`history` is oldest first."""
    own = [each for each in history if each.skill == skill.name]
    finished = [each for each in own if each.finished]
    streak = 0
    for each in own:
        if each.finished or each.mistakes:
            streak = min(streak + 1, STREAK_TO_MASTER) if each.is_good else 0
    return Standing(len(finished), streak, finished[-1].score if finished else 0)


def suggest(history: Sequence[Result], offered: Sequence[Skill]) -> Suggestion:
    """First the mistake made most often, then the skill in hand, then the next of the course."""
    names = {skill.name for skill in offered}
    history = [each for each in history if each.skill in names]
    if habits := _open_mistakes(history):
        # Of equally frequent mistakes, the latest.
        code, origin = max(reversed(habits), key=habits.__getitem__)
        reason = Text("practice.next.mistake", advice=Text(f"mistake.{code}"))
        return Suggestion(_trainer(code, origin), reason)
    if not history:
        return Suggestion(offered[0], Text("practice.next.first"))
    at = offered.index(skills()[history[-1].skill])
    for skill in (*offered[at:], *offered[:at]):
        if not standing(history, skill).is_mastered:
            reason = Text("practice.next.again" if skill is offered[at] else "practice.next.new")
            return Suggestion(skill, reason)
    return Suggestion(offered[(at + 1) % len(offered)], Text("practice.next.revise"))


def _open_mistakes(history: Sequence[Result]) -> Counter[tuple[str, Skill]]:
    """A mistake is put right by finishing, without it, an exercise that invites it."""
    habits = Counter[tuple[str, Skill]]()
    for each in history:
        skill = skills()[each.skill]
        for code, origin in list(habits):
            invited = skill in (origin, _trainer(code, origin))
            if invited and each.finished and code not in each.mistakes:
                del habits[code, origin]
        habits.update((code, skill) for code in each.mistakes if code in mistake_codes())
    return habits


def _trainer(code: str, origin: Skill) -> Skill:
    """The case of the same kind that is made for this mistake, or else the one it was made in."""
    cases = (origin, *(skill for skill in skills().values() if skill.kind == origin.kind))
    return next((skill for skill in cases if code in skill.trains), origin)
