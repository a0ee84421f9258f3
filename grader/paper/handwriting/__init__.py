"""Reads what was written in a box, with no knowledge of the key. Start at `reader.py`."""
