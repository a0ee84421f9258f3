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

    def entry(self, content: bytes, label: str) -> Entry:
        if self.folder is None:
            digest = hashlib.sha256(content).hexdigest()[:20]
        else:
            with reporting_failure(self.folder):
                digest = take_in(self.folder, label, content).digest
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
