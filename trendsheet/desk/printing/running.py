"""`build`, on the exam and the class that the desk holds."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from generator.errors import InputError
from generator.output.printing import Format
from generator.workers import Progress
from trendsheet.api.building import Built, build
from trendsheet.cli.terminal import job_count
from trendsheet.desk.classes.class_list import ClassList
from trendsheet.desk.compose.reading import checked_exam
from trendsheet.desk.jobs import Job
from trendsheet.desk.running import OpenExam

JOB = "print"
NO_PDFS = "--format pdf"  # The place of the error that says so.


def start_printing(opened: OpenExam, format: Format) -> Job:
    with opened.idle():
        space, listed = opened.workspace, ClassList(opened.workspace)
        checked_exam(space, lambda warning: None)
        if not (listed.versions or space.roster.is_file()):
            listed.save(listed.students)
        roster = None if listed.versions else space.roster
        work = partial(_build, space.exam_file, space.built, roster, listed.versions, format)
        return opened.start(JOB, work)


def _build(
    exam: Path,
    out: Path,
    roster: Path | None,
    versions: int | None,
    format: Format,
    progress: Progress,
) -> Built:
    """A computer that can make no PDFs still gets pages, which its browser prints."""
    jobs = job_count(None)
    run = partial(build, exam, out, roster=roster, variants=versions, jobs=jobs, progress=progress)
    try:
        return run(format=format)
    except InputError as error:
        if error.file != NO_PDFS:
            raise
        built = run(format="html")
        return replace(built, warnings=[f"{error.cause}.", *built.warnings])
