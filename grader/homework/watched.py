"""A file that other programs replace while the site runs."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

Content = TypeVar("Content")
Stamp = tuple[int, int, int] | None


class Watched(Generic[Content]):
    """Calling it gives the content, which is read again only once the file has changed."""

    def __init__(
        self, path: Path, read: Callable[[], Content], known: tuple[Stamp, Content] | None = None
    ) -> None:
        self.path, self._read, self._kept, self._lock = path, read, known, threading.Lock()

    def __call__(self) -> Content:
        with self._lock:
            stamp = stamp_of(self.path)
            if self._kept is None or self._kept[0] != stamp:
                self._kept = stamp, self._read()
            return self._kept[1]


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
