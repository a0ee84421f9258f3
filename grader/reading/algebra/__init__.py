"""Typed equations and formulas."""
