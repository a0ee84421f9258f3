"""Turning exercises into something to look at: wording, numbers, formulas, pages and PDF."""
