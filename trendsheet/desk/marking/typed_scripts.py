"""Paper scripts that were typed at the desk, as an ordinary table among the answer files."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from generator.assignment import Assignment
from generator.errors import InputError
from generator.files.tables import read_rows
from generator.files.writing import csv_bytes, inert
from grader.homework.gradebook import Gradebook
from grader.homework.watched import stamp_of
from grader.scripts import last_files
from grader.scripts.answer_files import AnswerFiles
from grader.scripts.identities import Identities, as_number
from grader.scripts.kept_files import Kept
from trendsheet.desk.marking.earlier import entries_of
from trendsheet.desk.marking.shelf import TYPED, Shelf

WHO = ["student", "version"]
# The state of the files in which each gradebook was last shown the typed scripts.
_shown: WeakKeyDictionary[Gradebook, object] = WeakKeyDictionary()


@dataclass
class TypedScript:
    student: str
    version: str  # The variant code of the student's sheet, or the letter of a version.
    answers: dict[str, str] = field(default_factory=dict)


class TypedScripts:
    """A row to a script. Rows never move, so that a corrected one stays the same attempt."""

    def __init__(self, shelf: Shelf, assignment: Assignment, find: Identities) -> None:
        self.shelf, self.is_lettered, self.find = shelf, assignment.versions, find
        self.scripts = self._read() if shelf.named(TYPED) else []

    def of(self, student: str, version: str) -> TypedScript | None:
        """With a roster the sheet tells whose it is, since an id may be corrected."""
        if self.is_lettered:
            own = (each for each in self.scripts if as_number(each.student) == as_number(student))
            return next(own, None)
        return next((each for each in self.scripts if each.version == version), None)

    def write(self, student: str, version: str, answers: dict[str, str]) -> TypedScript:
        """Only these boxes change, so that two tabs do not undo each other's work."""
        if (script := self.of(student, version)) is None:
            self.scripts.append(script := TypedScript(student, version))
        merged = {**script.answers, **answers}.items()
        script.answers = {name: text.strip() for name, text in merged if text.strip()}
        script.version = version
        self._store()
        return script

    def _read(self) -> list[TypedScript]:
        path = self.shelf.path(TYPED)
        rows = read_rows(path, lambda warning: None)
        if not rows or list(rows[0].cells[:2]) != WHO:
            fix = "Restore it from a backup, or move it away."
            raise InputError(path, "", "the file is damaged", fix)
        header, scripts = rows[0], []
        for row in rows[1:]:
            student, version, *texts = (_as_typed(row.cell(k)) for k in range(header.width))
            answers = {n: text for n, text in zip(header.cells[2:], texts, strict=False) if text}
            scripts.append(TypedScript(student, version, answers))
        return scripts

    def _store(self) -> None:
        kept = self.shelf.named(TYPED) or Kept(file=TYPED)
        if not (names := list({name: None for each in self.scripts for name in each.answers})):
            self.shelf.take_out([kept])
            return
        rows = (
            [self._id_of(each), each.version, *(each.answers.get(name, "") for name in names)]
            for each in self.scripts
        )
        self.shelf.put([(kept, csv_bytes([*WHO, *names], rows))])

    def _id_of(self, script: TypedScript) -> str:
        owners = () if self.is_lettered else self.find.code(script.version)
        return owners[0].id if owners else script.student


def show_typed_scripts(shelf: Shelf, book: Gradebook) -> None:
    """To the gradebook, ahead of the next run: a decision must rest on what has been typed."""
    note = book.course.folder / last_files.FILE_NAME
    if _shown.get(book) == (stamp_of(shelf.path(TYPED)), stamp_of(note)):
        return
    known, typed = book.files(), []
    if kept := shelf.named(TYPED):
        reader = AnswerFiles(book.course.sheets.assignment, {}, shelf.space.results, lambda _: None)
        typed = entries_of(shelf, kept, reader)
    if typed != [each for each in known if each.origin == TYPED]:
        places = {each.file: place for place, each in enumerate(shelf.files)}
        entries = [*(each for each in known if each.origin != TYPED), *typed]
        entries.sort(key=lambda each: places.get(each.bundle, -1))
        last_files.note_files(book.course.folder, entries)
    _shown[book] = stamp_of(shelf.path(TYPED)), stamp_of(note)


def _as_typed(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    return cell[1:] if cell.startswith("'") and inert(cell[1:]) == cell else cell
