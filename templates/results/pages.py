"""A results page as one file that can be mailed: styles and charts are inside it."""

from typing import Any

from templates import documents
from templates.documents import Masthead
from templates.environment import environment
from templates.text.words import Words


def rendered(template: str, masthead: Masthead, **values: Any) -> str:
    page = environment().get_template(f"results/{template}.html")
    css = documents.stylesheet(masthead.style)
    return page.render(_=Words(masthead.style), exam=masthead, print_css=css, **values)
