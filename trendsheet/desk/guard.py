"""Who may use the desk: this computer's browser, once it has opened the link."""

import secrets

from flask import Blueprint, Response, abort, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from trendsheet.desk.running import desk
from trendsheet.web import security

OWN_NAMES = ("127.0.0.1", "localhost")
LARGEST_FORM, LARGEST_UPLOAD = 4 * 2**20, 200 * 2**20
MOST_FILES = 2000
# A preview is a page of the desk inside another.
POLICY = security.POLICY.replace("img-src 'self'", "img-src 'self' data:; frame-src 'self'")
routes = Blueprint("guard", __name__)


@routes.get("/enter/<secret>")
def enter(secret: str) -> ResponseReturnValue:
    """The secret becomes a cookie, so that neither a projector nor a printout shows it."""
    if not security.is_same(secret, desk().secret):
        abort(403)
    session.setdefault("csrf", secrets.token_hex())
    return redirect(url_for("exams.front"), 303)


@routes.before_app_request
def _admit() -> None:
    # Another site can have its own name lead to this computer, but cannot send ours as the Host.
    if request.headers.get("Host") not in [f"{name}:{desk().port}" for name in OWN_NAMES]:
        abort(403)
    if request.headers.get("Origin") not in (None, f"http://{request.host}"):
        abort(403)
    security.refuse_other_sites()
    if request.endpoint in ("guard.enter", "assets.serve"):
        return
    if "csrf" not in session:
        abort(403)
    if request.method not in ("GET", "HEAD"):
        _check_form()


def _check_form() -> None:
    if request.mimetype == "multipart/form-data":
        request.max_content_length = LARGEST_UPLOAD
    given = request.headers.get("X-CSRF-Token") or request.form.get("csrf", "")
    if not security.is_same(given, session["csrf"]):
        abort(403)


@routes.after_app_request
def _confine(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", POLICY)
    # With no referrer at all, a browser sends its forms with the Origin "null".
    response.headers.setdefault("Referrer-Policy", "same-origin")
    return security.add_headers(response)
