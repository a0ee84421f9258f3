"""Sheets that can be scanned: their codes, and where their boxes were printed."""
