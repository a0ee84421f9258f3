"""A student's own page. The link is the only key to it."""

import re
from collections.abc import Mapping

from flask import Blueprint, abort, g, redirect, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel

from grader.homework.course import Refusal
from grader.homework.form import Form
from trendsheet.web.printable import worked_solutions
from trendsheet.web.security import check_form_token, form_token
from trendsheet.web.site import address, body, course, gradebook, page, site

SCRATCH = re.compile(r"work\.[0-9]{1,4}")
LONGEST_SCRATCH, LONGEST_TEXT = 100, 20_000
RECEIPT_SECONDS = 1
routes = Blueprint("homework", __name__, url_prefix="/homework/<token>")


class Draft(BaseModel):
    csrf: str
    answers: dict[str, str]


@routes.get("")
def show(token: str) -> str:
    student, limits = _student(token), site().limits
    limits.link.spend(student)
    # In the rush before a deadline, the receipt does not wait for the rest of the page.
    attempts = course().store.account(student).attempts if "sent" in request.args else ()
    if not limits.homework_turn.acquire(timeout=RECEIPT_SECONDS if attempts else -1):
        return page("receipt", attempt=attempts[-1], exam=course().sheets.exam, token=token)
    try:
        return _page(student, token)
    finally:
        limits.homework_turn.release()


@routes.post("")
def hand_in(token: str) -> ResponseReturnValue:
    student, action = _student(token), request.form.get("action")
    site().limits.submission.spend(student)
    check_form_token(token, request.form.get("csrf", ""))
    typed = _own_boxes(student, request.form)
    if action == "save":
        course().save_draft(student, typed)
        return redirect(url_for(".show", token=token), 303)
    if refusal := course().submit(student, typed, insist=action == "insist"):
        return _page(student, token, refusal), 409 if refusal == "closed" else 422
    return redirect(url_for(".show", token=token, sent=1), 303)


@routes.post("/draft")
def draft(token: str) -> ResponseReturnValue:
    student, sent = _student(token), body(Draft)
    site().limits.link.spend(student)
    check_form_token(token, sent.csrf)
    typed = _own_boxes(student, sent.answers)
    course().save_draft(student, typed)
    return {"notes": Form(course(), student).notes(typed)}


@routes.get("/solutions")
def solutions(token: str) -> ResponseReturnValue:
    student, sheets = _student(token), course().sheets
    site().limits.link.spend(student)
    if not course().standing(student).shows_solutions:
        abort(403)
    course().store.note_solutions_seen(student, course().clock())
    script = sheets.records[student].script(sheets.exam)
    with site().limits.homework_turn:
        return worked_solutions(sheets.exam.masthead, script, url_for(".show", token=token))


def _student(token: str) -> str:
    student = course().student_with(token)
    if student is None:
        site().limits.wrong_link.spend(address())
        abort(404)
    g.words = course().sheets.words
    return student


def _own_boxes(student: str, sent: Mapping[str, str]) -> dict[str, str]:
    fields = course().sheets.fields(student)
    typed = {name: sent[name] for name in sent if name in fields or SCRATCH.fullmatch(name)}
    for name, text in typed.items():
        if len(text) > (LONGEST_TEXT if name in fields else LONGEST_SCRATCH):
            abort(413)
    # A form sends a line break as two characters, and the autosave as one.
    return {name: text.replace("\r\n", "\n") for name, text in typed.items()}


def _page(student: str, token: str, refusal: Refusal | None = None) -> str:
    form = Form(course(), student)
    result = gradebook().marked(form.standing.account) if form.standing.shows_marks else None
    csrf = form_token(token)
    return page("homework", form=form, result=result, token=token, csrf=csrf, refusal=refusal)
