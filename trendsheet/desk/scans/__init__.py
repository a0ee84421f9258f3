"""Scanned scripts at the Mark step: confirming what was read, and accounting for the pages."""

from flask import Blueprint
from flask.typing import RouteCallable

from trendsheet.desk.scans import boxes, ids, pages, pictures, receipts, student

routes = Blueprint("scans", __name__, url_prefix="/scans")
SHOWN: dict[str, RouteCallable] = {
    "/": boxes.readings,
    "/blanks": boxes.blanks,
    "/check": boxes.spot_check,
    "/ids": ids.written_ids,
    "/pages": pages.all_pages,
    "/page": pages.one_page,
    "/picture": pictures.picture,
}
POSTED: dict[str, RouteCallable] = {
    "/confirm": boxes.confirm,
    "/understand": boxes.understand,
    "/name": ids.confirm_ids,
    "/place": pages.place,
    "/aside": pages.set_aside,
    "/missing": pages.accept_missing,
    "/undo": receipts.undo,
}
for method, views in (("GET", SHOWN), ("POST", POSTED)):
    for path, view in views.items():
        routes.add_url_rule(path, view_func=view, methods=[method])
routes.add_app_template_global(pictures.picture_of)
routes.add_app_template_global(student.scanned_script)
