"""Finding the catalogue's entries in a finished English message.

Of the ways to read a message, the best leaves least unread, and then has most of its letters in
entries and fewest in placeholders. So a specific entry wins over a loose one.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple

from templates.text.diagnostics import shapes
from templates.text.diagnostics.catalogue import PLACES, Entry, entries, notes

LONGEST_MESSAGE = 200_000
# The work that one message may take, in characters looked at. Past it, the message stays English.
EFFORT, EFFORT_PER_CHARACTER, EFFORT_PER_TRY = 1_000_000, 40, 30
DEEPEST = 60
MOST_ENDS = 12  # That are tried for a phrase inside another.
MOST_STOPS = 4  # Inside the users' texts of one sentence, as in "Dr. A. Name.csv".
PATTERNS = {"number": shapes.NUMBER, "key": shapes.KEY, "word": shapes.WORD}


class Piece(NamedTuple):
    kind: Literal["own", "number", "joint", "stop", "unread"]
    text: str


@dataclass(frozen=True)
class Phrase:
    entry: Entry
    fillings: tuple["Reading", ...]


@dataclass(frozen=True)
class Reading:
    pieces: tuple[Piece | Phrase, ...] = ()
    unread: int = 0
    matched: int = 0

    def __add__(self, other: "Reading") -> "Reading":
        pieces = self.pieces + other.pieces
        return Reading(pieces, self.unread + other.unread, self.matched + other.matched)

    @property
    def rank(self) -> tuple[int, int]:
        return -self.unread, self.matched


Item = Callable[[int, int], Reading | None]


class TooHard(Exception):
    pass


def read(text: str) -> Reading:
    try:
        return _Parser(text).message() if len(text) <= LONGEST_MESSAGE else _unread(text)
    except TooHard:
        return _unread(text)


def _unread(text: str) -> Reading:
    return Reading((Piece("unread", text),), unread=len(text))


def _own(text: str) -> Reading:
    return Reading((Piece("own", text),))


def _best(readings: Iterable[Reading | None]) -> Reading | None:
    return max(filter(None, readings), key=lambda reading: reading.rank, default=None)


class _Parser:
    """Spans are positions in the one text, so that each is read once."""

    def __init__(self, text: str) -> None:
        self.text, self.masked = text, shapes.masked(text)
        self.effort, self.depth = EFFORT + EFFORT_PER_CHARACTER * len(text), 0
        known = (*entries(), *notes())
        possible = [each for each in known if all(part in text for part in each.literals)]
        self.places = [each for each in possible if each.subject == PLACES]
        self.phrases = [each for each in possible if each.subject != PLACES]
        self.known: dict[tuple[int, int], Reading | None] = {}

    def message(self) -> Reading:
        spans = shapes.sentences(self.text)
        # The best reading from each sentence to the end, found from the last one backwards.
        after = {len(self.text): Reading()}
        for k, (start, _, following) in reversed(list(enumerate(spans))):
            self._spend(EFFORT_PER_TRY + len(after[following].pieces))
            unread = _unread(self.text[start:following]) + after[following]
            ends = [span[1:] for span in spans[k : k + MOST_STOPS + 1]]
            found = (self._sentence(start, end, then, after[then]) for end, then in ends)
            after[start] = _best([unread, *found, self._to_the_end(start)]) or unread
        return (self._bare_place() if after[0].unread else None) or after[0]

    def _sentence(self, start: int, end: int, following: int, after: Reading) -> Reading | None:
        found = self._phrase(start, end)
        return found and found + Reading((Piece("stop", self.text[end:following]),)) + after

    def _to_the_end(self, start: int) -> Reading | None:
        open_ended = [each for each in self.phrases if each.english.endswith(":rest}")]
        return self._one_of(open_ended, start, len(self.text))

    def _bare_place(self) -> Reading | None:
        """With no sentence around them, several plain words are more likely English than a name."""
        found = None if self.text.endswith((".", "?")) else self._place(0, len(self.text))
        if found is None or found.matched:
            return found
        names = (piece.text for piece in found.pieces[::2] if isinstance(piece, Piece))
        return found if all(" " not in n or shapes.FILE.search(n) for n in names) else None

    def _phrase(self, start: int, end: int) -> Reading | None:
        if (start, end) not in self.known:
            self.depth += 1
            if self.depth > DEEPEST:
                raise TooHard
            self.known[start, end] = self._one_of(self.phrases, start, end)
            self.depth -= 1
        return self.known[start, end]

    def _one_of(self, candidates: Sequence[Entry], start: int, end: int) -> Reading | None:
        self._spend(EFFORT_PER_TRY + len(candidates))
        return _best(
            self._match(each, start, end)
            for each in candidates
            if each.size <= end - start
            and self.text.startswith(each.literals[0], start, end)
            and self.text.endswith(each.literals[-1], start, end)
        )

    def _match(self, entry: Entry, start: int, end: int) -> Reading | None:
        if not entry.holes:
            is_whole = end - start == entry.size
            return Reading((Phrase(entry, ()),), matched=entry.size) if is_whole else None
        start, end = start + len(entry.literals[0]), end - len(entry.literals[-1])
        return _best(
            Reading(
                (Phrase(entry, fillings),),
                sum(each.unread for each in fillings),
                entry.size + sum(each.matched for each in fillings),
            )
            for fillings in self._fillings(entry, 0, start, end)
        )

    def _fillings(
        self, entry: Entry, hole: int, start: int, end: int
    ) -> Iterator[tuple[Reading, ...]]:
        """Each way to fill the placeholders from this one on."""
        if hole == len(entry.holes) - 1:
            if found := self._filling(entry, hole, start, end):
                yield (found,)
            return
        literal = entry.literals[hole + 1]
        is_phrase = entry.holes[hole][1] in ("ours", "foreign")
        for at in islice(self._found(literal, start, end), MOST_ENDS if is_phrase else None):
            if found := self._filling(entry, hole, start, at):
                for rest in self._fillings(entry, hole + 1, at + len(literal), end):
                    yield (found, *rest)

    def _found(self, literal: str, start: int, end: int) -> Iterator[int]:
        self._spend((end - start) // EFFORT_PER_TRY)
        while (start := self.text.find(literal, start + 1, end)) >= 0:
            self._spend(1)
            if self.masked[start] != shapes.HIDDEN:
                yield start

    def _filling(self, entry: Entry, hole: int, start: int, end: int) -> Reading | None:
        kind = entry.holes[hole][1]
        if start >= end or self.masked[start] == shapes.HIDDEN:
            return None
        if kind == "ours":
            return self._phrase(start, end)
        if kind in PATTERNS:
            return self._token(kind, start, end)
        if kind == "quoted":
            return self._quoted(start, end)
        self._spend(EFFORT_PER_TRY + end - start)
        if kind == "text":
            is_bounded = not entry.is_loose and bool(entry.literals[0] or hole)
            return self._text(start, end, is_bounded)
        return self._longer_filling(kind, start, end)

    def _longer_filling(self, kind: str, start: int, end: int) -> Reading | None:
        text = self.text[start:end]
        if kind == "rest":
            return _own(text) if end == len(self.text) else None
        if kind == "foreign":
            has_stop = shapes.STOP.search(self.masked[start:end])
            return self._phrase(start, end) or (None if has_stop else _unread(text))
        if kind == "list":
            items = self.masked[start:end].split(", ")
            return _own(text) if all(map(shapes.WORD.fullmatch, items)) else None
        series: dict[str, tuple[re.Pattern[str], Item]] = {
            "place": (shapes.COMMA, self._part_of_place),
            "settings": (shapes.CONJUNCTION, self._part_of_place),
            "names": (shapes.CONJUNCTION, self._text),
            "values": (shapes.COMMA_OR_CONJUNCTION, self._value),
        }
        return self._joined(*series[kind], start, end)

    def _place(self, start: int, end: int) -> Reading | None:
        return self._joined(shapes.COMMA, self._part_of_place, start, end)

    def _joined(self, joint: re.Pattern[str], item: Item, start: int, end: int) -> Reading | None:
        pieces: list[Piece | Phrase] = []
        matched = 0
        for k, part in enumerate(joint.split(self.masked[start:end])):
            found = Reading((Piece("joint", part),)) if k % 2 else item(start, start + len(part))
            if found is None:
                return None
            pieces += found.pieces
            start, matched = start + len(part), matched + found.matched
        return Reading(tuple(pieces), matched=matched)

    def _part_of_place(self, start: int, end: int) -> Reading | None:
        # "student list.csv" is a file, and no student.
        if shapes.FILE.search(self.masked[start:end]):
            return self._text(start, end)
        return self._one_of(self.places, start, end) or self._text(start, end)

    def _value(self, start: int, end: int) -> Reading | None:
        return self._quoted(start, end) or self._token("number", start, end)

    def _token(self, kind: str, start: int, end: int) -> Reading | None:
        found = PATTERNS[kind].match(self.text, start, end)
        self._spend(EFFORT_PER_TRY + (found.end() - start if found else 0))
        if not found or found.end() < end:
            return None
        # A little is counted for it, so that it wins over a placeholder that takes anything.
        return Reading((Piece("number" if kind == "number" else "own", found[0]),), matched=1)

    def _quoted(self, start: int, end: int) -> Reading | None:
        found = shapes.QUOTED.match(self.text, start)
        return Reading(_own(found[0]).pieces, matched=2) if found and found.end() == end else None

    def _text(self, start: int, end: int, is_bounded: bool = False) -> Reading | None:
        """A user's text. It may read as English only where an entry's own words fence it in."""
        text = self.masked[start:end]
        parts = shapes.STOP.split(text)
        is_name = (is_bounded and len(parts) == 1) or not any(map(shapes.is_prose, parts))
        return _own(self.text[start:end]) if text and is_name and "\n" not in text else None

    def _spend(self, effort: int) -> None:
        self.effort -= effort
        if self.effort < 0:
            raise TooHard
