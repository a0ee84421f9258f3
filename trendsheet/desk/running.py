"""What a running desk holds, and what each of its routes can ask for."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

from flask import abort, current_app, g

from grader.homework.course import Course
from grader.homework.gradebook import Gradebook
from trendsheet.desk.jobs import Job
from trendsheet.desk.workspace import Workspace

# In an address, it stands for the exam in the desk's folder itself.
ROOT_EXAM = "-"
SECONDS_TO_STOP = 20


class OpenExam:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        # Requests come on several threads. Whoever reads a file to change it holds this.
        self.lock = threading.RLock()
        self.job: Job | None = None  # The latest.
        self.homework: Job | None = None  # The students' site.
        self._gradebook: Gradebook | None = None

    @property
    def is_busy(self) -> bool:
        return self.job is not None and self.job.is_running

    @property
    def is_online(self) -> bool:
        return self.homework is not None and self.homework.is_running

    def start(self, name: str, work: Callable[..., Any]) -> Job:
        """One job at a time, so that a second click starts nothing."""
        with self.idle():
            self.workspace.check_links(self.workspace.built)
            self.job = Job(name, work)
            return self.job

    @contextmanager
    def idle(self) -> Iterator[None]:
        """For a change to files that a job may be reading."""
        with self.lock:
            if self.is_busy:
                abort(409)
            yield

    def job_named(self, name: str) -> Job | None:
        return self.job if self.job and self.job.name == name else None

    def gradebook(self) -> Gradebook:
        """Of an exam that has been built."""
        with self.lock:
            if self._gradebook is None:
                self.workspace.check_links(self.workspace.built)
                self._gradebook = Gradebook(Course(self.workspace.built))
            return self._gradebook

    def close(self) -> None:
        for job in filter(None, (self.job, self.homework)):
            job.stop()
            job.wait(SECONDS_TO_STOP)
        if self._gradebook:
            self._gradebook.course.store.close()
        self.job = self.homework = self._gradebook = None


@dataclass
class Desk:
    root: Path
    port: int
    # New at each start, and stored nowhere.
    secret: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    _exams: dict[str, OpenExam] = field(default_factory=dict)

    @property
    def link(self) -> str:
        return f"http://127.0.0.1:{self.port}/enter/{self.secret}"

    def workspace(self, name: str) -> Workspace:
        return Workspace(self.root, self.root if name == ROOT_EXAM else self.root / name)

    def exam(self, name: str) -> OpenExam:
        return self._exams.setdefault(name, OpenExam(self.workspace(name)))

    def close(self) -> None:
        for exam in self._exams.values():
            exam.close()


def desk() -> Desk:
    return cast(Desk, current_app.extensions["desk"])


def exam() -> OpenExam:
    """The one that the request's address names."""
    return desk().exam(g.exam_name)


def workspace() -> Workspace:
    return exam().workspace
