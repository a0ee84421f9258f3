"""Handing back: results, feedback, files for an LMS, and homework on the local network."""

from trendsheet.desk.handing_back import homework
from trendsheet.desk.handing_back.screens import routes

routes.register_blueprint(homework.routes)

__all__ = ["routes"]
