"""The instructor's page, behind a secret of its own."""

import secrets

from flask import Blueprint, Response, abort, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from grader.homework import links
from grader.homework.course import RELEASES
from grader.homework.form import Form
from question_bank.core.text import Text
from trendsheet.web.printable import printable
from trendsheet.web.security import check_form_token, form_token, is_same
from trendsheet.web.site import address, course, gradebook, page, site

routes = Blueprint("instructor", __name__, url_prefix="/instructor")


@routes.before_request
def _admit() -> None:
    g.words = course().sheets.words
    if request.endpoint == "instructor.sign_in":
        return
    if not is_same(session.get("proof", ""), _proof()):
        site().limits.wrong_link.spend(address())
        abort(403)
    if request.method == "POST":
        check_form_token(session["visit"], request.form.get("csrf", ""))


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
    return _page("instructor/class", book=gradebook().summary(), rules=course().rules())


@routes.get("/student")
def student() -> str:
    return _student_page(_student())


@routes.get("/key")
def key() -> ResponseReturnValue:
    sheets, name = course().sheets, _student()
    script = sheets.records[name].script(sheets.exam)
    return printable(("key",), sheets.exam.masthead, script, url_for(".student", id=name))


@routes.get("/links.csv")
def download_links() -> Response:
    return _download(links.listing(course(), site().url), links.FILE_NAME)


@routes.get("/marks.csv")
def download_marks() -> Response:
    return _download(gradebook().listing(), "marks.csv")


@routes.post("/release")
def release() -> ResponseReturnValue:
    marks, solutions = request.form.get("marks", ""), request.form.get("solutions", "")
    if marks not in RELEASES or solutions not in RELEASES:
        abort(400)
    course().release("marks", marks)
    course().release("solutions", solutions)
    return redirect(url_for(".overview", saved=1), 303)


@routes.post("/extension")
def extend() -> ResponseReturnValue:
    name = _student()
    until = None if "remove" in request.form else request.form.get("until", "")
    if not course().extend(name, until):
        return _student_page(name, Text("instructor.student_page.bad_time")), 422
    return redirect(url_for(".student", id=name, saved=1), 303)


@routes.post("/link")
def renew() -> ResponseReturnValue:
    name = _student()
    course().store.renew_link(name)
    links.write(course(), site().url)
    return redirect(url_for(".student", id=name, saved=1), 303)


@routes.post("/override")
def override() -> ResponseReturnValue:
    name, field = _student(), request.form.get("field", "")
    points = None if "remove" in request.form else request.form.get("points", "")
    if problem := gradebook().override(name, field, points, request.form.get("comment", "")):
        return _student_page(name, problem), 422
    if "queue" in request.form:
        return redirect(url_for(".overview", saved=1, _anchor="review"), 303)
    return redirect(url_for(".student", id=name, saved=1), 303)


def _proof() -> str:
    """A new secret ends every visit that the old one began."""
    return form_token(course().store.secret("instructor_secret"))


def _student() -> str:
    name = request.args.get("id", "")
    return name if name in course().sheets.records else abort(404)


def _student_page(name: str, problem: Text | None = None) -> str:
    form = Form(course(), name)
    link = links.student_link(form.standing.account.token, site().url)
    result = gradebook().marked(form.standing.account)
    return _page("instructor/student", problem, form=form, link=link, result=result)


def _page(template: str, problem: Text | None = None, **values: object) -> str:
    csrf, saved = form_token(session["visit"]), "saved" in request.args
    return page(template, csrf=csrf, saved=saved, problem=problem, course=course(), **values)


def _download(content: bytes, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, mimetype="text/csv", headers=headers)
