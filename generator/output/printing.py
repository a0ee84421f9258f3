"""Sheets, keys and the marking grid as files, made in a draft folder that a later run resumes."""

import hashlib
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from generator.assignment import Record
from generator.errors import InputError
from generator.exam.model import Exam
from generator.exam.own_files import template_error
from generator.files.decoding import Warn
from generator.files.names import file_stem
from generator.files.writing import replace_all
from generator.output.earlier_rows import RULES
from generator.output.print_log import PrintLog, digest_of, log_name, read_log
from generator.workers import Workers, while_wanted
from templates import documents
from templates.documents import Masthead, Script
from templates.environment import TemplateFault
from templates.fonts import FACES, missing_characters

Format = Literal["pdf", "html", "none"]
FOLDERS = {"sheet": "sheets", "key": "keys"}
STUDENTS_PER_GRID = 24
# Fonts are subset once per batch. Memory grows by 2 MB with each page that is laid out whole.
DOCUMENTS_PER_BATCH = 20


@dataclass(frozen=True)
class Job:
    """One document: a student's sheet or key, or a stretch of the marking grid."""

    template: str
    records: Sequence[Record]
    draft: Path


@dataclass(frozen=True)
class ClassFile:
    draft: Path
    earlier: Path | None  # The last build's, if it is still as that left it.
    parts: Sequence[Path]
    two_sided: bool = False
    notes: Sequence[str] = ()  # For a later run to read.


