"""The page that prints, and the files that come of it."""

from datetime import datetime

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from generator.files.writing import reporting_failure
from generator.output.places import FOLDERS
from trendsheet.api.building import Built
from trendsheet.desk import downloads
from trendsheet.desk.marking.running import has_work
from trendsheet.desk.printing.running import JOB, start_printing
from trendsheet.desk.printing.state import PrintState
from trendsheet.desk.running import exam, workspace
from trendsheet.desk.workspace import SET_ASIDE
from trendsheet.web.site import page

# Results are given out by the step that knows whether they are up to date.
PRINTED = ("sheets", "keys", "sections", "marking-grid", "answers-template", "fonts")
routes = Blueprint("printing", __name__, url_prefix="/print")


@routes.get("/")
def show() -> str:
    job, state = exam().job_named(JOB), PrintState(workspace())
    built = job.result if job and job.state == "done" else None
    about = {"job": exam().job if exam().is_busy else job, "built": built, "fresh": _fresh(built)}
    return page("desk/print", state=state, can_withdraw=_can_withdraw(), **about)


@routes.post("/")
def start() -> ResponseReturnValue:
    with exam().lock:
        if not exam().is_busy and PrintState(workspace()).can_print:
            start_printing(exam(), "none" if "online" in request.form else "pdf")
    return redirect(url_for(".show"), 303)


@routes.get("/files/<path:name>")
def file(name: str) -> Response:
    parts = name.replace("\\", "/").split("/")
    if ".." in parts or parts[0].partition(".")[0] not in PRINTED:
        abort(404)
    return downloads.stored(workspace().built / name)


@routes.get("/sheets.zip")
def all_sheets() -> Response:
    return downloads.zipped(PrintState(workspace()).paths_of("sheet"), "sheets.zip")


@routes.post("/some")
def some() -> Response:
    """So that a late student's sheet needs no hunt through the class's pages."""
    state, template = PrintState(workspace()), request.form.get("template", "")
    if template not in FOLDERS or state.format != "pdf":
        abort(400)
    paths = state.paths_of(template, request.form.get("ids", "").splitlines()) or abort(404)
    return downloads.as_one_pdf(paths, f"new-{FOLDERS[template]}.pdf")


@routes.post("/withdraw")
def withdraw() -> ResponseReturnValue:
    """A first print is often only a proof. It is moved aside, and the questions are free again."""
    opened, space = exam(), workspace()
    with opened.idle(), reporting_failure(space.folder):
        if not _can_withdraw():
            abort(409)
        built, place = space.built, space.inside(SET_ASIDE, f"{datetime.now():%Y-%m-%d %H.%M.%S}")
        opened.close()
        place.parent.mkdir(exist_ok=True)
        built.rename(place)
    return redirect(url_for("compose.show"), 303)


def _can_withdraw() -> bool:
    opened, space = exam(), workspace()
    is_apart = space.is_built and space.built != space.folder
    return is_apart and not (opened.is_online or space.results.exists() or has_work(opened))


def _fresh(built: Built | None) -> list[str]:
    """Whose sheets are to be handed out after this print, unless that is everybody's."""
    if not built:
        return []
    fresh = {*built.added, *built.retakes, *built.outdated_sheets, *built.corrected_ids.values()}
    return [id for id in built.students if id in fresh] if len(fresh) < len(built.students) else []
