"""What every route needs: the running site, a page's language, and a request's JSON."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from flask import abort, current_app, g, render_template, request, url_for
from markupsafe import Markup
from pydantic import BaseModel, ValidationError

from generator.errors import InputError
from grader.homework.course import Course
from grader.homework.gradebook import Gradebook
from grader.practice.library import Library
from templates.text import diagnostics
from templates.text.language import language_codes
from templates.text.style import Style
from templates.text.words import Words
from trendsheet.web.limits import Limits

Body = TypeVar("Body", bound=BaseModel)


@dataclass(frozen=True)
class Site:
    gradebook: Gradebook | None  # With the course that it is of.
    library: Library
    limits: Limits
    url: str  # Where students reach it.


@dataclass(frozen=True)
class Host:
    """Where the instructor's screens are shown: on a hosted homework, or at the desk."""

    blueprint: str
    home: str  # The name of the route that shows the class.
    queue: str  # And of the one that shows review.
    gradebook: Callable[[], Gradebook]
    url: Callable[[], str | None]  # Where students reach the homework, if that is known.
    is_homework: Callable[[], bool]
    others: tuple[str, ...] = ()  # The endpoints of further screens with a homework's controls.


def host() -> Host:
    return cast(Host, current_app.extensions["host"])


def screen(name: str, /, **arguments: Any) -> str:
    """The address of one of the instructor's screens, from any page."""
    return url_for(f"{host().blueprint}.{name}", **arguments)


def site() -> Site:
    return cast(Site, current_app.extensions["trendsheet"])


def gradebook() -> Gradebook:
    return host().gradebook()


def course() -> Course:
    return gradebook().course


def address() -> str:
    return request.remote_addr or ""


def preferred_language() -> str:
    return request.accept_languages.best_match(language_codes()) or "en"


def words() -> Words:
    """A route sets `g.words`. An error may come before it has."""
    if "words" not in g:
        g.words = Words(Style.of(preferred_language()))
    return cast(Words, g.words)


def page(template: str, **values: Any) -> str:
    return render_template(f"{template}.html", _=words(), **values)


def said(message: str | InputError) -> Markup:
    """One of the product's own warnings or errors, in the page's language.

    Files are named from `g.folder`, which the instructor knows, and not from the root of the disk.
    """
    if isinstance(message, InputError):
        where = words()("list.comma").join(map(said, filter(None, (message.file, message.place))))
        return Markup("{}: {}").format(where, said(f"{message.cause}. {message.fix}"))
    text = message.replace(f"{g.folder}{os.sep}", "") if "folder" in g else message
    return diagnostics.said(text, words())


def body(model: type[Body]) -> Body:
    """Another site's page cannot send this content type without asking, and is never allowed."""
    if not request.is_json:
        abort(400)
    try:
        return model.model_validate_json(request.get_data())
    except ValidationError:
        abort(400)