class Printer:
    def __init__(self, exam: Exam, out: Path, drafts: Path, format: Format) -> None:
        self.exam, self.out, self.drafts, self.format = exam, out, drafts, format
        self._exam_digest = hashlib.sha256(exam.model_dump_json().encode()).hexdigest()
        self._log, self._rule = read_log(out, format), f"{exam.marking.rule!r} {RULES.decode()}"

    @property
    def keys_are_current(self) -> bool:
        """Keys show the tolerance."""
        return self._log.rule == self._rule

    def place(self, template: str, student: str) -> Path:
        return self.out / FOLDERS[template] / f"{file_stem(student)}.{self.format}"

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

    def print(
        self, records: Sequence[Record], outdated: set[Path], workers: Workers
    ) -> dict[Path, Path]:
        """Make what is missing or outdated. Returns the place of each draft."""
        moves: dict[Path, Path] = {}
        jobs: list[Job] = []
        sources: dict[str, list[Path]] = {folder: [] for folder in FOLDERS.values()}
        for record in records:
            for template, folder in FOLDERS.items():
                source = place = self.place(template, record.id)
                if place in outdated or not place.is_file():
                    jobs.append(self._job(template, [record]))
                    source = jobs[-1].draft
                    moves[source] = place
                sources[folder].append(source)
        grids, grid = self._grid(records)
        order = {record.id: number for number, record in enumerate(records)}
        self._run(sorted(jobs + grids, key=lambda job: order[job.records[-1].id]), workers)
        wholes = [
            ClassFile(*self._class_file(name), files, self.exam.two_sided)
            for name, files in sources.items()
        ]
        wholes += [grid] if grids else []
        # Starting processes costs more than joining a small class does.
        joiners = workers if len(records) > STUDENTS_PER_GRID else Workers(1, workers.progress)
        joiners.map("Class files", partial(_join, self.exam), wholes, 1)
        drafts = [*(whole.draft for whole in wholes), self._new_log(wholes)]
        return moves | self._fonts() | {draft: self.out / draft.name for draft in drafts}

    def _class_file(self, name: str) -> tuple[Path, Path | None]:
        place = self.out / f"{name}.{self.format}"
        return self.drafts / place.name, place if self._log.vouches_for(place) else None

    def _new_log(self, wholes: Sequence[ClassFile]) -> Path:
        digests = self._log.digests | {whole.draft.name: digest_of(whole.draft) for whole in wholes}
        draft = self.drafts / log_name(self.format)
        draft.write_text(PrintLog(rule=self._rule, digests=digests).model_dump_json())
        return draft

    def _run(self, jobs: Sequence[Job], workers: Workers) -> None:
        unfinished = [job for job in jobs if not job.draft.exists()]
        batch = min(DOCUMENTS_PER_BATCH, max(1, len(unfinished) // workers.jobs))
        try:
            workers.map("Printing", partial(_print_batch, self.exam), unfinished, batch)
        except TemplateFault as fault:
            raise template_error(fault) from None

    def _grid(self, records: Sequence[Record]) -> tuple[list[Job], ClassFile]:
        """Late students are added to the end of a grid that is still right for the others."""
        draft, earlier = self._class_file("marking-grid")
        by_digest = {self._digest("grid", [record])[:12]: record for record in records}
        shown = self._shown_in(earlier)
        kept = shown if shown <= by_digest.keys() else set()
        new = [record for digest, record in by_digest.items() if digest not in kept]
        size = STUDENTS_PER_GRID if self.format == "pdf" else len(records)
        jobs = [self._job("grid", new[at : at + size]) for at in range(0, len(new), size)]
        parts = [*([earlier] if earlier and kept else []), *(job.draft for job in jobs)]
        return jobs, ClassFile(draft, None, parts, notes=list(by_digest))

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
            draft = shutil.copyfile(face.path, self.drafts / face.path.name)
            moves[draft] = self.out / "fonts" / face.path.name
        return moves


def _print_batch(exam: Exam, jobs: Sequence[Job]) -> list[Path]:
    records = {record.id: record for job in jobs for record in job.records}
    scripts = {student: record.script(exam) for student, record in records.items()}
    # PDFs that are printed together share resources, and a sheet must hold nothing of a key.
    for template in dict.fromkeys(job.template for job in jobs):
        alike = [job for job in jobs if job.template == template]
        contents = _contents(exam.masthead, alike, scripts)
        replace_all({job.draft: content for job, content in zip(alike, contents, strict=True)})
    return [job.draft for job in jobs]


def _contents(
    masthead: Masthead, jobs: Sequence[Job], scripts: Mapping[str, Script]
) -> list[bytes]:
    bodies = [
        documents.body(job.template, masthead, [scripts[record.id] for record in job.records])
        for job in jobs
    ]
    if jobs[0].draft.suffix == ".html":
        return [documents.web_page(masthead, body, "../fonts").encode() for body in bodies]
    from templates.pdf.batch import Batch
    from templates.pdf.inputs import STUDENT_FIELD, VARIANT_FIELD

    owners = [scripts[job.records[0].id] for job in jobs]
    hidden = [{STUDENT_FIELD: each.student, VARIANT_FIELD: each.variant} for each in owners]
    pages = (documents.page(masthead, body) for body in while_wanted(bodies))
    css = documents.stylesheet(masthead.style, masthead.templates)
    return Batch(jobs[0].template, masthead.title, css, not masthead.templates).print(pages, hidden)


def _join(exam: Exam, wholes: Sequence[ClassFile]) -> list[Path]:
    for whole in wholes:
        join = _joined_pdf if whole.draft.suffix == ".pdf" else _joined_html
        whole.draft.write_bytes(join(exam, whole))
    return [whole.draft for whole in wholes]


def _joined_pdf(exam: Exam, whole: ClassFile) -> bytes:
    from templates.pdf.joining import Unreadable, joined

    try:
        return joined(whole.parts, whole.earlier, exam.title, whole.two_sided, whole.notes)
    except Unreadable as fault:
        fix = "Delete it and build again, and it is printed anew."
        raise InputError(fault.args[0], "", "it is damaged, or has a password", fix) from None


def _joined_html(exam: Exam, whole: ClassFile) -> bytes:
    bodies = (documents.content_of(part.read_text(encoding="utf-8")) for part in whole.parts)
    return documents.web_page(exam.masthead, "".join(bodies), "fonts").encode()
