"""The Mark step: answer files, paper scripts, and the screens that a hosted homework has too."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from grader.homework import links
from grader.scripts.answer_files import is_table
from trendsheet.desk import scans
from trendsheet.desk.marking import columns, dropping, overview, typing_in
from trendsheet.desk.marking.running import pass_marks_on, shelf_of
from trendsheet.desk.marking.shelf import TYPED
from trendsheet.desk.marking.typed_scripts import show_typed_scripts
from trendsheet.desk.notes import Notes
from trendsheet.desk.running import exam, workspace
from trendsheet.web.screens import add_screens, pages
from trendsheet.web.site import Host, page

# These come with every few keys, or by the dozen for one screen.
FREQUENT = ("marking.typing.save", "marking.scans.understand", "marking.scans.picture")


def _students_url() -> str | None:
    return Notes.of(workspace()).url


def _is_homework() -> bool:
    """It has been served, from the desk or from the command line."""
    return bool(_students_url()) or (workspace().built / links.FILE_NAME).exists()


routes = Blueprint("marking", __name__, url_prefix="/mark")
add_screens(
    routes,
    Host(
        routes.name,
        home="show",
        queue="review",
        gradebook=lambda: exam().gradebook(),
        url=_students_url,
        is_homework=_is_homework,
        others=("handing_back.homework.show",),
    ),
)
routes.add_url_rule("/", view_func=overview.show)
routes.add_url_rule("/again", view_func=overview.again, methods=["POST"])
routes.add_url_rule("/review", "review", lambda: pages.queue_page())
for each in (dropping, columns, typing_in, scans):
    routes.register_blueprint(each.routes)


@routes.context_processor
def _about_files() -> dict[str, object]:
    return {"typed_file": TYPED, "is_table": is_table}


@routes.before_request
def _prepare() -> ResponseReturnValue | None:
    if not workspace().is_built:
        return page("desk/marking/not_printed"), 200 if request.method == "GET" else 409
    if request.endpoint not in FREQUENT:
        with exam().lock:
            pass_marks_on(exam())
            show_typed_scripts(shelf_of(exam()), exam().gradebook())
    return None
