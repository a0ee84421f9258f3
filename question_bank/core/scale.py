"""The round numbers on a chart's axis."""

import math
from collections.abc import Sequence
from fractions import Fraction

MOST_GRID_LINES = 6
SQUARES = 5  # Graph paper has this many small squares between two numbered lines.


def grid_levels(values: Sequence[Fraction]) -> list[Fraction]:
    """Round numbers, 1, 2 or 5 times a power of ten apart, that enclose the values."""
    low, high = min(values), max(values)
    if low == high:
        low, high = low - 1, high + 1
    least = (high - low) / MOST_GRID_LINES
    power = Fraction(10) ** math.floor(math.log10(least))
    gap = next(power * size for size in (1, 2, 5, 10) if power * size >= least)
    return [gap * k for k in range(math.floor(low / gap), math.ceil(high / gap) + 1)]
