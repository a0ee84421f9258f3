"""The language files: `en.toml` with the messages and the default style, and more in `en/`."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

FOLDER = files(__package__.removesuffix(".text")) / "languages"


@dataclass(frozen=True)
class Language:
    code: str
    defaults: Mapping[str, str]
    # By dotted key. A message with plural forms has one key for each: `points.one`.
    messages: Mapping[str, str]


@cache
def language_codes() -> tuple[str, ...]:
    names = (file.name for file in FOLDER.iterdir())
    return tuple(sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml")))


@cache
def language(code: str) -> Language:
    more = (FOLDER / code).iterdir() if (FOLDER / code).is_dir() else ()
    paths = [FOLDER / f"{code}.toml", *(each for each in more if each.name.endswith(".toml"))]
    tables = [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]
    defaults = tables[0].pop("defaults")
    return Language(code, defaults, dict(pair for each in tables for pair in _flattened(each, "")))


def _flattened(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, list):
            value = {str(number): item for number, item in enumerate(value, 1)}
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


@cache
def words_in_any_language(key: str) -> frozenset[str]:
    """A message that lists words. Students type in whichever language they think in."""
    lists = (language(code).messages.get(key, "") for code in language_codes())
    return frozenset(word.strip().casefold() for text in lists for word in text.split(",")) - {""}


@cache
def mistake_codes() -> tuple[str, ...]:
    """A kind names its own mistakes, and each has its advice in the language files."""
    keys = (key for key in language("en").messages if key.startswith("mistake."))
    return tuple(key.removeprefix("mistake.") for key in keys)


class MissingMessage(LookupError):
    def __init__(self, key: str, code: str) -> None:
        super().__init__(key, code)
        self.key, self.file = key, f"templates/languages/{code}.toml"

    def __str__(self) -> str:
        return f"{self.file} has no message {self.key}"
