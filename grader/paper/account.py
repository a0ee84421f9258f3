"""Where every page of a pile went, by student."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.paper.pile.model import Page, State
from grader.roll import Roll
from grader.scripts.matching import match

# The pages that a person has to place or set aside.
LOOSE: tuple[State, ...] = ("doubled", "foreign", "unplaceable", "refused")


@dataclass(frozen=True)
class StudentPages:
    student: str
    name: str
    pages: Sequence[Page]  # Of their scripts, in order. Empty if none came in.
    missing: Sequence[int]  # Page numbers, without those that were never handed in.
    loose: Sequence[Page]  # Those in a LOOSE state that are theirs, or seem to be.


@dataclass(frozen=True)
class Account:
    counts: Mapping[State, int]  # They add up to all that came in.
    students: Sequence[StudentPages]  # The whole roster, or everybody whose id is confirmed.
    loose: Sequence[Page]  # Those that are nobody's, as far as is known.
    set_aside: Sequence[Page]
    blank: Sequence[Page]


def account_of(roll: Roll) -> Account:
    pile, loose, students = roll.scanned.pile, loose_pages(roll), []
    for sitter in (case.sitter for case in roll.cases):
        papers = [claim.entry.paper for claim in sitter.claims if claim.entry.paper]
        pages = [page for paper in papers for page in paper.script.pages]
        missing = [number for paper in papers for number in paper.missing]
        own = loose.get(sitter.id, ())
        students.append(StudentPages(sitter.id, sitter.name, pages, missing, own))
    counts = Counter(page.state for page in pile.pages)
    aside, blank = pile.in_state("set_aside"), pile.in_state("blank")
    return Account(counts, students, loose.get("", ()), aside, blank)


def loose_pages(roll: Roll) -> dict[str, list[Page]]:
    """By student, with the empty id for nobody."""
    scanned, found = roll.scanned, defaultdict[str, list[Page]](list)
    if not (pages := [page for page in scanned.pile.pages if page.state in LOOSE]):
        return {}
    senders = _senders(roll)
    for page in pages:
        sheets = () if roll.assignment.versions else roll.find.code(page.variant)
        by_file = senders.get(scanned.file_of(page).scan, "")
        found[roll.owners.get(page.twin) or (sheets[0].id if sheets else by_file)].append(page)
    return dict(found)


def _senders(roll: Roll) -> dict[str, str]:
    """Whom each file's name names, by its digest. A scanner's number may look like an id."""
    scanned, holders = roll.scanned, defaultdict[str, set[str]](set)
    if roll.assignment.versions:
        return {}
    for page, student in roll.owners.items():
        holders[scanned.file_of(scanned.pages[page]).scan].add(student)
    files = [replace(file, is_submitted=True) for file in scanned.files.values()]
    claims = (c for each in match(roll.assignment, files, roll.find).sitters for c in each.claims)
    return {c.entry.scan: c.student for c in claims if holders[c.entry.scan] <= {c.student}}
