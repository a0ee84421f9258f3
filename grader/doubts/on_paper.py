"""The rows of review for a pile: boxes that wait, and pages that are missing or loose."""

from collections.abc import Iterator, Mapping, Sequence

from grader.marking.marker import Mark
from grader.paper.accepting import Boxes
from grader.paper.account import loose_pages
from grader.paper.pile.model import Page
from grader.paper.written import Paper, Why, page_name, page_source, picture_name
from grader.review import ReviewItem, ReviewKind
from grader.roll import Roll

REASONS: Mapping[Why, str] = {
    "unsure": "The reading is not certain.",
    "misses": "As it is read, it does not earn its marks.",
    "follows": "It may follow from an earlier answer, whose reading is not confirmed yet.",
    "struck": "Something in the box is struck through.",
    "eastern": "It seems to be in Arabic-Indic or Persian digits, which a person has to read.",
    "writing": "An equation or an open answer, which a person has to read.",
    "not_found": "Its box was not found on the page.",
    "ink_beside": "There is writing just outside its box, which may be a correction.",
    "whole_page": "Its page could not be matched with the printed one, so read it from the page.",
    "no_box": "It has no box that a scan can find, so read it from the page.",
    "rescanned": "Something else was confirmed on another scan of this box.",
    "carried": "It has its points, but a later answer may follow from it, so say what is written.",
}


def about_boxes(
    student: str, paper: Paper, boxes: Boxes, marks: Sequence[Mark]
) -> Iterator[ReviewItem]:
    """A row for each box with ink, and one for the blanks of each page."""
    maxima, blanks = {mark.field: mark.maximum for mark in marks}, dict[str, list[str]]()
    for field, why in boxes.waiting.items():
        page, box = paper.place_of(field, list(maxima))
        if why == "blank":
            blanks.setdefault(page.id, []).append(field)
            continue
        about = field, paper.best_reading(field), REASONS[why], page_source(page), maxima[field]
        yield ReviewItem("reading", student, *about, picture=picture_name(page, box))
    for page in (page for page in paper.script.pages if page.id in blanks):
        reason = "These boxes seem to be blank. Enter ok if they are."
        yield _row("blank", student, "blanks", ", ".join(blanks[page.id]), reason, page)


def about_missing(student: str, paper: Paper) -> ReviewItem:
    numbers = ", ".join(map(str, paper.missing))
    reason = (
        f"Pages of this script are not among the scans: {numbers}. "
        "Scan or place them, or enter ok if they were never handed in."
    )
    return ReviewItem("missing", student, "missing", "", reason, page_source(paper.script.pages[0]))


def about_pages(roll: Roll) -> Iterator[ReviewItem]:
    scanned = roll.scanned
    for paper in (each for each in (*scanned.unnamed, *scanned.papers) if not each.is_named):
        yield _about_id(roll.owners.get(paper.script.pages[0].id, ""), paper)
    for student, pages in loose_pages(roll).items():
        for page in pages:
            is_rival = page.state == "doubled" and not page.is_same_paper
            reason = _why_loose(page, scanned.pages)
            yield _row("rival" if is_rival else "page", student, "page", "", reason, page)


def _about_id(student: str, paper: Paper) -> ReviewItem:
    script = paper.script
    reason = "A written id is always confirmed by a person. Enter ok, or type it under reading."
    if not script.is_held_together:
        pages = "; ".join(map(page_name, script.pages))
        reason += f" Check too that these pages are one student's: {pages}."
    about = "id", script.student, reason, page_source(script.pages[0])
    # The whole page, since the name beside the id is how a person tells.
    return ReviewItem("id", student, *about, picture=picture_name(script.pages[0]))


def _why_loose(page: Page, pages: Mapping[str, Page]) -> str:
    if page.state == "refused":
        return f"It was refused: {page.reason}. Scan it again, or enter ok to set it aside."
    if page.state != "doubled":
        return f"It was not placed: {page.reason}. Place it by hand, or enter ok to set it aside."
    twin = page_name(pages[page.twin])
    if page.is_same_paper:
        return f"It is a second scan of {twin}, which counts. Enter ok to set it aside."
    return (
        f"It has the same code as {twin}, which counts, and may be another paper. "
        "Enter ok to set it aside, or count to set the other aside."
    )


def _row(
    kind: ReviewKind, student: str, field: str, given: str, reason: str, page: Page
) -> ReviewItem:
    source, picture = page_source(page), picture_name(page)
    return ReviewItem(kind, student, field, given, reason, source, picture=picture)
