"""The instructor's screens for the class, review and a student, at the desk and on a homework."""

from flask import Blueprint
from flask.blueprints import BlueprintSetupState

from trendsheet.web.screens import beside, deciding, homework, pages, students
from trendsheet.web.site import Host, screen

SHOWN = {
    "/student": pages.student,
    "/history": pages.history,
    "/sheet": beside.sheet,
    "/key": pages.key,
    "/marks.csv": pages.download_marks,
    "/links.csv": homework.download_links,
}
POSTED = {
    "/override": deciding.override,
    "/decide": deciding.decide,
    "/extension": deciding.extend,
    "/row": deciding.note_row,
    "/script": deciding.place_script,
    "/undo": deciding.undo,
    "/release": homework.release,
    "/link": homework.renew,
}


def add_screens(routes: Blueprint, host: Host) -> None:
    for method, views in (("GET", SHOWN), ("POST", POSTED)):
        for path, view in views.items():
            routes.add_url_rule(path, view_func=view, methods=[method])
    routes.url_defaults(students.name_for_good)

    @routes.record_once
    def settle_in(state: BlueprintSetupState) -> None:
        state.app.extensions["host"] = host
        state.app.jinja_env.globals.update(host=lambda: host, screen=screen)
