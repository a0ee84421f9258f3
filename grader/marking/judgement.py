"""What the marker has found about one answer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from question_bank.core.text import Text
from question_bank.core.windows import Windows

Verdict = Literal[
    "blank", "unreadable", "correct", "follow_through", "imprecise", "wrong", "manual"
]
# Why an answer that follows from earlier ones earns nothing. Each has a message `note.<reason>`.
Refusal = Literal["trivial", "impossible", "unearned"]
Test = Callable[[Any, Windows], Any]


@dataclass(frozen=True, slots=True)
class Judgement:
    verdict: Verdict
    answer: Any = None
    mistake: str = ""
    # Some mistake or slip gives this answer, although it may not be clear which.
    is_explained: bool = False
    place: Text | None = None  # Where in the working the slip is.
    refusal: Refusal | None = None

    @property
    def is_accepted(self) -> bool:
        return self.verdict in ("correct", "follow_through")

    @property
    def is_unexplained(self) -> bool:
        return self.verdict == "wrong" and not self.is_explained


def holds(test: Test, answer: Any, windows: Windows) -> Any:
    """A student's own zero, or a mistake, can leave a later step with no value at all."""
    try:
        return test(answer, windows)
    except ArithmeticError:
        return None
