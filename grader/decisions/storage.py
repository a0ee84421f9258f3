"""overrides.json: the decisions, kept beside the assignment and apart from the automatic marks."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from filelock import FileLock, Timeout

from generator.errors import InputError
from generator.files.decoding import read_bytes
from generator.files.writing import replace_all, reporting_failure
from grader.decisions import format_1
from grader.decisions.decision import Decision
from grader.decisions.grounds import Grounds

FORMAT = 3
# A record with nothing about scans is still written so, and opens in the release before.
WITHOUT_SCANS = 2
FILE_NAME = "overrides.json"
LOCK_SECONDS = 20


def read_decisions(folder: Path, results: Path | None = None) -> list[Decision]:
    """Format 1 is converted as it is read, and stays on the disk until something is stored."""
    path = folder / FILE_NAME
    try:
        stored = json.loads(read_bytes(path)) if path.exists() else format_1.EMPTY
        if stored["format"] > FORMAT:
            raise InputError(path, "format", "it is from a newer Trendsheet", "Upgrade Trendsheet.")
        if stored["format"] == 1:
            return format_1.decisions(stored, folder, results)
        decisions = [Decision.model_validate(each) for each in stored["decisions"]]
        if [each.number for each in decisions] != list(range(1, len(decisions) + 1)):
            raise ValueError("the decisions are not numbered in order")
        return decisions
    except (ValueError, LookupError, TypeError, ArithmeticError, RecursionError):
        fix = "Restore it from a backup, or move it away and give the decisions again."
        raise InputError(path, "", "the file is damaged", fix) from None


def store_decisions(
    folder: Path,
    known: Sequence[Decision],
    new: Sequence[Decision],
    now: Mapping[int, Grounds],
    results: Path | None = None,
) -> list[Decision]:
    """Add `new` to the record, and return them as stored. All are stored, or none.

    `known` is the record as it was read, and `now` the grounds that marking found, by number.
    """
    completed = {d.number: _completed(d, now) for d in (*known, *new)}
    if not new and all(completed[each.number] is each for each in known):
        return []
    path = folder / FILE_NAME
    with reporting_failure(folder):
        try:
            # Not the folder's own lock, which a build holds for minutes.
            with FileLock(folder / f".{FILE_NAME}.lock", timeout=LOCK_SECONDS):
                # Somebody else may have decided something since.
                stored = read_decisions(folder, results)
                for index, (mine, theirs) in enumerate(zip(known, stored, strict=False)):
                    stored[index] = completed[mine.number] if mine == theirs else theirs
                added = [
                    completed[each.number].model_copy(update={"number": number})
                    for number, each in enumerate(new, len(stored) + 1)
                ]
                replace_all({path: _as_bytes([*stored, *added])})
        except Timeout:
            raise InputError(path, "", "another run is writing it", "Try again.") from None
    return added


def _completed(decision: Decision, now: Mapping[int, Grounds]) -> Decision:
    if decision.grounds.is_complete or decision.number not in now:
        return decision
    grounds = decision.grounds.completed(now[decision.number], decision.field)
    return decision.model_copy(update={"grounds": grounds})


def _as_bytes(decisions: Sequence[Decision]) -> bytes:
    """A line to a decision."""
    dumped = (each.model_dump(mode="json", exclude_defaults=True) for each in decisions)
    lines = ",\n".join(f"  {json.dumps(each, ensure_ascii=False)}" for each in dumped)
    format = FORMAT if any(each.page for each in decisions) else WITHOUT_SCANS
    text = f'{{\n "format": {format},\n "decisions": [\n{lines}\n ]\n}}\n'
    return text.encode(errors="backslashreplace")
