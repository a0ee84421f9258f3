"""Marking an assignment."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path

from generator.assignment import read_assignment
from generator.errors import InputError
from generator.files.writing import replace_all, writing_to
from generator.workers import Progress, Workers
from grader import grade as grader
from grader.grade import StudentResult
from grader.results.listings import listings
from grader.review import ReviewItem


@dataclass(frozen=True)
class Graded:
    folder: Path
    maximum: Fraction
    students: Sequence[StudentResult]
    review: Sequence[ReviewItem]
    warnings: Sequence[str]


def grade(
    assignment: str | PathLike[str],
    answers: str | PathLike[str] | Iterable[str | PathLike[str]],
    *,
    out: str | PathLike[str] | None = None,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Graded:
    """Mark one answer file or several, and write the results to `out` or `assignment`/results."""
    stored = read_assignment(Path(assignment))
    paths = [Path(answers)] if isinstance(answers, str | PathLike) else list(map(Path, answers))
    if not paths:
        raise InputError(Path(assignment), "", "no answer file was given", "Name one or more.")
    folder = Path(assignment, "results") if out is None else Path(out)
    warnings: list[str] = []
    result = grader.grade(stored, paths, Workers(jobs, progress), warnings.append)
    contents = {folder / name: content for name, content in listings(stored.exam, result).items()}
    _check_not_overwritten(paths, contents)
    with writing_to(folder):
        replace_all(contents)
    return Graded(folder, stored.exam.maximum, result.students, result.review, warnings)


def _check_not_overwritten(inputs: Iterable[Path], outputs: Iterable[Path]) -> None:
    written = {path.resolve() for path in outputs}
    for path in inputs:
        if path.resolve() in written:
            cause = "the results would be written over it"
            raise InputError(path, "", cause, "Rename it, or choose another --out.")
