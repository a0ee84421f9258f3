"""A made-up student who sits a printed sheet: what they answer, and how it gets onto the paper."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from examples.paper.capturing import Paper, papers
from examples.paper.hand import STRIKES, Ink, Rng, beside, struck, tick
from question_bank.core.formula import AS_TAUGHT
from question_bank.core.rounding import Written
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from question_bank.fields.choices import ChoiceField
from question_bank.fields.numbers import NumberField
from templates.text.words import Words
from templates.views.answers import view_of

Write = Callable[[str, Rng], Ink]


@dataclass(frozen=True)
class Habits:
    """Each is a share of the answers."""

    slips: float
    blank: float = 0.03
    struck: float = 0.03
    carried: float = 0.5  # Of the slips: later answers go on from them.


@dataclass(frozen=True)
class Answer:
    text: str  # What the student means to hand in. Empty for nothing.
    struck: str = ""  # What they wrote first, and struck through.


def answers_to(
    exercises: Sequence[Exercise], words: Words, habits: Habits, rng: Rng
) -> dict[str, Answer]:
    answers = {}
    for exercise in exercises:
        own: dict = {}
        for field in exercise.fields:
            right = field.answer(exercise.key)
            with suppress(ArithmeticError):
                right = field.answer(exercise.key.changed(AS_TAUGHT, dict(own))) if own else right
            text = view_of(field, words).ascii(right)
            answer = _as_written(field, text, habits, rng)
            answers[exercise.full_name(field)] = answer
            is_slip = answer.text not in ("", text) and isinstance(field, NumberField)
            if is_slip and rng.random() < habits.carried:
                places = len(answer.text.partition(".")[2])
                own |= field.supplies(Written(Fraction(answer.text), places))
    return answers


def _as_written(field: AnyField, right: str, habits: Habits, rng: Rng) -> Answer:
    if rng.random() < habits.blank:
        return Answer("")
    is_slip = rng.random() < habits.slips
    if isinstance(field, ChoiceField):
        others = [option for option in field.options if option != right]
        return Answer(str(rng.choice(others)) if is_slip else right)
    if not isinstance(field, NumberField):
        return Answer(right.replace("*", ""))
    if rng.random() < habits.struck:
        # The right answer is the one that a reader would be wrong to accept.
        return Answer(slipped(right, rng) if rng.random() < 0.5 else "", struck=right)
    return Answer(slipped(right, rng) if is_slip else right)


def slipped(right: str, rng: Rng) -> str:
    """Mostly one stroke or one digit away from it, which is the hardest to tell."""
    number, way = Decimal(right), rng.random()
    last = Decimal(1).scaleb(number.as_tuple().exponent)
    places = [k for k, character in enumerate(right) if character.isdigit()]
    if way < 0.3:
        return f"{number + last * int(rng.choice([-4, -3, -2, 2, 3, 4])):f}"
    if way < 0.65:
        at = rng.choice(places)
        digit = rng.choice([each for each in "0123456789" if each != right[at]])
        return f"{Decimal(right[:at] + digit + right[at + 1 :]):f}"
    if way < 0.8 and number:
        return f"{-number:f}"
    if way < 0.87 and number:
        return f"{number.scaleb(int(rng.choice([-1, 1]))):f}"
    return f"{(number * Decimal(rng.uniform(0.5, 1.5)) + 5 * last).quantize(last):f}"


def written_sheet(
    sheet: Path, answers: Mapping[str, Answer], write: Write, rng: Rng
) -> list[Paper]:
    """`sheet` is fillable, so that its form tells where the boxes are."""
    pages = papers(sheet)
    for page in pages:
        for name, answer in answers.items():
            if (option := f"{name}={answer.text}") in page.frames:
                page.write(option, tick(rng, str(rng.choice(["tick", "cross"]))), rng)
            elif name in page.frames and (answer.text or answer.struck):
                page.write(name, _ink(answer, write, rng), rng)
    return pages


def _ink(answer: Answer, write: Write, rng: Rng) -> Ink:
    if not answer.struck:
        return write(answer.text, rng)
    first = struck(write(answer.struck, rng), rng, str(rng.choice(STRIKES)))
    return beside(first, write(answer.text, rng), rng.uniform(1.5, 3)) if answer.text else first
