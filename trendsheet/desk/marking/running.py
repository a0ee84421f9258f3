"""Running `grade` on all that the desk has, and knowing whether its results still hold."""

import hashlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from pydantic import BaseModel, ValidationError

from generator import assignment
from generator.errors import InputError
from generator.exam.model import Exam
from generator.messages import reporting_missing_messages
from generator.workers import Progress, Workers
from grader.decisions.storage import read_decisions
from grader.homework.entries import Online, read_online
from grader.homework.watched import stamp_of
from grader.marked_script import MarkedScript
from grader.results import folder, last_run
from grader.run import Request, run
from trendsheet.cli.terminal import job_count
from trendsheet.desk.jobs import Job
from trendsheet.desk.marking.earlier import take_over
from trendsheet.desk.marking.shelf import DECISIONS, Shelf
from trendsheet.desk.running import OpenExam
from trendsheet.desk.workspace import Workspace

JOB, FILE_NAME = "mark", ".desk-run.json"
RESULTS = (*(f"{name}.csv" for name in folder.TABLES), *folder.OTHERS, last_run.FILE_NAME)


class Run(BaseModel):
    """The desk's last run: digests of what it read and wrote, and what it had to say."""

    files: str = ""
    online: str = ""
    results: str = ""
    warnings: list[str] = []
    # Of each file of decisions that was not taken: the file, the place, the cause and the fix.
    refusals: list[tuple[str, str, str, str]] = []
    taken: list[str] = []  # The files of decisions that were.

    @staticmethod
    def last(space: Workspace) -> "Run":
        with suppress(OSError, ValidationError):
            return Run.model_validate_json(space.inside(space.results, FILE_NAME).read_bytes())
        return Run()


def start_marking(opened: OpenExam, feedback: bool = False) -> Job:
    with opened.idle():
        shelf = shelf_of(opened)
        shelf.keep_list()
        return opened.start(JOB, partial(_mark, opened.workspace, feedback))


def shelf_of(opened: OpenExam) -> Shelf:
    """With whatever the command line has marked since."""
    with opened.lock:
        shelf = Shelf(opened.workspace)
        take_over(shelf, opened.gradebook())
        return shelf


def pass_marks_on(opened: OpenExam) -> None:
    """From a run that has ended to the screens, which would otherwise mark the class again."""
    job = opened.job_named(JOB)
    if job and job.result:
        opened.gradebook().remember(*job.result)
        job.result = None


def has_work(opened: OpenExam) -> bool:
    """Whether there is anything to mark: a file, online work or a mark by hand."""
    if not opened.workspace.is_built:
        return False
    shelf, decided = shelf_of(opened), opened.gradebook().course.history().by_student().values()
    by_hand = any(each.action == "points" or each.draft for own in decided for each in own)
    has_files = shelf.files or shelf.set_aside(DECISIONS)
    return bool(has_files or by_hand or _online(opened.workspace).entries)


def is_up_to_date(opened: OpenExam) -> bool:
    """Whether the results are of today's files, online work, decisions and assignment."""
    space = opened.workspace
    if not (space.is_built and has_read_the_files(opened)):
        return False
    known = opened.gradebook().last_run().decisions == len(read_decisions(space.built))
    last = Run.last(space)
    return known and (last.online, last.results) == (_online_digest(space), _results_digest(space))


def has_read_the_files(opened: OpenExam) -> bool:
    """The screens follow decisions and online work by themselves, but not files."""
    shelf = shelf_of(opened)
    is_foreign = any(not entry.is_kept for entry in opened.gradebook().files())
    is_same = Run.last(opened.workspace).files == _files_digest(shelf)
    return is_same and not (is_foreign or shelf.set_aside(DECISIONS))


def _mark(
    space: Workspace, feedback: bool, progress: Progress
) -> tuple[Exam, Sequence[MarkedScript]]:
    """The digests are taken first, so that whatever comes in meanwhile calls for another run."""
    shelf, workers = Shelf(space), Workers(job_count(None), progress)
    note = Run(files=_files_digest(shelf), online=_online_digest(space))
    review, dropped = space.results / folder.REVIEW, shelf.set_aside(DECISIONS)
    is_filled_in = any(each.value for each in folder.typed_into_review(review, space.built))
    overrides = [review, *dropped] if is_filled_in else [*dropped]
    while True:
        note.warnings = []
        request = Request(space.built, [shelf.folder], space.results, overrides, feedback, {})
        try:
            with reporting_missing_messages():
                stored, result, _ = run(request, workers, note.warnings.append)
            break
        except InputError as error:
            # A faulty file of decisions stops no other.
            if (faulty := Path(error.file)) not in dropped:
                raise
            overrides.remove(faulty)
            note.refusals.append((faulty.name, error.place, error.cause, error.fix))
    note.results, note.taken = _results_digest(space), [path.name for path in overrides]
    space.write(space.results / FILE_NAME, note.model_dump_json().encode())
    for path in dropped:
        path.unlink()
    return stored.exam, result.scripts


def _online(space: Workspace) -> Online:
    return read_online(space.built, ())


def _online_digest(space: Workspace) -> str:
    """A draft changes no mark."""
    online = _online(space)
    work = [(each.version, each.fingerprint) for each in online.entries]
    return _digest([sorted(work), sorted(online.saw_solutions.items())])


def _files_digest(shelf: Shelf) -> str:
    paths = [
        shelf.space.built / assignment.FILE_NAME,
        *(shelf.folder / f.file for f in shelf.files),
    ]
    return _digest([[each.model_dump() for each in shelf.files], *map(stamp_of, paths)])


def _results_digest(space: Workspace) -> str:
    return _digest(stamp_of(space.results / name) for name in RESULTS)


def _digest(things: Iterable[object]) -> str:
    return hashlib.sha256(ascii(list(things)).encode()).hexdigest()
