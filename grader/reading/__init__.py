"""Typed text to values. Nothing here knows what the right answer is."""
