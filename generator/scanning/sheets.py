"""A sheet that was printed with an input in every box, made ready for a scanner."""

from collections.abc import Iterator, Mapping, Sequence

from pikepdf import Page, Pdf

from generator.exam.model import Exam
from generator.scanning.codes import PageCode, exam_tag, layout_key
from generator.scanning.layouts import (
    ID_BOX,
    NAME_BOX,
    BoxKind,
    PrintedBox,
    PrintedPage,
    PrintedSheet,
    Rectangle,
)
from question_bank.fields.choices import ChoiceField, OpenField
from question_bank.fields.numbers import NumberField
from templates.documents import Script
from templates.pdf.files import opened, saved
from templates.pdf.marks import Size, code_places, id_place, mark_places
from templates.pdf.stamping import Widget, remove_field, remove_form, size_of, stamp, widgets_on

SMALLEST = 2  # Millimetres. An input that an own template hides is no box.


def stamped(content: bytes, exam: Exam, script: Script, source: str) -> tuple[bytes, PrintedSheet]:
    """`source` is what it was printed from."""
    pdf = opened(content)
    pages = printed_pages(pdf, script, with_marks=True)
    # Photocopies all have one code, so each page has to say whose it is.
    added: list[list[Rectangle]] = [[] for _ in pages]
    for k, page in enumerate(pages):
        if not script.student and all(box.name != ID_BOX for box in page.boxes):
            added[k] = [id_place(page.size, exam.style.direction)]
            box = PrintedBox(name=ID_BOX, kind="number", frames=tuple(added[k]))
            pages[k] = PrintedPage(size=page.size, boxes=(box, *page.boxes))
    key = layout_key(source, *(page.model_dump_json() for page in pages))
    for k, paper in enumerate(pdf.pages):
        stamp(paper, str(PageCode(exam_tag(exam), key, k + 1, script.variant)), added[k])
    if exam.fillable:
        remove_field(pdf, NAME_BOX)  # In a form that comes back, it would pass for an answer.
    else:
        remove_form(pdf)
    found = {box.name for page in pages for box in page.boxes}
    lost = tuple(name for name in _kinds(script) if name not in found)
    sheet = PrintedSheet(variant=script.variant, key=key, pages=tuple(pages), lost=lost)
    return saved(pdf, exam.title), sheet


def printed_pages(pdf: Pdf, script: Script, with_marks: bool = False) -> list[PrintedPage]:
    kinds: dict[str, BoxKind] = {ID_BOX: "number", NAME_BOX: "writing", **_kinds(script)}
    options = {
        exercise.full_name(field): set(field.options)
        for exercise in script.exercises
        for field in exercise.fields
        if isinstance(field, ChoiceField)
    }
    pages = []
    for page in pdf.pages:
        boxes = _boxes(page, kinds, with_marks)
        # Where a page's end parts the options, the tick may be among the others.
        whole = (b for b in boxes if not b.options or set(b.options) == options.get(b.name))
        pages.append(PrintedPage(size=size_of(page), boxes=tuple(whole)))
    return pages


def _kinds(script: Script) -> dict[str, BoxKind]:
    """Of every field that has a box on paper. A drawing has a grid."""
    return {
        exercise.full_name(field): "number" if isinstance(field, NumberField) else "writing"
        for exercise in script.exercises
        for field in exercise.fields
        if not (isinstance(field, OpenField) and field.is_drawing)
    }


def _boxes(page: Page, kinds: Mapping[str, BoxKind], with_marks: bool) -> Iterator[PrintedBox]:
    size = size_of(page)
    taken = [*mark_places(size), *code_places(size)] if with_marks else []
    by_name: dict[str, list[Widget]] = {}
    for widget in widgets_on(page):
        if widget.name in kinds and _is_usable(widget.frame, size, taken):
            by_name.setdefault(widget.name, []).append(widget)
    for name, widgets in by_name.items():
        if options := tuple(each.option for each in widgets if each.option is not None):
            frames = tuple(each.frame for each in widgets if each.option is not None)
            yield PrintedBox(name=name, kind="ticks", frames=frames, options=options)
        else:
            yield PrintedBox(name=name, kind=kinds[name], frames=(widgets[0].frame,))


def _is_usable(frame: Rectangle, size: Size, taken: Sequence[Rectangle]) -> bool:
    left, top, right, bottom = frame
    is_on_page = min(left, top) >= 0 and right <= size[0] and bottom <= size[1]
    is_covered = any(left < r and x < right and top < b and y < bottom for x, y, r, b in taken)
    return is_on_page and not is_covered and min(right - left, bottom - top) >= SMALLEST
