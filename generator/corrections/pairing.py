"""Which of some edited things is which of the old ones."""

from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import TypeVar

Thing = TypeVar("Thing")
# A mended text keeps half of itself at least, and is plainly nearer to it than any other is.
FARTHEST, MARGIN = 0.5, 1.5


@lru_cache(maxsize=4096)
def distance(old: str, new: str) -> float:
    """From 0 for the same text to 1 for nothing in common."""
    if old == new:
        return 0
    return 1 - SequenceMatcher(None, old.casefold(), new.casefold(), autojunk=False).ratio()


def common_start(old: str, new: str) -> int:
    """How many characters come before their first difference."""
    pairs = enumerate(zip(old, new, strict=False))
    return next((k for k, (one, other) in pairs if one != other), min(len(old), len(new)))


def paired(
    old: Sequence[Thing], new: Sequence[Thing], *measures: Callable[[Thing, Thing], float]
) -> list[int] | None:
    """The new place of each old thing, by each measure in turn. None if that is in doubt."""
    places = {k: k for k in range(len(old)) if old[k] == new[k]}
    for measure in (lambda one, other: float(one != other), *measures):
        left = [k for k in range(len(old)) if k not in places]
        free = [k for k in range(len(new)) if k not in places.values()]
        gaps = {(i, j): measure(old[i], new[j]) for i in left for j in free}
        places |= dict(pair for pair in gaps if _is_clear(pair, gaps))
    if len(places) < len(old) - 1:
        return None
    last = set(range(len(new))) - set(places.values())
    return [places[k] if k in places else min(last) for k in range(len(old))]


def _is_clear(pair: tuple[int, int], gaps: dict[tuple[int, int], float]) -> bool:
    rivals = (gap for (i, j), gap in gaps.items() if (i == pair[0]) != (j == pair[1]))
    return gaps[pair] <= FARTHEST and all(gap > MARGIN * gaps[pair] for gap in rivals)
