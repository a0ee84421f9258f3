"""Whose each copy of a lettered version is, from the name and the id that are written on it."""

from dataclasses import dataclass

from flask import flash, redirect, request
from flask.typing import ResponseReturnValue

from generator.errors import InputError
from generator.scanning.layouts import ID_BOX
from grader.paper.confirming import paper_script
from grader.paper.pile.model import PaperScript
from grader.review import digest
from grader.scripts.identities import western_digits
from trendsheet.desk.running import exam
from trendsheet.desk.scans import receipts
from trendsheet.desk.scans.pile import confirming, show, while_busy
from trendsheet.web.site import gradebook, screen

MOST = 16


@dataclass(frozen=True)
class IdCard:
    script: PaperScript

    @property
    def key(self) -> str:
        return self.script.pages[0].id

    @property
    def shown(self) -> str:
        """An id is confirmed for all of its script's pages, which a later scan may add to."""
        return digest(self.script.student, *(page.id for page in self.script.pages))

    @property
    def value(self) -> str:
        """An id that is struck through, or in Eastern digits, has to be typed."""
        seen = (box.seen for _, box in self.script.identity if box.name == ID_BOX)
        is_doubtful = any(each.kind in ("struck", "eastern") for each in seen)
        return "" if is_doubtful else self.script.student


def written_ids() -> str:
    if busy := while_busy():
        return busy
    skip, ids = max(request.args.get("skip", 0, int), 0), confirming().ids()
    cards = [IdCard(each.script) for each in ids[skip : skip + MOST]]
    return show("ids", "written_ids", cards=cards, left=min(skip, len(ids)))


def _cards() -> list[IdCard]:
    """Those that wait or, on a student's page, the one whose id is to be corrected."""
    if request.form.get("here") == "student":
        script = script_of(request.form.get("id", ""))
        return [IdCard(script)] if script else []
    return [IdCard(each.script) for each in confirming().ids()]


def script_of(student: str) -> PaperScript | None:
    result = gradebook().marked_alone(student)
    return paper_script(result.script) if result else None


def confirm_ids() -> ResponseReturnValue:
    form = request.form
    with exam().idle():
        pile = confirming()
        now = {card.key: card.shown for card in _cards()}
        keys = [k for k in form.getlist("box") if now.get(k) == form.get(f"shown:{k}", "")]
        if len(keys) < len(form.getlist("box")):
            flash("", "scans.changed")
        typed = {key: western_digits(form.get(f"reading:{key}", "").strip()) for key in keys}
        ids = {key: text for key, text in typed.items() if text}
        try:
            made = pile.confirm_ids(ids) if ids else []
        except InputError as error:
            return receipts.refused(error)
    if ids and form.get("here") == "student":
        return redirect(screen("student", id=made[0].student, saved=1), 303)
    return receipts.passing_over(made, len(keys) - len(ids))
