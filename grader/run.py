"""One run of `grade`: from the files that came in to the results folder."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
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
from grader.decisions.instructions import Instruction
from grader.decisions.storage import read_decisions, store_decisions
from grader.grade import ClassResult, grade_entries
from grader.homework.entries import Online, read_online
from grader.results import changes, feedback, folder
from grader.roll import Roll
from grader.scripts.answer_files import AnswerFiles
from grader.scripts.entries import Entry
from grader.scripts.last_run import last_entries, note_entries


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
    known, online = read_decisions(request.folder), read_online(request.folder, assignment)
    files = AnswerFiles(assignment, request.columns, request.out, warn)
    files.read(request.answers)
    entries = [*online.entries, *files.entries]
    before, (given, typed) = last_entries(request.folder), _instructions(request, warn)
    new: list[Decision] = []
    if given or typed:
        roll = Roll(assignment, entries, known)
        # A comment changes no mark, so it is taken without being asked for.
        taken = [*(each for each in typed if not each.value), *given]
        new = new_decisions(
            _as_seen(taken, roll, before), roll, online.drafts, datetime.now(UTC), warn
        )
        folder.check_review_is_kept(request.out, typed, roll, new, online.drafts)
    decisions = [*known, *new]
    if not (request.answers or online.entries):
        _check_is_on_paper(request, decisions)
    _report_left_off(before, files.entries, warn)
    saw, about_files = online.saw_solutions, files.review
    result = grade_entries(assignment, entries, decisions, workers, saw, about_files)
    _report(assignment, result, online, warn)
    # Stored first: the file that they came from may be the review.csv that is written next.
    try:
        store_decisions(request.folder, known, new, result.grounds)
    except InputError:
        if new:  # Otherwise it only brings format 1 up to date, in a folder that may be read-only.
            raise
    note_entries(request.folder, entries)
    return assignment, result, _write(request, assignment, result, workers, warn)


def _instructions(request: Request, warn: Warn) -> tuple[list[Instruction], list[Instruction]]:
    """Those of the files that were named, and those of a review.csv that was not."""
    paths = {path.resolve(): path for path in request.overrides}
    given = [each for path in paths.values() for each in read_instructions(path, warn)]
    is_named = (request.out / folder.REVIEW).resolve() in paths
    return given, [] if is_named else folder.typed_into_review(request.out)


def _as_seen(
    instructions: Sequence[Instruction], roll: Roll, before: Sequence[Entry]
) -> Iterator[Instruction]:
    """Whoever filled in a row of review knew only of the work that the run before had."""
    then = Roll(roll.assignment, before, roll.history.decisions, find=roll.find)
    for each in instructions:
        found = roll.find.by_id(each.student)
        case = then.case_of(found[0].id if found else each.student) if before else None
        if each.listed and case:
            each = replace(each, seen=each.seen.model_copy(update={"work": case.work}))
        yield each


def _check_is_on_paper(request: Request, decisions: Sequence[Decision]) -> None:
    """With answers marked before, marks by hand alone would wipe every other student's."""
    has_marks = request.overrides or any(d.action == "points" or d.draft for d in decisions)
    if not has_marks or folder.has_attempts(request.out):
        cause = "no answer file was given, and nothing was handed in online"
        raise InputError(request.folder, "", cause, "Name every answer file, on every run.")


def _report_left_off(before: Sequence[Entry], now: Sequence[Entry], warn: Warn) -> None:
    """A file that was corrected under a new name is left off on purpose."""
    named = {entry.bundle for entry in now}
    if not (others := [entry for entry in before if entry.origin and entry.bundle not in named]):
        return
    answered = {(e.student or e.email or e.path, name) for e in now for name, _ in e.cells}
    lost = (
        entry.bundle
        for entry in others
        if any(
            (entry.student or entry.email or entry.path, n) not in answered for n, _ in entry.cells
        )
    )
    if names := ", ".join(dict.fromkeys(lost)):
        warn(f"The run before also marked {names}, with answers that this run lacks.")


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
    request: Request, assignment: Assignment, result: ClassResult, workers: Workers, warn: Warn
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
        replace_all({request.out / name: content for name, content in contents.items()})
        for stale in old_pages - {request.out / name for name in pages}:
            stale.unlink()
    # For a later run into a new folder. The assignment's own may be read-only.
    with contextlib.suppress(OSError):
        replace_all({request.folder / changes.FILE_NAME: contents[changes.FILE_NAME]})
    return [change.student.student for change in moved]
