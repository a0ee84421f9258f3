"""Taking over from the command line, whose files may be anywhere, or gone."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import PurePosixPath

from generator.assignment import Assignment
from generator.files.decoding import read_bytes
from grader.homework.gradebook import Gradebook
from grader.scripts import last_files
from grader.scripts.answer_files import AnswerFiles
from grader.scripts.entries import Entry
from grader.scripts.kept_files import EARLIER, Kept
from trendsheet.desk.marking import names
from trendsheet.desk.marking.shelf import TYPED, Shelf
from trendsheet.desk.workspace import ANSWERS


def take_over(shelf: Shelf, book: Gradebook) -> None:
    """What the last run read in files that the desk lacks is kept as a file of its own."""
    foreign = [entry for entry in book.files() if not entry.is_kept]
    digest = hashlib.sha256(last_files.as_bytes(foreign)).hexdigest() if foreign else ""
    if digest in ("", shelf.listed.taken_over):
        return
    # Where that run did read a file of this folder, its --map goes on holding for it.
    read = {entry.source.partition(", ")[0] for entry in foreign}
    files = [_mapped(f, book.last_run().columns) if f.file in read else f for f in shelf.files]
    again = {file_for(entry.bundle) for entry in foreign}
    here = _entries(shelf, [f for f in files if f.file not in again], book.course.sheets.assignment)
    bundles = defaultdict[str, list[Entry]](list)
    for entry in _lacking(foreign, here):
        bundles[file_for(entry.bundle)].append(entry)
    new = [Kept(file=file) for file in bundles if not shelf.named(file)]
    shelf.listed = shelf.listed.model_copy(update={"taken_over": digest})
    shelf.store([*files, *new], {file: last_files.as_bytes(own) for file, own in bundles.items()})


def file_for(bundle: str) -> str:
    return names.legal(names.as_dropped(bundle).replace("/", " ").lstrip(".~") or "_") + EARLIER


def entries_of(shelf: Shelf, kept: Kept, reader: AnswerFiles) -> list[Entry]:
    return reader.read_kept(kept, partial(read_bytes, shelf.path(kept.file)))


def _mapped(kept: Kept, columns: Mapping[str, str]) -> Kept:
    is_own = kept.columns or kept.file == TYPED
    return kept if is_own else kept.model_copy(update={"columns": columns})


def _entries(shelf: Shelf, files: Sequence[Kept], assignment: Assignment) -> list[Entry]:
    reader = AnswerFiles(assignment, {}, shelf.space.results, lambda warning: None)
    for kept in files:
        entries_of(shelf, kept, reader)
    reader.read([])
    return reader.entries


def _lacking(foreign: Sequence[Entry], here: Sequence[Entry]) -> list[Entry]:
    """A run may have been of the desk's own files, by other names, and they may have changed."""
    same = {(entry.fingerprint, *_whose(entry)) for entry in here}
    own = {entry.origin for entry in here}
    return [
        entry
        for entry in foreign
        if (entry.fingerprint, *_whose(entry)) not in same
        and not (entry.bundle == ANSWERS and entry.origin in own)
        and entry.origin != TYPED
    ]


def _whose(entry: Entry) -> tuple[str, ...]:
    return entry.student, entry.email, entry.version, PurePosixPath(entry.path).name
