"""The grade command, and its summary of the class."""

import statistics
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

import trendsheet
from trendsheet.cli.terminal import (
    Jobs,
    counted,
    job_count,
    progress_bars,
    reporting_errors,
    say,
    warn,
)

MOST_MISTAKES = 5


def grade(
    assignment: Annotated[Path, typer.Argument(metavar="DIR")],
    answers: Annotated[list[Path], typer.Argument(metavar="ANSWERS...")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="RESULTS", help="Where to write.", show_default="DIR/results"),
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Mark answer files against the assignment in DIR."""
    with reporting_errors(), progress_bars() as progress:
        graded = trendsheet.grade(
            assignment, answers, out=out, jobs=job_count(jobs), progress=progress
        )
    warn(graded.warnings)
    _summarise(graded)
    say(f"  Marks:         {graded.folder / 'marks.csv'}")
    say(f"  Every answer:  {graded.folder / 'details.csv'}")
    if graded.review:
        items = counted(len(graded.review), "item")
        say(f"  To review:     {graded.folder / 'review.csv'} ({items})")


def _summarise(graded: "trendsheet.Graded") -> None:
    from generator.output.listings import total_text

    present = [student for student in graded.students if student.marks]
    absent = sum(student.status == "absent" for student in graded.students)
    say(f"Marked {counted(len(present), 'student')}; {absent} absent.")
    if not present:
        return
    totals = [student.total for student in present]
    figures = statistics.mean(totals), statistics.median(totals), min(totals), max(totals)
    mean, median, lowest, highest, maximum = map(total_text, (*figures, graded.maximum))
    say(f"Out of {maximum}: mean {mean}, median {median}, lowest {lowest}, highest {highest}.")
    verdicts = Counter(mark.verdict for student in present for mark in student.marks)
    say(f"Answers: {', '.join(f'{count} {name}' for name, count in verdicts.most_common())}.")
    makers = Counter(code for each in present for code in sorted({m.mistake for m in each.marks}))
    del makers[""]
    if makers:
        common = [f"{code} ({counted(n, 'student')})" for code, n in makers.most_common()]
        say(f"Mistakes: {', '.join(common[:MOST_MISTAKES])}.")
