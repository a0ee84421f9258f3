"""What a key is when the file does not set it."""

from dataclasses import asdict
from fractions import Fraction
from typing import Any

from pydantic import BaseModel

from generator.exam.conventions import CONVENTIONS
from question_bank.core.rounding import decimal_text
from question_bank.options import Span
from question_bank.series import SeriesQuestion
from templates.text.language import language_codes
from templates.text.style import Style
from trendsheet.desk.compose.checks.checking import Checked
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms.schema import is_question_at, kind_at, model_at
from trendsheet.desk.compose.reading import Table

# Models keep None for these, so that stored exams of earlier releases stay as they are.
UNSTORED = {
    "notes": True,
    "field_names": True,
    "trailing": False,
    "median": False,
    "feed_back": False,
    "table": "headed",
    "compare_on": "common",
    "mse_divisor": "n",
    "scheme": "answers",
}


def defaults_at(checked: Checked, place: Place) -> Table:
    raw, model = checked.raw, model_at(checked.raw, place)
    fields = model.model_fields.items() if model else ()
    own = {key: _plain(info.default) for key, info in fields if not info.is_required()}
    found = UNSTORED | {key: value for key, value in own.items() if value is not None}
    book = CONVENTIONS.get(str(raw.get("textbook")), {})
    if not place:
        code = raw["language"] if raw.get("language") in language_codes() else "en"
        return {**asdict(Style.of(code)), **found, **book.get("", {})}
    if is_question_at(place):
        found |= {"friendly": raw.get("friendly") is True, **book.get(kind_at(raw, place), {})}
        found |= at(raw, place[:2]) if place[2:] else {}
        return found | _settled(checked, place)
    return found


def _settled(checked: Checked, place: Place) -> Table:
    """What follows from the question's other keys, such as the period that its labels show."""
    question, table = checked.question(place), at(checked.raw, place)
    if question is None or "pool" in table:
        return {}
    values = {key: _plain(value) for key, value in question if key not in table}
    if isinstance(question, SeriesQuestion) and question.is_drawn and "n" not in table:
        values["n"] = sorted({min(question.lengths()), max(question.lengths())})
    return {key: value for key, value in values.items() if value is not None}


def _plain(value: Any) -> Any:
    if isinstance(value, Span) and value.low == value.high:
        return _plain(value.low)
    if isinstance(value, tuple):
        return list(map(_plain, value)) or None
    if isinstance(value, Fraction):
        return decimal_text(value)
    return None if isinstance(value, BaseModel | dict) or value == "" else value
