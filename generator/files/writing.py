"""Writing files whole or not at all, and CSV that a spreadsheet cannot mistake for formulas."""

import csv
import io
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from filelock import FileLock, Timeout

from generator.errors import InputError
from generator.files.moving import move_all

PLAIN_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")
FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")


def inert(cell: str) -> str:
    """Text that starts like a formula gets the apostrophe that keeps it text."""
    if cell[:1].isalnum() or not cell:
        return cell
    return f"'{cell}" if FORMULA_START.match(cell) and not PLAIN_NUMBER.fullmatch(cell) else cell


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """With a byte-order mark, without which Excel garbles Arabic."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(inert, header))
    remembered = cache(inert)  # Most cells of a long listing are repeats.
    writer.writerows(map(remembered, row) for row in rows)
    return buffer.getvalue().encode("utf-8-sig")


def replace_all(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, so that a failure leaves the old set whole."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(contents[path])
        move_all({draft: path for path, draft in drafts.items()})
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


@contextmanager
def reporting_failure(folder: Path) -> Iterator[None]:
    """Turn a failure to write into an error that says what to do."""
    try:
        yield
    except OSError as error:
        fix = "Close it in other programs, check the free space, or choose another folder."
        cause = f"it cannot be written ({error.strerror})"
        # Of a move that failed, the place matters and not the draft.
        raise InputError(error.filename2 or error.filename or folder, "", cause, fix) from None


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    """Hold a folder against other runs. Bad input leaves no empty folder behind."""
    with reporting_failure(folder):
        is_new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
        try:
            with FileLock(folder / ".lock", timeout=2):
                yield
        except Timeout:
            cause = "another run is writing to this folder"
            raise InputError(folder, "", cause, "Wait for it to end.") from None
        except InputError:
            if is_new and {path.name for path in folder.iterdir()} <= {".lock"}:
                shutil.rmtree(folder)
            raise
