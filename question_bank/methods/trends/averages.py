"""Moving averages. An even window is centred with a second column of totals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Noted, Step, Sum
from question_bank.core.layout import Table
from question_bank.core.text import Text
from question_bank.core.ways import Either
from question_bank.core.working import Working, replacing, unmistaken

ZERO = Fraction(0)


@dataclass(frozen=True)
class MovingAverage:
    total: Column[Step]
    average: Column[Step]
    uncentred: Column[Step] | None = None  # An even window's first totals.


def moving_average(
    w: Working, y: Column[Formula], weights: Sequence[Fraction], table: Table
) -> MovingAverage:
    window, divisor = len(weights), sum(weights, Fraction(0))
    even, weighted = window % 2 == 0, any(weight != 1 for weight in weights)
    totals = w.column("", _sums(y, weights), "first", trivial_at=(0,))
    heading = Text("table.weighted_total" if weighted else "table.moving_total", count=window)
    table.add(totals, heading=heading, between_rows=even)
    if even:
        result = _centred(w, totals, divisor, table)
    else:
        result = MovingAverage(totals, w.column("M", totals / divisor, "first"))
    table.add(result.average)
    _add_methods(w, y, weights, result, divisor)
    _add_misplacements(w, result)
    if weighted:
        by_count = replacing(result.average, result.total / (window * (1 + even)))
        w.mistake("wrong_divisor", by_count)
        w.mistake(
            "unweighted",
            replacing(totals, _sums(y, [Fraction(1)] * window)) | by_count,
            runs_on=True,
        )
    return result


def _sums(y: Column[Formula], weights: Sequence[Fraction]) -> Column[Formula]:
    """An even window's total falls between two periods, and is kept under the earlier one."""
    before, after = (len(weights) - 1) // 2, len(weights) // 2

    def total(first: int) -> Formula:
        terms = enumerate(weights, first)
        return Sum([y[i] if weight == 1 else Given(weight) * y[i] for i, weight in terms])

    return Column({i: total(i - before) for i in range(before + 1, len(y) - after + 1)}, y.label)


def _shifted(column: Column[Formula], by: int) -> Column[Formula]:
    return Column({i + by: cell for i, cell in column.cells.items()}, column.label)


def _centred(w: Working, totals: Column[Step], divisor: Fraction, table: Table) -> MovingAverage:
    pairs = w.column("", _shifted(totals, 1) + totals, "first", trivial_at=(0,))
    table.add(pairs, heading=Text("table.centred_total"))
    # Many courses average first and centre afterwards, which rounds once more.
    uncentred = w.column("", totals / divisor)
    from_averages = (_shifted(uncentred, 1) + uncentred) / 2
    average = w.column("M", (pairs / (2 * divisor)).combine(from_averages, Either), "first")
    w.also(_running(uncentred, totals, divisor) | replacing(average, from_averages))
    for by in (0, 1):
        replaced = replacing(average, _shifted(uncentred, by))
        w.mistake("not_centred", replaced | replacing(pairs, _shifted(totals, by)), runs_on=True)
    w.mistake("wrong_divisor", replacing(average, pairs / divisor))
    return MovingAverage(pairs, average, totals)


def _running(
    averages: Column[Step], totals: Column[Step], divisor: Fraction
) -> dict[Step, Formula]:
    """Each average from the one before it, by adding (new − old) / window."""
    first, *later = averages.cells
    replaced = {averages[first]: totals[first] / divisor}
    for i in later:
        change = Noted((totals[i] - totals[i - 1]) / divisor, like="change")
        replaced[averages[i]] = averages[i - 1] + change
    return replaced


def _add_methods(
    w: Working,
    y: Column[Formula],
    weights: Sequence[Fraction],
    result: MovingAverage,
    divisor: Fraction,
) -> None:
    is_even = result.uncentred is not None
    running = _running(result.average, result.total, 2 * divisor if is_even else divisor)
    w.also(running)
    w.running |= dict(list(running.items())[1:])
    totals, sums = result.uncentred or result.total, _sums(y, weights)
    for i in list(totals.cells)[1:]:
        w.running[totals[i]] = totals[i - 1] + (sums[i] - sums[i - 1])
    is_weighted = len(set(weights)) > 1
    if is_even:
        # A centred average is one of an odd window, with half weights at its ends.
        weights = [(a + b) / 2 for a, b in zip([ZERO, *weights], [*weights, ZERO], strict=True)]
    _add_shares(w, y, [weight / divisor for weight in weights], result.average, is_weighted)


def _add_shares(
    w: Working,
    y: Column[Formula],
    shares: Sequence[Fraction],
    average: Column[Step],
    is_weighted: bool,
) -> None:
    """Each value divided before adding, or multiplied by its share as a decimal."""

    def by(term: Callable[[Given, Formula], Formula]) -> dict[Step, Formula]:
        half = len(shares) // 2
        return {
            step: Sum([term(Given(share), y[j]) for j, share in enumerate(shares, i - half)])
            for i, step in average.cells.items()
        }

    w.also(by(lambda share, value: Noted(share * value, like="term")))
    # Nobody takes 0.33 for a third of a plain average, but books do print weights such as 0.17.
    extra = 0 if is_weighted else 2
    w.also(by(lambda share, value: Noted(share, extra, like="share") * value))


def _add_misplacements(w: Working, right: MovingAverage) -> None:
    """Each average set against another period, up to either end of its window."""
    reach = min(right.average.cells) - 1
    for by in sorted({1, -1, reach, -reach}):
        replaced: dict[Step, Formula] = {}
        for column in (right.total, right.average):
            replaced |= replacing(column, _shifted(unmistaken(column), by))
        w.mistake("not_centred", replaced)
