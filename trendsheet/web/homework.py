"""A student's own page. The link is the only key to it."""

from flask import Blueprint, abort, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.homework.course import Refusal
from grader.homework.form import Form
from grader.homework.rules import Standing
from grader.homework.status import Status
from trendsheet.web.printable import worked_solutions
from trendsheet.web.security import check_form_token, device_key, form_token
from trendsheet.web.sent import Sent, from_form, from_script
from trendsheet.web.site import address, course, gradebook, page, site

RECEIPT_SECONDS = 1
CONFLICTS = ("closed", "other_sheet", "changed")
routes = Blueprint("homework", __name__, url_prefix="/homework/<token>")


@routes.get("")
def show(token: str) -> str:
    student, limits = _student(token), site().limits
    limits.link.spend(student)
    # In the rush before a deadline, the receipt does not wait for the rest of the page.
    attempts = course().store.account(student).attempts if "sent" in request.args else ()
    if not limits.homework_turn.acquire(timeout=RECEIPT_SECONDS if attempts else -1):
        return page("receipt", attempt=attempts[-1], exam=course().sheets.exam, token=token)
    try:
        return _page(Form(course(), student), token)
    finally:
        limits.homework_turn.release()


@routes.post("")
def hand_in(token: str) -> ResponseReturnValue:
    student, limits = _student(token), site().limits
    only_saves = request.form.get("action") == "save"
    (limits.link if only_saves else limits.submission).spend(student)
    check_form_token(token, request.form.get("csrf", ""))
    sent = from_form(student)
    if only_saves:
        return _save(student, token, sent)
    if refusal := course().submit(student, sent.typed, sent.insist, sent.tab):
        return _refused(student, token, sent, refusal)
    return redirect(url_for(".show", token=token, sent=1), 303)


@routes.post("/attempt")
def attempt(token: str) -> ResponseReturnValue:
    """Handing in by script, so that a request that fails leaves the page as it is."""
    student = _student(token)
    site().limits.submission.spend(student)
    sent = from_script(student, token)
    refusal = course().submit(student, sent.typed, sent.insist, sent.tab)
    if refusal == "other_sheet":
        abort(409)
    standing = course().standing(student)
    cautions = course().cautions(standing, sent.typed) if refusal == "caution" else {}
    return _news(standing) | {
        "refusal": refusal,
        "cautions": {code: g.words.shown(text) for code, text in cautions.items()},
        "notes": Form(course(), student).draft_notes if refusal else {},
    }


@routes.post("/draft")
def draft(token: str) -> ResponseReturnValue:
    """With no answers, it is an open page asking what has changed."""
    student = _student(token)
    site().limits.link.spend(student)
    sent = from_script(student, token)
    if course().save_draft(student, sent.typed, sent.tab):
        abort(409)
    standing = course().standing(student)
    saved = standing.account.draft
    changed = {**sent.typed, **sent.tab.differences(sent.typed, saved).newer}
    texts = {name: saved.get(name, "") for name in changed}
    notes = Form(course(), student).notes(texts) if texts else {}
    return {"notes": notes} | ({} if sent.tab.known is None else _news(standing))


@routes.get("/solutions")
def solutions(token: str) -> ResponseReturnValue:
    student, sheets = _student(token), course().sheets
    site().limits.link.spend(student)
    if not (standing := course().standing(student)).shows_solutions:
        abort(403)
    _note_key_seen(standing)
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


def _save(student: str, token: str, sent: Sent) -> ResponseReturnValue:
    if refusal := course().save_draft(student, sent.typed, sent.tab):
        return _refused(student, token, sent, refusal)
    form = Form(course(), student, sent.typed, sent.tab)
    if form.differences:
        return _page(form, token), 409
    return redirect(url_for(".show", token=token), 303)


def _refused(student: str, token: str, sent: Sent, refusal: Refusal) -> ResponseReturnValue:
    if refusal == "other_sheet":
        return _page(Form(course(), student), token, refusal), 409
    form = Form(course(), student, sent.typed, sent.tab)
    return _page(form, token, refusal, sent.insist), 409 if refusal in CONFLICTS else 422


def _news(standing: Standing) -> dict[str, object]:
    status = Status(course().sheets, standing)
    return {"draft": standing.account.draft, "status": status.for_script()}


def _note_key_seen(standing: Standing) -> None:
    if not standing.account.saw_solutions:
        course().store.note_solutions_seen(standing.account.student, standing.now)


def _page(form: Form, token: str, refusal: Refusal | None = None, insist: bool = False) -> str:
    result = gradebook().marked(form.standing.account) if form.standing.shows_marks else None
    if result and form.standing.shows_solutions:
        # The table of marks then gives the right answers.
        _note_key_seen(form.standing)
    return page(
        "homework",
        form=form,
        result=result,
        token=token,
        csrf=form_token(token),
        device_key=device_key(token, form.record.variant),
        refusal=refusal,
        may_insist=insist or refusal == "unreadable",
    )
