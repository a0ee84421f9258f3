"""Sheets, keys and the marking grid as files, made in a draft folder that a later run resumes."""

import hashlib
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from generator.assignment import Record
from generator.errors import InputError
from generator.exam.model import Exam
from generator.exam.own_files import template_error
from generator.files.decoding import Warn
from generator.output.drafting import Job, write_drafts
from generator.output.earlier_rows import RULES
from generator.output.pdf_route import BrowserRoute, browser_of
from generator.output.places import GRID, class_files, documents_of
from generator.output.print_log import PrintLog, digest_of, log_name
from generator.output.upkeep import Shelf
from generator.scanning.keeping import kept_layouts
from generator.scanning.layouts import read_layouts
from generator.workers import Workers
from templates import documents
from templates.environment import TemplateFault
from templates.fonts import FACES, missing_characters

Format = Literal["pdf", "html", "none"]
STUDENTS_PER_GRID = 24
# Fonts are subset once per batch. Memory grows by 2 MB with each page that is laid out whole.
DOCUMENTS_PER_BATCH = 20
# Each batch has a browser of its own, which takes some 400 MB.
MOST_BROWSERS = 4


@dataclass(frozen=True)
class ClassFile:
    name: str  # Its path in the folder.
    draft: Path
    earlier: Path | None  # The last build's, if it is still as that left it.
    parts: Sequence[Path]
    two_sided: bool = False
    notes: Sequence[str] = ()  # For a later run to read.


