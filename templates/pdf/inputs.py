"""Where the answer boxes of a fillable sheet were laid out."""

from dataclasses import dataclass, replace
from typing import Any

# The hidden fields that say whose sheet a returned file is. No answer field can have these names.
STUDENT_FIELD, VARIANT_FIELD = "student", "variant code"
INPUT_CSS = "input, textarea { appearance: auto }"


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
