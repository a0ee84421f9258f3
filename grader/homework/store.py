"""What the homework database holds. One connection serves every thread, in turn."""

import json
import re
import secrets
import sqlite3
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from generator.errors import InputError, quoted
from grader.homework import database
from grader.reading.characters import is_blank

SECRET_BYTES = 16
# The boxes of a draft that are for working, and are never handed in.
SCRATCH = re.compile(r"work\.[0-9]{1,4}")
Answers = Mapping[str, str]


@dataclass(frozen=True)
class Submission:
    number: int
    time: datetime
    answers: Answers


@dataclass(frozen=True)
class Account:
    """One student's link, and what they have done with it."""

    student: str
    variant: str
    token: str
    extension: datetime | None
    saw_solutions: datetime | None
    draft: Answers
    attempts: tuple[Submission, ...]
    saved: datetime | None = None  # When the draft last changed.

    @property
    def is_handed_in(self) -> bool:
        """Whether the draft's answers are those of the last attempt."""
        typed = ((name, text) for name, text in self.draft.items() if not SCRATCH.fullmatch(name))
        answers = {name: text for name, text in typed if not is_blank(text)}
        return bool(self.attempts) and answers == self.attempts[-1].answers


class Store:
    def __init__(self, folder: Path) -> None:
        self.path = folder / database.FILE_NAME
        self._lock = threading.RLock()
        with database.reporting_damage(self.path):
            # It holds every link and the instructor's secret.
            if not self.path.exists():
                self.path.touch(mode=0o600)
            self._connection = database.connect(self.path)
            if not database.has_schema(self._connection):
                database.create_schema(self._connection)

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def keep_in_one_file(self) -> None:
        with database.reporting_damage(self.path), self._lock:
            database.keep_in_one_file(self._connection)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """What is read inside cannot change before what is written, even from another process."""
        with self._lock:
            self._connection.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._connection.commit()
            except BaseException:
                self._connection.rollback()
                raise

    def enrol(self, variants: Mapping[str, str]) -> None:
        """Give a link to each student who has none. Links that exist stay as they are."""
        with database.reporting_damage(self.path), self.transaction():
            known = dict(self._run("SELECT student, variant FROM students"))
            for student, variant in variants.items():
                if student not in known:
                    sql = "INSERT INTO students (student, variant, token) VALUES (?, ?, ?)"
                    self._run(sql, student, variant, _new_secret())
                elif known[student] != variant:
                    cause = "it belongs to another assignment, which gave this student other data"
                    fix = "Move it back to that assignment's folder."
                    raise InputError(self.path, f"student {quoted(student)}", cause, fix)

    def setting(self, name: str) -> str | None:
        rows = self._run("SELECT value FROM settings WHERE name = ?", name)
        return rows[0][0] if rows else None

    def set(self, name: str, value: str) -> None:
        self._run("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, value)

    def secret(self, name: str) -> str:
        """Made on first use, and the same from then on."""
        if known := self.setting(name):
            return known
        self._run("INSERT OR IGNORE INTO settings VALUES (?, ?)", name, _new_secret())
        return str(self.setting(name))

    def student_with(self, token: str) -> str | None:
        rows = self._run("SELECT student FROM students WHERE token = ?", token)
        return rows[0][0] if rows else None

    def students(self) -> list[str]:
        return [student for (student,) in self._run("SELECT student FROM students ORDER BY rowid")]

    def tokens(self) -> dict[str, str]:
        return dict(self._run("SELECT student, token FROM students"))

    def account(self, student: str) -> Account:
        with self._lock:
            sql = "SELECT variant, token, extension, saw_solutions FROM students WHERE student = ?"
            ((variant, token, extension, seen),) = self._run(sql, student)
            sql = "SELECT number, time, answers FROM attempts WHERE student = ? ORDER BY number"
            rows, (draft, saved) = self._run(sql, student), self._draft(student)
        attempts = (Submission(n, datetime.fromisoformat(at), json.loads(a)) for n, at, a in rows)
        return Account(
            student, variant, token, _time(extension), _time(seen), draft, tuple(attempts), saved
        )

    def last_extension(self) -> datetime | None:
        return _time(self._run("SELECT max(extension) FROM students")[0][0])

    def update_draft(self, student: str, changes: Answers, time: datetime) -> None:
        """Boxes that are not named stay as they are."""
        with self._lock:
            before, _ = self._draft(student)
            draft = {name: text for name, text in {**before, **changes}.items() if text}
            if draft != before:
                sql = "INSERT OR REPLACE INTO drafts VALUES (?, ?, ?)"
                self._run(sql, student, _text(time), json.dumps(draft))

    def add_attempt(self, student: str, attempt: Submission) -> None:
        row = attempt.number, _text(attempt.time), json.dumps(attempt.answers)
        self._run("INSERT INTO attempts VALUES (?, ?, ?, ?)", student, *row)

    def extend(self, student: str, deadline: datetime | None) -> None:
        text = _text(deadline) if deadline else None
        self._run("UPDATE students SET extension = ? WHERE student = ?", text, student)

    def drop_extensions_before(self, deadline: datetime) -> None:
        """An extension that the class's own deadline has overtaken would make work late."""
        self._run("UPDATE students SET extension = NULL WHERE extension <= ?", _text(deadline))

    def renew_link(self, student: str) -> None:
        self._run("UPDATE students SET token = ? WHERE student = ?", _new_secret(), student)

    def note_solutions_seen(self, student: str, time: datetime) -> None:
        sql = "UPDATE students SET saw_solutions = ? WHERE student = ? AND saw_solutions IS NULL"
        self._run(sql, _text(time), student)

    def overridden(self, student: str, field: str) -> str | None:
        """What an override was given for, in a folder whose overrides.json does not say."""
        sql = "SELECT answer FROM overridden WHERE student = ? AND field = ?"
        rows = self._run(sql, student, field)
        return rows[0][0] if rows else None

    def _draft(self, student: str) -> tuple[Answers, datetime | None]:
        rows = self._run("SELECT answers, time FROM drafts WHERE student = ?", student)
        return (dict(json.loads(rows[0][0])), _time(rows[0][1])) if rows else ({}, None)

    def _run(self, sql: str, *values: str | int | None) -> list[Any]:
        with self._lock:
            cursor: sqlite3.Cursor = self._connection.execute(sql, values)
            return cursor.fetchall()


def _new_secret() -> str:
    """In hex: mail programs drop a closing - or _ from a link."""
    return secrets.token_hex(SECRET_BYTES)


def _text(time: datetime) -> str:
    return time.astimezone(UTC).isoformat(timespec="microseconds")


def _time(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text) if text else None
