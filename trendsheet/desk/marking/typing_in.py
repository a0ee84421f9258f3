"""Typing paper scripts in: finding a student, their boxes, and saving each as it is typed."""

from dataclasses import replace

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel

from generator.assignment import Record
from generator.errors import InputError
from generator.roster import LONGEST_NAME
from grader.decisions.decision import AUTO
from grader.decisions.instructions import Instruction
from grader.homework.gradebook import SOURCE
from question_bank.core.text import Text
from trendsheet.desk.marking.paper import Paper
from trendsheet.desk.marking.running import shelf_of
from trendsheet.desk.marking.typed_scripts import TypedScripts
from trendsheet.desk.running import exam
from trendsheet.web.screens.deciding import in_plain_digits
from trendsheet.web.screens.pages import render
from trendsheet.web.screens.sheets import questions_of
from trendsheet.web.screens.students import named_student, on_roster
from trendsheet.web.site import body, course, gradebook, words

LONGEST_ANSWER = 5000
routes = Blueprint("typing", __name__, url_prefix="/type")


class Answers(BaseModel):
    shown: str  # The code of the sheet whose boxes the page has.
    answers: dict[str, str]


class Points(BaseModel):
    shown: str
    field: str
    points: str


@routes.get("/")
def find() -> ResponseReturnValue:
    typed, sheets = request.args.get("find", "").strip()[:LONGEST_NAME], course().sheets
    found, problem = [], None
    if sheets.assignment.versions and typed:
        letter = request.args.get("version", "").strip()
        known = _scripts().of(typed, "")
        versions = sheets.find.code(letter or (known.version if known and known.answers else ""))
        if versions:
            return redirect(url_for(".script", id=typed, code=versions[0].variant), 303)
        problem = Text("instructor.review.no_version", letters=tuple(sheets.records))
    elif typed:
        if len(found := on_roster(typed)) == 1:
            # A code may be that of the sheet before a retake.
            sheet = next(iter(sheets.find.sheet(typed)), found[0])
            return redirect(url_for(".script", id=found[0].id, code=sheet.variant), 303)
        problem = None if found else Text("marking.typing.nobody", given=typed)
    scripts = _scripts()
    about = {"found": found, "scripts": scripts, "following": _following(scripts, "")}
    return render("desk/marking/find", problem, **about)


@routes.get("/script")
def script() -> str:
    scripts, paper = _scripts(), _paper()
    typed = scripts.of(paper.student, paper.issued.variant)
    answers, wanted = typed.answers if typed else {}, paper.issued
    if typed and answers and (stored := course().sheets.find.sheet(typed.version)):
        paper = replace(paper, issued=stored[0])  # Another letter is changed only when asked to.
    return render(
        "desk/marking/script",
        paper=paper,
        wanted=wanted,
        questions=questions_of(course().sheets, paper.sheet),
        answers=answers,
        notes=paper.notes(answers, words()),
        scripts=scripts,
        following=_following(scripts, paper.student),
    )


@routes.post("/answers")
def save() -> ResponseReturnValue:
    paper, sent = _paper(), body(Answers)
    if any(len(text) > LONGEST_ANSWER for text in sent.answers.values()):
        abort(413)
    with exam().lock:
        scripts = _scripts()
        if not (
            _is_current(paper, sent.shown, scripts) and paper.fields.keys() >= set(sent.answers)
        ):
            return jsonify(problem=words()("marking.typing.other_sheet")), 409
        typed = scripts.write(paper.student, paper.issued.variant, sent.answers)
    return jsonify(notes=paper.notes(typed.answers, words()))


@routes.post("/points")
def give_points() -> ResponseReturnValue:
    paper, sent = _paper(), body(Points)
    if not (_is_current(paper, sent.shown, _scripts()) and sent.field in paper.fields):
        return jsonify(problem=words()("marking.typing.other_sheet")), 409
    value = in_plain_digits(sent.points.strip()) or AUTO
    try:
        if value != AUTO or sent.field in paper.points():
            given = Instruction(paper.student, sent.field, value, file=SOURCE)
            gradebook().decide(given, lambda warning: None)
    except InputError as error:
        if error.file != SOURCE:
            raise
        return jsonify(refusal=words()("instructor.review.bad_points", given=sent.points))
    return jsonify(refusal="")


@routes.post("/version")
def change_version() -> ResponseReturnValue:
    """The answers stay, as far as the other version has boxes for them."""
    paper = _paper()
    with exam().lock:
        scripts = _scripts()
        if typed := scripts.of(paper.student, paper.issued.variant):
            lost = {name: "" for name in typed.answers if name not in paper.fields}
            scripts.write(paper.student, paper.issued.variant, lost)
    return redirect(url_for(".script", id=paper.student, code=paper.issued.variant), 303)


@routes.post("/clear")
def clear() -> ResponseReturnValue:
    """The points of its open answers go too, and stay in the history."""
    paper = _paper()
    for name in paper.points():
        if name in paper.fields and paper.fields[name].is_manual and not paper.other_work:
            gradebook().decide(Instruction(paper.student, name, AUTO, file=SOURCE), lambda _: None)
    with exam().lock:
        scripts = _scripts()
        if typed := scripts.of(paper.student, paper.issued.variant):
            scripts.write(paper.student, typed.version, dict.fromkeys(typed.answers, ""))
    return redirect(url_for(".find"), 303)


def _scripts() -> TypedScripts:
    with exam().lock:
        return TypedScripts(shelf_of(exam()), course().sheets.assignment, course().sheets.find)


def _paper() -> Paper:
    sheets, student, code = course().sheets, named_student(), request.args.get("code", "")
    if sheets.assignment.versions:
        return Paper(gradebook(), student, next(iter(sheets.find.sheet(code)), None) or abort(404))
    own = sheets.records.get(student) or abort(404)
    return Paper(gradebook(), student, next((s for s in own.sheets if s.variant == code), own))


def _is_current(paper: Paper, shown: str, scripts: TypedScripts) -> bool:
    """Another tab may have changed the script's letter, or the student's sheet."""
    typed = scripts.of(paper.student, paper.issued.variant)
    is_moved = typed and typed.answers and typed.version != paper.issued.variant
    return shown == paper.sheet.variant and not is_moved


def _following(scripts: TypedScripts, student: str) -> Record | None:
    """The next on the roster who has no typed script, going round to its start."""
    records = [] if scripts.is_lettered else list(course().sheets.records.values())
    done = {each.version for each in scripts.scripts if each.answers}
    start = next((k + 1 for k, each in enumerate(records) if each.id == student), 0)
    others = (each for each in (*records[start:], *records[:start]) if each.id != student)
    return next((each for each in others if each.variant not in done), None)
