"""Limits on the rate of requests, and on how many are worked on at once.

A class often shares one address. So each browser and each homework link has an allowance of its
own, the allowance of an address is a lecture hall's, and a valid link never draws on it.
"""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from werkzeug.exceptions import TooManyRequests

MOST_KEYS = 50_000
RETRY_SECONDS = 5


class Allowance:
    """A token bucket for each key."""

    def __init__(
        self, burst: int, per_second: float, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.burst, self.per_second, self.clock = burst, per_second, clock
        self._left: OrderedDict[str, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def spend(self, key: str, cost: int = 1) -> None:
        with self._lock:
            now = self.clock()
            left, then = self._left.pop(key, (self.burst, now))
            left = min(self.burst, left + (now - then) * self.per_second)
            self._left[key] = (left - cost if left >= cost else left, now)
            if len(self._left) > MOST_KEYS:
                self._left.popitem(last=False)
        if left < cost:
            raise TooManyRequests(retry_after=RETRY_SECONDS)


class Limits:
    def __init__(self) -> None:
        self.browser = Allowance(burst=300, per_second=15)
        self.address = Allowance(burst=10_000, per_second=400)
        self.link = Allowance(burst=120, per_second=3)
        # Apart from the link's, so that a busy autosave can never block a submission.
        self.submission = Allowance(burst=20, per_second=0.5)
        self.wrong_link = Allowance(burst=100, per_second=1)
        # Python runs one thread at a time, so more at once finish no sooner. Slow work takes
        # turns here, and a submission, which takes no turn, never queues behind it.
        self.homework_turn = threading.Lock()
        self.drawing_turn = threading.BoundedSemaphore(1)
        self.checking_turn = threading.BoundedSemaphore(2)
