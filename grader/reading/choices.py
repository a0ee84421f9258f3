"""One of a few options, by its name or by the words for it in any language."""

import re
import unicodedata

from grader.reading.characters import Unreadable, cleaned
from question_bank.core.text import Text
from question_bank.fields.choices import ChoiceField, letter_of
from templates.text.language import words_in_any_language
from templates.text.words import Words

LONGEST_OPTION = 2100
# Arabic and Persian keyboards give different code points for letters that look the same.
SAME_LETTERS = str.maketrans("يىكة", "ییکه")


def read_choice(typed: str, field: ChoiceField, words: Words) -> list[str]:
    """By its letter, by its words, or by both if they agree."""
    given = _loosely(cleaned(typed, LONGEST_OPTION))
    names = {name: _names(field, k, name) for k, name in enumerate(field.options, 1)}
    texts = {name: _texts(option, words) for name, option in field.options.items()}
    letter, rest = (_loosely(part) for part in [*re.split(r"[.):-]\s+", given, maxsplit=1), ""][:2])
    found = (
        [name for name in names if given in names[name]]
        or [name for name in names if given in texts[name]]
        or [name for name in names if letter in names[name] and rest in texts[name]]
    )
    if len(found) != 1:
        shown = map(letter_of, field.options) if field.lettered else field.options.values()
        raise Unreadable("no_option", options=tuple(shown))
    return found


def _names(field: ChoiceField, number: int, name: str) -> set[str]:
    letters = words_in_any_language(f"also_typed.letters.{number}") if field.lettered else ()
    return {_loosely(cleaned(text)) for text in (name, *letters)}


def _texts(option: Text, words: Words) -> set[str]:
    others = words_in_any_language(f"also_typed.{option.key}")
    if not option.key.startswith("concepts."):
        others |= words_in_any_language(option.key)
    number = option.arguments.get("number")
    spelled = (text.replace("{number}", str(number)) for text in others)
    ordinals = words_in_any_language(f"also_typed.ordinals.{number}")
    return {
        _loosely(cleaned(text, LONGEST_OPTION))
        for text in (words.plain(option), *spelled, *ordinals)
    }


def _loosely(text: str) -> str:
    """Without case, accents, vowel marks or closing punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    plain = re.sub(r"(?<=\d)[,٫/](?=\d)", ".", "".join(letters).casefold().translate(SAME_LETTERS))
    return plain.lstrip("( ").rstrip(".!) ")
