"""Ids that the roster's column `former id` corrects."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from generator.assignment import Record
from generator.corrections.same_person import is_same_person
from generator.errors import InputError
from generator.files.decoding import Warn
from generator.roster import Student

COLUMN = 'the column "former id"'


class FormerIds:
    def __init__(self, students: Sequence[Student], records: Sequence[Record], out: Path) -> None:
        self.rows, self.out = {student.id: student for student in students}, out
        self.records = {record.id: record for record in records}
        gone = [record for record in records if record.id not in self.rows]
        # A cell may hold an id from before an earlier correction, or have lost its zeros.
        self.spellings = {_loosely(id): r for r in gone for id in (*(r.former_ids or ()), r.id)}

    def corrections(self, warn: Warn) -> dict[str, str]:
        """The new id of each issued one that changes."""
        new_ids: dict[str, str] = {}
        for student in self.rows.values():
            source = self._source(student)
            if source and new_ids.setdefault(source.id, student.id) != student.id:
                cause = f"it is the former id of both {new_ids[source.id]} and {student.id}"
                raise InputError(self.out, f"student {source.id}", cause, "Keep it in one row.")
        # Leaving one out may take away the room for another.
        while blocked := [old for old in new_ids if self._is_blocked(old, new_ids)]:
            for old in blocked:
                self._object(self.records[old], self.rows[new_ids.pop(old)], warn)
        return new_ids

    def _source(self, student: Student) -> Record | None:
        former = student.former_id
        if not former or former == student.id:
            return None
        source = self.records.get(former) or self.spellings.get(_loosely(former))
        own = self.records.get(student.id)
        if not (source and own) or former not in (*(own.former_ids or ()), own.seen_former_id):
            return source
        # It was done before. Only the names tell a repeat from undoing an exchange.
        is_undone = is_same_person(student, source) and not is_same_person(student, own)
        return source if is_undone else None

    def _is_blocked(self, old: str, new_ids: Mapping[str, str]) -> bool:
        has_sheet = new_ids[old] in self.records and new_ids[old] not in new_ids
        return has_sheet or (old not in new_ids.values() and self._stays(self.records[old]))

    def _stays(self, record: Record) -> bool:
        return record.id in self.rows and is_same_person(self.rows[record.id], record)

    def _object(self, source: Record, student: Student, warn: Warn) -> None:
        old, new = source.id, student.id
        if self._stays(source) and not is_same_person(student, source):
            warn(f"The former id of {new} was not used: {old} is another student on the roster.")
            return
        if new in self.records:
            cause = f"both it and its former id {old} have sheets"
            fix = (
                f"Empty that cell of {COLUMN}. If the student wrote on the sheet of {old}, run "
                f"`trendsheet decide {self.out} {new} sheet {old}`. Then run "
                f"`trendsheet decide {self.out} {old} status withdrawn`."
            )
            if old in self.rows:
                fix += f" If the two ids were exchanged, give {old} the former id {new} instead."
        else:
            cause = f"the roster also lists this student under the former id {old}"
            fix = f"Remove the row of {old}."
        raise InputError(self.out, f"student {new}", cause, fix)


def renamed(record: Record, new_ids: Mapping[str, str]) -> Record:
    if record.id not in new_ids:
        return record
    new = new_ids[record.id]
    former = tuple(id for id in (*(record.former_ids or ()), record.id) if id != new)
    return record.model_copy(update={"id": new, "former_ids": former})


def _loosely(id: str) -> str:
    return id.casefold().lstrip("0") or id
