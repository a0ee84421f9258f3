"""The catalogue of diagnostics keeps up with the source, and each entry is well made."""

import re
from collections import Counter
from functools import cache

import pytest

from templates.text.diagnostics.catalogue import PLACEHOLDER, entries
from templates.text.diagnostics.parsing import read
from templates.text.diagnostics.showing import shown
from templates.text.language import language_codes
from templates.text.style import Style
from templates.text.words import Words
from tests.diagnostics_support import (
    HOLE,
    entries_in,
    entries_that_read,
    origins,
    sentences,
    skeleton_of,
)

FOLDER = "templates/languages/diagnostics"
OTHER_LANGUAGES = [code for code in language_codes() if code != "en"]
# Strings that read as messages, and that the desk never shows.
NEVER_SHOWN = {
    # About arguments of the command line and the API.
    "This looks like a table: name the exam file first, and the roster after --roster",
    "Choose pdf, html or none",
    "Choose moodle or canvas",
    # For whoever writes a kind, or for the log.
    "it has no message §",
    "§ has no message §",
    "Add it to every language file",
    "§ is not one of Trendsheet's own files",
    "Kept the assignment as it was",
    # Names of states, and what is looked for in pydantic's messages.
    "in force",
    "in review",
    "in turn",
    "Input should",
    "it should",
}
# Their strings name the recogniser's doubts for its benchmark.
NEVER_SHOWN_FROM = ("grader/paper/handwriting/doubts.py", "grader/paper/handwriting/number.py")
# The source adds these up piece by piece. Each is provoked in test_diagnostics.py instead.
PIECED_TOGETHER = (
    "page {n:number} [",
    "end of document",
    "Text needs quotation marks: ",
    "Write a date as year-",
)
THEIR_PIECES = {
    "§, on a Gregorian day that exists, such as §.§",
    "§, with no time: date = §.§",
    ", and a time as hours:minutes:seconds",
}
SAMPLES = {
    "text": "X-17",
    "number": "17",
    "quoted": "'<b>. Remove it'",
    "key": "q7.slope",
    "word": "y[7]",
    "list": "q7, q8",
    "values": "7 or 8",
    "names": "X-17 and X-18",
    "settings": "[marking] and title",
    "place": "a.csv, row 7",
    "ours": "the comment is too long",
    "foreign": "the comment is too long",
    "rest": "q7 = 1. Remove it.",
}


@cache
def pieced_messages():
    """Those that no entry spells as the source does, each with the entries that read it."""
    covered = set().union(*(origins(skeleton_of(entry)) for entry in entries()))
    left = (each for each in sentences() if each.is_message and each.skeleton not in covered)
    return {each: entries_that_read(each.skeleton) for each in left}


def test_every_message_in_the_source_has_an_entry():
    missing = [
        f'# {each.file}:{each.line}\n["{each.skeleton.replace(HOLE, "{name}")}"]\n'
        + "".join(f'{code} = ""\n' for code in OTHER_LANGUAGES)
        for each, used in pieced_messages().items()
        if used is None
        and each.skeleton not in NEVER_SHOWN | THEIR_PIECES
        and each.file not in NEVER_SHOWN_FROM
    ]
    assert not missing, (
        f"Add these to the file of their subject in {FOLDER}/, with a name of its own for each "
        "placeholder; templates/text/diagnostics/catalogue.py gives the format. If the desk can "
        "never show one, add it to NEVER_SHOWN in this test.\n\n" + "\n".join(missing)
    )


def test_no_entry_is_stale():
    used = set().union(*filter(None, pieced_messages().values()))
    stale = [
        f"{FOLDER}/{entry.subject}.toml: {entry.english}"
        for entry in entries()
        if entry.subject != "libraries"
        and not entry.english.startswith(PIECED_TOGETHER)
        and not (origins(skeleton_of(entry)) or entry in used)
    ]
    assert not stale, "The source no longer says these. Reword or remove them:\n" + "\n".join(stale)


def test_the_exceptions_are_still_in_the_source():
    assert not (NEVER_SHOWN | THEIR_PIECES) - {each.skeleton for each in sentences()}


def test_a_reworded_message_is_noticed():
    assert origins("the comment is too long") and not origins("the comment is far too long")
    assert origins("a series of § values is too long")
    assert not origins("a series of § values is too wide")
    assert entries_that_read("Remove §") and entries_that_read("Remove § from the list") is None


def test_no_sentence_has_two_entries():
    shapes = Counter((each.literals, tuple(kind for _, kind in each.holes)) for each in entries())
    assert not [literals for (literals, _), count in shapes.items() if count > 1]


def test_each_translation_has_the_placeholders_of_its_english():
    for entry in entries():
        where = f"{entry.subject}.toml: {entry.english}"
        names = [name for name, _ in entry.holes]
        assert len(set(names)) == len(names), where
        assert set(entry.translations) - {"en"} == set(OTHER_LANGUAGES), where
        for wording in map(entry.wording, language_codes()):
            found = {name for name, _ in PLACEHOLDER.findall(wording)}
            assert found == {name for name in names if name[0] != "_"}, where
            assert wording.count("`") % 2 == 0, where


def test_each_entry_wins_its_own_sentence():
    """A looser entry must not take it, and each placeholder must hold what it says."""
    pages = [Words(Style.of(code)) for code in language_codes()]
    for entry in entries():
        sample = PLACEHOLDER.sub(lambda found: SAMPLES[found[2] or "text"], entry.english)
        reading = read(sample)
        for html in (shown(reading, words) for words in pages):
            assert not re.search(r"&lt;/?(?:bdi|code|span)|&amp;[#a-z]|<b>|`", html), sample
        assert not reading.unread and entry in set(entries_in(reading)), sample


@pytest.mark.parametrize("code", language_codes())
def test_no_wording_sends_the_instructor_to_a_terminal(code):
    terminal = re.compile(r"trendsheet [a-z]|(?<![\w-])--[a-z]|`grade`|\[(?:marking|hand_in)\]")
    assert not [each.english for each in entries() if terminal.search(each.wording(code))]


@pytest.mark.parametrize(("code", "foreign"), [("ar", "[یکپچژگ]"), ("fa", "[يكة]")])
def test_arabic_and_persian_keep_to_their_own_letters(code, foreign):
    assert not [each.english for each in entries() if re.search(foreign, each.wording(code))]


@pytest.mark.parametrize("code", ["ar", "fa"])
def test_a_key_in_a_translation_is_spelt_as_in_its_english(code):
    for entry in entries():
        latin = set(re.findall(r"[a-z][a-z_]+", PLACEHOLDER.sub("", entry.wording(code)).lower()))
        strays = {word for word in latin if word not in entry.english.lower()}
        assert strays <= {"trendsheet"}, f"{entry.subject}.toml: {entry.english}"
