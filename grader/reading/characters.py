"""One spelling for the digits, dashes and spaces of every keyboard."""

import re
import unicodedata

from question_bank.core.text import Argument, Text

LONGEST_ANSWER = 300
PERSIAN_SLASH = re.compile(r"[۰-۹]/[۰-۹]")
WRAPPED = re.compile(r'(?:["“„«]|\*\*)(.*?)(?:["”“»]|\*\*)', re.DOTALL)
# The italic and bold letters that an equation editor pastes.
MATHEMATICAL = range(0x1D400, 0x1D7CE)
# Compatibility normalisation is no shortcut here: it would turn 3² into 32, and 14½ into 141⁄2.
SPELLINGS = str.maketrans(
    {
        **dict.fromkeys("−˗➖ـ", "-"),
        **dict.fromkeys("×·⋅∙∗٭", "*"),
        **dict.fromkeys("≃≅~∼→⇒", "≈"),
        **dict.fromkeys("’‘`´", "'"),
        **{"⁄": "÷", "∕": "÷", "٪": "%", "،": ",", "؛": ";", "…": "...", "۔": "."},
        **{"½": " 1÷2", "¼": " 1÷4", "¾": " 3÷4", "⅓": " 1÷3", "⅔": " 2÷3"},
        # Control characters mean nothing, and a reader may use one as a mark of its own.
        **dict.fromkeys(map(chr, [*range(9), *range(14, 28), 127]), "\ufffd"),
        **{chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    }
)


class Unreadable(Exception):
    """Text with no safe reading. `reason` says why, for the student and the review file."""

    def __init__(self, key: str, /, **arguments: Argument) -> None:
        super().__init__(key)
        self.reason = Text(f"unreadable.{key}", **arguments)


def cleaned(typed: str, limit: int = LONGEST_ANSWER) -> str:
    """ASCII digits and signs, single spaces, and nothing invisible. Line breaks are kept."""
    if len(typed) > limit:
        raise Unreadable("too_long", limit=limit)
    text = typed if typed.isascii() else "".join(map(_plain, unicodedata.normalize("NFC", typed)))
    text = re.sub(r"\r\n?", "\n", text.translate(SPELLINGS))
    text = re.sub(r"[^\S\n\t]+", " ", text).strip()
    # A spreadsheet puts an apostrophe before text that looks like a formula.
    return text.removeprefix("'").strip()


def unwrapped(text: str) -> str:
    """Without the quotation marks, emphasis or closing punctuation around a whole answer."""
    text = text.rstrip(",;!✓✔ ")
    if inside := WRAPPED.fullmatch(text):
        return inside[1].strip()
    # `cleaned` has taken the opening one.
    return text.removesuffix("'") if re.fullmatch(r"[^'=]*\d'", text) else text


def is_blank(typed: str) -> bool:
    """Empty, or only the dash that people and Moodle put for no answer."""
    last = typed[-1:]
    if last.isdigit() or (last.isascii() and last.isalpha()):
        return False
    return len(typed) <= LONGEST_ANSWER and not cleaned(typed).strip("-")


def has_persian_slash(typed: str) -> bool:
    if typed.isascii():
        return False
    visible = "".join(char for char in typed if unicodedata.category(char) != "Cf")
    return PERSIAN_SLASH.search(visible) is not None


def _plain(char: str) -> str:
    category = unicodedata.category(char)
    if category == "Nd":
        return str(unicodedata.decimal(char))
    if ord(char) in MATHEMATICAL:
        return unicodedata.normalize("NFKC", char)
    return {"Cf": "", "Pd": "-"}.get(category, char)
