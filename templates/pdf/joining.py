"""The files of a class joined into one, which remembers them so that more can be slipped in."""

import hashlib
from collections.abc import Iterable, Sequence
from pathlib import Path

from pikepdf import Array, Dictionary, Name, Object, Page, PasswordError, Pdf, PdfError

from templates.pdf.files import opened, saved

# In the file's catalogue: the digest and the number of pages of each part, and its maker's notes.
PARTS, NOTES = Name.TrendsheetParts, Name.TrendsheetNotes


class Unreadable(Exception):
    """Its argument is the file."""


def joined(
    files: Sequence[Path], earlier: Path | None, title: str, two_sided: bool, notes: Iterable[str]
) -> bytes:
    """For two-sided printing, a blank page lets each file start on a fresh leaf."""
    digests = [f"{hashlib.sha256(f.read_bytes()).hexdigest()[:16]}{two_sided:d}" for f in files]
    whole, held = _continued(earlier, digests)
    shared: dict[tuple[str, bytes], Object] = {}
    parts: list[tuple[str, int]] = []
    at = 0
    for file, digest in zip(files, digests, strict=True):
        count = held.get(digest) or _insert(whole, at, file, two_sided, shared)
        parts.append((digest, count))
        at += count
    whole.Root[PARTS], whole.Root[NOTES] = Array(map(list, parts)), Array(notes)
    return saved(whole, title)


def notes_of(file: Path) -> list[str]:
    """Those that it was joined with."""
    with _read(file) as whole:
        return [str(note) for note in whole.Root[NOTES].as_list()]


def _read(file: Path) -> Pdf:
    try:
        return opened(file.read_bytes())
    except (PdfError, PasswordError):
        raise Unreadable(file) from None


def _continued(earlier: Path | None, digests: Sequence[str]) -> tuple[Pdf, dict[str, int]]:
    """The earlier file and its parts, if all that it needs is more parts between them."""
    if earlier:
        whole = _read(earlier)
        held = {str(part[0]): int(part[1]) for part in whole.Root[PARTS].as_list()}
        if [digest for digest in digests if digest in held] == list(held):
            return whole, held
    return Pdf.new(), {}


def _insert(
    whole: Pdf, at: int, file: Path, two_sided: bool, shared: dict[tuple[str, bytes], Object]
) -> int:
    part = _read(file)
    if two_sided and len(part.pages) % 2:
        _, _, width, height = map(float, part.pages[-1].mediabox.as_list())
        part.add_blank_page(page_size=(width, height))
    for offset, page in enumerate(part.pages):
        # Pages alone: the class file is for paper, and its students' fields have the same names.
        if Name.Annots in page.obj:
            del page.obj.Annots
        copy = Page(whole.copy_foreign(page.obj))
        _share(copy, shared)
        whole.pages.insert(at + offset, copy)
    return len(part.pages)


def _share(page: Page, shared: dict[tuple[str, bytes], Object]) -> None:
    """Every student's file has its own copy of the logo, and of the fonts of its batch."""
    fonts, pictures = (page.resources.get(kind, Dictionary()) for kind in (Name.Font, Name.XObject))
    for name, font in fonts.items():
        if held := _glyphs(font):
            fonts[name] = shared.setdefault((name, held), font)
    for name, picture in pictures.items():
        if picture.get(Name.Subtype) == Name.Image:
            pictures[name] = shared.setdefault((name, picture.read_raw_bytes()), picture)


def _glyphs(font: Object) -> bytes:
    """What tells two fonts apart. A browser gives unlike fonts the same name in different files."""
    if Name.ToUnicode not in font or Name.DescendantFonts not in font:
        return b""
    descriptor = font.DescendantFonts[0].FontDescriptor
    programs = (descriptor[key] for key in (Name.FontFile2, Name.FontFile3) if key in descriptor)
    return b"".join(stream.read_raw_bytes() for stream in (font.ToUnicode, *programs))
