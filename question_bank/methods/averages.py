"""Moving averages. An even window is centred with a second column of totals."""

from dataclasses import dataclass

from question_bank.core.column import Column
from question_bank.core.formula import Either, Formula, Step, Sum
from question_bank.core.layout import Table
from question_bank.core.text import Text
from question_bank.core.working import Working, replacing, unmistaken


@dataclass(frozen=True)
class MovingAverage:
    total: Column[Step]
    average: Column[Step]


def moving_average(w: Working, y: Column[Formula], window: int, table: Table) -> MovingAverage:
    # An even window's total falls between two periods, and is kept under the earlier one.
    before, after = (window - 1) // 2, window // 2
    sums = {
        i: Sum([y[j] for j in range(i - before, i + after + 1)])
        for i in range(before + 1, len(y) - after + 1)
    }
    even = window % 2 == 0
    totals = w.column("", Column(sums, y.label), "none" if even else "first")
    table.add(totals, heading=Text("table.moving_total", count=window), between_rows=even)
    if even:
        result = _centred(w, totals, window, table)
    else:
        result = MovingAverage(totals, w.column("M", totals / window, "first"))
    table.add(result.average)
    _add_misplacements(w, result)
    return result


def _shifted(column: Column[Formula], by: int) -> Column[Formula]:
    return Column({i + by: cell for i, cell in column.cells.items()}, column.label)


def _centred(w: Working, totals: Column[Step], window: int, table: Table) -> MovingAverage:
    pairs = w.column("", _shifted(totals, 1) + totals, "first")
    table.add(pairs, heading=Text("table.centred_total"))
    # Many courses average first and centre afterwards, which rounds once more.
    uncentred = w.column("", totals / window)
    from_averages = (_shifted(uncentred, 1) + uncentred) / 2
    average = w.column("M", (pairs / (2 * window)).combine(from_averages, Either), "first")
    for by in (0, 1):
        w.mistake("not_centred", replacing(average, _shifted(uncentred, by)))
    return MovingAverage(pairs, average)


def _add_misplacements(w: Working, right: MovingAverage) -> None:
    """Each average set against another period, up to either end of its window."""
    reach = min(right.average.cells) - 1
    for by in sorted({1, -1, reach, -reach}):
        replaced: dict[Step, Formula] = {}
        for column in (right.total, right.average):
            replaced |= replacing(column, _shifted(unmistaken(column), by))
        w.mistake("not_centred", replaced)
