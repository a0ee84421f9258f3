"""Starting and stopping the homework, and the slips that carry each student's link."""

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.homework import links
from grader.reading.characters import cleaned
from templates.views.pictures import qr_code
from trendsheet.desk import downloads
from trendsheet.desk.handing_back.hosting import Hosting
from trendsheet.desk.running import exam, workspace
from trendsheet.web.site import page, words

PORTS = range(1024, 65536)
routes = Blueprint("homework", __name__, url_prefix="/homework")


@routes.get("/")
def show(is_bad_port: bool = False) -> ResponseReturnValue:
    if not workspace().is_built:
        return page("desk/hand_back/early")
    hosting, course = Hosting(exam()), exam().gradebook().course
    about = {"hosting": hosting, "course": course, "job": exam().homework}
    html = page("desk/hand_back/homework", is_bad_port=is_bad_port, **about)
    return html, 422 if is_bad_port else 200


@routes.post("/start")
def start() -> ResponseReturnValue:
    hosting, port = Hosting(exam()), cleaned(request.form.get("port", ""))[:9]
    address = request.form.get("address", "")
    if port and not (port.isdecimal() and int(port) in PORTS):
        return show(is_bad_port=True)
    # The computer may have joined another network since the page was shown.
    if address in (each.address for each in hosting.networks):
        hosting.start(address, int(port) if port else None)
    return redirect(url_for(".show"), 303)


@routes.post("/stop")
def stop() -> ResponseReturnValue:
    Hosting(exam()).stop()
    return redirect(url_for(".show"), 303)


@routes.get("/slips")
def slips() -> str:
    """In the exam's language, since students read them."""
    url, course = Hosting(exam()).url or abort(404), exam().gradebook().course
    tokens, sheets = course.store.tokens(), course.sheets
    own = [(each, links.student_link(tokens[each.id], url)) for each in sheets.records.values()]
    about = {"exam": sheets.exam, "slips": own, "qr_code": qr_code, "desk_words": words()}
    return render_template("desk/hand_back/slips.html", _=sheets.words, **about)


@routes.get("/links.csv")
def all_links() -> Response:
    url = Hosting(exam()).url or abort(404)
    return downloads.sent(links.listing(exam().gradebook().course, url), links.FILE_NAME)
