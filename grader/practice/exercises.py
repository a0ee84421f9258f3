"""Practice exercises. A skill and a number name one, and nobody can choose its data."""

import secrets
from collections.abc import Container
from fractions import Fraction
from functools import cache

from generator.drawing.candidates import best_candidate
from generator.exam.model import Exam
from grader.practice.skills import Skill
from question_bank.exercise import Exercise

LARGEST_NUMBER = 10**18 - 1
FRESH_NUMBERS = 10**6
MOST_TURNS = 40
# The dice are seeded from a student's id and a question's id. Neither can hold a line break, so
# no exam shares these dice, whatever its seed.
NOBODY = "\npractice"


def fresh_number() -> int:
    return 1 + secrets.randbelow(FRESH_NUMBERS - 1)


@cache
def exam_of(skill: Skill, language: str) -> Exam:
    question = {"kind": skill.kind, **skill.options}
    return Exam.model_validate({"language": language, "question": [question]})


def draw(
    skill: Skill, number: int, language: str, taken: Container[tuple[Fraction, ...]] = ()
) -> Exercise | None:
    """`taken` holds series that must not come up. None if nothing else does."""
    exam = exam_of(skill, language).model_copy(update={"seed": number})
    (question,) = exam.question
    apart = question.model_copy(update={"id": f"{NOBODY} {skill.name}"})
    for turn in range(MOST_TURNS):
        candidate = best_candidate(exam, apart, f"{NOBODY} {turn}")
        # The first series is the data. Later ones, such as a table's x, are often alike.
        if candidate and next(iter(candidate.issued.series.values()), None) not in taken:
            return Exercise(question, candidate.issued, exam.marking.rule)
    return None
