"""Setting one field, with whatever must change along with it."""

from collections.abc import Sequence
from typing import Any

from question_bank.core.text import Text
from question_bank.own.places import OTHERS
from question_bank.series import DRAWING_KEYS, SHARED_KEYS, SeriesQuestion
from trendsheet.desk.compose.checks.places import ids_of
from trendsheet.desk.compose.edits.references import rename
from trendsheet.desk.compose.file.document import Document
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.forms.schema import is_question_at, model_at
from trendsheet.desk.compose.forms.shapes import Shape, Texts, Unsavable, listed
from trendsheet.desk.compose.reading import tables_under

# What each source of a question's numbers cannot go with.
EXCLUDED = {
    "drawn": ("data", "column", "series"),
    "data": (*DRAWING_KEYS, "column", "series"),
    "series": (*DRAWING_KEYS, *SHARED_KEYS, "column"),
}
BY_PART = ("points", "multiple_choice", "wording", "decimals")


def set_field(document: Document, place: Place, shape: Shape, texts: Texts) -> None:
    old = document.get(place)
    value = shape.value(texts, old)
    if value is old:
        return
    key = place[-1] if is_question_at(place[:-1]) else None
    if key == "id":
        _set_id(document, place, value)
    elif key == "ask" and value is not None:
        _set_parts(document, place[:-1], value)
    elif key == "data" and value is None and _has_series(document, place[:-1]):
        document.put(place, [])  # An emptied box is still the instructor's own data.
    else:
        document.put(place, value)
        if len(place) > 2 and isinstance(place[-2], str) and document.get(place[:-1]) == {}:
            document.put(place[:-1], None)


def set_source(document: Document, question: Place, source: str, value: Any = None) -> None:
    """`source` is "drawn", or the key that gets `value`: "data" or "series"."""
    for key in EXCLUDED[source] if _has_series(document, question) else ("column",):
        document.put((*question, key), None)
    if source != "drawn":
        document.put((*question, source), value)


def _has_series(document: Document, question: Place) -> bool:
    return issubclass(model_at(document.raw, question) or object, SeriesQuestion)


def _set_id(document: Document, place: Place, name: str | None) -> None:
    index, ids = int(place[1]), ids_of(document.raw)
    new = name or f"q{index + 1}"
    if new.casefold() in (each.casefold() for k, each in enumerate(ids) if k != index):
        raise Unsavable(Text("compose.fault.twice", text=new))
    if not new.replace("_", "").replace("-", "").isalnum():
        raise Unsavable(Text("compose.fault.id"))
    document.put(place, name)
    if ids.count(ids[index]) == 1:
        rename(document, {ids[index]: new})


def _set_parts(document: Document, question: Place, names: Sequence[str]) -> None:
    """A part that is no longer asked takes its points and the like with it."""
    steps = tables_under(document.get(question), "step")
    own = [str(step.get("name")) for step in steps if step.get("ask")]
    document.put((*question, "ask"), list(names or own))
    asked = [*(name.partition(".")[0] for name in names), *own, OTHERS]
    for place in ((*question, key) for key in BY_PART):
        old = document.get(place)
        if isinstance(old, dict):
            document.put(place, {part: each for part, each in old.items() if part in asked} or None)
        elif isinstance(old, list):
            document.put(place, [part for part in old if part in asked] or None)
    _forget_in_marking(document, question, asked)


def _forget_in_marking(document: Document, question: Place, asked: Sequence[str]) -> None:
    name = ids_of(document.raw)[int(question[1])]
    name += f"/{int(question[3]) + 1}" if question[2:] else ""
    lists = (document.get(("marking", key)) for key in ("drop", "give", "bonus"))
    named = (str(each).partition(".") for names in lists for each in listed(names))
    gone = (
        f"{head}.{part}" for head, _, part in named if head == name and part not in ("", *asked)
    )
    rename(document, dict.fromkeys(gone))
