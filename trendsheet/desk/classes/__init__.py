"""The class: who sits the exam."""

from trendsheet.desk.classes.screens import routes

__all__ = ["routes"]
