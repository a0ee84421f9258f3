from flask import Blueprint

from trendsheet.web.site import page

routes = Blueprint("handing_back", __name__, url_prefix="/hand-back")


@routes.get("/")
def show() -> str:
    return page("desk/error", name=404, error=None)
