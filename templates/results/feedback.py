"""A student's page: each answer with its verdict, and the worked solution."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from markupsafe import Markup, escape

from question_bank.core.rounding import half_up
from question_bank.core.text import Text
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from templates.documents import Masthead, Script
from templates.results.pages import rendered
from templates.text.direction import unbroken
from templates.text.language import mistake_codes
from templates.text.words import Words
from templates.views.answers import Box, view_of
from templates.views.question import QuestionView

LONGEST_SHOWN = 5000
# Such as ∑ty = −45, among Arabic letters.
EQUALITY = re.compile(r"([^\u0600-\u06ff\s.,][^\u0600-\u06ff=]* = [−-]?\d+(?:\.\d+)?)")


@dataclass(frozen=True)
class Marked:
    """One answer as the student is told of it."""

    given: str
    read: str
    expected: str
    verdict: str  # Also `by_hand`, `dropped` or `given`.
    mistake: str
    points: Fraction
    maximum: Fraction
    note: str


@dataclass(frozen=True)
class MarkedAnswer:
    label: Markup
    box: Box
    given: str
    read: Markup  # Empty where it is just what was typed.
    expected: Markup
    verdict: str
    score: Markup
    note: Markup


@dataclass(frozen=True)
class MarkedQuestion:
    view: QuestionView
    score: Markup
    parts: list[tuple[Markup, list[MarkedAnswer]]]


@dataclass(frozen=True)
class Total:
    points: Fraction
    maximum: Fraction
    bonus: Fraction  # Given by hand, and part of the points.
    scaled: tuple[Fraction, Fraction] | None  # As it is reported, and out of what.
    is_held: bool


def feedback_page(
    masthead: Masthead, script: Script, marks: Mapping[str, Marked], total: Total
) -> str:
    """`marks` is by full field name."""
    return rendered("feedback", masthead, **about(script, marks, total, Words(masthead.style)))


def about(
    script: Script, marks: Mapping[str, Marked], total: Total, words: Words
) -> dict[str, Any]:
    """What a template can say of a marked script."""
    is_waiting = any(mark.verdict in ("unreadable", "manual") for mark in marks.values())
    return {
        "script": script,
        "score": _out_of(total.points, total.maximum, words),
        "scaled": total.scaled and _out_of(*total.scaled, words),
        "bonus": half_up(total.bonus, 2),
        "is_pending": is_waiting or total.is_held,
        "questions": [_question(exercise, marks, words) for exercise in script.exercises],
    }


def _question(exercise: Exercise, marks: Mapping[str, Marked], words: Words) -> MarkedQuestion:
    own = {field: marks[exercise.full_name(field)] for field in exercise.fields}
    parts = [
        (words.html(part.prompt), list(_lines(exercise, {f: own[f] for f in part.fields}, words)))
        for part in exercise.parts
    ]
    return MarkedQuestion(QuestionView(exercise, words), _score(list(own.values()), words), parts)


def _lines(
    exercise: Exercise, marks: Mapping[AnyField, Marked], words: Words
) -> Iterator[MarkedAnswer]:
    said = ""
    for field, mark in marks.items():
        view = view_of(field, words)
        # A student who chose another valid method is shown that method's answer.
        is_key = mark.expected == view.ascii(field.answer(exercise.key))
        is_as_typed = "".join(mark.read.split()) in "".join(mark.given.split())
        read = words("feedback.read", value=words.math(escape(mark.read)))
        yield MarkedAnswer(
            label=view.label(),
            box=view.box(),
            given=mark.given[:LONGEST_SHOWN],
            read=Markup("") if is_as_typed or mark.verdict == "correct" else read,
            expected=view.answer(exercise.key) if is_key else words.math(escape(mark.expected)),
            verdict=mark.verdict,
            score=_score([mark], words),
            # Once for a run of cells.
            note=Markup("") if mark.note == said else _note(mark, exercise, words),
        )
        said = mark.note


def _note(mark: Marked, exercise: Exercise, words: Words) -> Markup:
    return with_symbols(mark.note, mark.mistake and exercise.advice(mark.mistake), words)


def with_symbols(note: str, mistake: Text | str, words: Words) -> Markup:
    """A note is plain text. Its mistake's advice, or that of a code, gets its symbols back."""
    if isinstance(mistake, str) and mistake not in mistake_codes():
        return _in_order(note, words)
    sentence = Text(f"mistake.{mistake}") if isinstance(mistake, str) else mistake
    around = note.split(words.plain(sentence))
    return words.html(sentence).join(_in_order(text, words) for text in around)


def _in_order(text: str, words: Words) -> Markup:
    pieces = EQUALITY.split(text) if words.style.direction == "rtl" else [text]
    return Markup("").join(unbroken(piece) if k % 2 else piece for k, piece in enumerate(pieces))


def _score(marks: list[Marked], words: Words) -> Markup:
    points = sum((mark.points for mark in marks), Fraction(0))
    return _out_of(points, sum((mark.maximum for mark in marks), Fraction(0)), words)


def _out_of(points: Fraction, maximum: Fraction, words: Words) -> Markup:
    return words("feedback.score", points=half_up(points, 2), maximum=half_up(maximum, 2))
