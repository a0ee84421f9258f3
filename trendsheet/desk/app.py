"""The desk's Flask application."""

import secrets
from typing import Any

from flask import Blueprint, Flask, abort, current_app, g, jsonify, request, session
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from generator.errors import InputError
from trendsheet.desk import (
    classes,
    compose,
    exams,
    guard,
    handing_back,
    marking,
    printing,
    watching,
)
from trendsheet.desk.printing.state import has_unprinted_changes
from trendsheet.desk.running import ROOT_EXAM, Desk, desk
from trendsheet.desk.steps import steps
from trendsheet.web import assets
from trendsheet.web.app import use_own_pages
from trendsheet.web.site import page, said, words
from trendsheet.web.speaking import speak

SCREENS = (compose, classes, printing, marking, handing_back, watching)
EXPLAINED = (400, 403, 404, 409, 413, 500)


def create_desk(running: Desk) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["desk"] = running
    app.secret_key = secrets.token_bytes()
    app.config.update(
        # Browsers share cookies between the ports of a host, and so between two desks.
        SESSION_COOKIE_NAME=f"desk{running.port}",
        SESSION_COOKIE_SAMESITE="Lax",
        MAX_CONTENT_LENGTH=guard.LARGEST_FORM,
        MAX_FORM_MEMORY_SIZE=guard.LARGEST_FORM,
        MAX_FORM_PARTS=guard.MOST_FILES + 100,
    )
    use_own_pages(app)
    app.jinja_env.globals.update(at_desk=True, steps=steps, largest_upload=guard.LARGEST_UPLOAD)
    app.jinja_env.globals.update(has_unprinted_changes=has_unprinted_changes)
    app.context_processor(lambda: {"csrf": session.get("csrf", "")})
    for routes in (guard.routes, assets.routes, exams.routes):
        app.register_blueprint(routes)
    for screen in SCREENS:
        _add_screen(app, screen.routes)
    app.url_value_preprocessor(_take_exam)
    app.url_defaults(_name_exam)
    app.before_request(_prepare)
    app.register_error_handler(HTTPException, _explain)
    app.register_error_handler(InputError, _report)
    return app


def _add_screen(app: Flask, routes: Blueprint) -> None:
    """The exam is in each address, so that two tabs on two exams cannot mix them up."""
    app.register_blueprint(routes, url_prefix=f"/exams/<exam>{routes.url_prefix or ''}")


def _take_exam(endpoint: str | None, values: dict[str, Any] | None) -> None:
    if values and "exam" in values:
        g.named_exam = values.pop("exam")


def _name_exam(endpoint: str, values: dict[str, Any]) -> None:
    if "exam_name" in g and current_app.url_map.is_endpoint_expecting(endpoint, "exam"):
        values.setdefault("exam", g.exam_name)


def _prepare() -> None:
    """Only for a visitor whom the guard has let in."""
    speak()
    g.folder = desk().root
    if "named_exam" in g:
        if g.named_exam != ROOT_EXAM and g.named_exam not in exams.folder_names(desk()):
            abort(404)
        g.exam_name, g.folder = g.named_exam, desk().workspace(g.named_exam).folder


def _explain(error: HTTPException) -> ResponseReturnValue:
    code = error.code or 500
    name = code if code in EXPLAINED else 400
    if request.is_json:
        return jsonify(problem=words()(f"desk.error.{name}.text")), code
    return page("desk/error", name=name, error=None), code


def _report(error: InputError) -> ResponseReturnValue:
    """A screen shows the faults that it expects in their place. This is for any other."""
    if request.is_json:
        return jsonify(problem=said(error)), 422
    return page("desk/error", name=422, error=error), 422
