"""What one setting says for many questions: a textbook, the calendar, the scheme, `friendly`."""

from collections.abc import Mapping
from typing import Any, Literal, get_args

from question_bank.kinds import is_kind, kind_named
from question_bank.options import OptionError
from question_bank.series import Calendar
from templates.text.language import language, language_codes

Textbook = Literal["arabic", "persian", "french"]
FROM_ONE, FROM_ZERO = {"coding": "from_one"}, {"coding": "from_zero"}
# Under "" the keys of the exam itself; under a kind's name, the keys of its questions.
CONVENTIONS: Mapping[str, Mapping[str, Mapping[str, object]]] = {
    "arabic": {
        "": {"letters": "a + bt", "irregular": "R"},
        "semi_averages": {**FROM_ONE, "middle": "drop"},
        "seasonal": {**FROM_ONE, "normalise": True},
        "theil": {"sst_divisor": "n"},
    },
    "persian": {
        "": {"letters": "ax + b", "irregular": "I"},
        "semi_averages": {**FROM_ZERO, "middle": "share"},
        "seasonal": {**FROM_ZERO, "normalise": False},
        "derivation": FROM_ZERO,
    },
    "french": {
        "": {"letters": "ax + b", "irregular": "R"},
        "least_squares": FROM_ONE,
        "semi_averages": {**FROM_ONE, "middle": "first"},
        "seasonal": {**FROM_ONE, "normalise": True},
    },
}


def with_conventions(exam: dict[str, Any]) -> dict[str, Any]:
    """Whatever the exam or a question sets for itself stays."""
    book = CONVENTIONS.get(str(exam.get("textbook")), {})
    everywhere = {"friendly": True} if exam.get("friendly") is True else {}
    marking = exam.get("marking")
    scheme = {"method_marks": isinstance(marking, dict) and marking.get("scheme") == "method"}
    code = exam.get("language")
    calendar = exam.get("calendar") or (
        code in language_codes() and language(code).defaults["calendar"]
    )

    def filled(table: object) -> object:
        if not isinstance(table, dict):
            return table
        if "method_marks" in table:
            fix = 'Put scheme = "method" under [marking].'
            raise OptionError("question, method_marks", "this key is unknown", fix)
        kind = str(table.get("kind") or None)
        is_dated = is_kind(kind) and "calendar" in kind_named(kind).model_fields
        dated = {"calendar": calendar} if is_dated and calendar in get_args(Calendar) else {}
        return {**everywhere, **book.get(kind, {}), **table, **dated, **scheme}

    tables = exam.get("question")
    questions = {"question": list(map(filled, tables))} if isinstance(tables, list) else {}
    return {**book.get("", {}), **exam, **questions}
