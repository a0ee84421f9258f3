"""A figure in characters."""

from collections.abc import Sequence
from fractions import Fraction

ROWS, WIDTH = 14, 72


def sketch(values: Sequence[Fraction]) -> list[str]:
    """A scatter plot in characters, fine enough to judge a shape by."""
    low, high = min(values), max(values)
    levels = [round((value - low) / (high - low or 1) * (ROWS - 1)) for value in values]
    gap = max(1, min(4, WIDTH // len(values)))
    rows = (
        "".join(("*" if level == row else "").rjust(gap) for level in levels)
        for row in reversed(range(ROWS))
    )
    return [*(f"  |{row}".rstrip() for row in rows), "  +" + "-" * gap * len(values)]
