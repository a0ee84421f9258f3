"""The scans among the answer files, as a pile and then as one entry for each script."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from generator.assignment import Assignment
from generator.errors import InputError
from generator.files.decoding import Warn
from generator.workers import Workers
from grader.decisions.decision import Decision
from grader.decisions.history import History
from grader.paper.extra import can_scan
from grader.paper.pile.model import Page, PaperScript, Pile, Placement, Placements
from grader.paper.pile.sorting import load_pile
from grader.paper.pile.store import PileFile, stored_file
from grader.paper.written import Paper, page_name
from grader.scripts.entries import Entry

MODEL_SETTING = "TRENDSHEET_RECOGNISER"
# Each process that reads takes some 250 MB.
MOST_READERS = 3
# Of every paper script, so that two of them are two attempts and never halves of one.
ORIGIN = "the pile"


@dataclass(frozen=True)
class Scanned:
    """The pile as the decisions have it."""

    pile: Pile = field(default_factory=lambda: Pile((), ()))
    papers: Sequence[Paper] = ()
    files: Mapping[str, Entry] = field(default_factory=dict)  # By their digests.
    unnamed: Sequence[Paper] = ()  # Those that are nobody's until their id is confirmed.

    @cached_property
    def pages(self) -> dict[str, Page]:
        return {page.id: page for page in self.pile.pages}

    @cached_property
    def paper_of(self) -> dict[str, Paper]:
        """By the id of each page that is part of one."""
        every = (*self.papers, *self.unnamed)
        return {page.id: paper for paper in every for page in paper.script.pages}

    def file_of(self, page: Page) -> Entry:
        return self.files[page.id.partition("-")[0]]

    def entries(self) -> Iterator[Entry]:
        for paper in self.papers:
            script, files = paper.script, [self.file_of(page) for page in paper.script.pages]
            doubts = dict.fromkeys(text for file in files for text in _doubts(file, script))
            yield Entry(
                *(page_name(script.pages[0]), script.student, script.variant, list(paper.cells())),
                origin=ORIGIN,
                doubt=" ".join(doubts),
                is_submitted=True,
                bundle=files[0].bundle,
                is_kept=files[0].is_kept,
                paper=paper,
            )


def _doubts(file: Entry, script: PaperScript) -> Iterator[str]:
    """An LMS tells who uploaded a file, and whether that was late."""
    if file.doubt:
        yield file.doubt
    if file.student not in ("", script.student):
        yield f"It is the sheet of {script.student}, but came in a file of {file.student}."


class Scans:
    """An assignment's stored pages. Keep one for as long as none of them is read anew."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._kept: list[tuple[object, Pile]] = []

    def read(
        self,
        assignment: Assignment,
        entries: Sequence[Entry],
        decisions: Sequence[Decision],
        workers: Workers,
        warn: Warn,
    ) -> None:
        """Whatever has not been read yet. This alone needs the extra."""
        if not (files := _scan_files(entries)):
            return
        from grader.paper.pile.reading import read_pile

        model = Path(named) if (named := os.environ.get(MODEL_SETTING)) else None
        self._kept, placements = [], History(assignment, decisions).placements
        readers = Workers(min(workers.jobs, MOST_READERS), workers.progress)
        try:
            read_pile(self.folder, assignment, self._stored(files), placements, readers, model)
        except InputError as error:
            if can_scan():
                raise
            warn(str(error))  # Those pages wait in review, and stop no other file.

    def sorted(self, assignment: Assignment, entries: Sequence[Entry], history: History) -> Scanned:
        if not (files := _scan_files(entries)):
            return Scanned()
        placements = history.placements
        pile = self._pile(assignment, files, placements)
        if preferred := _worked_on(pile, history):
            pile = self._pile(assignment, files, {**preferred, **placements})
        papers, unnamed = [], []
        for script in pile.scripts:
            ids = [placements.get(page.id, Placement()).student for page in script.pages]
            paper = _paper(script, history, not assignment.versions or all(ids))
            if not assignment.versions:
                papers.append(paper)
            elif student := next(filter(None, ids), ""):
                papers.append(replace(paper, script=replace(script, student=student)))
            else:
                unnamed.append(paper)
        return Scanned(pile, papers, files, unnamed)

    def _pile(
        self, assignment: Assignment, files: Mapping[str, Entry], placements: Placements
    ) -> Pile:
        key = assignment, {digest: file.source for digest, file in files.items()}, placements
        if pile := next((pile for known, pile in self._kept if known == key), None):
            return pile
        pile = load_pile(self.folder, assignment, self._stored(files), placements)
        self._kept = [(key, pile), *self._kept[:1]]
        return pile

    def _stored(self, files: Mapping[str, Entry]) -> list[PileFile]:
        """One that is no longer stored stands as a page that has not been read."""
        counts = {d: file.count if (file := stored_file(self.folder, d)) else 1 for d in files}
        return [PileFile(digest=d, name=files[d].source, count=n) for d, n in counts.items()]


def _scan_files(entries: Sequence[Entry]) -> dict[str, Entry]:
    """The same file under two names is one file."""
    return {entry.scan: entry for entry in reversed(entries) if entry.scan}


def _worked_on(pile: Pile, history: History) -> dict[str, Placement]:
    """A second scan must not push out the page whose readings were confirmed."""
    return {
        page.id: Placement(page.variant, page.number)
        for page in pile.in_state("doubled")
        if page.id in history.readings and page.twin not in history.readings
    }


def _paper(script: PaperScript, history: History, is_named: bool) -> Paper:
    boxes, own = script.answers, [page.id for page in script.pages]
    confirmed = {
        name: decision.reading
        for page in own
        for name, decision in history.readings.get(page, {}).items()
        if name not in boxes or boxes[name][0].id == page
    }
    before = history.readings_of.get((history.key(script.student), script.variant), ())
    elsewhere = {each.field: each.reading for each in before if each.field not in confirmed}
    excused = [n for page in own for n in history.never_handed_in.get(page, ())]
    missing = [number for number in script.missing if number not in excused]
    return Paper(script, confirmed, elsewhere, missing, is_named)
