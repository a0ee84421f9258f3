"""The grade command, and its summary of the class."""

import statistics
from collections import Counter
from collections.abc import Iterable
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
MOST_NAMED = 8
NAMED_KINDS = {
    "unknown": "Unknown, and not marked",
    "duplicate": "Duplicate",
    "late": "Late",
    "copying": "Answers fit another sheet",
    "missing": "Pages are missing",
    "rival": "Two papers to choose between",
}
PAGE_STATES = ("placed", "blank", "doubled", "foreign", "unplaceable", "refused", "set_aside")
BOX_STATES = {
    "accepted": "accepted",
    "confirmed": "confirmed",
    "waiting": "for you to read",
    "blank": "blank, for you to confirm",
}


def grade(
    assignment: Annotated[Path, typer.Argument(metavar="DIR")],
    answers: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="ANSWERS...",
            help="Tables, PDF forms, text files, scans and photos, or folders and zips of them.",
            show_default=False,
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="RESULTS", help="Where to write.", show_default="DIR/results"),
    ] = None,
    overrides: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="Decisions, such as a filled-in review.csv. It may be repeated."
        ),
    ] = None,
    feedback: Annotated[
        bool, typer.Option("--feedback", help="Write a page for each student.")
    ] = False,
    mappings: Annotated[
        list[str] | None,
        typer.Option(
            "--map",
            metavar="HEADING=FIELD",
            help="What a column holds: a field, student, email, version, time or ignore.",
        ),
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Mark answer files, and online submissions, against the assignment in DIR."""
    with reporting_errors(), progress_bars() as progress:
        graded = trendsheet.grade(
            assignment,
            answers or (),
            out=out,
            overrides=overrides,
            feedback=feedback,
            columns=_columns(mappings or ()),
            jobs=job_count(jobs),
            progress=progress,
        )
    warn(graded.warnings)
    _account_for_pages(graded)
    _summarise(graded)
    _name_exceptions(graded)
    for item in (item for item in graded.review if item.kind == "class"):
        say(f"Check {item.field}: {item.reason}")
    say(f"  Marks:         {graded.folder / 'marks.csv'} and gradebook.xlsx")
    say(f"  Every answer:  {graded.folder / 'details.csv'}")
    say(f"  Class report:  {graded.folder / 'report.html'}")
    if feedback:
        say(f"  Feedback:      {graded.folder / 'feedback'}")
    if graded.changed:
        say(f"  What moved:    {graded.folder / 'changes.csv'}")
    if graded.review:
        items = counted(len(graded.review), "item")
        say(f"  To review:     {graded.folder / 'review.csv'} ({items})")
    if any(item.picture for item in graded.review):
        say(f"  Its pictures:  {graded.folder / 'pictures'}")


def _account_for_pages(graded: "trendsheet.Graded") -> None:
    if not (total := sum(graded.pages.values())):
        return
    pages = [f"{n} {s.replace('_', ' ')}" for s in PAGE_STATES if (n := graded.pages.get(s))]
    say(f"Scanned {counted(total, 'page')}: {', '.join(pages)}.")
    if boxes := [f"{n} {words}" for s, words in BOX_STATES.items() if (n := graded.boxes.get(s))]:
        say(f"Boxes: {'; '.join(boxes)}.")
    if ids := sum(item.kind == "id" for item in graded.review):
        say(f"Confirm {counted(ids, 'written id')}. A script is marked once its id is confirmed.")


def _columns(mappings: Iterable[str]) -> dict[str, str]:
    columns = {}
    for mapping in mappings:
        heading, _, target = mapping.rpartition("=")
        if not heading.strip():
            fix = 'Write it as --map "Find the slope=q1.slope".'
            raise trendsheet.InputError("--map", "", f"{mapping!r} names no heading", fix)
        columns[heading] = target.strip()
    return columns


def _name_exceptions(graded: "trendsheet.Graded") -> None:
    groups = {
        "Absent": [each.student for each in graded.students if each.status == "absent"],
        **{
            label: [item.student or item.source for item in graded.review if item.kind == kind]
            for kind, label in NAMED_KINDS.items()
        },
        "Not exported until reviewed": [each.student for each in graded.students if each.is_held],
        "Marks moved": list(graded.changed),
    }
    for label, students in groups.items():
        if names := list(dict.fromkeys(students)):
            more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
            say(f"{label}: {', '.join(name[:60] for name in names[:MOST_NAMED])}{more}.")


def _summarise(graded: "trendsheet.Graded") -> None:
    from generator.output.listings import total_text

    present = [
        student for student in graded.students if student.marks and student.status != "withdrawn"
    ]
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
