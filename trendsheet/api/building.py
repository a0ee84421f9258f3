"""Starting an exam, and building it."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import get_args

from generator import build as builder
from generator.corrections.changes import Change
from generator.errors import InputError
from generator.exam.file import read_exam
from generator.files.decoding import Warn
from generator.files.writing import csv_bytes, replace_all, reporting_failure
from generator.messages import reporting_missing_messages
from generator.output.places import section_files
from generator.output.printing import Format
from generator.roster import Student, read_roster, versions
from generator.workers import Progress, Workers

MOST_VARIANTS = 100_000


@dataclass(frozen=True)
class Built:
    folder: Path
    students: Sequence[str]  # The id of everyone in the assignment, or the versions' letters.
    added: Sequence[str]  # Those of them that this run drew.
    warnings: Sequence[str]
    changes: Sequence[Change] = ()  # From the issued exam: each has a place, old and new.
    # Whose sheet, or key, as it was before this run no longer shows what it should.
    outdated_sheets: Sequence[str] = ()
    outdated_keys: Sequence[str] = ()
    corrected_ids: Mapping[str, str] = field(default_factory=dict)  # The new id of each old one.
    retakes: Sequence[str] = ()  # Who was given new numbers by this run.
    sections: Mapping[str, Path] = field(default_factory=dict)  # The printed sheets of each.


def new_seed() -> int:
    return 10**17 + secrets.randbelow(9 * 10**17)


def starter() -> str:
    """The commented exam file that `init` writes, before it has its seed."""
    return (files("trendsheet") / "starter" / "exam.toml").read_text(encoding="utf-8")


def init(folder: str | PathLike[str]) -> list[Path]:
    """Write a commented exam.toml with a fresh seed, and a roster.csv. Returns their paths."""
    exam = starter()
    roster = ((f"{number:04d}", f"Student {number:02d}") for number in (1, 2, 3))
    contents = {
        Path(folder, "exam.toml"): exam.replace("seed = 0", f"seed = {new_seed()}").encode(),
        Path(folder, "roster.csv"): csv_bytes(["id", "name"], roster),
    }
    for path in contents:
        if path.exists():
            raise InputError(path, "", "it exists already", "Name another folder, or move it.")
    with reporting_failure(Path(folder)):
        replace_all(contents)
    return list(contents)


@reporting_missing_messages()
def build(
    exam: str | PathLike[str],
    out: str | PathLike[str],
    *,
    roster: str | PathLike[str] | None = None,
    variants: int | None = None,
    format: Format = "pdf",
    jobs: int = 1,
    progress: Progress | None = None,
) -> Built:
    """Draw a variant for each student of `roster`, or `variants` lettered ones, into `out`.

    Building again into the same folder takes corrections, late students and retakes. Issued
    numbers and the letters of options never change.
    `progress` is called with a stage's name, its items done and its items in all.
    """
    if format not in get_args(Format):
        raise InputError("--format", "", f"{format!r} is unknown", "Choose pdf, html or none.")
    warnings: list[str] = []
    settings = read_exam(Path(exam), warnings.append, Path(out))
    students = _students(roster, variants, warnings.append)
    order = builder.Order(settings, Path(exam), students, roster is None, Path(out), format)
    outcome = builder.build(order, Workers(jobs, progress), warnings.append)
    records = outcome.assignment.students
    sections = {} if format == "none" else section_files(records)
    return Built(
        Path(out),
        [record.id for record in records],
        outcome.added,
        warnings,
        changes=outcome.changes,
        outdated_sheets=outcome.outdated("sheet"),
        outdated_keys=outcome.outdated("key"),
        corrected_ids=outcome.corrected_ids,
        retakes=outcome.retakes,
        sections={section: Path(out, f"{name}.{format}") for section, name in sections.items()},
    )


def _students(
    roster: str | PathLike[str] | None, variants: int | None, warn: Warn
) -> list[Student]:
    if roster is not None and variants is None:
        return read_roster(Path(roster), warn)
    if variants is None or roster is not None:
        cause = "exactly one of them is needed"
        raise InputError("--roster, --variants", "", cause, "Give a roster file or a number.")
    if not 1 <= variants <= MOST_VARIANTS:
        cause = f"{variants} cannot be used"
        raise InputError("--variants", "", cause, f"Give a number from 1 to {MOST_VARIANTS}.")
    return versions(variants)
