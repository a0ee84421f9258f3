"""The exercises that a site may hand out, with the recent ones kept ready."""

from collections.abc import Container
from fractions import Fraction
from functools import lru_cache

from grader.homework.course import Course
from grader.practice.exercises import draw
from grader.practice.skills import Skill, skills
from grader.practice.tutor import Tutor
from templates.text.style import Style
from templates.text.words import Words

KEPT = 600


class Library:
    """Beside a homework, it hands out nothing that would answer that homework."""

    def __init__(self, course: Course | None = None) -> None:
        self.course = course
        self._drawn = lru_cache(KEPT)(_drawn)

    def offered(self) -> list[Skill]:
        paused = self._paused_kinds()
        return [skill for skill in skills().values() if skill.kind not in paused]

    def tutor(self, skill: Skill, number: int, language: str) -> Tutor | None:
        if skill.kind in self._paused_kinds():
            return None
        taken = self.course.sheets.given_data if self.course else ()
        if skill.kind in self._recited_kinds():
            taken = ()
        return self._drawn(skill, number, language, taken)

    def _recited_kinds(self) -> frozenset[str]:
        return self.course.sheets.recited_kinds if self.course else frozenset()

    def _paused_kinds(self) -> frozenset[str]:
        recited = self._recited_kinds()
        return recited if recited and self.course and not self.course.is_over() else frozenset()


def _drawn(
    skill: Skill, number: int, language: str, taken: Container[tuple[Fraction, ...]]
) -> Tutor | None:
    exercise = draw(skill, number, language, taken)
    return Tutor(exercise, Words(Style.of(language))) if exercise else None
