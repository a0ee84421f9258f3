"""Drawn values that are shaped for a method."""
