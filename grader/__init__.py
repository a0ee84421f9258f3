"""From answer files to verdicts, marks and a list for review."""
