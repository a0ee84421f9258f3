"""The worked solution that an LMS shows after an attempt. It never has the true values."""

from collections.abc import Sequence
from dataclasses import replace

from question_bank.exercise import Exercise
from templates.lms.environment import render
from templates.lms.pictures import Pictures
from templates.lms.portable import portable
from templates.lms.question import EMPTY, Page, question_heading
from templates.text.words import Words
from templates.views.question import QuestionView, Section


def solution_page(exercises: Sequence[Exercise], words: Words, folder: str) -> Page:
    pictures, solutions = Pictures(words, folder), []
    for exercise in exercises:
        view = QuestionView(exercise, words)
        heading = question_heading(exercise, words) if exercises[1:] else words("key.title")
        image = pictures.image(chart, legend=True) if (chart := view.chart()) else EMPTY
        solutions.append((heading, _sections(view), image))
    return Page([portable(render("solution.html", _=words, solutions=solutions))], pictures.files)


def _sections(view: QuestionView) -> list[Section]:
    """Without the model answers of open questions, which may yet be asked somewhere else."""
    sections = (
        replace(section, lines=[line for line in section.lines if not line.is_model_answer])
        for section in view.sections()
    )
    return [section for section in sections if section.tables or section.lines]
