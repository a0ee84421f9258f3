"""A student's own scanned pages, with each verdict on its box and the notes in the margin."""

import base64
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from question_bank.core.rounding import half_up
from templates.documents import Masthead, Script
from templates.environment import rendered
from templates.results.feedback import Marked, MarkedAnswer, MarkedQuestion, Total, about
from templates.text.words import Words

PAPER = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4)}
# In millimetres: the page's own margin, the heading above a scan, the column of notes, a badge.
EDGE, HEAD, NOTES, GAP, BADGE = 8, 24, 44, 3, 11
# A note is not laid out before it is placed, so its height is reckoned generously.
LETTERS_ACROSS, LINE_HEIGHT = 27, 4.1
LONGEST_READING = 60
Place = tuple[int, int, int, int]


@dataclass(frozen=True)
class Scan:
    picture: bytes  # JPEG.
    size: tuple[int, int]
    places: Mapping[str, Place]  # Left, top, right and bottom in its pixels, by full field name.


@dataclass(frozen=True)
class Badge:
    across: float  # From the side of the scan at which lines start.
    down: float
    is_inside: bool  # Its box has neighbours on both sides.
    sign: str
    points: Markup
    note: int | None


@dataclass
class Note:
    number: int
    answer: MarkedAnswer
    down: float = 0


@dataclass
class PageView:
    address: str
    width: float
    height: float
    badges: list[Badge] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


class _Pages:
    def __init__(self, masthead: Masthead, words: Words) -> None:
        self.words, self.is_rtl = words, masthead.style.direction == "rtl"
        width, height = PAPER[masthead.style.paper]
        self.room = width - 2 * EDGE - NOTES - GAP, height - 2 * EDGE - HEAD
        self.overflow: list[Note] = []  # Those for which their page has no room.
        self._count = 0

    def view(self, scan: Scan, answers: Mapping[str, tuple[Marked, MarkedAnswer]]) -> PageView:
        scale = min(room / size for room, size in zip(self.room, scan.size, strict=True))
        address = f"data:image/jpeg;base64,{base64.b64encode(scan.picture).decode()}"
        view = PageView(address, scan.size[0] * scale, scan.size[1] * scale)
        places = {name: self._in_mm(at, scan, scale) for name, at in scan.places.items()}
        # In the order of the work: a note on a run of cells is given with its first.
        for name in (each for each in answers if each in places):
            top, (mark, answer) = places[name][1], answers[name]
            number = None
            if answer.note or mark.verdict != "correct":
                number = self._count = self._count + 1
                view.notes.append(Note(number, answer, top))
            points = self.words.number(half_up(mark.points, 2))
            spot = _spot(places[name], places.values())
            view.badges.append(Badge(*spot, _sign(mark), points, number))
        self._stack(view)
        return view

    def _in_mm(self, place: Place, scan: Scan, scale: float) -> tuple[float, ...]:
        """Mirrored where lines start at the right."""
        left, top, right, bottom = place
        if self.is_rtl:
            left, right = scan.size[0] - right, scan.size[0] - left
        return tuple(each * scale for each in (left, top, right, bottom))

    def _stack(self, view: PageView) -> None:
        """Each beside its box, as nearly as the others allow."""
        while sum(map(_height, view.notes)) > self.room[1]:
            self.overflow.append(view.notes.pop())
        view.notes.sort(key=lambda note: note.down)
        free = 0.0
        for note in view.notes:
            note.down = max(note.down, free)
            free = note.down + _height(note)
        free = self.room[1]
        for note in reversed(view.notes):
            free = note.down = min(note.down, free - _height(note))


def returned_pages(
    masthead: Masthead,
    script: Script,
    marks: Mapping[str, Marked],
    total: Total,
    scans: Sequence[Scan],
) -> str:
    """The body of a document. Answers that have no box on these pages are listed after them."""
    words = Words(masthead.style)
    values = about(script, marks, total, words)
    listed = list(_answers(script, values["questions"]))
    answers = {name: (marks[name], answer) for name, _, answer in listed}
    pages = _Pages(masthead, words)
    views = [pages.view(scan, answers) for scan in scans]
    placed = {name for scan in scans for name in scan.places}
    return rendered(
        "results/returned.html",
        (),
        _=words,
        exam=masthead,
        pages=views,
        longest=LONGEST_READING,
        overflow=sorted(pages.overflow, key=lambda note: note.number),
        elsewhere=[(where, answer) for name, where, answer in listed if name not in placed],
        **values,
    )


def stylesheet(masthead: Masthead) -> str:
    sizes = {"edge": EDGE, "head": HEAD, "notes": NOTES, "line": LINE_HEIGHT}
    return rendered("results/returned.css", (), style=masthead.style, **sizes)


def _answers(
    script: Script, questions: Sequence[MarkedQuestion]
) -> Iterator[tuple[str, tuple[int, int], MarkedAnswer]]:
    """Each with its full name, and the numbers of its question and part."""
    for number, (exercise, question) in enumerate(zip(script.exercises, questions, strict=True), 1):
        for at, (part, (_, lines)) in enumerate(
            zip(exercise.parts, question.parts, strict=True), 1
        ):
            for each, answer in zip(part.fields, lines, strict=True):
                yield exercise.full_name(each), (number, at), answer


def _spot(box: Sequence[float], boxes: Collection[Sequence[float]]) -> tuple[float, float, bool]:
    """After the box, or else before it. In the middle of a row of boxes, in its own corner."""
    start, top, end, bottom = box
    middle = (top + bottom) / 2
    in_line = [other for other in boxes if other != box and other[1] < middle < other[3]]
    for across in (end, start - BADGE):
        if not any(other[0] < across + BADGE - 1 and across + 1 < other[2] for other in in_line):
            return across, middle, False
    return start, top, True


def _sign(mark: Marked) -> str:
    """By the points, which a mark by hand or a named mistake may have changed."""
    if mark.verdict in ("unreadable", "manual", "dropped"):
        return "open"
    return "cross" if mark.points <= 0 else "tick" if mark.points >= mark.maximum else "part"


def _height(note: Note) -> float:
    answers = note.answer.expected.striptags(), note.answer.given[:LONGEST_READING]
    texts = *(text + " " * 16 for text in answers), note.answer.note.striptags()
    return LINE_HEIGHT * (1.4 + sum(math.ceil(len(text) / LETTERS_ACROSS) for text in texts))
