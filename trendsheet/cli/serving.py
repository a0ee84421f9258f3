"""The serve command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from trendsheet.cli.terminal import counted, reporting_errors, say, warn

THIS_COMPUTER = ("127.0.0.1", "localhost", "::1")


def serve(
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]")] = None,
    host: Annotated[
        str, typer.Option(metavar="H", help="The address to listen on; 0.0.0.0 for all.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="P", min=0, max=65535, help="0 takes any free port.")
    ] = 8000,
    url: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Where students reach the site, for their links."),
    ] = None,
) -> None:
    """Run the practice site, and the assignment in DIR as homework."""
    from grader.homework import links
    from trendsheet.web.server import serving

    with reporting_errors(), serving(folder, host, port, url) as server:
        say(f"Practice site:      {server.url}/")
        if course := server.course:
            students = counted(len(course.sheets.records), "student")
            say(f"Students' links:    {course.folder / links.FILE_NAME} ({students})")
            say(f"Instructor's page:  {links.instructor_link(course, server.url)}")
            if host not in THIS_COMPUTER and not server.url.startswith("https:"):
                warn(["without HTTPS, others on the network can read the links. See --url."])
        say("Press Ctrl-C to stop.")
        sys.stdout.flush()
        server.run()
