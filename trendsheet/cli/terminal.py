"""What every command shows the same way: errors, warnings and progress, all on stderr."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

import trendsheet

BAD_INPUT = 2
CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
Jobs = Annotated[
    int | None, typer.Option(min=1, help="Processes to use.", show_default="one per core, up to 8")
]


def job_count(jobs: int | None) -> int:
    return jobs or min(8, os.cpu_count() or 1)


def say(text: str, error: bool = False) -> None:
    """Users' text may hold the escapes that drive a terminal."""
    print(CONTROLS.sub("\ufffd", text), file=sys.stderr if error else sys.stdout)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}", error=True)


@contextmanager
def reporting_errors() -> Iterator[None]:
    try:
        yield
    except trendsheet.InputError as error:
        say(f"Error: {error}", error=True)
        raise typer.Exit(BAD_INPUT) from None


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TimeElapsedColumn

    columns = "{task.description:<12}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    # No refresh thread: worker processes are forked while the bars are up.
    bars = Progress(*columns, console=Console(stderr=True), auto_refresh=False)
    tasks: dict[str, TaskID] = {}

    def update(stage: str, done: int, total: int) -> None:
        if not tasks:
            bars.start()
        if stage not in tasks:
            tasks[stage] = bars.add_task(stage, total=total)
        bars.update(tasks[stage], completed=done, total=total, refresh=True)

    try:
        yield update
    finally:
        if tasks:
            bars.stop()
