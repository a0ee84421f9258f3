"""The forms that make and undo decisions."""

from collections.abc import Sequence
from dataclasses import replace

from flask import flash, redirect, request
from flask.typing import ResponseReturnValue

from generator.errors import InputError
from generator.output.listings import points_text
from grader.decisions.decision import AUTO, CLASS, OK
from grader.decisions.files import seen
from grader.decisions.grounds import Grounds
from grader.decisions.instructions import Instruction
from grader.homework.gradebook import SOURCE
from grader.homework.queue import QueueRow
from grader.reading.characters import Unreadable
from grader.reading.numbers import read_number
from grader.review import TOTAL
from question_bank.core.text import Text
from trendsheet.web.screens import pages
from trendsheet.web.screens.students import named_student, on_roster
from trendsheet.web.site import course, gradebook, host, said, screen


def override() -> ResponseReturnValue:
    form = request.form
    typed = form.get("give") or form.get("points", "").strip()
    problem = Text("instructor.review.bad_points", given=typed)
    value = AUTO if "remove" in form else in_plain_digits(typed) or OK * ("keep" in form)
    student = named_student()
    return _decide(student, [_instruction(student, form.get("field", ""), value)], problem)


def decide() -> ResponseReturnValue:
    """Any decision, in the words of the command. With no id, it is one about the class."""
    student, form = _student_or_class(), request.form
    value = form.get("word") or form.get("value", "").strip()
    what, saved = form.get("what", ""), form.get("saved")
    if saved and saved != str(course().store.account(named_student()).saved):
        return pages.student_page(student, Text("instructor.decisions.draft_changed")), 409
    value = in_plain_digits(value) if what.endswith("bonus") else value
    return _decide(student, [_instruction(student, what, value)])


def extend() -> ResponseReturnValue:
    student = named_student()
    until = AUTO if "remove" in request.form else request.form.get("until", "")
    given = _instruction(student, f"{TOTAL}.deadline", until)
    return _decide(student, [given], Text("instructor.student_page.bad_time"))


def note_row() -> ResponseReturnValue:
    """`ok` for a row that is about no answer on anybody's sheet."""
    if (row := _listed_row()) is None:
        return _again(CLASS, Text("instructor.review.gone")), 409
    given = _instruction(row.item.student, row.item.field, OK)
    return _decide(CLASS, [replace(given, listed=row.item)])


def place_script() -> ResponseReturnValue:
    """Says whose a script is and, with lettered versions, which of them it answers."""
    page_of, sheets = _student_or_class(), course().sheets
    student, letter = (request.form.get(name, "").strip() for name in ("student", "version"))
    if not sheets.assignment.versions:
        if len(found := on_roster(student)) != 1:
            return _again(page_of, Text("instructor.review.whom", given=student)), 422
        student = found[0].id
    elif letter and not sheets.find.code(letter):
        problem = Text("instructor.review.no_version", letters=tuple(sheets.records))
        return _again(page_of, problem), 422
    given = [_instruction(student, f"{TOTAL}.script", request.form.get("script", ""))]
    given += [_instruction(student, f"{TOTAL}.sheet", letter)] if letter else []
    return _decide(page_of, given)


def undo() -> ResponseReturnValue:
    student = _student_or_class()
    try:
        for number in request.form.getlist("number", int) or [0]:
            gradebook().undo(number)
    except InputError as error:
        return _refused(student, error)
    return _saved(student)


def in_plain_digits(points: str) -> str:
    """The page takes numbers as the exam writes them."""
    try:
        return points_text(read_number(points, course().sheets.exam.style, None)[0].value)
    except Unreadable:
        return points


def _instruction(student: str, what: str, value: str) -> Instruction:
    comment, known = request.form.get("comment", "").strip(), request.form.get("known", None, int)
    return Instruction(student, what, value, comment, SOURCE, seen=_shown(what), known=known)


def _shown(field: str) -> Grounds:
    """The student may have handed in again since the form was shown."""
    form = request.form
    grounds = seen(field, form["given"], form.get("most", "")) if "given" in form else Grounds()
    work = dict.fromkeys(form["work"].split(), "an attempt") if "work" in form else None
    return grounds.model_copy(update={"work": work})


def _decide(
    student: str, given: Sequence[Instruction], problem: Text | None = None
) -> ResponseReturnValue:
    try:
        made = [decision for each in given for decision in gradebook().decide(each, flash)]
    except InputError as error:
        return _refused(student, error, problem)
    return _saved(student, [each.number for each in made])


def _listed_row() -> QueueRow | None:
    """It must still say what it said on the page."""
    wanted = request.form.get("row")
    return next((row for row in gradebook().summary().queue if row.name == wanted), None)


def _student_or_class() -> str:
    return named_student() if "id" in request.args else CLASS


def _saved(student: str, numbers: Sequence[int] = ()) -> ResponseReturnValue:
    at = request.form.get("at", None, int)
    if "history" in request.form:
        return redirect(screen("history", saved=1, at=at), 303)
    if "queue" in request.form or student == CLASS:
        # With a place, the page goes to that row by itself.
        place = {"_anchor": "review"} if at is None else {"at": at}
        return redirect(screen(host().queue, saved=1, made=numbers, **place), 303)
    return redirect(screen("student", id=student, saved=1), 303)


def _refused(student: str, error: InputError, problem: Text | None = None) -> ResponseReturnValue:
    if error.file != SOURCE:  # A file of the folder is at fault, and not what was typed.
        raise error
    cause = said(f"{error.cause}. {error.fix}")
    return _again(student, problem or Text("instructor.refused", cause=cause)), 422


def _again(student: str, problem: Text) -> str:
    if "history" in request.form:
        return pages.history_page(problem)
    is_queue = "queue" in request.form or student == CLASS
    return pages.queue_page(problem) if is_queue else pages.student_page(student, problem)
