"""The entries of `templates/languages/diagnostics/`, one TOML file to a subject.

    ["Give {least:number} or more"]
    ar = "اجعل العدد {least} أو أكثر"

An entry is one English sentence without its full stop, or a phrase that fills a placeholder of
another. It has `ar`, `fa` and `fr`, and `en` where the desk's wording is not the terminal's. What
is typed as it stands, such as a key or a formula, goes between backticks. A placeholder whose
name starts with _ is not shown. After the colon comes what a placeholder may hold:

    (nothing)  a user's text, such as an id or a file's name
    number     a number, which is shown in the page's digits
    quoted     a user's text as `quoted` or !r gives it
    key        the name of an option, a question, a part or a field
    word       anything without a space
    list       words or quoted texts, with commas
    values     numbers or quoted texts, with commas, "and" or "or"
    names      users' texts, with "and" or "or"
    settings   keys or tables of the exam file, with "and"
    place      entries of places.toml, keys and files' names, with commas
    ours       another entry, which is translated in turn
    foreign    another entry, or else a library's English
    rest       a user's text that runs to the end of the message, whatever it holds
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from templates.text.language import FOLDER, language, language_codes

PLACEHOLDER = re.compile(r"\{(\w+)(?::(\w+))?\}")
PLACES = "places"
# The messages of the language files that the reason of a row of review may hold.
NOTES = (
    "unreadable.",
    "lms.no_coefficient",
    "lms.unsplit",
    "note.manual",
    "note.dropped",
    "note.given",
)
# With fewer letters of its own than this, an entry could fit a sentence that it has not met.
FEWEST_LETTERS = 20


@dataclass(frozen=True, eq=False)
class Entry:
    subject: str
    english: str
    translations: Mapping[str, str]
    # The text before each placeholder and after the last, and each one's name and what it holds.
    literals: tuple[str, ...]
    holes: tuple[tuple[str, str], ...]
    size: int

    @property
    def is_loose(self) -> bool:
        return self.size < FEWEST_LETTERS

    def wording(self, code: str) -> str:
        return self.translations.get(code) or self.english


def entry(subject: str, english: str, translations: Mapping[str, str]) -> Entry:
    pieces = PLACEHOLDER.split(english)
    literals = tuple(pieces[::3])
    holes = zip(pieces[1::3], (kind or "text" for kind in pieces[2::3]), strict=True)
    return Entry(subject, english, translations, literals, tuple(holes), sum(map(len, literals)))


@cache
def entries() -> tuple[Entry, ...]:
    files = sorted((FOLDER / "diagnostics").iterdir(), key=lambda file: file.name)
    return tuple(
        entry(file.name.removesuffix(".toml"), english, translations)
        for file in files
        if file.name.endswith(".toml")
        for english, translations in tomllib.loads(file.read_text(encoding="utf-8")).items()
    )


@cache
def notes() -> tuple[Entry, ...]:
    """Why an answer waits in review is said in the exam's language, from the language files."""
    keys = [key for key in language("en").messages if key.startswith(NOTES)]
    found = []
    for key in keys:
        messages = {code: language(code).messages[key] for code in language_codes()}
        wordings = {code: message.removesuffix(".") for code, message in messages.items()}
        # As plain text, a note has lost its no-break spaces.
        found += [entry("notes", " ".join(each.split()), wordings) for each in wordings.values()]
    return tuple(found)
