"""A hidden browser of our own, spoken to in the DevTools protocol.

The talk goes through a pair of pipes. So no port is open to others, and the browser leaves by
itself when the pipes close, however this process ends.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from templates.pdf.browser.finding import profiles_folder

PATIENCE = 120.0  # Seconds for one answer. A slow laptop may scan the browser for viruses first.
LEAVING = 5.0
FLAGS = (
    "--headless",
    "--remote-debugging-pipe",
    "--no-first-run",
    "--no-default-browser-check",
    "--disable-gpu",
    "--disable-extensions",
    "--disable-component-extensions-with-background-pages",
    "--disable-default-apps",
    "--disable-breakpad",
    # No network: nothing is asked for, and no name or address would resolve.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    # Or it asks for the password of the user's keychain.
    "--use-mock-keychain",
    "--password-store=basic",
    # Or, on Windows, it may start itself anew without the pipes.
    "--do-not-de-elevate",
    "--edge-skip-compat-layer-relaunch",
    # The same page on every computer. An Arabic or Persian browser enlarges small print.
    "--lang=en-US",
    "--font-render-hinting=none",
)


class BrowserFault(Exception):
    """Its argument says what the browser did."""


class Browser:
    def __init__(self, process: "subprocess.Popen[bytes]", orders: IO[bytes], answers: int) -> None:
        self._process, self._orders, self._answers = process, orders, answers
        self._unread, self._asked, self._gave_up = b"", 0, False

    def ask(self, method: str, session: str = "", /, **params: Any) -> Any:
        """`session` is that of a tab, for a method that concerns one."""
        self._asked += 1
        order = {"id": self._asked, "method": method, "params": params}
        order |= {"sessionId": session} if session else {}
        # Ending the browser is the one way, on every system, to end a wait on its pipes.
        watch = threading.Timer(PATIENCE, self._give_up)
        watch.daemon = True
        watch.start()
        try:
            self._orders.write(json.dumps(order).encode() + b"\0")
            self._orders.flush()
            return self._answer()
        except (OSError, EOFError, ValueError):
            late = f"it gave no answer in {PATIENCE:g} seconds"
            raise BrowserFault(late if self._gave_up else "it stopped") from None
        finally:
            watch.cancel()

    def _answer(self) -> Any:
        while (message := self._message()).get("id") != self._asked:
            if message.get("method") == "Inspector.targetCrashed":
                raise BrowserFault("its page crashed")
        if "error" in message:
            raise BrowserFault(f"it answered: {message['error'].get('message')}")
        return message["result"]

    def _message(self) -> Any:
        chunks = [self._unread]
        while b"\0" not in chunks[-1]:
            chunks.append(os.read(self._answers, 2**20))
            if not chunks[-1]:
                raise EOFError
        message, _, self._unread = b"".join(chunks).partition(b"\0")
        return json.loads(message)

    def _give_up(self) -> None:
        self._gave_up = True
        _kill(self._process)


@contextmanager
def started(program: Path) -> Iterator[Browser]:
    """With a new, empty profile."""
    if not program.is_file():
        raise BrowserFault("there is no such file")
    with ExitStack() as stack:
        try:
            folder = tempfile.TemporaryDirectory(
                prefix="trendsheet-", dir=profiles_folder(program), ignore_cleanup_errors=True
            )
            profile = stack.enter_context(folder)
            log = stack.enter_context(tempfile.TemporaryFile())
            browser = stack.enter_context(_running(_command(program, profile), log))
        except OSError as error:
            raise BrowserFault(f"it cannot be started ({error.strerror})") from None
        try:
            browser.ask("Browser.getVersion")
        except BrowserFault as fault:
            raise BrowserFault(f"{fault}{_last_words(log)}") from None
        yield browser


def _command(program: Path, profile: str) -> list[str]:
    # As root it refuses to start with its sandbox. Everybody else keeps that protection.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    unprotected = ["--no-sandbox"] if is_root else []
    return [str(program), *FLAGS, *unprotected, f"--user-data-dir={profile}", "about:blank"]


@contextmanager
def _running(command: Sequence[str], log: IO[bytes]) -> Iterator[Browser]:
    (its_orders, orders), (answers, its_answers) = os.pipe(), os.pipe()
    process, writer = None, os.fdopen(orders, "wb")
    try:
        try:
            process = _spawn(command, its_orders, its_answers, log)
        finally:
            os.close(its_orders)
            os.close(its_answers)
        yield Browser(process, writer, answers)
    finally:
        os.close(answers)
        with suppress(OSError):
            writer.close()
        if process:
            _see_out(process)


def _spawn(
    command: Sequence[str], orders: int, answers: int, log: IO[bytes]
) -> "subprocess.Popen[bytes]":
    """In a group of its own, which Ctrl-C does not reach and which can be ended as a whole."""
    if sys.platform == "win32":
        import msvcrt

        handles = [msvcrt.get_osfhandle(end) for end in (orders, answers)]
        for handle in handles:
            os.set_handle_inheritable(handle, True)
        return subprocess.Popen(
            [*command, f"--remote-debugging-io-pipes={handles[0]},{handles[1]}"],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            startupinfo=subprocess.STARTUPINFO(lpAttributeList={"handle_list": handles}),
            creationflags=subprocess.CREATE_NEW_PROCESS_GROUP,
        )
    # It wants the pipes as descriptors 3 and 4, and Popen can place only 0, 1 and 2.
    shell = ["/bin/sh", "-c", 'exec "$0" "$@" 3<&0 4>&1 </dev/null >&2']
    return subprocess.Popen(
        [*shell, *command], stdin=orders, stdout=answers, stderr=log, start_new_session=True
    )


def _see_out(process: "subprocess.Popen[bytes]") -> None:
    try:
        with suppress(subprocess.TimeoutExpired):
            process.wait(LEAVING)
    finally:
        # Its helpers too, which could still write to the profile while that is removed.
        _kill(process)
        process.wait()


def _kill(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)


def _last_words(log: IO[bytes]) -> str:
    log.seek(0)
    lines = log.read().decode(errors="replace").strip().splitlines()
    return f", saying: {lines[-1].strip()[-200:].rstrip('.')}" if lines else ""
