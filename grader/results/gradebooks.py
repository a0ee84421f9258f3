"""The gradebook workbook, and the files that Moodle's and Canvas's gradebooks import."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from generator.assignment import Assignment
from generator.files.workbook_writing import Tab, workbook_bytes
from generator.files.writing import csv_bytes
from generator.output.listings import points_text, total_text
from grader.grade import ClassResult
from grader.results.listings import Listing

CANVAS_COLUMNS = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")
# Canvas drops a column whose title holds one of its own totals, in just these capitals.
CANVAS_TOTAL = re.compile(
    r"(?:Current|Final) (?:Score|Points|Grade)|Override (?:Score|Grade|Status)"
)
# It takes "Midterm (2027)" for the assignment whose number is 2027.
CANVAS_NUMBER = re.compile(r" \(([0-9]+)\)$")
# Writing more than this as a workbook takes longer than marking it; details.csv has it all.
MOST_DETAIL_ROWS = 10_000
WIDTHS = {"student": 14, "name": 28, "field": 16, "given": 24, "read": 18, "expected": 18}
WIDTHS |= {"verdict": 15, "mistake": 20, "note": 70, "reason": 80, "source": 30, "fields": 60}
WIDTHS |= {"time": 26, "outcome": 14, "kind": 12}


class _Grade(NamedTuple):
    student: str
    name: str
    email: str
    canvas_id: str
    total: str


def for_gradebook(listings: Mapping[str, Listing]) -> dict[str, Listing]:
    return {
        name: each
        for name, each in listings.items()
        if name == "marks" or 0 < len(each.rows) <= MOST_DETAIL_ROWS
    }


def gradebook(listings: Mapping[str, Listing]) -> bytes:
    return workbook_bytes(_tab(name, each) for name, each in listings.items())


def _tab(name: str, listing: Listing) -> Tab:
    # Points are filled in in review.csv, which a later run knows not to write over.
    header = listing.header
    header = header[: header.index("points")] if name == "review" else header
    widths = [WIDTHS.get(heading, len(heading) + 5) for heading in header]
    return Tab(name.capitalize(), header, listing.typed_rows(), widths)


def moodle(assignment: Assignment, result: ClassResult) -> bytes:
    rows = list(_marked(assignment, result))
    columns = _moodle_keys(rows) | {"Full name": [row.name for row in rows]}
    lines = zip(*columns.values(), (row.total for row in rows), strict=True)
    return csv_bytes([*columns, _title(assignment)], lines)


def _moodle_keys(rows: Sequence[_Grade]) -> dict[str, list[str]]:
    """Moodle gives a row with a blank key to the student above it, so no key is ever blank."""
    students = [row.student for row in rows]
    emails = [row.email or (row.student if "@" in row.student else "") for row in rows]
    # A student with no ID number goes by their address, and one such stops the whole import.
    keys = {} if any("@" in student for student in students) else {"ID number": students}
    keys |= {"Email address": emails} if all(emails) else {}
    return keys or {"Student": students}


def canvas(assignment: Assignment, result: ClassResult) -> bytes:
    """Canvas tries ID, SIS User ID, SIS Login ID and the name, in that order."""
    lines = [["Points Possible", "", "", "", "", total_text(assignment.out_of)]]
    for row in _marked(assignment, result):
        number = "" if row.student == row.canvas_id else row.student
        lines.append([row.name, row.canvas_id, number, row.email or number, "", row.total])
    return csv_bytes([*CANVAS_COLUMNS, _canvas_title(_title(assignment))], lines)


def _canvas_title(title: str) -> str:
    """The nearest title that Canvas takes for nothing but the name of an assignment."""
    title = CANVAS_TOTAL.sub(lambda match: match[0].capitalize(), title)
    title = CANVAS_NUMBER.sub(r" [\1]", title)
    return f"{title} marks" if title in CANVAS_COLUMNS else title


def _title(assignment: Assignment) -> str:
    return " ".join(assignment.exam.title.split()) or "Time series"


def _marked(assignment: Assignment, result: ClassResult) -> Iterator[_Grade]:
    for each, script in zip(result.students, result.scripts, strict=True):
        if each.is_exported:
            own, typed = script.case.sitter.record, (c.entry.email for c in script.choice.counted)
            email = next(typed, "") if assignment.versions else own.email or ""
            total = total_text(each.total) if each.scaled is None else points_text(each.scaled)
            yield _Grade(each.student, each.name, email, own.canvas_id or "", total)
