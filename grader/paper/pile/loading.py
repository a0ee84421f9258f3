"""The extra may be installed and still not load, as when a system library is missing."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from generator.errors import InputError
from grader.paper.extra import INSTALL


@contextmanager
def loading_extra(file: str | Path) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        cause = f"the extra trendsheet[scan] is installed, but cannot be loaded: {error}"
        fix = f"In Trendsheet's own folder, run: {INSTALL} --force-reinstall"
        raise InputError(file, "", cause, fix) from None
