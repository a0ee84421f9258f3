"""Periods, their labels, and their codes."""
