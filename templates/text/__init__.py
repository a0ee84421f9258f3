"""Wording, numbers and symbols in an exam's language and style."""
