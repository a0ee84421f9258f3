"""Putting finished files in their places: all of them, or none."""

import errno
import os
import shutil
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

# Such as assignment.json. Every other file can be made again from these, and need not be synced.
STORED = ".json"
# Seconds between tries. On Windows even a reader, such as a virus scanner, holds a file.
PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8)
CANNOT_SYNC = (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS)


def move_all(moves: Mapping[Path, Path]) -> None:
    """Move each draft to its place, in order. After a failure the old set is put back."""
    # On Windows a file that is open in Excel cannot be replaced. Find that out before the first.
    for draft, path in moves.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            _patiently(_open_to_write, path)
        if path.suffix == STORED:
            _sync(draft, os.O_RDWR)
    spares: dict[Path, Path | None] = {}
    try:
        for draft, path in moves.items():
            if len(moves) > 1 and path not in spares:
                spares[path] = _spare(path)
            _replace(draft, path)
    except BaseException:
        _put_back({draft: path for draft, path in moves.items() if not draft.exists()}, spares)
        raise
    finally:
        for spare in filter(None, spares.values()):
            with suppress(OSError):
                spare.unlink()


def _open_to_write(path: Path) -> None:
    path.open("ab").close()


def _patiently(action: Callable[..., object], *paths: Path) -> None:
    for pause in PAUSES:
        try:
            action(*paths)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    action(*paths)


def _replace(draft: Path, path: Path) -> None:
    _patiently(os.replace, draft, path)
    if path.suffix == STORED:
        # The new name is kept by the folder, which Windows and some network drives cannot sync.
        with suppress(OSError):
            _sync(path.parent, os.O_RDONLY)


def _spare(path: Path) -> Path | None:
    """A second name for the old file, so that its place is never empty for a reader."""
    if not path.exists():
        return None
    spare = path.with_name(f".{path.name}.{os.getpid()}.old")
    # On Windows, whoever holds a file holds its links too.
    if sys.platform != "win32":
        with suppress(OSError):
            os.link(path, spare)
            return spare
    spare.unlink(missing_ok=True)
    return shutil.copyfile(path, spare)


def _put_back(moved: Mapping[Path, Path], spares: dict[Path, Path | None]) -> None:
    """A spare that cannot go back is taken off the list, and so stays beside its place."""
    for draft, path in reversed(list(moved.items())):
        if path in spares:
            spare = spares.pop(path)
            with suppress(OSError):
                _replace(*((spare, path) if spare else (path, draft)))


def _sync(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        if not _synced_fully(descriptor):
            os.fsync(descriptor)
    except OSError as error:
        if error.errno not in CANNOT_SYNC:
            raise
    finally:
        os.close(descriptor)


def _synced_fully(descriptor: int) -> bool:
    """On macOS, fsync leaves the data in the drive's own cache."""
    if sys.platform != "win32":
        import fcntl

        if request := getattr(fcntl, "F_FULLFSYNC", None):
            with suppress(OSError):
                fcntl.fcntl(descriptor, request)
                return True
    return False
