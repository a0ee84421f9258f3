from flask import Blueprint

from trendsheet.web.site import page

routes = Blueprint("compose", __name__, url_prefix="/compose")


@routes.get("/")
def show() -> str:
    return page("desk/error", name=404, error=None)
