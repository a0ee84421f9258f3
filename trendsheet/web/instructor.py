"""The instructor's screens on a hosted homework, behind a secret of their own."""

import secrets

from flask import Blueprint, abort, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from trendsheet.web.screens import add_screens, pages
from trendsheet.web.security import check_form_token, form_token, is_same
from trendsheet.web.site import Host, address, course, site
from trendsheet.web.speaking import speak

routes = Blueprint("instructor", __name__, url_prefix="/instructor")
add_screens(
    routes,
    Host(
        routes.name,
        home="overview",
        queue="overview",
        gradebook=lambda: site().gradebook or abort(404),
        url=lambda: site().url,
        is_homework=lambda: True,
    ),
)


@routes.before_request
def _admit() -> None:
    speak(course().sheets.words)
    if request.endpoint == "instructor.sign_in":
        return
    if not is_same(session.get("proof", ""), _proof()):
        site().limits.wrong_link.spend(address())
        abort(403)
    if request.method == "POST":
        check_form_token(session["visit"], request.form.get("csrf", ""))


@routes.context_processor
def _token() -> dict[str, str]:
    return {"csrf": form_token(session["visit"])} if "visit" in session else {}


@routes.get("/enter/<secret>")
def sign_in(secret: str) -> ResponseReturnValue:
    """The secret becomes a cookie, so that a projected address bar does not show it."""
    if not is_same(secret, course().store.secret("instructor_secret")):
        site().limits.wrong_link.spend(address())
        abort(404)
    session["proof"] = _proof()
    session.setdefault("visit", secrets.token_hex())
    return redirect(url_for(".overview"), 303)


@routes.post("/leave")
def sign_out() -> ResponseReturnValue:
    session.clear()
    return redirect(url_for("practice.home"), 303)


@routes.get("/")
def overview() -> str:
    return pages.queue_page()


def _proof() -> str:
    """A new secret ends every visit that the old one began."""
    return form_token(course().store.secret("instructor_secret"))
