"""Which student an address, or something typed, stands for."""

from typing import Any

from flask import abort, request

from generator.assignment import Record
from generator.files.headings import folded
from grader.scripts.identities import spelling
from trendsheet.web.site import course, gradebook


def name_for_good(endpoint: str, values: dict[str, Any]) -> None:
    """An id may be corrected, or pass to another student, while a page is open."""
    if "id" in values and (record := course().sheets.records.get(values["id"])):
        values["sheet"] = record.first_variant


def named_student() -> str:
    sheets, name = course().sheets, request.args.get("id", "")
    for record in sheets.find.code(request.args.get("sheet", "")):
        return record.id
    if name in sheets.records or (sheets.assignment.versions and name.strip()):
        return name
    # A quiz knows students whom the roster does not.
    is_known = name.strip() and (course().history().of(name) or gradebook().marked_alone(name))
    return name if is_known else abort(404)


def on_roster(text: str) -> list[Record]:
    """By id, variant code or address. Failing those, by words of the name or the id's start."""
    find, records = course().sheets.find, course().sheets.records.values()
    if not (text := text.strip()):
        return []
    if exact := find.by_id(text) or find.code(text) or find.email(text) or find.name(text):
        return exact
    wanted = folded(text).split()
    return [
        record
        for record in records
        if spelling(record.id).startswith(spelling(text))
        or (wanted and all(word in folded(record.name) for word in wanted))
    ]
