"""What the student is told on screen about one answer: how it was read, and what to do."""

from markupsafe import Markup

from grader.marking.marker import Mark
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from templates.results.feedback import with_symbols
from templates.text.words import Words
from templates.views.answers import view_of


def as_read(field: AnyField, read: str, words: Words) -> Markup:
    """An answer's ASCII form in the page's own digits and signs. Prose is not repeated."""
    box = view_of(field, words).box()
    if box.lines or not read:
        return Markup("")
    return dict(box.options).get(read) or words.math(words.symbol(read.replace("-", "−")))


def advice(field: AnyField, mark: Mark, exercise: Exercise, words: Words) -> Markup:
    """It never holds the right answer."""
    if mark.verdict == "follow_through":
        return words("remark.follow_through")
    if mark.verdict == "imprecise":
        return words.html(field.imprecision(exercise.key))
    if mark.mistake:
        return with_symbols(mark.note, mark.mistake, words)
    return words.html(mark.note)
