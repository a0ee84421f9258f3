"""The pages of the class: giving a list, seeing how it was read, and correcting it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from generator.errors import InputError
from generator.roster import Student
from grader.reading.characters import cleaned
from question_bank.core.text import Text
from trendsheet.desk.classes.class_list import ClassList, merged
from trendsheet.desk.classes.given import MOST_STUDENTS, ROLES, Given, TooMany, read_given
from trendsheet.desk.notes import Notes
from trendsheet.desk.running import exam, workspace
from trendsheet.web.site import page, words

routes = Blueprint("classes", __name__, url_prefix="/class")
Problem = InputError | Text | None


@routes.get("/")
def show(problem: Problem = None) -> ResponseReturnValue:
    listed = ClassList(workspace())
    students, fault = _students(listed)
    about = {"listed": listed, "students": students, "fault": fault, "problem": problem}
    return page("desk/class/list", **about), 422 if problem else 200


@routes.post("/read")
def read() -> ResponseReturnValue:
    if file := request.files.get("files"):
        content, name = file.read(), PurePosixPath(file.filename or "").name
    else:
        content, name = request.form.get("names", "").encode(), str(words()("class.pasted"))
    try:
        return _reading(read_given(content, name))
    except InputError as error:
        return show(error)
    except TooMany:
        return show(Text("class.too_many", most=MOST_STUDENTS))


@routes.post("/use")
def use() -> ResponseReturnValue:
    """Without a `way`, it only reads the list again by the columns that were chosen."""
    try:
        sent = Given.model_validate_json(request.form.get("given", ""))
        given = Given.model_validate({**dict(sent), "roles": request.form.getlist("role")})
    except ValidationError:
        abort(400)
    if "skip" in request.form and given.rows[1:] and not given.header:
        given.header, given.rows = given.rows[0], given.rows[1:]
    way = request.form.get("way")
    if not way:
        return _reading(given)
    with exam().idle():
        listed = ClassList(workspace())
        old, fault = _students(listed)
        try:
            new = given.students([] if fault else listed.ever_listed, lambda warning: None)
            if not fault and _are_the_same(old, namesakes := listed.namesakes(new)):
                old, new = _with_new_ids(listed, namesakes, new)
            listed.save(merged(old, new) if way == "add" else new, keeps_columns=not fault)
        except InputError as error:
            return _reading(given, error)
        Notes.change(workspace(), versions=None)
    return _saved()


@routes.post("/versions")
def versions() -> ResponseReturnValue:
    typed, listed = cleaned(request.form.get("count", ""))[:9], ClassList(workspace())
    least = len(listed.assignment.students) if listed.assignment else 1
    if listed.records:
        abort(400)
    if not (typed.isdecimal() and least <= int(typed) <= MOST_STUDENTS):
        return show(Text("class.versions.bad", least=least, most=MOST_STUDENTS))
    with exam().idle():
        Notes.change(workspace(), versions=int(typed))
    return _saved()


@routes.post("/back")
def go_back() -> ResponseReturnValue:
    with exam().idle():
        ClassList(workspace()).go_back()
    return redirect(url_for(".show"), 303)


@routes.get("/student")
def student() -> str:
    listed = ClassList(workspace())
    return _student_page(listed, _named(listed))


@routes.post("/student")
def change() -> ResponseReturnValue:
    with exam().idle():
        listed = ClassList(workspace())
        old = _named(listed)
        if "remove" in request.form:
            listed.save([each for each in listed.students if each != old])
            return _saved()
        new = _as_typed(listed, old)
        others = (each for each in listed.students if each != old)
        holder = next((each for each in others if each.id.casefold() == new.id.casefold()), None)
        if holder and "exchange" not in request.form:
            return _student_page(listed, old, holder=holder), 422
        changes = {old: new, **({holder: listed.under_id(holder, old.id)} if holder else {})}
        try:
            listed.save([changes.get(each, each) for each in listed.students])
        except InputError as error:
            return _student_page(listed, old, problem=error), 422
    return _saved()


def _as_typed(listed: ClassList, old: Student) -> Student:
    id, name, email, section = (
        " ".join(request.form.get(key, "").split()) for key in ("id", "name", "email", "section")
    )
    new = replace(old, name=name, email=email or None, section=section or None)
    if ("retake" in request.form) != (listed.state_of(old) == "retake"):
        new = listed.with_retake(new, "retake" in request.form)
    return listed.under_id(new, id)


def _students(listed: ClassList) -> tuple[Sequence[Student], InputError | None]:
    """A roster that another program has damaged must not stop a new one from being given."""
    try:
        return listed.students, None
    except InputError as error:
        return [], error


def _reading(given: Given, problem: InputError | None = None) -> ResponseReturnValue:
    listed, warnings = ClassList(workspace()), list(given.warnings)
    old, fault = _students(listed)
    students: list[Student] = []
    try:
        students = given.students([] if fault else listed.ever_listed, warnings.append)
    except InputError as error:
        problem = problem or error
    namesakes = {} if fault else listed.namesakes(students)
    if are_the_same := _are_the_same(old, namesakes):
        old, students = _with_new_ids(listed, namesakes, students)
    old_ids, new_ids = {each.id for each in old}, {each.id for each in students}
    html = page(
        "desk/class/reading",
        given=given,
        roles=ROLES,
        students=students,
        notes=warnings,
        problem=problem,
        namesakes=len(namesakes),
        are_the_same=are_the_same,
        old={each.id: each for each in old},
        added=len(new_ids - old_ids),
        left_out=len(old_ids - new_ids),
    )
    return html, 422 if problem else 200


def _are_the_same(old: Sequence[Student], namesakes: Mapping[Student, str]) -> bool:
    """One name may well be a second student's. Most of the class is the class itself."""
    said = request.form.getlist("same")
    return bool(namesakes) and ("1" in said if said else 2 * len(namesakes) > max(len(old), 2))


def _with_new_ids(
    listed: ClassList, namesakes: Mapping[Student, str], given: Sequence[Student]
) -> tuple[list[Student], list[Student]]:
    """The class and the new list, once both have the former ids that keep the sheets."""
    renamed = {each: listed.under_id(each, id) for each, id in namesakes.items()}
    former = {each.id: each.former_id for each in renamed.values()}
    new = [replace(each, former_id=each.former_id or former.get(each.id)) for each in given]
    return [renamed.get(each, each) for each in listed.students], new


def _named(listed: ClassList) -> Student:
    id = request.args.get("id")
    return next((each for each in listed.students if each.id == id), None) or abort(404)


def _student_page(
    listed: ClassList, old: Student, holder: Student | None = None, problem: Problem = None
) -> str:
    return page("desk/class/student", listed=listed, student=old, holder=holder, problem=problem)


def _saved() -> ResponseReturnValue:
    return redirect(url_for(".show", saved=1), 303)
