"""The desk command."""

import sys
import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from trendsheet.cli.terminal import reporting_errors, say


def desk(
    folder: Annotated[Path | None, typer.Argument(metavar="[FOLDER]")] = None,
    port: Annotated[
        int, typer.Option(metavar="P", min=0, max=65535, help="0 takes any free port.")
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the link.")] = False,
) -> None:
    """Compose, print, mark and hand back in a browser.

    Without FOLDER: this folder if it has an exam.toml, or else Trendsheet in your home folder.
    """
    from trendsheet.desk.server import opened, usual_folder

    with reporting_errors(), opened(folder or usual_folder(), port) as (running, server):
        say(f"The desk:    {running.link}")
        say(f"Its folder:  {running.root}")
        say("Keep this window open while you work. Press Ctrl-C to stop.")
        sys.stdout.flush()
        if not no_browser:
            # Some browsers return only once they are closed.
            threading.Thread(target=webbrowser.open, args=(running.link,), daemon=True).start()
        server.run()
