"""Wording by reference: the bank names a message, and a language file supplies it."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

# A plain string is the user's own text, and is never looked up or interpreted.
Argument: TypeAlias = "Text | str | int | Fraction | tuple[Argument, ...]"


class Text:
    __slots__ = ("arguments", "key")

    def __init__(self, key: str, /, **arguments: Argument) -> None:
        self.key = key
        self.arguments: Mapping[str, Argument] = arguments

    def __repr__(self) -> str:
        return f"Text({self.key!r}, {self.arguments!r})"
