"""A question whose `data` names a file gets its values, and its labels, from there."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from generator.errors import InputError
from generator.exam.own_data.layouts import Layouts, OwnSeries
from generator.exam.own_data.spacing import (
    Table,
    even_steps_warning,
    given_period,
    ignores_spacing,
    usual_period,
)
from generator.files.decoding import Warn
from generator.files.rows import Row
from generator.files.tables import read_rows
from question_bank.methods.time.labels.own_labels import (
    LONGEST_LABEL,
    OwnLabels,
    own_labels,
    period_shown,
)
from question_bank.methods.time.labels.understanding import YEAR, NewestFirst, understand
from question_bank.methods.time.settings import LONGEST_SERIES, check_timing
from question_bank.options import OptionError


def read_series(
    path: Path,
    warn: Warn,
    language: str = "en",
    table: Table | None = None,
    rows: Sequence[Row] | None = None,
) -> OwnSeries:
    """From the earliest value to the latest. `table` is the question that names the file.

    With `rows`, such as pasted ones, `path` is only their name.
    """
    table = table or {}
    period = given_period(table)
    rows = read_rows(path, warn) if rows is None else rows
    layouts = Layouts(path, rows, warn, language, period, table.get("column"))
    values, labels = layouts.series()
    if not labels or len(labels) > LONGEST_SERIES or max(map(len, labels)) > LONGEST_LABEL:
        return OwnSeries(values)
    as_text = table.get("even_steps") is True
    if "labels" in table or (as_text and not YEAR.search(labels[0])):
        return OwnSeries(values, labels)
    try:
        understand(tuple(labels), period, True)
    except NewestFirst:
        warn(f"{path} runs from the latest value to the earliest, and was turned round.")
        return OwnSeries(values[::-1], labels[::-1])
    except OptionError as error:
        if not as_text and (not ignores_spacing(table) or _years_go_back(labels)):
            raise InputError(path, "", error.cause, error.fix) from None
    return OwnSeries(values, labels)


def keys_from(
    path: Path,
    table: Table,
    others: Sequence[Table],
    language: str,
    warn: Warn,
    rows: Sequence[Row] | None = None,
) -> dict[str, Any]:
    """What the file adds to its question. `others` are those that share its series."""
    values, labels = read_series(path, warn, language, table, rows)
    if labels is None or "labels" in table:
        return {"data": values}
    own = labels_for(labels, table)
    if warning := even_steps_warning(labels, own, [table, *others]):
        warn(f"{path}: {warning}")
        if "start" in table or "hours" in table:
            return {"data": values}
        return {"data": values, "labels": labels, "even_steps": True}
    if own is None:
        return {"data": values, "labels": labels}  # The question reports their fault.
    if own.period == 1 and _are_plain_years(own):
        if "period" not in table and usual_period(table) > 1:
            cause = f"{path} has one value a year, but they were taken as quarters."
            warn(f"{cause} Give each its year and season.")
        return {"data": values, "start": table.get("start", own.first_year)}
    if key := _overruled_by(own, table):
        cause = f"The labels of {path} were not used, since the question has {key}."
        warn(f"{cause} Remove it to use them.")
        season = table.get("first_season", own.first_season if "period" in table else None)
        return {"data": values, "first_season": season if season != 1 else None}
    if "period" not in table and own.period > 1 and any(map(_goes_by_period, [table, *others])):
        fix = f"Add period = {own.period} for an average over a whole cycle, or set window."
        warn(f"{path} has seasons, but moving_average takes 3 values at a time. {fix}")
        return {"data": values, "labels": labels, "period": 1}
    return {"data": values, "labels": labels}


def labels_for(labels: Sequence[str], table: Table) -> OwnLabels | None:
    written, as_text = tuple(labels), table.get("even_steps") is True
    try:
        own = own_labels(written, None, len(written), as_text)
        period = given_period(table) or period_shown(
            own, None if "start" in table else len(written), 1
        )
        return own_labels(written, period, len(written), as_text)
    except OptionError:
        return None


def _years_go_back(labels: Sequence[str]) -> bool:
    return all(len(each) == 4 and each.isdecimal() for each in labels) and sorted(labels) != labels


def _are_plain_years(own: OwnLabels) -> bool:
    first = own.first_year or 0
    return first > 0 and list(own.written) == [str(first + k) for k in range(len(own.written))]


def _overruled_by(own: OwnLabels, table: Table) -> str | None:
    """What the exam file says for itself comes first."""
    try:
        check_timing(own, table.get("start"), None, table.get("hours", ()))
    except OptionError as error:
        return error.key
    return None


def _goes_by_period(table: Table) -> bool:
    """Its averages would change with a period that was only inferred, and its parts with them."""
    return table.get("kind") == "moving_average" and "window" not in table
