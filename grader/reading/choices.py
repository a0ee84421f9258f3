"""One of a few options, by its name or by the words for it in any language."""

import re
import unicodedata

from grader.reading.characters import Unreadable, cleaned
from question_bank.core.fields import ChoiceField
from templates.text.language import words_in_any_language
from templates.text.words import Words

# Arabic and Persian keyboards give different code points for letters that look the same.
SAME_LETTERS = str.maketrans("يىكة", "ییکه")


def read_choice(typed: str, field: ChoiceField, words: Words) -> list[str]:
    given = _loosely(cleaned(typed))
    found = [name for name in field.options if given in _spellings(field, name, words)]
    if len(found) != 1:
        raise Unreadable("no_option", options=tuple(field.options.values()))
    return found


def _spellings(field: ChoiceField, name: str, words: Words) -> set[str]:
    option = field.options[name]
    others = words_in_any_language(option.key) | words_in_any_language(f"also_typed.{option.key}")
    return {_loosely(cleaned(text)) for text in (name, words.plain(option), *others)}


def _loosely(text: str) -> str:
    """Without case, accents, vowel marks or closing punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"^[(\s]+|[.!)\s]+$", "", "".join(letters).casefold().translate(SAME_LETTERS))
