"""Marking an assignment."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from os import PathLike
from pathlib import Path

from generator.messages import reporting_missing_messages
from generator.workers import Progress, Workers
from grader.grade import ClassResult, StudentResult
from grader.review import ReviewItem
from grader.run import Request, run

Paths = str | PathLike[str] | Iterable[str | PathLike[str]]


@dataclass(frozen=True)
class Graded:
    folder: Path
    maximum: Fraction
    students: Sequence[StudentResult]
    review: Sequence[ReviewItem]
    changed: Sequence[str]  # The students whose marks differ from the run before.
    warnings: Sequence[str]
    # How many scanned pages are placed, blank, doubled, foreign, unplaceable, refused, set_aside.
    pages: Mapping[str, int] = field(default_factory=dict)
    # How many of their boxes are accepted, confirmed, waiting, and blank but not confirmed yet.
    boxes: Mapping[str, int] = field(default_factory=dict)


@reporting_missing_messages()
def grade(
    assignment: str | PathLike[str],
    answers: Paths = (),
    *,
    out: str | PathLike[str] | None = None,
    overrides: Paths | None = None,
    feedback: bool = False,
    columns: Mapping[str, str] | None = None,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Graded:
    """Mark answer files, scans, folders and zips, together with whatever was handed in online.

    The results go to `out`, or to `assignment`/results. `overrides` is one or more files of
    marks given by hand and other decisions, which are kept for every later run. `columns` gives a
    field to each heading that names none, as `--map` does.
    """
    request = Request(
        folder=Path(assignment),
        answers=_paths(answers),
        out=Path(assignment, "results") if out is None else Path(out),
        overrides=_paths(() if overrides is None else overrides),
        feedback=feedback,
        columns=columns or {},
    )
    warnings: list[str] = []
    stored, result, changed = run(request, Workers(jobs, progress), warnings.append)
    about = request.out, stored.maximum, result.students, result.review, changed, warnings
    pages = Counter[str](page.state for page in result.pile.pages)
    return Graded(*about, pages, _boxes(result))


def _boxes(result: ClassResult) -> Counter[str]:
    counts = Counter[str]()
    for script in result.scripts:
        if script.paper:
            counts.update(accepted=len(script.boxes.accepted))
            counts.update(confirmed=len(script.paper.confirmed))
            whys = script.boxes.waiting.values()
            counts.update("blank" if why == "blank" else "waiting" for why in whys)
    return counts


def _paths(given: Paths) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else list(map(Path, given))
