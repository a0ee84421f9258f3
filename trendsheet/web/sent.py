"""What a homework page sends, as a plain form or from its script."""

from collections.abc import Mapping
from typing import NamedTuple

from flask import abort, request
from pydantic import BaseModel, TypeAdapter, ValidationError

from grader.homework.store import SCRATCH, Answers
from grader.homework.tabs import Tab
from trendsheet.web.security import check_form_token
from trendsheet.web.site import body, course

LONGEST_SCRATCH, LONGEST_TEXT = 100, 20_000
TEXTS = TypeAdapter(dict[str, str])


class Sent(NamedTuple):
    typed: Answers
    tab: Tab
    insist: bool


class Message(BaseModel):
    csrf: str
    answers: dict[str, str]
    sheet: str | None = None
    known: dict[str, str] | None = None
    told: frozenset[str] | None = None
    insist: bool = False


def from_script(student: str, token: str) -> Sent:
    sent = body(Message)
    check_form_token(token, sent.csrf)
    typed = _own_boxes(student, sent.answers) if sent.answers else {}
    return Sent(typed, Tab(sent.sheet, sent.known, sent.told), sent.insist)


def from_form(student: str) -> Sent:
    form, known = request.form, _texts("known")
    boxes = form.to_dict()
    # To choose either text of a box in conflict is to have seen the saved one.
    for name, rival in (_texts("rivals") or {}).items():
        if known is not None and (choice := form.get(f"keep.{name}")):
            known[name] = rival
            if choice == "saved":
                boxes[name] = rival
    told = frozenset(form["told"].split()) if "told" in form else None
    tab = Tab(form.get("sheet"), known, told)
    return Sent(_own_boxes(student, boxes), tab, form.get("action") == "insist")


def _texts(name: str) -> dict[str, str] | None:
    try:
        return TEXTS.validate_json(request.form[name]) if name in request.form else None
    except ValidationError:
        abort(400)


def _own_boxes(student: str, sent: Mapping[str, str]) -> dict[str, str]:
    fields = course().sheets.fields(student)
    typed = {name: sent[name] for name in sent if name in fields or SCRATCH.fullmatch(name)}
    for name, text in typed.items():
        if len(text) > (LONGEST_TEXT if name in fields else LONGEST_SCRATCH):
            abort(413)
    # A form sends a line break as two characters, and the autosave as one.
    return {name: text.replace("\r\n", "\n") for name, text in typed.items()}
