"""Reading the pages that have not been read yet, in worker processes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from generator.assignment import Assignment
from generator.exam.model import Exam
from generator.files.writing import reporting_failure
from generator.scanning.codes import exam_tag
from generator.scanning.layouts import Layout, read_layouts
from generator.workers import Workers, while_wanted
from grader.paper.extra import can_scan, require_scanning
from grader.paper.handwriting.reader import Reader
from grader.paper.pile import store
from grader.paper.pile.loading import loading_extra
from grader.paper.pile.model import UNKNOWN_PRINTING, Page, Placement, Placements
from grader.paper.pile.store import PileFile

if TYPE_CHECKING:
    from grader.paper.pile.examining import Examiner, Sheets

BATCH = 6
EASTERN = {"ar", "fa"}


@dataclass(frozen=True)
class Task:
    page_id: str
    placement: Placement | None = None


def read_pile(
    folder: Path,
    assignment: Assignment,
    files: Sequence[PileFile],
    placements: Placements,
    workers: Workers,
    model: Path | None = None,
) -> None:
    """`model` is another recogniser. With all of it read, this needs no extra and does nothing."""
    ids = list(dict.fromkeys(page for file in files for page in file.page_ids))
    if not ids or not can_scan():
        for task in (*_due(folder, ids, {}, ""), *_due_by_hand(folder, ids, placements, "")):
            require_scanning(next(f.name for f in files if task.page_id in f.page_ids))
        return
    is_eastern = expects_eastern(assignment.exam)
    with loading_extra(files[0].name):
        from grader.paper.pile.examining import Sheets

        name = Reader(model, is_eastern).name
    variants = frozenset(sheet.variant for r in assignment.students for sheet in r.sheets)
    tag, layouts = exam_tag(assignment.exam), read_layouts(folder)
    sheets = Sheets(folder, tag, variants, assignment.versions, layouts)
    work = partial(_read_batch, name, model, is_eastern)
    with reporting_failure(folder):
        due = list(_due(folder, ids, layouts, name))
        workers.map("Reading pages", partial(work, sheets), due, BATCH)
        for file in files:
            store.original(folder, file.digest).unlink(missing_ok=True)
        if due := list(_due_by_hand(folder, ids, placements, name)):
            with TemporaryDirectory() as scratch:
                sheets = _with_plain_sheets(sheets, assignment, due, Path(scratch))
                workers.map("Placing pages", partial(work, sheets), due, BATCH)


def expects_eastern(exam: Exam) -> bool:
    return exam.style.digits != "western" or bool({exam.language, exam.second_language} & EASTERN)


def _due(
    folder: Path, ids: Sequence[str], layouts: Mapping[str, Sequence[Layout]], reader: str
) -> Iterator[Task]:
    for page_id in ids:
        page = store.stored_page(folder, page_id)
        if page is None:
            if store.original(folder, page_id.partition("-")[0]).is_file():
                yield Task(page_id)
        elif _is_outdated(page, reader) or _is_known_now(page, layouts):
            yield Task(page_id)


def _due_by_hand(
    folder: Path, ids: Sequence[str], placements: Placements, reader: str
) -> Iterator[Task]:
    for page_id in ids:
        placement = placements.get(page_id)
        page = store.stored_page(folder, page_id) if placement else None
        if not (placement and placement.variant and page and page.picture):
            continue
        if page.state != "placed" or (page.variant, page.number) != placement.sheet_page:
            placed = store.stored_page(folder, page_id, placement)
            if placed is None or _is_outdated(placed, reader):
                yield Task(page_id, placement)


def _is_outdated(page: Page, reader: str) -> bool:
    return page.is_registered and reader not in ("", page.reader)


def _is_known_now(page: Page, layouts: Mapping[str, Sequence[Layout]]) -> bool:
    """After the folder's layouts were restored."""
    keys = (layout.key for layout in layouts.get(page.variant, ()))
    return page.reason == UNKNOWN_PRINTING and page.layout in keys


def _with_plain_sheets(
    sheets: "Sheets", assignment: Assignment, due: Sequence[Task], scratch: Path
) -> "Sheets":
    """A page with no code may be from before the exam was scannable."""
    from generator.scanning.plain_sheets import plain_layouts

    variants = {task.placement.variant for task in due if task.placement}
    plain = plain_layouts(sheets.folder, assignment, variants, scratch)
    layouts = {v: [*sheets.layouts.get(v, ()), *plain.get(v, ())] for v in variants}
    return replace(sheets, layouts=layouts)


def _read_batch(
    name: str, model: Path | None, is_eastern: bool, sheets: "Sheets", tasks: Sequence[Task]
) -> list[None]:
    import cv2

    from grader.paper.pile.examining import Examiner

    cv2.setNumThreads(0)  # There is a process for each core.
    examiner = Examiner(sheets, _reader(name, model, is_eastern))
    for task in while_wanted(tasks):
        store.store_page(sheets.folder, _examined(examiner, task), task.placement)
    return []


@lru_cache(maxsize=1)
def _reader(name: str, model: Path | None, is_eastern: bool) -> Reader:
    """The `name` changes with the model's content, which its path does not."""
    return Reader(model, is_eastern)


def _examined(examiner: "Examiner", task: Task) -> Page:
    from grader.paper.pile.captures import Refused, capture

    folder = examiner.sheets.folder
    if was := store.stored_page(folder, task.page_id):
        if not task.placement:
            return examiner.again(was)
        return examiner.by_hand(was, task.placement)
    digest, _, number = task.page_id.partition("-")
    try:
        picture = capture(store.original(folder, digest), int(number) - 1)
    except Refused as refusal:
        return Page(id=task.page_id, state="refused", reason=str(refusal))
    return examiner.by_code(task.page_id, picture)
