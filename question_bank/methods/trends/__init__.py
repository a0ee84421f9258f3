"""Lines, curves, moving averages and seasons."""
