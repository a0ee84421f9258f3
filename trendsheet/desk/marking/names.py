"""The name that a dropped file is kept under: legal on every system, and inside its folder."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count
from pathlib import PurePosixPath

from generator.files.names import WINDOWS_DEVICE
from grader.scripts.formats.bundles import printable

ILLEGAL = re.compile(r'[<>:"|?*\x00-\x1f\x7f]|[. ]$|^ ')
# Windows allows a whole path 260 letters, and other systems a name 255 bytes.
LONGEST_PART, LONGEST_SUFFIX, MOST_FOLDERS = 56, 13, 2


def as_dropped(name: str) -> str:
    """With forward slashes, and nothing that leads up or out."""
    parts = re.split(r"[/\\]", printable(name))
    return "/".join(part for part in parts if part.strip(". "))


def legal(name: str) -> str:
    *folders, file = name.split("/")
    return "/".join([*map(_legal_part, folders[:MOST_FOLDERS]), _legal_part(file)])


class Taken:
    """The names in a folder. Windows and macOS ignore case, and macOS composition too."""

    def __init__(self, files: Iterable[str]) -> None:
        self._files: set[str] = set()
        self._folders: dict[str, PurePosixPath] = {}  # Each as the disk spells it.
        for file in files:
            self._note(PurePosixPath(file))

    def add(self, file: str) -> str:
        """Returns `file`, with a number if it needs one."""
        *folders, name = file.split("/")
        folder = PurePosixPath()
        for part in folders:
            folder = self._folders.get(_key(folder / part)) or self._free(folder / part)
        self._note(path := self._free(folder / name))
        return str(path)

    def _free(self, path: PurePosixPath) -> PurePosixPath:
        numbered = (path.with_stem(f"{path.stem} ({k})") if k > 1 else path for k in count(1))
        return next(p for p in numbered if not (_key(p) in self._files or _key(p) in self._folders))

    def _note(self, path: PurePosixPath) -> None:
        self._files.add(_key(path))
        self._folders |= {_key(folder): folder for folder in path.parents}


def _key(path: PurePosixPath) -> str:
    return unicodedata.normalize("NFC", str(path)).casefold()


def _legal_part(part: str) -> str:
    stem, dot, suffix = part.rpartition(".")
    if len(part) > LONGEST_PART:
        ending = dot + suffix if stem and len(suffix) <= LONGEST_SUFFIX else ""
        part = part[: LONGEST_PART - len(ending)] + ending
    part = ILLEGAL.sub("_", part)
    return f"_{part}" if WINDOWS_DEVICE.fullmatch(re.sub(r" +\.", ".", part)) else part
