"""Text files in whatever encoding they were saved."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from generator.errors import InputError
from generator.files.code_pages import garbled_line, likeliest_page

Warn = Callable[[str], None]
LARGEST_FILE = 100 * 2**20
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Around text that was copied from a chat or a README. Its first line is kept, empty.
CODE_FENCE = re.compile(r"```\w*([\r\n].*[\r\n])```\s*", re.DOTALL)
STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
OTHER_SCRIPT = r"[\u0180-\u05ff\u0700-\u1dff\u2c00-\ud7ff\U00010000-\U0010ffff]"
STRAY_IN_OTHER_SCRIPT = re.compile(
    rf"{OTHER_SCRIPT}[\udc80-\udcff]|[\udc80-\udcff](?:{OTHER_SCRIPT}|[\udc80-\udcff]{{2}})"
)
SAVE_AS_UTF8 = "Save it as UTF-8 text."
OTHER_ENCODING = (
    "its encoding is not UTF-8, Windows-1252 or Windows-1256, and its letters would be garbled; "
    "it may be in Windows-1251, GBK or Shift-JIS"
)


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    try:
        with path.open("rb") as file:
            content = b"" if path.stat().st_size > limit else file.read(limit + 1)
        too_large = max(len(content), path.stat().st_size) > limit
    except (OSError, ValueError) as error:
        cause = f"it cannot be opened ({getattr(error, 'strerror', None) or error})"
        raise InputError(path, "", cause, "Check the path.") from None
    if too_large:
        cause = f"it is larger than {limit // 2**20} MB"
        raise InputError(path, "", cause, "Check that it is the right file, or split it.")
    return content


def read_text(path: Path, warn: Warn) -> str:
    return decoded(read_bytes(path), path, warn)


def decoded(content: bytes, file: str | Path, warn: Warn) -> str:
    declared = _declared_encoding(content)
    try:
        text = content.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared:
            place = f"byte {error.start + 1}"
            raise InputError(file, place, "the text is damaged", SAVE_AS_UTF8) from None
        _check_is_text(content.decode("latin-1"), file)
        text = _mended_utf8(content, file, warn) or _from_code_page(content, file, warn)
    _check_is_text(text, file)
    text = text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")
    fenced = CODE_FENCE.fullmatch(text)
    return fenced[1] if fenced else text


def _check_is_text(text: str, file: str | Path) -> None:
    """Fixed-width exports leave a NUL here and there; other kinds of file are full of them."""
    if text.count("\0") > len(text) // 100 + 1:
        raise InputError(file, "", "it is not a text file", SAVE_AS_UTF8)


def _declared_encoding(content: bytes) -> str | None:
    marked = next((name for bom, name in BOMS if content.startswith(bom)), None)
    # UTF-16 without a mark still shows itself: every other byte of ASCII text is zero.
    even, odd = (content[start:400:2].count(0) for start in (0, 1))
    if marked or max(even, odd) * 5 <= len(content[:400]):
        return marked
    return "utf-16-le" if odd > even else "utf-16-be"


def _mended_utf8(content: bytes, file: str | Path, warn: Warn) -> str | None:
    """UTF-8 into which a few Windows-1252 letters were pasted."""
    text = content.decode("utf-8", "surrogateescape")
    strays = len(content) - len(text.encode("utf-8", "ignore"))
    if 2 * strays > len(content) - len(text):
        return None
    # Chinese and Japanese are UTF-8 here and there by chance, with strays among those letters.
    if STRAY_IN_OTHER_SCRIPT.search(text):
        return None
    warn(f"{file} mixes UTF-8 with Windows-1252. Check its accents and names.")
    return STRAY_BYTE.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _from_code_page(content: bytes, file: str | Path, warn: Warn) -> str:
    page = likeliest_page(content)
    text = content.decode(f"cp{page}", "replace")
    line = garbled_line(text)
    if line or "\N{REPLACEMENT CHARACTER}" in text:
        raise InputError(file, f"line {line}" if line else "", OTHER_ENCODING, SAVE_AS_UTF8)
    warn(f"{file} is not UTF-8 and was read as Windows-{page}. Check its accents and names.")
    return text
