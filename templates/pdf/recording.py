"""WeasyPrint's drawing of a page as text, to be altered and drawn again into another file.

This is the only file that relies on WeasyPrint's private parts, which is why pyproject.toml holds
it to one version. tests/templates/test_stencils.py tells whether a newer one still fits.
"""

import copy
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from xml.etree import ElementTree

from weasyprint import Page
from weasyprint.pdf.fonts import Font
from weasyprint.pdf.stream import Stream
from weasyprint.svg import SVG

UNMOVED = "1 0 0 1 0 0 cm"
GAP = re.compile(r"% gap (\d+)")
# A change of font, the start of a run of text, or glyphs. PDF's own reference: ISO 32000-1, 9.4.
TEXT = re.compile(r"^(?:/(?P<font>\w+) \S+ Tf|.* Tm|(?P<glyphs>\[.*\]) TJ)$", re.MULTILINE)
GLYPH = re.compile(r"[0-9a-f]{4}(?=(?:[0-9a-f]{4})*>)")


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


@dataclass
class RecordedPage:
    """Stands for one of WeasyPrint's pages when the file is written."""

    width: float
    height: float
    drawing: str
    recorder: "Recorder"
    bleed: Mapping[str, int] = field(
        default_factory=lambda: dict.fromkeys(("top", "right", "bottom", "left"), 0)
    )
    bookmarks: Sequence[object] = ()
    links: Sequence[object] = ()
    anchors: Mapping[str, object] = field(default_factory=dict)
    forms: Mapping[object, object] = field(default_factory=dict)

    def paint(self, stream: Stream, scale: float) -> None:
        self.recorder.lend(stream, self.drawing)
        stream.transform(a=scale, d=scale)
        stream.stream.append(self.drawing.encode("ascii"))


class Recorder:
    """Keeps the fonts, pictures and opacities that its drawings name."""

    def __init__(self) -> None:
        self._fonts: dict[Any, Font] = {}
        self._subsets: dict[str, tuple[set[int], bytes]] = {}
        self._images: dict[str, dict[str, Any]] = {}
        self._resources: dict[str, dict[str, Any]] = {"ExtGState": {}, "XObject": {}}

    def record(self, page: Page) -> str:
        """In CSS pixels, from the top left corner."""
        page.paint(stream := self._stream(page.width, page.height))
        return _as_text(stream)

    def record_svg(self, svg: str) -> tuple[float, float, str]:
        """Its width, its height and its drawing. A picture without text needs no layout."""
        image = SVG(ElementTree.fromstring(svg), None, None, None)
        width, height = image.get_intrinsic_size(font_size=1)
        image.draw(stream := self._stream(width, height), width, height, None, None)
        return width, height, _as_text(stream)

    def runs_of_text(self, drawing: str) -> Iterator[list[Glyph]]:
        """Each from left to right."""
        texts = {font.hash: font.to_unicode for font in self._fonts.values()}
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

    def lend(self, stream: Stream, drawing: str) -> None:
        """What a drawing names. Copies, since writing a file subsets its fonts in place."""
        stream._resources["ExtGState"].update(self._resources["ExtGState"])
        for key, font in self._fonts.items():
            if key not in stream._fonts and f"/{font.hash} " in drawing:
                lent = stream._fonts[key] = copy.copy(font)
                lent.clean = partial(self._subset, lent)
        for name, image in self._images.items():
            if f"/{name} Do" in drawing:
                stream._images.setdefault(name, dict(image))
                stream._resources["XObject"][name] = None

    def _subset(self, font: Font, glyphs: Mapping[int, str], hinting: bool) -> None:
        """A class soon uses no new glyphs, and without HarfBuzz-Subset each font takes 0.2 s."""
        held, content = self._subsets.get(font.hash, (None, b""))
        if held != set(glyphs):
            Font.clean(font, glyphs, hinting)
            self._subsets[font.hash] = set(glyphs), (content := font.file_content)
        font.file_content = content

    def _stream(self, width: float, height: float) -> Stream:
        area = (0, 0, width, height)
        return Stream(self._fonts, area, self._resources, self._images, None, {}, None)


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
