"""Whose entry is whose."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

from generator.assignment import Assignment, Record
from generator.errors import quoted
from generator.roster import ROUNDED_ID
from grader.review import TOTAL, ReviewItem
from grader.scripts.drawn_sheets import drawn_sheet
from grader.scripts.entries import Entry
from grader.scripts.file_names import students_in_path
from grader.scripts.identities import Identities, as_number, spelling


@dataclass(frozen=True)
class Claim:
    """An entry with the sheet that it answers."""

    entry: Entry
    student: str
    record: Record
    by: str = ""  # The text that found the student, unless it was the id as the roster has it.
    is_sheet_known: bool = False  # By its code or by a decision, and not only by the student.
    is_chosen: bool = False  # By the instructor, as the attempt that counts.
    is_retaken: bool = False  # It was followed by a retake, or by an attempt that was granted.


@dataclass(frozen=True)
class Sitter:
    """A student, the sheet that they were given, and all that they handed in."""

    id: str
    name: str
    record: Record
    claims: list[Claim] = field(default_factory=list)


class Unmatched(Exception):
    def __init__(self, reason: str, students: Sequence[str] = ()) -> None:
        """`students` are those on the roster whose work it may be."""
        super().__init__(reason, students)
        self.reason, self.students = reason, students


@dataclass(frozen=True)
class Matches:
    sitters: list[Sitter]
    unmatched: list[tuple[Entry, Unmatched]]

    def review(self) -> Iterator[ReviewItem]:
        for entry, why in self.unmatched:
            about = entry.answers, f"Not marked: {why.reason} {entry.doubt}".strip(), entry.source
            for student in why.students:
                yield ReviewItem("doubt", student, TOTAL, *about)
            if not why.students:
                yield ReviewItem("unknown", entry.student or entry.email, "", *about)


def match(assignment: Assignment, entries: Sequence[Entry], find: Identities) -> Matches:
    entries = [entry for entry in entries if entry.cells or entry.doubt or entry.is_submitted]
    lettered = assignment.versions and any(entry.version or entry.drawn for entry in entries)
    matcher = _Matcher(assignment, entries, find)
    listed = () if lettered else assignment.students
    sitters = {record.id: Sitter(record.id, record.name, record) for record in listed}
    unmatched = []
    for entry in entries:
        try:
            claim = matcher.claim(entry, lettered)
        except Unmatched as why:
            unmatched.append((entry, why))
            continue
        key = as_number(claim.student) if lettered else claim.student
        sitters.setdefault(key, Sitter(claim.student, entry.name, claim.record)).claims.append(
            claim
        )
    return Matches(list(sitters.values()), unmatched)


class _Matcher:
    def __init__(self, assignment: Assignment, entries: Sequence[Entry], find: Identities) -> None:
        self.find, self.has_versions = find, assignment.versions
        self.ids_in = defaultdict[str, set[str]](set)
        for entry in entries:
            self.ids_in[entry.origin].add(spelling(entry.student))

    def claim(self, entry: Entry, lettered: bool) -> Claim:
        if entry.drawn:
            return self._of_quiz(entry)
        return self.by_version(entry) if lettered else self.on_roster(entry)

    def _of_quiz(self, entry: Entry) -> Claim:
        """An LMS knows its own students, and gives them any variant whatever the roster says."""
        drawn = {question: self.find.sheet(code)[0] for question, code in entry.drawn}
        if not self.has_versions and any(records for text, records in self._clues(entry) if text):
            claim = self.on_roster(entry)
            return replace(claim, record=drawn_sheet(claim.record, drawn))
        details = dict.fromkeys(("canvas_id", "section", "former_ids", "earlier_sheets"), None) | {
            "name": entry.name,
            "email": entry.email or None,
        }
        own = next(iter(drawn.values())).model_copy(update=details)
        if not self.has_versions:
            doubt = f"Marked, although {self._why_unknown(entry)} {entry.doubt}"
            entry = replace(entry, doubt=doubt.strip())
        return Claim(entry, _named_student(entry), drawn_sheet(own, drawn))

    def by_version(self, entry: Entry) -> Claim:
        student = _named_student(entry)
        letter = re.sub(r"^\w{4,}\s+", "", entry.version)  # "Version B"
        if not (records := self.find.code(letter)):
            named = f"there is no version {quoted(entry.version)}."
            raise Unmatched(named if entry.version else "it names no version.")
        return Claim(entry, student, records[0])

    def on_roster(self, entry: Entry) -> Claim:
        clues = {text: records for text, records in self._clues(entry) if text and records}
        if not clues:
            raise Unmatched(self._why_unknown(entry))
        named = {record.id: record for records in clues.values() for record in records}
        agreed = [r for r in named.values() if all(r in records for records in clues.values())]
        if len(agreed) != 1:
            says = (f"{quoted(t)} fits {' and '.join(r.id for r in rs)}" for t, rs in clues.items())
            reason = f"it is unclear whose it is ({'; '.join(says)}). Correct it in the file."
            raise Unmatched(reason, list(named))
        (record,) = agreed
        doubt = " ".join(
            filter(None, [entry.doubt, self._doubt(entry, record, entry.student in clues)])
        )
        by = "" if entry.student == record.id else next(iter(clues))
        sheets = self.find.sheet(entry.version or entry.student) if record.earlier_sheets else []
        sheet = next(iter(sheets), record)
        return Claim(replace(entry, doubt=doubt), record.id, sheet, by, bool(sheets))

    def _clues(self, entry: Entry) -> Iterator[tuple[str, list[Record]]]:
        find, given = self.find, entry.student
        yield given, self._by_id(entry) or find.by_email(given) or find.code(given)
        if entry.email != given:
            yield entry.email, find.by_email(entry.email)
        if entry.version != given:
            yield entry.version, find.code(entry.version)
        if entry.canvas_id != given:
            yield entry.canvas_id, find.canvas(entry.canvas_id)
        if entry.path and not (given or entry.email or entry.version):
            yield entry.path, students_in_path(entry.path, self.find)

    def _by_id(self, entry: Entry) -> list[Record]:
        """417 may be what a spreadsheet left of 00417, unless the file has 00417 as well."""
        records, given = self.find.by_id(entry.student), spelling(entry.student)
        if not entry.origin or given != as_number(given):
            return records
        others = (record for record in self.find.numbered(given) if record not in records)
        return records + [r for r in others if spelling(r.id) not in self.ids_in[entry.origin]]

    def _doubt(self, entry: Entry, record: Record, id_is_known: bool) -> str:
        marked = f"Marked as the work of {record.id}, but"
        if entry.student and not id_is_known:
            return f"{marked} its id {quoted(entry.student)} is not on the roster."
        if entry.version and not self.find.code(entry.version):
            return f"{marked} no sheet has its variant code {quoted(entry.version)}."
        is_by_id_alone = entry.origin and not (entry.version or entry.email or entry.canvas_id)
        for other in self.find.former(entry.student) if is_by_id_alone else ():
            if other.id != record.id:
                return f"{marked} {other.id} had that id before it was corrected."
        for what, others in (
            ("name", self.find.name(entry.name)),
            ("file's name", students_in_path(entry.path, self.find)),
        ):
            if others and record not in others:
                return f"{marked} its {what} is that of {others[0].id}."
        return ""

    def _why_unknown(self, entry: Entry) -> str:
        if self.has_versions:
            return "it names no version. Give each student's letter in a column called version."
        given = entry.student or entry.email or entry.version or entry.canvas_id
        reason = f"{quoted(given)} is not on the roster." if given else "it names no student."
        if ROUNDED_ID.fullmatch(given):
            return f"{reason} A spreadsheet has rounded the id; type it again as text."
        if "@" in given and not self.find.email:
            return f"{reason} Give the roster a column email, and build again."
        namesakes = [record.id for record in self.find.name(entry.name)]
        return f"{reason} The name is that of {' and '.join(namesakes)}." if namesakes else reason


def _named_student(entry: Entry) -> str:
    """Without a roster, a student is whoever the entry says."""
    student = entry.student.removeprefix("'") or entry.email or entry.name
    student = student or entry.path.removesuffix(PurePosixPath(entry.path).suffix)
    if not student:
        raise Unmatched("it names no student.")
    return student
