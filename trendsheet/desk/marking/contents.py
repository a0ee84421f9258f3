"""What was found in each file or folder that was dropped."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from grader.homework.gradebook import ClassOverview
from grader.paper.pile.model import Page, State
from grader.scripts.answer_files import is_table
from grader.scripts.entries import Entry
from grader.scripts.formats.bundles import is_archive
from grader.scripts.kept_files import EARLIER, Kept
from trendsheet.desk.marking.shelf import TYPED, Shelf, item_of


@dataclass
class Item:
    name: str
    files: list[Kept] = field(default_factory=list)
    students: set[str] = field(default_factory=set)
    scripts: int = 0
    unmatched: set[str] = field(default_factory=set)  # By source.
    unused_columns: int = 0
    unread: list[tuple[str, str]] = field(default_factory=list)  # Each file, and why.
    has_tables: bool = False
    pages: Counter[State] = field(default_factory=Counter)  # What became of its scanned pages.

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

    def count(self, entry: Entry) -> None:
        if entry.scan:
            return
        is_script = bool(entry.cells or entry.is_submitted)
        self.scripts += is_script
        self.has_tables |= is_archive(entry.bundle) and (is_table(entry.origin) or not entry.path)
        if entry.doubt and not is_script:
            self.unread.append((entry.source, entry.doubt))


def items_on(
    shelf: Shelf, entries: Sequence[Entry], book: ClassOverview, pages: Sequence[Page]
) -> list[Item]:
    items = {item_of(each.file): Item(item_of(each.file)) for each in shelf.files}

    def holding(place: str) -> Item:
        """What the last run read may have been taken out since."""
        return items.get(item_of(place)) or Item("")

    for kept in shelf.files:
        holding(kept.file).files.append(kept)
        holding(kept.file).has_tables |= is_table(kept.file)
    for entry in entries:
        holding(entry.bundle).count(entry)
    # A file that came twice has its pages counted with the first.
    bundles = {entry.scan: entry.bundle for entry in reversed(entries)}
    for page in pages:
        holding(bundles.get(page.id.partition("-")[0], "")).pages[page.state] += 1
    for result in filter(None, (row.result for row in book.rows)):
        for claim in result.script.case.attempts:
            holding(claim.entry.bundle).students.add(result.script.student)
    for row in book.queue:
        if row.item.kind == "file":
            holding(item_holding(row.item.source, shelf)).unused_columns += 1
        elif row.entry and row.entry.cells and row.is_unmatched:
            holding(row.entry.bundle).unmatched.add(row.entry.source)
    return list(items.values())


def item_holding(source: str, shelf: Shelf) -> str:
    """The file or folder that a place such as `a.csv, column 3` is in."""
    names = {item_of(each.file) for each in shelf.files}
    found = (name for name in names if f"{source},".startswith((f"{name},", f"{name}/")))
    return max(found, key=len, default="")
