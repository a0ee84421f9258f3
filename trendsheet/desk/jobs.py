"""Long work, such as printing a class, in a process of its own that reports and can be stopped."""

import _thread
import multiprocessing
import signal
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, Literal

from generator import garbage_collection
from generator.errors import InputError
from generator.rebuilding import FOLLOWS_THE_NOTE

State = Literal["running", "stopping", "done", "refused", "stopped", "crashed"]
# A fork of the desk would inherit locks that its other threads hold.
PROCESSES = multiprocessing.get_context("spawn")


class Job:
    """`work` is called with `progress`, as the API's functions are, and must survive pickling."""

    def __init__(self, name: str, work: Callable[..., Any]) -> None:
        self.name = name
        self.state: State = "running"
        self.stage, self.done, self.total = "", 0, 0
        self.result: Any = None
        self.error: InputError | None = None
        self._has_spoken = threading.Event()
        self._reports, reporting = PROCESSES.Pipe(duplex=False)
        listening, self._wanted = PROCESSES.Pipe(duplex=False)
        self._process = PROCESSES.Process(target=_work, args=(work, reporting, listening))
        self._process.start()
        reporting.close()
        listening.close()
        self._follower = threading.Thread(target=self._follow, daemon=True)
        self._follower.start()

    @property
    def is_running(self) -> bool:
        return self.state in ("running", "stopping")

    def stop(self) -> None:
        """As Ctrl-C does on the command line, which leaves a folder as it was."""
        if self.state == "running":
            self.state = "stopping"
            self._wanted.close()

    def wait(self, seconds: float | None = None) -> None:
        self._follower.join(seconds)

    def wait_for_progress(self, seconds: float) -> None:
        """Or for the end, if that comes first."""
        self._has_spoken.wait(seconds)

    def _follow(self) -> None:
        state: State | None = None
        with suppress(EOFError, OSError), self._reports:
            while state is None:
                match self._reports.recv():
                    case ("progress", stage, done, total):
                        self.stage, self.done, self.total = stage, done, total
                        self._has_spoken.set()
                    case ("done", result):
                        self.result, state = result, "done"
                    case ("refused", *about):
                        self.error, state = InputError(*about), "refused"
                    case (ending,):
                        state = ending
        self._process.join()
        self.state = state or ("stopped" if self.state == "stopping" else "crashed")
        self._has_spoken.set()


def _work(work: Callable[..., Any], reports: Connection, wanted: Connection) -> None:
    signal.signal(signal.SIGINT, _interrupt_once)
    garbage_collection.pace()
    FOLLOWS_THE_NOTE.set(False)  # The pages themselves say when the exam has changed.
    report: tuple[Any, ...]
    try:
        threading.Thread(target=_interrupt_when_unwanted, args=(wanted,), daemon=True).start()
        report = "done", work(progress=lambda *state: reports.send(("progress", *state)))
    except InputError as error:
        report = "refused", error.file, error.place, error.cause, error.fix
    except KeyboardInterrupt:
        report = ("stopped",)
    except Exception:
        traceback.print_exc()
        report = ("crashed",)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(OSError):
        reports.send(report)
    garbage_collection.spare_what_exists()


def _interrupt_once(*signal_and_frame: object) -> None:
    """Ctrl-C reaches a job twice, by the terminal and by the desk. It must finish tidying up."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    raise KeyboardInterrupt


def _interrupt_when_unwanted(wanted: Connection) -> None:
    """The pipe closes when the desk stops the job, and also when the desk is killed."""
    with suppress(EOFError, OSError):
        wanted.recv()
    _thread.interrupt_main()
