"""What a person confirms of a pile, between runs of `grade`. None of it needs OpenCV.

    confirming = gradebook.confirming()         # or Confirming.read(folder); one for each request
    boxes = confirming.waiting()
    confirming.confirm({box.key: box.reading for box in boxes if not box.must_be_typed})

An instance shows the class as it was when it was made. Each call that decides something makes one
write to the record of decisions, stores all or nothing, raises InputError for what cannot be, and
returns the new decisions, whose numbers `undo` takes. Points for a box are an ordinary decision
(`Gradebook.decide`), and end its waiting too, unless it is "carried".
"""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from grader.decisions.between_runs import KnownWork
from grader.decisions.decision import ASIDE, BLANK, OK, READING, Decision
from grader.decisions.instructions import Instruction
from grader.decisions.storage import read_decisions
from grader.marked_script import MarkedScript
from grader.paper.account import Account, account_of
from grader.paper.pile import store
from grader.paper.pile.model import Box, Page, PaperScript
from grader.paper.written import Why

SOURCE, SPOT_CHECK = "the confirming screen", "the spot check"
# The best reading of one of these is no more than a hint.
TYPED_IN = ("struck", "eastern", "writing", "whole_page", "no_box", "rescanned")


@dataclass(frozen=True)
class Answer:
    """One box of a script that counts."""

    student: str
    field: str
    page: Page
    box: Box | None  # None for a field with no box, such as a drawing: show the whole page.
    reading: str  # The best one. That of a tick is one of `box.options`.
    why: Why | None = None  # None for a box that does not wait.
    confirmed: str | None = None  # What a person said is written there. Empty for a blank.

    @property
    def key(self) -> str:
        """For a form. It names the scan, so a page left open cannot confirm another."""
        return f"{self.page.id}:{self.field}"

    @property
    def must_be_typed(self) -> bool:
        """Leave it out of "accept the rest": a person types it, or gives points."""
        return self.why in TYPED_IN or not (self.reading or self.why == "blank")


@dataclass(frozen=True)
class WrittenId:
    """A copy of a lettered version. It is marked once a person has confirmed whose it is."""

    script: PaperScript  # `script.identity` has the boxes to show, and `student` the best reading.

    @property
    def key(self) -> str:
        return self.script.pages[0].id


@dataclass(frozen=True)
class SpotCheck:
    sample: Sequence[Answer]  # With those of it that are checked already, which have `confirmed`.
    accepted: int  # How many boxes needed no person, checked or not.
    checked: Sequence[Answer]  # All so far, in any sample.

    @property
    def misread(self) -> list[Answer]:
        return [each for each in self.checked if each.confirmed != each.reading]


def paper_script(script: MarkedScript) -> PaperScript | None:
    """The scanned pages that this student's mark comes from."""
    return script.paper.script if script.paper else None