class Printer:
    def __init__(self, exam: Exam, shelf: Shelf, browser: BrowserRoute | None = None) -> None:
        self.exam, self.shelf, self.browser = exam, shelf, browser
        self.out, self.drafts, self.format = shelf.out, shelf.drafts, shelf.format
        self._exam_digest = hashlib.sha256(exam.model_dump_json().encode()).hexdigest()
        self._log, self._rule = shelf.log, f"{exam.marking.rule!r} {RULES.decode()}"
        self._stale = set(shelf.log.stale)

    def check_characters(self, records: Sequence[Record], warn: Warn) -> None:
        texts = {"The exam": self.exam.model_dump_json(exclude={"logo", "templates"})}
        texts |= {f"Student {record.id}": record.id + record.name for record in records}
        found = {place: missing_characters(text) for place, text in texts.items()}
        if places := [place for place in found if found[place]]:
            more = f" (and {len(places) - 1} more on the roster)" if places[1:] else ""
            warn(
                f"{places[0]}{more} has characters that Trendsheet's fonts lack: "
                f"{' '.join(found[places[0]][:10])}. This computer's fonts stand in; "
                "look at the page before you print it."
            )

    def print(self, records: Sequence[Record], workers: Workers, warn: Warn) -> dict[Path, Path]:
        """Make what is missing or out of date. Returns the place of each draft."""
        jobs: dict[str, Job] = {}
        sources: dict[str, Path] = {}
        unknown = self._without_layout(records)
        for name, (template, sheet) in documents_of(records).items():
            sources[name] = self.shelf.carried.get(name) or self.shelf.place(name)
            is_lost = (template, sheet.variant) in unknown or not sources[name].is_file()
            if is_lost or self._is_stale(template, name):
                jobs[name] = self._job(template, [sheet])
                sources[name] = jobs[name].draft
        grids, grid = self._grid(records)
        order = {record.id: number for number, record in enumerate(records)}
        self._run(sorted([*jobs.values(), *grids], key=lambda j: order[j.records[-1].id]), workers)
        if self.browser and (jobs or grids):
            warn(self.browser.warning(self.exam))
        wholes = [
            ClassFile(*self._class_file(name), [sources[p] for p in parts], self.exam.two_sided)
            for name, parts in class_files(records).items()
        ]
        wholes += [grid] if grids else []
        # Starting processes costs more than joining a small class does.
        joiners = workers if len(records) > STUDENTS_PER_GRID else Workers(1, workers.progress)
        joiners.map("Class files", partial(_join, self.exam), wholes, 1)
        moves = {job.draft: self.shelf.place(name) for name, job in jobs.items()}
        stamped = [job.draft for job in jobs.values() if job.is_stamped(self.exam)]
        layouts = kept_layouts(self.out, stamped, warn) if stamped else {}
        return layouts | moves | self._fonts() | self._logged(wholes)

    def _without_layout(self, records: Sequence[Record]) -> set[tuple[str, str]]:
        """Printed again, a sheet has the same code as before, so its lost layout comes back."""
        if not self.exam.scannable or self.format != "pdf":
            return set()
        known = read_layouts(self.out)
        return {("sheet", s.variant) for r in records for s in r.sheets if s.variant not in known}

    def _is_stale(self, template: str, name: str) -> bool:
        """Keys and the grid show the windows, which a later release may work out anew."""
        return name in self._stale or (template != "sheet" and self._log.rule != self._rule)

    def _class_file(self, name: str) -> tuple[str, Path, Path | None]:
        file = f"{name}.{self.format}"
        earlier = self.out / file if self._log.vouches_for(self.out, file) else None
        return file, self.drafts / file.replace("/", "-"), earlier

    def _logged(self, wholes: Sequence[ClassFile]) -> dict[Path, Path]:
        """The moves of the class files that have changed, and last that of the new log."""
        log = PrintLog(rule=self._rule, digests=self._log.digests)
        log.digests |= {whole.name: digest_of(whole.draft) for whole in wholes}
        draft = self.drafts / log_name(self.format)
        draft.write_text(log.model_dump_json(), encoding="utf-8")
        new = (whole for whole in wholes if not log.vouches_for(self.out, whole.name))
        return {whole.draft: self.out / whole.name for whole in new} | {
            draft: self.out / draft.name
        }

    def _run(self, jobs: Sequence[Job], workers: Workers) -> None:
        unfinished = [job for job in jobs if not job.draft.exists()]
        if self.browser:
            workers = Workers(min(workers.jobs, MOST_BROWSERS), workers.progress)
        batch = min(DOCUMENTS_PER_BATCH, max(1, len(unfinished) // workers.jobs))
        try:
            work = partial(_print_batch, self.exam, self.browser)
            workers.map("Printing", work, unfinished, batch)
        except TemplateFault as fault:
            raise template_error(fault) from None

    def _grid(self, records: Sequence[Record]) -> tuple[list[Job], ClassFile]:
        """Late students are added to the end of a grid that is still right for the others."""
        name, draft, earlier = self._class_file(GRID)
        by_digest = {_heading_digest(record): record for record in records}
        shown = set() if self._is_stale("grid", GRID) else self._shown_in(earlier)
        kept = shown if shown <= by_digest.keys() else set()
        new = [record for digest, record in by_digest.items() if digest not in kept]
        size = STUDENTS_PER_GRID if self.format == "pdf" else len(records)
        jobs = [self._job("grid", new[at : at + size]) for at in range(0, len(new), size)]
        parts = [*([earlier] if earlier and kept else []), *(job.draft for job in jobs)]
        return jobs, ClassFile(name, draft, None, parts, notes=list(by_digest))

    def _shown_in(self, grid: Path | None) -> set[str]:
        if grid is None or self.format != "pdf":
            return set()
        from templates.pdf.joining import notes_of

        return set(notes_of(grid))

    def _job(self, template: str, records: Sequence[Record]) -> Job:
        """A draft is named after all that it shows, so that a stale one is never resumed."""
        name = self._digest(template, records)
        return Job(template, records, self.drafts / f"{name}.{self.format}")

    def _digest(self, template: str, records: Sequence[Record]) -> str:
        content = [template, self._exam_digest, *(record.model_dump_json() for record in records)]
        return hashlib.sha256("\n".join(content).encode()).hexdigest()[:32]

    def _fonts(self) -> dict[Path, Path]:
        """Web pages find the fonts in a folder beside them."""
        moves: dict[Path, Path] = {}
        for face in FACES if self.format == "html" else ():
            place = self.out / "fonts" / face.path.name
            if not place.is_file() or digest_of(place) != digest_of(face.path):
                moves[shutil.copyfile(face.path, self.drafts / place.name)] = place
        return moves


def _heading_digest(record: Record) -> str:
    """Of what names a student's part of the grid."""
    return hashlib.sha256(f"{record.variant}\n{record.id}\n{record.name}".encode()).hexdigest()[:12]


def _print_batch(exam: Exam, route: BrowserRoute | None, jobs: Sequence[Job]) -> list[Path]:
    with browser_of(route) as browser:
        return write_drafts(exam, browser, jobs)


def _join(exam: Exam, wholes: Sequence[ClassFile]) -> list[Path]:
    for whole in wholes:
        join = _joined_pdf if whole.draft.suffix == ".pdf" else _joined_html
        whole.draft.write_bytes(join(exam, whole))
    return [whole.draft for whole in wholes]


def _joined_pdf(exam: Exam, whole: ClassFile) -> bytes:
    return joined_pdf(whole.parts, whole.earlier, exam.title, whole.two_sided, whole.notes)


def joined_pdf(
    parts: Sequence[Path], earlier: Path | None, title: str, two_sided: bool, notes: Sequence[str]
) -> bytes:
    from templates.pdf.joining import Unreadable, joined

    try:
        return joined(parts, earlier, title, two_sided, notes)
    except Unreadable as fault:
        fix = "Delete it and build again, and it is printed anew."
        raise InputError(fault.args[0], "", "it is damaged, or has a password", fix) from None


def _joined_html(exam: Exam, whole: ClassFile) -> bytes:
    bodies = (documents.content_of(part.read_text(encoding="utf-8")) for part in whole.parts)
    fonts = "../" * whole.name.count("/") + "fonts"
    return documents.web_page(exam.masthead, "".join(bodies), fonts).encode()
