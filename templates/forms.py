"""Form fields for a printed sheet, placed where its answer boxes were laid out.

WeasyPrint's own forms belong to a whole file, so the students of one batch would share their
radio buttons, and they embed an entire font. These are made per student, in a standard font.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pypdf import PageObject, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)

# The hidden fields that say whose sheet a returned file is. No answer field can have these names.
STUDENT_FIELD, VARIANT_FIELD = "student", "variant code"
CSS = "input, textarea { appearance: auto }"
POINTS_PER_PIXEL = 0.75
TEXT_STYLE = "/Helv 10 Tf 0 0 0.5 rg"
# Flags of a widget, and then of a field, from ISO 32000-1, tables 165, 221, 226 and 228.
HIDDEN, PRINTED = 1 << 1, 1 << 2
READ_ONLY, MULTILINE, RADIO, NO_SPELL_CHECK = 1 << 0, 1 << 12, 1 << 15, 1 << 22


@dataclass(frozen=True)
class Input:
    name: str
    rectangle: tuple[float, ...]  # Left, top, right and bottom, in CSS pixels.
    multiline: bool = False
    option: str | None = None  # What a radio button hands in.

    def moved(self, across: float, down: float) -> "Input":
        left, top, right, bottom = self.rectangle
        return replace(self, rectangle=(left + across, top + down, right + across, bottom + down))


def take_inputs(page: Any) -> list[Input]:
    """The inputs of a page of WeasyPrint's, which is left without any."""
    inputs = []
    for box, rectangle in (each for form in page.forms.values() for each in form):
        element = box.element
        option = element.get("value") if element.get("type") == "radio" else None
        inputs.append(Input(element.get("name"), rectangle, element.tag == "textarea", option))
    page.forms = {}
    return inputs


def add_form(
    writer: PdfWriter, inputs: Sequence[Sequence[Input]], hidden: Mapping[str, str]
) -> None:
    """`inputs` are those of each page. Without any, the file stays plain."""
    if not any(inputs):
        return
    form = _Form(writer)
    for page, on_page in zip(writer.pages, inputs, strict=True):
        # The Tab key visits them in this order.
        for each in sorted(on_page, key=lambda each: round(each.rectangle[1], 1)):
            if each.option is None:
                flags = MULTILINE if each.multiline else NO_SPELL_CHECK
                form.text(page, each, flags, PRINTED, "")
            else:
                form.radio_button(page, each, each.option)
    for name, value in hidden.items():
        if name not in form.fields:
            form.text(writer.pages[0], Input(name, (0, 0, 0, 0)), READ_ONLY, HIDDEN, value)


class _Form:
    def __init__(self, writer: PdfWriter) -> None:
        self.writer, self.roots = writer, ArrayObject()
        self.fields: dict[str, DictionaryObject] = {}
        font = _pdf(
            {
                "Type": NameObject("/Font"),
                "Subtype": NameObject("/Type1"),
                "BaseFont": NameObject("/Helvetica"),
                "Encoding": NameObject("/WinAnsiEncoding"),
            }
        )
        form = {"Fields": self.roots, "DA": TEXT_STYLE, "DR": {"Font": {"Helv": self._kept(font)}}}
        writer.root_object.update(_pdf({"AcroForm": self._kept(_pdf(form))}))

    def text(self, page: PageObject, box: Input, flags: int, visibility: int, value: str) -> None:
        field = self._field(box.name)
        entries = {"FT": NameObject("/Tx"), "Ff": flags, "DA": TEXT_STYLE, "V": value}
        field.update(_pdf({**entries, "TU": box.name, "AP": {"N": self._drawing(box, "")}}))
        self._place(field, page, box, visibility)

    def radio_button(self, page: PageObject, box: Input, option: str) -> None:
        group, off = self._field(box.name), NameObject("/Off")
        group.update(_pdf({"FT": NameObject("/Btn"), "Ff": RADIO, "V": off, "TU": box.name}))
        width, height = _size(box)
        # A line of no length with round ends is a dot.
        middle = f"{width / 2:.2f} {height / 2:.2f}"
        dot = f"0 0 0.5 RG 1 J {0.6 * width:.2f} w {middle} m {middle} l S"
        states = {option: self._drawing(box, dot), "Off": self._drawing(box, "")}
        button = _pdf({"AS": off, "AP": {"N": states}})
        self._adopt(group, button)
        self._place(button, page, box, PRINTED)

    def _field(self, name: str) -> DictionaryObject:
        """A dot in a field's name is a level of the form's tree."""
        if name not in self.fields:
            parent, _, last = name.rpartition(".")
            self.fields[name] = field = _pdf({"T": last})
            if parent:
                self._adopt(self._field(parent), field)
            else:
                self.roots.append(self._kept(field))
        return self.fields[name]

    def _adopt(self, parent: DictionaryObject, child: DictionaryObject) -> None:
        child.update(_pdf({"Parent": parent.indirect_reference}))
        parent.setdefault(NameObject("/Kids"), ArrayObject()).append(self._kept(child))

    def _place(
        self, widget: DictionaryObject, page: PageObject, box: Input, visibility: int
    ) -> None:
        left, top, right, bottom = (POINTS_PER_PIXEL * each for each in box.rectangle)
        height = float(page.mediabox.height)
        corners = [round(each, 2) for each in (left, height - bottom, right, height - top)]
        kind = {"Type": NameObject("/Annot"), "Subtype": NameObject("/Widget"), "F": visibility}
        widget.update(_pdf({**kind, "Rect": corners, "P": page.indirect_reference}))
        page.setdefault(NameObject("/Annots"), ArrayObject()).append(widget.indirect_reference)

    def _drawing(self, box: Input, operators: str) -> PdfObject:
        stream = StreamObject()
        kind = {"Type": NameObject("/XObject"), "Subtype": NameObject("/Form")}
        stream.update(_pdf({**kind, "BBox": [0, 0, *_size(box)]}))
        stream.set_data(operators.encode())
        return self._kept(stream)

    def _kept(self, item: PdfObject) -> PdfObject:
        # pypdf has no public way to give an object a number of its own.
        return self.writer._add_object(item)


def _size(box: Input) -> tuple[float, float]:
    left, top, right, bottom = (POINTS_PER_PIXEL * each for each in box.rectangle)
    return round(right - left, 2), round(bottom - top, 2)


def _pdf(value: Any) -> Any:
    """Plain Python values as PDF objects."""
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{key}"): _pdf(item) for key, item in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(_pdf, value))
    return {str: TextStringObject, int: NumberObject, float: FloatObject}[type(value)](value)
