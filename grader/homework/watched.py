"""A file that other programs replace while the site runs."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

Content = TypeVar("Content")
Stamp = tuple[int, int, int] | None


class Watched(Generic[Content]):
    """Calling it gives the content, which is read again only once the file has changed."""

    def __init__(self, path: Path, read: Callable[[], Content]) -> None:
        self.path, self._read, self._lock = path, read, threading.Lock()
        self._kept: tuple[Stamp, Content] | None = None

    def __call__(self) -> Content:
        with self._lock:
            stamp = self._stamp()
            if self._kept is None or self._kept[0] != stamp:
                self._kept = stamp, self._read()
            return self._kept[1]

    def _stamp(self) -> Stamp:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size, status.st_ino
