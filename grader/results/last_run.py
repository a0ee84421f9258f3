"""What the run before had and showed, in the same results folder."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pydantic import ValidationError

from grader.decisions.grounds import Grounds
from grader.decisions.instructions import Instruction
from grader.doubts.in_class import Missing
from grader.grade import ClassResult
from grader.review import ReviewItem, digest
from grader.roll import Roll
from question_bank.options import Settings

FILE_NAME = ".last-run.json"


class LastRun(Settings):
    # By student and fingerprint: the file that each entry came in if it counted, and else nothing.
    work: Mapping[str, Mapping[str, str]] = {}
    shown: Mapping[str, Grounds] = {}  # What each row of review stood on.
    about_files: Sequence[ReviewItem] = ()  # The rows of review that only reading them finds.
    columns: Mapping[str, str] = {}  # As --map gave them.
    decisions: int = 0  # How many there were.

    @staticmethod
    def read(results: Path) -> "LastRun":
        with suppress(OSError, ValidationError):
            return LastRun.model_validate_json((results / FILE_NAME).read_bytes())
        return LastRun()

    def as_seen(self, given: Instruction) -> Instruction:
        """A row of review that is filled in decides on what that row stood on."""
        grounds = self.shown.get(_key(given.listed)) if given.listed else None
        return replace(given, seen=grounds) if grounds else given

    def missing(self, roll: Roll) -> Iterator[Missing]:
        """Work that counted, whose file is no longer named, and that nothing has replaced."""
        named = {"", *roll.files}
        for student, before in self.work.items():
            if not named.issuperset(before.values()):
                now = case.work if (case := roll.case_of(student)) else {}
                if now.keys() <= before.keys():
                    gone = ((f, file) for f, file in before.items() if f not in now)
                    yield from (Missing(student, f, file) for f, file in gone if file not in named)

    def followed_by(self, result: ClassResult, missing: Sequence[Missing]) -> "LastRun":
        """Missing work is remembered, so that a second run does not pass over it."""
        work, scripts = {}, {script.student: script for script in result.scripts}
        for student, script in scripts.items():
            counted = {id(claim) for claim in script.choice.counted}
            work[student] = dict.fromkeys((e.fingerprint for e in script.case.unmatched), "") | {
                claim.entry.fingerprint: claim.entry.bundle if id(claim) in counted else ""
                for claim in sorted(script.case.sitter.claims, key=lambda c: id(c) in counted)
            }
        for each in missing:
            work.get(each.student, {})[each.fingerprint] = each.file
        rows = ((item, scripts[item.student]) for item in result.review if item.student in scripts)
        shown = {_key(item): s.shown[item.field] for item, s in rows if item.field in s.shown}
        return LastRun(work=work, shown=shown)

    def as_bytes(self) -> bytes:
        return self.model_dump_json(exclude_none=True).encode()


def _key(item: ReviewItem) -> str:
    """With all that it says, so that an older copy of the row is not taken for this one."""
    said = item.reason + item.given.removeprefix("'")
    return digest(item.name, "".join(said.split()))
