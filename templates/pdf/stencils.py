"""Laying each piece of a page out once, and filling it in for every student.

Layout is nine tenths of WeasyPrint's time, and a class's pages differ in little but their digits.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from weasyprint import Page

from templates.pdf.inputs import Input, take_inputs
from templates.pdf.layout import laid_out
from templates.pdf.numbers import DIGIT_SETS, NUMBER, digit_set, with_labels, without_numbers
from templates.pdf.pieces import AROUND, OWN, Piece, cut
from templates.pdf.recording import GAP, Gap, Glyph, Recorder, Resources, runs_of_text

KEPT = 2000
# Alone, the footer is measured on the page and not in its margin.
ALONE_CSS = "#around.foot-start { position: static; width: 70%; }"


class TooTall(Exception):
    """A piece that no page can hold has to be broken after all."""


@dataclass(frozen=True)
class Drawing:
    """A piece or a page, from its top left corner and in CSS pixels."""

    width: float
    height: float
    operators: str
    inputs: Sequence[Input]
    resources: Sequence[Resources]


@dataclass(frozen=True)
class Digit:
    """The place of one character of one of the numbers."""

    number: int
    position: int
    codes: Mapping[str, str]  # Of each digit in the font there.


@dataclass(frozen=True)
class Stencil:
    width: float
    height: float
    parts: Sequence[str | Digit | Gap]
    inputs: Sequence[Input]
    resources: Sequence[Resources]

    def filled(self, numbers: Sequence[str], pieces: Sequence[Drawing]) -> Drawing:
        operators, inputs, resources = [], list(self.inputs), list(self.resources)
        for part in self.parts:
            if isinstance(part, str):
                operators.append(part)
            elif isinstance(part, Digit):
                operators.append(part.codes[numbers[part.number][part.position]])
            else:
                operators.append(pieces[part.number].operators)
                inputs += [each.moved(*part.corner) for each in pieces[part.number].inputs]
                resources += pieces[part.number].resources
        return Drawing(self.width, self.height, "".join(operators), inputs, resources)


class Stencils:
    """Of one kind of document, in one process."""

    def __init__(self, css: str) -> None:
        self.css, self.recorder = css + ALONE_CSS, Recorder()
        self._of_shape = lru_cache(KEPT)(self._made)
        self._codes = lru_cache(len(DIGIT_SETS))(self._digit_codes)

    def pages(self, html: str) -> list[Drawing]:
        try:
            return self._drawn(cut(html))
        except TooTall:
            return self._drawn(Piece(parts=[html]))

    def _drawn(self, piece: Piece) -> list[Drawing]:
        if piece.tag.startswith("<svg"):
            width, height, operators, used = self.recorder.record_svg(
                "".join(map(str, piece.parts))
            )
            return [Drawing(width, height, operators, (), [used])]
        inner: list[Drawing] = []
        parts = []
        for part in piece.parts:
            if isinstance(part, Piece):
                (drawing,) = self._drawn(part)
                part = part.stand_in(f"gap:{len(inner)}", drawing.width, drawing.height)
                inner.append(drawing)
            parts.append(part)
        html = piece.alone("".join(parts))
        shape, numbers = without_numbers(html)
        # Where a number cannot be found again, as when a line's end splits it, all are laid out.
        stencils = self._of_shape(shape, len(inner)) or self._of_shape((html,), len(inner))
        return [stencil.filled(numbers, inner) for stencil in stencils]

    def _made(self, shape: Sequence[str], gap_count: int) -> list[Stencil]:
        """One for each page. None at all unless each number is printed exactly once."""
        html, labels = with_labels(shape)
        gaps = [Gap(number) for number in range(gap_count)]
        pages = laid_out(html, self.css, {f"gap:{gap.number}": gap for gap in gaps}).pages
        if len(pages) > 1 and any(OWN in page.anchors for page in pages):
            raise TooTall
        recordings = [self.recorder.record(page) for page in pages]
        places = [dict(self._digits(*recording, labels)) for recording in recordings]
        found = Counter(
            digit.number for on in places for digit in on.values() if not digit.position
        )
        if found != Counter(range(len(labels))):
            return []
        all_ten = [self._codes(digits)[1] for digits in dict.fromkeys(map(digit_set, labels))]
        return [
            _stencil(page, drawing, [used, *all_ten], digits, gaps)
            for page, (drawing, used), digits in zip(pages, recordings, places, strict=True)
        ]

    def _digits(
        self, drawing: str, used: Resources, labels: Sequence[str]
    ) -> Iterator[tuple[int, Digit]]:
        """Where in the drawing each digit of each label is."""
        numbers = {label: number for number, label in enumerate(labels)}
        for run in runs_of_text(drawing, used):
            # A ligature is one glyph for several letters.
            text = "".join(glyph.text if len(glyph.text) == 1 else "?" for glyph in run)
            for match in NUMBER.finditer(text):
                if match[0] in numbers:
                    yield from self._places(run[match.start() : match.end()], numbers[match[0]])

    def _places(self, glyphs: Sequence[Glyph], number: int) -> list[tuple[int, Digit]]:
        """None, if a font that is not ours printed it."""
        fonts, _ = self._codes(digit_set(glyphs[0].text))
        digits = {k: glyph for k, glyph in enumerate(glyphs) if glyph.text.isdigit()}
        if any(fonts.get(each.font, {}).get(each.text) != each.code for each in digits.values()):
            return []
        return [(each.at, Digit(number, k, fonts[each.font])) for k, each in digits.items()]

    def _digit_codes(self, digits: str) -> tuple[dict[str, dict[str, str]], Resources]:
        """By font, and the glyphs of all ten, any of which a stencil may be filled in with."""
        (page,) = laid_out(f"<p>{digits} <b>{digits}</b>", self.css).pages
        codes: dict[str, dict[str, str]] = {}
        drawing, used = self.recorder.record(page)
        for run in runs_of_text(drawing, used):
            for glyph in filter(lambda glyph: glyph.text.isdigit(), run):
                codes.setdefault(glyph.font, {})[glyph.text] = glyph.code
        return codes, used


def _stencil(
    page: Page,
    drawing: str,
    resources: Sequence[Resources],
    digits: Mapping[int, Digit],
    gaps: Sequence[Gap],
) -> Stencil:
    left, top, right, bottom = page.anchors.get(OWN, (0, 0, page.width, page.height))
    left, _, right, _ = page.anchors.get(AROUND, (left, top, right, bottom))
    slots: list[tuple[int, int, Digit | Gap]] = [(at, at + 4, each) for at, each in digits.items()]
    for match in GAP.finditer(drawing):
        gap = gaps[int(match[1])]
        slots.append((*match.span(), Gap(gap.number, (gap.corner[0] - left, gap.corner[1] - top))))
    parts: list[str | Digit | Gap] = [f"1 0 0 1 {-left:.4f} {-top:.4f} cm\n"]
    done = 0
    for start, end, slot in sorted(slots, key=lambda slot: slot[0]):
        parts += [drawing[done:start], slot]
        done = end
    inputs = [each.moved(-left, -top) for each in take_inputs(page)]
    return Stencil(right - left, bottom - top, [*parts, drawing[done:]], inputs, resources)
