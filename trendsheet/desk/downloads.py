"""Files of an exam's folder on their way to the browser."""

import io
import zipfile
from collections.abc import Sequence
from pathlib import Path

from flask import Response, abort, send_file

from generator.assignment import read_assignment
from generator.output.printing import joined_pdf
from trendsheet.desk.running import workspace

# Not left to `mimetypes`, which on Windows says whatever the last program installed has said.
TYPES = {
    ".pdf": "application/pdf",
    ".html": "text/html",
    ".ttf": "font/ttf",
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xml": "application/xml",
    ".zip": "application/zip",
}
POLICIES = {
    # A stricter one would keep the browser's own viewer from opening.
    ".pdf": "frame-ancestors 'none'",
    # An instructor's own template may hold a script, which must not act as the desk.
    ".html": "default-src 'none'; style-src 'unsafe-inline'; font-src 'self'; img-src data:; "
    "form-action 'none'; base-uri 'none'; frame-ancestors 'none'",
}


def stored(path: Path) -> Response:
    """Read at once: on Windows, a file that is open cannot be replaced by the next run."""
    path = workspace().inside(path)
    if path.suffix not in TYPES or not path.is_file():
        abort(404)
    return sent(path.read_bytes(), path.name)


def sent(content: bytes, name: str) -> Response:
    """What a browser can show opens in it, and anything else is saved."""
    suffix = Path(name).suffix
    is_saved = suffix not in POLICIES
    response = send_file(io.BytesIO(content), TYPES[suffix], is_saved, name, conditional=False)
    response.headers["Cache-Control"] = "no-store"
    if suffix in POLICIES:
        response.headers["Content-Security-Policy"] = POLICIES[suffix]
    return response


def zipped(paths: Sequence[Path], name: str) -> Response:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in paths:
            archive.write(workspace().inside(path), path.name)
    return sent(buffer.getvalue(), name)


def as_one_pdf(paths: Sequence[Path], name: str) -> Response:
    """Laid out for one side of the paper or two, as the class's sheets are."""
    printed = read_assignment(workspace().built).exam
    return sent(joined_pdf(paths, None, printed.title, printed.two_sided, ()), name)
