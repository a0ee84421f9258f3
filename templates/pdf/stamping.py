"""Finding the boxes of a finished PDF, and drawing marks on it, whatever printed it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pikepdf import Name, Object, Page, Pdf

from templates.pdf.forms import HIDDEN
from templates.pdf.marks import PATTERNS, Rectangle, Size, code_places, mark_places

POINTS_PER_MM = 72 / 25.4
FRAME = 0.32  # The line around a box, in millimetres.
STAMPED = Name.TrendsheetCode
QUIET = 1.2  # The white around a mark or a code.


@dataclass(frozen=True)
class Widget:
    name: str
    option: str | None
    frame: Rectangle  # In millimetres from the top left corner.


def size_of(page: Page) -> Size:
    width, height = (round(float(page.mediabox[k]) / POINTS_PER_MM, 2) for k in (2, 3))
    return width, height


def widgets_on(page: Page) -> Iterator[Widget]:
    height = float(page.mediabox[3])
    for each in page.obj.get(Name.Annots, ()):
        if each.get(Name.Subtype) == Name.Widget and not int(each.F) & HIDDEN:
            left, bottom, right, top = map(float, each.Rect.as_list())
            corners = (left, height - top, right, height - bottom)
            x0, y0, x1, y1 = (round(corner / POINTS_PER_MM, 1) for corner in corners)
            states = [] if Name.T in each else [key for key in each.AP.N if key != "/Off"]
            yield Widget(_name(each), str(states[0])[1:] if states else None, (x0, y0, x1, y1))


def _name(field: Object) -> str:
    above = [_name(field.Parent)] if Name.Parent in field else []
    return ".".join([*above, *([str(field.T)] if Name.T in field else [])])


def remove_form(pdf: Pdf) -> None:
    for page in pdf.pages:
        annotations = page.obj.get(Name.Annots, ())
        if others := [each for each in annotations if each.get(Name.Subtype) != Name.Widget]:
            page.obj.Annots = others
        elif Name.Annots in page.obj:
            del page.obj.Annots
    if Name.AcroForm in pdf.Root:
        del pdf.Root.AcroForm


def remove_field(pdf: Pdf, name: str) -> None:
    """One with no dot in its name."""
    for page in pdf.pages:
        if Name.Annots in page.obj:
            page.obj.Annots = [each for each in page.obj.Annots.as_list() if _name(each) != name]
    if Name.AcroForm in pdf.Root:
        form = pdf.Root.AcroForm
        form.Fields = [each for each in form.Fields.as_list() if _name(each) != name]


def is_stamped(pdf: Pdf) -> bool:
    return any(STAMPED in page.obj for page in pdf.pages)


def stamp(page: Page, code: str, frames: Sequence[Rectangle] = ()) -> None:
    """The corner marks, the code, and a line around each of `frames`."""
    import segno

    size, page.obj[STAMPED] = size_of(page), code
    modules = [bytes(row) for row in segno.make_qr(code, error="m").matrix]
    drawn = [_cells(modules, place) for place in code_places(size)]
    drawn += map(_cells, map(_bordered, PATTERNS), mark_places(size))
    for left, top, right, bottom in frames:
        outline = (left - FRAME / 2, top - FRAME / 2, right - left + FRAME, bottom - top + FRAME)
        drawn.append(f"0 G {FRAME} w {_numbers(*outline)} re S")
    from_the_top = _numbers(POINTS_PER_MM, 0, 0, -POINTS_PER_MM, 0, float(page.mediabox[3]))
    # The page's own drawing may leave any scale behind it.
    page.contents_add(b"q\n", prepend=True)
    page.contents_add(f"\nQ q {from_the_top} cm\n{' '.join(drawn)} Q".encode())


def _bordered(pattern: Sequence[str]) -> list[bytes]:
    rows = ["0000", *pattern, "0000"]
    return [bytes(cell == "0" for cell in f"0{row}0") for row in rows]


def _cells(rows: Sequence[bytes], place: Rectangle) -> str:
    """As one path, so that no hairline shows between its rows."""
    left, top, right, _ = place
    side, cell = right - left + 2 * QUIET, (right - left) / len(rows)
    runs = " ".join(
        f"{run.start()} {y} {len(run[0])} 1 re"
        for y, row in enumerate(rows)
        for run in re.finditer(b"\x01+", row)
    )
    paper = f"1 g {_numbers(left - QUIET, top - QUIET, side, side)} re f"
    return f"q {paper} 0 g {_numbers(cell, 0, 0, cell, left, top)} cm {runs} f Q\n"


def _numbers(*values: float) -> str:
    return " ".join(f"{value:.5f}".rstrip("0").rstrip(".") for value in values)
