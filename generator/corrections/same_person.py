"""Ids that were corrected in the roster with no word said."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

from generator.assignment import Record
from generator.corrections.pairing import common_start
from generator.files.decoding import Warn
from generator.files.headings import name_key
from generator.roster import Student

Person = Student | Record
Detail = Callable[[Person], str]


def _name(person: Person) -> str:
    return name_key(person.name)


SURE: dict[str, Detail] = {
    "address": lambda person: (person.email or "").casefold(),
    "Canvas ID": lambda person: person.canvas_id or "",
}


def is_same_person(one: Person, other: Person) -> bool:
    """By the surest detail that both have."""
    for detail in (SURE["Canvas ID"], _name, SURE["address"]):
        if detail(one) and detail(other):
            return detail(one) == detail(other)
    return False


def recognised(
    students: Sequence[Student], records: Sequence[Record], warn: Warn
) -> dict[str, str]:
    """The new id of each student who left the roster and came back under another."""
    new_ids: dict[str, str] = {}
    listed, issued = {each.id for each in students}, {each.id for each in records}
    gone = {record.id: record for record in records if record.id not in listed}
    new = {student.id: student for student in students if student.id not in issued}

    def correct(pairs: Sequence[tuple[Record, Student]], why: str) -> None:
        for record, student in _undisputed(pairs):
            new_ids[gone.pop(record.id).id] = new.pop(student.id).id
            warn(f"{student.id} was taken for the corrected id of {record.id}: it has {why}.")

    for what, detail in SURE.items():
        # A whole class may be listed with the office's address.
        shared = _repeated(students, detail) | _repeated(records, detail)
        pairs = _alike(gone, new, detail)
        correct([pair for pair in pairs if detail(pair[0]) not in shared], f"the same {what}")
    near = [pair for pair in _alike(gone, new, _name) if _is_near(*pair)]
    correct(near, "the same name and nearly the same id")
    for student, record in {s: r for r, s in _alike(gone, new, _name)}.items():
        warn(_doubt(record.id, student.id))
    return new_ids


def _doubt(old: str, new: str) -> str:
    return (
        f"{new} has the name of {old}, who left the roster, and was given a new sheet. Only the "
        'column "former id" keeps the issued sheet when an id changes this much. If they are one '
        f"student, use `trendsheet decide DIR {new} sheet {old}` now."
    )


def _repeated(people: Sequence[Person], detail: Detail) -> set[str]:
    return {value for value, count in Counter(map(detail, people)).items() if count > 1}


def _alike(
    gone: dict[str, Record], new: dict[str, Student], detail: Detail
) -> list[tuple[Record, Student]]:
    holders = defaultdict[str, list[Record]](list)
    for record in filter(detail, gone.values()):
        holders[detail(record)].append(record)
    return [(record, student) for student in new.values() for record in holders[detail(student)]]


def _undisputed(pairs: Sequence[tuple[Record, Student]]) -> Iterator[tuple[Record, Student]]:
    counts = Counter(person.id for pair in pairs for person in pair)
    return (pair for pair in pairs if all(counts[person.id] == 1 for person in pair))


def _is_near(record: Record, student: Student) -> bool:
    """One character is wrong, missing or too many, or two have changed places."""
    if student.id in (record.former_ids or ()):
        return True
    old, new = record.id.casefold(), student.id.casefold()
    start = common_start(old, new)
    old, new = old[start:][::-1], new[start:][::-1]
    end = common_start(old, new)
    old, new = old[end:], new[end:]
    return max(len(old), len(new)) <= 1 or old == new[-1:] + new[1:-1] + new[:1]
