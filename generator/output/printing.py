"""Sheets, keys and the marking grid as files, made in a draft folder that a later run resumes."""

import hashlib
import shutil
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from generator.assignment import Record
from generator.exam.model import Exam
from generator.exam.own_files import template_error
from generator.files.decoding import Warn
from generator.files.names import file_stem
from generator.files.writing import replace_all
from generator.workers import Workers
from templates import documents
from templates.environment import TemplateFault
from templates.fonts import FACES, missing_characters

Format = Literal["pdf", "html", "none"]
FOLDERS = {"sheet": "sheets", "key": "keys"}
# Fonts are subset once per batch, and memory grows with its pages.
STUDENTS_PER_BATCH = 12
STUDENTS_PER_GRID = 48


@dataclass(frozen=True)
class Job:
    """One document: a student's sheet or key, or a stretch of the marking grid."""

    template: str
    records: Sequence[Record]
    draft: Path


class Printer:
    def __init__(self, exam: Exam, out: Path, drafts: Path, format: Format) -> None:
        self.exam, self.out, self.drafts, self.format = exam, out, drafts, format
        self._exam_digest = hashlib.sha256(exam.model_dump_json().encode()).hexdigest()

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
        size = STUDENTS_PER_GRID if self.format == "pdf" else len(records)
        grids = [self._job("grid", records[at : at + size]) for at in range(0, len(records), size)]
        work = partial(_print_batch, self.exam)
        batch = min(STUDENTS_PER_BATCH * len(FOLDERS), max(4, -(-len(jobs) // workers.jobs)))
        try:
            workers.map("Printing", work, _unfinished(jobs), batch)
            workers.map("Marking grid", work, _unfinished(grids), 1)
        except TemplateFault as fault:
            raise template_error(fault) from None
        sources["marking-grid"] = [job.draft for job in grids]
        for name, files in sources.items():
            draft = self.drafts / f"{name}.{self.format}"
            draft.write_bytes(self._joined(files))
            moves[draft] = self.out / draft.name
        return moves | self._fonts()

    def _job(self, template: str, records: Sequence[Record]) -> Job:
        """A draft is named after all that it shows, so that a stale one is never resumed."""
        content = [template, self._exam_digest, *(record.model_dump_json() for record in records)]
        name = hashlib.sha256("\n".join(content).encode()).hexdigest()[:32]
        return Job(template, records, self.drafts / f"{name}.{self.format}")

    def _joined(self, files: Sequence[Path]) -> bytes:
        if self.format == "pdf":
            from templates.pdf import joined

            return joined(files, self.exam.title, self.exam.two_sided)
        content = "".join(documents.content_of(file.read_text(encoding="utf-8")) for file in files)
        return documents.web_page(self.exam.masthead, content, "fonts").encode()

    def _fonts(self) -> dict[Path, Path]:
        """Web pages find the fonts in a folder beside them."""
        moves: dict[Path, Path] = {}
        for face in FACES if self.format == "html" else ():
            draft = shutil.copyfile(face.path, self.drafts / face.path.name)
            moves[draft] = self.out / "fonts" / face.path.name
        return moves


def _unfinished(jobs: Iterable[Job]) -> list[Job]:
    return [job for job in jobs if not job.draft.exists()]


def _print_batch(exam: Exam, jobs: Sequence[Job]) -> list[Path]:
    masthead = exam.masthead
    records = {record.id: record for job in jobs for record in job.records}
    scripts = {student: record.script(exam) for student, record in records.items()}
    bodies = [
        documents.body(job.template, masthead, [scripts[record.id] for record in job.records])
        for job in jobs
    ]
    if jobs[0].draft.suffix == ".pdf":
        from templates.forms import STUDENT_FIELD, VARIANT_FIELD
        from templates.pdf import print_batch

        owners = [scripts[job.records[0].id] for job in jobs]
        hidden = [{STUDENT_FIELD: each.student, VARIANT_FIELD: each.variant} for each in owners]
        pages = [documents.page(masthead, body) for body in bodies]
        contents = print_batch(
            pages, documents.stylesheet(masthead.style, masthead.templates), hidden
        )
    else:
        contents = [documents.web_page(masthead, body, "../fonts").encode() for body in bodies]
    replace_all({job.draft: content for job, content in zip(jobs, contents, strict=True)})
    return [job.draft for job in jobs]
