"""The words for a key and its choices. What the language files lack is taken from the model."""

import inspect
from collections.abc import Sequence
from typing import Any

from markupsafe import Markup, escape
from pydantic import BaseModel

from question_bank.kinds import is_kind, kind_named
from templates.text.language import language, language_codes
from trendsheet.desk.compose.forms.typed import shown
from trendsheet.web.site import words

ENGLISH = Markup('<span lang="en" dir="ltr">{}</span>')
# What a hint shows as it is typed, in every language: from the left, and in Western digits.
EXAMPLES = {
    "date": "2027-01-14",
    "formula": "(y[n] - y[1])/(n - 1)",
    "each": "100*y[t]/y[1]",
    "initial_forecast": "y[1]",
    "initial_level": "y[1]",
    "initial_growth": "y[2] - y[1]",
    "hide": "y.3",
    "show": "average.3",
    "task": "{alpha}",
    "step": "+ - * / ^",
}


def message(*keys: str, example: str = "") -> Markup | None:
    """The first that there is."""
    known = language(words().style.language).messages
    key = next((each for each in keys if each in known), None)
    typed = Markup('<bdi dir="ltr">{}</bdi>').format(example)
    return None if key is None else words()(key, example=typed)


def kind_title(kind: str) -> Markup:
    return message(f"compose.kinds.{kind}.title", f"kinds.{kind}.title") or _readable(kind or "?")


def kind_line(kind: str) -> Markup:
    own = inspect.getdoc(kind_named(kind)) if is_kind(kind) else ""
    return message(f"compose.kinds.{kind}.line") or ENGLISH.format(own or "")


class Labels:
    """A key may mean something of its own within a scope: a kind, or a table such as `step`."""

    def __init__(self, scope: str, model: type[BaseModel] | None) -> None:
        self.scope, self.model = scope, model

    def label(self, key: str) -> Markup:
        return message(*self._keys(key, "label")) or _readable(key)

    def hint(self, key: str) -> Markup:
        own, general = self._keys(key, "label")
        if message(own):
            return message(self._keys(key, "hint")[0]) or Markup()
        if message(general):
            return message(*self._keys(key, "hint"), example=EXAMPLES.get(key, "")) or Markup()
        info = self.model.model_fields.get(key) if self.model else None
        return ENGLISH.format(info.description) if info and info.description else Markup()

    def choice(self, key: str, value: Any) -> Markup:
        text = shown(value)
        if key == "kind":
            return kind_title(text)
        if key.endswith("language") and text in language_codes():
            return escape(language(text).messages["site.language"])
        return message(*self._keys(key, f"is.{text}"), f"options.choices.{text}") or escape(text)

    def _keys(self, key: str, last: str) -> Sequence[str]:
        return f"options.in.{self.scope}.{key}.{last}", f"options.{key}.{last}"


def _readable(key: str) -> Markup:
    return ENGLISH.format(key.replace("_", " ").capitalize())
