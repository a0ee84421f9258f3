"""The Flask application."""

from urllib.parse import urlsplit

from flask import Flask, Response, current_app, redirect, request, url_for
from flask.typing import ResponseReturnValue
from jinja2 import ChoiceLoader, PackageLoader, PrefixLoader, StrictUndefined
from werkzeug.exceptions import HTTPException

from generator.errors import InputError
from grader.homework.course import Course
from grader.homework.gradebook import Gradebook
from grader.practice.library import Library
from templates.web import helpers
from trendsheet.packages import real_name
from trendsheet.web import assets, homework, instructor, practice, security
from trendsheet.web.limits import Limits
from trendsheet.web.site import Site, page, said

EXPLAINED = (400, 403, 404, 413, 429, 500)


def create_app(course: Course | None = None, url: str = "http://localhost") -> Flask:
    """`url` is the address at which students reach the site."""
    app = Flask(__name__, static_folder=None)
    gradebook = Gradebook(course) if course else None
    app.extensions["trendsheet"] = Site(gradebook, Library(course), Limits(), url)
    app.config.update(
        MAX_CONTENT_LENGTH=security.LARGEST_REQUEST,
        MAX_FORM_MEMORY_SIZE=security.LARGEST_REQUEST,
        MAX_FORM_PARTS=20_000,
    )
    if course:
        _keep_instructor_signed_in(app, course, url)
    use_own_pages(app)
    for module in (assets, practice, homework, instructor):
        app.register_blueprint(module.routes)
    app.add_url_rule("/", "front", lambda: redirect(url_for("practice.home")))
    app.before_request(security.refuse_other_sites)
    app.after_request(security.add_headers)
    app.register_error_handler(HTTPException, _explain)
    app.register_error_handler(InputError, _report)
    return app


def _keep_instructor_signed_in(app: Flask, course: Course, url: str) -> None:
    parts = urlsplit(url)
    app.secret_key = course.store.secret("signing_key")
    app.config.update(
        # Browsers share cookies between the ports of a host, and so between two homeworks.
        SESSION_COOKIE_NAME=f"instructor{parts.port or ''}",
        SESSION_COOKIE_PATH=f"{parts.path}/instructor",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=parts.scheme == "https",
    )


def use_own_pages(app: Flask) -> None:
    paper = PrefixLoader({"paper": PackageLoader(real_name("templates"), "pages")})
    app.jinja_options = {
        "loader": ChoiceLoader([PackageLoader(real_name("templates.web"), "pages"), paper]),
        "autoescape": True,
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    app.jinja_env.globals.update(asset=assets.asset, said=said, at_desk=False, **helpers.FOR_PAGES)


def _explain(error: HTTPException) -> ResponseReturnValue:
    code = error.code or 500
    name = "paused" if error.description == "paused" else code if code in EXPLAINED else 400
    headers = [pair for pair in error.get_headers() if pair[0] != "Content-Type"]
    return Response("" if request.is_json else page("error", name=name, detail=""), code, headers)


def _report(error: InputError) -> ResponseReturnValue:
    """A file in the folder is damaged or cannot be written. Only the instructor is told which."""
    current_app.logger.error("%s", error)
    detail = str(error) if request.blueprint == instructor.routes.name else ""
    return page("error", name=500, detail=detail), 500
