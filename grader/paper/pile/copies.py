"""Which pages of a photocopied version are one student's.

Their codes are all alike. The id that is written on each page holds them together. Only a page on
which none is written goes by its order in the scan.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from generator.scanning.layouts import ID_BOX
from grader.paper.boxes import Seen
from grader.paper.pile.model import Page, Placements
from grader.paper.pile.twins import is_same_paper

UNWRITTEN = Seen("blank")
# The student's id, their pages, and whether these surely belong together.
Copy = tuple[str, list[Page], bool]


def copies_of_versions(folder: Path, pages: Sequence[Page], placements: Placements) -> list[Copy]:
    """`pages` are in the order of the scan."""
    ids = {page.id: _id_on(page, placements) for page in pages}
    groups: dict[tuple[str, str], list[Page]] = {}
    for page in pages:
        seen = ids[page.id]
        groups.setdefault((page.variant, seen.text or page.id), []).append(page)
    copies = [copy for group in groups.values() for copy in _parted(folder, group, placements)]
    owner = {page.id: copy for copy in copies for page in copy}
    for before, page in pairwise(pages):
        one, other = owner[before.id], owner[page.id]
        if one is not other and _go_together(one, other, ids):
            one += other
            owner |= {each.id: one for each in other}
    return [_named(copy, ids) for copy in {id(each): each for each in owner.values()}.values()]


def _id_on(page: Page, placements: Placements) -> Seen:
    if page.id in placements and placements[page.id].student:
        return Seen("number", placements[page.id].student, is_confident=True)
    return next((box.seen for box in page.boxes if box.name == ID_BOX), UNWRITTEN)


def _parted(folder: Path, group: Sequence[Page], placements: Placements) -> Iterator[list[Page]]:
    """Two papers with one page number and one id may be two students, of whom one was misread."""
    firsts: dict[int, Page] = {}
    is_clash = False
    for page in group:
        first = firsts.setdefault(page.number, page)
        if page.number and first is not page and not is_same_paper(folder, first, page):
            is_clash = True
    named = [p for p in group if p.id in placements and placements[p.id].student]
    if not is_clash:
        yield list(group)
        return
    yield from [named] if named else []
    yield from ([page] for page in group if page not in named)


def _go_together(one: Sequence[Page], other: Sequence[Page], ids: dict[str, Seen]) -> bool:
    """For neighbours in the scan. An id that is hard to read may well be another student's."""
    written = {ids[p.id].text or p.id for p in (*one, *other) if ids[p.id].kind != "blank"}
    numbers = {page.number for page in one} & {page.number for page in other}
    return one[0].variant == other[0].variant and not numbers - {0} and len(written) <= 1


def _named(pages: list[Page], ids: dict[str, Seen]) -> Copy:
    seen = [ids[page.id] for page in sorted(pages, key=lambda page: page.number)]
    best = max(seen, key=lambda each: (bool(each.text), each.is_confident))
    is_clear = all(each.is_confident and each.text and each.text == best.text for each in seen)
    return best.text, pages, is_clear or len(pages) == 1
