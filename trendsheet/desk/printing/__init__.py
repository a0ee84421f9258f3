"""Printing the class, and printing again for late students and corrections."""

from trendsheet.desk.printing.screens import routes

__all__ = ["routes"]
