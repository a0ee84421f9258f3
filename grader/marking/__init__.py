"""Values to verdicts and points."""
