"""The pages of Compose: the gallery, the forms, and why a file cannot be opened."""

import re
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from flask import Response, jsonify, request
from flask.typing import ResponseReturnValue

from generator.errors import InputError
from trendsheet.desk.compose import starting
from trendsheet.desk.compose.changing import HISTORY, editable
from trendsheet.desk.compose.checks.checking import Checked, checked
from trendsheet.desk.compose.checks.places import ids_of, place_of
from trendsheet.desk.compose.checks.printed import QUESTIONS, Refusal, printed, refusals
from trendsheet.desk.compose.edits.putting_back import printed_value
from trendsheet.desk.compose.file.statements import plain_lines
from trendsheet.desk.compose.file.storage import OtherEncoding, Stored
from trendsheet.desk.compose.forms import sections
from trendsheet.desk.compose.forms.fields import Former
from trendsheet.desk.compose.forms.labels import kind_line, kind_title
from trendsheet.desk.compose.preview import sample_of
from trendsheet.desk.running import workspace
from trendsheet.web.site import page, words

LINES_AROUND = 2


def show() -> ResponseReturnValue:
    stored = Stored.of(workspace())
    if not stored.content.strip():
        return _gallery(stored, is_first=True)
    try:
        values = _view(stored)
    except InputError as error:
        return _unopened(stored, error)
    return page("desk/compose/editor", **values)


def view() -> ResponseReturnValue:
    """What changes on the page of forms. Where there is none to show, the page loads anew."""
    stored = Stored.of(workspace())
    try:
        return page("desk/compose/view", **_view(stored)) if stored.content.strip() else ("", 409)
    except InputError:
        return "", 409


def version() -> Response:
    return jsonify(version=Stored.of(workspace()).version)


def gallery() -> ResponseReturnValue:
    stored = Stored.of(workspace())
    return _gallery(stored, is_first=not stored.content.strip())


def _gallery(stored: Stored, is_first: bool) -> str:
    return page(
        "desk/compose/gallery",
        is_first=is_first,
        is_printed=stored.space.is_built,
        version=stored.version,
        into=request.args.get("into", ""),
        examples=starting.examples_for(words().style.language) if is_first else {},
        topics=starting.gallery(),
        kind_title=kind_title,
        kind_line=kind_line,
    )


def _view(stored: Stored) -> dict[str, Any]:
    slips: list[str] = []
    raw, earlier = editable(stored, slips.append), printed(stored.space)
    name = sections.shown_section(raw, request.args.get("section", ""))
    result = checked(stored.space, raw, sample_of(raw, name))
    is_whole = result.exam is not None and not result.faults
    refused = refusals(earlier, result.exam, raw) if earlier and result.exam and is_whole else []
    refused += [Refusal(QUESTIONS, "")] if earlier and not raw.get("question") else []
    entries = {entry.name: entry for entry in sections.outline(result)}
    return {
        "version": stored.version,
        "can_undo": HISTORY.last(stored) is not None,
        "entries": entries,
        "section": sections.form_of(entries[name], Former(result, refused)),
        "faulty": {sections.section_name(fault.place) for fault in result.faults},
        "unplaced": [fault for fault in result.faults if fault.place in ((), QUESTIONS)],
        "refused": {sections.section_name(e.place) for e in refused if e.place != QUESTIONS},
        "is_rearranged": any(each.place == QUESTIONS for each in refused),
        "is_printed": earlier is not None,
        "printed_value": lambda place: earlier and printed_value(earlier.exam, place),
        "cautions": [*slips, *sections.warnings_of(result, name)],
        "total": _total(result) if is_whole else None,
        "shown_at": _shown_at(result, name),
        "zones": _zones,
    }


def _total(result: Checked) -> Any:
    return result.exam and sum(map(result.exam.marking.maximum, result.exam.question))


def _shown_at(result: Checked, section: str) -> int | None:
    """Which question of the preview this section is."""
    place = place_of(section)
    shown = [each.question.id for each in result.exercises]
    name = ids_of(result.raw)[int(place[1])] if place[1:] else None
    return shown.index(name) if name in shown else None


def _unopened(stored: Stored, error: InputError) -> str:
    lines: list[tuple[int, str]] = []
    found = re.match(r"line (\d+)", error.place)
    if number := int(found[1]) if found else 0:
        numbered = enumerate(plain_lines(stored.content.decode(errors="replace")).split("\n"), 1)
        lines = [(k, line) for k, line in numbered if abs(k - number) <= LINES_AROUND]
    return page(
        "desk/compose/unopened",
        error=error,
        lines=lines,
        number=number,
        file=stored.space.exam_file,
        version=stored.version,
        can_convert=isinstance(error, OtherEncoding),
    )


@cache
def _zones() -> list[str]:
    return sorted(zone for zone in available_timezones() if "/" in zone)
