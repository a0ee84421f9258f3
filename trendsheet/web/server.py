"""Running the site on Waitress."""

import logging
import signal
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from waitress.server import create_server

from generator import garbage_collection
from generator.errors import InputError, quoted
from grader.homework import links
from grader.homework.course import Course
from trendsheet.web.app import create_app
from trendsheet.web.security import LARGEST_REQUEST

# Most of them only wait for a turn. With a thread for each student, a submission always finds one.
THREADS = 400
# Each write to a socket or the database waits this long for a busy thread to pause.
SWITCH_SECONDS = 0.001
# Exercises are webs of small objects, and the usual pace of collecting them stalls every reply.
COLLECT_AFTER = 50_000
# Windows can wait on 512 sockets at once.
MOST_CONNECTIONS = 480 if sys.platform == "win32" else 4000
SPARE_FILES = 100
IDLE_SECONDS = 20
# Elsewhere they load on first use, which here would stall everybody for a second.
SLOW_TO_IMPORT = ("numpy.random", "sympy")
EVERY_ADDRESS = ("0.0.0.0", "::", "")
NOT_IN_A_PATH = "%?#;\\\N{REPLACEMENT CHARACTER}"


@dataclass(frozen=True)
class Server:
    url: str
    course: Course | None
    waitress: Any

    def run(self) -> None:
        """Until Ctrl-C, or a request to end. Waitress then finishes the requests in hand."""
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        sys.setswitchinterval(SWITCH_SECONDS)
        garbage_collection.spare_what_exists()
        garbage_collection.pace(COLLECT_AFTER)
        self.waitress.run()


@contextmanager
def serving(folder: Path | None, host: str, port: int, url: str | None) -> Iterator[Server]:
    public = _checked(url) if url else None
    with ExitStack() as stack:
        listener = stack.enter_context(listen(host, port))
        url = public or _own_url(host, listener.getsockname()[1])
        course = Course(folder) if folder else None
        if course:
            stack.enter_context(closing(course.store))
            links.write(course, url)
        # A short queue is what a busy minute looks like, and no cause for a warning.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        app = create_app(course, url)
        for name in SLOW_TO_IMPORT:
            import_module(name)
        yield Server(url, course, create_server(app, sockets=[listener], **_settings(url)))


def _settings(url: str) -> dict[str, Any]:
    parts = urlsplit(url)
    settings = {
        "threads": THREADS,
        "connection_limit": _connection_limit(),
        "asyncore_use_poll": True,
        "channel_timeout": IDLE_SECONDS,
        "cleanup_interval": 5,
        # Flask refuses a large request with a page that says why. This stops a huge one unread.
        "max_request_body_size": 4 * LARGEST_REQUEST,
        "max_request_header_size": 32 * 1024,
        # Waitress compares the path's bytes, read as Latin-1. It trims the prefix, and the slash
        # guards a last byte that would pass for a space, as in "à".
        "url_prefix": unquote(parts.path, "latin-1") + "/" if parts.path else "",
        "url_scheme": parts.scheme,
        "ident": "Trendsheet",
    }
    if parts.scheme == "https":
        settings |= {"trusted_proxy": "127.0.0.1", "trusted_proxy_headers": {"x-forwarded-for"}}
    return settings


def _connection_limit() -> int:
    """A browser holds several connections, and macOS starts a process with 256 files."""
    if sys.platform == "win32":
        return MOST_CONNECTIONS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = MOST_CONNECTIONS + SPARE_FILES
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < allowed:
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    return allowed - SPARE_FILES


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError, UnicodeError) as error:
        cause = f"the site cannot listen there ({getattr(error, 'strerror', None) or error})"
        fix = "Choose another --port, or a --host that is an address of this computer."
        raise InputError(f"{host}:{port}", "", cause, fix) from None


def _own_url(host: str, port: int) -> str:
    name = socket.gethostname() if host in EVERY_ADDRESS else host
    return f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"


def _checked(url: str) -> str:
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or any(sign in url for sign in "?#; \t\r\n"):
        fix = "Give the address that students type, such as https://stats.example.edu."
        raise InputError("--url", "", f"{quoted(url)} is not the address of a site", fix)
    return url.removesuffix(parts.path) + _encoded(parts.path).rstrip("/")


def _encoded(path: str) -> str:
    """As a browser sends it, which is what the cookie's path must match."""
    plain = unquote(path, errors="replace")
    if "%2f" in path.lower() or any(sign in NOT_IN_A_PATH or sign < " " for sign in plain):
        fix = "Keep to letters, digits and hyphens, such as https://example.edu/hw1."
        raise InputError("--url", "", f"{quoted(path)} cannot be the path of a site", fix)
    return quote(plain, safe="/!$&'()*+,:=@")
