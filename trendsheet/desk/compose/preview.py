"""A sample sheet or key as it prints, on a page of its own that runs no script."""

from flask import Response, abort, request
from markupsafe import Markup

from generator.drawing.variants import LETTERS
from generator.errors import InputError
from generator.exam.own_files import template_error
from generator.messages import reporting_missing_messages
from question_bank.kinds import is_kind
from templates import documents
from templates.documents import Script
from templates.environment import TemplateFault
from trendsheet.desk.compose import starting
from trendsheet.desk.compose.changing import editable
from trendsheet.desk.compose.checks.checking import Checked, checked
from trendsheet.desk.compose.checks.drawing import Sample
from trendsheet.desk.compose.checks.places import ids_of, place_of
from trendsheet.desk.compose.file.document import Document
from trendsheet.desk.compose.file.storage import Stored
from trendsheet.desk.compose.forms.schema import is_question_at
from trendsheet.desk.compose.forms.sections import shown_section
from trendsheet.desk.compose.reading import Table
from trendsheet.desk.running import workspace
from trendsheet.web.site import page, said, words

# An instructor's own template can write any HTML. The page around it must still reach in to scroll.
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self' 'unsafe-inline'; font-src 'self'; img-src data:; "
        "form-action 'none'; base-uri 'none'; frame-ancestors 'self'; sandbox allow-same-origin"
    ),
    "X-Frame-Options": "SAMEORIGIN",
}
# What the look at a kind takes over from the exam that it would join.
STYLE = ("language", "textbook", "letters", "irregular", "digits", "decimal_mark", "calendar")


def preview() -> Response:
    try:
        raw = editable(Stored.of(workspace()))
    except InputError as error:
        return _page(problem=said(error))
    section = shown_section(raw, request.args.get("section", ""))
    return _on_paper(checked(workspace(), raw, sample_of(raw, section)))


def look() -> Response:
    """At an example, or at a kind, before it is chosen."""
    example, kind = request.args.get("example", ""), request.args.get("kind", "")
    if example in starting.examples():
        raw = Document(starting.examples()[example].text).raw
    else:
        raw = _with_kind(kind) if is_kind(kind) else abort(404)
    return _on_paper(checked(workspace(), raw, sample_of(raw, "")))


def sample_of(raw: Table, section: str) -> Sample:
    """With the alternative that is being edited."""
    place, variant = place_of(section), request.args.get("variant", 0, int)
    if not is_question_at(place):
        return Sample(variant)
    return Sample(variant, f"{ids_of(raw)[int(place[1])]}/{int(place[3]) + 1 if place[2:] else 1}")


def _with_kind(kind: str) -> Table:
    try:
        exam = Stored.of(workspace()).tables() or {"language": words().style.language}
    except InputError:
        exam = {}
    raw = starting.from_kind(kind, "en").raw | {key: exam[key] for key in STYLE if key in exam}
    return raw | {"seed": 1, "question": [starting.first_keys(kind, raw)]}


def _on_paper(result: Checked) -> Response:
    if result.exam is None:
        return _page(problem=words()("compose.preview.nothing"))
    masthead = result.exam.masthead
    letter = LETTERS[request.args.get("variant", 0, int) % len(LETTERS)]
    name = "key" if request.args.get("what") == "key" else "sheet"
    try:
        with reporting_missing_messages():
            content = documents.body(name, masthead, [Script("", "", letter, result.exercises)])
        css = documents.styles_of(name, masthead)
    except TemplateFault as fault:
        return _page(problem=said(template_error(fault)))
    except InputError as error:
        return _page(problem=said(error))
    return _page(style=masthead.style, content=Markup(content), css=Markup(css))


def _page(**values: object) -> Response:
    usual = {"style": words().style, "problem": None, "content": "", "css": ""}
    return Response(page("desk/compose/paper", **(usual | values)), headers=HEADERS)
