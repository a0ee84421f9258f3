"""Scanned boxes and pages are confirmed on screens of their own, and stay out of the queue."""

from dataclasses import replace

from grader.homework.gradebook import ClassOverview
from grader.review import ON_PAPER, TOTAL, ReviewItem


def is_scanned(item: ReviewItem) -> bool:
    """A second whole script on paper is settled like any other attempt."""
    return item.kind in ON_PAPER and item.field != TOTAL


def without_scans(book: ClassOverview) -> ClassOverview:
    return replace(book, queue=[row for row in book.queue if not is_scanned(row.item)])


def count_scanned(book: ClassOverview) -> int:
    """The blanks of a page share one row."""
    items = (row.item for row in book.queue if is_scanned(row.item))
    return sum(len(item.given.split(", ")) if item.kind == "blank" else 1 for item in items)