class Confirming:
    def __init__(
        self,
        work: KnownWork,
        decisions: Sequence[Decision],
        clock: Callable[[], datetime] = lambda: datetime.now(UTC),
    ) -> None:
        self._work, self._clock, self._roll = work, clock, work.roll(decisions)
        self.folder, self.pile = work.folder, self._roll.scanned.pile

    @staticmethod
    def read(folder: Path) -> "Confirming":
        return Confirming(KnownWork.read(folder), read_decisions(folder))

    def waiting(self) -> list[Answer]:
        """The boxes with ink, student by student. Ask again after confirming: some may clear."""
        return [each for each in self._unconfirmed if each.why != "blank"]

    def blanks(self) -> list[Answer]:
        """Confirm them like any others, with their empty readings."""
        return [each for each in self._unconfirmed if each.why == "blank"]

    def ids(self) -> list[WrittenId]:
        """These come first, since a script's boxes wait only once it is somebody's."""
        scanned = self._roll.scanned
        return [WrittenId(p.script) for p in (*scanned.unnamed, *scanned.papers) if not p.is_named]

    def answers_of(self, student: str) -> list[Answer]:
        """Every box of theirs, whether it waits, was accepted or was confirmed."""
        case = self._roll.case_of(student)
        scripts = self._work.mark(self._roll.assignment.exam, [case] if case else [])
        return [each for s in scripts for each in _answers(s, [mark.field for mark in s.marks])]

    def spot_check(self, size: int = 30) -> SpotCheck:
        """Accepted boxes, drawn by the exam's seed. A larger sample starts with the smaller."""
        readings, accepted, checked = self._roll.history.readings, list[Answer](), list[Answer]()
        for script in self._scripts:
            accepted += _answers(script, script.boxes.accepted)
            pages = script.paper.script.pages if script.paper else ()
            own = (each for page in pages for each in readings.get(page.id, {}).values())
            checked += _answers(script, [each.field for each in own if each.source == SPOT_CHECK])
        seed = self._roll.assignment.exam.seed
        drawn = sorted(
            [*accepted, *checked],
            key=lambda each: hashlib.sha256(f"{seed} {each.key}".encode()).digest(),
        )
        return SpotCheck(drawn[:size], len(drawn), checked)

    def account(self) -> Account:
        """Where every page went, and whose pages are missing."""
        return account_of(self._roll)

    @property
    def needs_run(self) -> bool:
        """Whether a page was placed by hand that only a run of `grade` can read in its place."""
        placements, stored = self._roll.history.placements, store.stored_page
        moved = (p for p in self.pile.pages if p.id in placements and p.number and not p.boxes)
        return any(
            not (page.layout or stored(self.folder, page.id, placements[page.id]))
            for page in moved
            if page.state == "placed"
        )

    def page(self, page_id: str) -> Page | None:
        return self._roll.scanned.pages.get(page_id)

    def picture(self, key: str) -> bytes | None:
        """As JPEG: of a page by its id, or of a box by `page id:name`, such as an Answer's key."""
        page_id, _, name = key.partition(":")
        if not ((page := self.page(page_id)) and page.picture):
            return None
        if box := next((box for box in page.boxes if box.name == name), None):
            return store.box_picture(self.folder, page, box)
        return store.page_picture(self.folder, page)

    def confirm(self, readings: Mapping[str, str], source: str = SOURCE) -> list[Decision]:
        """What is written in each box, by its Answer's key. An empty text says that it is blank."""
        parts = ((*key.partition(":"), text.strip()) for key, text in readings.items())
        return self._decide(
            Instruction("", f"{field}.{READING}", text or BLANK, file=source, page=page)
            for page, _, field, text in parts
        )

    def check(self, readings: Mapping[str, str]) -> list[Decision]:
        """As `confirm`, for boxes of the spot check. A corrected reading changes the mark."""
        return self.confirm(readings, SPOT_CHECK)

    def confirm_ids(self, ids: Mapping[str, str]) -> list[Decision]:
        """The student of each script, by its WrittenId's key. It also corrects a confirmed one."""
        return self._decide(_on_page(page, "total.id", text) for page, text in ids.items())

    def place(self, page_id: str, sheet: str, number: int, student: str = "") -> list[Decision]:
        """As page `number` of a sheet, or with 0 as a further page. See `needs_run`.

        `sheet` is a student's id or a variant code; or a version's letter, with the `student`.
        """
        return self._decide([_on_page(page_id, "total.page", f"{sheet} {number} {student}")])

    def set_aside(self, page_ids: Iterable[str]) -> list[Decision]:
        """They count for nobody, and leave review. Of two rival pages, the other then counts."""
        return self._decide(_on_page(page, "total.page", ASIDE) for page in page_ids)

    def accept_missing(self, students: Iterable[str]) -> list[Decision]:
        """Their missing pages were never handed in, so the answers on them are blank."""
        return self._decide(Instruction(s, "total.missing", OK, file=SOURCE) for s in students)

    def undo(self, numbers: Iterable[int]) -> list[Decision]:
        """Such as all that one call returned."""
        return self._work.undo_all(list(numbers), SOURCE, self._clock())

    def _decide(self, given: Iterable[Instruction]) -> list[Decision]:
        # Only the rows of a file get warnings.
        return self._work.decide_all(list(given), self._clock(), lambda warning: None)

    @cached_property
    def _scripts(self) -> list[MarkedScript]:
        cases = [c for c in self._roll.cases if any(k.entry.paper for k in c.sitter.claims)]
        return [s for s in self._work.mark(self._roll.assignment.exam, cases) if not s.is_withdrawn]

    @cached_property
    def _unconfirmed(self) -> list[Answer]:
        return [each for s in self._scripts for each in _answers(s, s.boxes.waiting)]


def _answers(script: MarkedScript, fields: Iterable[str]) -> Iterator[Answer]:
    if paper := script.paper:
        order = [mark.field for mark in script.marks]
        for name in fields:
            state = script.boxes.waiting.get(name), paper.confirmed.get(name)
            place = paper.place_of(name, order)
            yield Answer(script.student, name, *place, paper.best_reading(name), *state)


def _on_page(page_id: str, what: str, value: str) -> Instruction:
    return Instruction("", what, value.strip(), file=SOURCE, page=page_id)
