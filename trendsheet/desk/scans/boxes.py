"""The screens of boxes: readings that wait, blanks, and the spot check of accepted ones."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from flask import abort, flash, jsonify, request
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from generator.errors import InputError
from grader.decisions.decision import Decision
from grader.decisions.grounds import ROUNDING
from grader.decisions.instructions import Instruction, read_points
from grader.decisions.on_paper import LONGEST_READING
from grader.paper.confirming import SOURCE, Answer
from trendsheet.desk.running import exam
from trendsheet.desk.scans import receipts
from trendsheet.desk.scans.cards import Card, Cards, asked_on, fingerprint, understood
from trendsheet.desk.scans.pile import confirming, show, while_busy
from trendsheet.web.screens.deciding import in_plain_digits
from trendsheet.web.site import body, course, gradebook

# More than fit on a laptop. The page keeps those that are wholly in sight.
READINGS, BLANKS, SAMPLE = 40, 100, 30


class Reading(BaseModel):
    variant: str
    field: str
    text: str = Field(max_length=LONGEST_READING)


def readings() -> str:
    return while_busy() or _screenful("readings", confirming().waiting(), READINGS)


def blanks() -> str:
    return while_busy() or _screenful("blanks", confirming().blanks(), BLANKS)


def spot_check() -> str:
    if busy := while_busy():
        return busy
    size = max(request.args.get("size", SAMPLE, int), 1)
    check = confirming().spot_check(size)
    unchecked = [each for each in check.sample if each.confirmed is None]
    more = max(size, len(check.checked)) + SAMPLE
    return _screenful("spot_check", unchecked, READINGS, check=check, more=more)


def _screenful(here: str, answers: Sequence[Answer], most: int, **values: Any) -> str:
    cards, skip = Cards(), max(request.args.get("skip", 0, int), 0)
    shown = cards.of(cards.in_order(answers)[skip : skip + most])
    left = min(skip, len(answers))
    return show("boxes", here, screenful=shown, left=left, **values)


def understand() -> ResponseReturnValue:
    sent = body(Reading)
    asked = asked_on(course().sheets, sent.variant).get(sent.field) or abort(404)
    html, is_readable = understood(asked.field, sent.text)
    return jsonify(html=html, readable=is_readable)


def confirm() -> ResponseReturnValue:
    """Only the boxes that the form names. An empty one is blank only if the form says so."""
    with exam().idle():
        pile, cards = confirming(), Cards().of(list(_as_they_were_shown()))
        texts = {c.answer.key: text for c in cards if (text := _reading(c.answer.key)) is not None}
        points = [(card, given) for card in cards if (given := _points(card))]
        store = pile.check if request.form.get("here") == "spot_check" else pile.confirm
        try:
            made = store(texts) if texts else []
            made += [each for card, given in points for each in _give(card, given)]
        except InputError as error:
            return receipts.refused(error)
    settled = {*texts, *(card.answer.key for card, _ in points)}
    return receipts.passing_over(made, len(cards) - len(settled))


def _as_they_were_shown() -> Iterator[Answer]:
    form, keys = request.form, list(dict.fromkeys(request.form.getlist("box")))
    students = {form.get(f"student:{key}", "") for key in keys}
    now = {each.key: each for student in students for each in confirming().answers_of(student)}
    same = [k for k in keys if k in now and fingerprint(now[k]) == form.get(f"shown:{k}")]
    if len(same) < len(keys):
        flash("", "scans.changed")
    return (now[key] for key in same)


def _reading(key: str) -> str | None:
    """None leaves the box waiting."""
    if text := request.form.get(f"reading:{key}", "").strip():
        return text
    has_points = request.form.get(f"points:{key}", "").strip()
    return "" if f"blank:{key}" in request.form and not has_points else None


def _points(card: Card) -> str:
    if not (typed := request.form.get(f"points:{card.answer.key}", "").strip()):
        return ""
    with suppress(ValueError):
        if read_points(plain := in_plain_digits(typed)) < card.worth + ROUNDING:
            return plain
    flash(typed[:20], "scans.bad_points")
    return ""


def _give(card: Card, points: str) -> list[Decision]:
    given = Instruction(card.answer.student, card.answer.field, points, file=SOURCE)
    return gradebook().decide(given, flash)
