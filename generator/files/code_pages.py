"""Which Windows code page a text is in, of the two that are read.

Any bytes decode as Windows-1256, so Russian or Chinese would pass for Arabic. What gives them away
is that the result is not spelt like words. Statistical detectors need more text than a short roster
has, and take French or Persian names for something else.
"""

import re

SAMPLE_LENGTH = 200_000
LATIN = "A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽžŸ"
ARABIC = "ء-يپچژکگ"
VOWEL_MARKS = "\u064b-\u0652"
# A run of anything but spaces, ASCII signs, digits and the marks that may join two words.
PIECE = re.compile(r"[^\s\x00-@\[-`{-\x7f’–—…×·،؛\u200c-\u200f]+")
AT_EDGES = "‘“”„«»´•°ºª²³½¼¾€£§±÷™©®¡¿؟"
WORD = re.compile(rf"[{LATIN}µ]*|(?![ةؤءـ])[{ARABIC}][{ARABIC}{VOWEL_MARKS}]*|ـ+")
MISSPELLINGS = (
    "[À-ÿ]{4}",
    "[a-zß-ÿ][À-ÞŒŠŽŸ]",  # A capital inside a word.
    f"ة[{ARABIC}]",  # This letter ends a word.
    f"(?![لبوفكک])[{ARABIC}]إ",  # This one starts a word, after any prefix.
    "[\u064b-\u0650\u0652]{2}",  # Two vowels on one letter.
    f"[\u064b-\u064d](?![اى])[{ARABIC}]",  # A case ending inside a word.
)
MISSPELT = re.compile("|".join(MISSPELLINGS))
# A long run, a word of two letters, or the Arabic comma or semicolon after a digit.
ARABIC_BYTES = re.compile(
    rb"[\x80-\xff]{3,}"
    rb"|(?<![A-Za-z])[\x81\x8d\x8e\x90\x98\xc1-\xed]{2}(?![A-Za-z])"
    rb"|(?<=\d)[\xa1\xba]"
)


def likeliest_page(content: bytes) -> int:
    """Arabic words are runs of high bytes; French has them one at a time among ASCII letters."""
    high = len(content) - len(content.decode("ascii", "ignore"))
    in_runs = sum(map(len, ARABIC_BYTES.findall(content)))
    return 1256 if 2 * in_runs > high else 1252


def garbled_line(text: str) -> int | None:
    """The line of the first word that is no word, if more than a quarter are such."""
    pieces = [each for each in PIECE.finditer(text[:SAMPLE_LENGTH]) if not each[0].isascii()]
    garbled = [each for each in pieces if not _is_word(each[0].strip(AT_EDGES))]
    if 4 * len(garbled) <= len(pieces):
        return None
    return len(text[: garbled[0].end()].splitlines())


def _is_word(piece: str) -> bool:
    return bool(WORD.fullmatch(piece)) and not MISSPELT.search(piece)
