"""One student's numbers for one question, redrawn until they mark cleanly."""

from collections.abc import Container
from dataclasses import dataclass
from fractions import Fraction

from generator.drawing.dice import SeededDice
from generator.exam.model import Exam
from question_bank.exercise import Exercise
from question_bank.flaws import NARROW_FORECAST, Flaw, flaws, widest_forecast
from question_bank.options import OptionError
from question_bank.question import Issued, Question

# Some settings never mark cleanly, or allow few series. These bound the search.
MOST_EXAMINED = 60
MOST_FOR_NARROWNESS = 25
MOST_DRAWS = 600


@dataclass(frozen=True)
class Candidate:
    issued: Issued
    flaw: Flaw | None
    forecast_width: Fraction

    @property
    def badness(self) -> tuple[Fraction, Fraction]:
        return (self.flaw.size if self.flaw else Fraction(0)), self.forecast_width


def fingerprint(issued: Issued) -> str:
    """What a neighbour could copy from. The story and the true values are no part of it."""
    return issued.model_dump_json(exclude={"story", "truth", "start"})


def best_candidate(
    exam: Exam, question: Question, student: str, taken: Container[str] = ()
) -> Candidate | None:
    """None if every draw is taken. Raises OptionError if no draw can be worked at all."""
    dice = SeededDice(exam.seed, student, question.id)
    examined: dict[str, Candidate] = {}
    failures: list[OptionError] = []
    draws = MOST_DRAWS if question.is_drawn else 1
    for _ in range(draws):
        try:
            issued = question.draw(dice)
            mark = fingerprint(issued)
            if mark in taken or mark in examined:
                continue
            examined[mark] = _examine(exam, question, issued)
        except OptionError as error:
            failures.append(error)
            continue
        if _is_enough(list(examined.values())):
            break
    if len(failures) == draws:
        raise failures[0]
    return min(examined.values(), key=lambda candidate: candidate.badness, default=None)


def _examine(exam: Exam, question: Question, issued: Issued) -> Candidate:
    question.check_issued(issued)
    exercise = Exercise(question, issued, exam.marking.rule)
    exercise.check()
    return Candidate(issued, next(flaws(exercise), None), widest_forecast(exercise))


def _is_enough(examined: list[Candidate]) -> bool:
    clean = [candidate for candidate in examined if not candidate.flaw]
    if clean and clean[-1].forecast_width < NARROW_FORECAST:
        return True
    return len(examined) >= (MOST_FOR_NARROWNESS if clean else MOST_EXAMINED)
