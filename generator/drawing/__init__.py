"""Seeded numbers for each student."""
