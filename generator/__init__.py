"""From an exam file and a roster to a stored assignment, its sheets and its keys."""
