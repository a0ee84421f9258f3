"""The first step: writing the exam in forms, beside a preview of its sheet and key."""

from flask import Blueprint

from trendsheet.desk.compose import changing, preview, showing

routes = Blueprint("compose", __name__, url_prefix="/compose")
routes.get("/")(showing.show)
routes.get("/view")(showing.view)
routes.get("/version")(showing.version)
routes.get("/add")(showing.gallery)
routes.get("/preview")(preview.preview)
routes.get("/look")(preview.look)
routes.post("/start")(changing.start)
routes.post("/add")(changing.add)
routes.post("/edit")(changing.edit)
routes.post("/read")(changing.read)
routes.post("/upload")(changing.upload)
routes.post("/convert")(changing.convert)
