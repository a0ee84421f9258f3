"""Whatever `grade` is pointed at, as entries that nobody has matched or read yet."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from generator.assignment import Assignment
from generator.errors import InputError, quoted
from generator.exam.marking import is_within
from generator.files.decoding import Warn, decoded
from generator.files.tables import OLD_OFFICE, ZIP, Table, tables_in
from grader.paper.extra import can_scan
from grader.paper.pile.intake import SUFFIXES
from grader.review import ReviewItem
from grader.scripts import kept_files, last_files
from grader.scripts.entries import Entry
from grader.scripts.formats.bundles import (
    Member,
    in_archive,
    in_folder,
    is_archive,
    printable,
    read_file,
)
from grader.scripts.formats.cloze_responses import ClozeQuestions
from grader.scripts.formats.layout import ROLES, Columns
from grader.scripts.formats.moodle_attempts import MoodleAttempts
from grader.scripts.formats.moodle_reports import MoodleReport, is_moodle_report
from grader.scripts.formats.names import FieldNames
from grader.scripts.formats.scan_files import ScanFiles
from grader.scripts.formats.table_files import AnswerTable
from grader.scripts.formats.text_files import read_script
from grader.scripts.formats.uploads import Uploaders
from grader.scripts.formats.web_pages import is_page, read_page
from grader.scripts.kept_files import Kept, KeptFiles
from question_bank.pool import names_in

__all__ = ["AnswerFiles", "Entry"]

HEADER = "the column student, then a column per field"
KINDS = "Answers are read from CSV, TSV, xlsx, PDF forms, text files, online text and scans."
KEPT_DEPTH = 2  # A zip that is kept may hold zips, like one that is named.
UNREAD_KINDS = (
    *(".doc", ".docx", ".odt", ".ods", ".rtf", ".pages", ".numbers"),
    *(".zip", ".rar", ".7z", ".gz"),
)


class AnswerFiles:
    def __init__(
        self,
        assignment: Assignment,
        mapping: Mapping[str, str],
        results: Path,
        warn: Warn,
        folder: Path | None = None,
    ) -> None:
        """Scans are taken into the pile of the assignment's `folder`, if that is given."""
        self._scans = ScanFiles(folder, warn)
        self.exam, self.results, self.warn = assignment.exam, results, warn
        self._versions = assignment.versions
        self.codes = {record.variant for record in assignment.students}
        self.names = FieldNames(assignment)
        self._wanted = _counted_parts(assignment)
        self.columns, self._mapping = Columns(self.names, mapping), mapping
        self.entries: list[Entry] = []
        self.review: list[ReviewItem] = []
        self._tables: list[AnswerTable] = []
        self._exported = ClozeQuestions(assignment)
        self._uploaders = Uploaders(assignment)

    def read(self, paths: Sequence[Path]) -> None:
        """A table that is named must be readable. One student's file never stops the others."""
        paths = list({path.resolve(): path for path in paths}.values())
        names = [path.name for path in paths]
        for path in paths:
            label = printable(path.name if names.count(path.name) == 1 else path.as_posix())
            start = len(self.entries)
            if (path / kept_files.FILE_NAME).is_file():
                self._kept_folder(path)
                continue
            if path.is_dir():
                self._bundle(in_folder(path, self.results), path, depth=1)
            elif is_archive(path.name):
                self._bundle(in_archive(path, str(path)), path, depth=1)
            elif path.is_file() and len(paths) > 1 and not is_table(path.name):
                self._member(Member(label, partial(read_file, path)), depth=0)
            else:
                self._file(read_file(path), str(path), label)
            self.entries[start:] = [replace(each, bundle=label) for each in self.entries[start:]]
        self.entries = self._uploaders.attributed(self.entries)
        self._report_columns()

    def read_kept(self, kept: Kept, read: Callable[[], bytes]) -> list[Entry]:
        """One file of a folder that has a list. It is read as if it had been named."""
        start, usual = len(self.entries), self.columns
        if kept.columns:
            self.columns = Columns(self.names, {**self._known(kept.columns), **self._mapping})
        self._member(Member(kept.file, read), KEPT_DEPTH)
        usual.unseen &= self.columns.unseen
        self.columns = usual
        self.entries[start:] = [
            replace(e, path=kept.path_of(e.path, self._versions), bundle=kept.file, is_kept=True)
            for e in self.entries[start:]
        ]
        return self.entries[start:]

    def _kept_folder(self, folder: Path) -> None:
        members = {each.name: each for each in in_folder(folder, self.results)}
        for kept in KeptFiles.read(folder).among(members):
            self.read_kept(kept, members[kept.file].read)

    def _known(self, columns: Mapping[str, str]) -> dict[str, str]:
        """A column whose field has left the exam is listed again as one that names no field."""
        return {h: to for h, to in columns.items() if to in ROLES or self.names.exactly(to)}

    def _bundle(self, members: Iterable[Member], name: str | Path, depth: int) -> None:
        count = 0
        for member in members:
            self._member(member, depth)
            count += 1
        if not count:
            raise InputError(name, "", "it holds no files", "Check that it is the right one.")

    def _member(self, member: Member, depth: int) -> None:
        """`depth` is how many zips may still be opened, one inside another."""
        label = member.name
        try:
            if is_archive(label) and depth:
                inner = (
                    Member(f"{label}/{m.name}", m.read) for m in in_archive(member.read(), label)
                )
                self._bundle(inner, label, depth - 1)
            elif label.endswith(kept_files.EARLIER) and depth == KEPT_DEPTH:
                self.entries += last_files.entries_in(member.read(), label)
            else:
                self._file(member.read(), label, label)
        except InputError as error:
            # As an entry, it reaches its student if the file's name tells who that is.
            place = f"{error.place}: " if error.place else ""
            doubt = f"The file was not read: {place}{error.cause}. {error.fix}"
            self.entries.append(Entry(label, "", "", (), path=label, origin=label, doubt=doubt))

    def _file(self, content: bytes, file: str, label: str) -> None:
        suffix = PurePosixPath(label).suffix.casefold()
        if suffix == ".pdf" or content.startswith(b"%PDF-"):
            self.entries.append(self._pdf(content, label))
        elif suffix in SUFFIXES:
            self.entries.append(self._scans.entry(content, label))
        elif suffix in UNREAD_KINDS:
            raise InputError(file, "", f"it is a {suffix} file", KINDS)
        elif is_page(content, label):
            html = decoded(content, file, self.warn)
            self.entries.append(read_page(html, file, label, self.names))
        elif entry := self._script(content, file, label):
            self.entries.append(entry)
        else:
            self._table_file(content, file, label)

    def _pdf(self, content: bytes, label: str) -> Entry:
        from grader.scripts.formats.pdf_forms import NO_FORM, OVERWRITTEN, read_form

        try:
            form = read_form(content, label, self.names, self.codes)
        except InputError:
            if not (self.exam.scannable and can_scan()):
                raise
            return self._scans.entry(content, label)  # Its reader mends more than the forms' does.
        # Some scanners add a field for their signature, and a tablet's pen writes over the form.
        is_other = not (form.student or form.version) or OVERWRITTEN in form.doubt
        is_scan = NO_FORM in form.doubt or (self.exam.scannable and is_other and not form.cells)
        return self._scans.instead_of(form, content) if is_scan else form

    def _script(self, content: bytes, file: str, label: str) -> Entry | None:
        if content.startswith((ZIP, OLD_OFFICE)) or is_table(label):
            return None
        warnings: list[str] = []
        entry = read_script(decoded(content, file, warnings.append), label, self.names)
        for warning in warnings if entry else ():
            self.warn(warning)
        return entry

    def _table_file(self, content: bytes, file: str, label: str) -> None:
        found = tables_in(content, file, lambda c: self.columns.layout(c).score, HEADER, self.warn)
        tables = [self._answer_table(table, label) for table in found]
        answered = [table for table in tables if table.layout.score > 1] or tables
        for table in tables:
            if table not in answered:
                self.warn(f"{table.origin}: no column names a field, so it was not read.")
                continue
            table.check()
            self.entries += table.entries(self.warn)
            self._tables.append(table)

    def _answer_table(self, table: Table, label: str) -> AnswerTable:
        if is_moodle_report(table, self.columns):
            return MoodleReport(table, label, self.columns, self._exported)
        is_moodle = self.columns.layout(table.header.cells).is_moodle
        kind = MoodleAttempts if is_moodle else AnswerTable
        return kind(table, label, self.columns, self.exam.hand_in)

    def _report_columns(self) -> None:
        given = {name for entry in self.entries for name, _ in entry.cells}
        given |= {name for table in self._tables for name in table.layout.fields.values()}
        missing = [part for part in self._wanted if not any(is_within(n, part) for n in given)]
        if missing and self._tables:
            self.warn(f"No answer file has a column for {', '.join(missing)}.")
        for table in self._tables:
            self.review += table.unused(not missing, self.warn)
        if self.columns.unseen:
            cause = f"no single heading has the words {quoted(min(self.columns.unseen))}"
            raise InputError("--map", "", cause, "Copy the heading from the answer file.")
        untimed = sum(bool(entry.cells) and entry.time is None for entry in self.entries)
        if untimed and self.exam.hand_in.deadline:
            self.warn(f"{untimed} of the scripts have no time of handing in, and count as on time.")


def _counted_parts(assignment: Assignment) -> list[str]:
    """Those that count for anybody."""
    exam, sheets = assignment.exam, (s for record in assignment.students for s in record.sheets)
    dealt = {name for sheet in sheets for name in names_in(sheet.issued)}
    parts = {
        f"{question.id}.{part}": None
        for name, question in exam.alternatives.items()
        for part in question.asked
        if name in dealt and not exam.marking.for_sheet([name]).drops(f"{question.id}.{part}")
    }
    return list(parts)


def is_table(name: str) -> bool:
    return name.casefold().endswith((".csv", ".tsv", ".xlsx", ".xls", ".ods"))
