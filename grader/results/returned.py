"""Each student's scanned pages as a PDF with their marks on it, to hand back."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from generator.assignment import Assignment
from generator.errors import InputError
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.files.names import file_stem
from generator.files.writing import replace_all, reporting_failure
from generator.output.pdf_route import BrowserRoute, browser_of, browser_route
from generator.workers import Workers, while_wanted
from grader.grade import ClassResult
from grader.marked_script import MarkedScript
from grader.paper.confirming import paper_script
from grader.paper.pile.model import Page
from grader.paper.pile.store import page_picture
from grader.results.feedback import as_told, total_of
from templates import documents
from templates.pdf.browser.process import Browser
from templates.results.feedback import Total
from templates.results.returned import Scan, returned_pages, stylesheet

FOLDER = "returned"
# The digest of what each file shows. Printing is slow, and most marks stay as they are.
NOTE = ".shown.json"
BATCH = 8


@dataclass(frozen=True)
class Handback:
    name: str
    script: MarkedScript
    total: Total
    pages: Sequence[Page]


def written(results: Path) -> list[Path]:
    """The files of earlier runs, and nothing else that the folder may hold."""
    paths = (results / FOLDER / name for name in _shown(results))
    return [path for path in paths if path.is_file()]


def bring_up_to_date(
    folder: Path,
    results: Path,
    assignment: Assignment,
    result: ClassResult,
    workers: Workers,
    warn: Warn,
) -> None:
    """A file whose marks have changed is gone before any is printed."""
    due = [
        Handback(f"{file_stem(s.student)}.pdf", s, total_of(each, assignment), _pages(s))
        for s, each in zip(result.scripts, result.students, strict=True)
        if s.marks and _pages(s)
    ]
    before, digests = _shown(results), {each.name: _digest(assignment.exam, each) for each in due}
    if not (due or before):
        return
    with reporting_failure(results):
        for name in (name for name in before if before[name] != digests.get(name)):
            (results / FOLDER / name).unlink(missing_ok=True)
        replace_all({results / FOLDER / NOTE: json.dumps(digests).encode()})
        kept = {path.name for path in written(results)} & before.keys()
        if new := [each for each in due if each.name not in kept]:
            _print(folder, results, assignment.exam, new, workers, warn)


def _print(
    folder: Path, results: Path, exam: Exam, new: Sequence[Handback], workers: Workers, warn: Warn
) -> None:
    try:
        work = partial(_print_batch, folder, results / FOLDER, exam, browser_route())
        workers.map("Feedback", work, new, BATCH)
    except InputError as error:  # The marks do not wait for a printer.
        warn(f"The marked scans were not printed: {error.cause}.")


def _print_batch(
    folder: Path, out: Path, exam: Exam, route: BrowserRoute | None, batch: Sequence[Handback]
) -> list[str]:
    masthead, css = exam.masthead, stylesheet(exam.masthead)
    with browser_of(route) as browser:
        for each in while_wanted(batch):
            scans = [_scan(folder, page) for page in each.pages]
            body = returned_pages(masthead, *as_told(exam, each.script), each.total, scans)
            content = _pdf(documents.page(masthead, body), exam.title, css, browser)
            replace_all({out / each.name: content})
    return [each.name for each in batch]


def _pdf(html: str, title: str, css: str, browser: Browser | None) -> bytes:
    """One at a time: files that are printed together would hold each other's pictures."""
    if browser:
        from templates.pdf.browser.tab import print_each

        return print_each(browser, title, css, [html], [{}])[0]
    from templates.pdf.batch import Batch

    return Batch(FOLDER, title, css, in_pieces=False).print([html], [{}])[0]


def _pages(script: MarkedScript) -> list[Page]:
    paper = paper_script(script)
    return [page for page in paper.pages if page.picture] if paper else []


def _scan(folder: Path, page: Page) -> Scan:
    places = {box.name: place for box in page.boxes if (place := box.place)}
    return Scan(page_picture(folder, page), page.size, places)


def _digest(exam: Exam, each: Handback) -> str:
    script, pages = each.script, [(page.picture, page.boxes) for page in each.pages]
    decided = [decision.field for decision in script.case.decided.every("points")]
    shown = script.student, script.name, script.marks, decided, each.total, pages
    return hashlib.sha256(f"{exam.model_dump_json()}{shown!a}".encode()).hexdigest()[:16]


def _shown(results: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, AttributeError):
        noted = json.loads((results / FOLDER / NOTE).read_bytes())
        return {name: digest for name, digest in noted.items() if Path(name).name == name}
    return {}
