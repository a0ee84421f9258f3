"""The results folder: what goes in it, and what must not be lost when it is written again."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from generator.assignment import Assignment
from generator.errors import InputError
from generator.files.tables import read_rows
from generator.workers import Workers
from grader.decisions.deciding import new_decisions
from grader.decisions.decision import READING, Decision, Draft
from grader.decisions.files import read_instructions
from grader.decisions.history import History
from grader.decisions.instructions import Instruction
from grader.grade import ClassResult
from grader.results import changes, gradebooks
from grader.results.analysis import analysed
from grader.results.listings import Listing, listings
from grader.roll import DRAFT_SOURCE, Roll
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


def typed_into_review(path: Path, assignment: Path) -> list[Instruction]:
    """What is typed into review.csv is the instructor's work, and each run writes it anew."""
    try:
        header, *rows = read_rows(path, _quiet)
        columns = [list(header.cells).index(name) for name in ("points", "comment")]
    except (InputError, ValueError):
        return []
    columns += [k for k, name in enumerate(header.cells) if name == READING]
    is_filled = any(row.first(columns) for row in rows)
    return list(read_instructions(path, assignment, _quiet)) if is_filled else []


def check_review_is_kept(
    path: Path,
    typed: Sequence[Instruction],
    roll: Roll,
    new: Sequence[Decision],
    drafts: Mapping[str, Draft],
) -> None:
    """Filled in and then given under another name, or by a command, is as good as given."""
    valued = [replace(each, is_fresh=True) for each in typed if each.value]
    if not valued:
        return
    after = History(roll.assignment, [*roll.history.decisions, *new])
    for each in new_decisions(valued, roll, drafts, datetime.now(UTC), _quiet):
        kept = after.latest.get(after.topic(each))
        if not (kept and kept.value == each.value and each.comment in ("", kept.comment)):
            cause = "it has points filled in, which this run would write over"
            raise InputError(path, "", cause, f"Add --overrides {path}, or delete the file.")


def has_attempts(folder: Path) -> bool:
    """Whether the run before marked any answers."""
    try:
        rows = read_rows(folder / "attempts.csv", _quiet)
        return any(DRAFT_SOURCE not in row.cells for row in rows[1:])
    except InputError:
        return False


def _quiet(warning: str) -> None:
    """These files are our own, and were not named by anybody."""
