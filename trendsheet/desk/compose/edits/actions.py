"""What each button and box of the page does to the exam file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flask import abort

from question_bank.core.rounding import decimal_text
from question_bank.kinds import is_kind
from trendsheet.desk.compose import starting
from trendsheet.desk.compose.checks.checking import Checked, checked
from trendsheet.desk.compose.checks.drawing import Sample
from trendsheet.desk.compose.checks.printed import printed, refusals
from trendsheet.desk.compose.edits.arranging import Arranger, free_step_name
from trendsheet.desk.compose.edits.pasting import read_pasted, use_pasted
from trendsheet.desk.compose.edits.putting_back import put_back
from trendsheet.desk.compose.edits.setting import EXCLUDED, set_field, set_source
from trendsheet.desk.compose.file.document import Document
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.forms import typed
from trendsheet.desk.compose.forms.choices import earlier_series
from trendsheet.desk.compose.forms.schema import (
    Group,
    Groups,
    Rivals,
    is_question_at,
    shape_at,
    shapes_at,
)
from trendsheet.desk.compose.forms.shapes import Texts
from trendsheet.desk.workspace import Workspace
from trendsheet.web.site import words


@dataclass(frozen=True)
class Action:
    """A method that gives a place has the page go there. Our own page never causes a 400."""

    space: Workspace
    document: Document
    place: Place
    texts: Texts

    def set(self) -> None:
        shape = shape_at(self.document.raw, self.place)
        if shape is None or isinstance(shape, Group):
            abort(400)
        set_field(self.document, self.place, shape, self.texts)

    def discard(self) -> None:
        """A key that its table does not have, or the file that a key names."""
        _require(isinstance(self.document.get(self.place), dict))
        self.document.put((*self.place, self._text), None)
        if self._text == "data":
            self.document.put((*self.place, "column"), None)

    def add_question(self) -> Place:
        """With the place of a question, as an alternative to it."""
        _require(is_kind(self._text))
        table = starting.first_keys(self._text, self.document.raw)
        if not self.place:
            return self._arranger.add_question(table)
        _require(len(self.place) == 2 and self._is_question)
        question = self._checked.question(self.place)
        points = question.maximum if question else None
        return self._arranger.add_alternative(self.place, table, points)

    def add(self) -> Place:
        shape, items = shape_at(self.document.raw, self.place), self.document.get(self.place)
        _require(isinstance(shape, Groups | Rivals) and len(self.place) > 2)
        if not isinstance(items, list):
            self.document.put(self.place, items := None)
        new: Any = {"name": free_step_name(items)} if self.place[-1] == "step" else {}
        new = {"method": "naive"} if isinstance(shape, Rivals) else new
        return *self.place, self.document.append(self.place, new)

    def up(self) -> Place:
        return self._arranger.move(self._item, -1)

    def down(self) -> Place:
        return self._arranger.move(self._item, 1)

    def duplicate(self) -> Place:
        return self._arranger.duplicate(self._item)

    def remove(self) -> Place:
        return self._arranger.remove(self._item)

    def source(self) -> None:
        """Own data starts as the numbers that the preview showed."""
        _require(self._is_question and self._text in EXCLUDED)
        value: Any = next(reversed(earlier_series(self.document.raw, self.place)), None)
        if self._text == "data":
            exercise = self._checked.exercise(self.place)
            shown = exercise.issued.series.get("y", ()) if exercise else ()
            value = [typed.number(decimal_text(each)) for each in shown]
        set_source(self.document, self.place, self._text, value)

    def paste(self) -> None:
        _require(self._is_question and "data" in shapes_at(self.document.raw, self.place))
        text, column = (*self.texts, "", "")[:2]
        name = words()("compose.paste.name").striptags()
        pasted = read_pasted(text, column, self.document.raw, self.place, name)
        if pasted.error:
            raise pasted.error
        use_pasted(self.document, self.place, pasted)

    def put_back(self) -> None:
        earlier, exam = printed(self.space), self._checked.exam
        refused = refusals(earlier, exam, self.document.raw) if earlier and exam else ()
        if earlier and (self.place == ("question",) or self.place in dict(refused)):
            put_back(self.document, self.place, earlier, self.space)

    @property
    def _text(self) -> str:
        return self.texts[0] if self.texts else ""

    @property
    def _is_question(self) -> bool:
        return is_question_at(self.place) and isinstance(self.document.get(self.place), dict)

    @property
    def _item(self) -> Place:
        is_listed = bool(self.place) and isinstance(self.place[-1], int)
        _require(is_listed and self.document.get(self.place) is not None)
        return self.place

    @property
    def _arranger(self) -> Arranger:
        return Arranger(self.document, self.space.is_built)

    @property
    def _checked(self) -> Checked:
        return checked(self.space, self.document.raw, Sample())


ACTIONS: dict[str, Callable[[Action], Place | None]] = {
    name: method for name, method in vars(Action).items() if callable(method) and name[0] != "_"
}


def _require(condition: bool) -> None:
    if not condition:
        abort(400)
