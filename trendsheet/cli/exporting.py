"""The command that writes a quiz for Moodle or Canvas."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import trendsheet
from trendsheet.cli.terminal import Jobs, job_count, progress_bars, reporting_errors, say, warn

NEXT_STEPS = {
    "moodle": "Import it into the question bank as Moodle XML. Add one random question from each\n"
    "category to a quiz, and set its maximum mark:",
    "canvas": "Import it as a QTI .zip file. It makes one quiz, with these groups and points:",
}


def export(
    assignment: Annotated[Path, typer.Argument(metavar="DIR")],
    to: Annotated[
        Literal["moodle", "canvas"],
        typer.Option(case_sensitive=False, help="The system to write for."),
    ],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="An .xml file for Moodle, a .zip for Canvas.")
    ],
    jobs: Jobs = None,
) -> None:
    """Write an assignment's variants as quiz questions for Moodle or Canvas."""
    from generator.output.listings import points_text

    with reporting_errors(), progress_bars() as progress:
        exported = trendsheet.export(
            assignment, out, to=to, jobs=job_count(jobs), progress=progress
        )
    warn(exported.warnings)
    say(f"Wrote {exported.file}.\n{NEXT_STEPS[to]}")
    for name, points in exported.points.items():
        say(f"  {name}: {points_text(points)}")
