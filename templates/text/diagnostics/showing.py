"""A message that has been read, as HTML in a page's language."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby

from markupsafe import Markup, escape

from templates.text.diagnostics.catalogue import PLACEHOLDER
from templates.text.diagnostics.parsing import Phrase, Piece, Reading
from templates.text.direction import direction_of, in_order
from templates.text.words import Words

ENGLISH = Markup('<span lang="en" dir="ltr">{}</span>')
ISOLATED = Markup('<bdi dir="{}">{}</bdi>')
CODE = Markup('<code dir="ltr">{}</code>')
JOINTS = {
    "ar": {", ": "، ", "; ": "؛ ", " and ": " و", " or ": " أو "},
    "fa": {", ": "، ", "; ": "؛ ", " and ": " و ", " or ": " یا "},
    "fr": {"; ": "\N{NO-BREAK SPACE}; ", " and ": " et ", " or ": " ou "},
}
# Not the 8 of UTF-8, which is part of a name.
OUR_NUMBER = re.compile(r"(?<![A-Za-z0-9])(?<![A-Za-z]-)[0-9]+(?:\.[0-9]+)?")
DECIMAL = re.compile(r"[-−]?[0-9]+(?:\.[0-9]+)?")
THOUSANDS = re.compile(r"[0-9]{1,3}(?:,[0-9]{3})+")


def shown(reading: Reading, words: Words) -> Markup:
    return Markup("").join(_piece(piece, words) for piece in _merged(reading))


def _merged(reading: Reading) -> Iterator[Piece | Phrase]:
    """Unread sentences share one element, or they would run from the right among themselves."""

    def is_unread(piece: Piece | Phrase) -> bool:
        return isinstance(piece, Piece) and piece.kind == "unread"

    for unread, pieces in groupby(reading.pieces, is_unread):
        if unread:
            yield Piece("unread", "".join(p.text for p in pieces if isinstance(p, Piece)))
        else:
            yield from pieces


def _piece(piece: Piece | Phrase, words: Words) -> Markup:
    if isinstance(piece, Phrase):
        return _phrase(piece, words)
    if piece.kind == "unread":
        return _unread(piece.text, words)
    if piece.kind == "number":
        return _number(piece.text, words)
    if piece.kind == "own":
        return _own(piece.text, words)
    joint = JOINTS.get(words.style.language, {}).get(piece.text, piece.text)
    return escape(". " if joint == "\n" else joint)


def _phrase(phrase: Phrase, words: Words) -> Markup:
    entry, language = phrase.entry, words.style.language
    fillings = dict(zip((name for name, _ in entry.holes), phrase.fillings, strict=True))
    wording = entry.wording(language)
    html = Markup("").join(
        _code(part, fillings) if k % 2 else _prose(part, fillings, words)
        for k, part in enumerate(wording.split("`"))
    )
    # "It should be ..." is translated by its phrase alone, which then starts the sentence.
    is_bare = PLACEHOLDER.fullmatch(wording) and entry.english[0].isupper()
    return html[:1].upper() + html[1:] if is_bare else html


def _prose(wording: str, fillings: Mapping[str, Reading], words: Words) -> Markup:
    parts = PLACEHOLDER.split(wording)
    html = _in_digits(parts[0], words)
    for name, literal in zip(parts[1::3], parts[3::3], strict=True):
        html += shown(fillings[name], words) + _in_digits(literal, words)
    return html


def _code(wording: str, fillings: Mapping[str, Reading]) -> Markup:
    """It is typed as it stands, so its numbers keep their digits."""

    def typed(found: re.Match[str]) -> str:
        return "".join(p.text for p in fillings[found[1]].pieces if isinstance(p, Piece))

    return CODE.format(PLACEHOLDER.sub(typed, wording))


def _in_digits(text: str, words: Words) -> Markup:
    return escape(OUR_NUMBER.sub(lambda found: words.style.numerals(found[0]), text))


def _number(text: str, words: Words) -> Markup:
    if words.style.language == "en":
        return escape(text)
    if THOUSANDS.fullmatch(text):
        text = text.replace(",", "")  # It would be taken for a decimal comma.
    if not DECIMAL.fullmatch(text):
        return _own(text, words)
    return in_order(words.style.numerals(text), words.style.direction)


def _own(text: str, words: Words) -> Markup:
    is_safe = text.isascii() and words.style.direction == "ltr"
    return escape(text) if is_safe else ISOLATED.format(direction_of(text), text)


def _unread(text: str, words: Words) -> Markup:
    bare = text.rstrip()
    # A note on an answer is in the exam's language, whatever the page's is.
    if direction_of(text) == "rtl" and not re.search("[a-z]{2} [a-z]{2}", text):
        return ISOLATED.format("rtl", bare) + text[len(bare) :]
    if words.style.language == "en":
        return escape(text)
    return ENGLISH.format(bare) + text[len(bare) :]
