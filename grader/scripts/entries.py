"""One set of answers as it was handed in, before anybody has matched or read it."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from grader.paper.written import Paper
from grader.reading.answers import Typed

# Each name with its cell. A name may be a field's, or that of a whole column of them.
Cells = Sequence[tuple[str, Typed]]


@dataclass(frozen=True)
class Entry:
    source: str
    student: str
    version: str  # A variant code, or the letter of a version.
    cells: Cells
    time: datetime | None = None
    deadline: datetime | None = None  # This student's own, by a decision.
    email: str = ""
    name: str = ""
    canvas_id: str = ""
    # Of a file that holds one script: its name, and the folders that it stands in.
    path: str = ""
    # Entries from one table are attempts at the same questions; those from two may complete each
    # other. Only Trendsheet's own store has no origin: its ids are exact, its repeats expected.
    origin: str = ""
    doubt: str = ""  # Why the instructor should look at it, whatever its answers earn.
    # Each question with the code of its variant, where an LMS drew them one by one.
    drawn: tuple[tuple[str, str], ...] = ()
    # An LMS says that it was handed in, so without answers it earns 0 and is no absence.
    is_submitted: bool = False
    bundle: str = ""  # The file, folder or zip that was named to `grade`, and held it.
    is_kept: bool = False  # `bundle` is a file in a folder that has a list of its files.
    # The digest of a file of scans. It has no answers: a Roll makes entries of its pages.
    scan: str = ""
    paper: Paper | None = None  # In each of those entries.

    @property
    def answers(self) -> str:
        return "; ".join(f"{name} = {typed.text}" for name, typed in self.cells)

    @cached_property
    def fingerprint(self) -> str:
        """The same wherever the entry stands, so a file may be sorted or renamed."""
        if self.paper:  # Confirming a reading does not make it other work.
            return _digest(json.dumps(sorted(page.id for page in self.paper.script.pages)))
        if self.scan:
            return _digest(self.scan)
        cells = sorted((name, typed.text) for name, typed in self.cells)
        content = json.dumps([cells, self.time and self.time.timestamp(), self.drawn])
        return _digest(content)

    @cached_property
    def identity(self) -> str:
        """With whom it names, since two students may give the same answers."""
        if self.paper:
            return self.fingerprint
        named = [self.student, self.email, self.name, self.path]
        return _digest(json.dumps([self.fingerprint, named if any(named) else self.source]))


def _digest(content: str) -> str:
    return hashlib.sha256(content.encode()).hexdigest()[:16]
