"""A scan or a photo as an entry that stands for its pages, which are sorted into scripts later."""

import hashlib
from dataclasses import replace
from pathlib import Path

from generator.errors import InputError
from generator.files.decoding import Warn
from generator.files.writing import reporting_failure
from grader.paper.pile.intake import take_in
from grader.scripts.entries import Entry


class ScanFiles:
    def __init__(self, folder: Path | None, warn: Warn) -> None:
        """Without the assignment's folder, a file is only named, and nothing is stored."""
        self.folder, self.warn = folder, warn
        self._names: dict[str, str] = {}
        self._has_warned = False

    def entry(self, content: bytes, label: str) -> Entry:
        if self.folder is None:
            digest = hashlib.sha256(content).hexdigest()[:20]
        else:
            digest = self._taken_in(self.folder, content, label)
        if (first := self._names.setdefault(digest, label)) != label:
            self.warn(f"{label} is the same file as {first}, and its pages were taken once.")
        return Entry(label, "", "", (), path=label, origin=label, scan=digest)

    def instead_of(self, form: Entry, content: bytes) -> Entry:
        """Of a PDF with no form. Its printed code may tell whose it is, even if it is not read."""
        try:
            return replace(self.entry(content, form.source), version=form.version)
        except InputError as error:
            doubt = f"{form.doubt} The file was not read: {error.cause}. {error.fix}"
            return replace(form, doubt=doubt)

    def _taken_in(self, folder: Path, content: bytes, label: str) -> str:
        try:
            with reporting_failure(folder):
                return take_in(folder, label, content).digest
        except InputError as error:
            # Such as the missing extra, which stops every scan alike, and is easily mended.
            if not self._has_warned:
                self.warn(str(error))
            self._has_warned = True
            raise
