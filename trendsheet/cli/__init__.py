"""The command line. Each command imports what it needs, so that --help answers at once."""

import io
import sys
from typing import Annotated

import typer

import trendsheet
from generator import garbage_collection
from trendsheet.cli import building, deciding, desk, drilling, exporting, grading, serving

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    desk.desk,
    building.init,
    building.kinds,
    building.build,
    grading.grade,
    deciding.decide,
    deciding.history,
    deciding.undo,
    exporting.export,
    drilling.drill,
    serving.serve,
):
    # So that a bonus of -1 is a value, and no option.
    takes_minus = {"ignore_unknown_options": command is deciding.decide}
    app.command(context_settings=takes_minus)(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"trendsheet {trendsheet.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version)
    ] = False,
) -> None:
    """Draw, print and mark exercises in time-series analysis by hand."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe has no Arabic, and a name must not be able to stop a run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    garbage_collection.pace()
    try:
        app(prog_name="trendsheet")
    finally:
        # On its way out, Python would search everything that the command has made.
        garbage_collection.spare_what_exists()
