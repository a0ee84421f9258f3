"""Text files in whatever encoding they were saved."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from generator.errors import InputError

Warn = Callable[[str], None]
LARGEST_FILE = 100 * 2**20
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
SAVE_AS_UTF8 = "Save it as UTF-8 text."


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
        text = _from_code_page(content, file, warn)
    if "\0" in text:
        raise InputError(file, "", "it is not a text file", SAVE_AS_UTF8)
    return text.lstrip("\ufeff").rstrip("\x1a")


def _declared_encoding(content: bytes) -> str | None:
    marked = next((name for mark, name in MARKS if content.startswith(mark)), None)
    # UTF-16 without a mark still shows itself: every other byte of ASCII text is zero.
    even, odd = (content[start:400:2].count(0) for start in (0, 1))
    if marked or max(even, odd) * 5 <= len(content[:400]):
        return marked
    return "utf-16-le" if odd > even else "utf-16-be"


def _from_code_page(content: bytes, file: str | Path, warn: Warn) -> str:
    """Arabic words are runs of high bytes; French has them one at a time among ASCII letters."""
    high = sum(byte >= 0x80 for byte in content)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", content)))
    page = 1256 if 2 * in_runs > high else 1252
    try:
        text = content.decode(f"cp{page}")
    except UnicodeDecodeError:
        raise InputError(file, "", "its encoding is unknown", SAVE_AS_UTF8) from None
    warn(f"{file} is not UTF-8 and was read as Windows-{page}. Check its accents and names.")
    return text
