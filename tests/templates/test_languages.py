"""Every language file against the English one."""

import re

import pytest
from babel import Locale

from templates.fonts import missing_characters
from templates.text.language import language, language_codes
from templates.text.style import Style

FORMS = ("zero", "one", "two", "few", "many", "other")
# Lists of words that students type, which each language fills as it needs.
WORD_LISTS = ("also_typed.", "reading.")
ENGLISH = language("en").messages
COUNTED = {
    key.removesuffix(".other")
    for key, text in ENGLISH.items()
    if key.endswith(".other") and "{count}" in text
}
each_language = pytest.mark.parametrize("code", language_codes())


def stem(key):
    start, _, form = key.rpartition(".")
    return start if start in COUNTED and form in FORMS else key


def messages_of(code):
    messages = language(code).messages.items()
    return {key: text for key, text in messages if not key.startswith(WORD_LISTS)}


def arguments(text):
    return set(re.findall(r"\{(\w+)\}", text))


@each_language
def test_no_message_is_missing(code):
    assert {*map(stem, messages_of("en"))} - {*map(stem, messages_of(code))} == set()


@each_language
def test_no_message_is_unknown(code):
    """A calendar may replace any message."""
    keys = {stem(key.removeprefix("solar_hijri.")) for key in messages_of(code)}
    assert keys - set(map(stem, ENGLISH)) == set()


@each_language
def test_each_message_has_the_arguments_of_the_english_one(code):
    wrong = []
    for key, text in messages_of(code).items():
        source = f"{stem(key)}.other" if stem(key) in COUNTED else key
        english = ENGLISH.get(source) or ENGLISH.get(key.removeprefix("solar_hijri."), text)
        # "One point" and the Arabic dual say their number in a word.
        optional = {"count"} if source != key else set()
        if arguments(text) | optional != arguments(english) | optional:
            wrong.append(key)
    assert wrong == []


@each_language
def test_each_count_has_the_plural_form_that_cldr_gives_it(code):
    messages, plural = language(code).messages, Locale.parse(code).plural_form
    # A message with only `other` in English is never about one thing.
    lowest = {key: 1 if f"{key}.one" in ENGLISH else 2 for key in COUNTED}
    due = {f"{key}.{plural(count)}" for key in COUNTED for count in range(lowest[key], 120)}
    assert due - set(messages) == set()


@each_language
def test_symbols_and_arguments_are_closed(code):
    rest = {key: re.sub(r"\{\w+\}|\$[^$]+\$", "", text) for key, text in messages_of(code).items()}
    assert [key for key, text in rest.items() if set(text) & set("{}$")] == []


@each_language
def test_our_fonts_have_every_character_that_is_printed(code):
    printed = ("sheet", "key", "grid", "ask", "stor", "time", "solar", "concepts", "choice")
    texts = (text for key, text in messages_of(code).items() if key.startswith(printed))
    assert set(missing_characters("".join(texts))) <= set("⟨⟩")  # These stand for a fraction.


@pytest.mark.parametrize(
    ("code", "direction", "number"),
    [
        ("en", "ltr", "−12.5"),
        ("fr", "ltr", "−12,5"),
        ("ar", "rtl", "−12.5"),
        ("fa", "rtl", "−۱۲/۵"),
    ],
)
def test_each_language_has_its_textbooks_numbers(code, direction, number):
    assert (Style.of(code).direction, Style.of(code).number(-12.5)) == (direction, number)
