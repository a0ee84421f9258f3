"""The files in a folder or a zip. An archive is read in memory, so no name in it becomes a path."""

import io
import os
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from generator.assignment import FILE_NAME
from generator.errors import InputError
from generator.files.decoding import LARGEST_FILE, read_bytes

MOST_FILES = 50_000
LARGEST_UNPACKED = 4 * 2**30
LARGEST_PILE = 400 * 2**20
# Honest answers shrink by less than this, so a small zip cannot keep a run busy for long.
MOST_SHRINKING, ALWAYS_UNPACKED = 200, 20 * 2**20
SPLIT_IT = "Check that it is the right one, or split it."
SYSTEM_FILES = ("__macosx", "thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Member:
    name: str  # From the folder or archive down, with forward slashes.
    read: Callable[[], bytes]


def is_archive(name: str) -> bool:
    return name.casefold().endswith(".zip")


def in_folder(folder: Path, results: Path) -> list[Member]:
    if (folder / FILE_NAME).exists():
        cause = "it is an assignment's own folder, and holds the key"
        raise InputError(folder, "", cause, "Put the answers in a folder of their own.")
    members = []
    for root, folders, files in os.walk(folder):
        own = [f for f in folders if Path(root, f, FILE_NAME).exists()]
        own += [f for f in folders if Path(root, f).resolve() == results.resolve()]
        folders[:] = [f for f in folders if f not in own and not is_litter(f)]
        paths = (Path(root, name) for name in files if not is_litter(name))
        members += [_on_disk(path, folder) for path in paths]
        if len(members) > MOST_FILES:
            raise InputError(folder, "", f"it holds more than {MOST_FILES:,} files", SPLIT_IT)
    return sorted(members, key=lambda member: member.name)


def _on_disk(path: Path, folder: Path) -> Member:
    def read() -> bytes:
        # Opening a pipe would wait for ever.
        if not path.is_file():
            raise InputError(path, "", "it is not an ordinary file", "Remove it.")
        return read_file(path)

    return Member(printable(path.relative_to(folder).as_posix()), read)


def read_file(path: Path) -> bytes:
    """A scanner puts a whole class into one file."""
    may_be_pile = path.suffix.casefold() in (".pdf", ".tif", ".tiff")
    return read_bytes(path, LARGEST_PILE if may_be_pile else LARGEST_FILE)


def in_archive(source: Path | bytes, label: str) -> Iterator[Member]:
    try:
        archive = zipfile.ZipFile(source if isinstance(source, Path) else io.BytesIO(source))
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        cause = "it cannot be opened as a zip file"
        raise InputError(label, "", cause, "Check the path, or download it again.") from None
    with archive:
        size = source.stat().st_size if isinstance(source, Path) else len(source)
        files = [each for each in archive.infolist() if not each.filename.endswith(("/", "\\"))]
        _check_size(files, size, label)
        for file in sorted(files, key=lambda file: file.filename):
            name = printable(_name(file).replace("\\", "/"))
            if not any(map(is_litter, PurePosixPath(name).parts)):
                yield Member(name, partial(_unpacked, archive, file))


def _name(file: zipfile.ZipInfo) -> str:
    """Some programs write UTF-8 without the flag that says so, and zipfile takes it for cp437."""
    try:
        return file.filename.encode("cp437").decode()
    except UnicodeError:
        return file.filename


def printable(name: str) -> str:
    """A name that is not valid Unicode could not be written to the results."""
    return name.encode(errors="replace").decode()


def _check_size(files: list[zipfile.ZipInfo], size: int, label: str) -> None:
    most = min(LARGEST_UNPACKED, max(ALWAYS_UNPACKED, MOST_SHRINKING * size))
    if len(files) > MOST_FILES:
        raise InputError(label, "", f"it holds more than {MOST_FILES:,} files", SPLIT_IT)
    if sum(file.file_size for file in files) > most:
        raise InputError(label, "", f"it unpacks to more than {most // 2**20:,} MB", SPLIT_IT)


def _unpacked(archive: zipfile.ZipFile, file: zipfile.ZipInfo) -> bytes:
    if file.file_size > LARGEST_FILE:
        cause = f"it is larger than {LARGEST_FILE // 2**20} MB"
        raise InputError(file.filename, "", cause, SPLIT_IT)
    # zipfile bounds what it inflates at one go only for these two.
    if file.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        cause = "it is packed by an unusual method"
        raise InputError(file.filename, "", cause, "Unpack the zip, and give its folder.")
    try:
        with archive.open(file) as content:
            return content.read(file.file_size + 1)
    except Exception:  # Each decompressor has errors of its own.
        cause = "it is damaged, or has a password"
        raise InputError(file.filename, "", cause, "Ask for it again.") from None


def is_litter(name: str) -> bool:
    """What operating systems and office programs leave beside a file."""
    is_hidden = name.startswith((".", "~$")) and name.strip(".")
    return bool(is_hidden) or name.casefold() in SYSTEM_FILES
