"""One run of `grade`: from the files that came in to the results folder."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from generator.assignment import Assignment, read_assignment
from generator.errors import InputError
from generator.files.decoding import Warn
from generator.files.writing import replace_all, writing_to
from generator.rebuilding import warn_if_rules_changed
from generator.workers import Workers
from grader.grade import ClassResult, grade_entries
from grader.homework.entries import read_online
from grader.override_files import OverrideFile, read_overrides
from grader.overrides import merged, store_overrides, stored_overrides
from grader.results import changes, feedback, folder
from grader.scripts.answer_files import AnswerFiles


@dataclass(frozen=True)
class Request:
    folder: Path
    answers: Sequence[Path]
    out: Path
    overrides: Path | None
    feedback: bool
    columns: Mapping[str, str]


def run(
    request: Request, workers: Workers, warn: Warn
) -> tuple[Assignment, ClassResult, list[str]]:
    """Returns the assignment, its results, and the students whose marks moved."""
    assignment = read_assignment(request.folder)
    warn_if_rules_changed(request.folder, assignment, warn)
    folder.check_not_overwritten(request.answers, request.out)
    given = OverrideFile()
    if request.overrides:
        given = read_overrides(request.overrides, assignment, warn)
    overrides = merged(stored_overrides(request.folder), given.given, given.withdrawn)
    folder.check_review_is_kept(request.out, assignment, overrides)
    files = AnswerFiles(assignment, request.columns, request.out, warn)
    files.read(request.answers)
    online, drafts = read_online(request.folder)
    if drafts:
        warn(f"Saved a draft and handed nothing in online: {', '.join(drafts)}.")
    # With answers marked before, overrides alone would wipe every other student's marks.
    is_on_paper = request.overrides and not folder.has_attempts(request.out)
    if not (request.answers or online or is_on_paper):
        cause = "no answer file was given, and nothing was handed in online"
        raise InputError(request.folder, "", cause, "Name every answer file, on every run.")
    result = grade_entries(assignment, [*online, *files.entries], overrides, workers)
    result = replace(result, review=[*files.review, *result.review])
    _report_loose_matches(result, warn)
    # Stored first: the file that they came from may be the review.csv that is written next.
    if given.given or given.withdrawn:
        store_overrides(request.folder, assignment, given.given, given.withdrawn)
    return assignment, result, _write(request, assignment, result, workers, warn)


def _report_loose_matches(result: ClassResult, warn: Warn) -> None:
    claims = [claim for script in result.scripts for claim in script.choice.counted]
    loose = {c.student: c.by for c in claims if c.by and c.by == c.entry.student}
    if loose:
        student, given = next(iter(loose.items()))
        example = f"such as {given} to {student}; attempts.csv lists them"
        warn(f"{len(loose)} of the ids differ from the roster's and were matched, {example}.")


def _write(
    request: Request, assignment: Assignment, result: ClassResult, workers: Workers, warn: Warn
) -> list[str]:
    record = changes.record_of(result.students)
    # Pages from an earlier run are kept up to date, so that no stale mark reaches a student.
    old_pages = feedback.written(request.out)
    wants_pages = request.feedback or old_pages
    pages = feedback.pages(assignment.exam, result.scripts, workers) if wants_pages else {}
    with writing_to(request.out):
        before = changes.last_record([request.out, request.folder], warn)
        moved = changes.changes(before, record, result.students)
        contents = folder.contents(assignment, result, moved, workers) | pages
        contents[changes.FILE_NAME] = changes.as_bytes(record)
        replace_all({request.out / name: content for name, content in contents.items()})
        for stale in old_pages - {request.out / name for name in pages}:
            stale.unlink()
    # For a later run into a new folder. The assignment's own may be read-only.
    with contextlib.suppress(OSError):
        replace_all({request.folder / changes.FILE_NAME: contents[changes.FILE_NAME]})
    return [change.student.student for change in moved]
