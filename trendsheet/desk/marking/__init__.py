from flask import Blueprint

from trendsheet.web.site import page

routes = Blueprint("marking", __name__, url_prefix="/mark")


@routes.get("/")
def show() -> str:
    return page("desk/error", name=404, error=None)
