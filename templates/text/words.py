"""Messages with their arguments filled in.

A message holds `{name}` for an argument and `$...$` for symbols. Arguments are only ever
escaped and inserted, so a user's `{`, `$` or `<` stays text.
"""

import re
from fractions import Fraction
from functools import cache

from babel import Locale
from markupsafe import Markup, escape

from question_bank.core.rounding import Written
from question_bank.core.text import Argument, Symbols, Text
from templates.text.language import language
from templates.text.notation import notation
from templates.text.style import Style

SPECIAL = re.compile(r"(\{\w+\}|\$[^$]+\$)")
# A line in time and a line in x, each with the intercept first and with the slope first.
LINES = {
    "{line}": ("ŷ = [a] + [b][t]", "ŷ = [b][t] + [a]"),
    "{line_in_x}": ("ŷ = [a] + [b]x", "ŷ = [b]x + [a]"),
}


class Words:
    def __init__(self, style: Style) -> None:
        self.style = style
        self._messages = _in_calendar(style.language, style.calendar)

    def __call__(self, key: str, /, **arguments: Argument) -> Markup:
        return self.html(Text(key, **arguments))

    def html(self, text: Argument) -> Markup:
        if isinstance(text, str):
            return escape(text)
        if isinstance(text, int | Fraction):
            return self.number(text)
        if isinstance(text, Written):
            return self.number(text.value, text.places)
        if isinstance(text, Symbols):
            return self.math(self.symbol(text.notation))
        if isinstance(text, tuple):
            return self._list(text)
        pieces = SPECIAL.split(self._message(text))
        return Markup("").join(self._piece(piece, text) for piece in pieces)

    def plain(self, text: Argument) -> str:
        return self.html(text).striptags()

    def number(self, value: Fraction | int, places: int | None = None) -> Markup:
        return escape(self.style.number(value, places))

    def symbol(self, symbols: str) -> Markup:
        return notation(symbols, self.style)

    def math(self, html: Markup) -> Markup:
        return Markup('<span class="math" dir="ltr">{}</span>').format(html)

    def _message(self, text: Text) -> str:
        if text.key in self._messages:
            return self._messages[text.key]
        count = text.arguments.get("count")
        if not isinstance(count, int | Fraction):
            raise KeyError(text.key)
        form = _plural_form(self.style.language, count)
        return self._messages.get(f"{text.key}.{form}") or self._messages[f"{text.key}.other"]

    def _piece(self, piece: str, text: Text) -> Markup:
        if not SPECIAL.fullmatch(piece):
            return escape(piece)
        if piece in LINES:
            return self.math(self.symbol(LINES[piece][self.style.highest_power_first]))
        if piece.startswith("$"):
            return self.math(self.symbol(piece[1:-1]))
        return self.html(text.arguments[piece[1:-1]])

    def _list(self, items: tuple[Argument, ...]) -> Markup:
        if len(items) < 2:
            return Markup("").join(map(self.html, items))
        start = self("list.comma").join(map(self.html, items[:-1]))
        return self("list.and", start=start, last=items[-1])


@cache
def _in_calendar(code: str, calendar: str) -> dict[str, str]:
    messages, prefix = language(code).messages, f"{calendar}."
    own = {
        key.removeprefix(prefix): text for key, text in messages.items() if key.startswith(prefix)
    }
    return {**messages, **own}


@cache
def _plural_form(code: str, count: Fraction | int) -> str:
    return Locale.parse(code).plural_form(int(count) if count == int(count) else float(count))
