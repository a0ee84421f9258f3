"""One batch of documents, from the students' records to files in the draft folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from generator.assignment import Record
from generator.exam.model import Exam
from generator.files.writing import replace_all
from generator.scanning.keeping import note_of
from generator.workers import while_wanted
from templates import documents
from templates.documents import Masthead, Script
from templates.pdf.browser.process import Browser
from templates.pdf.inputs import STUDENT_FIELD, VARIANT_FIELD


@dataclass(frozen=True)
class Job:
    """One document: a student's sheet or key, or a stretch of the marking grid."""

    template: str
    records: Sequence[Record]
    draft: Path

    def is_stamped(self, exam: Exam) -> bool:
        return bool(exam.scannable) and self.template == "sheet" and self.draft.suffix == ".pdf"


def write_drafts(exam: Exam, browser: Browser | None, jobs: Sequence[Job]) -> list[Path]:
    records = {record.variant: record for job in jobs for record in job.records}
    scripts = {variant: record.script(exam) for variant, record in records.items()}
    # PDFs that are printed together share resources, and a sheet must hold nothing of a key.
    for template in dict.fromkeys(job.template for job in jobs):
        alike = [job for job in jobs if job.template == template]
        replace_all(_contents(exam, alike, scripts, browser))
    return [job.draft for job in jobs]


def printed(
    template: str,
    masthead: Masthead,
    bodies: Sequence[str],
    owners: Sequence[Script],
    browser: Browser | None,
) -> list[bytes]:
    """A PDF for each body."""
    hidden = [{STUDENT_FIELD: each.student, VARIANT_FIELD: each.variant} for each in owners]
    pages = (documents.page(masthead, body) for body in while_wanted(bodies))
    css = documents.styles_of(template, masthead)
    if browser:
        from templates.pdf.browser.tab import print_each

        return print_each(browser, masthead.title, css, pages, hidden)
    from templates.pdf.batch import Batch

    return Batch(template, masthead.title, css, not masthead.templates).print(pages, hidden)


def _contents(
    exam: Exam, jobs: Sequence[Job], scripts: Mapping[str, Script], browser: Browser | None
) -> dict[Path, bytes]:
    template, is_stamped = jobs[0].template, jobs[0].is_stamped(exam)
    masthead = replace(exam.masthead, scannable=is_stamped, finds_boxes=is_stamped)
    groups = [[scripts[each.variant] for each in job.records] for job in jobs]
    bodies = [documents.body(template, masthead, group) for group in groups]
    drafts, owners = [job.draft for job in jobs], [group[0] for group in groups]
    if drafts[0].suffix == ".html":
        pages = (documents.web_page(masthead, body, "../fonts").encode() for body in bodies)
        return dict(zip(drafts, pages, strict=True))
    contents = printed(template, masthead, bodies, owners, browser)
    if not is_stamped:
        return dict(zip(drafts, contents, strict=True))
    from generator.scanning.sheets import stamped

    files: dict[Path, bytes] = {}
    css = documents.styles_of(template, masthead)
    for draft, content, owner, body in zip(drafts, contents, owners, bodies, strict=True):
        marked, sheet = stamped(content, exam, owner, css + body)
        files |= {note_of(draft): sheet.model_dump_json().encode(), draft: marked}
    return files
