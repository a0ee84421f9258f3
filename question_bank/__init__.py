"""Exercises written once as working, and the ways to evaluate it. No files, no randomness."""
