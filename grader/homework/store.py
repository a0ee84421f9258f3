"""What the homework database holds. One connection serves every thread, in turn."""

import json
import re
import secrets
import sqlite3
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from generator.errors import InputError, quoted
from grader.homework import database
from grader.reading.characters import is_blank

SECRET_BYTES = 16
TABLES_BY_STUDENT = ("students", "drafts", "attempts", "overridden")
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
    saw_solutions: datetime | None
    draft: Answers
    attempts: tuple[Submission, ...]
    saved: datetime | None = None  # When the draft last changed.

    @property
    def draft_answers(self) -> Answers:
        """What handing the draft in would hand in: no working, and no blanks."""
        boxes = self.draft.items()
        return {
            name: text for name, text in boxes if not (SCRATCH.fullmatch(name) or is_blank(text))
        }

    @property
    def is_handed_in(self) -> bool:
        """Whether the draft's answers are those of the last attempt."""
        return bool(self.attempts) and self.draft_answers == self.attempts[-1].answers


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

    def enrol(self, sheets: Mapping[str, Sequence[str]]) -> None:
        """`sheets` are each student's variant codes, oldest first. A student's link stays theirs.

        There is an account for each sheet. The newest goes by the student's id as it now is.
        """
        names = {code: f"{student} ({code})" for student, own in sheets.items() for code in own}
        names |= {own[-1]: student for student, own in sheets.items()}
        with database.reporting_damage(self.path), self.transaction():
            known = dict(self._run("SELECT variant, student FROM students"))
            for variant, student in known.items():
                if variant not in names and student in sheets:
                    cause = "it belongs to another assignment, which gave this student other data"
                    fix = "Move it back to that assignment's folder."
                    raise InputError(self.path, f"student {quoted(student)}", cause, fix)
            self._rename({old: names.get(code, old) for code, old in known.items()})
            for student, (*earlier, variant) in sheets.items():
                if variant not in known:
                    link = self._take_link([names[code] for code in earlier if code in known])
                    sql = "INSERT INTO students (student, variant, token) VALUES (?, ?, ?)"
                    self._run(sql, student, variant, link)

    def _rename(self, names: Mapping[str, str]) -> None:
        """By way of a spare name, since two students may have exchanged ids."""
        moves = [(old, _new_secret(), new) for old, new in names.items() if old != new]
        self._run("PRAGMA defer_foreign_keys = ON")
        for old, new in (*(move[:2] for move in moves), *(move[1:] for move in moves)):
            for table in TABLES_BY_STUDENT:
                self._run(f"UPDATE {table} SET student = ? WHERE student = ?", new, old)

    def _take_link(self, earlier: Sequence[str]) -> str:
        if not earlier:
            return _new_secret()
        token = self.account(earlier[-1]).token
        self.renew_link(earlier[-1])
        return token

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
            sql = "SELECT variant, token, saw_solutions FROM students WHERE student = ?"
            ((variant, token, seen),) = self._run(sql, student)
            sql = "SELECT number, time, answers FROM attempts WHERE student = ? ORDER BY number"
            rows, (draft, saved) = self._run(sql, student), self._draft(student)
        attempts = (Submission(n, datetime.fromisoformat(at), json.loads(a)) for n, at, a in rows)
        return Account(student, variant, token, _time(seen), draft, tuple(attempts), saved)

    def account_for(self, variant: str) -> Account | None:
        with self._lock:
            rows = self._run("SELECT student FROM students WHERE variant = ?", variant)
            return self.account(rows[0][0]) if rows else None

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

    def renew_link(self, student: str) -> None:
        self._run("UPDATE students SET token = ? WHERE student = ?", _new_secret(), student)

    def note_solutions_seen(self, student: str, time: datetime) -> None:
        sql = "UPDATE students SET saw_solutions = ? WHERE student = ? AND saw_solutions IS NULL"
        self._run(sql, _text(time), student)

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
