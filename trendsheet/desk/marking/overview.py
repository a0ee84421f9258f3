"""The main screen of marking: the files with what each held, and what came of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from flask import redirect, url_for
from flask.typing import ResponseReturnValue

from generator.errors import InputError
from generator.files.tables import read_rows
from grader.homework.gradebook import ClassOverview
from grader.scripts.answer_files import is_table
from grader.scripts.formats.bundles import is_archive
from grader.scripts.kept_files import EARLIER, Kept
from trendsheet.desk.marking import running
from trendsheet.desk.marking.shelf import TYPED, WAITING, Shelf, item_of
from trendsheet.desk.running import OpenExam, exam, workspace
from trendsheet.web.screens.pages import render


@dataclass
class Item:
    """A file or a folder that was dropped, with what was found in it."""

    name: str
    files: list[Kept] = field(default_factory=list)
    students: set[str] = field(default_factory=set)
    scripts: int = 0
    unmatched: int = 0
    unused_columns: int = 0
    unread: list[tuple[str, str]] = field(default_factory=list)  # Each file, and why.
    has_tables: bool = False

    @property
    def kind(self) -> str:
        if self.name == TYPED:
            return "typed"
        if self.name.endswith(EARLIER):
            return "earlier"
        return "file" if self.files[0].file == self.name else "folder"

    @property
    def label(self) -> str:
        return self.name.removesuffix(EARLIER)


@dataclass(frozen=True)
class Move:
    student: str
    name: str
    before: Fraction
    after: Fraction


def show() -> str:
    opened = exam()
    with opened.lock:
        if _should_mark(opened):
            running.start_marking(opened)
        shelf, job = running.shelf_of(opened), opened.job
    is_busy = opened.is_busy
    book, run = opened.gradebook().summary(), running.Run.last(workspace())
    return render(
        "desk/marking/show",
        book=book,
        job=job if is_busy else opened.job_named(running.JOB),
        is_busy=is_busy,
        is_read=not is_busy and running.has_read_the_files(opened),
        items=_items(shelf, book),
        waiting=Shelf(workspace(), WAITING).files,
        run=run,
        refusals=[InputError(*each) for each in run.refusals],
        moves=_moves(),
    )


def again() -> ResponseReturnValue:
    running.start_marking(exam())
    return redirect(url_for("marking.show"), 303)


def _should_mark(opened: OpenExam) -> bool:
    """A run that was stopped or refused is not started again unasked."""
    job = opened.job_named(running.JOB)
    if opened.is_busy or (job and job.state != "done"):
        return False
    return not running.has_read_the_files(opened) and running.has_work(opened)


def _items(shelf: Shelf, book: ClassOverview) -> Sequence[Item]:
    items = {item_of(each.file): Item(item_of(each.file)) for each in shelf.files}
    # What the last run read may have been taken out since.
    of = defaultdict[str, Item](
        lambda: Item(""), {f.file: items[item_of(f.file)] for f in shelf.files}
    )
    for kept in shelf.files:
        of[kept.file].files.append(kept)
        of[kept.file].has_tables |= is_table(kept.file)
    for entry in exam().gradebook().files():
        item = of[entry.bundle]
        item.scripts += bool(entry.cells or entry.is_submitted)
        item.has_tables |= is_archive(entry.bundle) and (is_table(entry.origin) or not entry.path)
        if entry.doubt and not (entry.cells or entry.is_submitted):
            item.unread.append((entry.source, entry.doubt))
    for result in filter(None, (row.result for row in book.rows)):
        for claim in (each for each in result.script.case.attempts if each.entry.origin):
            of[claim.entry.bundle].students.add(result.script.student)
    for entry in {
        row.entry.identity: row.entry for row in book.queue if row.entry and row.is_unmatched
    }.values():
        of[entry.bundle].unmatched += bool(entry.cells)
    for row in (each for each in book.queue if each.item.kind == "file"):
        if (name := item_holding(row.item.source, shelf)) in items:
            items[name].unused_columns += 1
    return list(items.values())


def item_holding(source: str, shelf: Shelf) -> str:
    """The file or folder that a place such as `a.csv, column 3` is in."""
    names = {item_of(each.file) for each in shelf.files}
    found = (
        name for name in names if source == name or source.startswith((f"{name},", f"{name}/"))
    )
    return max(found, key=len, default="")


def _moves() -> list[Move]:
    try:
        rows = read_rows(workspace().inside(workspace().results, "changes.csv"), lambda _: None)
        return [
            Move(row.cell(0), row.cell(1), Fraction(row.cell(2)), Fraction(row.cell(3)))
            for row in rows[1:]
        ]
    except (InputError, ValueError):  # There is none yet, or a spreadsheet has saved it.
        return []
