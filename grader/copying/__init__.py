"""Answers that fit another sheet than the student's own."""
