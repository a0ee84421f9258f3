"""The files of a class joined into one."""

import io
from collections.abc import Iterable
from pathlib import Path

from pypdf import PdfReader, PdfWriter
from pypdf.errors import PyPdfError

NOTE = "/TrendsheetNote"


def joined(files: Iterable[Path], title: str, two_sided: bool = False, note: str = "") -> bytes:
    """For two-sided printing, a blank page lets each file start on a fresh leaf."""
    writer = PdfWriter()
    for file in files:
        # Pages alone: the class file is for paper, and its students' fields have the same names.
        for page in PdfReader(file).pages:
            writer.add_page(page, excluded_keys=["/Annots"])
        if two_sided and len(writer.pages) % 2:
            writer.add_blank_page()
    writer.add_metadata({"/Title": title, "/Producer": "Trendsheet"})
    if note:
        writer.add_metadata({NOTE: note})
    # The students of one batch each carry a copy of its fonts.
    writer.compress_identical_objects()
    return _bytes_of(writer)


def note_of(file: Path) -> str:
    """The note that a file was joined with. Empty if the file is missing or damaged."""
    try:
        metadata = PdfReader(file, strict=True).metadata
    except (OSError, PyPdfError):
        return ""
    return str(metadata.get(NOTE, "")) if metadata else ""


def _bytes_of(writer: PdfWriter) -> bytes:
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()
