"""The exam file on the disk: which version of it a page has seen, and the way back from each."""

import codecs
import hashlib
from collections import defaultdict, deque
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from generator.errors import InputError
from generator.exam.file import tables_of
from generator.files.decoding import Warn, decoded, read_bytes
from trendsheet.desk.workspace import Workspace

LARGEST, MOST_UNDONE = 2 * 2**20, 200


class OtherEncoding(InputError):
    """`build` can read the file, but saving one value would change its other bytes too."""

    def __init__(self, file: Path) -> None:
        super().__init__(file, "", "it is not plain UTF-8 text", "Save it as UTF-8 text.")


@dataclass(frozen=True)
class Stored:
    space: Workspace
    content: bytes

    @staticmethod
    def of(space: Workspace) -> "Stored":
        file = space.exam_file
        return Stored(space, read_bytes(file, LARGEST) if file.exists() else b"")

    @property
    def version(self) -> str:
        return hashlib.sha256(self.content).hexdigest()[:20]

    @cached_property
    def text(self) -> str:
        text = self._decoded()
        if text.encode() != self.content.removeprefix(codecs.BOM_UTF8):
            raise OtherEncoding(self.space.exam_file)
        return text

    def tables(self, warn: Warn = lambda warning: None) -> dict[str, Any]:
        return tables_of(self.text, self.space.exam_file, warn)

    def with_text(self, text: str) -> "Stored":
        mark = codecs.BOM_UTF8 if self.content.startswith(codecs.BOM_UTF8) else b""
        return Stored(self.space, mark + text.encode())

    def as_utf8(self) -> "Stored":
        return Stored(self.space, self._decoded().encode())

    def save(self) -> None:
        if len(self.content) > LARGEST:
            cause = f"it is larger than {LARGEST // 2**20} MB"
            raise InputError(self.space.exam_file, "", cause, "Remove it.")
        self.space.write(self.space.exam_file, self.content)

    def _decoded(self) -> str:
        return decoded(self.content, self.space.exam_file, lambda warning: None)


class Change(NamedTuple):
    before: bytes
    after: str  # The version that it made.
    field: str  # Typing in one field is one change.
    section: str  # Where it was made.


class History:
    """It lasts as long as the desk runs, and ends at any change that was made elsewhere."""

    def __init__(self) -> None:
        self._changes = defaultdict[Path, deque[Change]](lambda: deque(maxlen=MOST_UNDONE))

    def note(self, before: Stored, after: Stored, field: str, section: str) -> None:
        changes, last = self._changes[before.space.folder], self.last(before)
        if last and field and last.field == field:
            changes[-1] = last._replace(after=after.version)
        else:
            changes.append(Change(before.content, after.version, field, section))

    def last(self, now: Stored) -> Change | None:
        changes = self._changes[now.space.folder]
        return changes[-1] if changes and changes[-1].after == now.version else None

    def forget_last(self, now: Stored) -> None:
        self._changes[now.space.folder].pop()
