"""One run of `grade`: from the files that came in to the results folder."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from generator.assignment import Assignment, read_assignment
from generator.errors import InputError
from generator.files.decoding import Warn
from generator.files.writing import replace_all, writing_to
from generator.rebuilding import warn_if_rules_changed
from generator.workers import Workers
from grader.decisions.deciding import new_decisions
from grader.decisions.decision import Decision
from grader.decisions.files import read_instructions
from grader.decisions.storage import read_decisions, store_decisions
from grader.grade import ClassResult, grade_roll
from grader.homework.entries import Online, read_online
from grader.paper.scans import Scans
from grader.results import changes, feedback, folder, last_run, pictures, returned
from grader.results.last_run import LastRun
from grader.roll import Roll
from grader.scripts.answer_files import AnswerFiles
from grader.scripts.last_files import note_files


@dataclass(frozen=True)
class Request:
    folder: Path
    answers: Sequence[Path]
    out: Path
    overrides: Sequence[Path]
    feedback: bool
    columns: Mapping[str, str]


def run(
    request: Request, workers: Workers, warn: Warn
) -> tuple[Assignment, ClassResult, list[str]]:
    """Returns the assignment, its results, and the students whose marks moved."""
    assignment = read_assignment(request.folder)
    warn_if_rules_changed(request.folder, assignment, warn)
    folder.check_not_overwritten(request.answers, request.out)
    known = read_decisions(request.folder, request.out)
    online, before = read_online(request.folder, assignment.students), LastRun.read(request.out)
    files = AnswerFiles(assignment, request.columns, request.out, warn, request.folder)
    files.read(request.answers)
    entries, scans = [*online.entries, *files.entries], Scans(request.folder)

    def roll_with(decisions: Sequence[Decision]) -> Roll:
        scans.read(assignment, entries, decisions, workers, warn)
        return Roll(assignment, entries, decisions, online.saw_solutions, scans=scans)

    roll = roll_with(known)
    if new := _new_decisions(request, roll, online, before, warn):
        roll = roll_with([*known, *new])
    if not (request.answers or online.entries):
        _check_is_on_paper(request, roll.history.decisions)
    missing = list(before.missing(roll))
    if names := ", ".join(dict.fromkeys(each.file for each in missing)):
        warn(f"An earlier run also marked {names}, with answers that this run lacks.")
    result = grade_roll(roll, workers, files.review, missing)
    _report(assignment, result, online, warn)
    # Stored first: the file that they came from may be the review.csv that is written next.
    try:
        store_decisions(request.folder, known, new, result.grounds, request.out)
    except InputError:
        if new:  # Otherwise it only brings format 1 up to date, in a folder that may be read-only.
            raise
    note_files(request.folder, files.entries)
    read = {"about_files": files.review, "columns": request.columns}
    known_then = {"decisions": len(roll.history.decisions)}
    note = before.followed_by(result, missing).model_copy(update=read | known_then).as_bytes()
    return assignment, result, _write(request, assignment, result, note, workers, warn)


def _new_decisions(
    request: Request, roll: Roll, online: Online, before: LastRun, warn: Warn
) -> list[Decision]:
    paths, review = {p.resolve(): p for p in request.overrides}, request.out / folder.REVIEW
    given = [
        each for path in paths.values() for each in read_instructions(path, request.folder, warn)
    ]
    # Each run writes review.csv anew, so whatever is in it was typed since.
    given = [
        replace(each, is_fresh=Path(each.file).resolve() == review.resolve()) for each in given
    ]
    typed = [] if review.resolve() in paths else folder.typed_into_review(review, request.folder)
    # A comment changes no mark, so it is taken without being asked for.
    taken = map(before.as_seen, [*(each for each in typed if not each.value), *given])
    new = new_decisions(taken, roll, online.drafts, datetime.now(UTC), warn)
    folder.check_review_is_kept(review, typed, roll, new, online.drafts)
    return new


def _check_is_on_paper(request: Request, decisions: Sequence[Decision]) -> None:
    """With answers marked before, marks by hand alone would wipe every other student's."""
    has_marks = request.overrides or any(d.action == "points" or d.draft for d in decisions)
    if not has_marks or folder.has_attempts(request.out):
        cause = "no answer file was given, and nothing was handed in online"
        raise InputError(request.folder, "", cause, "Name every answer file, on every run.")


def _report(assignment: Assignment, result: ClassResult, online: Online, warn: Warn) -> None:
    absent = {each.student for each in result.students if each.status == "absent"}
    if drafts := [student for student in online.drafts if student in absent]:
        warn(f"Saved a draft and handed nothing in online: {', '.join(drafts)}.")
    claims = [claim for script in result.scripts for claim in script.choice.counted]
    loose = {c.student: c.by for c in claims if c.by and c.by == c.entry.student}
    if loose:
        student, given = next(iter(loose.items()))
        example = f"such as {given} to {student}; attempts.csv lists them"
        warn(f"{len(loose)} of the ids differ from the roster's and were matched, {example}.")
    on_paper = [s.student for s in result.scripts if s.marks and not s.choice.counted]
    if assignment.versions and claims and on_paper:
        warn(f"Known only by a mark given by hand, so check the id: {', '.join(on_paper)}.")
    maximum = assignment.maximum
    if above := sum(each.is_exported and each.total > maximum for each in result.students):
        fix = "Moodle imports those only where it allows unlimited grades."
        warn(f"With their bonus, {above} of the totals are above the maximum. {fix}")


def _write(
    request: Request,
    assignment: Assignment,
    result: ClassResult,
    note: bytes,
    workers: Workers,
    warn: Warn,
) -> list[str]:
    record = changes.record_of(result.students)
    # Pages from an earlier run are kept up to date, so that no stale mark reaches a student.
    old_pages = feedback.written(request.out)
    wants_pages = request.feedback or old_pages
    pages = feedback.pages(assignment, result, workers) if wants_pages else {}
    with writing_to(request.out):
        before = changes.last_record([request.out, request.folder], warn)
        moved = changes.changes(
            before and changes.renamed(before, assignment), record, result.students
        )
        contents = folder.contents(assignment, result, moved, workers) | pages
        contents[changes.FILE_NAME] = changes.as_bytes(record)
        contents[last_run.FILE_NAME] = note
        pictures.write_pictures(request.folder, request.out, result, workers)
        replace_all({request.out / name: content for name, content in contents.items()})
        for stale in old_pages - {request.out / name for name in pages}:
            stale.unlink()
        if wants_pages or returned.written(request.out):
            returned.bring_up_to_date(
                request.folder, request.out, assignment, result, workers, warn
            )
    # For a later run into a new folder. The assignment's own may be read-only.
    with contextlib.suppress(OSError):
        replace_all({request.folder / changes.FILE_NAME: contents[changes.FILE_NAME]})
    return [change.student.student for change in moved]
