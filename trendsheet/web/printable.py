"""The printed sheets and keys, as a page of the site."""

from collections.abc import Sequence

from flask import Response
from markupsafe import Markup

from templates import documents
from templates.documents import Masthead, Script
from trendsheet.web.security import PRINT_POLICY
from trendsheet.web.site import page


def printable(templates: Sequence[str], masthead: Masthead, script: Script, back: str) -> Response:
    content = "".join(documents.body(name, masthead, [script]) for name in templates)
    css = documents.stylesheet(masthead.style)
    html = page("print", title=masthead.title, content=Markup(content), css=Markup(css), back=back)
    return Response(html, headers={"Content-Security-Policy": PRINT_POLICY})
