"""Running the desk on Waitress, for this computer alone."""

import logging
import signal
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from waitress.server import create_server

from generator.files.writing import reporting_failure
from trendsheet.desk.app import create_desk
from trendsheet.desk.guard import LARGEST_UPLOAD
from trendsheet.desk.running import Desk
from trendsheet.desk.workspace import EXAM_FILE
from trendsheet.web.server import listen

THREADS = 8


def usual_folder() -> Path:
    """Exams are kept apart from the program, which the next download replaces."""
    return Path.cwd() if Path(EXAM_FILE).is_file() else Path.home() / "Trendsheet"


@contextmanager
def opened(folder: Path, port: int) -> Iterator[tuple[Desk, Any]]:
    """The desk, and the server whose `run` lasts until Ctrl-C."""
    with listen("127.0.0.1", port) as listener:
        with reporting_failure(folder):
            folder.mkdir(parents=True, exist_ok=True)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with closing(Desk(folder.resolve(), listener.getsockname()[1])) as desk:
            server = create_server(
                create_desk(desk),
                sockets=[listener],
                threads=THREADS,
                # Flask refuses a large upload with a page that says why. This stops a huge one.
                max_request_body_size=2 * LARGEST_UPLOAD,
                ident="Trendsheet",
            )
            yield desk, server
