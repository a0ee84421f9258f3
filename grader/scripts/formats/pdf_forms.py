"""A returned PDF form as an entry."""

import io
import logging
import re
from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any

from pypdf import PdfReader
from pypdf.generic import StreamObject

from generator.errors import InputError
from grader.reading.answers import Typed
from grader.reading.characters import is_blank
from grader.scripts.entries import Entry
from grader.scripts.formats.names import FieldNames
from templates.pdf.inputs import STUDENT_FIELD, VARIANT_FIELD

MOST_PAGES = 200
LONGEST_PAGE = 2**20  # In bytes of drawing; a sheet has a twentieth of that.
DEEPEST_FIELD = 8
# What a viewer adds when a student types or draws over the page, in place of filling a box.
WRITTEN_OVER = ("/FreeText", "/Ink", "/Text", "/Stamp")
NO_FORM = "It has no form fields: it was scanned, or printed to PDF. Type its answers in."
EMPTY = "Its form is empty. The student's PDF viewer may not have saved it."
OVERWRITTEN = "It has writing on the page outside the form's boxes, which was not read."


def read_form(content: bytes, label: str, names: FieldNames, codes: Collection[str]) -> Entry:
    # pypdf reports each small repair that it makes to a file.
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        return _entry(PdfReader(io.BytesIO(content)), label, names, codes)
    except Exception:  # A damaged file can fail anywhere in pypdf, with any error.
        cause = "the PDF is damaged, or has a password"
        raise InputError(label, "", cause, "Ask the student to send it again.") from None


def _entry(reader: PdfReader, label: str, names: FieldNames, codes: Collection[str]) -> Entry:
    pages = list(islice(reader.pages, MOST_PAGES))
    annotations = [each.get_object() for page in pages for each in _resolved(page, "/Annots") or ()]
    annotations = [each for each in annotations if isinstance(each, dict)]
    values = list(dict.fromkeys(_values(reader, annotations, names)))
    given = dict(values)
    student, version = given.get(STUDENT_FIELD, ""), given.get(VARIANT_FIELD, "")
    answers = ((name, text) for name, text in values if name not in (STUDENT_FIELD, VARIANT_FIELD))
    cells = [(names.exactly(name) or name, Typed(text)) for name, text in answers]
    has_form = any(each.get("/Subtype") == "/Widget" for each in annotations)
    doubts = [] if cells else [EMPTY if has_form else NO_FORM]
    if any(each.get("/Subtype") in WRITTEN_OVER for each in annotations):
        doubts.append(OVERWRITTEN)
    version = version or _printed_code(pages[0], codes)
    return Entry(label, student, version, cells, path=label, origin=label, doubt=" ".join(doubts))


def _values(
    reader: PdfReader, annotations: list[Any], names: FieldNames
) -> Iterator[tuple[str, str]]:
    """From the pages and from the form's own list, since viewers keep either up to date."""
    on_pages = set()
    for widget in (each for each in annotations if each.get("/Subtype") == "/Widget"):
        line = list(islice(_with_parents(widget), DEEPEST_FIELD))
        name = ".".join(_text(each["/T"]) for each in reversed(line) if "/T" in each)
        # A viewer that loses the tree of names still keeps each box's tooltip.
        name = name if names.exactly(name) else _text(_resolved(widget, "/TU")) or name
        if not is_blank(value := _value(line)):
            on_pages.add(name)
            yield name, value
    for name, field in (reader.get_fields() or {}).items():
        value = _value([field])
        if name not in on_pages and not is_blank(value):
            yield name, value


def _value(line: list[Any]) -> str:
    """Of a widget and the fields above it. A radio button's is a name: /rising, or /Off."""
    stored = [_text(_resolved(each, key)) for key in ("/V", "/AS") for each in line]
    if any(each.get("/FT") == "/Btn" for each in line):
        return next((name.removeprefix("/") for name in stored if name not in ("", "/Off")), "")
    return next(filter(None, stored[: len(line)]), "")


def _with_parents(field: Any) -> Iterator[Any]:
    while isinstance(field, dict):
        yield field
        field = _resolved(field, "/Parent")


def _resolved(dictionary: Any, key: str) -> Any:
    value = dictionary.get(key)
    return value.get_object() if hasattr(value, "get_object") else value


def _text(value: Any) -> str:
    if isinstance(value, StreamObject):
        value = value.get_data()
    if isinstance(value, bytes):
        encoding = "utf-16" if value.startswith((b"\xfe\xff", b"\xff\xfe")) else "utf-8-sig"
        value = value.decode(encoding, "replace")
    return re.sub(r"\r\n?", "\n", value).strip() if isinstance(value, str) else ""


def _printed_code(page: Any, codes: Collection[str]) -> str:
    """A sheet that has lost its form still shows its variant code."""
    contents = page.get_contents()
    if contents is None or len(contents.get_data()) > LONGEST_PAGE:
        return ""
    found = {word for word in re.findall(r"[A-Z0-9]{4,}", page.extract_text()) if word in codes}
    return found.pop() if len(found) == 1 else ""
