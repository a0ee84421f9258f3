"""Work on a class in batches, in this process or in several."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, ProcessPoolExecutor, wait
from multiprocessing.synchronize import Event
from typing import TypeVar

from generator import garbage_collection

Item = TypeVar("Item")
Result = TypeVar("Result")
# Told the name of a stage, how many of its items are done, and how many there are.
Progress = Callable[[str, int, int], None]
# A wait with no end hears neither the desk's Stop nor, on Windows, Ctrl-C.
SECONDS_BETWEEN_LOOKS = 0.2
# In a worker: set once its parent wants no more results.
_stop: Event | None = None


class Workers:
    def __init__(self, jobs: int = 1, progress: Progress | None = None) -> None:
        self.jobs = max(1, jobs)
        self.progress: Progress = progress or (lambda stage, done, total: None)

    def map(
        self,
        stage: str,
        work: Callable[[Sequence[Item]], Sequence[Result]],
        items: Sequence[Item],
        batch: int,
    ) -> list[Result]:
        """The results of every batch, in order. Progress is counted in items, not in results."""
        batches = [items[start : start + batch] for start in range(0, len(items), batch)]
        results: list[Result] = []
        if items:
            self.progress(stage, 0, len(items))
        for count, done in enumerate(self._run(work, batches), 1):
            results += done
            self.progress(stage, min(count * batch, len(items)), len(items))
        return results

    def both(self, there: Callable[[], Item], here: Callable[[], Result]) -> tuple[Item, Result]:
        """Two unlike jobs at once, of which the first goes to another process if there is one."""
        if self.jobs == 1:
            return there(), here()
        with ProcessPoolExecutor(1, initializer=_start) as pool:
            sent = pool.submit(there)
            own = here()
            return sent.result(), own

    def _run(self, work: Callable[[Item], Result], batches: Sequence[Item]) -> Iterator[Result]:
        if min(self.jobs, len(batches)) <= 1:
            yield from map(work, batches)
            return
        stop = multiprocessing.Event()
        size = min(self.jobs, len(batches))
        pool = ProcessPoolExecutor(size, initializer=_start, initargs=(stop,))
        try:
            waiting = deque(pool.submit(work, batch) for batch in batches)
            while waiting:
                if wait([waiting[0]], SECONDS_BETWEEN_LOOKS).done:
                    yield waiting.popleft().result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)


def while_wanted(items: Iterable[Item]) -> Iterator[Item]:
    """For a slow batch, so that its worker stops soon after Ctrl-C or another worker's error."""
    for item in items:
        if _stop is not None and _stop.is_set():
            raise CancelledError
        yield item


def _start(stop: Event | None = None) -> None:
    global _stop
    _stop = stop
    garbage_collection.spare_what_exists()
    garbage_collection.pace()
    _follow_parent()


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and never outlive it: an orphan would hold the folder's lock."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def leave_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()
