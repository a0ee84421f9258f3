"""Exercises in time-series analysis by hand: draw them, print them, and mark them fairly.

The names in `__all__` are the whole public API. The other packages of this install are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from trendsheet import packages

packages.install()

if TYPE_CHECKING:
    from trendsheet.api import (
        Built,
        Decided,
        Decision,
        Exported,
        Graded,
        InputError,
        Kind,
        Mark,
        Option,
        ReviewItem,
        StudentResult,
        build,
        decide,
        export,
        grade,
        history,
        init,
        kinds,
        undo,
    )

__version__ = "0.1.0"
__all__ = [
    "Built",
    "Decided",
    "Decision",
    "Exported",
    "Graded",
    "InputError",
    "Kind",
    "Mark",
    "Option",
    "ReviewItem",
    "StudentResult",
    "build",
    "decide",
    "export",
    "grade",
    "history",
    "init",
    "kinds",
    "undo",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """Loaded on first use, so that `trendsheet --help` waits for none of it."""
        if name in __all__:
            return getattr(import_module("trendsheet.api"), name)
        raise AttributeError(f"module 'trendsheet' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
