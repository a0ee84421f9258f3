"""The results folder: what goes in it, and what must not be lost when it is written again."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from generator.assignment import Assignment
from generator.errors import InputError
from generator.files.tables import read_rows
from generator.workers import Workers
from grader.grade import ClassResult
from grader.override_files import read_overrides
from grader.overrides import Override
from grader.results import changes, gradebooks
from grader.results.analysis import analysed
from grader.results.listings import Listing, listings
from templates.results.report import report_page

REVIEW = "review.csv"
TABLES = ("marks", "details", "review", "attempts", "changes")
OTHERS = ("gradebook.xlsx", "moodle-grades.csv", "canvas-grades.csv", "report.html")
# For a smaller one, starting a process costs more than it saves.
LARGE_CLASS = 500


def contents(
    assignment: Assignment, result: ClassResult, moved: Sequence[changes.Change], workers: Workers
) -> dict[str, bytes]:
    tables = listings(assignment, result) | {"changes": changes.listing(moved)}
    # The workbook takes as long as all the other files together.
    workbook, others = (workers if len(result.students) >= LARGE_CLASS else Workers()).both(
        partial(gradebooks.gradebook, gradebooks.for_gradebook(tables)),
        partial(_text_files, assignment, result, tables),
    )
    return {**others, "gradebook.xlsx": workbook}


def _text_files(
    assignment: Assignment, result: ClassResult, tables: Mapping[str, Listing]
) -> dict[str, bytes]:
    return {
        **{f"{name}.csv": tables[name].as_csv() for name in TABLES},
        "moodle-grades.csv": gradebooks.moodle(assignment, result),
        "canvas-grades.csv": gradebooks.canvas(assignment, result),
        "report.html": report_page(assignment.exam.masthead, analysed(assignment, result)).encode(),
    }


def check_not_overwritten(inputs: Iterable[Path], folder: Path) -> None:
    written = {(folder / name).resolve() for name in (*OTHERS, *(f"{t}.csv" for t in TABLES))}
    for path in inputs:
        if path.resolve() in written or path.resolve() == folder.resolve():
            cause = "the results would be written over it"
            fix = "Give it with --overrides." if path.name == REVIEW else ""
            raise InputError(path, "", cause, fix or "Rename it, or choose another --out.")


def check_review_is_kept(folder: Path, assignment: Assignment, kept: Sequence[Override]) -> None:
    """Points typed into review.csv are the instructor's work, and each run writes it anew."""
    path, quiet = folder / REVIEW, lambda warning: None
    try:
        header, *rows = read_rows(path, quiet)
        column = list(header.cells).index("points")
    except (InputError, ValueError):
        return
    is_filled = any(row.cell(column) for row in rows)
    if is_filled and not set(read_overrides(path, assignment, quiet).given) <= set(kept):
        cause = "it has points filled in, which this run would write over"
        raise InputError(path, "", cause, f"Add --overrides {path}, or delete the file.")


def has_attempts(folder: Path) -> bool:
    """Whether the run before marked any answers."""
    try:
        return len(read_rows(folder / "attempts.csv", lambda warning: None)) > 1
    except InputError:
        return False
