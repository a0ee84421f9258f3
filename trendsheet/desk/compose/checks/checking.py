"""The faults of an exam that is being written, and the nearest exam that has none.

The reader stops at the first fault. So what it names is taken out of a copy, until the rest can
be read and drawn. That rest is what the preview shows, and what the forms take their parts from.
"""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from generator.build import cautions
from generator.errors import InputError, placed
from generator.exam.marking import LISTS
from generator.exam.model import Exam
from question_bank.exercise import Exercise
from question_bank.pool import Pool
from question_bank.question import Question
from trendsheet.desk.compose.checks.drawing import Sample, drawn
from trendsheet.desk.compose.checks.places import Located, ids_of, located
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms.schema import is_question_at
from trendsheet.desk.compose.reading import Table, exam_within, named_files, tables_under
from trendsheet.desk.workspace import Workspace

MOST_TRIES = 120
# Their faults may only follow from a question's, or from its having been taken out.
ABOUT_QUESTIONS = (*LISTS, "mistakes", "working_space")


class Fault(NamedTuple):
    place: Place
    detail: str
    message: str


@dataclass
class Checked:
    raw: Table
    exam: Exam | None = None
    exercises: Sequence[Exercise] = ()
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def question(self, place: Place) -> Question | None:
        name = ids_of(self.raw)[int(place[1])]
        found = next((q for q in (self.exam.question if self.exam else ()) if q.id == name), None)
        if not isinstance(found, Pool) or (len(place) == 2 and at(self.raw, (*place, "pool"))):
            return found
        index = int(place[3]) if place[2:] else 0
        is_whole = len(found.pool) >= len(at(self.raw, (*place[:2], "pool")) or ())
        return found.pool[index] if is_whole else None

    def exercise(self, place: Place) -> Exercise | None:
        name = ids_of(self.raw)[int(place[1])]
        return next((each for each in self.exercises if each.question.id == name), None)


def checked(space: Workspace, raw: Table, sample: Sample) -> Checked:
    result, rest = Checked(raw), deepcopy(raw)
    for table, name in zip(tables_under(rest, "question"), ids_of(raw), strict=True):
        table["id"] = table.get("id", name)
    origins = {id(table): (place, table) for place, table in _tables(rest, ())}
    for _ in range(MOST_TRIES if raw.get("question") else 0):
        try:
            return _read(space, rest, sample, result)
        except InputError as error:
            place, detail = _place_of(error, rest, space)
            table, keys = _innermost(rest, place)
            fault = Fault((*origins[id(table)][0], *keys), detail, f"{error.cause}. {error.fix}")
            result.faults += [fault] if _is_new(fault, result) else []
            if not _take_out(rest, place):
                break
    return result


def section_of(place: Place) -> Place:
    """The question, the alternative or the table that a place lies in."""
    return next((place[:k] for k in (4, 2) if is_question_at(place[:k])), place[:1])


def _read(space: Workspace, rest: Table, sample: Sample, result: Checked) -> Checked:
    warnings: list[str] = []
    exam = exam_within(space, rest, warnings.append)
    with placed(space.exam_file):
        exam.marking.check_drop(exam.question)
    result.exercises = drawn(exam, space.exam_file, sample, warnings.append)
    result.exam, result.warnings = exam, [*warnings, *cautions(exam)]
    return result


def _tables(value: Any, place: Place) -> Iterator[tuple[Place, Table]]:
    if isinstance(value, dict):
        yield place, value
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _tables(each, (*place, key))


def _place_of(error: InputError, rest: Table, space: Workspace) -> Located:
    named = space.folder / error.file
    for table, key in named_files(rest):
        path = space.folder / table[key]
        is_within = key == "templates" and named.is_relative_to(path)
        if named == path != space.exam_file or is_within:
            place = next(place for place, each in _tables(rest, ()) if each is table)
            file = Path(error.file).name if named != path else ""
            return Located((*place, key), ", ".join(filter(None, (file, error.place))))
    return located(rest, error.place)


def _innermost(rest: Table, place: Place) -> tuple[Table, Place]:
    """The last table on the way to a place, and the keys that lead on from it."""
    depth = max(k for k in range(len(place) + 1) if isinstance(at(rest, place[:k]), dict))
    return at(rest, place[:depth]), place[depth:]


def _is_new(fault: Fault, result: Checked) -> bool:
    """Taking a key out can cause a fault that the file does not have."""
    earlier = [each.place for each in result.faults]
    if not fault.place or fault.place[:2] in (place[:2] for place in earlier):
        return not earlier
    table = at(result.raw, fault.place[:2])
    is_dependent = isinstance(table, dict) and not {"series", "models", "pool"}.isdisjoint(table)
    is_dependent |= any(key in ABOUT_QUESTIONS for key in fault.place[:2])
    return not (is_dependent and any(place[:1] == ("question",) for place in earlier))


def _take_out(rest: Table, place: Place) -> bool:
    """The key at fault. Failing that, the last one of its question, and then the question."""
    if not place or (place[0] != "question" and at(rest, place[:1]) is None):
        return False
    holder = at(rest, place[:-1])
    if is_question_at(place):
        spare = [key for key in at(rest, place) or () if key not in ("id", "kind", "pool")]
        if spare:
            return _take_out(rest, (*place, spare[-1]))
    if at(rest, place) is None or (place[-1] in ("id", "kind") and is_question_at(place[:-1])):
        return _take_out(rest, place[:-1])
    del holder[place[-1]]
    is_emptied = holder == [] and place[-2] != "question"
    return _take_out(rest, place[:-1]) if is_emptied else bool(rest.get("question"))
