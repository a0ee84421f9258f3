"""Following the running job from a page, and stopping it."""

from flask import Blueprint, Response, abort, jsonify, redirect, request, url_for
from flask.typing import ResponseReturnValue

from question_bank.core.text import Text
from templates.text.language import language
from trendsheet.desk.jobs import Job
from trendsheet.desk.running import exam
from trendsheet.desk.steps import ENDPOINTS
from trendsheet.web.site import words

SECONDS_TO_WAIT = 0.4
routes = Blueprint("watching", __name__, url_prefix="/job")


@routes.get("/")
def progress() -> Response:
    """It waits a little, so that a page hears of the end at once without asking all the time."""
    job = _job()
    job.wait(SECONDS_TO_WAIT)
    return jsonify(running=job.is_running, done=job.done, total=job.total, html=progress_of(job))


@routes.post("/stop")
def stop() -> ResponseReturnValue:
    _job().stop()
    return redirect(url_for(ENDPOINTS.get(request.form.get("step", ""), "printing.show")), 303)


@routes.app_template_global()
def progress_of(job: Job) -> str:
    if job.state == "stopping" or not job.total:
        return words()("desk.job.stopping" if job.state == "stopping" else "desk.job.starting")
    key = f"desk.job.stages.{job.stage.casefold().replace(' ', '_')}"
    stage = Text(key if key in language("en").messages else "desk.job.label")
    return words()("desk.job.progress", stage=stage, done=job.done, total=job.total)


def _job() -> Job:
    return exam().job or abort(404)
