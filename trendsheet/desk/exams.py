"""The exams of the desk's folder: its own, and one in each folder in it."""

import re
import unicodedata
from typing import NamedTuple

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from generator import assignment
from generator.errors import InputError
from generator.files.names import LONGEST, file_stem
from generator.files.writing import reporting_failure
from question_bank.core.text import Text
from trendsheet.desk import notes
from trendsheet.desk.copying import copy_exam, title_of
from trendsheet.desk.notes import Notes
from trendsheet.desk.running import ROOT_EXAM, Desk, desk
from trendsheet.desk.steps import ENDPOINTS, steps_done
from trendsheet.desk.workspace import ANSWERS, BUILT, EXAM_FILE, SET_ASIDE
from trendsheet.web.site import page

SIGNS_OF_AN_EXAM = (EXAM_FILE, notes.FILE_NAME, assignment.FILE_NAME)
RESERVED = (ROOT_EXAM, BUILT, ANSWERS, SET_ASIDE)
routes = Blueprint("exams", __name__)


class Listed(NamedTuple):
    name: str
    title: str
    done: list[str]
    has_file: bool

    @property
    def address(self) -> str:
        """Of the step at which the work on it stopped."""
        is_begun = "print" in self.done
        step = "mark" if is_begun else "print" if "class" in self.done else "compose"
        return url_for(ENDPOINTS[step if "compose" in self.done else "compose"], exam=self.name)


def folder_names(running: Desk) -> list[str]:
    own = running.workspace(ROOT_EXAM)
    if own.built == own.folder:  # The desk was opened on an assignment folder.
        return []
    found = {path.parent for name in SIGNS_OF_AN_EXAM for path in running.root.glob(f"*/{name}")}
    folders = (each for each in found - {own.built} if each.resolve().parent == running.root)
    return sorted(each.name for each in folders if each.name not in RESERVED)


@routes.get("/")
def front() -> ResponseReturnValue:
    """With one exam or none, there is nothing to choose."""
    if folder_names(desk()):
        return redirect(url_for(".overview"))
    return redirect(_listed(ROOT_EXAM).address)


@routes.get("/exams/")
def overview(problem: InputError | Text | None = None) -> ResponseReturnValue:
    listed = [_listed(name) for name in (ROOT_EXAM, *folder_names(desk()))]
    exams = [each for each in listed if each.done or each.name != ROOT_EXAM]
    html = page("desk/exams", exams=exams, folder=desk().root, problem=problem)
    return html, 422 if problem else 200


@routes.post("/exams/")
def add() -> ResponseReturnValue:
    typed, source = request.form.get("name", ""), request.form.get("source", "")
    if source not in ("", ROOT_EXAM, *folder_names(desk())):
        abort(404)
    plain = re.sub(r"[^\w\-]+", " ", unicodedata.normalize("NFC", typed)).strip("- ")
    name = file_stem(plain[:LONGEST].strip())
    taken = {*RESERVED, *(path.name.casefold() for path in desk().root.iterdir())}
    if not name or name.casefold() in taken:
        return overview(Text("desk.exams.taken", name=typed))
    space = desk().workspace(name)
    try:
        with reporting_failure(space.folder):
            if source:
                copy_exam(desk().workspace(source), space)
            Notes.change(space)
    except InputError as error:
        return overview(error)
    return redirect(url_for(ENDPOINTS["compose"], exam=name), 303)


def _listed(name: str) -> Listed:
    space = desk().workspace(name)
    done = steps_done(space)
    return Listed(name, title_of(space), done, (space.folder / EXAM_FILE).is_file())
