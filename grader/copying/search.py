"""The search for a sheet that a student's wrong answers fit too well for chance.

Each wrong value fits some share of all sheets. The product of those shares, times the number of
comparisons made in the class, bounds how many such fits chance alone would give.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import comb, prod
from statistics import quantiles

from generator.exam.marking import part_of
from grader.copying.evidence import Evidence, Miss, Slot, Window

MOST_CHANCE_FITS = 0.1  # In one class.
FEWEST_VALUES = 2
# Of a question's wrong answers, the share that the other sheet must accept.
LEAST_SHARE = 2 / 3
# A column of trend values holds no more than the two coefficients that made it.
MOST_VALUES_PER_PART = 2


@dataclass(frozen=True)
class Fit:
    student: str
    sheet: str
    answers: Sequence[Miss]
    wrong: int  # How many fields of the script miss its own sheet.
    by_chance: float  # How many fits as good as this a class like this one has by chance.


def fits(misses: Mapping[str, Sequence[Miss]], sheets: Mapping[str, Evidence]) -> Iterator[Fit]:
    """`misses` is by student. A student's own sheet accepts none of them, and never fits."""
    suspects = {s: m for s, m in misses.items() if len(_independent(m)) >= FEWEST_VALUES}
    if not suspects:
        return
    windows = defaultdict[Slot, list[tuple[Window, str]]](list)
    for sheet, each in sheets.items():
        for slot, window in each.windows.items():
            windows[slot].append((window, sheet))
    columns = {slot: _Column(found) for slot, found in windows.items()}
    comparisons = len(suspects) * (len(sheets) - 1)
    for student, wrong in suspects.items():
        for sheet in _candidates(wrong, columns):
            fitting, chance = _fit(wrong, sheets[sheet].windows, columns)
            if (
                len(_independent(fitting)) >= FEWEST_VALUES
                and chance * comparisons <= MOST_CHANCE_FITS
            ):
                count = len({miss.slot[0] for miss in wrong})
                yield Fit(student, sheet, fitting, count, chance * comparisons)


class _Column:
    """One number's windows on all the sheets."""

    def __init__(self, windows: list[tuple[Window, str]]) -> None:
        self.windows = sorted(windows)
        self.lows = [low for (low, _, _), _ in self.windows]
        self.widest = max(high - low + step for (low, high, step), _ in self.windows)
        self.usual = sum(high - low + step for (low, high, step), _ in windows) / len(windows)
        quartiles = quantiles(self.lows, n=4) if len(self.lows) > 1 else [0.0]
        self.spread = 2 * (quartiles[-1] - quartiles[0])

    def accepting(self, value: float) -> list[str]:
        start, end = bisect_left(self.lows, value - self.widest), bisect_right(self.lows, value)
        return [sheet for (_, high, _), sheet in self.windows[start:end] if value <= high]

    def share(self, value: float) -> float:
        """The chance that a sheet drawn like these accepts the value.

        A small class has too few sheets to count, so the windows' width and spread set a floor.
        """
        counted = (len(self.accepting(value)) - 1) / len(self.lows)
        return min(1.0, max(counted, self.usual / max(self.spread, self.usual)))


def _candidates(wrong: Sequence[Miss], columns: Mapping[Slot, _Column]) -> list[str]:
    unexplained = (miss for miss in wrong if miss.is_unexplained)
    hits = Counter(s for miss in unexplained for s in columns[miss.slot].accepting(miss.value))
    return sorted(sheet for sheet, count in hits.items() if count >= FEWEST_VALUES)


def _fit(
    wrong: Sequence[Miss], windows: Mapping[Slot, Window], columns: Mapping[Slot, _Column]
) -> tuple[list[Miss], float]:
    """The misses that this sheet accepts, and the chance that a sheet would."""
    by_question = defaultdict[str, list[Miss]](list)
    for miss in wrong:
        by_question[miss.slot[0].partition(".")[0]].append(miss)
    fitting, chance = [], 1.0
    for misses in by_question.values():
        accepted = [miss for miss in misses if _accepts(windows.get(miss.slot), miss.value)]
        if len(accepted) >= LEAST_SHARE * len(misses):
            counted, tried = _independent(accepted), _independent(misses)
            shares = (columns[miss.slot].share(miss.value) for miss in counted)
            chance *= min(1.0, comb(max(len(tried), len(counted)), len(counted)) * prod(shares))
            fitting += accepted
    return fitting, chance


def _accepts(window: Window | None, value: float) -> bool:
    return window is not None and window[0] <= value <= window[1]


def _independent(misses: Sequence[Miss]) -> list[Miss]:
    """The misses that are each a coincidence of their own."""
    per_part, values, kept = Counter[str](), set[float](), []
    for miss in misses:
        part = part_of(miss.slot[0])
        is_new = miss.value not in values and per_part[part] < MOST_VALUES_PER_PART
        if miss.is_unexplained and is_new:
            per_part[part] += 1
            values.add(miss.value)
            kept.append(miss)
    return kept
