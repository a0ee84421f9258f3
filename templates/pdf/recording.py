"""WeasyPrint's drawing of a page as text, to be altered and drawn again into another file.

This is the only file that relies on WeasyPrint's private parts, which is why pyproject.toml holds
it to one version. tests/templates/test_stencils.py tells whether a newer one still fits.
"""

import copy
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from weasyprint import Page
from weasyprint.pdf import fonts as pdf_fonts
from weasyprint.pdf.stream import Stream
from weasyprint.svg import SVG
from weasyprint.text.fonts import get_pango_font_key

UNMOVED = "1 0 0 1 0 0 cm"
GAP = re.compile(r"% gap (\d+)")
# A change of font, the start of a run of text, or glyphs. PDF's own reference: ISO 32000-1, 9.4.
TEXT = re.compile(r"^(?:/(?P<font>\w+) \S+ Tf|.* Tm|(?P<glyphs>\[.*\]) TJ)$", re.MULTILINE)
GLYPH = re.compile(r"[0-9a-f]{4}(?=(?:[0-9a-f]{4})*>)")
GLYPH_CODES = 0xFFFF


@dataclass
class Gap:
    """A picture that draws only a comment, for a piece to take the place of."""

    number: int
    corner: tuple[float, float] = (0, 0)

    def get_intrinsic_size(self, *_: object) -> tuple[int, int, int]:
        return 1, 1, 1

    def draw(self, stream: Stream, *_: object) -> None:
        self.corner = stream.ctm.transform_point(0, 0)
        stream.stream.append(f"% gap {self.number}")


@dataclass(frozen=True)
class Glyph:
    at: int  # Where its four hexadecimal digits start in the drawing.
    code: str
    text: str
    font: str


class _Font(pdf_fonts.Font):  # type: ignore[misc]
    """WeasyPrint's font, whose tables of the glyphs in use can be kept apart and added up."""

    file_content: bytes
    to_unicode: dict[int, str]
    widths: dict[int, int]
    missing: dict[int, int]
    # The glyphs and the content of its last subset, with and without a box for what is missing.
    subsets: dict[bool, tuple[set[int], bytes]]

    def unused(self) -> "_Font":
        font = copy.copy(self)
        font.to_unicode, font.widths, font.missing = {}, {}, {}
        return font

    def add(self, other: "_Font") -> None:
        """As in WeasyPrint, a glyph keeps the text and the width that it was first seen with."""
        self.to_unicode = other.to_unicode | self.to_unicode
        self.widths = other.widths | self.widths
        self.missing |= other.missing

    def get_unused_glyph_id(self, codepoint: int) -> int:
        """For a character that no font has. Not counted off, so that all recordings agree."""
        spare = max(1, GLYPH_CODES - self.glyph_count)
        return self.missing.setdefault(codepoint, self.glyph_count + codepoint % spare)

    def clean(self, glyphs: Mapping[int, str], hinting: bool) -> None:
        """Without HarfBuzz-Subset a subset takes 0.2 s, so one with outlines to spare will do."""
        # In one order, so that a class file can tell which of its parts have the same font.
        self.to_unicode = dict(sorted(self.to_unicode.items()))
        held, content = self.subsets.get(bool(self.missing), (set(), b""))
        wanted = set(glyphs) if pdf_fonts.harfbuzz_subset else held.union(glyphs)
        if wanted != held or not content:
            super().clean(wanted, hinting)
            self.subsets[bool(self.missing)] = wanted, (content := self.file_content)
        self.file_content = content


@dataclass(frozen=True, eq=False)
class Resources:
    """The fonts, pictures and opacities of one recording, with only the glyphs that it drew.

    Recordings outlive an exam. A file gets the resources of those on its pages and of no others,
    so that it is the same whatever was printed before it.
    """

    fonts: dict[int, _Font] = field(default_factory=dict)
    images: dict[str, dict[str, Any]] = field(default_factory=dict)
    states: dict[str, Any] = field(default_factory=dict)

    def lend(self, stream: Stream, font_names: set[str]) -> None:
        """Copies, since writing a file changes its fonts and pictures in place."""
        stream._resources["ExtGState"].update(self.states)
        for key, font in self.fonts.items():
            if font.hash in font_names:
                if key not in stream._fonts:
                    stream._fonts[key] = font.unused()
                stream._fonts[key].add(font)
        for name, image in self.images.items():
            stream._images.setdefault(name, dict(image))
            stream._resources["XObject"][name] = None


