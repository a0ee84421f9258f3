"""Form fields for a printed sheet, placed where its answer boxes were laid out.

WeasyPrint's own forms belong to a whole file, so the students of one batch would share their
radio buttons, and they embed an entire font. These are made per student, in a standard font.
"""

from collections.abc import Mapping, Sequence

from pikepdf import Array, Dictionary, Name, Object, Page, Pdf

from templates.pdf.inputs import Input

POINTS_PER_PIXEL = 0.75
TEXT_STYLE = "/Helv 10 Tf 0 0 0.5 rg"
# Flags of a widget, and then of a field, from ISO 32000-1, tables 165, 221, 226 and 228.
HIDDEN, PRINTED = 1 << 1, 1 << 2
READ_ONLY, MULTILINE, RADIO, NO_SPELL_CHECK = 1 << 0, 1 << 12, 1 << 15, 1 << 22


def add_form(pdf: Pdf, inputs: Sequence[Sequence[Input]], hidden: Mapping[str, str]) -> None:
    """`inputs` are those of each page. Without any, the file stays plain."""
    if not any(inputs):
        return
    form = _Form(pdf)
    for page, on_page in zip(pdf.pages, inputs, strict=True):
        # The Tab key visits them in this order.
        for each in sorted(on_page, key=lambda each: round(each.rectangle[1], 1)):
            if each.option is None:
                flags = MULTILINE if each.multiline else NO_SPELL_CHECK
                form.text(page, each, flags, PRINTED, "")
            else:
                form.radio_button(page, each, each.option)
    for name, value in hidden.items():
        if name not in form.fields:
            form.text(pdf.pages[0], Input(name, (0, 0, 0, 0)), READ_ONLY, HIDDEN, value)


class _Form:
    def __init__(self, pdf: Pdf) -> None:
        self.pdf = pdf
        self.fields: dict[str, Object] = {}
        font = Dictionary(
            Type=Name.Font,
            Subtype=Name.Type1,
            BaseFont=Name.Helvetica,
            Encoding=Name.WinAnsiEncoding,
        )
        resources = Dictionary(Font=Dictionary(Helv=pdf.make_indirect(font)))
        pdf.Root.AcroForm = pdf.make_indirect(Dictionary(Fields=[], DA=TEXT_STYLE, DR=resources))

    def text(self, page: Page, box: Input, flags: int, visibility: int, value: str) -> None:
        field = self._field(box.name)
        field.FT, field.Ff, field.V, field.TU = Name.Tx, flags, value, box.name
        field.DA, field.AP = TEXT_STYLE, Dictionary(N=self._drawing(box, ""))
        _place(field, page, box, visibility)

    def radio_button(self, page: Page, box: Input, option: str) -> None:
        group = self._field(box.name)
        group.FT, group.Ff, group.V, group.TU = Name.Btn, RADIO, Name.Off, box.name
        width, height = _size(box)
        # A line of no length with round ends is a dot.
        middle = f"{width / 2:.2f} {height / 2:.2f}"
        dot = f"0 0 0.5 RG 1 J {0.6 * width:.2f} w {middle} m {middle} l S"
        states = {f"/{option}": self._drawing(box, dot), "/Off": self._drawing(box, "")}
        button = self.pdf.make_indirect(Dictionary(AS=Name.Off, AP=Dictionary(N=states)))
        _adopt(group, button)
        _place(button, page, box, PRINTED)

    def _field(self, name: str) -> Object:
        """A dot in a field's name is a level of the form's tree."""
        if name not in self.fields:
            parent, _, last = name.rpartition(".")
            self.fields[name] = field = self.pdf.make_indirect(Dictionary(T=last))
            if parent:
                _adopt(self._field(parent), field)
            else:
                self.pdf.Root.AcroForm.Fields.append(field)
        return self.fields[name]

    def _drawing(self, box: Input, operators: str) -> Object:
        return self.pdf.make_stream(
            operators.encode(), Type=Name.XObject, Subtype=Name.Form, BBox=[0, 0, *_size(box)]
        )


def _adopt(parent: Object, child: Object) -> None:
    child.Parent = parent
    _append(parent, Name.Kids, child)


def _place(widget: Object, page: Page, box: Input, visibility: int) -> None:
    left, top, right, bottom = (POINTS_PER_PIXEL * each for each in box.rectangle)
    height = float(page.mediabox[3])
    widget.Type, widget.Subtype, widget.F, widget.P = Name.Annot, Name.Widget, visibility, page.obj
    widget.Rect = [round(each, 2) for each in (left, height - bottom, right, height - top)]
    _append(page.obj, Name.Annots, widget)


def _append(owner: Object, key: Name, item: Object) -> None:
    if key not in owner:
        owner[key] = Array()
    owner[key].append(item)


def _size(box: Input) -> tuple[float, float]:
    left, top, right, bottom = (POINTS_PER_PIXEL * each for each in box.rectangle)
    return round(right - left, 2), round(bottom - top, 2)
