"""Sheets, keys and solutions, as pages of the site that look as they do on paper."""

from collections.abc import Sequence

from flask import Response, render_template
from markupsafe import Markup

from templates import documents
from templates.documents import Masthead, Script, ScriptView
from templates.text.words import Words
from templates.views.question import QuestionView
from trendsheet.web.security import PRINT_POLICY
from trendsheet.web.site import page


def printable(templates: Sequence[str], masthead: Masthead, script: Script, back: str) -> Response:
    content = "".join(documents.body(name, masthead, [script]) for name in templates)
    return _on_paper(content, masthead, back)


def worked_solutions(masthead: Masthead, script: Script, back: str) -> Response:
    words = Words(masthead.style, masthead.second_language)
    questions = [QuestionView(exercise, words) for exercise in script.exercises]
    view = ScriptView(script.student, script.name, script.variant, questions)
    content = render_template("solutions.html", _=words, exam=masthead, script=view)
    return _on_paper(content, masthead, back)


def _on_paper(content: str, masthead: Masthead, back: str) -> Response:
    css = documents.stylesheet(masthead.style)
    html = page("print", title=masthead.title, content=Markup(content), css=Markup(css), back=back)
    return Response(html, headers={"Content-Security-Policy": PRINT_POLICY})
