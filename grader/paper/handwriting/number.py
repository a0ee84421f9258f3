"""Reads one number, and says whether it can be trusted."""

import re

from grader.paper.boxes import Seen
from grader.paper.handwriting import views
from grader.paper.handwriting.blots import Contents
from grader.paper.handwriting.layout import layout_of
from grader.paper.handwriting.recogniser import Recogniser


def number_in(contents: Contents, recogniser: Recogniser, expects_eastern: bool) -> Seen:
    layout = layout_of(contents) if contents.own else None
    if layout is None:
        return Seen("other")
    whole = recogniser.read(views.as_written(contents, contents.own))
    apart = recogniser.read(views.set_apart(contents, layout.glyphs))
    digits = re.sub(r"\D", "", apart.number)
    if len(digits) != len(layout.glyphs) or layout.strays or len(layout.points) > 1:
        return Seen("other", whole.text)
    text = digits
    for point in layout.points:
        text = f"{digits[: layout.before(point)]}.{digits[layout.before(point) :]}"
    text = "-" * len(layout.signs) + text
    is_sure = text == whole.number and min(whole.chance_of(digits), apart.chance_of(digits)) > 0.7
    is_western = not expects_eastern or bool(re.search("[234568]", digits))
    return Seen("number", text, is_sure and is_western)