@dataclass
class RecordedPage:
    """Stands for one of WeasyPrint's pages when the file is written."""

    width: float
    height: float
    drawing: str
    resources: Sequence[Resources]
    bleed: Mapping[str, int] = field(
        default_factory=lambda: dict.fromkeys(("top", "right", "bottom", "left"), 0)
    )
    bookmarks: Sequence[object] = ()
    links: Sequence[object] = ()
    anchors: Mapping[str, object] = field(default_factory=dict)
    forms: Mapping[object, object] = field(default_factory=dict)

    def paint(self, stream: Stream, scale: float) -> None:
        names = {font.hash for each in self.resources for font in each.fonts.values()}
        drawn = {name for name in names if f"/{name} " in self.drawing}
        for each in dict.fromkeys(self.resources):
            each.lend(stream, drawn)
        stream.transform(a=scale, d=scale)
        stream.stream.append(self.drawing.encode("ascii"))


class Recorder:
    """Reads each font once for all its recordings."""

    def __init__(self) -> None:
        self._fonts: dict[tuple[int, float], _Font] = {}
        self._first: dict[int, _Font] = {}

    def record(self, page: Page) -> tuple[str, Resources]:
        """In CSS pixels, from the top left corner."""
        page.paint(stream := _Recording(self, page.width, page.height))
        return _as_text(stream), stream.used

    def record_svg(self, svg: str) -> tuple[float, float, str, Resources]:
        """Its width, its height and its drawing. A picture without text needs no layout."""
        image = SVG(ElementTree.fromstring(svg), None, None, None)
        width, height = image.get_intrinsic_size(font_size=1)
        image.draw(stream := _Recording(self, width, height), width, height, None, None)
        return width, height, _as_text(stream), stream.used

    def font(self, pango_font: Any, key: int, description: Any, size: float) -> _Font:
        """By size too, since its ascent and descent are rounded at the size that it is read in."""
        if (key, size) not in self._fonts:
            font = self._fonts[key, size] = _Font(pango_font, description, size)
            font.subsets = {}
            first = self._first.setdefault(key, font)
            font.file_content, font.subsets = first.file_content, first.subsets
        return self._fonts[key, size].unused()


class _Recording(Stream):  # type: ignore[misc]
    def __init__(self, recorder: Recorder, width: float, height: float) -> None:
        self.recorder, self.used = recorder, Resources()
        area, named = (0, 0, width, height), {"ExtGState": self.used.states, "XObject": {}}
        super().__init__(self.used.fonts, area, named, self.used.images, None, {}, None)

    def add_font(self, pango_font: Any) -> tuple[_Font, float]:
        key, description, size = get_pango_font_key(pango_font)
        if key not in self.used.fonts:
            self.used.fonts[key] = self.recorder.font(pango_font, key, description, size)
        return self.used.fonts[key], size


def runs_of_text(drawing: str, resources: Resources) -> Iterator[list[Glyph]]:
    """Each from left to right."""
    texts = {font.hash: font.to_unicode for font in resources.fonts.values()}
    run: list[Glyph] = []
    font = ""
    for operator in TEXT.finditer(drawing):
        if operator["font"]:
            font = operator["font"]
        elif operator["glyphs"]:
            for code in GLYPH.finditer(drawing, *operator.span()):
                text = texts[font].get(int(code[0], 16), "")
                run.append(Glyph(code.start(), code[0], text, font))
        else:
            yield run
            run = []
    yield run


def _as_text(stream: Stream) -> str:
    """Without the pairs of q and Q that have no state to restore: readers allow only 28 deep."""
    lines = [each.decode() if isinstance(each, bytes) else str(each) for each in stream.stream]
    opened: list[int] = []
    needed = set()
    for at, line in enumerate(lines):
        if line == "q":
            opened.append(at)
        elif line == "Q":
            if (start := opened.pop()) not in needed:
                lines[start] = lines[at] = ""
        elif opened and line != UNMOVED:
            needed.add(opened[-1])
    return "\n".join(line for line in lines if line not in ("", UNMOVED))
