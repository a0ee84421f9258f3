"""The changes to a printed exam that `build` would refuse, each at its field."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel

from generator.assignment import FILE_NAME, Assignment, read_assignment
from generator.corrections import own_steps
from generator.corrections.changes import Correction
from generator.exam.model import Exam
from generator.workers import Workers
from question_bank.options import OptionError
from question_bank.series import SHARED_KEYS
from trendsheet.desk.compose.checks.checking import section_of
from trendsheet.desk.compose.checks.places import located
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.reading import Table
from trendsheet.desk.workspace import Workspace

# `build` works new formulas on every issued sheet. Between two keystrokes there is time for a few.
SHEETS_TRIED, MOST_REFUSALS = 3, 60
QUESTIONS: Place = ("question",)
# The keys of the exam from which a question may have one of its own.
CAUSES = {"friendly": ["friendly"], "calendar": ["calendar", "language"]}


class Refusal(NamedTuple):
    place: Place  # QUESTIONS, if their number, order or kinds have changed.
    cause: str


def printed(space: Workspace) -> Assignment | None:
    """With its first few sheets."""
    if not space.is_built:
        return None
    state = space.inside(space.built, FILE_NAME).stat()
    return _first_sheets(space.built, state.st_mtime_ns, state.st_size)


def refusals(earlier: Assignment, exam: Exam, raw: Table) -> list[Refusal]:
    found: dict[Place, str] = {}
    for place, cause in _refused(earlier, exam, raw):
        if shown := _cause_of(place, earlier.exam, exam, raw):
            found.setdefault(shown, cause)
    # Another option often brings other parts with it, and they return when it does.
    sections = [section_of(place) for place in found if place[-1] != "ask"]
    follow = [p for p in found if p[-1] == "ask" and at(raw, p) is None and p[:-1] in sections]
    return [Refusal(place, cause) for place, cause in found.items() if place not in follow]


def part_at(exam: Exam, place: Place) -> Any:
    value: Any = exam
    for key in place:
        value = value[key] if isinstance(key, int) else getattr(value, key, None)
        # A question on the series of a pool has become a pool itself.
        if hasattr(value, "pool") and place[2:3] not in ((), ("pool",)):
            value = value.pool[0]
    return value


@lru_cache(maxsize=4)
def _first_sheets(folder: Path, changed: int, size: int) -> Assignment:
    whole = read_assignment(folder)
    return whole.model_copy(update={"students": whole.students[:SHEETS_TRIED]})


def _refused(earlier: Assignment, exam: Exam, raw: Table) -> Iterator[tuple[Place, str]]:
    """`build` stops at the first, so each is taken back in a copy to find the next."""
    for _ in range(MOST_REFUSALS):
        try:
            students = tuple(map(Correction(earlier.exam, exam).applied_to, earlier.students))
            mended = earlier.model_copy(update={"exam": exam, "students": students})
            return own_steps.check_sheets(earlier, mended, Workers())
        except OptionError as error:
            place = _key_of(error.key, raw)
            yield place, error.cause
            if place == QUESTIONS or place == ("marking", "scheme"):
                return None
            exam = _with_old(exam, earlier.exam, place)
    return None


def _key_of(named: str, raw: Table) -> Place:
    """The key of the exam, of a table or of a question. It may be one that only its pool sets."""
    place, detail = located(raw, named)
    if place[:1] != QUESTIONS:
        return place or QUESTIONS
    section = section_of(place)
    key = (*place[len(section) :], detail.partition(" ")[0])[0]
    return QUESTIONS if key in ("", "id", "kind", "pool") else (*section, key)


def _with_old(new: Any, old: Any, place: Place) -> Any:
    if not place:
        return old
    key, rest = place[0], place[1:]
    if isinstance(key, int):
        return (*new[:key], _with_old(new[key], old[key], rest), *new[key + 1 :])
    assert isinstance(new, BaseModel)
    if hasattr(new, "pool") and key != "pool":
        pool = tuple(_with_old(*pair, place) for pair in zip(new.pool, old.pool, strict=True))
        return new.model_copy(update={"pool": pool})
    inner = _with_old(getattr(new, key, None), getattr(old, key, None), rest)
    return new.model_copy(update={key: inner})


def _cause_of(place: Place, old: Exam, new: Exam, raw: Table) -> Place | None:
    """The key that was edited, where this one only follows from it."""
    key, is_of_question = str(place[-1]), place[0] == "question"
    if at(raw, place) is not None:
        return place
    for cause in CAUSES.get(key, ["textbook", *([] if is_of_question else ["language"])]):
        if getattr(old, cause) != getattr(new, cause):
            return (cause,)
    is_shared = is_of_question and key in SHARED_KEYS and part_at(new, (*place[:-1], "series"))
    return None if is_shared and part_at(old, (*place[:-1], "series")) else place
