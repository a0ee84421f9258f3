"""The page of results, which gives out none that is out of date."""

import csv
from collections import Counter
from functools import partial
from typing import cast

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from generator.export.run import SUFFIXES, Target
from grader.results import feedback, returned
from grader.results.folder import OTHERS, REVIEW, TABLES
from trendsheet.api.exporting import export
from trendsheet.cli.terminal import job_count
from trendsheet.desk import downloads
from trendsheet.desk.handing_back.hosting import Hosting
from trendsheet.desk.handing_back.pile import joined
from trendsheet.desk.marking.running import Run, has_work, is_up_to_date, start_marking
from trendsheet.desk.running import exam, workspace
from trendsheet.web.site import page

RESULTS = (*OTHERS, *(f"{name}.csv" for name in TABLES))
routes = Blueprint("handing_back", __name__, url_prefix="/hand-back")


@routes.get("/")
def show() -> str:
    opened, space = exam(), workspace()
    if not space.is_built:
        return page("desk/hand_back/early")
    is_marked = has_work(opened)
    is_ready = is_marked and not opened.is_busy and is_up_to_date(opened)
    return page(
        "desk/hand_back/results",
        job=opened.job if opened.job and (opened.is_busy or opened.job.name != "print") else None,
        is_marked=is_marked,
        is_ready=is_ready,
        statuses=Counter(row.get("status") for row in _rows("marks.csv")) if is_ready else {},
        to_review=len(_rows(REVIEW)) if is_ready else 0,
        has_feedback=is_ready and bool(feedback.written(space.results)),
        has_scans=is_ready and bool(returned.written(space.results)),
        warnings=Run.last(space).warnings,
        hosting=Hosting(opened),
    )


@routes.post("/refresh")
def refresh() -> ResponseReturnValue:
    with exam().lock:
        if not exam().is_busy:
            start_marking(exam(), feedback="feedback" in request.form)
    return redirect(url_for(".show"), 303)


@routes.get("/results/<name>")
def result(name: str) -> ResponseReturnValue:
    if name not in RESULTS:
        abort(404)
    return _unless_stale() or downloads.stored(workspace().results / name)


@routes.get("/feedback.zip")
def all_feedback() -> ResponseReturnValue:
    workspace().check_links(workspace().results)
    pages = sorted(feedback.written(workspace().results)) or abort(404)
    return _unless_stale() or downloads.zipped(pages, "feedback.zip")


@routes.get("/feedback.html")
def feedback_to_print() -> ResponseReturnValue:
    workspace().check_links(workspace().results)
    pages = sorted(feedback.written(workspace().results)) or abort(404)
    return _unless_stale() or downloads.sent(joined(pages), "feedback.html")


@routes.get("/returned.<any(pdf, zip):kind>")
def marked_scans(kind: str) -> ResponseReturnValue:
    workspace().check_links(workspace().results)
    files, name = returned.written(workspace().results) or abort(404), f"returned.{kind}"
    pack = downloads.zipped if kind == "zip" else downloads.as_one_pdf
    return _unless_stale() or pack(files, name)


@routes.post("/quiz")
def make_quiz() -> ResponseReturnValue:
    space, target = workspace(), cast(Target, request.form.get("to", ""))
    if target not in SUFFIXES:
        abort(400)
    out = space.inside(space.built, f"{target}-quiz{SUFFIXES[target]}")
    exam().start("export", partial(export, space.built, out, to=target, jobs=job_count(None)))
    return redirect(url_for(".show"), 303)


@routes.get("/quiz")
def quiz() -> Response:
    """Only the one that has just been made: an older one may lack a correction."""
    job = exam().job_named("export")
    return downloads.stored(job.result.file) if job and job.state == "done" else abort(404)


def _unless_stale() -> ResponseReturnValue | None:
    """A page may have been left open while a mark was changed. It then brings them up to date."""
    is_current = workspace().is_built and is_up_to_date(exam())
    return None if is_current else redirect(url_for(".show"))


def _rows(name: str) -> list[dict[str, str]]:
    path = workspace().inside(workspace().results, name)
    if not path.is_file():
        return []
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        return list(csv.DictReader(file))
