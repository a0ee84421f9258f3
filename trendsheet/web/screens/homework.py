"""What only online homework has: the students' links, and what they are shown."""

from flask import Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.homework import links
from grader.homework.course import RELEASES
from trendsheet.web.screens.pages import download
from trendsheet.web.screens.students import named_student
from trendsheet.web.site import course, host, screen


def download_links() -> Response:
    return download(links.listing(course(), host().url() or abort(404)), links.FILE_NAME)


def release() -> ResponseReturnValue:
    marks, solutions = request.form.get("marks", ""), request.form.get("solutions", "")
    if marks not in RELEASES or solutions not in RELEASES:
        abort(400)
    # A page that was left open must not put back what it was not used to change.
    if marks != request.form.get("marks_was"):
        course().release("marks", marks)
    if solutions != request.form.get("solutions_was"):
        course().release("solutions", solutions)
    return _back(screen(host().home, saved=1))


def renew() -> ResponseReturnValue:
    name, url = named_student(), host().url()
    if not (url and name in course().sheets.records):
        abort(404)
    course().store.renew_link(name)
    links.write(course(), url)
    return _back(screen("student", id=name, saved=1))


def _back(usual: str) -> ResponseReturnValue:
    """Another screen that shows the form names its own endpoint."""
    back = request.form.get("back", "")
    return redirect(url_for(back, saved=1) if back in host().others else usual, 303)
