"""The instructor's page, behind a secret of its own."""

import secrets
from typing import Any

from flask import Blueprint, Response, abort, flash, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from generator.errors import InputError
from generator.output.listings import points_text
from grader.decisions.decision import AUTO, CLASS, MATTERS, OK
from grader.decisions.files import seen
from grader.decisions.grounds import Grounds
from grader.decisions.instructions import Instruction
from grader.homework import links
from grader.homework.course import RELEASES
from grader.homework.form import Form
from grader.homework.gradebook import SOURCE
from grader.reading.characters import Unreadable
from grader.reading.numbers import read_number
from grader.review import TOTAL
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
    return _class_page()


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
    # A page that was left open must not put back what it was not used to change.
    if marks != request.form.get("marks_was"):
        course().release("marks", marks)
    if solutions != request.form.get("solutions_was"):
        course().release("solutions", solutions)
    return redirect(url_for(".overview", saved=1), 303)


@routes.post("/extension")
def extend() -> ResponseReturnValue:
    until = AUTO if "remove" in request.form else request.form.get("until", "")
    return _decide(_student(), f"{TOTAL}.deadline", until, Text("instructor.student_page.bad_time"))


@routes.post("/link")
def renew() -> ResponseReturnValue:
    name = _student()
    course().store.renew_link(name)
    links.write(course(), site().url)
    return redirect(url_for(".student", id=name, saved=1), 303)


@routes.post("/override")
def override() -> ResponseReturnValue:
    form, typed = request.form, request.form.get("points", "").strip()
    problem = Text("instructor.review.bad_points", given=typed)
    value = AUTO if "remove" in form else _in_plain_digits(typed) or OK * ("keep" in form)
    return _decide(_student(), form.get("field", ""), value, problem)


@routes.post("/decide")
def decide() -> ResponseReturnValue:
    """Any decision, in the words of the command. With no id, it is one about the class."""
    student, form = _student() if "id" in request.args else CLASS, request.form
    value = form.get("word") or form.get("value", "").strip()
    what, saved = form.get("what", ""), form.get("saved")
    if saved and saved != str(course().store.account(_student()).saved):
        return _student_page(student, Text("instructor.decisions.draft_changed")), 409
    return _decide(student, what, _in_plain_digits(value) if what.endswith("bonus") else value)


@routes.post("/undo")
def undo() -> ResponseReturnValue:
    student = _student()
    try:
        gradebook().undo(request.form.get("number", 0, int))
    except InputError as error:
        return _refused(student, error)
    return _saved(student)


def _decide(
    student: str, what: str, value: str, problem: Text | None = None
) -> ResponseReturnValue:
    comment = request.form.get("comment", "").strip()
    known = request.form.get("known", None, int)
    given = Instruction(student, what, value, comment, SOURCE, seen=_shown(what), known=known)
    try:
        for warning in gradebook().decide(given):
            flash(warning)
    except InputError as error:
        return _refused(student, error, problem)
    return _saved(student)


def _shown(field: str) -> Grounds:
    """The student may have handed in again since the form was shown."""
    form = request.form
    grounds = seen(field, form["given"], form.get("most", "")) if "given" in form else Grounds()
    work = dict.fromkeys(form["work"].split(), "an attempt") if "work" in form else None
    return grounds.model_copy(update={"work": work})


def _in_plain_digits(points: str) -> str:
    """The page takes numbers as the exam writes them."""
    try:
        return points_text(read_number(points, course().sheets.exam.style, None)[0].value)
    except Unreadable:
        return points


def _saved(student: str) -> ResponseReturnValue:
    if "queue" in request.form or student == CLASS:
        return redirect(url_for(".overview", saved=1, _anchor="review"), 303)
    return redirect(url_for(".student", id=student, saved=1), 303)


def _refused(student: str, error: InputError, problem: Text | None = None) -> ResponseReturnValue:
    if error.file != SOURCE:  # A file of the folder is at fault, and not what was typed.
        raise error
    problem = problem or Text("instructor.refused", cause=f"{error.cause}. {error.fix}")
    is_queue = "queue" in request.form or student == CLASS
    return _class_page(problem) if is_queue else _student_page(student, problem), 422


def _proof() -> str:
    """A new secret ends every visit that the old one began."""
    return form_token(course().store.secret("instructor_secret"))


@routes.url_defaults
def _name_for_good(endpoint: str, values: dict[str, Any]) -> None:
    """An id may be corrected, or pass to another student, while a page is open."""
    if record := course().sheets.records.get(values.get("id", "")):
        values["sheet"] = record.first_variant


def _student() -> str:
    sheets, name = course().sheets, request.args.get("id", "")
    for record in sheets.find.code(request.args.get("sheet", "")):
        return record.id
    return name if name in sheets.records else abort(404)


def _class_page(problem: Text | None = None) -> str:
    return _page("instructor/class", problem, book=gradebook().summary(), rules=course().rules())


def _student_page(name: str, problem: Text | None = None) -> str:
    form = Form(course(), name)
    link = links.student_link(form.standing.account.token, site().url)
    result = gradebook().marked(form.standing.account)
    about = {"form": form, "link": link, "result": result, "history": course().history()}
    return _page("instructor/student", problem, **about)


def _page(template: str, problem: Text | None = None, **values: object) -> str:
    csrf, saved = form_token(session["visit"]), "saved" in request.args
    values["matters"] = MATTERS
    return page(template, csrf=csrf, saved=saved, problem=problem, course=course(), **values)


def _download(content: bytes, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, mimetype="text/csv", headers=headers)
