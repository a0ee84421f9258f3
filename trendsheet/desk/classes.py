from flask import Blueprint

from trendsheet.web.site import page

routes = Blueprint("classes", __name__, url_prefix="/class")


@routes.get("/")
def show() -> str:
    return page("desk/error", name=404, error=None)
