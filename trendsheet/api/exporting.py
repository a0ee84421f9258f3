"""Exporting an assignment to Moodle or Canvas."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import get_args

from generator.errors import InputError, quoted
from generator.export import run
from generator.messages import reporting_missing_messages
from generator.workers import Progress, Workers


@dataclass(frozen=True)
class Exported:
    file: Path
    # What each Moodle category or Canvas group is worth, by its name: `q1`, or `q2+q3` for
    # questions that share a series.
    points: Mapping[str, Fraction]
    left_out: Sequence[str]  # The parts, such as `q1.line`, that the file does not ask.
    warnings: Sequence[str]


@reporting_missing_messages()
def export(
    assignment: str | PathLike[str],
    out: str | PathLike[str],
    *,
    to: run.Target,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Exported:
    """Write every variant to the file `out`: Moodle XML, or a QTI zip for Canvas.

    The warnings say why each part in `left_out` is missing, and how the LMS's marks differ.
    """
    if to not in get_args(run.Target):
        raise InputError("--to", "", f"{quoted(to)} is unknown", "Choose moodle or canvas.")
    warnings: list[str] = []
    workers = Workers(jobs, progress)
    points, left_out = run.export(Path(assignment), to, Path(out), workers, warnings.append)
    return Exported(Path(out), points, left_out, warnings)
